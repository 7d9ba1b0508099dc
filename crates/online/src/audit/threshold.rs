//! The threshold u of section 4.2, over all machines.

use slackline_model::{Job, Rational, Ticks};

use super::fold_tree::FoldTree;
use super::holds::Step;
use super::trace::Trace;
use crate::available::UNBOUNDED;
use crate::tournament::Tournament;
use crate::waiting::last_available;

/// u_τ, rounded up: the largest threshold of any machine. It is a step function.
pub(super) struct Threshold {
    steps: Vec<Ticks>,
    values: FoldTree<Ticks>,
}

impl Threshold {
    pub(super) fn largest(of_machines: &[Step], machines: usize) -> Self {
        let mut per_machine = Tournament::new(machines, UNBOUNDED);
        let (mut steps, mut values) = (vec![Ticks::MIN], vec![UNBOUNDED]);
        for moment in of_machines.chunk_by(|a, b| a.time == b.time) {
            moment.iter().for_each(|step| per_machine.set(step.machine, step.threshold));
            steps.push(moment[0].time);
            values.push(per_machine.max());
        }
        Self { steps, values: FoldTree::new(values, Ticks::max) }
    }

    /// Whether `size` < u_τ for some τ with `from` ≤ τ ≤ `to`.
    pub(super) fn exceeds(&self, size: Ticks, from: Ticks, to: Ticks) -> bool {
        let steps_until = |time: Ticks| self.steps.partition_point(|&step| step <= time);
        from <= to
            && self.values.fold(steps_until(from) - 1..steps_until(to)).is_some_and(|u| size < u)
    }

    /// Jobs that were available and below u_τ at some τ, and not admitted then. Property (ii) of
    /// section 4.1 says there are none; Facts 9 and 10 are its case τ = r.
    pub(super) fn left_waiting(&self, trace: &Trace, delta: &Rational) -> usize {
        let stretch = delta + 1;
        let waited = |(job, place): &(&Job, &Option<usize>)| {
            let until = match place {
                Some(place) => trace.schedule.admissions[*place].time - 1,
                None => last_available(job, &stretch),
            };
            job.processing > 0 && self.exceeds(job.processing, job.release, until)
        };
        trace.jobs.iter().zip(&trace.admission_of).filter(waited).count()
    }
}
