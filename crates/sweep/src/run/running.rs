//! An experiment at work in its folder.

use std::path::Path;
use std::sync::Arc;

use slackline_online::Algorithms;
use slackline_workload::Workload;

use super::patience::{Patience, Suspect};
use super::progress::Progress;
use super::recorder::Recorder;
use super::replays::Replays;
use crate::artifact::Artifact;
use crate::grid::Grid;
use crate::journal::{Record, Writer};
use crate::{Experiment, Folder, Shard, SweepError, folder};

/// All that a thread needs. It borrows nothing, since a thread may outlast the sweep's time.
pub(super) struct Running {
    pub(super) grid: Arc<Grid>,
    pub(super) workloads: Vec<Workload>,
    pub(super) algorithms: Algorithms,
    pub(super) recorder: Recorder,
    pub(super) artifact: Option<Artifact>,
    pub(super) patience: Patience,
    pub(super) replays: Replays,
}

impl Running {
    /// Locks the journal of `shard`, and makes the experiment's grid the present one of `dir`.
    pub(super) fn open(
        experiment: &Experiment,
        dir: &Path,
        shard: Shard,
        progress: &Arc<Progress>,
    ) -> Result<(Arc<Self>, Folder), SweepError> {
        let Experiment { origin, grid, workloads, algorithms, code, call_limit, .. } = experiment;
        folder::require_usable(dir, origin, &grid.plan)?;
        let made = origin.provenance.clone();
        let writer = Record::Writer { version: made.version, machine: made.machine };
        let journal = Writer::open(dir, shard, &writer)?;
        let before = experiment.load(dir)?;
        origin.record(&grid.plan, dir)?;
        folder::keep_code(code, &grid.plan, dir)?;
        progress.announce_rechecks(experiment.name(), before.tally(shard).unconfirmed);
        let running = Self {
            grid: grid.clone(),
            workloads: workloads.clone(),
            algorithms: algorithms.clone(),
            recorder: Recorder::new(journal, progress.clone()),
            artifact: grid.plan.stopping.certificates.then(|| Artifact::open(dir)).transpose()?,
            patience: Patience::new(*call_limit),
            replays: Replays::default(),
        };
        Ok((Arc::new(running), before))
    }

    /// Whether the algorithm of `point` has taken too long too often.
    pub(super) fn has_given_up_on(&self, point: usize) -> bool {
        self.patience.has_given_up(|| Suspect::algorithm(point, &self.grid.plan.points[point]))
    }
}
