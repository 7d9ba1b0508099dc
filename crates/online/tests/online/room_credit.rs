use std::path::Path;

use slackline_model::{Instance, Rules, check};
use slackline_online::measures::CEILING_SHARE;
use slackline_online::{Algorithm, Setting};
use slackline_workload::{Families, Generated, Request};

use crate::plain::room::{self as plain, Credit};
use crate::room::{configured, constants, crowded};
use crate::support::*;

fn generated(family: &str, key: [&str; 2], victim: &Algorithm, setting: &Setting) -> Generated {
    let keys = [key.map(String::from).into()].into();
    let workload = Families::builtin().configure(family, &keys, Path::new("")).unwrap();
    workload.generate(&Request::new(setting, victim, 1, 0)).unwrap()
}

#[test]
fn every_admission_is_that_of_the_plain_version() {
    let (algorithm, mut most_turns) = (algorithm("room-credit"), 0);
    let ordinary =
        settings().zip(0..).map(|(setting, seed)| (crowded(&setting, seed, 60), setting));
    // These use the credit up.
    let aimed = [setting("1", "", 1), setting("1/2", "0.3", 2)].map(|setting| {
        (generated("sawtooth", ["rounds", "12"], &algorithm, &setting).instance, setting)
    });
    for (instance, setting) in ordinary.chain(aimed) {
        let run = algorithm.run(&instance, &setting).unwrap();
        let admissions = run.schedule.admissions.iter();
        let ours: Vec<_> =
            admissions.map(|a| (a.job, a.machine, run.schedule.time(a.time))).collect();
        let cautious = ["sigma", "cautious_delta", "cautious_K"]
            .map(|name| run.promise.constant(name).unwrap().clone());
        let mut credit =
            Credit { epsilon: setting.epsilon.clone(), cautious, balance: 0.0, turns: 0 };
        let theirs =
            plain::run_on_credit(&instance, setting.machines, &constants(&run), Some(&mut credit));
        assert_eq!(ours, theirs.admissions, "{setting:?}");
        assert!(credit.balance >= -1e-9, "{setting:?}");
        most_turns = most_turns.max(credit.turns);
    }
    assert!(most_turns > 2, "{most_turns}");
}

#[test]
fn its_bound_is_the_manuals_and_never_far_above_that_of_room_safe() {
    let bound = |name, epsilon: &str| {
        algorithm(name).promise(&setting(epsilon, "", 1)).unwrap().own_bound().unwrap()
    };
    let bounds = ["1", "1/2", "1/4", "1/10"].map(|it| (10.0 * bound("room-credit", it)).ceil());
    assert_eq!(bounds, [178.0, 245.0, 380.0, 765.0]);
    for epsilon in (1..=200).map(|hundredths| format!("{hundredths}/200")) {
        assert!(bound("room-credit", &epsilon) < 1.04 * bound("room-safe", &epsilon), "{epsilon}");
    }
}

#[test]
fn only_the_credit_keeps_the_bold_constants_within_that_bound() {
    let setting = setting("1/10", "", 1);
    let (with, without) = (algorithm("room-credit"), "room sigma=1/25 delta=9/200 K=1/50");
    let Generated { instance, witness, .. } =
        generated("sawtooth", ["rounds", "100"], &with, &setting);
    let offline = check(&instance, &witness.unwrap(), &Rules::offline(1, false)).unwrap().completed;
    let [with, without] =
        [with, configured(without)].map(|it| it.run(&instance, &setting).unwrap());
    assert_eq!(constants(&with), constants(&without));
    let bound = with.promise.own_bound().unwrap();
    assert!(offline as f64 > bound * without.completed as f64);
    assert!(offline as f64 <= bound * with.completed as f64);
    let mut measures = with.audit(&instance, None).into_iter();
    assert!(measures.find(|&(measure, _)| measure == CEILING_SHARE).unwrap().1 <= 1.0);
}

#[test]
fn on_random_jobs_it_is_closer_to_room_than_to_room_safe() {
    let setting = setting("1", "", 1);
    let jobs: Instance =
        generated("poisson", ["jobs", "5000"], &algorithm("room"), &setting).instance;
    let [room, safe, credit] = ["room", "room-safe", "room-credit"]
        .map(|name| algorithm(name).run(&jobs, &setting).unwrap().completed);
    assert!(safe < room && 2 * credit > room + safe, "{room} {safe} {credit}");
}
