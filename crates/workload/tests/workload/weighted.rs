//! `greedy-tight` and `ransom`.

use slackline_model::{Commitment, Instance, Objective, Rational, Rules, Ticks, check_weighted};
use slackline_online::{Algorithm, Algorithms, JobId, Machines, OnlineAlgorithm, Promise, Setting};
use slackline_workload::{Generated, Request};

use crate::support::*;

fn builtin(name: &str) -> Algorithm {
    Algorithms::builtin().get(name).unwrap().clone()
}

/// What the witness is worth, and what the algorithm gains.
fn values(algorithm: &Algorithm, generated: &Generated, setting: &Setting) -> [Rational; 2] {
    let Generated { instance, witness, .. } = generated;
    let (weights, rules) =
        (instance.weights(setting.objective).unwrap(), Rules::offline(setting.machines, false));
    let offline = check_weighted(instance, witness.as_ref().unwrap(), &rules, &weights).unwrap();
    [weights.value(offline.weight), algorithm.run(instance, setting).unwrap().value]
}

fn weights(instance: &Instance) -> Vec<i128> {
    let weights = instance.weights(Objective::Weight).unwrap();
    (0..instance.jobs().len()).map(|job| weights.of(job)).collect()
}

#[test]
fn greedy_tight_gives_its_ratio_exactly() {
    for (epsilon, machines) in [("1/10", 1), ("1", 1), ("2.5", 1), ("1/3", 2), ("0.9", 5)] {
        let setting = setting(epsilon, "", machines).with_objective(Objective::Size);
        let generated =
            against("greedy", &workload("greedy-tight excess=0.01"), &setting, 0).unwrap();
        let [offline, online] = values(&builtin("greedy"), &generated, &setting);
        let expected = (&setting.epsilon + 1) / (&setting.epsilon + Rational::new(1, 100));
        assert_eq!((offline / online, generated.warnings), (expected, vec![]), "ε = {epsilon}");
    }
    let refused = against("greedy", &workload("greedy-tight"), &setting("1", "", 2), 0);
    assert_refused(refused, &["below 1", "machines = 1"]);
}

#[test]
fn ransom_plays_the_example_of_the_manual() {
    let generated = against("greedy", &workload("ransom"), &setting("1/2", "", 1), 0).unwrap();
    assert_eq!(times(&generated.instance), [[0.0, 4.0, 6.0], [1.0, 4.0, 7.0]]);
    assert_eq!(weights(&generated.instance), [1, 1_000_000]);
    assert!(generated.warnings[0].contains("objective `weight`"));
}

/// Commits to each job that fits behind all others, and as late as it may.
struct Hesitant {
    setting: Setting,
    /// It decides this many thirds of a tick early.
    early: Ticks,
    waiting: Vec<(Ticks, JobId)>,
    free_at: Vec<Ticks>,
}

impl OnlineAlgorithm for Hesitant {
    fn promise(&self) -> Promise {
        Promise::new(self.setting.commitment())
    }

    fn denominator(&self) -> Ticks {
        3
    }

    fn on_release(&mut self, id: JobId, machines: &mut Machines) {
        let (job, delta) = (machines.job(id), self.setting.delta.clone().unwrap_or(0.into()));
        let latest = job.deadline - (delta + 1).times_ceil(job.processing);
        self.waiting.push((job.release.max(latest - self.early), id));
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        let now = machines.now();
        for (_, id) in self.waiting.extract_if(.., |(moment, _)| *moment == now) {
            let job = machines.job(id);
            let end = |free: Ticks| free.max(now) + job.processing;
            if let Some(machine) = self.free_at.iter().position(|&it| end(it) <= job.deadline) {
                self.free_at[machine] = end(self.free_at[machine]);
                machines.assign(id, machine, self.free_at[machine]);
            }
        }
        self.waiting.iter().map(|&(moment, _)| moment).min()
    }
}

fn hesitant(early: Ticks) -> Algorithm {
    Algorithm::new("hesitant", move |setting| Hesitant {
        setting: setting.clone(),
        early,
        waiting: Vec::new(),
        free_at: vec![0; setting.machines],
    })
}

#[test]
fn ransom_forces_its_ratio_on_every_algorithm_that_commits() {
    let mut victims = Vec::from_iter(Algorithms::builtin().iter().cloned());
    victims.extend([0, 1, 4].map(hesitant));
    victims.push(builtin("greedy").at_speed(Rational::new(3, 2)).unwrap());
    victims.push(hesitant(1).at_speed(Rational::new(21, 20)).unwrap());
    let (mut games, mut longest) = (0, 0);
    for (epsilon, delta, machines) in [
        ("1/10", "", 1),
        ("0.85", "", 1),
        ("0.18", "", 4),
        ("1/2", "0.4", 3),
        ("2", "1.5", 1),
        ("3", "2.9", 2),
    ] {
        let setting = setting(epsilon, delta, machines).with_objective(Objective::Weight);
        let commits = |it: &&Algorithm| {
            it.promise(&setting).is_ok_and(|promise| promise.commitment != Commitment::None)
        };
        for victim in victims.iter().filter(commits) {
            let request = Request::new(&setting, victim, 1, 0);
            let generated = workload("ransom ratio=10").generate(&request).unwrap();
            let [offline, online] = values(victim, &generated, &setting);
            assert_eq!(offline, online * 10, "{} at {setting:?}", victim.name());
            (games, longest) = (games + 1, longest.max(generated.instance.jobs().len()));
        }
    }
    assert!(games > 60 && longest > 8, "{games} games, of up to {longest} jobs");
}

#[test]
fn ransom_refuses_where_its_proof_or_exact_arithmetic_ends() {
    let game = |name, line, epsilon, machines| {
        against(name, &workload(line), &setting(epsilon, "", machines), 0)
    };
    assert_refused(game("toll", "ransom", "1/2", 1), &["toll", "does not commit"]);
    assert_refused(game("blocking", "ransom", "1/2", 2), &["1/m = 1/2", "smaller epsilon"]);
    assert_refused(game("blocking", "ransom", "1", 1), &["1/m = 1"]);
    assert_refused(game("greedy", "ransom", "1/10", 5), &["10^30", "at most 999998"]);
    assert_refused(game("greedy", "ransom", "1e20", 1), &["10^30", "smaller epsilon"]);
    assert_eq!(game("greedy", "ransom ratio=999998", "1/10", 5).unwrap().instance.jobs().len(), 6);
}
