use slackline_model::{Intervals, Ticks};

use crate::{JobId, Machines, Promise};

/// A scheduler that learns of each job at its release. Its [`Setting`](crate::Setting) and the jobs
/// must decide all that it does.
///
/// At each moment the simulator reports all completions, then all releases, and then calls
/// [`decide`](Self::decide) once. Jobs of size 0 complete by themselves and are not reported.
pub trait OnlineAlgorithm {
    /// What the checker holds this algorithm to.
    fn promise(&self) -> Promise;

    /// Every size and time of a job will be a multiple of this, so that the algorithm can divide
    /// by it exactly.
    fn denominator(&self) -> Ticks {
        1
    }

    /// `job` is released now.
    fn on_release(&mut self, job: JobId, machines: &mut Machines);

    /// `job` has just finished on `machine`, on time or not.
    fn on_completion(&mut self, job: JobId, machine: usize, machines: &mut Machines) {
        let _ = (job, machine, machines);
    }

    /// Acts on all that happened at this moment. Returns a later time at which to be called again
    /// if no release or completion comes first.
    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        let _ = machines;
        None
    }

    /// After the run: why an algorithm in another process stopped answering.
    #[doc(hidden)]
    fn failure(&self) -> Option<&str> {
        None
    }

    /// After the run: nothing, or the intervals of each admission, for its audit and the Gantt
    /// chart. A parent is the [`JobId::index`] of a job that was admitted earlier.
    fn take_intervals(&mut self) -> Vec<Intervals> {
        Vec::new()
    }
}
