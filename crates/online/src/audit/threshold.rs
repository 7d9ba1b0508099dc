//! The threshold u over time, rebuilt from the intervals as section 4.2 defines it.

use std::collections::BTreeSet;
use std::iter;

use slackline_model::{Job, Ticks};

use super::Trace;
use super::fold_tree::FoldTree;
use crate::available::{UNBOUNDED, last_available};
use crate::tournament::Tournament;

/// u_τ, rounded up: the largest threshold of any machine. It is a step function.
pub(super) struct Threshold {
    steps: Vec<Ticks>,
    values: FoldTree<Ticks>,
}

impl Threshold {
    /// On each machine, the shortest job j with τ ∈ S(j) ∪ B(j) sets γp_j or p_j/2.
    pub(super) fn over_time(trace: &Trace) -> Self {
        let mut changes = Vec::new();
        for (admission, intervals, processing) in trace.admitted() {
            let scheduling =
                (admission.time..intervals.end, trace.constants.gamma.times_ceil(processing));
            let blocking =
                intervals.blocking.iter().map(|part| (part.clone(), (processing + 1) / 2));
            for (part, threshold) in iter::once(scheduling).chain(blocking) {
                let holder = (processing, admission.job, threshold);
                changes.push((part.start, true, admission.machine, holder));
                changes.push((part.end, false, admission.machine, holder));
            }
        }
        changes.sort_unstable();

        let mut holders = vec![BTreeSet::new(); trace.machines];
        let mut per_machine = Tournament::new(trace.machines, UNBOUNDED);
        let (mut steps, mut values) = (vec![Ticks::MIN], vec![UNBOUNDED]);
        for moment in changes.chunk_by(|a, b| a.0 == b.0) {
            for &(_, starts, machine, holder) in moment {
                if starts {
                    holders[machine].insert(holder);
                } else {
                    holders[machine].remove(&holder);
                }
                per_machine
                    .set(machine, holders[machine].first().map_or(UNBOUNDED, |holder| holder.2));
            }
            steps.push(moment[0].0);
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
    pub(super) fn left_waiting(&self, trace: &Trace) -> usize {
        let stretch = &trace.constants.delta + 1;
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
