//! The solver's own certificates, changed at random, against enumeration.

use std::io::Read;

use flate2::read::GzDecoder;
use rand::seq::IteratorRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::{Instance, Objective, Rational};
use slackline_offline::Options;

use crate::enumeration::{optimum, small_instance, weighed};
use crate::support::{rows, solve_and_verify};

fn add(word: &mut String, change: i128) {
    *word = match (word.parse::<i128>(), word.as_str()) {
        (Ok(number), _) => (number + change).to_string(),
        (_, "x") => "0".into(),
        (_, "no") => "yes".into(),
        (_, "one") => "fast".into(),
        (_, other) => other.replace('*', ""),
    };
}

/// Claims one unit less for a part, for its last graph and for the sum, as a forger would.
fn claim_less(words: &mut [String], random: &mut ChaCha8Rng) {
    let Some(count) = (0..words.len()).filter(|&at| words[at] == "count").choose(random) else {
        return;
    };
    let find = |word: &str| words[..count].iter().rposition(|it| it == word);
    let graph = find("graph").filter(|&at| Some(at) > find("part"));
    for at in [Some(count + 1), find("upper").map(|at| at + 1), graph.map(|at| at + 4)] {
        at.into_iter().for_each(|at| add(&mut words[at], -1));
    }
}

/// One job gets shorter, or a wider window.
fn eased(instance: &Instance, random: &mut ChaCha8Rng) -> Instance {
    let mut jobs = instance.jobs().to_vec();
    let job = jobs.iter_mut().choose(random).unwrap();
    let change = 1 + random.random_range(0..=job.processing / 2);
    match random.random_range(0..3) {
        0 => job.release = (job.release - change).max(0),
        1 => job.processing = (job.processing - change).max(0),
        _ => job.deadline += change,
    }
    let weights = instance.weights(Objective::Weight).unwrap();
    Instance::new(jobs, instance.ticks_per_unit()).unwrap().with_weights(weights).unwrap()
}

#[test]
fn a_changed_certificate_or_instance_is_refused_or_still_true() {
    let (mut accepted, mut refused_by) = (0, std::collections::BTreeSet::new());
    let cases = std::env::var("PROPTEST_CASES").map_or(150, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let (random, machines) = (&mut ChaCha8Rng::seed_from_u64(seed), 1 + seed as usize % 3);
        let (instance, mut options) =
            (weighed(small_instance(seed, machines), seed), Options::new(machines));
        (options.migration, options.objective) = (random.random(), Objective::Weight);
        options.work_limit = Some(1.0);
        let (mut packed, mut text) = (Vec::new(), String::new());
        solve_and_verify(&instance, &options).certificate.unwrap().write(&mut packed).unwrap();
        GzDecoder::new(&packed[..]).read_to_string(&mut text).unwrap();

        for _ in 0..60 {
            let mut words = Vec::from_iter(text.split_whitespace().map(String::from));
            if random.random_bool(0.3) {
                claim_less(&mut words, random);
            }
            for _ in 0..random.random_range(0..3) {
                add(words.iter_mut().choose(random).unwrap(), random.random_range(-2..=2));
            }
            let instance =
                if random.random() { eased(&instance, random) } else { instance.clone() };
            match slackline_verify::certificate(rows(&instance), words.join(" ").as_bytes()) {
                Err(refusal) => _ = refused_by.insert(refusal.rule),
                Ok(it) => {
                    let [lower, upper] =
                        [it.lower, it.upper].map(|end| Rational::new(end, it.setting.units));
                    let units = optimum(&instance, it.setting.machines, it.setting.migration);
                    let truth = instance.weights(Objective::Weight).unwrap().value(units);
                    assert!(lower <= truth && truth <= upper, "{instance:?}\n{}", words.join(" "));
                    accepted += 1;
                }
            }
        }
    }
    let rules = ["count", "format", "graph", "instance", "prices", "schedule", "split"];
    assert!(
        accepted > 1000 && rules.iter().all(|it| refused_by.contains(it)),
        "{accepted} {refused_by:?}"
    );
}
