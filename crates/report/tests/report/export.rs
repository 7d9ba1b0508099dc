use std::fs::{self, File};
use std::time::SystemTime;

use polars::prelude::{DataFrame, DataType, ParquetReader, SerReader};
use slackline_model::{Objective, Rational};
use slackline_results::{Measured, Point, Trials};

use crate::support::{Experiment, Report, point, run, tuned, workload};

fn parquet(report: &Report) -> DataFrame {
    ParquetReader::new(File::open(report.dir.path().join("results.parquet")).unwrap())
        .finish()
        .unwrap()
}

fn mixed() -> Experiment {
    let mut with_extras = run(4, 5, 6);
    with_extras.as_mut().unwrap().extra = vec![("slack_used".into(), 0.25), ("late".into(), 3.0)];
    let mut experiment = Experiment::new();
    experiment
        .add(
            &workload("=1+1", &[("jobs", "200"), ("load", "1.5")]),
            point("blocking", "0.5", Some("0.75"), 2),
            [with_extras, Err("it \"broke\",\nbadly".into())],
        )
        .add(
            &workload("trace", &[("path", "@log")]),
            point("srpt", "1", None, 1),
            [run(0, 3, 3), run(0, 0, 0)],
        );
    experiment
}

#[test]
fn the_csv_file_has_the_documented_columns_and_a_row_for_each_run() {
    let expected = "\
workload,repetition,epsilon,delta,delta_fraction,delta_effective,machines,migration,algorithm,jobs,\
completed,late,opt_lower,opt_upper,ratio_lower,ratio_upper,bound,status,row,family,beta,gamma,\
guaranteed,algorithm_migrates,reason,sharp_bound,bound_source,speed,objective,value,value_lower,\
value_upper,trials,completed_mean,completed_mean_lower,completed_mean_upper,workload_jobs,load,path,slack_used,extra_late
'=1+1,0,0.5,0.375,0.75,0.375,2,false,blocking,7,4,0,5,6,1.25,1.5,452.0,bracket,1,made-up,,,true,false,,218.0,slackline,1.0,jobs,4,,,1,4.0,,,200,1.5,,0.25,3.0
'=1+1,1,0.5,0.375,0.75,0.375,2,false,blocking,,,,,,,,452.0,failed,2,made-up,,,true,false,\"it \"\"broke\"\",\nbadly\",218.0,slackline,1.0,jobs,,,,,,,,200,1.5,,,
trace,0,1.0,,,,1,false,srpt,4,0,0,3,3,inf,inf,,exact,3,made-up,,,true,true,,,,1.0,jobs,0,,,1,0.0,,,,,'@log,,
trace,1,1.0,,,,1,false,srpt,1,0,0,0,0,1.0,1.0,,exact,4,made-up,,,true,true,,,,1.0,jobs,0,,,1,0.0,,,,,'@log,,
";
    assert_eq!(mixed().report().text("results.csv"), expected);
}

#[test]
fn the_parquet_file_has_typed_columns_and_unguarded_text() {
    let table = parquet(&mixed().report());
    let column = |name| table.column(name).unwrap();
    let types = ["completed", "workload_jobs", "beta", "load", "migration"]
        .map(|name| column(name).dtype().clone());
    assert_eq!(
        types,
        [DataType::Int64, DataType::Int64, DataType::Float64, DataType::Float64, DataType::Boolean]
    );
    assert_eq!(column("workload").str().unwrap().get(0), Some("=1+1"));
    let ratios: Vec<_> = column("ratio_upper").f64().unwrap().iter().collect();
    assert_eq!(ratios, [Some(1.5), None, Some(f64::INFINITY), Some(1.0)]);
}

#[test]
fn the_parquet_file_has_no_arrow_schema_that_would_make_its_text_a_string_view() {
    let bytes = fs::read(mixed().report().dir.path().join("results.parquet")).unwrap();
    assert!(!String::from_utf8_lossy(&bytes).contains("ARROW:schema"));
}

