//! The files in `tests/cases`. Most hold the same three jobs, of which the third failed.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

const JOBS: [[f64; 2]; 3] = [[0.0, 600.0], [60.0, 7200.0], [300.0, 45.0]];
const BY_NUMBER: &str = "submit_column=2 runtime_column=5";
const FROM_TO: &str = "submit_column=1 start_column=1 end_column=2";

const WITH_OUTCOMES: [(&str, &str); 19] = [
    ("sacct-pipe-in-name.txt", ""),
    ("sacct-newline-in-name.txt", ""),
    ("sacct-caret.txt", ""),
    ("sacct-caret.txt", "submit_column=3 runtime_column=6"),
    ("sacct-noheader.txt", BY_NUMBER),
    ("sacct-aligned-noheader.txt", BY_NUMBER),
    ("sacct-aligned-cut-before-dot.txt", ""),
    ("sacct.json", ""),
    ("batch-task.csv", FROM_TO),
    ("batch-task-with-header.csv", FROM_TO),
    ("duration-includes-wait.csv", "start_column=start_time end_column=end_time"),
    ("status-named-outcome.csv", "status_column=outcome"),
    ("pbs-accounting.log", ""),
    ("grid-engine-accounting.log", ""),
    ("grid-engine-accounting-ms.log", ""),
    ("lsb.acct", ""),
    ("jobcomp.txt", ""),
    ("typed.parquet", ""),
    ("typed.parquet", "start_column=start end_column=end"),
];

#[track_caller]
fn assert_jobs(name: &str, keys: &str, expected: &[[f64; 2]]) {
    let log = read(case(name), keys).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert_eq!(log.warnings, [""; 0], "{name}");
    let jobs = jobs(Ok(log));
    let from_first = jobs.iter().map(|[submit, run_time]| [submit - jobs[0][0], *run_time]);
    assert_eq!(Vec::from_iter(from_first), expected, "{name}");
}

#[test]
fn the_three_jobs_of_which_the_third_failed() {
    for (name, keys) in WITH_OUTCOMES {
        assert_jobs(name, keys, &JOBS);
        assert_jobs(name, &format!("{keys} status=completed"), &JOBS[..2]);
    }
}

#[test]
fn the_other_files() {
    let [first, second, third] = JOBS;
    assert_jobs("swf-node-list.swf", "", &JOBS);
    assert_jobs("jobs.parquet", "", &JOBS);
    assert_jobs("duration-in-ms.csv", "unit=ms", &JOBS);
    assert_jobs("sacct-aligned-ten-days.txt", "", &[first, [60.0, 1_044_000.0], third]);
    assert_jobs("dates-us.csv", "", &[first, second, [300.0, 60.0]]);
    assert_jobs("dates-dotted.csv", "", &[first, second, [300.0, 60.0]]);
    assert_jobs("batsim-ret.json", "status=completed", &[first, third]);
    assert_jobs("batsim-walltime-equal.json", "status=completed", &[first, third]);
    assert_jobs("batsim-walltime-below.json", "", &[first, [60.0, 1000.0], third]);
    let keys = "submit_column=4 start_column=4 end_column=5";
    assert_jobs("vmtable.csv", keys, &[first, [300.0, 7200.0], [900.0, 300.0]]);
    let charging = jobs(read(case("charging-hours.csv"), "unit=h"));
    assert_eq!(charging, [[0.0, 5400.0], [1800.0, 900.0], [7200.0, 10_800.0]]);
}

#[test]
fn what_cannot_be_read_as_it_is_says_why() {
    for name in ["sacct-noheader", "sacct-aligned-noheader"] {
        assert_refused(
            read(case(&format!("{name}.txt")), ""),
            &["header is missing", "--noheader"],
        );
    }
    for name in ["batch-task.csv", "vmtable.csv"] {
        assert_refused(read(case(name), ""), &["line 1", "header is missing"]);
    }
    assert_refused(read(case("one-log.tar.gz"), ""), &["this is a tar archive; unpack it"]);
    assert_refused(read(case("one-log.zip"), ""), &["zip archive", "unpack it"]);
    let words = ["`duration`", "3 of 3 rows", "`start_column`", "`end_column`"];
    assert_warns(read(case("duration-includes-wait.csv"), ""), &words);
}

#[test]
fn parquet_has_typed_columns() {
    let file = case("typed.parquet");
    assert_eq!(weights(read(&file, "weight_column=cost")), [1.5, 20.25, 3.0]);
    assert_eq!(jobs(read(&file, "runtime_column=hours unit=h"))[1..], JOBS[1..]);
    assert_refused(read(&file, "runtime_column=state"), &["row 1", "`COMPLETED`"]);
    assert_refused(read(&file[..file.len() / 2], ""), &["Parquet", "cut short"]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_gives_jobs_or_an_error_with_a_fix(
        (name, keys) in prop::sample::select(&WITH_OUTCOMES[..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..30_usize, "[ |:;,.\"+\n0-9é=-]{0,3}"), 1..4),
    ) {
        let mut bytes = case(name);
        for (place, length, text) in edits {
            let at = place.index(bytes.len());
            // Parquet finds its parts by their offsets.
            let length = if name.ends_with("parquet") { text.len() } else { length };
            bytes.splice(at..bytes.len().min(at + length), text.bytes());
        }
        match read(bytes, keys) {
            Ok(log) => prop_assert!(log.jobs.iter().all(|job| job.submit >= 0 && job.run_time > 0)),
            Err(error) => prop_assert!(error.to_string().contains("; "), "{}", error),
        }
    }
}
