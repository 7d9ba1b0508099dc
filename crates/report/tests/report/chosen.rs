use slackline_results::{Columns, TableSpec};

use crate::support::{assert_says, cells, grid};

const ONE_LOAD: &str = "name = 't'\nfilter = { load = 1, machines = 1 }";

#[test]
fn a_table_has_the_chosen_rows_columns_and_value_with_the_best_in_bold() {
    let keys = "rows = 'epsilon'\ncolumns = 'algorithm'\nvalue = 'completed'\nbold = true";
    let report = grid().table(&format!("{ONE_LOAD}\n{keys}")).report();
    assert_eq!(
        report.text("tables/t.csv"),
        "epsilon,blocking,greedy\n0.1,42,62\n0.25,51,71\n1,60,80\n"
    );
    assert_says(&report.text("tables/t.tex"), &[r"0.1 & 42.0 & \textbf{62.0} \\"]);
    assert_says(&report.text("tables/t.md"), &["42.0 | **62.0**", "Pooled over δ/ε = 0.5, 0.9"]);
    assert_says(
        &report.text("report.html"),
        &["<strong>62.0</strong>", "The mean completed jobs."],
    );
}

#[test]
fn by_default_it_has_the_ratio_by_workload_and_algorithm_and_the_least_is_best() {
    let report = grid().table(&format!("{ONE_LOAD}\nstatistic = 'max'\nbold = true")).report();
    let row = &report.records("tables/t.csv")[0];
    assert_eq!(cells(row, "workload blocking_lower greedy_upper"), "poisson 2.195122 1.47541");
    assert_says(&report.text("tables/t.md"), &["2.20 | **1.48**"]);
}

#[test]
fn a_name_that_is_taken_is_not_changed_in_silence() {
    let report = grid().table("name = 'summary'").table(ONE_LOAD).figure("name = 't'").report();
    assert_says(
        &report.written.warnings.join("\n"),
        &["table `summary` is written as `summary-2`", "figure `t` is written as `t-2`"],
    );
}

#[test]
fn a_table_without_runs_is_explained() {
    let report =
        grid().figure("").table("filter.machines = 3").table("value = 'quotient'").report();
    assert_says(
        &report.written.warnings.join("\n"),
        &[
            "table 1 is not made: its filter leaves no runs",
            "table 2 is not made: none of its runs",
        ],
    );
}

#[test]
fn a_table_that_cannot_be_made_is_refused_with_its_key_and_a_fix() {
    let columns = Columns::new(["load"], ["slack_used"]);
    for (table, key, words) in [
        ("rows = ['laod']", "rows", "did you mean `load`"),
        ("value = 'algorithm'", "value", "not a number"),
        ("columns = 'ratio'", "columns", "ratio_lower"),
        ("rows = 'load'\ncolumns = 'load'", "columns", "remove it from one"),
        ("value = 'slack_used'\nbold = true", "bold", "\"min\" or \"max\""),
        ("statistic = 'both'", "statistic", "one number"),
        ("name = '../up'", "name", "cannot name a file"),
    ] {
        let (at, error) =
            toml::from_str::<TableSpec>(table).unwrap().validate(&columns).unwrap_err();
        assert_eq!(at, key);
        assert_says(&error.to_string(), &[words]);
    }
}
