//! A validated experiment, ready to run.

use std::fs::File;
use std::io::Read;
use std::path::{self, Path};
use std::sync::Arc;
use std::time::Duration;

use slackline_external::Code;
use slackline_model::InputError;
use slackline_online::Algorithms;
use slackline_results::Provenance;
use slackline_workload::{Families, Workload};

use crate::error::reading;
use crate::file::{Detail, Presentation, Sources};
use crate::folder::{self, Origin};
use crate::grid::Grid;
use crate::{Folder, file, journal, slurm, upgrade};

/// An experiment file that has been validated as a whole, with its input files read.
pub struct Experiment {
    pub(crate) origin: Origin,
    pub(crate) grid: Arc<Grid>,
    /// One for each of the plan's sources.
    pub(crate) workloads: Vec<Workload>,
    pub(crate) algorithms: Algorithms,
    /// The algorithms and workloads that run in other processes.
    pub(crate) code: Vec<Code>,
    pub(crate) call_limit: Duration,
    pub(crate) slurm: slurm::Settings,
    presentation: Presentation,
    notes: Vec<String>,
    warnings: Vec<InputError>,
    /// Where the file sets `time_limit` or `work_limit`.
    line_of_limit: Option<usize>,
}

impl Experiment {
    /// Reads the experiment file at `path`.
    pub fn read(
        path: &Path,
        algorithms: &Algorithms,
        families: &Families,
    ) -> Result<Self, InputError> {
        Self::parse(path, &text_of(path)?, algorithms, families)
    }

    /// The text of an experiment from `source`, which need not end.
    pub fn read_text(source: impl Read) -> Result<String, InputError> {
        file::read_text(source)
    }

    /// Takes `text` for the content of the file at `path`.
    pub fn parse(
        path: &Path,
        text: &str,
        algorithms: &Algorithms,
        families: &Families,
    ) -> Result<Self, InputError> {
        Self::submitted(path, text, None, algorithms, families)
    }

    /// Like [`parse`](Self::parse), for a Slurm task. `copies` is the folder in which the submission
    /// kept the code that runs in other processes.
    pub fn submitted(
        path: &Path,
        text: &str,
        copies: Option<&Path>,
        algorithms: &Algorithms,
        families: &Families,
    ) -> Result<Self, InputError> {
        Self::parse_in(Detail::Whole, path, text, copies, algorithms, families)
    }

    /// Like [`read`](Self::read), for a dry run: the experiment can be [previewed](Self::preview),
    /// but must not be run. On a large grid it lacks the bounds, which take most of the time.
    pub fn outline(
        path: &Path,
        algorithms: &Algorithms,
        families: &Families,
    ) -> Result<Self, InputError> {
        Self::parse_in(Detail::Outline, path, &text_of(path)?, None, algorithms, families)
    }

    fn parse_in(
        detail: Detail,
        path: &Path,
        text: &str,
        copies: Option<&Path>,
        algorithms: &Algorithms,
        families: &Families,
    ) -> Result<Self, InputError> {
        let base = path.parent().unwrap_or(Path::new(""));
        let contents = file::parse(text, Sources { algorithms, families, base, copies }, detail)
            .map_err(|error| error.in_file(path.display()))?;
        let origin = Origin {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            file: path::absolute(path).ok(),
            provenance: Provenance {
                version: env!("CARGO_PKG_VERSION").into(),
                experiment: text.into(),
                inputs: inputs(&contents),
                machine: folder::this_machine(),
            },
        };
        let file::Contents {
            plan,
            workloads,
            algorithms,
            code,
            call_limit,
            slurm,
            presentation,
            notes,
            warnings,
            line_of_limit,
        } = contents;
        let warnings = warnings.into_iter().map(|it| it.in_file(path.display())).collect();
        Ok(Self {
            origin,
            grid: Arc::new(Grid::new(plan)),
            workloads,
            algorithms,
            code,
            call_limit,
            slurm,
            presentation,
            notes,
            warnings,
            line_of_limit,
        })
    }

    /// Like [`parse`](Self::parse), for an experiment that is part of a program. Its output folder
    /// records no path, so input files belong beside that folder.
    pub fn embedded(
        path: impl AsRef<Path>,
        text: &str,
        algorithms: &Algorithms,
        families: &Families,
    ) -> Result<Self, InputError> {
        let mut experiment = Self::parse(path.as_ref(), text, algorithms, families)?;
        experiment.origin.file = None;
        Ok(experiment)
    }

    /// Gives the whole sweep this time, in place of a limit for each solve. It is then run by
    /// [`Timed`](crate::Timed), or submitted.
    pub fn set_total_time(&mut self, time: Duration) -> Result<(), InputError> {
        match (self.line_of_limit, self.grid.plan.stopping.work_limit) {
            (Some(line), Some(_)) => {
                let message = "work_limit: it gives the same rows at any speed, which a sweep that \
                               ends by the clock cannot; remove it, or leave out --for and --until";
                let file = self.origin.file.as_deref().unwrap_or(self.name().as_ref());
                return Err(InputError::new(message).at_line(line).in_file(file.display()));
            }
            (Some(_), None) => self.notes.push(
                "`time_limit` is not used; the sweep shares out its time among the solves".into(),
            ),
            (None, _) => {}
        }
        Arc::make_mut(&mut self.grid).plan.stopping.total_time = Some(time);
        Ok(())
    }

    /// The file's name without its ending.
    pub fn name(&self) -> &str {
        &self.origin.name
    }

    /// What the user should know before it runs, such as grid points and rows that were left out.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What is probably not as the user meant it, such as a key that has no effect.
    pub fn warnings(&self) -> &[InputError] {
        &self.warnings
    }

    /// Why rows that `dir` has from an earlier release are done again.
    pub fn corrections(&self, dir: &Path) -> Vec<String> {
        let earlier = || folder::plan_in(dir);
        upgrade::notices(earlier, &self.grid.plan, &self.workloads)
    }

    /// What `dir` already holds of this experiment. Nothing is written.
    pub fn preview(&self, dir: &Path) -> Result<Folder, InputError> {
        folder::require_usable(dir, &self.origin, &self.grid.plan)?;
        self.load(dir)
    }

    pub(crate) fn load(&self, dir: &Path) -> Result<Folder, InputError> {
        Ok(Folder {
            dir: dir.into(),
            origin: self.origin.clone(),
            presentation: self.presentation.clone(),
            grid: self.grid.clone(),
            ledger: journal::load(dir, &self.grid.plan)?,
            whole: Default::default(),
        })
    }
}

fn text_of(path: &Path) -> Result<String, InputError> {
    let file = File::open(path).map_err(reading(path))?;
    file::read_text(file).map_err(|error| error.in_file(path.display()))
}

fn inputs(contents: &file::Contents) -> Vec<(String, String)> {
    let mut inputs: Vec<_> =
        contents.workloads.iter().flat_map(Workload::inputs).cloned().collect();
    inputs.extend(contents.code.iter().map(|it| (it.name().into(), it.checksum().into())));
    inputs.sort();
    inputs.dedup();
    inputs
}
