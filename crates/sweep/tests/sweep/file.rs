//! Experiment files: what they mean, and what is refused.

use slackline_model::{InputError, Rational};
use slackline_results::Row;
use slackline_sweep::{Experiment, Shard};

use crate::support::{Lab, SMALL, assert_says};

fn with_grid(grid: &str) -> String {
    format!("[grid]\n{grid}\n[[workload]]\nfamily = 'poisson'\njobs = 3\n")
}

fn epsilons(axis: &str) -> String {
    let rows = Lab::new().rows(&with_grid(&format!("epsilon = {axis}")));
    rows.iter().map(|row| row.point.epsilon.to_decimal()).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn refused(from: &str, to: &str, words: &[&str]) {
    assert!(SMALL.contains(from));
    assert_says(Lab::new().parse(&SMALL.replace(from, to)), &[&["test.toml"], words].concat());
}

#[test]
fn only_epsilon_and_a_family_are_required() {
    let rows = Lab::new().rows("grid.epsilon = 0.1\n[workload]\nfamily = 'poisson'");
    let [Row { point, repetition: 0, .. }] = &rows[..] else { panic!("{rows:?}") };
    assert_eq!((&*point.algorithm, point.machines, point.migration), ("blocking", 1, false));
    assert_eq!((&point.delta, &point.delta_effective), (&None, &Some(Rational::new(1, 20))));
    assert_eq!(point.bound, Some(192.0 * 10.0 + 68.0));
}

#[test]
fn decimals_are_read_as_written() {
    assert_eq!(
        epsilons("[0.1, '1/3', 2e-1, 1_0, 0x2, 0.10000000000000000001, ' 0.5 ']"),
        "0.1 1/3 0.2 10 2 0.10000000000000000001 0.5"
    );
}

#[test]
fn the_points_of_a_range_are_rounded_to_three_digits() {
    let decades = "0.01 0.0178 0.0316 0.0562 0.1 0.178 0.316 0.562 1";
    assert_eq!(epsilons("{ from = 0.01, to = 1, steps = 9, scale = 'log' }"), decades);
    let halves = "0.0156 0.0313 0.0625 0.125";
    assert_eq!(epsilons("{ from = '1/64', to = '1/8', steps = 4, scale = 'log' }"), halves);
    assert_eq!(epsilons("{ from = 2, to = 1, steps = 4 }"), "2 1.67 1.33 1");
    assert_eq!(epsilons("{ from = 0.9994, to = 0.9996, steps = 3 }"), "0.999 1");
}

#[test]
fn equal_values_and_workloads_run_once_with_a_note() {
    let text = with_grid("epsilon = [0.5, '1/2']") + "load = [2, 2.0]";
    let lab = Lab::new();
    assert_eq!((lab.preview(&text).runs, lab.parse(&text).unwrap().notes().len()), (1, 2));
}

#[test]
fn points_with_delta_at_or_above_epsilon_are_left_out_and_counted() {
    let text = with_grid("epsilon = [0.1, 0.5]\ndelta = ['none', 0.1, 0.3]\nmachines = [1, 2]");
    let lab = Lab::new();
    assert!(lab.parse(&text).unwrap().notes()[0].starts_with("left out 4 of 12 grid points"));
    assert_eq!(lab.rows(&text).len(), 8);
}

#[test]
fn beta_and_gamma_multiply_only_the_algorithms_that_take_them() {
    let text = "algorithms = ['blocking', 'greedy']\n".to_owned()
        + &with_grid("epsilon = 1\nbeta = [1, 32]\ngamma = ['1/32', 1]");
    let shown = |row: &Row| (row.point.number("beta").map(Rational::numer), row.point.guaranteed);
    assert_eq!(
        Lab::new().rows(&text).iter().map(shown).collect::<Vec<_>>(),
        [(Some(1), false), (Some(1), false), (Some(32), true), (Some(32), false), (None, true)]
    );
}

#[test]
fn each_list_in_a_workload_is_an_axis_and_the_last_changes_fastest() {
    let rows = Lab::new()
        .rows(&(with_grid("epsilon = 1") + "name = 'mine'\nmax_size = [5, 9]\nload = [1, 0.5]"));
    let shown = |row: &Row| {
        let parameters = &row.workload.parameters;
        format!("{} {} {}", row.workload.name, parameters["max_size"], parameters["load"])
    };
    let expected = ["mine 5 1", "mine 5 0.5", "mine 9 1", "mine 9 0.5"];
    assert_eq!(rows.iter().map(shown).collect::<Vec<_>>(), expected);
}

#[test]
fn files_as_people_save_them_give_the_same_rows() {
    let text = format!("# Größe\n{}", SMALL.replace(" = ", "\t=  "));
    let windows = text.replace('\n', " \r\n");
    let utf16 = format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = windows.chars().map(|character| character as u8).collect();
    let expected = Lab::new().preview(SMALL);
    let mut lab = Lab::new();
    lab.run(SMALL);
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16, latin] {
        lab.write("test.toml", bytes);
        let read = Experiment::read(&lab.path("test.toml"), &lab.algorithms, &lab.families);
        let results = read.unwrap().preview(&lab.out()).unwrap().results();
        assert_eq!((results.rows.len(), results.missing), (expected.runs, 0));
    }
}

