use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::{Commitment, Rules, Ticks, check};
use slackline_online::{
    Algorithm, Algorithms, JobId, Machines, OnlineAlgorithm, Promise, RunError,
};
use slackline_workload::{Generated, Request};

use crate::support::*;

fn play(algorithm: &Algorithm, epsilon: &str, max_jobs: usize) -> Generated {
    let setting = setting(epsilon, "", 1);
    let request = Request::new(&setting, algorithm, 1, 0);
    workload(&format!("ladder max_jobs={max_jobs}")).generate(&request).unwrap()
}

/// Asserts that the game keeps its limit and forces what it says, and gives that ratio.
fn forced(algorithm: &Algorithm, epsilon: &str, max_jobs: usize) -> f64 {
    let Generated { instance, witness, extra, warnings, .. } = play(algorithm, epsilon, max_jobs);
    let offline = check(&instance, &witness.unwrap(), &Rules::offline(1, false)).unwrap().completed;
    let online = algorithm.run(&instance, &setting(epsilon, "", 1)).unwrap().completed;
    let (name, ratio) = (algorithm.name(), extra[0].1);
    assert!(offline as f64 / online as f64 >= ratio, "{name} at {epsilon}: {offline} to {online}");
    assert!(instance.jobs().len() <= max_jobs && warnings.is_empty(), "{name} at {epsilon}");
    ratio
}

fn builtin(name: &str) -> Algorithm {
    Algorithms::builtin().get(name).unwrap().clone()
}

/// Waits for a random share of a job's slack, and then takes it with the chance `eagerness`, if
/// earliest deadline first can still keep every promise.
struct Moody {
    rng: ChaCha8Rng,
    eagerness: f64,
    /// The shares of the slack, in hundredths, from which it chooses.
    delays: &'static [Ticks],
    checks: bool,
    waiting: Vec<(Ticks, JobId)>,
    admitted: Vec<JobId>,
}

fn moody(seed: u64, eagerness: f64, delays: &'static [Ticks], checks: bool) -> Algorithm {
    Algorithm::new(&format!("moody {seed} {eagerness} {delays:?}"), move |_| {
        let (rng, waiting, admitted) = (ChaCha8Rng::seed_from_u64(seed), Vec::new(), Vec::new());
        Moody { rng, eagerness, delays, checks, waiting, admitted }
    })
}

impl OnlineAlgorithm for Moody {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::UponAdmission)
    }

    /// So that it also acts between the adversary's ticks.
    fn denominator(&self) -> Ticks {
        100
    }

    fn on_release(&mut self, id: JobId, machines: &mut Machines) {
        let job = machines.job(id);
        let delay = self.delays[self.rng.random_range(0..self.delays.len())];
        if self.rng.random_bool(self.eagerness) {
            self.waiting.push((job.release + (job.window() - job.processing) / 100 * delay, id));
        }
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        let now = machines.now();
        self.admitted.retain(|&job| machines.remaining(job) > 0);
        for (_, id) in self.waiting.extract_if(.., |(time, _)| *time <= now) {
            let mut all = [&self.admitted[..], &[id]].concat();
            all.sort_by_key(|&job| machines.job(job).deadline);
            let mut end = now;
            let fits = all.iter().all(|&job| {
                end += machines.remaining(job);
                end <= machines.job(job).deadline
            });
            if fits || !self.checks {
                machines.assign(id, 0, machines.job(id).deadline);
                self.admitted = all;
            }
        }
        self.waiting.iter().map(|&(time, _)| time).min()
    }
}

#[test]
fn a_million_jobs_force_the_manuals_ratios() {
    for name in ["blocking", "room-safe"] {
        let ratios = ["1", "1/2", "1/4", "1/10"].map(|it| forced(&builtin(name), it, 1_000_000));
        assert_eq!(ratios, [3.5, 7.0, 14.0, 34.0], "{name}");
    }
}