#[test]
fn weights_keep_every_digit_and_the_ratio_of_trials_is_that_of_their_mean() {
    let exact = |text: &str| text.parse::<Rational>().unwrap();
    let large = exact("100000000000000000000.5");
    let heavy =
        Measured::new(9, 2, 0).with_value(large.clone()).with_optimum(&large + 1, &large + 2);
    let trials = Trials { count: 3, completed_mean: 2.5, completed_margin: 0.5, value_margin: 1.0 };
    let random = Measured::new(9, 2, 0).with_value(exact("10/3")).with_trials(trials);
    let point = Point { objective: Objective::Weight, ..point("mine", "1", None, 1) };
    let runs = [heavy, random.clone().with_optimum(5.into(), 5.into()), random].map(Ok);
    let rows =
        Experiment::new().add(&workload("w", &[]), point, runs).report().records("results.csv");
    let cells = |row: usize, keys: [&str; 4]| keys.map(|key| rows[row][key].clone()).join(" ");
    assert_eq!(
        cells(0, ["value", "opt_upper", "status", "completed"]),
        "100000000000000000000.5 100000000000000000002.5 bracket 2"
    );
    assert_eq!(
        cells(1, ["value", "ratio_lower", "trials", "completed_mean_upper"]),
        "3.3333333333333335 1.5 3 3.0"
    );
    assert_eq!(cells(2, ["opt_lower", "ratio_upper", "status", "objective"]), "  unsolved weight");
}

#[test]
fn a_parameter_has_a_column_of_its_name_unless_that_is_taken() {
    let parameters =
        [("theta", "1/4"), ("delta", "2"), ("load", "3"), ("beta", "9"), ("by", "size")];
    let point = tuned(point("mine", "1", None, 1), &parameters);
    let report =
        Experiment::new().add(&workload("w", &[("load", "1")]), point, [run(1, 1, 1)]).report();
    let row = &report.records("results.csv")[0];
    assert_eq!(
        ["theta", "algorithm_delta", "algorithm_load", "load", "beta", "gamma", "by"]
            .map(|key| &row[key]),
        ["0.25", "2.0", "3.0", "1", "9.0", "", "size"]
    );
}

#[test]
fn a_keys_type_in_the_parquet_file_does_not_follow_its_values() {
    let types = ["2", "1.5"].map(|load| {
        let (mut experiment, keys) = (Experiment::new(), [("jobs", "9"), ("load", load)]);
        experiment.add(&workload("w", &keys), point("greedy", "1", None, 1), [run(2, 3, 3)]);
        parquet(&experiment.report()).schema().clone()
    });
    assert_eq!(types[0], types[1]);
}

#[test]
fn without_rows_both_files_still_have_their_columns() {
    let report = Experiment::new().report();
    assert!(report.text("results.csv").starts_with("workload,repetition,epsilon,"));
    assert_eq!(parquet(&report).shape(), (0, 36));
}

#[test]
fn a_large_table_is_complete_and_is_written_again_only_if_it_is_out_of_date() {
    const ROWS: usize = 70_000;
    let mut experiment = Experiment::new();
    experiment.add(
        &workload("w", &[]),
        point("greedy", "1", None, 1),
        (0..ROWS).map(|_| run(2, 3, 3)),
    );
    let report = experiment.report();
    let rows = parquet(&report);
    assert!(rows.column("row").unwrap().i64().unwrap().into_no_null_iter().eq(1..=ROWS as i64));

    let csv = report.dir.path().join("results.csv");
    let rewrite = |experiment: &Experiment| -> SystemTime {
        slackline_report::write(report.dir.path(), &experiment.0).unwrap();
        fs::metadata(&csv).unwrap().modified().unwrap()
    };
    let written = fs::metadata(&csv).unwrap().modified().unwrap();
    assert_eq!(rewrite(&experiment), written);

    experiment.0.rows[ROWS - 1].outcome = run(1, 3, 3);
    rewrite(&experiment);
    assert_eq!(report.records("results.csv")[ROWS - 1]["completed"], "1");

    fs::write(&csv, "edited").unwrap();
    rewrite(&experiment);
    assert_eq!(report.text("results.csv").lines().count(), ROWS + 1);
}
