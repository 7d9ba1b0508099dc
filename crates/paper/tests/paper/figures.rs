//! The figure of the proven ratio against the share of the optimum, on made-up runs.

use std::fs;

use slackline_model::Value;
use slackline_report::Sweep;
use slackline_results::{Measured, Point, Results, Row, Workload};

/// The optimum is 100 or a little more.
fn row(algorithm: &str, load: i128, completed: usize, upper: i128) -> Row {
    let parameters = [("load".into(), Value::Number(load.into()))].into();
    let (name, family) = ("poisson".into(), "poisson".into());
    let sharp_bound = (algorithm != "greedy").then_some(53.51);
    Row {
        number: 1,
        workload: Workload { name, family, parameters, pooled: [].into() }.into(),
        repetition: 0,
        point: Point { sharp_bound, ..Point::new(algorithm, 1.into()) }.into(),
        outcome: Ok(Measured::new(200, completed, 0).with_optimum(100.into(), upper.into())),
    }
}

#[test]
fn the_trade_off_has_the_bounds_the_shares_and_the_loss_to_greedy() {
    let rows = vec![
        row("greedy", 1, 100, 100),
        row("region", 1, 70, 100),
        row("room", 1, 96, 100),
        row("greedy", 4, 50, 125),
        row("room", 4, 80, 125),
    ];
    let experiments = [Results { name: "ordinary".into(), rows, ..Results::default() }];
    let study = slackline_paper::study(&experiments, &|_, _| None);
    let sweeps = experiments.map(|results| Sweep { folder: "ordinary".into(), results });
    let dir = tempfile::tempdir().unwrap();
    slackline_report::write_study(dir.path(), &sweeps, study).unwrap();
    let read = |name| fs::read_to_string(dir.path().join(name)).unwrap();

    // At ε = 1 the lower bound is 1 + 2√2.
    assert_eq!(
        Vec::from_iter(read("tables/trade-off.csv").lines().skip(1)),
        [
            "1,1,greedy,3.828427,,100,100,",
            "1,1,region,,53.51,70,70,",
            "1,1,room,3.828427,53.51,96,96,0.96",
            "1,4,greedy,3.828427,,40,50,",
            "1,4,room,3.828427,53.51,64,80,1.6",
        ]
    );
    let source = read("figures/trade-off.tex");
    for part in ["(3.828427,", "(53.51,96)", "(53.51,64)", "(1,4) (4,0)", "no peer review"] {
        assert!(source.contains(part), "no {part} in {source}");
    }
}
