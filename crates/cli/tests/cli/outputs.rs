//! What `-o` does to files, links and pipes, also when the command is stopped or the disk is full.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::support::*;

const SMALL: &str = "generate poisson --epsilon 1 --set jobs=300";

fn names(folder: &Folder) -> Vec<String> {
    let files = fs::read_dir(folder.path("")).unwrap();
    files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn sigterm_while_writing_keeps_the_old_file_and_leaves_no_other() {
    let folder = Folder::new();
    // The signal may come too late on a busy machine, and then the whole file must be there.
    let was_in_time = (0..20).any(|_| {
        folder.write("jobs.csv", "old");
        let mut command =
            folder.command("generate poisson --epsilon 1 --set jobs=100000 -o jobs.csv");
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        let is_writing = |name: &String| {
            name != "jobs.csv" && fs::metadata(folder.path(name)).is_ok_and(|it| it.len() > 0)
        };
        while !names(&folder).iter().any(is_writing) && folder.read("jobs.csv") == "old" {}
        Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
        let (status, written) = (child.wait().unwrap(), folder.read("jobs.csv"));
        assert_eq!(names(&folder), ["jobs.csv"]);
        assert!(written == "old" || written.lines().count() == 100_001);
        written == "old" && status.signal() == Some(15)
    });
    assert!(was_in_time);
}

#[test]
fn a_full_disk_keeps_the_old_file() {
    let folder = Folder::new();
    let finished = folder
        .write("jobs.csv", "old")
        .shell(&format!("ulimit -f 1; slackline {SMALL} -o jobs.csv"));
    assert_eq!(finished.status, Some(1), "{}", finished.stderr);
    assert!(finished.stderr.contains("jobs.csv: cannot be written"), "{}", finished.stderr);
    assert_eq!((names(&folder), &*folder.read("jobs.csv")), (vec!["jobs.csv".into()], "old"));
}

#[test]
fn a_link_stays_a_link_and_a_private_file_stays_private() {
    let folder = Folder::new();
    let instance = folder.ok(&format!("{SMALL} -o -"));
    folder.write("data/old.csv", "old");
    fs::set_permissions(folder.path("data/old.csv"), fs::Permissions::from_mode(0o600)).unwrap();
    for name in ["old.csv", "new.csv"] {
        symlink(format!("data/{name}"), folder.path(name)).unwrap();
        folder.ok(&format!("{SMALL} -o {name}"));
        assert!(folder.path(name).is_symlink());
        assert_eq!(folder.read(&format!("data/{name}")), instance);
    }
    assert_eq!(fs::metadata(folder.path("old.csv")).unwrap().permissions().mode() & 0o777, 0o600);
    let longest = "é".repeat(127);
    folder.ok(&format!("{SMALL} -o {longest}"));
    assert_eq!(folder.read(&longest), instance);
}

#[test]
fn pipes_and_descriptors_get_the_instance_and_nothing_else() {
    let folder = Folder::new();
    let instance = folder.ok(&format!("{SMALL} -o -"));
    for line in [
        "-o /dev/stdout | cat > got",
        "-o /dev/stdout > got",
        "-o /dev/fd/3 3> got",
        "-o pipe & cat pipe > got; wait",
    ] {
        let finished =
            folder.shell(&format!("rm -f got pipe; mkfifo pipe; slackline {SMALL} {line}"));
        assert_eq!(finished.status, Some(0), "{line}: {}", finished.stderr);
        assert!(folder.read("got") == instance, "{line}");
    }
    folder.write("log", "before\n").shell(&format!("slackline {SMALL} -o /dev/stdout >> log"));
    assert_eq!(folder.read("log"), format!("before\n{instance}"));
    folder.ok(&format!("{SMALL} -o /dev/null"));
}

#[test]
fn endless_input_is_no_experiment() {
    let finished = Folder::new().shell("ulimit -v 1000000; yes '# more' | slackline sweep -");
    assert_eq!(finished.status, Some(2), "{}", finished.stderr);
    assert!(finished.stderr.contains("1 MiB"), "{}", finished.stderr);
}