#[test]
fn an_unknown_name_gets_its_line_and_the_nearest_known_one() {
    refused("repetitions", "repetition", &["line 1", "did you mean `repetitions`"]);
    refused("greedy", "gredy", &["line 2", "did you mean `greedy`"]);
    refused("[grid]", "[grids]", &["line 3", "did you mean `grid`"]);
    refused("epsilon", "Epsilon", &["line 4", "did you mean `epsilon`"]);
    refused("[0.25, 1]", "{ from = 1, to = 2, step = 2 }", &["line 4", "did you mean `steps`"]);
    refused("[[workload]]", "[[workloads]]", &["line 7", "did you mean `workload`"]);
    refused("family", "famly", &["line 8", "did you mean `family`"]);
    refused("poisson", "poison", &["line 8", "did you mean `poisson`"]);
    refused("load = 3", "laod = 3", &["line 10", "did you mean `load`"]);
    refused("load = 3", "[optimum]\ntimelimit = '1s'", &["line 11", "did you mean `time_limit`"]);
    refused("load = 3", "[slurm]\ncore = 1", &["line 11", "did you mean `cores`"]);
    refused("load = 3", "[[figure]]\nx = 'load'\nserie = 'x'", &["line 12", "mean `series`"]);
    refused("load = 3", "[[figure]]\nkind = 'heat'", &["line 11", "did you mean `heatmap`"]);
    refused("load = 3", "[[figure]]\nname = 'a'\nx = 'laod'", &["line 12", "did you mean `load`"]);
}

#[test]
fn a_key_in_the_wrong_table_is_told_where_it_belongs() {
    refused("load = 3", "seed = 3", &["line 10", "top of the file"]);
    refused("repetitions = 2", "machines = 2", &["line 1", "[grid]"]);
}

#[test]
fn an_impossible_value_gets_its_line_and_a_fix() {
    refused("repetitions = 2", "repetitions = 0", &["line 1", "whole number from 1"]);
    refused("repetitions = 2", "seed = -1", &["line 1", "whole number from 0"]);
    refused("repetitions = 2", "seed = [1, 2]", &["line 1", "one value"]);
    refused("[0.25, 1]", "[]", &["line 4", "empty"]);
    refused("[0.25, 1]", "[0,25]", &["line 4", "with a point"]);
    refused("[0.25, 1]", "[1,\n  nan]", &["line 5", "not a number"]);
    refused("[0.25, 1]", "{ from = 0, to = 1, steps = 3, scale = 'log' }", &["line 4", "reach 0"]);
    refused("[0.25, 1]", "{ from = 0.1, to = 1 }", &["line 4", "`steps`"]);
    refused("epsilon = [0.25, 1]", "", &["line 3", "`epsilon` is missing"]);
    refused("[0.5, 0.9]", "[1, 2]", &["line 5", "δ ≥ ε"]);
    refused("machines = [1, 2]", "delta = 0.1", &["line 6", "one of the two"]);
    refused("machines = [1, 2]", "machines = [0]", &["line 6", "from 1 to 10000"]);
    refused("machines = [1, 2]", "machines = 1.5", &["line 6", "whole number"]);
    let uneven = "{ from = 10, to = 100, steps = 3, scale = 'log' }";
    refused("[1, 2]", uneven, &["line 6", "31.6", "point of the range", "write a list"]);
    refused("= 8", &format!("= {uneven}"), &["line 9", "31.6", "point of the range"]);
    refused("machines = [1, 2]", "gamma = 2", &["line 6", "at most 1"]);
    refused("jobs = 8", "jobs = [8,\n-1]", &["line 10", "jobs"]);
    refused("load = 3", "[optimum]\ntime_limit = 10", &["line 11", "10s"]);
    refused("load = 3", "[optimum]\nsolver = 'cbc'", &["line 11", "milp"]);
    refused("load = 3", "[slurm]\nmemory = 'much'", &["line 11", "4G"]);
    refused("load = 3", "[slurm]\naccount = \"a\\nreboot\"", &["line 11", "one line"]);
    refused("load = 3", "[slurm]\noptions = ['--array=1']", &["line 11", "remove it"]);
    assert_says(Lab::new().parse("grid.epsilon = 1"), &["[[workload]]"]);
}

