//! Patterns and folders as a workload's `path`, and an experiment that never ends.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::{fs, io};

use slackline_sweep::Experiment;

use crate::support::{Lab, assert_says};

fn files_of(lab: &Lab, path: &str) -> (Vec<String>, Vec<String>) {
    let text = format!("grid.epsilon = 1\nworkload = [{{ family = 'file', path = '{path}' }}]");
    let files = lab.rows(&text).into_iter().map(|row| row.workload.parameters["path"].to_string());
    (files.collect(), lab.parse(&text).unwrap().notes().to_vec())
}

fn lab_with(names: &[&str]) -> Lab {
    let mut lab = Lab::new();
    names.iter().for_each(|name| lab.write(name, "r,p,d\n0,1,2\n"));
    lab
}

#[test]
fn a_pattern_reaches_into_folders_and_leaves_out_hidden_names() {
    let lab =
        lab_with(&["set/a.csv", "set/.b.csv", "set/x/c.csv", "set/x/y/d.csv", "set/.z/e.csv"]);
    assert_eq!(files_of(&lab, "set/*.csv").0, ["set/a.csv"]);
    assert_eq!(files_of(&lab, "./set/*/*.csv").0, ["set/x/c.csv"]);
    assert_eq!(files_of(&lab, "set/**/*.csv").0, ["set/a.csv", "set/x/c.csv", "set/x/y/d.csv"]);
    assert_eq!(files_of(&lab, "set/x/../[a].csv").0, ["set/x/../a.csv"]);
}

#[test]
fn the_keys_of_a_log_take_tabs_booleans_and_dates() {
    let mut lab = Lab::new();
    lab.write("log", "a,b\t2026-01-01\t2\nc,d\t2026-01-03\t5\n");
    let text = r#"grid.epsilon = 1
        [[workload]]
        family = "trace"
        path = "log"
        separator = "\t"
        header = false
        submit_column = 2
        runtime_column = 3
        since = 2026-01-02"#;
    assert!(lab.parse(text).unwrap().notes().concat().contains("before `since`: 1"));
    assert_eq!(lab.rows(text)[0].workload.parameters["separator"].to_string(), "\t");
}

#[test]
fn a_name_in_latin_1_is_no_obstacle_and_is_not_dropped_in_silence() {
    let lab = lab_with(&["set/a.csv"]);
    let latin = |name: &[u8]| lab.path("set").join(OsStr::from_bytes(name));
    // Some file systems take only UTF-8.
    if fs::write(latin(b"gr\xf6\xdfe.txt"), "").is_err() {
        return;
    }
    fs::create_dir(latin(b"\xe4lter")).unwrap();
    assert_eq!(files_of(&lab, "set/*.csv"), (vec!["set/a.csv".into()], vec![]));
    fs::write(latin(b"caf\xe9.csv"), "").unwrap();
    for path in ["set/*.csv", "set/**/*.csv", "set"] {
        let (files, notes) = files_of(&lab, path);
        assert_eq!(files, ["set/a.csv"]);
        assert!(notes.iter().any(|note| note.contains("caf\u{fffd}.csv")), "{notes:?}");
    }
}

#[test]
fn an_experiment_without_an_end_is_refused() {
    assert_says(Experiment::read_text(io::repeat(b'\n')), &["larger than the 1 MiB"]);
}
