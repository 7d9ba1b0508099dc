//! The instance and the algorithm behind a row, made again from what the folder has kept.

use std::path::Path;
use std::time::Duration;

use slackline_model::text::quoted;
use slackline_model::{InputError, Instance};
use slackline_online::{Algorithm, Algorithms};
use slackline_results::Point;
use slackline_workload::{Families, Request};

use super::commands::Commands;
use super::{Folder, code};
use crate::file::{self, Library, Sources};
use crate::grid::Task;
use crate::key::Key;
use crate::plan::with_values;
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
        let task = self.grid.task_of_row(row).ok_or_else(|| {
            let rows = self.grid.plan.rows();
            self.error(format!("has no row {row}; use 1 to {rows}"))
        })?;
        let generate = |base: &Path| {
            self.with_library(algorithms, families, base, |library| self.generate(&task, library))
        };
        let input = self.grid.plan.sources[task.source].keys.get("path");
        let is_only_here = |base: &&Path| {
            input.is_some_and(|it| !base.join(it).exists() && Path::new(it).exists())
        };
        let instance = match self.base().filter(|base| !is_only_here(base)) {
            Some(base) => generate(base).or_else(|error| generate(Path::new("")).or(Err(error))),
            None => generate(Path::new("")),
        }?;
        Ok((instance, self.point_of(row)))
    }

    /// Whether an algorithm of this name was swept.
    pub fn has_algorithm(&self, name: &str) -> bool {
        self.grid.plan.traits.contains_key(name)
    }

    /// The algorithm that the experiment calls `name`, with its code as it was swept, and with the
    /// values that all its runs shared. A `call_limit` replaces the experiment's.
    pub fn algorithm(
        &self,
        name: &str,
        algorithms: &Algorithms,
        call_limit: Option<Duration>,
    ) -> Result<Algorithm, InputError> {
        let base = self.base().unwrap_or(Path::new(""));
        let algorithm = self.with_library(algorithms, &Families::builtin(), base, |library| {
            library.loader.call_limit = call_limit.unwrap_or(library.loader.call_limit);
            self.swept(name, library)
        })?;
        let mut points = self.grid.plan.points.iter().filter(|point| point.algorithm == name);
        let mut shared = points.next().map_or(Vec::new(), |first| first.parameters.to_vec());
        points.for_each(|point| shared.retain(|value| point.parameters.contains(value)));
        Ok(with_values(algorithm, &shared))
    }

    /// The commands that repeat the run and the solve of `row`, one on each line. The shell calls
    /// this `program`, reaches the folder as `dir`, and has the row's instance in `file`.
    pub fn replay(&self, row: usize, program: &str, dir: &Path, file: &Path) -> [String; 2] {
        let (commands, point) =
            (Commands { plan: &self.grid.plan, program, dir, file }, self.point_of(row));
        [commands.simulate(point), commands.opt(point)]
    }

    fn point_of(&self, row: usize) -> &Point {
        let points = &self.grid.plan.points;
        &points[row.saturating_sub(1) % points.len()]
    }

    /// The folder of the experiment file, if that is still there.
    fn base(&self) -> Option<&Path> {
        let base = self.origin.file.as_deref().unwrap_or(&self.dir).parent();
        base.filter(|base| base.as_os_str().is_empty() || base.is_dir())
    }

    fn with_library<T>(
        &self,
        algorithms: &Algorithms,
        families: &Families,
        base: &Path,
        work: impl FnOnce(&mut Library) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        // A user's program runs in `base`.
        let copies = code::kept(&self.grid.plan, &self.dir).and_then(|it| it.canonicalize().ok());
        let sources = Sources { algorithms, families, base, copies: copies.as_deref() };
        file::with_library(&self.origin.provenance.experiment, sources, work)
    }

    /// Refuses code that is not what made the rows, as where the folder has no copy of it.
    fn swept(&self, name: &str, library: &mut Library) -> Result<Algorithm, InputError> {
        let algorithm = library.algorithm(name)?;
        let (present, swept) = (library.origin_of(name).1, self.grid.plan.programs.get(name));
        if swept.is_none_or(|swept| swept.starts_with(&present)) {
            return Ok(algorithm);
        }
        Err(self.error(format!(
            "{} has been edited since the sweep, and this folder has no copy of its code; restore \
             it, or run the sweep again",
            quoted(name)
        )))
    }

    fn generate(&self, task: &Task, library: &mut Library) -> Result<Instance, InputError> {
        let plan = &self.grid.plan;
        let (source, point) = (&plan.sources[task.source], &plan.points[task.points.start]);
        let workload = library.workload(&source.workload.family, &source.keys);
        let workload = workload.map_err(|failure| failure.error)?;
        if source.adaptive {
            self.swept(&point.algorithm, library)?;
            source.rival.iter().try_for_each(|rival| self.swept(&rival.name, library).map(drop))?;
        }
        let generate = |request: &Request| workload.generate(request);
        let instance =
            plan.ask(source, &library.algorithms, point, task.repetition, generate)?.instance;

        let weights = instance.weights(point.objective)?;
        let problem = Key::of_problem(&instance, point.machines, point.objective, &weights);
        let is_same = match State::new(&self.grid, &self.ledger, task).problem() {
            Some(measured) => measured == problem,
            None => source.identity.starts_with(workload.identity()),
        };
        if is_same {
            return Ok(instance);
        }
        let cause = match workload.was_misread_as(&source.identity) {
            Some(how) => format!("because {how}. Run the sweep again to correct the row"),
            None => format!(
                "so an input file or the program has changed; use those that sweep.json names \
                 (version {})",
                self.origin.provenance.version
            ),
        };
        Err(self.error(format!("the row's instance comes out differently now, {cause}")))
    }

    fn error(&self, message: String) -> InputError {
        InputError::new(message).in_file(self.dir.display())
    }
}
