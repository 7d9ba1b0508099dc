use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slackline_model::{Commitment, Instance, Job, Measure, Rational, Ticks};
use slackline_online::measures::{CEILING, CEILING_SHARE};
use slackline_online::room_measures::*;
use slackline_online::{Algorithm, Run, Setting};

use crate::plain::room::{self as plain, Change};
use crate::support::*;

const PRESETS: [&str; 3] = ["room", "room-safe", "room-credit"];
const COUNTS: [Measure; 5] = [OUT_OF_TURN, OVERDRAWN, LEFT_WAITING, OVERDUE, LONG_SPELLS];

/// From a line such as `room sigma=1/8 K=1`.
pub(crate) fn configured(line: &str) -> Algorithm {
    let mut words = line.split(' ');
    let base = algorithm(words.next().unwrap());
    let values = words.map(|word| word.split_once('=').unwrap());
    values.fold(base, |algorithm, (name, value)| algorithm.with_value(name, value).unwrap())
}

/// An overload in small whole numbers, which has many ties, and sizes over two orders of magnitude.
pub(crate) fn crowded(setting: &Setting, seed: u64, count: usize) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let job = |_| {
        let processing: Ticks = rng.random_range(1..4) << rng.random_range(0..6);
        let release = rng.random_range(0..8 * count / setting.machines) as Ticks;
        let spare = if rng.random_ratio(1, 4) { rng.random_range(0..3 * processing) } else { 0 };
        let deadline = release + (&setting.epsilon + 1).times_ceil(processing) + spare;
        Job { release, processing, deadline }
    };
    Instance::new((0..count).map(job).collect(), 1).unwrap()
}

pub(crate) fn constants(run: &Run) -> [Rational; 3] {
    let promise = &run.promise;
    [promise.constant("sigma"), promise.delta_effective.as_ref(), promise.constant("K")]
        .map(|constant| constant.unwrap().clone())
}

fn audit(run: &Run, instance: &Instance) -> BTreeMap<Measure, f64> {
    run.audit(instance, None).into_iter().collect()
}

#[test]
fn every_admission_is_that_of_the_plain_version() {
    let mut alarms = 0;
    for line in ["room", "room-safe", "room sigma=1/30 delta=0.05 K=0.07"] {
        for (setting, seed) in settings().flat_map(|it| (0..3).map(move |seed| (it.clone(), seed)))
        {
            let instance = crowded(&setting, seed, 40);
            let run = configured(line).run(&instance, &setting).unwrap();
            let admissions = run.schedule.admissions.iter();
            let ours: Vec<_> =
                admissions.map(|a| (a.job, a.machine, run.schedule.time(a.time))).collect();
            let theirs = plain::run(&instance, setting.machines, &constants(&run)).admissions;
            assert_eq!(ours, theirs, "{line} at {setting:?}, seed {seed}");
            assert_eq!(run.completed, ours.len());
            alarms +=
                run.schedule.admissions.iter().filter(|a| run.wakeups.contains(&a.time)).count();
        }
    }
    assert!(alarms > 50, "{alarms}");
}

#[test]
fn the_presets_have_the_manuals_constants_and_bounds() {
    let of = |line, epsilon, delta| {
        let setting = setting(epsilon, delta, 1);
        let run = configured(line).run(&instance("0,1,9"), &setting).unwrap();
        assert_eq!((&run.promise.bound, &run.promise.commitment), (&None, &setting.commitment()));
        let bound = run.promise.sharp_bound_against(1, true).unwrap();
        (constants(&run).map(|it| it.to_string()).join(" "), (10.0 * bound).ceil() / 10.0)
    };
    let bounds = |name| ["1", "1/2", "1/4", "1/10"].map(|epsilon| of(name, epsilon, "").1);
    assert_eq!(bounds("room"), [53.6, 77.9, 125.4, 265.8]);
    assert_eq!(bounds("room-safe"), [18.0, 24.7, 38.3, 79.5]);
    for (line, epsilon, delta, expected) in [
        ("room", "3", "", "1/16 1/8 1/4"),
        ("room", "0.3", "0.01", "1/36 1/18 1/4"),
        ("room", "0.3", "0.2", "1/36 1/5 1/4"),
        ("room-safe", "0.3", "", "1/7 3/14 3/7"),
        ("room sigma=1/8", "1", "", "1/8 1/4 1/4"),
        ("room sigma=0.6", "1", "", "3/5 4/5 1/4"),
        ("room delta=0.1 K=2", "1", "0.5", "1/16 1/2 2"),
    ] {
        assert_eq!(of(line, epsilon, delta).0, expected, "{line}");
    }
}

#[test]
fn values_outside_the_theorem_have_no_guarantee_or_are_refused() {
    for line in ["room K=0", "room delta=1/16", "room delta=1", "room sigma=1", "room-credit K=0"] {
        let promise = configured(line).promise(&setting("1", "", 1)).unwrap();
        let claims = (promise.guaranteed, promise.own_bound(), promise.commitment);
        assert_eq!(claims, (false, None, Commitment::None), "{line}");
    }
    for (name, value) in [("sigma", "0"), ("delta", "-1"), ("K", "-1"), ("K", "1001")] {
        let error = algorithm("room").with_value(name, value).err().unwrap();
        assert!(error.to_string().contains("out of range"), "{error}");
    }
}

