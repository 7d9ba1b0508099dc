//! Sweeps on the file systems of clusters and laptops, whose ways `file_systems.c` injects.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use std::process::Command;

use crate::support::{Finished, Folder};
use crate::sweep::{SMALL, rows};

const FIGURE: &str = "[[figure]]\nname = 'Ratio'\n";

fn prepared() -> Folder {
    let folder = Folder::new();
    folder.write("test.toml", format!("{SMALL}{FIGURE}"));
    folder.write("faults.c", include_str!("file_systems.c"));
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-o", "faults.so", "faults.c"]).current_dir(folder.path(""));
    assert!(compiler.status().unwrap().success());
    folder
}

/// `victim` is a part of a file's name, or the number of an error.
fn with_fault(folder: &Folder, fault: &str, victim: &str, line: &str) -> Finished {
    let mut command = folder.command(line);
    command
        .env("LD_PRELOAD", folder.path("faults.so"))
        .envs([("FAULT", fault), ("VICTIM", victim)]);
    command.output().unwrap().into()
}

#[test]
fn a_file_that_is_cut_off_over_quota_replaces_nothing_and_is_an_error() {
    let folder = prepared();
    folder.ok("sweep test.toml");
    folder.write("jobs.csv", "old");
    let table = folder.read("out/test/results.csv");
    for fault in ["quota-at-sync", "quota-at-close"] {
        for (victim, line) in [
            ("results.csv", "report out/test"),
            ("sweep.json", "sweep test.toml --out other"),
            ("jobs.csv", "generate poisson --epsilon 1 -o jobs.csv"),
        ] {
            let Finished { status, stderr, .. } = with_fault(&folder, fault, victim, line);
            assert!(status == Some(1) && stderr.contains("quota"), "{fault}, {line}: {stderr}");
        }
        assert_eq!(folder.read("out/test/results.csv"), table);
        assert!(!folder.path("other/sweep.json").exists());
        assert_eq!(folder.read("jobs.csv"), "old");
    }
}

#[test]
fn a_sweep_runs_where_files_cannot_be_synced() {
    let folder = prepared();
    // EINVAL, ENOTTY, ENOSYS and ENOTSUP.
    for error in ["22", "25", "38", "95"] {
        let finished =
            with_fault(&folder, "no-sync", error, &format!("sweep test.toml -o {error}"));
        assert_eq!(finished.status, Some(0), "{}", finished.stderr);
        assert_eq!(rows(&folder, error).len(), 32);
    }
    let input_output_error = with_fault(&folder, "no-sync", "5", "sweep test.toml");
    assert_eq!(input_output_error.status, Some(1));
}

#[test]
fn a_sweep_reads_its_own_journal_where_locks_are_mandatory() {
    let folder = prepared();
    for line in ["sweep test.toml --shard 1/2", "sweep test.toml"] {
        let finished = with_fault(&folder, "mandatory-locks", "", line);
        assert_eq!(finished.status, Some(0), "{}", finished.stderr);
    }
    assert_eq!(rows(&folder, "out/test").len(), 32);
}

#[test]
fn a_figure_that_is_renamed_by_case_is_there_once_whether_or_not_case_counts() {
    for fault in ["no-case", "none"] {
        let folder = prepared();
        with_fault(&folder, fault, "", "sweep test.toml");
        folder.write("test.toml", format!("{SMALL}{}", FIGURE.to_lowercase()));
        assert_eq!(with_fault(&folder, fault, "", "report out/test").status, Some(0));
        let exists = |name| folder.path(&format!("out/test/figures/{name}.svg")).exists();
        assert_eq!([exists("Ratio"), exists("ratio")], [false, true], "{fault}");
    }
}
