//! What an algorithm is told: parameters, seeds, the objective and weights.

use slackline_model::{Objective, Weights};

use crate::support::*;

/// Fails with what it was told, so that a test can read it.
const TELLING: &str = "class A(Algorithm):
    def __init__(self, setting, theta=Fraction(1, 4), kappa=2, share=0.1, third=1 / 3, *, rule='1',
                 eager=False, limit=None, most=math.inf, levels=(1, 2), **rest):
        raise Exception(repr([theta, kappa, share, third, rule, eager, limit, most, levels, rest]))";

#[test]
fn keywords_with_defaults_are_parameters_and_arrive_exact() {
    let (folder, jobs) = (Folder::with(TELLING), instance("0,1,2"));
    let algorithm = folder.algorithm("A");
    let told = |values: &[(&str, &str)]| {
        let with =
            |it: slackline_online::Algorithm, &(name, text)| it.with_value(name, text).unwrap();
        values.iter().fold(algorithm.clone(), with).run(&jobs, &setting("1", 1))
    };
    let defaults =
        "[Fraction(1, 4), 2, Fraction(1, 10), Fraction(1, 3), '1', False, None, inf, (1, 2), {}]";
    fails(told(&[]), &[defaults]);
    let given = [
        ("theta", "0"),
        ("kappa", "3.0"),
        ("share", "0.3"),
        ("rule", "two words"),
        ("eager", "true"),
        ("limit", "7"),
        ("most", "1e3"),
    ];
    let values = "[Fraction(0, 1), 3, Fraction(3, 10), Fraction(1, 3), 'two words', True, 7, Fraction(1000, 1),";
    fails(told(&given), &[values]);
    fails(told(&[("kappa", "5/2"), ("limit", "soon")]), &["Fraction(5, 2)", "'soon'"]);
    fails(told(&[("rule", "a\nstart")]), &["not one line"]);

    fails(algorithm.clone().with_value("levels", "1"), &["unknown parameter", "theta", "kappa"]);
    fails(algorithm.clone().with_value("theta", "small"), &["theta", "not a number"]);
    fails(algorithm.with_value("eager", "1"), &["true", "false"]);
    let required = Folder::with("class A(Algorithm):\n def __init__(self, setting, theta): pass");
    fails(required.loader().python("mine.py:A"), &["`theta`", "no default"]);
}

const COIN: &str = "class A(Algorithm):
    randomised = True
    def on_release(self, job, machines):
        if self.setting.rng.random() < 0.25:
            machines.assign(job, 0)
class Undeclared(A):
    randomised = False";

#[test]
fn a_randomised_algorithm_has_other_coins_in_each_trial_and_the_same_for_each_seed() {
    let folder = Folder::with(COIN);
    let (jobs, setting) = (instance("0,1,2 2,1,4 4,1,6 6,1,8"), setting("1", 1));
    let completed = |seed| {
        let algorithm = folder.algorithm("A").seeded(seed);
        algorithm.run_trials(&jobs, &setting, 100, |_| {}).ok().unwrap().completed
    };
    let first = completed(1);
    // 400 coins of 1/4 have the standard deviation 8.7.
    assert!((70..130).contains(&first.iter().sum::<usize>()));
    assert!(first.contains(&0) && first.contains(&2));
    assert_eq!(first, completed(1));
    assert_ne!(first, completed(2));
    fails(folder.algorithm("Undeclared").run(&jobs, &setting), &["`randomised = True`"]);
}

#[test]
fn a_job_has_the_weight_of_the_objective_and_is_still_a_tuple_of_four() {
    let folder = Folder::with(
        "class A(Algorithm):
    def on_release(self, job, machines):
        (_, _, _, _), (_, _, _) = job, self.setting
        raise Exception(f'{self.setting.objective} {job.weight!r}')",
    );
    let jobs = instance("0,2.5,5").with_weights(Weights::new(vec![7], 3).unwrap()).unwrap();
    let told = ["jobs Fraction(1, 1)", "size Fraction(5, 2)", "weight Fraction(7, 3)"];
    for (objective, told) in Objective::ALL.into_iter().zip(told) {
        let setting = setting("1", 1).with_objective(objective);
        fails(folder.algorithm("A").run(&jobs, &setting), &[told]);
    }
}

#[test]
fn a_bound_holds_only_for_the_objective_that_it_names() {
    let code = "class A(Algorithm): bound = 4\nclass B(A): bound_objective = 'size'";
    let folder = Folder::with(code);
    for (class, expected) in [("A", [true, false, false]), ("B", [false, true, false])] {
        let algorithm = folder.algorithm(class);
        let promise = |objective| algorithm.promise(&setting("1", 1).with_objective(objective));
        assert_eq!(Objective::ALL.map(|it| promise(it).unwrap().bound.is_some()), expected);
    }
}

/// After `greeting`, it takes no job, and writes what it hears to the file `heard`.
fn listener(greeting: &str) -> String {
    format!(
        "printf '{greeting}'; while read -r line; do echo \"$line\" >>heard; case $line in \
         start*) echo ready none no none 1;; decide) echo done; esac; done"
    )
}

#[test]
fn the_first_version_hears_what_it_always_did_and_the_second_hears_more() {
    let jobs = instance("0,2,4").with_weights(Weights::new(vec![7], 3).unwrap()).unwrap();
    let setting = setting("1", 1).with_objective(Objective::Weight);
    let folder = Folder::with("");
    let first = folder.script(&listener("slackline 1\n")).unwrap();
    first.run(&jobs, &setting).unwrap();
    assert_eq!(folder.read("heard"), "start 1 none 1\ntime 0\nrelease 0 2 4\ndecide\n");

    let folder = Folder::with("");
    let greeting = "slackline 2\nparameter a number 0.5\nparameter b any none\nrandomised\ndone\n";
    let second = folder.script(&listener(greeting)).unwrap().with_value("a", "0.25").unwrap();
    second.seeded(9).run(&jobs, &setting).unwrap();
    let opening = "parameter a 1/4\nparameter b none\nstart 1 none 1 weight 9\n";
    assert_eq!(folder.read("heard"), format!("{opening}time 0\nrelease 0 2 4 7/3\ndecide\n"));
}

#[test]
fn a_faulty_list_of_parameters_is_refused() {
    for (list, problem) in [
        ("parameter a 1", "in place of `parameter NAME"),
        ("parameter a number x", "not a number"),
        ("parameter a=b number 1", "no name"),
        ("parameter a any none\nparameter a any none", "twice"),
    ] {
        let script = listener(&format!("slackline 2\n{list}\ndone\n"));
        fails(Folder::with("").script(&script), &[problem]);
    }
}
