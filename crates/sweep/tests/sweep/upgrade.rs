//! What earlier releases got wrong: in format 1, the solver `milp` took CBC's word for a proof, and
//! up to format 2, `region-committed` could break a commitment.

use std::fs;

use serde_json::Value;
use slackline_results::Row;
use slackline_sweep::{Folder, Options, Shard};

use crate::support::{Lab, ends, measured, stored};

const JOURNALS: [&str; 2] = ["journal/1-of-2.journal", "journal/2-of-2.journal"];

/// A copy of the stored folder in which `edit` has changed each record of an optimum, or refused it.
fn copy_with(edit: impl Fn(&mut Value) -> bool) -> Lab {
    let mut lab = Lab::new();
    let edited = |line: &str| {
        let Some((_, json)) = line.split_once(' ').filter(|_| line.contains("\"optimum\"")) else {
            return Some(format!("{line}\n"));
        };
        let mut record: Value = serde_json::from_str(json).unwrap();
        edit(&mut record["optimum"]).then(|| {
            let mut crc = flate2::Crc::new();
            crc.update(record.to_string().as_bytes());
            format!("{:08x} {record}\n", crc.sum())
        })
    };
    for name in JOURNALS {
        let journal = fs::read_to_string(stored(1).join(name)).unwrap();
        lab.write(&format!("out/{name}"), journal.lines().filter_map(edited).collect::<String>());
    }
    lab.write("out/sweep.json", fs::read(stored(1).join("sweep.json")).unwrap());
    lab
}

/// As if `solver` had missed one job of the optimum, and CBC had called that optimal.
fn understate(optimum: &mut Value, solver: &str) -> bool {
    let wrong = optimum["upper"].as_u64().unwrap() - 1;
    (optimum["lower"], optimum["upper"]) = (wrong.into(), wrong.into());
    optimum["effort"][0] = solver.into();
    true
}

/// The stored folder's experiment and its right rows.
fn truth() -> (String, Vec<Row>) {
    let results = Folder::open(&stored(1)).unwrap().results();
    (results.provenance.experiment, results.rows)
}

fn rows_in(lab: &Lab) -> Vec<Row> {
    Folder::open(&lab.out()).unwrap().results().rows
}

#[test]
fn what_milp_settled_is_reported_as_stored_until_a_sweep_has_replaced_it() {
    let (text, right) = truth();
    let lab = copy_with(|optimum| understate(optimum, "milp"));
    let stored = rows_in(&lab);
    assert_eq!(stored.len(), 48);
    for (row, right) in stored.iter().zip(&right) {
        match &row.outcome {
            Ok(row) => assert_eq!(ends(row)[1] + 1, ends(measured(right))[1]),
            Err(why) => assert!(why.reason.contains("run the sweep again"), "{why}"),
        }
    }
    assert!(stored.iter().any(|row| row.outcome.is_ok()));

    let before = lab.preview(&text);
    assert_eq!([before.unconfirmed, before.solves_left], [before.solves; 2]);
    assert_eq!(lab.rows(&text), right);
    assert_eq!(lab.records(), [0, 0, before.solves]);
    assert!(lab.preview(&text).is_finished());
    assert_eq!(rows_in(&lab), right);
}

#[test]
fn shards_replace_their_own_share_in_whatever_order_the_journals_are_merged() {
    let (text, right) = truth();
    let mut merged = copy_with(|optimum| understate(optimum, "milp"));
    let mut left = merged.preview(&text).unconfirmed;
    // These files are read before, between and after the old ones.
    for number in 1..=3 {
        let host = copy_with(|optimum| understate(optimum, "milp"));
        let mut options = Options::new(1);
        options.shard = format!("{number}/3").parse().unwrap();
        let folder = host.parse(&text).unwrap().run(&host.out(), &options).unwrap();
        assert!(folder.tally(options.shard).is_finished());
        assert!(folder.tally(Shard::ALL).unconfirmed > 0);
        let journal = fs::read(host.path(&format!("out/journal/{number}-of-3.journal"))).unwrap();
        let name = if number == 1 { "0.journal".into() } else { format!("{number}-.journal") };
        merged.write(&format!("out/journal/{name}"), journal);
        let now = merged.preview(&text).unconfirmed;
        assert!(now < left);
        left = now;
    }
    assert_eq!((left, rows_in(&merged)), (0, right));
}

#[test]
fn a_claim_about_the_migratory_optimum_does_not_go_on_bounding_the_other() {
    let (text, right) = truth();
    let lab = copy_with(|it| it["migration"] == false || understate(it, "milp"));
    let text = text.replace("[false, true]", "false");
    assert!(lab.preview(&text).unconfirmed > 0);
    let without = right.iter().filter(|row| !row.point.migration);
    assert!(lab.rows(&text).iter().map(measured).eq(without.map(measured)));
}

#[test]
fn the_bound_of_a_crashed_solver_is_not_trusted_either() {
    let (text, right) = truth();
    let lab = copy_with(|optimum| {
        understate(optimum, "");
        optimum["effort"] = Value::Null;
        true
    });
    assert_eq!(lab.rows(&text), right);
}

#[test]
fn what_auto_settled_stays_done_unless_its_lines_are_deleted() {
    let (text, right) = truth();
    let tally = copy_with(|optimum| understate(optimum, "auto")).preview(&text);
    assert_eq!((tally.unconfirmed, tally.solves_left), (0, 0));

    let lab = copy_with(|_| false);
    assert_eq!(lab.rows(&text), right);
    assert_eq!(lab.records(), [0, 0, tally.solves]);
}

#[test]
fn format_2_keeps_its_values_of_beta_and_only_the_corrected_run_is_made_again() {
    let (mut lab, old) = (Lab::new(), stored(2).with_file_name("format-2-constants"));
    for name in ["sweep.json", "journal/1-of-1.journal"] {
        lab.write(&format!("out/{name}"), fs::read(old.join(name)).unwrap());
    }
    let (rows, text) = (rows_in(&lab), Folder::open(&old).unwrap().results().provenance.experiment);
    // As that release wrote them into results.csv.
    let completed = Vec::from_iter(rows.iter().map(|row| measured(row).completed));
    assert_eq!(completed, [2, 2, 3, 2, 2, 2, 2, 2, 3, 3, 3, 3]);
    let [default, given] = [6, 7].map(|row| &rows[row].point);
    assert_eq!((default.number("beta"), default.bound), (None, Some(260.0)));
    assert_eq!((given.number("beta"), given.bound), (Some(&99.into()), Some(528.0)));

    let notices = lab.parse(&text).unwrap().corrections(&lab.out());
    assert!(matches!(&notices[..], [only] if only.contains("region-committed")), "{notices:?}");
    assert_eq!((lab.preview(&text).remaining, lab.preview(&text).solves_left), (1, 0));
    let again = lab.rows(&text);
    assert_eq!((&again[..8], &again[9..]), (&rows[..8], &rows[9..]));
    assert_eq!(again[8].point.revision, 1);
    assert!(lab.parse(&text).unwrap().corrections(&lab.out()).is_empty());
}
