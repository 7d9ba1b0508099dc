//! The instance behind a row. It is generated again and held against the journal.

use std::path::Path;

use slackline_model::{InputError, Instance};
use slackline_online::Algorithms;
use slackline_results::Point;
use slackline_workload::{Families, Request};

use super::Folder;
use crate::key::Key;
use crate::plan::{self, Task};
use crate::state::State;

impl Folder {
    /// The instance behind the row with this number, and the row's point.
    ///
    /// Input files are looked for beside the experiment file, and then in the current folder. An
    /// instance other than the one that was measured is never returned.
    pub fn instance(
        &self,
        row: usize,
        algorithms: &Algorithms,
        families: &Families,
    ) -> Result<(Instance, &Point), InputError> {
        let points = &self.grid.plan.points;
        let task = self.grid.task_of_row(row).ok_or_else(|| {
            let rows = self.grid.plan.rows();
            InputError::new(format!("has no row {row}; use 1 to {rows}"))
                .in_file(self.dir.display())
        })?;
        let generate = |base: &Path| self.generate(&task, base, algorithms, families);
        let instance = match self.origin.file.as_deref().unwrap_or(&self.dir).parent() {
            Some(base) => generate(base).or_else(|error| generate(Path::new("")).or(Err(error))),
            None => generate(Path::new("")),
        }?;
        Ok((instance, &points[(row - 1) % points.len()]))
    }

    fn generate(
        &self,
        task: &Task,
        base: &Path,
        algorithms: &Algorithms,
        families: &Families,
    ) -> Result<Instance, InputError> {
        let plan = &self.grid.plan;
        let (source, point) = (&plan.sources[task.source], &plan.points[task.points.start]);
        let workload = (families.configure(&source.workload.family, &source.keys, base))
            .map_err(|failure| failure.error)?;
        // Only an adversary looks at the algorithm, so the others need not be in this program.
        let algorithm = match (algorithms.get(&point.algorithm), algorithms.iter().next()) {
            (Err(_), Some(any)) if !source.adaptive => any,
            (named, _) => named?,
        };
        let setting = plan::setting(point)?;
        let request = Request::new(&setting, algorithm, plan.seed, task.repetition);
        let instance = workload.generate(&request)?.instance;

        let problem = Key::of_problem(&instance.fingerprint(), point.machines);
        let is_same = match State::new(&self.grid, &self.ledger, task).problem() {
            Some(measured) => measured == problem,
            None => source.identity.starts_with(workload.identity()),
        };
        if is_same {
            return Ok(instance);
        }
        let message = format!(
            "the row's instance comes out differently now, so an input file or the program has \
             changed; use those that sweep.json names (version {})",
            self.origin.provenance.version
        );
        Err(InputError::new(message).in_file(self.dir.display()))
    }
}