#[test]
fn a_line_that_is_not_toml_gets_the_likeliest_fix() {
    refused("[0.25, 1]", "[1/4, 1]", &["line 4", "fractions in quotes"]);
    refused("[0.25, 1]", "0,25", &["line 4", "with a point"]);
    refused("[0.25, 1]", "[0,25; 1]", &["line 4", "commas"]);
    refused("[0.25, 1]", "[.25, 1]", &["line 4", "digit before"]);
    refused("\"poisson\"", "“poisson”", &["line 8", "curly"]);
    refused("\"poisson\"", "poisson", &["line 8", "text in quotes"]);
    refused("jobs = 8", "jobs\u{a0}= 8", &["line 9", "no-break"]);
    refused("jobs = 8", "load = 8", &["line 10", "once"]);
    refused("jobs = 8", r#"path = "C:\logs\kth.swf""#, &["line 9", "single quotes"]);
    refused(
        "\"poisson\"\njobs = 8",
        "'trace'\npath = \"a\\new.swf\"",
        &["line 9", "single quotes"],
    );
}

#[test]
fn each_limit_is_stated_when_it_is_passed() {
    let range = "{ from = 1, to = 10000, steps = 10000 }";
    let huge = format!("epsilon = {range}\ndelta = {range}\nmachines = {range}");
    assert_says(Lab::new().parse(&with_grid(&huge)), &["too large", "limit is 1000000"]);
    refused("repetitions = 2", "repetitions = 1e12", &["line 1", "20000000"]);
    refused("repetitions = 2", "repetitions = 2e7", &["320000000 runs", "limit is 20000000"]);
    refused("[0.25, 1]", "{ from = 1, to = 2, steps = 1000000000000 }", &["line 4", "10000"]);
    refused("[0.25, 1]", "1e999999999", &["line 4", "beyond exact time"]);
    refused("[0.25, 1]", &"[".repeat(100_000), &["line 4"]);
    refused("load = 3", &format!("load = {range}\nmax_size = {range}"), &["line 11", "100000"]);
    refused("load = 3", &"#\n".repeat(1 << 19), &["1 MiB"]);
    refused("load = 3", &"[[figure]]\n".repeat(201), &["200 figures"]);
    refused("load = 3", &format!("name = '{}'", "x".repeat(201)), &["200 characters"]);
    let fine = with_grid("epsilon = 1e-30\ndelta_fraction = 1e-30");
    assert_says(Lab::new().parse(&fine), &["beyond exact time"]);
}

#[test]
fn input_files_are_validated_against_the_whole_grid() {
    let mut lab = Lab::new();
    lab.write("jobs.csv", "r,p,d\n0,1,3\n0,2,3\n");
    lab.write("log.swf", "1 0 0 5 1\n2 1 0 0 1\n3 2 0 5 1\n4 3 0 5 1\n");
    let workload = |keys| format!("repetitions = 2\ngrid.epsilon = [0.5, 1]\n[[workload]]\n{keys}");
    let file = workload("family = 'file'\npath = 'jobs.csv'");
    assert_says(lab.parse(&file), &["jobs.csv, line 3", "slack"]);
    assert_says(lab.parse(&file.replace("jobs.csv", "gone.csv")), &["line 5", "gone.csv"]);
    let trace = workload("family = 'trace'\npath = 'log.swf'\njobs = 2");
    assert_says(lab.parse(&trace), &["line 3", "log.swf"]);
    assert_eq!(lab.preview(&trace.replace("jobs = 2", "jobs = 1")).runs, 4);
}

#[test]
fn the_outline_for_a_dry_run_counts_and_refuses_as_the_whole_experiment_does() {
    let mut lab = Lab::new();
    lab.run(SMALL);
    let large = SMALL.replace("[1, 2]", "{ from = 1, to = 700, steps = 700 }")
        + "[optimum]\nmigration = [false, true]\n";
    let tuned = large.replace("\"greedy\"", "'blocking-tuned'");
    for (text, is_valid) in [
        (large.replace("[grid]", "[grid]\nbeta = ['none', 1]"), true),
        (format!("{tuned}[[workload]]\nfamily = 'aimed'"), true),
        (tuned.replace("[0.25, 1]", "[1, 9e-7]").replace("[0.5, 0.9]", "[0.9, 0.5]"), false),
        (large.replace("0.25", "1e-20").replace("0.9]", "0.99999999999999999999]"), false),
    ] {
        lab.write("test.toml", text);
        let [whole, outline] = [Experiment::read, Experiment::outline].map(|read| {
            let experiment = read(&lab.path("test.toml"), &lab.algorithms, &lab.families)?;
            Ok::<_, InputError>(experiment.preview(&lab.out())?.tally(Shard::ALL))
        });
        assert_eq!(whole.is_ok(), is_valid, "{whole:?}");
        assert_eq!(whole, outline);
    }
}
