//! Functions that play a game.

use std::time::Duration;

use slackline_model::{Objective, Rational};
use slackline_workload::{Families, Request};

use crate::support::*;

const TAKER: &str = "class Taker(Algorithm):
    commitment = 'admission'
    def __init__(self, setting): self.waiting = []
    def on_release(self, job, machines): self.waiting.append(job)
    def decide(self, machines):
        for job in sorted(self.waiting, key=lambda job: -job.weight):
            if machines.running(0) is None and machines.now + job.processing <= job.deadline:
                self.waiting.remove(job)
                machines.assign(job, 0)";

/// The function starts at line 6.
fn body(text: &str) -> Folder {
    Folder::with(&format!("@slackline.adversary\ndef f(game):\n {text}\n{TAKER}"))
}

/// Each job's weight records what the adversary saw of the one before it.
const WATCHER: &str = "seen = 0
 for k in range(40):
  size = Fraction(1 + k * k % 11, 1 + k % 9)
  job = game.release(size, game.now + 2 * size, seen)
  game.advance(game.now + Fraction(1 + k % 5, 7))
  seen = game.remaining(job) + 1000 * game.admitted(job)";

#[test]
fn an_adversary_sees_what_a_run_on_the_finished_instance_does() {
    let folder = body(WATCHER);
    let fast = builtin("srpt").at_speed(Rational::new(3, 2)).unwrap();
    for algorithm in [builtin("blocking"), builtin("greedy"), fast, folder.algorithm("Taker")] {
        let generated = folder.generate(&algorithm).unwrap();
        assert_eq!(generated.warnings, [""; 0]);
        let jobs = generated.instance;
        let schedule = algorithm.run(&jobs, &setting("1/2", 1)).unwrap().schedule;
        let weights = jobs.weights(Objective::Weight).unwrap();
        for (row, pair) in jobs.jobs().windows(2).enumerate() {
            let now = jobs.time(pair[1].release);
            let before = |ticks| schedule.time(ticks).min(now.clone());
            let pieces = schedule.pieces.iter().filter(|piece| piece.job == row);
            let ran =
                pieces.fold(Rational::from(0), |sum, it| sum + before(it.end) - before(it.start));
            let remaining = jobs.time(pair[0].processing) - ran * algorithm.speed();
            let admitted =
                schedule.admissions.iter().any(|it| it.job == row && before(it.time) < now);
            let seen = weights.value(weights.of(row + 1));
            assert_eq!(seen, remaining + 1000 * i128::from(admitted), "{}", algorithm.name());
        }
    }
}

#[test]
fn the_algorithm_decides_before_it_is_asked_about_a_new_job_and_sees_its_weight() {
    let folder = body(
        "light, heavy = game.release(1, 2), game.release(0.5, 2, weight=3)
 assert game.admitted(heavy) == (game.setting.objective == 'weight') != game.admitted(light)
 return [light, heavy]",
    );
    let (workload, algorithm) = (folder.workload("f", &[]).unwrap(), folder.algorithm("Taker"));
    assert!(workload.varies().algorithm && !workload.varies().repetition);
    for objective in Objective::ALL {
        let setting = setting("1", 1).with_objective(objective);
        let generated = workload.generate(&Request::new(&setting, &algorithm, 1, 0)).unwrap();
        assert_eq!((generated.witness.unwrap().pieces.len(), generated.warnings.len()), (2, 0));
    }
}

#[test]
fn an_answer_that_a_later_release_overturns_gets_a_warning() {
    let folder = body("game.admitted(game.release(1, 2))\n game.release(1, 2, weight=3)");
    let (workload, algorithm) = (folder.workload("f", &[]).unwrap(), folder.algorithm("Taker"));
    for (objective, warnings) in [(Objective::Jobs, 0), (Objective::Weight, 1)] {
        let setting = setting("1", 1).with_objective(objective);
        let generated = workload.generate(&Request::new(&setting, &algorithm, 1, 0)).unwrap();
        assert_eq!(generated.warnings.len(), warnings);
    }
}

