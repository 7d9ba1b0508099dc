use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use slackline_model::Objective;
use slackline_workload::{KeyError, Workload};

use crate::support::*;

const LOG: &str = "; Computer: made up\n\
    1 100 5 10 1 2.5\n\
    2 100 0 -1 1 -1\n\
    \n\
    3 100 0 30 1 -1\n\
    4 110 0 0 1 -1\n\
    5 120 0 20 1 -1\n\
    6 160 0 60 1 -1\n\
    7 200 0 1 1 -1\n";

fn trace(bytes: impl AsRef<[u8]>, keys: &str) -> Result<Workload, KeyError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("log.swf"), bytes).unwrap();
    configure_in(folder.path(), format!("trace path=log.swf {keys}").trim())
}

fn window(trace: &Workload, machines: usize, repetition: usize) -> Vec<[f64; 3]> {
    times(&against("blocking", trace, &setting("1/2", "", machines), repetition).unwrap().instance)
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn rows_without_a_run_time_are_dropped_before_windows_are_cut() {
    let trace = trace(LOG, "jobs=2 skip=1").unwrap();
    assert!(trace.notes()[0].contains("dropped 2 of 7 rows"));
    assert_eq!(window(&trace, 1, 0), [[100.0, 30.0, 145.0], [120.0, 20.0, 150.0]]);
    assert_eq!(window(&trace, 1, 1), [[160.0, 60.0, 250.0], [200.0, 1.0, 201.5]]);
    assert_refused(
        against("blocking", &trace, &setting("1", "", 1), 2),
        &["log.swf", "too few rows", "2 windows of 2, not 3"],
    );
}

#[test]
fn without_a_window_length_the_whole_log_runs_once() {
    let trace = trace(LOG, "").unwrap();
    assert_eq!((window(&trace, 1, 0).len(), trace.varies().repetition), (5, false));
}

#[test]
fn load_rescales_arrivals_unless_all_come_at_once() {
    let trace = trace(LOG, "jobs=2 load=4").unwrap();
    // 80 units of work on 2 machines at load 4 arrive within 10.
    assert_eq!(window(&trace, 2, 1), [[120.0, 20.0, 150.0], [130.0, 60.0, 220.0]]);
    let at_once = against("blocking", &trace, &setting("1/2", "", 2), 0).unwrap();
    assert_eq!(times(&at_once.instance), [[100.0, 10.0, 115.0], [100.0, 30.0, 145.0]]);
    assert!(at_once.warnings[0].contains("at once"));
}

#[test]
fn logs_as_people_save_them_give_the_same_jobs() {
    let clean = window(&trace(LOG, "").unwrap(), 1, 0);
    let (first, second) = LOG.as_bytes().split_at(40);
    for bytes in [
        gzipped(LOG.as_bytes()),
        [gzipped(first), gzipped(second)].concat(),
        format!("\u{feff}{}", LOG.replace('\n', "\r\n")).into(),
        format!("\u{feff}{LOG}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [b"; \xc5ke\n", LOG.as_bytes()].concat(),
        LOG.replace(' ', " \t").replace('\n', " ; note\n  ").into(),
        LOG.replace(" 100 ", " 1E+02 ").replace(" 30 ", " 30.00 ").replace("2.5", "2,5").into(),
    ] {
        assert_eq!(window(&trace(bytes, "").unwrap(), 1, 0), clean);
    }
}

#[test]
fn decimal_times_are_exact() {
    let trace = trace("1 3 0 1\n2 0.5 0 0.25\n", "").unwrap();
    assert_eq!(window(&trace, 1, 0), [[0.5, 0.25, 0.875], [3.0, 1.0, 4.5]]);
}

#[test]
fn a_damaged_log_is_refused_with_its_line() {
    assert_refused(
        trace(format!("{LOG}8 210 0 6"), ""),
        &["log.swf, line 10", "4 fields", "cut short"],
    );
    assert_refused(trace(LOG.replace(" 60 ", " long "), ""), &["line 8", "run time", "`long`"]);
    assert_refused(trace(LOG.replace(" 160 ", " -1 "), ""), &["line 8", "submit time", "unknown"]);
    assert_refused(
        trace(LOG.replace(" 160 ", " 1e999999999 "), ""),
        &["line 8", "beyond exact time"],
    );
    assert_refused(trace("", ""), &["no jobs", "SWF"]);
    assert_refused(trace(&gzipped(LOG.as_bytes())[..50], ""), &["log.swf", "cut short"]);
}

#[test]
fn a_log_that_unpacks_past_the_limit_is_refused() {
    let mebibyte = gzipped(&vec![b'\n'; 1 << 20]);
    assert_refused(trace(mebibyte.repeat(2000), ""), &["log.swf", "more than 1 GiB"]);
}

#[test]
fn only_a_log_that_was_misread_gets_another_identity_and_none_another_seed() {
    let keys = "jobs=1 slack_spread=100";
    let identity =
        |read: &Workload| format!("trace jobs=1 path={} slack_spread=100", read.inputs()[0].1);
    let right = trace(LOG, keys).unwrap();
    assert_eq!(right.identity(), identity(&right));
    assert!(right.parameters().keys().eq(["jobs", "path", "skip", "slack_spread"]));
    assert_eq!(right.correction(), None);

    let unsorted = trace("1 0 0 100\n2 9 0 1\n3 5 0 1\n", keys).unwrap();
    assert_eq!(unsorted.identity(), identity(&unsorted) + " reading=2");
    assert_eq!(unsorted.correction().unwrap().0, identity(&unsorted));
    assert_eq!(unsorted.was_misread_as(unsorted.identity()), None);
    // As the release before the correction gave it.
    assert_eq!(window(&unsorted, 1, 0), [[0.0, 100.0, 1800.0]]);

    let waiting = trace("submit,run,state\n0,1,done\n1,1,waiting\n", keys).unwrap();
    assert_eq!(waiting.identity(), identity(&waiting) + " reading=3");
    for mark in ["", " reading=2"] {
        assert!(waiting.was_misread_as(&(identity(&waiting) + mark)).unwrap().contains("waiting"));
    }
}

#[test]
fn a_window_takes_the_weights_of_its_jobs_and_keeps_its_deadlines() {
    let keys = "jobs=2 skip=1 slack_spread=3";
    let [plain, weighted] = [keys.into(), format!("{keys} weight_column=1")].map(|keys| {
        against("greedy", &trace(LOG, &keys).unwrap(), &setting("1", "", 1), 1).unwrap().instance
    });
    assert_eq!(plain, weighted);
    let weights = weighted.weights(Objective::Weight).unwrap();
    assert_eq!(([0, 1].map(|job| weights.of(job)), plain.has_weights()), ([6, 7], false));
}

#[test]
fn keys_say_how_a_log_or_an_instance_is_written() {
    let keys = "separator=\t header=false unit=min submit_column=2 runtime_column=3";
    assert_eq!(window(&trace("a b\t1\t2\n", keys).unwrap(), 1, 0), [[60.0, 120.0, 240.0]]);
    assert_refused(trace(LOG, "unit=hour"), &["unit", "`h`"]);
    assert_refused(trace(LOG, "header=1"), &["header", "`true`"]);
    assert_refused(trace(LOG, "date_format=DD/MM"), &["date_format", "%d"]);

    let folder = tempfile::tempdir().unwrap();
    let file = gzipped(b"arrival:size:due\n01/02/2026:1.5:02/02/2026\n");
    std::fs::write(folder.path().join("a"), file).unwrap();
    let file = configure_in(folder.path(), "file path=a separator=: unit=h date_format=dmy");
    assert_eq!(window(&file.unwrap(), 1, 0), [[0.0, 5400.0, 86_400.0]]);
}

#[test]
#[ignore = "needs SLACKLINE_REFERENCE_DATA"]
fn the_public_logs_load_with_their_known_dropped_rows() {
    let data = std::env::var_os("SLACKLINE_REFERENCE_DATA").unwrap();
    for (name, rows, dropped) in [
        ("NASA-iPSC-1993-3.1-cln.swf.gz", 18_239, 173),
        ("KTH-SP2-1996.swf.gz", 28_489, 8),
        ("HPC2N-excerpt.swf", 3_170, 25),
        ("RICC-2010-2.swf.gz", 447_794, 10),
    ] {
        let trace =
            configure_in(&Path::new(&data).join("traces"), &format!("trace path={name}")).unwrap();
        assert!(trace.notes()[0].contains(&format!("dropped {dropped} of {rows} rows")));
        assert_eq!(window(&trace, 1, 0).len(), rows - dropped);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_log_gives_jobs_with_the_slack_or_an_error(
        rows in prop::collection::vec(["[0-9]{1,3}|-?[0-9]{1,34}([./][0-9]{1,17})?(e-?[0-9]{1,2})?|[ ;#,x\r]"; 2], 0..4),
        keys in "(load=1e-6|load=1e6|slack_spread=1e6|skip=1)?",
    ) {
        let log: String = rows.iter().map(|[submit, run_time]| format!("1 {submit} 0 {run_time}\n")).collect();
        let setting = setting("1/3", "", 2);
        let generated = trace(log, &keys).map_err(|error| error.error).and_then(|trace| against("greedy", &trace, &setting, 0));
        match generated {
            Ok(generated) => prop_assert_eq!(generated.instance.require_slack(&setting.epsilon), Ok(())),
            Err(error) => prop_assert!(error.to_string().contains("; ")),
        }
    }
}
