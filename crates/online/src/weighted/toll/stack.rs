//! The jobs on one machine, and the toll that they ask of a further one.

use slackline_model::{Rational, Ticks};

use crate::{JobId, Machines};

#[derive(Clone)]
struct Admitted {
    job: JobId,
    weight: Rational,
    /// s = d − a − p, as of its admission.
    slack: Ticks,
    /// w, and w/s.
    rough: [f64; 2],
}

/// The last job is the top one, which runs.
#[derive(Clone, Default)]
pub(super) struct Stack(Vec<Admitted>);

impl Stack {
    /// 2 Σ w · min(1, `size`/s)
    pub(super) fn toll(&self, size: Ticks) -> Rational {
        let part = |it: &Admitted| &it.weight * Rational::new(size.min(it.slack), it.slack);
        self.0.iter().fold(Rational::from(0), |sum, it| sum + part(it)) * 2
    }

    /// The toll in floats.
    pub(super) fn estimate(&self, size: f64) -> f64 {
        let part = |&Admitted { rough: [weight, rate], .. }: &Admitted| weight.min(rate * size);
        2.0 * self.0.iter().map(part).sum::<f64>()
    }

    /// Whether every toll is 0.
    pub(super) fn is_free(&self) -> bool {
        self.0.iter().all(|it| !it.weight.is_positive())
    }

    /// Puts `id` on top, and drops the jobs below it that can no longer finish.
    pub(super) fn push(&mut self, id: JobId, machines: &mut Machines) {
        let (job, weight) = (machines.job(id), machines.weight(id));
        let mut finish = machines.now() + job.processing;
        let slack = job.deadline - finish;
        for place in (0..self.0.len()).rev() {
            let below = self.0[place].job;
            if finish + machines.remaining(below) <= machines.job(below).deadline {
                finish += machines.remaining(below);
            } else {
                machines.withdraw(self.0.remove(place).job);
            }
        }
        let rough = [weight.to_f64(), weight.to_f64() / slack as f64];
        self.0.push(Admitted { job: id, weight, slack, rough });
    }

    pub(super) fn pop(&mut self) {
        self.0.pop();
    }
}
