use slackline_model::Rational;

use crate::support::*;

fn sample(keys: &str, machines: usize) -> Vec<[f64; 3]> {
    times(&instance(&format!("{keys} jobs=100000"), &setting("1/2", "", machines)))
}

#[track_caller]
fn assert_near(measured: f64, expected: f64, tolerance: f64) {
    assert!((measured / expected - 1.0).abs() < tolerance, "{measured} is not near {expected}");
}

#[test]
fn the_load_is_the_work_per_machine_and_unit_of_time() {
    for keys in [
        "log-uniform",
        "uniform",
        "pareto",
        "pareto shape=1",
        "bimodal long_share=0.3",
        "pareto min_size=100",
    ] {
        for (family, machines) in [("poisson", 1), ("bursty", 4)] {
            let jobs = sample(&format!("{family} load=1.5 sizes={keys}"), machines);
            let work: f64 = jobs.iter().map(|job| job[1]).sum();
            assert_near(work / jobs[jobs.len() - 1][0] / machines as f64, 1.5, 0.05);
        }
    }
}

#[test]
fn sizes_follow_their_distributions() {
    for (sizes, share_below_10) in [
        ("log-uniform", 0.5),
        ("uniform", 9.0 / 99.0),
        ("pareto shape=1", 0.9 / 0.99),
        ("bimodal", 0.9),
    ] {
        let jobs = sample(&format!("poisson sizes={sizes}"), 1);
        assert!(jobs.iter().all(|job| (1.0..=100.0).contains(&job[1])));
        assert_near(
            jobs.iter().filter(|job| job[1] < 10.0).count() as f64 / 1e5,
            share_below_10,
            0.03,
        );
    }
}

#[test]
fn poisson_gaps_are_exponential_and_bursty_ones_vary_far_more() {
    let second_moment = |family| {
        let jobs = sample(family, 1);
        let mean = jobs[jobs.len() - 1][0] / 1e5;
        jobs.windows(2).map(|pair| ((pair[1][0] - pair[0][0]) / mean).powi(2)).sum::<f64>() / 1e5
    };
    assert_near(second_moment("poisson"), 2.0, 0.03);
    assert_near(second_moment("bursty"), 2.0 * (0.9 * 0.1 * 0.1 + 0.1 * 9.1 * 9.1), 0.05);
}

#[test]
fn the_slack_is_exactly_epsilon_or_spread_above_it() {
    let slacks = |line| {
        let instance = instance(line, &setting("1/7", "", 1));
        let slacks =
            || instance.jobs().iter().map(|job| Rational::new(job.window(), job.processing) - 1);
        [slacks().min().unwrap(), slacks().max().unwrap()].map(|slack| slack.to_string())
    };
    assert_eq!(slacks("poisson"), ["1/7", "1/7"]);
    assert_eq!(slacks("bursty jobs=2000 slack_spread=2"), ["1/7", "3/7"]);
}

#[test]
fn arrivals_and_sizes_are_the_same_for_every_epsilon_and_delta() {
    let arrivals = |epsilon, delta, repetition| {
        let generated = against(
            "region",
            &workload("poisson slack_spread=1"),
            &setting(epsilon, delta, 2),
            repetition,
        );
        times(&generated.unwrap().instance).iter().map(|job| [job[0], job[1]]).collect::<Vec<_>>()
    };
    assert_eq!(arrivals("0.1", "", 0), arrivals("2/3", "1/2", 0));
    assert_ne!(arrivals("0.1", "", 0), arrivals("0.1", "", 1));
}

/// Journals and published rows name an instance by its seed, so no update may change these.
#[test]
fn seeded_instances_never_change() {
    let lines = ["poisson", "bursty sizes=pareto slack_spread=1", "aimed"];
    let fingerprints =
        lines.map(|line| instance(line, &setting("1/2", "", 2)).fingerprint()[..12].to_owned());
    assert_eq!(fingerprints, ["9439234c8944", "371180ee5807", "d69e7fb2d6e2"]);
}

#[test]
fn an_epsilon_with_too_many_digits_is_refused() {
    let setting = setting("0.1234567890123456789012345678901", "", 1);
    assert_refused(
        against("greedy", &workload("poisson"), &setting, 0),
        &["poisson", "beyond exact time", "fewer digits"],
    );
}

#[test]
fn weights_leave_the_times_as_they_are() {
    let setting = setting("1/3", "", 2);
    for family in ["poisson", "bursty"] {
        let line = format!("{family} jobs=2000 slack_spread=2");
        let plain = instance(&line, &setting);
        let weights = |keys: &str| {
            let weighted = instance(&format!("{line} {keys}"), &setting);
            assert_eq!((&weighted, plain.has_weights()), (&plain, false));
            assert_ne!(workload(&format!("{line} {keys}")).identity(), workload(&line).identity());
            let weights = weighted.weights(slackline_model::Objective::Weight).unwrap();
            Vec::from_iter((0..2000).map(|job| weights.value(weights.of(job)).to_f64()))
        };
        let random = weights("weights=random max_weight=9");
        assert!(random.iter().all(|weight| weight.fract() == 0.0 && (1.0..=9.0).contains(weight)));
        assert!((random.iter().sum::<f64>() / 2000.0 - 5.0).abs() < 0.2);

        let by_density = weights("weights=density").into_iter().zip(times(&plain));
        let doublings = Vec::from_iter(by_density.map(|(weight, job)| (weight / job[1]).log2()));
        assert!(doublings.iter().all(|it| (-1e-9..4.0 + 1e-9).contains(it)));
        assert!((doublings.iter().sum::<f64>() / 2000.0 - 2.0).abs() < 0.1);
    }
    assert!(workload("poisson max_weight=5").idle_keys()["max_weight"].contains("random"));
}
