use std::collections::BTreeMap;

use slackline_model::Rational;
use slackline_online::{Algorithms, Setting, audit};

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
    // 4/ε and 32/ε², except that (∗∗) lowers the threshold to 1/9 at ε = 1.
    for (epsilon, plain, committed) in
        [("1", 4.0, 36.0), ("0.25", 16.0, 512.0), ("0.1", 40.0, 3200.0)]
    {
        for machines in [1, 3] {
            let ratio =
                |algorithm| ratio("region-stream", algorithm, &setting(epsilon, "", machines));
            assert_eq!(
                [ratio("region"), ratio("region-committed")],
                [plain + 1.0, committed + 1.0]
            );
        }
    }
}

/// The witness over the run's ceiling, and over the sharper bound times the completed jobs.
fn shares(line: &str, name: &str, setting: &Setting) -> [f64; 2] {
    let generated = against(name, &workload(line), setting, 0).unwrap();
    let offline = score(name, &generated, setting).0 as f64;
    let run = Algorithms::builtin().get(name).unwrap().run(&generated.instance, setting).unwrap();
    let measures = BTreeMap::from_iter(audit(&generated.instance, setting, &run, None));
    assert!(measures["ceiling_share"] <= 1.0, "{name} {setting:?}");
    let bound = run.promise.sharp_bound_against(setting.machines, false).unwrap();
    [measures["ceiling"], bound * run.completed as f64].map(|limit| offline / limit)
}

#[test]
fn tight_starvation_comes_within_two_percent_of_the_ceiling_and_the_sharper_bound() {
    for name in ["blocking", "blocking-journal", "blocking-tuned"] {
        for (epsilon, delta, machines) in [
            ("1", "", 1),
            ("1/2", "", 3),
            ("1/4", "", 1),
            ("0.1", "", 1),
            ("1", "0.99", 2),
            ("1", "0.999999", 1),
        ] {
            let setting = setting(epsilon, delta, machines);
            let shares = shares("starvation tight=true rounds=200", name, &setting);
            let least = if name == "blocking-tuned" { 0.97 } else { 0.98 };
            assert!(shares.iter().all(|it| (least..=1.0).contains(it)), "{setting:?} {shares:?}");
        }
    }
}

#[test]
fn tight_starvation_chooses_its_rounds_within_two_million_jobs() {
    let generate = |epsilon| {
        against("blocking", &workload("starvation tight=true"), &setting(epsilon, "", 2), 0)
    };
    assert_eq!(score("blocking", &generate("1").unwrap(), &setting("1", "", 2)).1, 2 * 2001);
    assert!((1_990_000..=2_000_000).contains(&generate("0.05").unwrap().instance.jobs().len()));
}

#[test]
fn no_adversary_beats_a_ceiling_or_a_sharper_bound() {
    for name in ["blocking", "blocking-journal", "blocking-tuned", "region", "region-committed"] {
        for line in ["starvation tight=true rounds=30", "region-stream", "region-chain"] {
            for (epsilon, delta) in
                [("1", ""), ("0.3", "0.299"), ("2", ""), ("3", "2"), ("20", "19"), ("100", "50")]
            {
                let shares = shares(line, name, &setting(epsilon, delta, 2));
                assert!(shares.iter().all(|&share| share <= 1.0), "{name} {line} {epsilon}");
            }
        }
    }
}

#[test]
fn region_chain_makes_all_twins_late_and_beats_the_stream_by_half() {
    for (epsilon, machines) in [("1", 1), ("0.37", 2), ("0.1", 1), ("0.1", 3), ("0.02", 1)] {
        let setting = setting(epsilon, "", machines);
        let chain = against("region", &workload("region-chain"), &setting, 0).unwrap().instance;
        let run = Algorithms::builtin().get("region").unwrap().run(&chain, &setting).unwrap();
        assert_eq!(run.completed, run.late + 3 * machines, "ε = {epsilon}");
        let [chain, stream] =
            ["region-chain", "region-stream"].map(|line| ratio(line, "region", &setting));
        assert!(chain > 1.5 * stream, "{chain} against {stream} at ε = {epsilon}");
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
    for line in [
        "starvation rounds=1",
        "region-stream",
        "region-chain",
        "levels",
        "waves waves=5",
        "search steps=100",
    ] {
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
    for line in [
        "starvation",
        "starvation tight=true",
        "region-stream",
        "levels",
        "waves",
        "aimed",
        "search",
    ] {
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
        "starvation tight=true rounds=1",
        "region-stream",
        "region-chain",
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
