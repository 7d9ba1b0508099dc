//! Parameters, trials, speeds, objectives, and a sweep without the optimum.

use slackline_model::{Commitment, Objective, Rational};
use slackline_online::{Algorithm, JobId, Machines, OnlineAlgorithm, Parameter, Promise};
use slackline_results::{Row, Status};
use slackline_sweep::Shard;

use crate::support::{Lab, assert_says, measured};

/// All four jobs fit together, so an algorithm completes what it takes.
const ROOMY: &str = "grid.epsilon = 1\nworkload = [{ family = 'file', path = 'jobs.csv' }]\n";

/// Runs each job that `takes` accepts.
struct Picky<F>(F);

impl<F: Fn(JobId, &Machines) -> bool> OnlineAlgorithm for Picky<F> {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::UponArrival)
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        if self.0(job, machines) {
            machines.assign(job, 0, 0);
        }
    }
}

/// `between` takes the sizes from `least` to `most`, and `coin` all jobs or just the first.
pub(crate) fn lab() -> Lab {
    let mut lab = Lab::new();
    lab.write("jobs.csv", "r,p,d\n0,1,20\n0,2,20\n0,3,20\n0,4,20\n");
    let between = Algorithm::new("between", |setting| {
        let [least, most] = ["least", "most"].map(|name| setting.number(name).unwrap().numer());
        Picky(move |job, all: &Machines| (least..=most).contains(&all.job(job).processing))
    });
    let parameter = |(name, default): (_, i128)| Parameter::number(name, Some(default.into()));
    lab.algorithms.register(between.with_parameters([("least", 1), ("most", 4)].map(parameter)));
    let coin = Algorithm::new("coin", |setting| {
        let is_heads = setting.seed % 2 == 0;
        Picky(move |job: JobId, _: &Machines| is_heads || job.index() == 0)
    });
    lab.algorithms.register(coin.randomised());
    lab
}

fn ours(parameters: &str) -> String {
    format!(
        "algorithms = ['ours']\n{ROOMY}[[algorithm]]\nname = 'ours'\nbase = 'between'\n\
         parameters = {{ {parameters} }}"
    )
}

fn completed(rows: &[Row]) -> Vec<usize> {
    rows.iter().map(|row| measured(row).completed).collect()
}

#[test]
fn parameters_are_axes_and_a_new_value_costs_only_its_own_runs() {
    let lab = lab();
    assert_eq!(completed(&lab.rows(&ours("least = [1, 2]"))), [4, 3]);
    let rows = lab.rows(&ours("most = { from = 2, to = 4, steps = 3 }, least = [1, 2]"));
    assert_eq!(completed(&rows), [2, 3, 4, 1, 2, 3]);
    assert_eq!(rows[3].point.number("most"), Some(&2.into()));
    assert_eq!(lab.records(), [1, 6, 1]);
}

#[test]
fn a_name_that_is_given_to_another_base_is_run_again() {
    let lab = lab();
    lab.run(&ours(""));
    assert_eq!(lab.preview(&ours("").replace("between", "greedy")).remaining, 1);
}

#[test]
fn a_name_that_an_earlier_release_left_free_still_means_the_users_algorithm() {
    let named = |name| ours("least = 3").replace("ours", name);
    for name in ["room", "toll", "doubling"] {
        let rows = lab().rows(&named(name));
        assert_eq!((completed(&rows), rows[0].point.sharp_bound), (vec![2], None));
    }
    assert_says(lab().parse(&named("edf")), &["`edf` is taken"]);
}

#[test]
fn mistakes_in_an_algorithms_table_name_their_line_and_the_fix() {
    let lab = lab();
    assert_says(lab.parse(&ours("leest = 1")), &["line 7", "did you mean `least`", "least, most"]);
    assert_says(lab.parse(&ours("least = 'few'")), &["line 7", "least", "`few`"]);
    assert_says(lab.parse(&ours("least = []")), &["line 7", "empty"]);
    assert_says(lab.parse(&ours("").replace("between", "betwen")), &["line 6", "`between`"]);
    assert_says(lab.parse(&ours("").replace("'between'", "'ours'")), &["line 6", "another"]);
    assert_says(lab.parse(&ours("").replace("base =", "command = 'x'\nbase =")), &["keep one"]);
    assert_says(lab.parse(&ours("").replace("['ours']", "['oursx']")), &["did you mean `ours`"]);
    let many = "{ from = 1, to = 999, steps = 999 }";
    assert_says(lab.parse(&ours(&format!("least = {many}, most = {many}"))), &["too large"]);
}

#[test]
fn the_grids_beta_is_another_name_for_the_parameter() {
    let workload = "workload = [{ family = 'poisson', jobs = 40, load = 5 }]";
    let by_grid = Lab::new().rows(&format!("grid = {{ epsilon = 1, beta = [0, 99] }}\n{workload}"));
    let table = "algorithm = [{ name = 'b', base = 'blocking', parameters.beta = [0, 99] }]";
    let by_table =
        Lab::new().rows(&format!("algorithms = 'b'\ngrid.epsilon = 1\n{workload}\n{table}"));
    assert!(by_grid.iter().map(measured).eq(by_table.iter().map(measured)));
    assert_eq!(by_grid[1].point.bound, by_table[1].point.bound);
    assert!(by_table[1].point.bound.is_some() && !by_table[1].point.bound_is_users);
}