#[test]
fn it_beats_every_builtin_algorithm_that_commits_at_any_slack() {
    for epsilon in ["1", "0.97", "0.95", "0.7", "0.33333333", "1/7", "0.013"] {
        let setting = setting(epsilon, "", 1);
        let commits = |it: &&Algorithm| {
            it.suits(&setting) && it.promise(&setting).unwrap().commitment != Commitment::None
        };
        for algorithm in Algorithms::builtin().iter().filter(commits) {
            assert!(forced(algorithm, epsilon, 3000) * setting.epsilon.to_f64() > 1.0);
        }
    }
}

#[test]
fn it_beats_algorithms_that_admit_late_or_at_random() {
    let mut floods = 0;
    for (epsilon, seed) in ["1", "0.96", "0.95", "1/2", "1/5"].into_iter().cycle().zip(0..100) {
        for delays in [&[0][..], &[100], &[0, 0, 50, 94, 95, 96, 100]] {
            let algorithm = moody(seed, [1.0, 0.9, 0.7][seed as usize % 3], delays, true);
            forced(&algorithm, epsilon, 3000);
            let instance = play(&algorithm, epsilon, 3000).instance;
            floods += usize::from(instance.jobs().windows(2).any(|pair| pair[0] == pair[1]));
        }
    }
    assert!(floods > 20, "{floods}");
}

/// Whether any ladder for c = `ratio`/`one` passes its tests within `max_jobs`, at ε = 1/`inverse`.
fn has_ladder(one: u64, ratio: u64, inverse: u64, max_jobs: u64) -> bool {
    let flood = if inverse == 1 { (2 * ratio).div_ceil(one) * one } else { 0 };
    let mut cheapest = vec![None; ratio as usize + 1];
    cheapest[one as usize] = Some(ratio + flood);
    for goal in one + 1..=ratio {
        let costs = (one..goal).filter_map(|below| {
            let (cost, need, w) = (cheapest[below as usize]?, goal + one - 1, ratio - below);
            let passes =
                |n: &u64| need * (n * w + need + one) < inverse * n * one * (need + w + one);
            let lives = (1..=max_jobs * one / cost + 1).find(passes)?;
            Some(ratio + flood + 2 * one - 1 + (lives - 1) * cost)
        });
        cheapest[goal as usize] = costs.min().filter(|&cost| cost <= max_jobs * one);
    }
    cheapest[ratio as usize].is_some()
}

#[test]
fn it_plans_the_highest_ratio_of_all_ladders_that_fit() {
    let refuser = moody(0, 0.0, &[0], true);
    for (inverse, max_jobs) in
        [1, 2, 3, 5].into_iter().flat_map(|it| [1, 7, 60, 900, 20_000].map(|jobs| (it, jobs)))
    {
        let ratios =
            (1..=10).flat_map(|one| (one + 1..=4 * inverse * one).map(move |ratio| (one, ratio)));
        let fitting = ratios.filter(|&(one, ratio)| has_ladder(one, ratio, inverse, max_jobs));
        let highest = fitting.map(|(one, ratio)| ratio as f64 / one as f64).fold(1.0, f64::max);
        let planned = forced(&refuser, &format!("1/{inverse}"), max_jobs as usize);
        assert_eq!(planned, highest, "1/ε = {inverse}, {max_jobs} jobs");
    }
}

#[test]
fn the_game_ends_when_the_algorithm_takes_more_than_it_can_finish() {
    let cheat = moody(0, 1.0, &[0], false);
    let Generated { instance, warnings, .. } = play(&cheat, "1/4", 1_000_000);
    assert!(warnings[0].contains("ended early"), "{warnings:?}");
    let run = cheat.run(&instance, &setting("1/4", "", 1));
    assert!(matches!(run, Err(RunError::Violation(_))));
}

#[test]
fn requests_outside_the_theorem_are_refused() {
    let refusal = |name, epsilon, machines| {
        against(name, &workload("ladder"), &setting(epsilon, "", machines), 0)
    };
    assert_refused(refusal("room", "1.1", 1), &["ladder", "at most 1"]);
    assert_refused(refusal("room", "1", 2), &["one machine"]);
    assert_refused(refusal("srpt", "1", 1), &["srpt does not commit", "levels"]);
    assert_refused(refusal("room", "1e-30", 1), &["exact time"]);
}
