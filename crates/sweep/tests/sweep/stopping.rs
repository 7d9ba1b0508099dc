//! `gap` and `work_limit`.

use std::fs;

use slackline_results::{Row, Status};
use slackline_sweep::{Options, Shard};

use crate::support::{Lab, assert_says, ends, measured, width};

/// Four optima that no short solve proves. Two workloads have the same instances.
const HARD: &str = "algorithms = ['blocking', 'srpt']\n\
    grid = { epsilon = [0.1, 0.3], machines = 4 }\n\
    workload = [{ family = 'poisson', jobs = 1000, load = 4 }, \
    { family = 'poisson', jobs = 1000, load = 4, name = 'same' }]\n\
    [optimum]\nmigration = [false, true]\n";

fn widest(rows: &[Row]) -> f64 {
    rows.iter().map(width).fold(0.0, f64::max)
}

#[test]
fn a_solve_stops_at_the_gap_and_a_smaller_gap_reopens_only_what_is_wider() {
    let lab = Lab::new();
    let with_gap = |gap: &str| format!("{HARD}time_limit = '1h'\ngap = {gap}");
    let rows = lab.rows(&with_gap("'40%'"));
    assert!(widest(&rows) <= 0.4 && rows.iter().all(|row| row.status() == Status::Bracket));
    for same in ["0.4", "0.9", &widest(&rows).to_string()] {
        assert!(lab.preview(&with_gap(same)).is_finished(), "{same}");
    }
    let mut widths: Vec<f64> = rows.iter().map(width).collect();
    widths.sort_by(f64::total_cmp);
    widths.dedup();
    assert_eq!(lab.preview(&with_gap(&widths[0].to_string())).solves_left, widths.len() - 1);
    assert_eq!(lab.preview(&with_gap("0")).solves_left, 4);
}

#[test]
fn a_solve_that_ran_out_of_time_is_not_repeated_for_a_smaller_gap() {
    let lab = Lab::new();
    lab.run(&format!("{HARD}time_limit = '1ms'\ngap = 0.0002"));
    assert!(lab.preview(&format!("{HARD}time_limit = '1ms'")).is_finished());
}

#[test]
fn a_work_limit_gives_the_same_rows_whatever_the_threads_shards_and_interruptions() {
    for (top, gap) in [("", "0"), ("audit = true\n", "0.06")] {
        let text = format!("{top}{HARD}work_limit = 0.01\ngap = {gap}");
        let whole = Lab::new();
        let expected = whole.rows(&text);
        assert!(widest(&expected) > 0.0 && whole.preview(&text).is_finished());

        let sharded = Lab::new();
        for shard in ["2/3", "3/3", "1/3"] {
            let mut options = Options::new(1);
            options.shard = shard.parse().unwrap();
            sharded.parse(&text).unwrap().run(&sharded.out(), &options).unwrap();
        }
        assert_eq!(sharded.rows(&text), expected);

        // Any of the records may be those that a kill left.
        let journal = fs::read_to_string(whole.journal()).unwrap();
        for lost in ["\"migration\":false", "\"migration\":true", "\"run\""] {
            let kept = journal.split_inclusive('\n').filter(|line| !line.contains(lost));
            fs::write(whole.journal(), kept.collect::<String>()).unwrap();
            assert_eq!(whole.rows(&text), expected, "{lost}");
        }
    }
}

#[test]
fn a_work_limit_gives_a_used_folder_the_rows_of_a_new_one() {
    let lab = Lab::new();
    let timed = lab.rows(&format!("{HARD}time_limit = '100ms'"));
    for limit in ["0.02", "0.002", "0.004\ngap = 0.5", "0.004\ngap = 0.05"] {
        let text = format!("{HARD}work_limit = {limit}");
        assert_eq!(lab.rows(&text), Lab::new().rows(&text), "{limit}");
    }
    // The narrower brackets are still there.
    let again = lab.run(&format!("{HARD}time_limit = '100ms'"));
    assert!(again.tally(Shard::ALL).is_finished());
    for (now, before) in again.results().rows.iter().zip(&timed) {
        assert!(ends(measured(now))[1] <= ends(measured(before))[1]);
    }
}

#[test]
fn impossible_limits_get_their_line_and_a_fix() {
    let lab = Lab::new();
    for (keys, words) in [
        ("work_limit = 1\ntime_limit = '1s'", &["line 6", "keep one"][..]),
        ("solver = 'milp'\nwork_limit = 1", &["line 7", "`auto`"]),
        ("work_limit = 0", &["line 6", "work_limit"]),
        ("work_limit = '10s'", &["line 6", "work_limit"]),
        ("gap = 5", &["line 6", "1%"]),
        ("gap = '-1%'", &["line 6", "1%"]),
    ] {
        assert_says(lab.parse(&format!("{HARD}{keys}")), words);
    }
    let mut experiment = lab.parse(&format!("{HARD}work_limit = 1")).unwrap();
    let timed = experiment.set_total_time(std::time::Duration::from_secs(1));
    assert_says(timed, &["test.toml, line 6", "--for"]);
}