#[test]
fn a_randomised_algorithm_is_scored_by_the_optimum_over_its_mean() {
    let (lab, text) = (lab(), format!("algorithms = ['coin', 'greedy']\ntrials = 4000\n{ROOMY}"));
    let rows = lab.rows(&text);
    let (coin, trials) = (measured(&rows[0]), measured(&rows[0]).trials().unwrap());
    // E[ALG] = 2.5 with the deviation 1.5. The mean of the ratios would be 2.5.
    assert!((trials.completed_mean - 2.5).abs() < 2.0 * trials.completed_margin);
    assert!((trials.completed_margin - 1.96 * 1.5 / 4000f64.sqrt()).abs() < 0.001);
    assert!((coin.ratio().unwrap()[0] - 4.0 / trials.completed_mean).abs() < 1e-12);
    assert_eq!((trials.count, measured(&rows[1]).trials()), (4000, None));

    assert_eq!(self::lab().rows(&text), rows);
    let reseeded = lab.rows(&format!("seed = 2\n{text}"));
    assert_ne!(measured(&reseeded[0]).value(), coin.value());
    assert_eq!(lab.records()[1], 3);
    assert_eq!(measured(&lab.rows(&text.replace("4000", "1"))[0]).trials().unwrap().count, 1);
}

#[test]
fn one_solve_serves_all_speeds_and_a_faster_run_is_no_lower_end() {
    let mut lab = Lab::new();
    lab.write("jobs.csv", format!("r,p,d\n{}", "0,3,6\n".repeat(5)));
    let rows = lab.rows(&format!("algorithms = 'greedy'\ngrid.speed = [1, 1.5, 2.5]\n{ROOMY}"));
    assert_eq!(completed(&rows), [2, 3, 5]);
    let ratios = Vec::from_iter(rows.iter().map(|row| measured(row).ratio().unwrap()));
    assert_eq!(ratios, [[1.0; 2], [2.0 / 3.0; 2], [0.4; 2]]);
    assert_eq!(lab.records(), [1, 3, 1]);
    assert_says(lab.parse(&format!("grid.speed = 0.5\n{ROOMY}")), &["line 1", "1 or more"]);
}

#[test]
fn each_objective_has_its_own_exact_optimum_and_only_its_own_bounds() {
    let mut lab = Lab::new();
    lab.write("jobs.csv", "r,p,d,weight\n0,1,2,1/3\n0,1,2,1/3\n0,1.25,2.5,0\n0,0.5,2,1e20\n");
    let objectives = "grid.objective = ['jobs', 'size', 'weight']";
    let rows = lab.rows(&format!("algorithms = ['region', 'greedy']\n{objectives}\n{ROOMY}"));
    let shown = |row: &Row| {
        let [lower, upper] = measured(row).optimum().unwrap();
        assert_eq!(lower, upper);
        (row.point.objective, measured(row).value().to_string(), lower)
    };
    let heavy = Rational::new(3 * 10i128.pow(20) + 1, 3);
    assert_eq!(shown(&rows[1]), (Objective::Jobs, "2".into(), 2.into()));
    assert_eq!(shown(&rows[3]), (Objective::Size, "2".into(), Rational::new(9, 4)));
    assert_eq!(shown(&rows[5]), (Objective::Weight, "2/3".into(), heavy));
    assert_eq!([0, 2, 4].map(|row| rows[row].point.bound), [Some(24.0), None, None]);

    lab.write("jobs.csv", "r,p,d,weight\n0,1,2,1/3\n0,1,2,1/3\n0,1.25,2.5,0\n0,0.5,2,1\n");
    lab.run(&format!("algorithms = ['region', 'greedy']\n{objectives}\n{ROOMY}"));
    assert_eq!(lab.records()[1..], [8, 4]);
}

#[test]
fn the_optimum_can_be_left_out_and_added_later() {
    let (lab, text) =
        (Lab::new(), "grid.epsilon = 1\nworkload = [{ family = 'poisson', jobs = 20 }]");
    let without = format!("audit = true\noptimum.solver = 'none'\n{text}");
    let folder = lab.run(&without);
    assert!(folder.tally(Shard::ALL).is_finished());
    assert_eq!((folder.results().rows[0].status(), lab.records()), (Status::Unsolved, [1, 1, 0]));
    let with = lab.rows(&without.replace("'none'", "'auto'"));
    assert_eq!(with[0].status(), Status::Exact);
    assert!(measured(&with[0]).extra("lemma_6_jobs").is_some());
}

#[test]
fn the_baseline_must_be_run() {
    assert_says(lab().parse(&format!("baseline = 'greedy'\n{ROOMY}")), &["line 1", "`algorithms`"]);
    let results = lab().run(&format!("baseline = 'blocking'\n{ROOMY}[[table]]")).results();
    assert_eq!((results.baseline.as_deref(), results.tables.len()), (Some("blocking"), 1));
}
