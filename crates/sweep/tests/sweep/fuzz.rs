//! Seeded fuzzing of the three readers. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` go further.

use std::fs;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};
use slackline_sweep::{Folder, Shard};

use crate::support::{Lab, SMALL};

const EVERY_KEY: &str = r#"seed = 1
repetitions = 2
algorithms = ["blocking", "blocking-tuned", "srpt"]
audit = true
[grid]
epsilon = { from = 0.1, to = 1, steps = 3, scale = "log" }
delta_fraction = ["none", 0.5]
machines = [1, 2]
beta = 16
gamma = "1/16"
[optimum]
solver = "auto"
time_limit = "1s"
migration = [false, true]
[[workload]]
family = "poisson"
name = "a"
jobs = { from = 2, to = 4, steps = 2 }
[[workload]]
family = "starvation"
[[figure]]
x = "epsilon"
filter = { machines = 1 }
[slurm]
time = "1-02:03"
memory = "4G"
cores = 2
options = ["--qos=long"]
"#;

#[rustfmt::skip]
const SPLINTERS: &[&str] = &[
    "", "0", "9", "-", "-1", ".", "e", "e38", "e-38", "e999999999", "/", "/0", "inf", "nan", "\"", "'",
    "[", "]", "[]", "[[", "{", "}", "{}", ",", "=", ":", "\n", "\0", "#", "\\", "é", "\u{feff}", "true",
    "null", "1979-05-27", "18446744073709551615", "170141183460469231731687303715884105727",
];

type Edit = (Index, usize, Vec<u8>);

/// Each edit replaces a few bytes somewhere.
fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let splinter = select(SPLINTERS).prop_map(|text| text.as_bytes().to_vec());
    let insert = prop_oneof![4 => splinter, 1 => prop::collection::vec(any::<u8>(), 0..4)];
    prop::collection::vec((any::<Index>(), 0..3usize, insert), 1..3)
}

fn edited(original: &[u8], edits: Vec<Edit>) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for (place, length, insert) in edits {
        let start = place.index(bytes.len());
        bytes.splice(start..(start + length).min(bytes.len()), insert);
    }
    bytes
}

fn fuzz(original: &[u8], read: impl Fn(Vec<u8>)) {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    let case = |edits| {
        read(edited(original, edits));
        Ok(())
    };
    TestRunner::new(config).run(&edits(), case).unwrap();
}

#[test]
fn a_mangled_experiment_is_read_or_refused_with_its_name() {
    let lab = Lab::new();
    lab.parse(EVERY_KEY).unwrap();
    fuzz(EVERY_KEY.as_bytes(), |bytes| {
        if let Err(error) = lab.parse(&String::from_utf8_lossy(&bytes)) {
            let message = error.to_string();
            assert!(message.contains("test.toml") && !message.contains("panicked"), "{message}");
            assert!(!message.contains(char::is_control), "{message:?}");
        }
    });
}

#[test]
fn a_mangled_journal_loses_few_rows_and_changes_none() {
    let lab = Lab::new();
    let rows = lab.rows(SMALL);
    fuzz(&fs::read(lab.journal()).unwrap(), |bytes| {
        fs::write(lab.journal(), bytes).unwrap();
        match Folder::open(&lab.out()) {
            Ok(folder) => {
                let left = folder.results().rows;
                assert!(left.iter().all(|row| *row == rows[row.number - 1]));
                // Two edits can join two lines each, and a line serves four rows.
                assert!(left.len() >= rows.len() - 16);
            }
            Err(error) => assert!(error.to_string().contains("format version")),
        }
    });
}

#[test]
fn a_mangled_manifest_is_read_or_refused_with_its_folder() {
    let lab = Lab::new();
    lab.run(SMALL);
    let path = lab.path("out/sweep.json");
    let compact = fs::read_to_string(&path).unwrap().replace("  ", "");
    fuzz(compact.as_bytes(), |bytes| {
        fs::write(&path, bytes).unwrap();
        match Folder::open(&lab.out()) {
            Ok(folder) => {
                let tally = folder.tally(Shard::ALL);
                assert_eq!(folder.results().rows.len() + tally.remaining, tally.runs);
            }
            Err(error) => assert!(error.to_string().contains(lab.out().to_str().unwrap())),
        }
    });
}
