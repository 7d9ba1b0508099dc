//! `--gantt` and `--window`: a chart of one run beside the optimum.

use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use slackline_model::{InputError, Instance, Rational, Schedule};
use slackline_offline::Options;
use slackline_online::{self as online, Algorithm, Setting};
use slackline_report::{Gantt, GanttFile};

use crate::ends::Ends;
use crate::failure::Failure;
use crate::{flags, output};

/// The optimum is there to be looked at. If it is not proven by then, the chart says so.
const TIME_LIMIT: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub(crate) struct GanttFlags {
    /// Draw the run and the optimum's schedule into this .svg, .pdf, .png or .tex file
    #[arg(long, value_name = "OUT", value_parser = |text: &str| GanttFile::new(Path::new(text)))]
    gantt: Option<GanttFile>,
    /// Draw only these times, such as 10..12.5
    #[arg(long, value_name = "FROM..TO", requires = "gantt", allow_hyphen_values = true, value_parser = window)]
    window: Option<Range<Rational>>,
}

fn window(text: &str) -> Result<Range<Rational>, InputError> {
    let ends = text
        .split_once("..")
        .filter(|(from, to)| !from.is_empty() && !to.is_empty() && !to.starts_with('.'));
    let (from, to) = ends.ok_or_else(|| InputError::new("write two times like 10..12.5"))?;
    let window: Range<Rational> = from.parse()?..to.parse()?;
    if window.is_empty() {
        return Err(InputError::new("the window is empty; put the earlier time first"));
    }
    Ok(window)
}

/// One run, whether or not the checker has passed it.
pub(crate) struct Drawn<'a> {
    pub(crate) instance: &'a Instance,
    /// With the sizes that the algorithm saw.
    pub(crate) seen: &'a Instance,
    pub(crate) setting: &'a Setting,
    /// The setting in words.
    pub(crate) words: &'a str,
    pub(crate) algorithm: &'a Algorithm,
    pub(crate) migrates: bool,
    pub(crate) schedule: &'a Schedule,
    pub(crate) failure: Option<&'a online::Failure>,
}

impl GanttFlags {
    /// Draws the chart, if one is asked for, and gives the optimum in it.
    pub(crate) fn draw(&self, run: &Drawn) -> Result<Option<Ends>, Failure> {
        let Some(file) = &self.gantt else { return Ok(None) };
        let Drawn { instance, setting, schedule, .. } = *run;
        self.require_jobs_in_window(instance)?;
        let mut options = Options::new(setting.machines);
        options.migration = run.migrates;
        (options.time_limit, options.threads) = (TIME_LIMIT, flags::all_cores());
        let is_a_start = run.failure.is_none() && *run.algorithm.speed() == 1.into();
        options.start = is_a_start.then(|| schedule.clone());
        let (ends, optimum) = Ends::solve(instance, setting.objective, options)?;

        let kind = if run.migrates { "migratory" } else { "non-migratory" };
        let chart = Gantt {
            instance,
            run_instance: run.seen,
            objective: setting.objective,
            machines: setting.machines,
            algorithm: run.algorithm.name(),
            setting: &format!("{}, {kind} optimum", run.words),
            schedule,
            optimum: &optimum.schedule,
            optimum_upper: ends.upper.clone(),
            late: run.failure.and_then(|failure| Some(failure.late.as_ref()?.job)),
            window: self.window.clone(),
        };
        chart.write(file).map_err(|error| InputError::new(error.to_string()).about("--gantt"))?;
        let hint = if self.window.is_none() { " To zoom in, add --window FROM..TO." } else { "" };
        output::note(format_args!("Wrote the chart to {}.{hint}", file.path().display()));
        Ok(Some(ends))
    }

    fn require_jobs_in_window(&self, instance: &Instance) -> Result<(), InputError> {
        let (Some(window), Some(jobs)) = (&self.window, instance.horizon()) else { return Ok(()) };
        if window.start < jobs.end && jobs.start < window.end {
            return Ok(());
        }
        let [from, to] = [jobs.start, jobs.end].map(|time| time.to_decimal());
        Err(InputError::new(format!("--window holds no job; choose times within {from}..{to}")))
    }
}
