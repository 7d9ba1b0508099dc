//! Running again does only what is missing.

use std::fs;

use slackline_results::Status;
use slackline_sweep::{Folder, Options, Shard};

use crate::support::{Lab, SMALL, assert_says, ends, measured, stored};

#[test]
fn a_finished_sweep_leaves_its_journal_as_it_is() {
    let lab = Lab::new();
    let rows = lab.rows(SMALL);
    let journal = fs::read(lab.journal()).unwrap();
    // Neither another spelling nor another name is new work.
    lab.run(&(SMALL.replace("0.25", "'1/4'") + "name = 'other'"));
    assert_eq!(lab.rows(SMALL), rows);
    assert_eq!(fs::read(lab.journal()).unwrap(), journal);
}

#[test]
fn a_grid_that_grows_keeps_all_earlier_work_and_tables_hold_the_present_grid() {
    let lab = Lab::new();
    let first = lab.rows(SMALL);
    let mut text = SMALL.to_owned();
    for (from, to, records) in [
        ("[0.25, 1]", "[0.1, 0.25, 1]", [12, 48, 12]),
        ("\"greedy\"", "'region', 'greedy'", [12, 72, 12]),
        ("repetitions = 2", "repetitions = 3", [18, 108, 18]),
        ("[0.5, 0.9]", "[0.5, 0.7, 0.9]", [18, 162, 18]),
    ] {
        text = text.replace(from, to);
        let [_, runs, solves] = lab.records();
        let tally = lab.preview(&text);
        assert_eq!((tally.done, tally.runs), (runs, records[1]));
        assert_eq!((tally.solves - tally.solves_left, tally.solves), (solves, records[2]));
        assert_eq!(lab.rows(&text), Lab::new().rows(&text));
        assert_eq!(lab.records(), records);
    }
    assert_eq!(lab.rows(SMALL), first);
    assert_eq!(Folder::open(&lab.out()).unwrap().results().rows, first);
    assert_eq!(lab.preview(&format!("seed = 2\n{SMALL}")).done, 0);
}

#[test]
fn a_longer_time_limit_retries_only_open_brackets_and_never_widens_one() {
    let lab = Lab::new();
    let easy = "grid = { epsilon = 1, machines = 4 }\n[[workload]]\nfamily = 'poisson'\njobs = 5\n";
    let both = |limit| {
        format!(
            "{easy}[[workload]]\nfamily = 'poisson'\njobs = 5000\n[optimum]\ntime_limit = '{limit}'"
        )
    };
    lab.run(easy);
    let mut bracket = 0..=usize::MAX;
    for (limit, solves) in [("20ms", 2), ("20ms", 2), ("1ns", 2), ("21ms", 3), ("22ms", 4)] {
        let rows = lab.rows(&both(limit));
        assert_eq!([rows[0].status(), rows[1].status()], [Status::Exact, Status::Bracket]);
        assert_eq!(lab.records(), [2, 2, solves]);
        let hard = measured(&rows[1]);
        assert!(bracket.contains(&ends(hard)[0]) && bracket.contains(&ends(hard)[1]));
        bracket = ends(hard)[0]..=ends(hard)[1];
    }
    assert_eq!(lab.preview(&(both("1ns") + "\nsolver = 'milp'")).solves_left, 1);
}

#[test]
fn a_changed_trace_is_noticed_and_its_unchanged_windows_are_kept() {
    let mut lab = Lab::new();
    let text = "repetitions = 2\ngrid.epsilon = 0.5\n\
        workload = [{ family = 'trace', path = 'log.swf', jobs = 2 }]";
    let log = |last| format!("1 0 0 5 1\n2 9 0 5 1\n3 20 0 5 1\n4 {last} 0 5 1\n");
    let mut optima = Vec::new();
    for last in [40, 20] {
        lab.write("log.swf", log(last));
        optima.extend(lab.rows(text).iter().map(|row| ends(measured(row))[1]));
    }
    assert_eq!(optima, [2, 2, 2, 1]);
    assert_eq!(lab.records(), [4, 3, 3]);
}

#[test]
fn a_journal_that_is_cut_anywhere_is_resumed_to_the_same_rows() {
    let lab = Lab::new();
    let text = SMALL.replace("repetitions = 2", "repetitions = 1");
    let rows = lab.rows(&text);
    let journal = fs::read(lab.journal()).unwrap();
    for cut in (0..journal.len()).step_by(97).chain([10, 26, journal.len() - 1]) {
        fs::write(lab.journal(), &journal[..cut]).unwrap();
        let partial = Folder::open(&lab.out()).unwrap().results();
        assert!(partial.rows.iter().all(|row| *row == rows[row.number - 1]));
        assert_eq!(lab.rows(&text), rows);
        assert!(lab.records().iter().sum::<usize>() <= 4 + 16 + 4 + 1, "cut at {cut}");
    }
}

