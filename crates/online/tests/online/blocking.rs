use slackline_model::{Instance, Rational};
use slackline_online::{Run, Setting};

use crate::plain::blocking::{Constants, Plain, RareRules};
use crate::support::*;

const VARIANTS: [&str; 3] = ["blocking", "blocking-journal", "blocking-tuned"];

/// Asserts that the run is the plain version's, to the last interval and completion.
fn compare_with_plain(
    name: &str,
    instance: &Instance,
    setting: &Setting,
    rare: &mut RareRules,
) -> Run {
    let run = algorithm(name).run(instance, setting).unwrap();
    let half = setting.epsilon.clone().min(1.into()) / 2;
    let delta = setting.delta.clone().unwrap_or(half.clone()).max(half);
    let (beta, gamma) = run.promise.beta_and_gamma().unwrap();
    let constants = Constants {
        delta,
        beta: beta.clone(),
        gamma: gamma.clone(),
        journal: name == "blocking-journal",
    };
    let jobs = jobs_in_ticks_of(&run, instance);
    let plain = Plain::run(&jobs, setting.machines, &constants, rare);

    let schedule = run.schedule.clone();
    let admitted: Vec<_> = schedule.admissions.into_iter().zip(schedule.intervals).collect();
    for (ours, theirs) in admitted.iter().zip(&plain.admitted) {
        assert_eq!(ours, theirs, "{name} at {setting:?} on {jobs:?}");
    }
    assert_eq!(admitted.len(), plain.admitted.len());
    assert_eq!(completions(&run, &jobs), plain.completions());
    run
}

/// Calls `test` on aimed instances, and asserts that they reached every rare rule.
fn on_aimed_runs(name: &str, test: impl Fn(&Instance, &Setting, &Run)) {
    let mut rare = RareRules::default();
    for setting in settings() {
        for seed in 0..40 {
            let instance = aimed(&algorithm(name), &setting, seed);
            test(&instance, &setting, &compare_with_plain(name, &instance, &setting, &mut rare));
        }
    }
    let RareRules { splits, shifts, extensions, extended_ancestors } = rare;
    assert!(
        [splits, shifts, extensions, extended_ancestors].iter().all(|&count| count >= 20),
        "{rare:?}"
    );
}

fn s_of(run: &Run) -> Rational {
    run.promise.delta_effective.clone().unwrap().min(1.into())
}

#[test]
fn every_admitted_job_finishes_within_its_first_interval() {
    for name in VARIANTS {
        on_aimed_runs(name, |instance, _, run| {
            let jobs = jobs_in_ticks_of(run, instance);
            let completions = completions(run, &jobs);
            for admission in &run.schedule.admissions {
                let span = completions[admission.job].unwrap() - admission.time;
                assert!(Rational::new(span, jobs[admission.job].processing) <= s_of(run) + 1);
            }
            assert_eq!((run.completed, run.late), (run.schedule.admissions.len(), 0));
        });
    }
}

#[test]
fn intervals_nest_and_stay_within_lemma_4() {
    for name in VARIANTS {
        on_aimed_runs(name, |instance, _, run| {
            let jobs = jobs_in_ticks_of(run, instance);
            let admitted = || run.schedule.admissions.iter().zip(&run.schedule.intervals);
            for (place, (admission, own)) in admitted().enumerate() {
                let stretch =
                    Rational::new(own.end - admission.time, jobs[admission.job].processing);
                assert!(stretch <= s_of(run) * 2 + 1);
                for (earlier, outer) in admitted().take(place) {
                    let overlaps =
                        earlier.machine == admission.machine && admission.time < outer.end;
                    assert!(!overlaps || own.end <= outer.end);
                    assert!(overlaps || own.parent != Some(earlier.job));
                }
            }
        });
    }
}

#[test]
fn cutting_off_later_jobs_changes_no_earlier_decision() {
    on_aimed_runs("blocking", |instance, setting, run| {
        let jobs = instance.jobs();
        for cut in jobs.iter().step_by(9).map(|job| job.release) {
            let earlier = jobs.iter().copied().take_while(|job| job.release <= cut).collect();
            let prefix =
                algorithm("blocking").run(&Instance::new(earlier, 1).unwrap(), setting).unwrap();
            assert_eq!(decisions_until(&prefix, cut), decisions_until(run, cut));
        }
    });
}

#[test]
fn constants_without_a_guarantee_follow_the_same_rules() {
    let (mut rare, mut late) = (RareRules::default(), 0);
    for (beta, gamma) in [("0", "1"), ("1", "1/2"), ("5/3", "2/3"), ("3", "1/4")] {
        for setting in settings() {
            let setting = setting.with_constants(Some(number(beta)), Some(number(gamma))).unwrap();
            for (name, seed) in
                (0..5).flat_map(|seed| [("blocking", seed), ("blocking-journal", seed)])
            {
                let run = compare_with_plain(
                    name,
                    &aimed(&algorithm(name), &setting, seed),
                    &setting,
                    &mut rare,
                );
                assert!(!run.promise.guaranteed && run.promise.bound.is_none());
                late += run.late;
            }
        }
    }
    assert!(late > 0 && rare.splits > 0 && rare.shifts > 0);
}
