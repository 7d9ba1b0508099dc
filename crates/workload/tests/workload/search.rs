use std::collections::HashSet;
use std::sync::{Arc, Mutex};

use slackline_model::{Commitment, Instance, Objective, Rules, check_weighted};
use slackline_online::{Algorithm, Algorithms, JobId, Machines, OnlineAlgorithm, Promise, Setting};
use slackline_workload::{Generated, Search};

use crate::support::*;

fn search(
    algorithm: &str,
    setting: &Setting,
    steps: u64,
    threads: usize,
    start: Option<&Instance>,
) -> Generated {
    let algorithms = Algorithms::builtin();
    let mut search = Search::new(algorithms.get(algorithm).unwrap(), setting, 7);
    (search.steps, search.threads, search.start) = (steps, threads, start);
    search.run(|_, _| true).unwrap()
}

#[test]
fn it_finds_a_ratio_of_40_against_blocking_and_leaves_no_idle_jobs() {
    let setting = setting("1", "", 1);
    let found = search("blocking", &setting, 4000, 1, None);
    let (offline, online) = score("blocking", &found, &setting);
    assert!(offline >= 40 * online, "{offline} / {online}");
    assert!(found.instance.jobs().len() <= offline + 2 * online);
}

#[test]
fn threads_do_not_change_what_it_finds() {
    let found = |threads| search("region", &setting("1/3", "", 2), 1000, threads, None).instance;
    assert_eq!(found(1), found(3));
}

#[test]
fn from_a_file_it_does_at_least_as_well_as_the_file() {
    let setting = setting("1/2", "", 2);
    let start = against("blocking", &workload("starvation rounds=2"), &setting, 0).unwrap();
    let [before, after] = [&start, &search("blocking", &setting, 64, 1, Some(&start.instance))]
        .map(|generated| {
            let (offline, online) = score("blocking", generated, &setting);
            offline as f64 / online as f64
        });
    assert!(after >= before, "{after} < {before}");
}

#[test]
fn it_keeps_to_the_most_jobs_allowed() {
    let setting = setting("1/2", "", 1);
    let found = against("greedy", &workload("search steps=2000 max_jobs=30"), &setting, 0).unwrap();
    assert!(found.instance.jobs().len() <= 30 && score("greedy", &found, &setting).0 >= 25);
}

/// The search scores with `offline::greedy`, so this pins that function's schedules too.
#[test]
fn the_instances_of_the_search_never_change() {
    let fingerprints = [("blocking", 1), ("blocking", 2), ("region", 7)].map(|(algorithm, m)| {
        let found = against(algorithm, &workload("search steps=500"), &setting("1/2", "", m), 0);
        found.unwrap().instance.fingerprint()[..12].to_owned()
    });
    assert_eq!(fingerprints, ["2e14da7a6b80", "e89e7d919719", "75c3fb6bca08"]);
}

/// The ratio of the witness to the mean of `algorithm`, in the setting's objective.
fn ratio(algorithm: &Algorithm, found: &Generated, setting: &Setting) -> f64 {
    let (instance, rules) = (&found.instance, Rules::offline(setting.machines, false));
    let weights = instance.weights(setting.objective).unwrap();
    let offline = check_weighted(instance, found.witness.as_ref().unwrap(), &rules, &weights);
    let online = algorithm.run_trials(instance, setting, 400, |_| ()).unwrap().mean_value();
    weights.value(offline.unwrap().weight).to_f64() / online.to_f64()
}

fn small_search(algorithm: &Algorithm, setting: &Setting, steps: u64) -> Generated {
    let mut search = Search::new(algorithm, setting, 7);
    (search.steps, search.max_jobs) = (steps, 12);
    search.run(|_, _| true).unwrap()
}

fn builtin(name: &str) -> Algorithm {
    Algorithms::builtin().get(name).unwrap().clone()
}

#[test]
fn by_size_it_comes_close_to_greedys_known_ratio_of_1_plus_1_over_epsilon() {
    let (greedy, setting) =
        (builtin("greedy"), setting("1/2", "", 1).with_objective(Objective::Size));
    let found = small_search(&greedy, &setting, 6000);
    let ratio = ratio(&greedy, &found, &setting);
    assert!((2.7..=3.0).contains(&ratio) && !found.instance.has_weights(), "{ratio}");
}

#[test]
fn with_weights_it_finds_a_ratio_that_no_twelve_equal_jobs_could_give() {
    let (greedy, setting) =
        (builtin("greedy"), setting("1", "", 1).with_objective(Objective::Weight));
    let found = small_search(&greedy, &setting, 1000);
    assert!(ratio(&greedy, &found, &setting) > 1000.0);

    let mut again = Search::new(&greedy, &setting, 1);
    (again.steps, again.start) = (0, Some(&found.instance));
    assert!(ratio(&greedy, &again.run(|_, _| true).unwrap(), &setting) > 1000.0);
}

#[test]
fn it_attacks_the_algorithm_at_its_speed_and_with_its_values() {
    let setting = setting("1", "", 1);
    let plain = builtin("blocking");
    let changed = plain.clone().with_value("gamma", "1/4").unwrap().at_speed(2.into()).unwrap();
    let [for_plain, for_changed] = [&plain, &changed].map(|it| small_search(it, &setting, 1000));
    let [borrowed, own] = [for_plain, for_changed].map(|found| ratio(&changed, &found, &setting));
    assert!(own > borrowed, "{own} ≤ {borrowed}");
}

/// Takes a job on an idle machine if the next bit of its seed is set.
struct Coin(u64);

impl OnlineAlgorithm for Coin {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::UponArrival)
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.0 = self.0.rotate_left(1);
        if self.0 & 1 == 1 && machines.running(0).is_none() {
            machines.assign(job, 0, 0);
        }
    }
}

#[test]
fn it_hurts_a_randomised_algorithm_without_seeing_the_coins_that_score_it() {
    let seeds = Arc::new(Mutex::new(HashSet::new()));
    let seen = seeds.clone();
    let coin = Algorithm::new("coin", move |setting| {
        seen.lock().unwrap().insert(setting.seed);
        Coin(setting.seed)
    });
    let (coin, setting) = (coin.randomised().seeded(7), setting("1", "", 1));
    let found = small_search(&coin, &setting, 1000);
    assert!(
        coin.trials(&found.instance, 400).all(|it| !seeds.lock().unwrap().contains(&it.seed()))
    );
    // A single job gives 2, and luck alone would find one that is refused in every trial.
    assert!(ratio(&coin, &found, &setting) >= 4.0, "{}", ratio(&coin, &found, &setting));
}

#[test]
fn the_key_against_looks_for_where_the_rival_is_better() {
    let setting = setting("1/2", "", 1);
    for [own, rival] in [["greedy", "srpt"], ["srpt", "greedy"]] {
        let family = workload(&format!("search steps=2000 max_jobs=30 against={rival}"));
        let found = against(own, &family, &setting, 0).unwrap();
        let [own, rival] = [own, rival].map(|name| score(name, &found, &setting).1 as f64);
        assert!(rival > own, "{rival} ≤ {own}");
        assert_eq!(found.extra, [("against_value", rival), ("against_ratio", rival / own)]);
    }
    let misspelt = against("srpt", &workload("search against=gredy"), &setting, 0);
    assert_refused(misspelt, &["against", "did you mean `greedy`"]);
}
