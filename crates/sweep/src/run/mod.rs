//! Runs the work that a folder lacks: in one pass, or in several up to a given time.

mod claims;
mod options;
mod patience;
mod problem;
mod progress;
mod recorder;
mod replays;
mod running;
mod runs;
mod solving;
mod threads;
mod timed;
mod worker;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

pub use options::Options;
pub(crate) use problem::Problem;
use progress::Progress;
use running::Running;
pub use timed::Timed;
use worker::{Pace, Worker};

use crate::journal::Bracket;
use crate::state::unfinished;
use crate::stopping::Stopping;
use crate::{Experiment, Folder, SweepError};

/// Each solve gets what the experiment file says.
impl Pace for Stopping {
    fn wants(&self, bracket: Bracket) -> bool {
        bracket.needs_solving(self.gap)
    }

    fn time_limit(&self, _: &Problem) -> Duration {
        self.time_limit
    }
}

impl Experiment {
    /// Does the work that `dir` lacks, and returns the folder as it is afterwards.
    ///
    /// The process may be ended at any moment; that loses only the work in hand.
    pub fn run(&self, dir: &Path, options: &Options) -> Result<Folder, SweepError> {
        let progress = Arc::new(Progress::new(self.name(), None, options.progress));
        let (sweep, before) = Running::open(self, dir, options.shard, &progress)?;
        if before.tally(options.shard).is_finished() {
            return Ok(before);
        }

        let mut tasks: Vec<_> = unfinished(&self.grid, &before.ledger, options.shard).collect();
        tasks.sort_unstable_by_key(|due| (due.round, due.task.place));
        let runs = tasks.iter().map(|due| due.task.points.len()).sum();
        progress.begin_runs(runs, std::slice::from_ref(&before), options.shard);
        let worker = Worker::new(sweep.clone(), before.ledger, self.grid.plan.stopping.clone());
        let next = AtomicUsize::new(0);
        let step = move || match tasks.get(next.fetch_add(1, Relaxed)) {
            Some(due) => worker.finish(&due.task).map(|()| true),
            None => Ok(false),
        };
        let worked = threads::work(options.threads, std::slice::from_ref(&sweep), step, || {
            progress.tick();
            Ok(true)
        });
        progress.finish();
        sweep.recorder.close();
        worked?;
        // The journal is read again, with what other shards have added.
        Ok(self.load(dir)?)
    }
}
