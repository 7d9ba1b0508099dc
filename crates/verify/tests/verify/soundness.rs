//! Whatever the checker accepts is true, and the rules are as strong as the manual says.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_verify::certificate;

use crate::enumeration::{Case, HORIZON};
use crate::writer::list;

/// Runs `test` on so many seeded cases, or on `PROPTEST_CASES`.
fn cases(usual: u64, mut test: impl FnMut(Case, &mut ChaCha8Rng)) {
    let count = std::env::var("PROPTEST_CASES").map_or(usual, |count| count.parse().unwrap());
    for mut random in (0..count).map(ChaCha8Rng::seed_from_u64) {
        test(Case::random(&mut random), &mut random);
    }
}

#[test]
fn a_tree_of_all_decisions_proves_exactly_the_optimum() {
    cases(150, |mut case, random| {
        let kind = match case.machines {
            1 => ["one", "fast", "row", "pool"][random.random_range(0..4)],
            _ if case.migration => "pool",
            _ => "row",
        };
        case.jobs.truncate(if kind == "row" { 7 - case.machines } else { 6 });
        let all = Vec::from_iter(0..case.jobs.len());
        let rest = format!("{} own{}", list(&all), case.layers(kind, all.len(), 0.0, random));
        assert_eq!(case.bound(&case.with_graph("", kind, 1, &rest)), case.optimum(), "{case:?}");
    });
}

#[test]
fn no_steps_prove_less_than_the_optimum() {
    let mut tight = 0;
    cases(900, |case, random| {
        let steps = case.random_steps(random);
        let (bound, optimum) = (case.bound(&steps), case.optimum());
        assert!(bound >= optimum, "{case:?}\n{steps}");
        tight += usize::from(bound == optimum && bound < case.total());
    });
    assert!(tight > 40, "only {tight} bounds would have shown an error of one unit");
}

#[test]
fn each_feasible_set_keeps_a_path_whatever_is_merged() {
    cases(3000, |mut case, random| {
        case.machines = random.random_range(1..3);
        let kind = if case.migration {
            "pool"
        } else if case.machines == 1 {
            "one"
        } else {
            "row"
        };
        case.jobs.truncate(if kind == "row" { 4 } else { 6 });
        let all = Vec::from_iter(0..case.jobs.len());
        let (layers, sets) = (case.layers(kind, all.len(), 0.3, random), case.feasible_sets());
        for &set in sets.iter().filter(|&set| sets.iter().all(|it| it == set || it & set != *set)) {
            let weights: String = all.iter().map(|job| format!(" {}", set >> job & 1)).collect();
            let too_short = set.count_ones() - 1;
            let graph =
                format!("graph {kind} 1 0 {too_short} {} weights{weights}{layers}", list(&all));
            let refusal = case.check(&case.certificate(&graph, case.total()));
            assert!(refusal.is_err_and(|it| it.reason.contains("is worth")), "{case:?}\n{graph}");
        }
    });
}

#[test]
fn thinning_a_burst_keeps_its_optimum() {
    let mut tight = 0;
    cases(400, |mut case, random| {
        for job in &mut case.jobs {
            let (release, size) = (random.random_range(0..2), random.random_range(3..5));
            *job = [release, size, release + size + random.random_range(0..3), job[3]];
        }
        let all = Vec::from_iter(0..case.jobs.len());
        let (bound, optimum) = (case.bound(&format!("thin {}", list(&all))), case.optimum());
        assert!(bound >= optimum, "{case:?}");
        tight += usize::from(bound == optimum && bound < case.total());
    });
    assert!(tight > 40, "only {tight} bounds would have shown an error of one unit");
}

#[test]
fn no_rounding_cuts_off_a_feasible_set() {
    let mut tight = 0;
    cases(1500, |mut case, random| {
        // Only one feasible set weighs anything, so all of it must pass.
        let sets = case.feasible_sets();
        let set = *sets.iter().max_by_key(|set| (set.count_ones(), random.random::<u8>())).unwrap();
        let (step, mut other) = (case.random_rounding(random), case.clone());
        (case.jobs.iter_mut().enumerate()).for_each(|(at, job)| job[3] = (set >> at & 1) as i128);
        assert_eq!(case.bound(&step), case.total(), "{case:?}{step}");
        other.jobs.iter_mut().for_each(|job| job[3] = 1);
        tight += usize::from(other.bound(&step) < other.total());
    });
    assert!(tight > 100, "only {tight} roundings have cut off anything");
}

