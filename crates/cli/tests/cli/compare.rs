use serde_json::json;

use crate::support::*;

/// Two machines finish all three jobs only if one migrates.
const THREE: &str = "r,p,d\n0,2,3\n0,2,3\n0,2,3\n";

#[test]
fn algorithms_that_migrate_are_set_against_the_migratory_optimum() {
    let comparison = Folder::new().write("jobs.csv", THREE).json("compare jobs.csv -m 2 --json");
    assert_eq!(comparison["optimum"], json!({"lower": 2, "upper": 2}));
    assert_eq!(comparison["migratory_optimum"], json!({"lower": 3, "upper": 3}));
    let algorithms = comparison["algorithms"].as_array().unwrap();
    assert_eq!(algorithms.len(), 12);
    assert_eq!(comparison["left_out"], json!(["doubling"]));
    for entry in algorithms {
        let migrates = entry["algorithm"] == "srpt" || entry["algorithm"] == "edf";
        assert_eq!(entry["migrates"], migrates);
        assert_eq!(entry["ratio_upper"], if migrates { 1.5 } else { 1.0 });
    }
    assert_eq!(
        [&algorithms[0]["bound"], &algorithms[3]["bound"], &algorithms[5]["bound"]],
        [&json!(452.0), &json!(40.0), &json!(null)]
    );
    let sharp = |row: usize| algorithms[row]["sharp_bound"].as_f64().map(f64::floor);
    assert_eq!([0, 4, 5].map(sharp), [Some(216.0), Some(134.0), None]);
}

#[test]
fn the_table_has_a_row_for_each_algorithm() {
    let text = Folder::new().write("jobs.csv", THREE).ok("compare jobs.csv -m 2 --delta 0.25");
    let row = text.lines().find(|line| line.starts_with("blocking ")).unwrap();
    assert_eq!(
        row.split_whitespace().collect::<Vec<_>>(),
        ["blocking", "δ-commitment", "no", "2", "0", "2", "1.00", "452", "216.7"]
    );
}

#[test]
fn an_algorithm_that_cannot_run_does_not_hide_the_others() {
    let finished = Folder::new()
        .write("jobs.csv", "r,p,d\n0,1e32,2e32\n")
        .run("compare jobs.csv --epsilon 0.001");
    assert_eq!(finished.status, Some(1));
    assert!(finished.stderr.contains("blocking: jobs.csv, line 2"), "{}", finished.stderr);
    assert!(
        finished.stdout.lines().any(|line| line.starts_with("greedy") && line.contains("1.00"))
    );
}

#[test]
fn both_optima_stop_at_a_gap_or_after_counted_work_as_in_opt() {
    let folder = Folder::new();
    folder.ok("generate poisson --epsilon 0.3 -m 4 --set jobs=1000 --set load=4 -o jobs.csv");
    let wide = folder.json("compare jobs.csv -m 4 --gap 40% --time-limit 1h --json");
    let counted = folder.json("compare jobs.csv -m 4 --work-limit 0.02 --json");
    for (optimum, flag) in [("optimum", ""), ("migratory_optimum", "--migration")] {
        let [lower, upper] = ["lower", "upper"].map(|end| wide[optimum][end].as_f64().unwrap());
        assert!(lower < upper && lower >= 0.6 * upper, "{wide}");
        let alone = folder.json(&format!("opt jobs.csv -m 4 --work-limit 0.02 --json {flag}"));
        assert_eq!(counted[optimum]["upper"], alone["upper"]);
    }
    folder.refuses("compare jobs.csv --work-limit 1 --time-limit 1s", &["--time-limit"]);
}
