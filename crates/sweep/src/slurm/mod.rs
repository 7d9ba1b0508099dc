//! Hands the missing work to Slurm: a job array of shards, and a job that writes the report.

mod accounting;
mod cluster;
mod limits;
mod program;
mod queue;
mod script;
mod settings;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use humantime::format_duration;
use slackline_model::InputError;

use cluster::Job;
use limits::Limits;
pub use queue::{Array, Queue};
use script::{Script, Scripts};
pub(crate) use settings::{Settings, parse_time};

use crate::folder::{keep_code, kept_code};
use crate::shard::MAX_SHARDS;
use crate::state::{Due, unfinished};
use crate::{Experiment, Folder, Shard, SweepError};

/// The part of an output folder that Slurm's jobs work in.
const LOGS: &str = "slurm";
/// The array has at least this many tasks, if there is work for them.
const USUAL_TASKS: usize = 16;
/// What a task is planned to take at most when `[slurm]` gives no time.
const USUAL_TIME: Duration = Duration::from_secs(3600);

/// A job array that is ready to be submitted.
pub struct Submission<'a> {
    experiment: &'a Experiment,
    dir: PathBuf,
    /// Into how many shards the grid is cut.
    count: usize,
    /// The shards that have work left, from 0.
    indices: Vec<usize>,
    longest: Duration,
    limits: Limits,
    /// Each task's `--for`.
    total_time: Option<Duration>,
    script: String,
}

impl Experiment {
    /// Packs the work that `folder`, a [preview](Self::preview), lacks into a job array. None if it
    /// lacks nothing. Nothing is written or submitted.
    pub fn submission(&self, folder: &Folder) -> Result<Option<Submission<'_>>, InputError> {
        let limits = Limits::ask(&self.slurm);
        let total_time = self.total_time_within(limits.task_time)?;
        let count = self.array_size(&limits)?;
        let mut solves_left: Vec<Option<usize>> = vec![None; count];
        for Due { task, .. } in unfinished(&self.grid, &folder.ledger, Shard::ALL) {
            let solves = solves_left[Shard::index_of(task.place, count)].get_or_insert(0);
            *solves += self.grid.optima(&task).count();
        }
        let Some(&most) = solves_left.iter().flatten().max() else {
            return Ok(None);
        };
        let indices: Vec<usize> = (0..count).filter(|&it| solves_left[it].is_some()).collect();
        let (longest, dir) = (total_time.unwrap_or(self.time_for(most)), folder.dir.clone());
        let scripts = Scripts::new(self, &env::current_exe().unwrap_or_default(), None, &dir)?;
        let script = scripts.array(&indices, count, total_time)?.text();
        Ok(Some(Submission {
            experiment: self,
            dir,
            count,
            indices,
            longest,
            limits,
            total_time,
            script,
        }))
    }

    /// Enough shards for each to end in time if every solve reaches its limit, and no more than
    /// the cluster allows. It does not depend on what is done, so a task keeps its share.
    fn array_size(&self, limits: &Limits) -> Result<usize, InputError> {
        let allowed = limits.largest_array.min(MAX_SHARDS);
        if allowed == 0 {
            let fix = "run the shards as jobs of their own, with --shard I/N";
            return Err(InputError::new(format!("this cluster allows no job arrays; {fix}")));
        }
        let (tasks, solves) = self.grid.tasks().fold((0usize, 0), |(tasks, solves), task| {
            (tasks + 1, solves + self.grid.optima(&task).count())
        });
        // A fifth of the time is left for generating and simulating.
        let usual = limits.task_time.map_or(USUAL_TIME, |time| time.min(USUAL_TIME));
        let time = self.slurm.time.unwrap_or(usual).mul_f64(0.8);
        let needed = match self.grid.plan.stopping.total_time {
            Some(_) => 0,
            None => self.time_for(solves).div_duration_f64(time).ceil() as usize,
        };
        let wanted = self.slurm.tasks.unwrap_or(needed.max(USUAL_TASKS));
        Ok(wanted.min(tasks.div_ceil(self.slurm.cores)).min(allowed))
    }

    fn time_for(&self, solves: usize) -> Duration {
        self.grid
            .plan
            .stopping
            .longest_solve()
            .saturating_mul(solves.div_ceil(self.slurm.cores) as u32)
    }

    /// The `--for` of a timed sweep's tasks. It leaves room for the 2% and 2 s that one may overrun.
    fn total_time_within(
        &self,
        task_time: Option<Duration>,
    ) -> Result<Option<Duration>, InputError> {
        match (self.grid.plan.stopping.total_time, task_time) {
            (Some(wanted), Some(time)) if wanted > time => Err(InputError::new(format!(
                "--for {} does not fit into the {} that Slurm gives a task; shorten it, or raise \
                 `time` in [slurm]",
                format_duration(wanted),
                format_duration(time)
            ))),
            (Some(wanted), Some(time)) => {
                let seconds = (time.as_secs_f64() - 2.0) / 1.02;
                Ok(Some(wanted.min(Duration::from_secs(seconds.max(1.0) as u64))))
            }
            (wanted, _) => Ok(wanted),
        }
    }
}