#[test]
fn the_audit_finds_no_fault_and_comes_close_to_each_lemma() {
    let mut closest = [0.0_f64; 3];
    for line in PRESETS.into_iter().chain([
        "room sigma=0.07",
        "room-credit sigma=0.07",
        "room sigma=3/31 delta=0.099 K=1/700",
    ]) {
        for (setting, seed) in settings().zip(0..) {
            let algorithm = configured(line);
            for instance in [crowded(&setting, seed, 300), aimed(&algorithm, &setting, seed)] {
                let measures = audit(&algorithm.run(&instance, &setting).unwrap(), &instance);
                assert_eq!(COUNTS.map(|it| measures[&it]), [0.0; 5], "{line} at {setting:?}");
                for (most, share) in
                    closest.iter_mut().zip([INTEGRAL_SHARE, SPELL_SHARE, CEILING_SHARE])
                {
                    *most = most.max(measures[&share]);
                }
            }
        }
    }
    assert!(
        closest.iter().zip([0.4, 0.99, 0.4]).all(|(&it, least)| least < it && it <= 1.0),
        "{closest:?}"
    );
}

#[test]
fn each_test_of_the_audit_fails_on_a_run_that_breaks_its_rule() {
    let setting = setting("1/2", "", 1);
    let instance = crowded(&setting, 1, 300);
    let of = |line| audit(&configured(line).run(&instance, &setting).unwrap(), &instance);
    let reckless = of("room K=-1/2");
    assert!(reckless[&OVERDRAWN] > 0.0 && reckless[&OVERDUE] > 0.0, "{reckless:?}");
    assert!(of("room delta=1/2")[&LEFT_WAITING] > 0.0);
    assert!(of("room")[&LONG_SPELLS_CONTROL] > 0.0);

    let mut run = algorithm("room").run(&instance, &setting).unwrap();
    run.schedule = algorithm("greedy").run(&instance, &setting).unwrap().schedule;
    assert!(audit(&run, &instance)[&OUT_OF_TURN] > 0.0);
}

#[test]
fn the_shares_exceed_one_if_admissions_take_all_the_room() {
    // A long job is drained, and then each alarm admits one of the others.
    let waiting = " 1,1e9,9e12".repeat(30);
    let instance = instance(&format!("0,1e12,2e12 0.5,882e9,2e12{waiting}"));
    let run = configured("room K=0").run(&instance, &setting("1", "", 1)).unwrap();
    let measures = audit(&run, &instance);
    assert!(measures[&INTEGRAL_SHARE] > 1.0 && measures[&CEILING_SHARE] > 1.0, "{measures:?}");
}

#[test]
fn the_audit_notices_an_admission_that_comes_one_tick_late() {
    // The first job leaves the room 15, which reaches G·12 = 15.75 at the time 12.
    let (instance, setting) = (instance("0,16,32 11,12,99"), setting("1", "", 1));
    let mut run = algorithm("room").run(&instance, &setting).unwrap();
    assert_eq!(run.schedule.time(run.schedule.admissions[1].time), 12.into());
    assert_eq!(audit(&run, &instance)[&LEFT_WAITING], 0.0);
    run.schedule.admissions[1].time += 1;
    assert_eq!(audit(&run, &instance)[&LEFT_WAITING], 1.0);
}

/// The length of each spell below `level`, and the total size of its new jobs.
fn spells(changes: &[Change], level: f64, sigma: f64) -> Vec<(f64, f64)> {
    let is_low = |room: &Option<Rational>| room.as_ref().is_some_and(|it| it.to_f64() < level);
    let (mut spells, mut open) = (Vec::new(), None);
    for Change { time, before, after, admitted } in changes {
        let time = time.to_f64();
        if let Some((start, sizes)) = open.take_if(|_| !is_low(before) || !is_low(after)) {
            let since = (before.as_ref().unwrap().to_f64() - level).max(0.0) / sigma;
            spells.push((time - since - start, sizes));
        }
        if let Some(size) = admitted.as_ref().filter(|_| is_low(after)) {
            open.get_or_insert((time, 0.0)).1 += size.to_f64();
        }
    }
    spells
}

#[test]
fn the_ceiling_and_the_longest_spell_are_those_of_a_sum_over_many_sizes() {
    const STEP: f64 = 0.005;
    for (name, epsilon, delta) in
        [("room", "1", ""), ("room-safe", "1/2", "0.49"), ("room-safe", "9", "")]
    {
        let setting = setting(epsilon, delta, 1);
        let instance = crowded(&setting, 7, 100);
        let run = algorithm(name).run(&instance, &setting).unwrap();
        let changes = &plain::run(&instance, 1, &constants(&run)).changes[0];
        let [sigma, delta, k] = constants(&run).map(|it| it.to_f64());
        let eta = setting.epsilon.to_f64() - delta;
        let (mut refused, mut longest) = (0.0, 0.0_f64);
        for q in (-1200..3000).map(|step| (f64::from(step) * STEP).exp()) {
            for (length, sizes) in spells(changes, (1.0 + sigma + k) * q, sigma) {
                refused += (length + (1.0 + delta) * q.min(length / eta)) * STEP / q;
                longest = longest.max(length * sigma / ((1.0 + sigma) * sizes));
            }
        }
        let measures = audit(&run, &instance);
        let ceiling = run.completed as f64 + refused;
        assert!(
            (measures[&CEILING] + 0.5 - ceiling).abs() < 0.5 + 0.002 * ceiling,
            "{ceiling} {measures:?}"
        );
        assert!(
            (-1e-9..0.02).contains(&(measures[&SPELL_SHARE] - longest)),
            "{longest} {measures:?}"
        );
    }
}