#[test]
fn a_job_pays_for_its_cheapest_ticks() {
    cases(1000, |mut case, random| {
        case.jobs.iter_mut().for_each(|job| job[3] = 7);
        let rates =
            Vec::from_iter((0..HORIZON).map(|tick| random.random_range(0..40) >> (tick / 2)));
        let cost = |&[r, p, d, _]: &[i128; 4]| {
            let mut window = rates[r as usize..d as usize].to_vec();
            window.sort_unstable();
            window[..p as usize].iter().sum()
        };
        let mut costs: Vec<i128> = case.jobs.iter().map(cost).collect();
        costs.sort_unstable();
        let budget = case.machines as i128 * rates.iter().sum::<i128>();
        let paid = (1..=costs.len()).filter(|&k| costs[..k].iter().sum::<i128>() <= budget).count();
        assert_eq!(case.bound(&case.prices(&rates)), 7 * paid as i128, "{case:?} {rates:?}");
    });
}

fn mutated(text: &str, random: &mut ChaCha8Rng) -> String {
    const WORDS: &str = "x * > yes no one fast row pool own thin mirror round count part end 0 1 -1 512 \
        5192296858534827628530496329220096 85070591730234615865843651857942052864 \
        170141183460469231731687303715884105727 -170141183460469231731687303715884105728";
    let mut words = Vec::from_iter(text.split_whitespace().map(String::from));
    let others = Vec::from_iter(WORDS.split(' '));
    for _ in 0..random.random_range(0..3) {
        // Most words of a certificate are arcs, and the others come first.
        let end = if random.random() { words.len() } else { words.len().min(60) };
        let at = random.random_range(0..end);
        let other = others[random.random_range(0..others.len())].to_string();
        match (random.random_range(0..8), words[at].parse::<i128>()) {
            (0, _) => drop(words.remove(at)),
            (1, _) => words.insert(at, other),
            (2, _) | (_, Err(_)) => words[at] = other,
            (_, Ok(it)) => words[at] = it.saturating_add(random.random_range(-2..3)).to_string(),
        }
    }
    words.join(" ")
}

#[test]
fn a_changed_certificate_or_instance_is_refused_or_still_true() {
    let mut outcomes = [0; 2];
    cases(100, |case, random| {
        let steps = case.random_steps(random);
        let bound = case.bound(&steps);
        for _ in 0..100 {
            let upper = bound - i128::from(random.random_bool(0.3));
            let (text, mut case) =
                (mutated(&case.certificate(&steps, upper), random), case.clone());
            if random.random() {
                let job = &mut case.jobs[random.random_range(0..2)];
                let field = &mut job[random.random_range(0..4)];
                *field += if *field < HORIZON && random.random() { 1 } else { -1 };
            }
            let checked = case.check(&text);
            outcomes[usize::from(checked.is_ok())] += 1;
            if let Ok(certified) = checked {
                let setting = certified.setting;
                (case.machines, case.migration) = (setting.machines, setting.migration);
                let optimum = case.optimum() * setting.units;
                assert!((certified.lower..=certified.upper).contains(&optimum), "{case:?}\n{text}");
            }
        }
    });
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

#[test]
fn damaged_bytes_are_refused_and_cause_no_panic() {
    cases(30, |case, random| {
        let text = case.certificate(&case.random_steps(random), case.total());
        let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
        packed.write_all(text.as_bytes()).unwrap();
        let packed = packed.finish().unwrap();
        let valid = certificate(case.rows(), &packed[..]).unwrap();
        for whole in [&packed[..], text.trim().as_bytes()] {
            for _ in 0..50 {
                let at = random.random_range(0..whole.len());
                assert!(certificate(case.rows(), &whole[..at]).is_err());
                let mut bytes = whole.to_vec();
                bytes[at] ^= random.random_range(128..=255);
                // Only the bytes of gzip that say nothing, such as its date, may change.
                assert!(certificate(case.rows(), &bytes[..]).map_or(true, |it| it == valid));
            }
        }
    });
}
