//! Parameters, speed, objectives and trials.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering};

use slackline_model::{Commitment, Job, Objective, Rational, Violation, Weights};
use slackline_online::{
    Algorithm, Algorithms, JobId, Machines, OnlineAlgorithm, Parameter, Promise, RunError,
};

use crate::support::{aimed, algorithm, instance, number, setting};

/// Runs each job that `takes` accepts, in the order of release.
struct Picky<F>(F);

impl<F: FnMut(JobId, &Machines) -> bool> OnlineAlgorithm for Picky<F> {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::None).with_bound(2.into())
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        if self.0(job, machines) {
            machines.assign(job, 0, 0);
        }
    }
}

/// Takes the jobs whose bit is set in `coins`.
fn tossing(coins: u64) -> Picky<impl FnMut(JobId, &Machines) -> bool> {
    Picky(move |job: JobId, _: &Machines| coins >> job.index() & 1 == 1)
}

fn heavy_only() -> Algorithm {
    Algorithm::new("heavy", |setting| {
        let least = setting.number("least").unwrap().clone();
        Picky(move |job, machines: &Machines| machines.weight(job) >= least)
    })
    .with_parameters([Parameter::number("least", Some(2.into()))])
}

#[test]
fn a_parameter_and_its_other_name_give_the_same_run() {
    let (plain, blocking) = (setting("1/2", "", 2), algorithm("blocking"));
    let jobs = aimed(&blocking, &plain, 1);
    let given = blocking.clone().with_value("beta", "3").unwrap().with_value("gamma", "1/2");
    let given = given.unwrap().run(&jobs, &plain).unwrap();
    let aliased = plain.clone().with_constants(Some(3.into()), Some(number("1/2"))).unwrap();
    assert_eq!(given.schedule, blocking.run(&jobs, &aliased).unwrap().schedule);
    assert_ne!(given.schedule, blocking.run(&jobs, &plain).unwrap().schedule);
}

#[test]
fn a_wrong_parameter_is_refused_with_the_right_ones() {
    let error = |name, parameter, text| {
        algorithm(name).with_value(parameter, text).err().unwrap().to_string()
    };
    assert!(error("blocking", "betta", "1").contains("Use one of: beta, gamma"));
    assert!(error("blocking", "gamma", "2").contains("at most 1"));
    assert!(error("greedy", "beta", "1").contains("`greedy` has none"));
}

#[test]
fn a_faster_machine_is_a_run_on_smaller_jobs_with_more_slack() {
    let jobs = instance("0,6,9 1,3,5.5 2,0.3,2.45 4,9,30 4,1.5,7");
    let smaller = instance("0,4,9 1,2,5.5 2,0.2,2.45 4,6,30 4,1,7");
    for plain in Algorithms::builtin().iter() {
        let faster = plain.clone().at_speed(number("1.5")).unwrap();
        let run = faster.run(&jobs, &setting("1/2", "", 1)).unwrap();
        assert_eq!(run.schedule, plain.run(&smaller, &setting("5/4", "", 1)).unwrap().schedule);
    }
    assert!(algorithm("greedy").at_speed(number("0.9")).is_err());
}

#[test]
fn a_game_counts_in_the_adversarys_sizes_at_any_speed() {
    let faster = algorithm("greedy").at_speed(number("1.5")).unwrap();
    let mut game = faster.play(&setting("1", "", 1)).unwrap();
    let job = game.release(Job { release: 1, processing: 9, deadline: 19 });
    game.advance_to(3);
    assert_eq!(game.admitted_at(job), Some(1.into()));
    assert_eq!((game.work_done(job), game.remaining(job)), (3.into(), 6.into()));
    assert_eq!(game.next_event(), Some(7));
}

#[test]
fn an_algorithm_sees_and_earns_the_weights_of_the_objective() {
    let weights = Weights::from_rationals(&["7/2", "1/3", "100"].map(number)).unwrap();
    let jobs = instance("0,1,9 1,3,9 2,0,9").with_weights(weights).unwrap();
    let value = |algorithm: Algorithm, objective| {
        let run = algorithm.run(&jobs, &setting("1", "", 1).with_objective(objective)).unwrap();
        (run.value.to_string(), run.promise.bound.is_some())
    };
    assert_eq!(value(heavy_only(), Objective::Jobs), ("1".into(), true));
    assert_eq!(value(heavy_only(), Objective::Size), ("3".into(), false));
    assert_eq!(value(heavy_only(), Objective::Weight), ("207/2".into(), false));
    let faster = heavy_only().at_speed(3.into()).unwrap().with_value("least", "1").unwrap();
    assert_eq!(value(faster, Objective::Size).0, "4");
}

#[test]
fn trials_have_coins_of_their_own_that_follow_from_the_seed() {
    let coin = Algorithm::new("coin", |setting| tossing(setting.seed)).randomised();
    let (jobs, setting) = (instance("0,1,9 1,1,9 2,1,9 3,1,9"), setting("1", "", 1));
    let trials = |coin: &Algorithm| coin.run_trials(&jobs, &setting, 2000, |_| ()).unwrap();
    let first = trials(&coin);
    assert!((first.mean_value() - Rational::from(2)).to_f64().abs() < 0.1);
    assert_eq!(first.completed, trials(&coin).completed);
    assert_ne!(first.completed, trials(&coin.clone().seeded(2)).completed);

    let other = instance("0,1,9");
    let all = coin.trials(&jobs, 100).chain(coin.trials(&other, 100)).chain([coin.clone()]);
    assert_eq!(all.map(|it| it.seed()).collect::<BTreeSet<_>>().len(), 201);
    assert_eq!(trials(&algorithm("greedy")).completed, [4]);
}

#[test]
fn coins_that_are_not_declared_do_not_replay() {
    static RUNS: AtomicU64 = AtomicU64::new(0);
    let (jobs, setting) = (instance("0,1,9 1,1,9"), setting("1", "", 1));
    let replay = |algorithm: Algorithm| {
        let run = algorithm.run_trials(&jobs, &setting, 3, |_| ()).unwrap().first;
        algorithm.require_repeatable(&jobs, &setting, &run)
    };
    let secret = Algorithm::new("secret", |_| tossing(RUNS.fetch_add(1, Ordering::Relaxed)));
    assert!(matches!(replay(secret), Err(RunError::Violation(Violation::NotRepeatable))));
    assert!(replay(Algorithm::new("coin", |it| tossing(it.seed)).randomised()).is_ok());
}
