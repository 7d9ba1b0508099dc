//! Solving as every test does it: with a certificate that the checker must accept.

use slackline_model::{Instance, Objective};
use slackline_offline::{Optimum, Options, serve_if_worker_with, solve};
use slackline_verify::{Fraction, Job};

/// Lets the calling test be its own MILP worker. Its thread bears the name that runs it again.
pub(crate) fn serve_if_worker() {
    let thread = std::thread::current();
    serve_if_worker_with(&[thread.name().unwrap(), "--exact", "--include-ignored", "--nocapture"]);
}

pub(crate) fn solve_and_verify(instance: &Instance, options: &Options) -> Optimum {
    let mut options = options.clone();
    options.certificate = true;
    let optimum = solve(instance, &options).unwrap();
    verify(instance, &options, &optimum);
    optimum
}

/// The certificate must prove the very bracket, unless `guided labelling` had a part in it.
#[track_caller]
pub(crate) fn verify(instance: &Instance, options: &Options, optimum: &Optimum) {
    let (certificate, mut file) = (optimum.certificate.as_ref().unwrap(), Vec::new());
    certificate.write(&mut file).unwrap();
    let method = &optimum.upper_method;
    let certified = slackline_verify::certificate(rows(instance), &file[..])
        .unwrap_or_else(|refusal| panic!("{method}: {refusal}\n{instance:?}"));
    let setting = certified.setting;
    assert_eq!((setting.machines, setting.migration), (options.machines, options.migration));
    assert_eq!((certified.lower, certified.upper), (optimum.lower_value, certificate.upper()));
    assert!(certified.upper == optimum.upper_value || method.contains("guided"), "{method}");
}

/// The instance as the checker takes it.
pub(crate) fn rows(instance: &Instance) -> impl Iterator<Item = Job> {
    let weights = instance.weights(Objective::Weight).ok();
    let time = |ticks| Fraction(ticks, instance.ticks_per_unit());
    instance.jobs().iter().enumerate().map(move |(index, job)| Job {
        release: time(job.release),
        size: time(job.processing),
        deadline: time(job.deadline),
        weight: weights.as_ref().map(|weights| Fraction(weights.of(index), weights.denominator())),
    })
}