#[test]
fn an_adversary_never_sees_the_coins_that_it_is_scored_on() {
    // The gap after each job records whether the adversary saw it taken.
    let coin = "class Coin(Algorithm):
    randomised = True
    def on_release(self, job, machines):
        if self.setting.rng.random() < 0.5: machines.assign(job, 0)";
    let folder = body(&format!(
        "for _ in range(40):
  job = game.release(1, game.now + 2)
  game.advance(game.now + 2 + game.admitted(job))\n{coin}"
    ));
    let algorithm = folder.algorithm("Coin");
    let jobs = folder.generate(&algorithm).unwrap().instance;
    let is_seen_taken = |&row: &usize| jobs.jobs()[row + 1].release > jobs.jobs()[row].deadline;
    let seen = Vec::from_iter((0..39).filter(is_seen_taken));
    assert!((5..35).contains(&seen.len()));
    let trials = algorithm.run_trials(&jobs, &setting("1/2", 1), 20, |run| {
        let taken = run.schedule.admissions.iter().map(|it| it.job).filter(|&row| row < 39);
        assert_ne!(Vec::from_iter(taken), seen);
    });
    assert_eq!(trials.ok().unwrap().completed.len(), 20);
}

#[test]
fn the_manuals_waves_gives_the_builtins_instance() {
    let manual = include_str!("../../../../docs/own-workloads.md");
    let block = manual.split_once("```python title=waves.py\n").unwrap().1;
    let folder = Folder::with(block.split_once("```").unwrap().0);
    folder.write("taker.py", &format!("from slackline import Algorithm\n{TAKER}"));
    let keys = [("waves".into(), "5".into())].into();
    let own = folder.loader().family("mine.py:waves").unwrap().configure(&keys).unwrap();
    let built_in = Families::builtin().configure("waves", &keys, "".as_ref()).unwrap();
    let mut algorithms = ["blocking", "region", "greedy", "srpt", "edf"].map(builtin).to_vec();
    algorithms.push(folder.loader().python("taker.py:Taker").unwrap().algorithm());
    let mut sizes = std::collections::BTreeSet::new();
    for algorithm in &algorithms {
        for setting in [setting("1", 1), setting("1/10", 1), setting("2/3", 3)] {
            let request = Request::new(&setting, algorithm, 1, 0);
            let [own, built_in] = [&own, &built_in].map(|it| it.generate(&request).unwrap());
            assert_eq!((&own.instance, own.witness), (&built_in.instance, built_in.witness));
            sizes.insert(own.instance.jobs().len() / setting.machines);
        }
    }
    assert!(sizes.len() > 2, "it stops after {sizes:?} jobs");
}

#[test]
fn each_mistake_has_its_own_message() {
    let cases: [(&str, &[&str]); 8] = [
        ("game.release(2, 2.5)", &["less slack", "line 6, in f"]),
        ("game.release(0, 1)", &["size 0"]),
        ("game.advance(2); game.advance(1)", &["before game.now = 2"]),
        ("game.admitted(0)", &["unknown job 0"]),
        ("job = game.release(1, 2); game.restart(); game.remaining(job)", &["unknown job"]),
        ("game.admitted(game.release(1, 5 * 10**33))", &["beyond exact time"]),
        ("yield 0, 1, 2", &["does not yield"]),
        ("game.release(random.random(), 2)", &["other jobs"]),
    ];
    for (text, words) in cases {
        fails(body(text).generate(&builtin("blocking")), words);
    }
    let undecorated = Folder::with("def f(game): game.release(1, 2)");
    fails(undecorated.generate(&builtin("edf")), &["@slackline.adversary"]);
}

#[test]
fn an_endless_game_ends_at_the_limit() {
    let mut folder =
        body("job = game.release(1, 2)\n while game.admitted(job): game.advance(game.now + 1)");
    folder.call_limit = Duration::from_millis(300);
    fails(folder.generate(&builtin("edf")), &["limit of 300ms", "line 7, in f"]);
}

#[test]
fn the_game_ends_with_the_instance_on_which_the_algorithm_fails() {
    let faulty =
        "class Faulty(Algorithm):\n def on_release(self, job, machines): assert job.id < 2";
    let text = "while not game.admitted(game.release(1, game.now + 2)): game.advance(game.now + 1)";
    let folder = body(&format!("{text}\n{faulty}"));
    let algorithm = folder.algorithm("Faulty");
    let jobs = folder.generate(&algorithm).unwrap().instance;
    assert_eq!(jobs, instance("0,1,2 1,1,3 2,1,4"));
    fails(algorithm.run(&jobs, &setting("1/2", 1)), &["AssertionError"]);
}
