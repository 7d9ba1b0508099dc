use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::*;

fn ratio_of(folder: &Folder, file: &str) -> f64 {
    let count = |line: String, field| folder.json(&line)[field].as_f64().unwrap();
    count(format!("opt {file} --json"), "lower")
        / count(format!("simulate {file} --epsilon 1 --json"), "completed")
}

#[test]
fn the_printed_ratio_is_that_of_the_written_file() {
    let folder = Folder::new();
    let summary = folder.ok("search --epsilon 1 --steps 3000 --time-limit 1h -o worst.csv");
    let ratio = ratio_of(&folder, "worst.csv");
    assert!(
        ratio >= 40.0 && summary.contains(&format!("Checked ratio: {ratio:.2}.")),
        "{ratio}: {summary}"
    );

    folder.ok("search --epsilon 1 --steps 100 --time-limit 1h --from worst.csv -o worse.csv");
    assert!(ratio_of(&folder, "worse.csv") >= ratio);
}

#[test]
fn ctrl_c_still_writes_the_worst_instance_so_far() {
    let folder = Folder::new();
    let mut command = folder.command("search --epsilon 1 --time-limit 1h --threads 1 -o worst.csv");
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(progress.next().unwrap().unwrap().contains("worst so far"));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(child.wait().unwrap().success());
    assert!(ratio_of(&folder, "worst.csv") >= 1.0);
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_search() {
    Folder::new().refuses("search --epsilon 1 --time-limit 1h -o .", &["cannot be written"]);
}