#[test]
fn a_changed_digit_costs_its_record_and_never_becomes_a_result() {
    let lab = Lab::new();
    let rows = lab.rows(SMALL);
    let journal = fs::read_to_string(lab.journal()).unwrap();
    fs::write(lab.journal(), journal.replacen("\"late\":0", "\"late\":1", 1)).unwrap();
    assert_eq!(lab.preview(SMALL).remaining, 1);
    assert_eq!(lab.rows(SMALL), rows);
}

#[test]
fn megabytes_of_zeros_after_a_power_cut_hide_no_later_record() {
    let lab = Lab::new();
    let rows = lab.rows(SMALL);
    let journal = fs::read(lab.journal()).unwrap();
    // The records lie across the end of the third block that is read.
    let zeros = vec![0; (3 << 20) - journal.len() / 2];
    fs::write(lab.journal(), [&zeros, &b"\n"[..], &journal].concat()).unwrap();
    assert_eq!(Folder::open(&lab.out()).unwrap().results().rows, rows);
}

#[test]
fn a_later_format_is_refused_and_left_alone() {
    for (file, from, to) in [
        ("out/journal/1-of-1.journal", "format 3", "format 4"),
        ("out/sweep.json", "\"slackline_format\": 3", "\"slackline_format\": 4"),
    ] {
        let lab = Lab::new();
        lab.run(SMALL);
        let later = fs::read_to_string(lab.path(file)).unwrap().replace(from, to);
        fs::write(lab.path(file), &later).unwrap();
        assert_says(Folder::open(&lab.out()), &["format version 4", "update"]);
        assert_says(lab.parse(SMALL).unwrap().run(&lab.out(), &Options::new(1)), &["version 4"]);
        assert_eq!(fs::read_to_string(lab.path(file)).unwrap(), later);
    }
}

/// Never write this folder anew. A new format gets a folder of its own beside it.
#[test]
fn the_stored_folder_of_format_1_opens_and_none_of_its_work_is_repeated() {
    let stored = stored(1);
    let folder = Folder::open(&stored).unwrap();
    let results = folder.results();
    assert_eq!((results.rows.len(), results.missing), (48, 0));

    let lab = Lab::new();
    let text = &results.provenance.experiment;
    let tally = lab.parse(text).unwrap().preview(&stored).unwrap().tally(Shard::ALL);
    assert_eq!((tally.done, tally.solves_left), (48, 0));
    // The same keys must still mean the same instances and numbers.
    assert_eq!(lab.rows(text), results.rows);
    for row in [1, 48] {
        folder.instance(row, &lab.algorithms, &lab.families).unwrap();
    }
}

/// Nor this one. It has been swept with a work limit, with a time limit and for a given time.
#[test]
fn the_stored_folder_of_format_2_opens_with_the_effort_of_each_solve() {
    let (lab, folder) = (Lab::new(), Folder::open(&stored(2)).unwrap());
    let results = folder.results();
    let brackets: Vec<_> =
        results.rows.iter().map(measured).map(|it| (ends(it)[0], ends(it)[1])).collect();
    assert_eq!(brackets, [(8, 8), (8, 8), (1300, 1352), (1325, 1352)]);
    assert!(folder.tally(Shard::ALL).total_time.is_some());

    for (keys, solves_left) in [
        ("time_limit = '20ms'", 0),
        ("time_limit = '1h'", 2),
        ("work_limit = 0.01", 0),
        ("work_limit = 0.02", 2),
    ] {
        let experiment = lab.parse(&format!("{}{keys}", results.provenance.experiment)).unwrap();
        let tally = experiment.preview(&stored(2)).unwrap().tally(Shard::ALL);
        assert_eq!((tally.solves, tally.solves_left), (4, solves_left), "{keys}");
    }
}

/// Nor this one. It has parameters, speeds, weights and certificates.
#[test]
fn the_stored_folder_of_format_3_opens_and_still_confirms_its_rows() {
    let (lab, folder) = (Lab::new(), Folder::open(&stored(3)).unwrap());
    let (results, verified) = (folder.results(), folder.verify().unwrap());
    assert_eq!((results.rows.len(), verified.confirmed.len()), (12, 12), "{:?}", verified.faults);

    let text = &results.provenance.experiment;
    assert!(lab.parse(text).unwrap().preview(&stored(3)).unwrap().tally(Shard::ALL).is_finished());
    assert_eq!(lab.rows(text), results.rows);
}
