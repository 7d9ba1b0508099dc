use slackline_model::{Commitment, Job, Ticks, Violation};
use slackline_online::{
    Algorithm, Algorithms, JobId, Machines, OnlineAlgorithm, Promise, RunError,
};

use crate::support::*;

/// Takes every job, whatever it has promised.
struct Reckless(Commitment);

impl OnlineAlgorithm for Reckless {
    fn promise(&self) -> Promise {
        Promise::new(self.0.clone())
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        machines.assign(job, 0, 0);
    }
}

/// Moves its one job to the other machine at every tick.
struct Restless(Option<JobId>);

impl OnlineAlgorithm for Restless {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::None)
    }

    fn on_release(&mut self, job: JobId, _: &mut Machines) {
        self.0 = Some(job);
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        machines.assign(self.0?, machines.now() as usize % 2, 0);
        Some(machines.now() + 1)
    }
}

#[test]
fn an_algorithm_is_held_to_the_commitment_that_it_claims() {
    let run = |commitment: Commitment| {
        Algorithm::new("reckless", move |_| Reckless(commitment.clone()))
            .run(&instance("0,2,3 0,2,3"), &setting("1/2", "", 1))
    };
    assert!(
        matches!(run(Commitment::UponArrival), Err(RunError::Violation(Violation::BrokenCommitment(job))) if job == "j2")
    );
    assert_eq!(run(Commitment::None).map(|run| (run.completed, run.late)).unwrap(), (1, 1));
}

#[test]
fn an_algorithm_that_always_asks_to_be_woken_ends_and_is_caught_migrating() {
    let run = Algorithm::new("restless", |_| Restless(None))
        .run(&instance("0,3,6"), &setting("1", "", 2));
    assert!(matches!(run, Err(RunError::Violation(Violation::Migration(_)))));
}

#[test]
fn a_job_of_size_zero_completes_for_every_algorithm_and_occupies_nothing() {
    for algorithm in Algorithms::builtin().iter() {
        let run = algorithm.run(&instance("0,0,0 0,4,8 1,0,1"), &setting("1", "", 1)).unwrap();
        assert_eq!((run.completed, run.schedule.pieces.len()), (3, 1), "{}", algorithm.name());
    }
}

#[test]
fn times_that_do_not_fit_the_algorithms_finer_ticks_are_refused() {
    let error = algorithm("blocking")
        .run(&instance("0,1,2 0,1e32,2e32"), &setting("0.001", "", 1))
        .unwrap_err();
    assert!(
        error.to_string().starts_with("test, line 3: job `j2` is beyond exact time"),
        "{error}"
    );
}

#[test]
fn the_largest_times_wrap_nowhere() {
    let setting = setting("1", "", 2);
    for algorithm in Algorithms::builtin().all().filter(|it| it.suits(&setting)) {
        let large = algorithm.play(&setting).unwrap().horizon();
        let rows = format!("0,{},{large} 1,1,{large} {},1,{large}", large / 2, large - 2);
        assert_eq!(algorithm.run(&instance(&rows), &setting).unwrap().completed, 3);
    }
}

#[test]
fn a_game_shows_the_work_done_so_far() {
    let mut game = algorithm("blocking").play(&setting("1", "", 1)).unwrap();
    let parent = game.release(Job { release: 0, processing: 100, deadline: 200 });
    let child = game.release(Job { release: 10, processing: 2, deadline: 14 });
    assert_eq!(game.next_event(), Some(12));
    game.advance_to(50);
    assert_eq!([game.work_done(parent), game.work_done(child)], [48.into(), 2.into()]);
}
