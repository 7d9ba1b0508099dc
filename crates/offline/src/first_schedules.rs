//! The schedules that the parts start from, and what is left of them under a very short limit.

use std::time::{Duration, Instant};

use crate::list_scheduling::best_fit;
use crate::list_scheduling::greedy;
use crate::list_scheduling::tuning::GREEDY_PROBES;
use crate::portfolio::bounds::Bounds;
use crate::portfolio::budget::Budget;
use crate::problem::part::Part;
use crate::problem::solution::Solution;
use crate::problem::time::Time;

/// What it takes to build and check a schedule: for each job, and for each that it completes.
const FINISHING: [Duration; 2] = [Duration::from_nanos(150), Duration::from_nanos(750)];
/// With less time for each job, the parts are taken as they come.
pub(crate) const UNHURRIED: Duration = Duration::from_micros(2);
/// However short the limit, the first schedule gets this long, and twice as long to be finished.
const GRACE: Duration = Duration::from_millis(50);

/// What must be kept back from the limit, for a schedule that completes `taken` of so many `jobs`.
pub(crate) fn finishing(jobs: u32, taken: usize) -> Duration {
    FINISHING[0] * jobs + FINISHING[1] * taken as u32
}

/// Gives each part a list schedule, as far as the time limit allows.
pub(crate) struct FirstSchedules {
    budget: Budget<'static>,
    /// When the schedule must be checked.
    end: Option<Instant>,
    taken: usize,
    is_cut_short: bool,
}

impl FirstSchedules {
    pub(crate) fn new(end: Option<Instant>) -> Self {
        let slice = |end: Instant| end.saturating_duration_since(Instant::now()).mul_f64(0.7);
        let budget = Budget::new(u64::MAX, end.map(|end| slice(end).max(GRACE)), &[]);
        Self { budget, end, taken: 0, is_cut_short: false }
    }

    pub(crate) fn of<T: Time>(&mut self, part: &Part<T>) -> Bounds<T> {
        // `greedy` looks at only a few machines and pushes out one job at most, but is quick however
        // many are pending.
        let needs_more = part.machines > GREEDY_PROBES || part.is_weighted;
        let may_walk = needs_more && part.jobs.len() > part.machines && best_fit::is_quick(part);
        let best_fit = may_walk
            .then(|| self.budget.lend(0.8, |budget| best_fit::assign(part, |_| true, budget)));
        let name = if matches!(best_fit, Some(Some(_))) { best_fit::NAME } else { greedy::NAME };
        let mut assignment = best_fit
            .flatten()
            .unwrap_or_else(|| greedy::assign(part.jobs, part.machines, &mut self.budget));
        // With a machine for each job the part is settled here, so no solution needs more machines.
        if part.jobs.len() > part.machines {
            self.is_cut_short |= !self.budget.is_left();
            let quota = self.quota();
            for machine in assignment.iter_mut().filter(|machine| machine.is_some()) {
                if self.taken < quota {
                    self.taken += 1;
                } else {
                    (*machine, self.is_cut_short) = (None, true);
                }
            }
        }
        Bounds::new(part, Solution::Assigned(assignment), name)
    }

    /// For so many jobs a schedule can still be finished.
    fn quota(&self) -> usize {
        let Some(end) = self.end else { return usize::MAX };
        let left = end.saturating_duration_since(Instant::now()) + 2 * GRACE;
        // Finishing takes twice as long when all jobs are pending at once.
        left.div_duration_f64(2 * FINISHING[1]) as usize
    }

    pub(crate) fn warning(&self, jobs: u32) -> Option<String> {
        let enough = (4 * UNHURRIED * jobs).as_secs() + 1;
        self.is_cut_short.then(|| {
            format!(
                "the time limit cut the first schedule short, so an online algorithm may beat the \
                 lower end; a limit of {enough}s would do"
            )
        })
    }
}
