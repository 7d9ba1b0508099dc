use slackline_model::Rational;
use slackline_online::{Algorithms, Setting};

use crate::support::*;

fn ratio(line: &str, algorithm: &str, setting: &Setting) -> f64 {
    let (offline, online) =
        score(algorithm, &against(algorithm, &workload(line), setting, 0).unwrap(), setting);
    offline as f64 / online as f64
}

#[test]
fn starvation_beats_the_prototype_and_40_percent_of_the_bound() {
    for (epsilon, prototype, bound) in
        [("1", 105.7, 260.0), ("1/2", 197.1, 452.0), ("1/4", 380.0, 836.0), ("0.1", 928.6, 1988.0)]
    {
        for machines in 1..=4 {
            let ratio = ratio("starvation", "blocking", &setting(epsilon, "", machines));
            assert!(
                ratio > f64::max(prototype, 0.4 * bound) && ratio < bound,
                "{ratio} at ε = {epsilon}"
            );
        }
    }
}

#[test]
fn starvation_lets_each_variant_admit_only_the_parent_and_the_children() {
    for algorithm in ["blocking", "blocking-journal", "blocking-tuned"] {
        for (epsilon, delta) in [
            ("0.316", ""),
            ("2/3", "0.6"),
            ("0.5", "0.499999"),
            ("3", ""),
            ("3", "2"),
            ("0.0316", ""),
        ] {
            let setting = setting(epsilon, delta, 2);
            let generated =
                against(algorithm, &workload("starvation rounds=3"), &setting, 0).unwrap();
            assert_eq!(score(algorithm, &generated, &setting).1, 2 * 4, "{algorithm} {setting:?}");
            let stretch = |job: &slackline_model::Job| Rational::new(job.window(), job.processing);
            assert!(
                generated.instance.jobs().iter().all(|job| stretch(job) == &setting.epsilon + 1)
            );
        }
    }
}

#[test]
fn starvation_gains_with_every_decade_that_delta_comes_nearer_to_epsilon() {
    let ratios = ["0.499", "0.4999", "0.49999", "0.499999"]
        .map(|delta| ratio("starvation", "blocking", &setting("0.5", delta, 1)));
    assert!(ratios.windows(2).all(|pair| pair[1] > pair[0] + 1.0), "{ratios:?}");
}

/// One more job fits because the last may end after the region does.
#[test]
fn region_stream_costs_each_region_algorithm_its_region_over_its_threshold() {
    for (epsilon, inverse) in [("1", 1.0), ("0.25", 4.0), ("0.1", 10.0)] {
        for machines in [1, 3] {
            let ratio =
                |algorithm| ratio("region-stream", algorithm, &setting(epsilon, "", machines));
            assert_eq!(
                [ratio("region"), ratio("region-committed")],
                [4.0 * inverse + 1.0, 32.0 * inverse * inverse + 1.0]
            );
        }
    }
}

#[test]
fn levels_gives_the_prototypes_ratios() {
    for (epsilon, expected) in
        [("1/12", 5), ("1/25", 11), ("1/50", 24), ("1/100", 49), ("1/200", 99)]
    {
        let setting = setting(epsilon, "", 1);
        for (algorithm, expected, limited) in [
            ("blocking", expected, 0.0),
            ("region", expected, 0.0),
            ("greedy", expected, 0.0),
            ("srpt", 27, 1.0),
            ("edf", 27, 1.0),
        ] {
            let generated = against(algorithm, &workload("levels"), &setting, 0).unwrap();
            assert_eq!(
                score(algorithm, &generated, &setting),
                (expected, 1),
                "{algorithm} at ε = {epsilon}"
            );
            assert_eq!(generated.extra[1], ("depth_limited", limited));
        }
    }
}

#[test]
fn waves_doubles_the_ratio_of_greedy_with_each_wave_and_not_that_of_blocking() {
    for machines in [1, 3] {
        let ratios = |algorithm| {
            [4, 8, 12].map(|waves| {
                ratio(&format!("waves waves={waves}"), algorithm, &setting("1/2", "", machines))
            })
        };
        assert_eq!(ratios("greedy"), [5.0, 80.0, 1280.0]);
        assert!(ratios("blocking").iter().all(|ratio| (5.0..7.0).contains(ratio)));
    }
}

#[test]
fn every_adversary_plays_every_algorithm_with_a_valid_witness_and_its_stated_columns() {
    for line in
        ["starvation rounds=1", "region-stream", "levels", "waves waves=5", "search steps=100"]
    {
        for algorithm in Algorithms::builtin().iter().map(|algorithm| algorithm.name()) {
            let (workload, setting) = (workload(line), setting("1/9", "1/12", 1));
            let generated = against(algorithm, &workload, &setting, 0).unwrap();
            assert!(score(algorithm, &generated, &setting).0 > 0);
            assert_eq!(
                generated.extra.iter().map(|(name, _)| *name).collect::<Vec<_>>(),
                workload.extras()
            );
        }
    }
}

#[test]
fn requests_that_cannot_be_met_are_refused() {
    let refusal = |line, epsilon, delta, machines| {
        against("blocking", &workload(line), &setting(epsilon, delta, machines), 0)
    };
    assert_refused(refusal("levels", "0.13", "", 1), &["levels", "at most 1/8"]);
    assert_refused(refusal("levels", "0.1", "", 2), &["one machine"]);
    assert_refused(refusal("levels", "1e-12", "", 1), &["jobs", "larger epsilon"]);
    assert_refused(refusal("waves waves=24", "1", "", 2), &["jobs", "fewer waves"]);
    assert_refused(refusal("starvation", "1e-5", "", 1), &["jobs", "larger epsilon"]);
    assert_refused(refusal("region-stream", "1e-9", "", 1), &["jobs", "larger epsilon"]);
    for line in ["starvation", "region-stream", "levels", "waves", "aimed", "search"] {
        assert_refused(
            refusal(line, "0.1", "0.0999999999999999999999999999999999", 1),
            &["beyond exact time"],
        );
    }
}

#[test]
fn extreme_settings_give_an_instance_or_an_error() {
    let numbers = ["1e-30", "1e-12", "1/3", "1e12", "1e30"];
    let mut outcomes = [0, 0];
    for line in [
        "starvation rounds=1",
        "region-stream",
        "levels",
        "waves waves=2",
        "aimed jobs=30",
        "search steps=200",
    ] {
        for (epsilon, beta) in
            numbers.iter().flat_map(|epsilon| numbers.map(|beta| (epsilon, beta)))
        {
            for gamma in ["1e-30", "1/5", "1"] {
                let setting = setting(epsilon, "", 1)
                    .with_constants(beta.parse().ok(), gamma.parse().ok())
                    .unwrap();
                let generated = against("blocking", &workload(line), &setting, 0);
                outcomes[usize::from(generated.is_ok())] += 1;
                assert!(
                    generated.iter().all(|generated| generated
                        .instance
                        .require_slack(&setting.epsilon)
                        .is_ok())
                );
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
}