impl Submission<'_> {
    /// The batch script of the array. The one that is submitted runs a copy of this program.
    pub fn script(&self) -> &str {
        &self.script
    }

    /// The number of the array's tasks.
    pub fn tasks(&self) -> usize {
        self.indices.len()
    }

    /// How long the busiest task takes if each of its solves reaches its limit.
    pub fn longest(&self) -> Duration {
        self.longest
    }

    /// The time after which Slurm will end a task, if that is shorter.
    pub fn may_time_out(&self) -> Option<Duration> {
        self.limits.task_time.filter(|&time| time < self.longest)
    }

    /// The most time that a task may ask for, if it asks for more.
    pub fn may_never_start(&self) -> Option<Duration> {
        self.limits.most_time.filter(|&most| Some(most) < self.limits.task_time)
    }

    /// Submits the array and the report's job, and returns their ids. Their logs go to
    /// `DIR/slurm/`.
    pub fn submit(&self) -> Result<(String, String), SweepError> {
        self.require_idle()?;
        let plan = &self.experiment.grid.plan;
        self.experiment.origin.record(plan, &self.dir)?;
        keep_code(&self.experiment.code, plan, &self.dir)?;
        let logs = self.dir.join(LOGS);
        let created = fs::create_dir_all(&logs).and_then(|()| logs.canonicalize());
        let logs = created.map_err(SweepError::writing(&logs))?;
        let copies = kept_code(plan, &self.dir);
        let scripts = Scripts::new(
            self.experiment,
            &program::keep_copy(&logs)?,
            copies.as_deref(),
            &self.dir,
        )?;
        let array =
            self.submit_array(&scripts.array(&self.indices, self.count, self.total_time)?, &logs)?;
        let report = submit_report(&scripts.report(), &array, &logs).map_err(|error| {
            let fix = "run `slackline report` on the folder when it has ended";
            SweepError::Refused(format!(
                "job {} is submitted, but not its report; {fix}. {error}",
                array.id
            ))
        })?;
        Ok((array.id, report.map_or("?".into(), |job| job.id)))
    }

    fn require_idle(&self) -> Result<(), SweepError> {
        let busy = match self.active_array() {
            Ok(Some(array)) => {
                format!(
                    "Slurm job {}; wait for it, or run `{}`",
                    array.id(),
                    array.cancel_command()
                )
            }
            Err(error)
                if error.kind() != ErrorKind::NotFound && queue::latest(&self.dir).is_some() =>
            {
                return Err(SweepError::Refused(format!(
                    "`squeue` cannot say whether the last array has ended ({error}); try again, or \
                     if it has, remove {}",
                    self.dir.join(LOGS).join(queue::LATEST).display()
                )));
            }
            _ if crate::journal::running(&self.dir).is_empty() => return Ok(()),
            _ => "another sweep; wait for it".into(),
        };
        let error = InputError::new(format!("this work is already running here, as {busy}"));
        Err(error.in_file(self.dir.display()).into())
    }

    fn active_array(&self) -> std::io::Result<Option<Array>> {
        queue::active_array(&self.dir, self.experiment.slurm.clusters().as_deref())
    }

    fn submit_array(&self, script: &Script, logs: &Path) -> Result<Job, SweepError> {
        let named = cluster::sbatch(&script.text(), &script.flags(logs), logs)?;
        let array = named.or_else(|| Some(self.active_array().ok()??.job)).ok_or_else(|| {
            SweepError::Refused(
                "`sbatch` accepted the array but named no job, and none is in the queue; check \
                 `options` in [slurm], and if it has run, run `slackline report` on the folder"
                    .into(),
            )
        })?;
        queue::remember(&self.dir, &array)?;
        Ok(array)
    }
}

fn submit_report(script: &Script, array: &Job, logs: &Path) -> Result<Option<Job>, SweepError> {
    let mut flags = script.flags(logs);
    // `afterany`, so that what did finish is reported after a task was cancelled.
    flags.push(format!("--dependency=afterany:{}", array.id));
    flags.extend(array.cluster_flag());
    cluster::sbatch(&script.text(), &flags, logs)
}
