//! Functions that yield jobs.

use std::time::Duration;

use slackline_model::{ErrorKind, Objective, Rational};
use slackline_workload::Request;

use crate::support::*;

fn body(text: &str) -> Folder {
    Folder::with(&format!("def f(setting):\n {text}"))
}

#[test]
fn exact_numbers_stay_as_they_are_and_floats_are_rounded() {
    let rows = "yield 0, Fraction(1, 3), '5/7'\n yield 0.1 + 0.2, 2.5e-12, 1700000000.001\n \
        yield 2.0**60, 0, 2**61\n yield math.pi, 1, 9";
    let expected = "0,1/3,5/7 0.3,2.5e-12,1700000000.001 \
        1152921504606846976,0,2305843009213693952 3.141592654,1,9";
    assert_eq!(body(rows).generate(&builtin("edf")).unwrap().instance, instance(expected));
    let listed = body("return [[0, 1, 2], (1, 1, 3)]").generate(&builtin("edf"));
    assert_eq!(listed.unwrap().instance, instance("0,1,2 1,1,3"));
}

#[test]
fn tight_jobs_in_floats_have_their_slack_at_every_scale() {
    let folder = Folder::with(
        "def f(setting, scale=1.0):
    now = 0
    for _ in range(300):
        now += setting.rng.expovariate(1) * scale
        size = setting.rng.expovariate(1) * scale
        yield now, size, now + (1 + setting.epsilon) * size",
    );
    let (family, algorithm) = (folder.loader().family("mine.py:f").unwrap(), builtin("blocking"));
    for (scale, epsilon) in [("1e-6", "0.1"), ("1", "1/3"), ("1", "1000"), ("1e9", "0.01")] {
        let workload = family.configure(&[("scale".into(), scale.into())].into()).unwrap();
        let setting = setting(epsilon, 1);
        let jobs = workload.generate(&Request::new(&setting, &algorithm, 1, 0)).unwrap().instance;
        assert_eq!(jobs.least_slack().unwrap(), setting.epsilon);
        assert!(algorithm.run(&jobs, &setting).unwrap().completed > 0);
    }
}

#[test]
fn keywords_are_keys_and_the_seed_follows_from_them_and_the_repetition() {
    let folder = Folder::with(
        "def draw(setting): return setting.rng.randrange(10**9)
def f(setting, jobs=2, amplitude=0.5):
    for _ in range(jobs):
        yield draw(setting), amplitude, 10**10
def fixed(setting): yield 0, 1, 2",
    );
    let made = |keys: &[(&str, &str)], epsilon, repetition| {
        let (setting, algorithm) = (setting(epsilon, 1), builtin("edf"));
        let request = Request::new(&setting, &algorithm, 1, repetition);
        folder.workload("f", keys).unwrap().generate(&request).unwrap().instance
    };
    let usual = made(&[], "1", 0);
    assert_eq!(usual, made(&[("amplitude", "1/2")], "1/2", 0));
    assert_ne!(usual, made(&[], "1", 1));
    let other = made(&[("jobs", "3"), ("amplitude", "1/7")], "1", 0);
    assert_eq!(
        (other.jobs().len(), other.time(other.jobs()[2].processing)),
        (3, Rational::new(1, 7))
    );

    let varies = |name| folder.workload(name, &[]).unwrap().varies();
    assert!(varies("f").repetition && !varies("f").algorithm && !varies("fixed").repetition);
    fails(folder.workload("f", &[("job", "3")]), &["unknown key", "`jobs`"]);
    fails(folder.workload("f", &[("jobs", "many")]), &["jobs", "not a number"]);
    fails(folder.workload("g", &[]), &["no function `g`", ":f or :fixed"]);
}

#[test]
fn a_workload_may_give_weights_and_an_offline_schedule() {
    let folder =
        body("yield 0, 2, 3, 0.5\n yield 0, 2, 3\n yield 2, 1, 4, 7\n return {1: 0, 2: 0}");
    let generated = folder.generate(&builtin("edf")).unwrap();
    let weights = generated.instance.weights(Objective::Weight).unwrap();
    assert_eq!([0, 1, 2].map(|job| weights.value(weights.of(job)).to_string()), ["1/2", "1", "7"]);
    assert_eq!(Vec::from_iter(generated.witness.unwrap().pieces.iter().map(|it| it.job)), [1, 2]);
    assert!(!body("yield 0, 1, 2").generate(&builtin("edf")).unwrap().instance.has_weights());
}

#[test]
fn each_mistake_has_its_own_message() {
    let cases: [(&str, &[&str]); 12] = [
        ("yield 0, 1, 2\n 1 / 0", &["ZeroDivisionError", "line 6, in f"]),
        ("yield 0, 1, 2\n yield 1, 2, 3.99", &["job j2", "less slack than ε = 1/2", "line 6"]),
        ("yield 0, 2, 3 - Fraction(1, 10**12)", &["less slack"]),
        ("yield -1, 1, 2", &["release -1 is negative"]),
        ("yield 0, 1, 2, -1", &["weight -1 is negative"]),
        ("yield 0, 1, math.inf", &["deadline is inf"]),
        ("yield 0, 1", &["is no job", "line 5"]),
        ("pass", &["gave no jobs"]),
        ("yield from ((0, Fraction(1, k), 2) for k in range(1, 200))", &["beyond exact time"]),
        ("yield 0, 2, 3\n yield 0, 2, 3\n return [0, 1]", &["cannot finish all its jobs"]),
        ("yield 0, 2, 3\n return {0: 1}", &["machine 1"]),
        ("yield random.random(), 1, 9", &["other jobs", "setting.rng"]),
    ];
    for (text, words) in cases {
        let result = body(text).generate(&builtin("edf"));
        assert_eq!(result.as_ref().unwrap_err().kind(), ErrorKind::OwnCode);
        fails(result, words);
    }
}

#[test]
fn an_endless_workload_ends_at_the_limit() {
    let mut folder = body("while True:\n  time.sleep(0.001); yield 0, 1, 2");
    folder.call_limit = Duration::from_millis(300);
    fails(folder.generate(&builtin("edf")), &["limit of 300ms", "line 6, in f"]);
}
