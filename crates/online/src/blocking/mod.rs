//! The blocking algorithm: Algorithm 1 of Eberle, Megow and Schewior (ESA 2020).
//!
//! The paper's admission routine asks each machine in turn whether it takes j*. The answer depends
//! on p alone, so each machine states its threshold u instead, and a tree finds the first one.

mod classes;
mod constants;
mod periods;
mod tuning;

use slackline_model::{Commitment, Intervals, Ticks};

pub(crate) use constants::{Constants, Variant, require_beta, require_gamma};
use periods::BlockingPeriods;

use crate::available::{Available, UNBOUNDED};
use crate::tournament::Alarms;
use crate::{Algorithm, JobId, Machines, OnlineAlgorithm, Promise, Setting, audit};

/// A job j whose scheduling interval S(j) holds τ.
struct Open {
    job: JobId,
    admission: usize,
    processing: Ticks,
    /// e_j
    end: Ticks,
    /// ⌈γp_j⌉: a child must be shorter.
    child_limit: Ticks,
    /// The threshold that B(j) will set for j's siblings.
    sibling_limit: Ticks,
    children: BlockingPeriods,
}

pub(crate) struct Blocking {
    constants: Constants,
    commitment: Commitment,
    available: Available,
    /// K for each machine. Intervals nest, so the shortest job is the last.
    open: Vec<Vec<Open>>,
    /// When each machine's next scheduling interval or blocking period ends.
    interval_ends: Alarms,
    /// One entry per admission, complete once its intervals lie in the past.
    record: Vec<Intervals>,
}

impl OnlineAlgorithm for Blocking {
    fn promise(&self) -> Promise {
        self.constants.promise(self.commitment.clone())
    }

    fn denominator(&self) -> Ticks {
        self.constants.denominator()
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.available.insert(job, machines);
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        let now = machines.now();
        // Event: ending of a blocking period or scheduling interval.
        while let Some(machine) = self.interval_ends.due(now) {
            self.end_intervals(machine, now);
            self.announce(machine);
        }
        // Admission routine. It calls itself after each admission.
        while let Some((job, machine)) = self.available.admit_shortest(machines) {
            self.open_interval(job, machines.job(job).processing, machine, now);
            self.announce(machine);
        }
        self.interval_ends.earliest()
    }

    fn take_intervals(&mut self) -> Vec<Intervals> {
        for machine in 0..self.open.len() {
            self.end_intervals(machine, Ticks::MAX);
        }
        std::mem::take(&mut self.record)
    }
}

impl Blocking {
    pub(crate) fn algorithm(name: &str, variant: Variant) -> Algorithm {
        let make = move |setting: &_| Ok(Self::new(Constants::new(setting, variant)?, setting));
        Algorithm::fallible(name, make)
            .with_parameters(variant.parameters())
            .with_audit(audit::OF_BLOCKING)
    }

    fn new(constants: Constants, setting: &Setting) -> Self {
        Self {
            commitment: setting.commitment(),
            available: Available::new(&constants.delta, setting.machines),
            open: (0..setting.machines).map(|_| Vec::new()).collect(),
            interval_ends: Alarms::new(setting.machines),
            record: Vec::new(),
            constants,
        }
    }

    /// Steps 1 and 2 of the admission routine, for j* = `job`.
    fn open_interval(&mut self, job: JobId, processing: Ticks, machine: usize, now: Ticks) {
        let open = &mut self.open[machine];
        // 1. a* ← τ and e* ← a* + (1 + δ)p*.
        let length = self.constants.interval_length(processing);
        let end = now + length;
        // A late child, with e* > e_j: modify S(k) for k ∈ K.
        for ancestor in open.iter_mut().rev().take_while(|ancestor| ancestor.end < end) {
            ancestor.end = end;
        }
        let (mut parent, mut sibling_limit) = (None, 0);
        if let Some(shortest) = open.last_mut() {
            // 2. Update B(k) for the lower classes. No other class has a period left at τ.
            let shift = length + self.constants.blocking_length(processing);
            shortest.children.split_and_shift(now, shift, &mut self.record);
            parent = Some(shortest.job.index());
            sibling_limit =
                classes::unblocked_below(self.constants.variant, shortest.child_limit, processing);
        }
        open.push(Open {
            job,
            admission: self.record.len(),
            processing,
            end,
            child_limit: self.constants.gamma.times_ceil(processing),
            sibling_limit,
            children: BlockingPeriods::until(end),
        });
        self.record.push(Intervals { parent, end, blocking: Vec::new() });
    }

    /// B(k) = [e_k, f_k) is laid down when S(k) ends, as a late child can move e_k until then.
    fn end_intervals(&mut self, machine: usize, now: Ticks) {
        let open = &mut self.open[machine];
        while let Some(mut ended) = open.pop_if(|job| job.end <= now) {
            ended.children.expire(now, &mut self.record);
            self.record[ended.admission].end = ended.end;
            if let Some(parent) = open.last_mut() {
                let period =
                    ended.end..ended.end + self.constants.blocking_length(ended.processing);
                parent.children.push(ended.admission, period, ended.sibling_limit);
            }
        }
        if let Some(shortest) = open.last_mut() {
            shortest.children.expire(now, &mut self.record);
        }
    }

    /// States the machine's threshold u, and when it next rises.
    fn announce(&mut self, machine: usize) {
        let (threshold, until) = match self.open[machine].last() {
            // K = ∅
            None => (UNBOUNDED, None),
            Some(shortest) => match shortest.children.current() {
                // j* must belong to a class of j …
                None => (shortest.child_limit, Some(shortest.end)),
                // … that is higher than every class which blocks τ.
                Some((limit, end)) => (limit, Some(end)),
            },
        };
        self.available.set_threshold(machine, threshold);
        self.interval_ends.set(machine, until);
    }
}
