use slackline_online::Algorithms;
use slackline_workload::Request;

use crate::support::*;

#[test]
fn it_reaches_most_of_the_bound_with_its_default_keys() {
    for (name, epsilon, least) in
        [("room", "1", 0.84), ("room", "0.1", 0.93), ("room-safe", "1/4", 0.72)]
    {
        let setting = setting(epsilon, "", 1);
        let generated = against(name, &workload("sawtooth"), &setting, 0).unwrap();
        let (offline, online) = score(name, &generated, &setting);
        let promise = Algorithms::builtin().get(name).unwrap().promise(&setting).unwrap();
        let share = offline as f64 / online as f64 / promise.own_bound().unwrap();
        assert!((least..=1.0).contains(&share), "{share} for {name} at ε = {epsilon}");
    }
}

#[test]
fn each_round_costs_the_main_term_less_two_whatever_the_constants() {
    const ROUNDS: usize = 3;
    for (name, values, epsilon, delta, machines) in [
        ("room", &[][..], "0.37", "", 3),
        ("room", &[], "1/2", "0.499999", 1),
        ("room-safe", &[], "1", "", 2),
        ("room-safe", &[], "0.0316", "0.03", 1),
        ("room", &[("sigma", "0.43"), ("delta", "0.73"), ("K", "0.3")], "1", "", 1),
        ("room", &[("sigma", "2/7"), ("K", "1/1000")], "0.9", "", 2),
        ("room", &[("K", "20")], "1", "", 1),
    ] {
        let base = Algorithms::builtin().get(name).unwrap().clone();
        let algorithm =
            values.iter().fold(base, |it, (key, value)| it.with_value(key, value).unwrap());
        let setting = setting(epsilon, delta, machines);
        let request = Request::new(&setting, &algorithm, 1, 0);
        let generated = workload(&format!("sawtooth rounds={ROUNDS}")).generate(&request).unwrap();
        let run = algorithm.run(&generated.instance, &setting).unwrap();
        let fillers = score(name, &generated, &setting).0;
        assert_eq!(
            run.completed + fillers,
            generated.instance.jobs().len(),
            "{values:?} {epsilon}"
        );

        let [sigma, k] = ["sigma", "K"].map(|name| run.promise.constant(name).unwrap().to_f64());
        let kappa = k.min(run.promise.delta_effective.unwrap().to_f64() - sigma);
        let a = (sigma / kappa).ln_1p() + (k + sigma).recip().ln_1p();
        let per_round = (fillers / ROUNDS / machines) as f64;
        assert!(per_round > (1.0 + sigma + k) / sigma * a - 2.0, "{values:?} {epsilon}");
    }
}

#[test]
fn requests_that_it_cannot_meet_are_refused() {
    let refusal = |line, epsilon| against("room", &workload(line), &setting(epsilon, "", 1), 0);
    assert_refused(refusal("sawtooth", "2"), &["sawtooth", "at most 1"]);
    assert_refused(refusal("sawtooth rounds=1000000", "1"), &["jobs", "fewer rounds"]);
    assert_refused(refusal("sawtooth", "1e-30"), &["exact time"]);
}
