//! Help, completions, colour and pipes.

use std::process::Stdio;

use crate::support::*;

fn subcommands(folder: &Folder) -> Vec<String> {
    let help = folder.ok("--help");
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .map(String::from)
        .collect()
}

#[test]
fn every_help_has_an_example_of_its_own_subcommand() {
    let folder = Folder::new();
    assert_eq!(subcommands(&folder).len(), 13);
    for name in subcommands(&folder) {
        let help = folder.ok(&format!("{name} --help"));
        assert!(
            help.split_once("Example")
                .is_some_and(|(_, example)| example.contains(&format!("slackline {name}"))),
            "{help}"
        );
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(Folder::new().ok(&format!("completions {shell}")).contains("epsilon"));
    }
}

#[test]
fn no_color_wins_over_forced_colour() {
    let folder = Folder::new();
    let coloured = |no_color| {
        let help = folder
            .command("--help")
            .env("CLICOLOR_FORCE", "1")
            .env("NO_COLOR", no_color)
            .output()
            .unwrap();
        help.stdout.contains(&0x1b)
    };
    assert_eq!([coloured(""), coloured("1")], [true, false]);
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let folder = Folder::new();
    folder.ok("generate poisson --epsilon 1 --set jobs=30 -o jobs.csv");
    for line in [
        "generate poisson --epsilon 1 -o -",
        "simulate jobs.csv --json",
        "opt jobs.csv",
        "compare jobs.csv",
        "completions bash",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let finished = Finished::from(
            folder.command(line).stdout(writer).stderr(Stdio::piped()).output().unwrap(),
        );
        assert_eq!((finished.status, &*finished.stderr), (Some(0), ""), "{line}");
    }
}

#[test]
fn control_characters_in_a_name_do_not_reach_the_terminal() {
    let text =
        Folder::new().write("jobs.csv", "id,r,p,d\n\u{1b}[2J,0,1,2\n").ok("simulate jobs.csv");
    assert!(text.contains("\\u{1b}[2J") && !text.contains('\u{1b}'));
}
