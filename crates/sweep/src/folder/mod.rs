//! An output folder, and what can be read from it without running anything.

mod claim;
mod code;
mod commands;
mod manifest;
mod replay;

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use slackline_model::InputError;
use slackline_results::{Provenance, Replay, Results, Row};

pub(crate) use claim::require_usable;
pub(crate) use code::{keep as keep_code, kept as kept_code};
use commands::Commands;
pub(crate) use manifest::{Origin, this_machine};

use crate::file::{self, Presentation};
use crate::grid::Grid;
use crate::journal::{self, Ledger};
use crate::plan::Plan;
use crate::state::{State, survey};
use crate::{Shard, Tally};

/// The present grid of `dir`, if it has one that can be read.
pub(crate) fn plan_in(dir: &Path) -> Option<Plan> {
    manifest::read(dir).ok().map(|(_, plan)| plan)
}

/// An output folder as it was at one moment. A sweep may be running in it.
pub struct Folder {
    pub(crate) dir: PathBuf,
    pub(crate) origin: Origin,
    pub(crate) presentation: Presentation,
    pub(crate) grid: Arc<Grid>,
    pub(crate) ledger: Ledger,
    /// Counting a million rows takes a second.
    pub(crate) whole: OnceLock<Tally>,
}

impl Folder {
    /// Reads the folder's grid and journal. It needs neither the experiment's files nor its
    /// algorithms.
    pub fn open(dir: &Path) -> Result<Self, InputError> {
        let (origin, plan) = manifest::read(dir)?;
        let presentation =
            Presentation::parse(&origin.provenance.experiment, &plan, origin.file.as_deref())
                .map_err(|error| {
                    error.in_file(format_args!("the experiment in {}", dir.display()))
                })?;
        let ledger = journal::load(dir, &plan)?;
        let grid = Arc::new(Grid::new(plan));
        Ok(Self { dir: dir.into(), origin, presentation, grid, ledger, whole: OnceLock::new() })
    }

    /// Takes how the results are shown from the experiment file as it is now, if it is still there.
    /// If more than that has changed, nothing is taken and the answer is false.
    pub fn refresh_figures(&mut self) -> Result<bool, InputError> {
        let path = self.origin.file.as_deref().filter(|path| path.is_file());
        let text_of = |path| file::read_text(File::open(path).ok()?).ok();
        let Some((path, text)) = path.and_then(|path| Some((path, text_of(path)?))) else {
            return Ok(true);
        };
        let recorded = &mut self.origin.provenance.experiment;
        if text != *recorded && !file::differ_in_presentation_only(recorded, &text) {
            return Ok(false);
        }
        self.presentation = Presentation::parse(&text, &self.grid.plan, Some(path))
            .map_err(|it| it.in_file(path.display()))?;
        *recorded = text;
        Ok(true)
    }

    /// The experiment's name.
    pub fn name(&self) -> &str {
        &self.origin.name
    }

    /// The experiment file that was run last, unless the experiment was embedded in a program.
    pub fn experiment_file(&self) -> Option<&Path> {
        self.origin.file.as_deref()
    }

    /// How far `shard` has come.
    pub fn tally(&self, shard: Shard) -> Tally {
        let count = || Tally::new(&self.grid, &self.ledger, shard);
        if shard == Shard::ALL { self.whole.get_or_init(count).clone() } else { count() }
    }

    /// The shards that are being run now, as far as this host can see.
    pub fn running(&self) -> Vec<Shard> {
        journal::running(&self.dir)
    }

    /// The finished and the failed rows of the present grid.
    pub fn results(&self) -> Results {
        let plan = &self.grid.plan;
        let rows_of = |state: State| -> Vec<Row> {
            let row = |(number, point)| {
                Some(Row {
                    number,
                    outcome: state.outcome(point)?,
                    workload: plan.sources[state.task.source].workload.clone(),
                    repetition: state.task.repetition,
                    point: plan.points[point].clone(),
                })
            };
            state.task.rows().filter_map(row).collect()
        };
        let rows: Vec<Row> =
            survey(&self.grid, &self.ledger, Shard::ALL, rows_of).flatten().collect();
        let Presentation { baseline, figures, tables, style } = self.presentation.clone();
        Results {
            name: self.origin.name.clone(),
            missing: plan.rows() - rows.len(),
            rows,
            extras: plan.audit_columns.clone(),
            baseline,
            figures,
            tables,
            style,
            replay: self.commands(),
            provenance: self.provenance(),
        }
    }

    fn commands(&self) -> Replay {
        let (grid, program) = (self.grid.clone(), commands::program_name());
        Replay::new(move |row, dir| {
            let file = PathBuf::from(format!("row-{}.csv", row.number));
            let commands = Commands { plan: &grid.plan, program: &program, dir, file: &file };
            let point = &row.point;
            [commands.instance(row.number), commands.simulate(point), commands.opt(point)]
                .join("\n")
        })
    }

    /// Names every version and machine that has written to the journal.
    fn provenance(&self) -> Provenance {
        let mut provenance = self.origin.provenance.clone();
        for (field, all) in [
            (&mut provenance.version, &self.ledger.versions),
            (&mut provenance.machine, &self.ledger.machines),
        ] {
            if !all.is_empty() {
                *field = Vec::from_iter(all.iter().map(String::as_str)).join("; ");
            }
        }
        provenance
    }
}
