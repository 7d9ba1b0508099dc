//! `--gantt` and `--window`: a chart of one run beside the optimum.

use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use slackline_model::{InputError, Instance, Rational};
use slackline_offline::{Options, solve};
use slackline_online::{Run, Setting};
use slackline_report::{Gantt, GanttFile};

use crate::failure::Failure;
use crate::{flags, output};

/// The optimum is there to be looked at. If it is not proven by then, the chart says so.
const TIME_LIMIT: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub(crate) struct GanttFlags {
    /// Draw the run and the optimum's schedule into this .svg, .pdf or .png file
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

impl GanttFlags {
    /// Draws the chart, if one is asked for.
    pub(crate) fn draw(
        &self,
        instance: &Instance,
        setting: &Setting,
        algorithm: &str,
        run: &Run,
    ) -> Result<(), Failure> {
        let Some(file) = &self.gantt else { return Ok(()) };
        self.require_jobs_in_window(instance)?;
        let mut options = Options::new(setting.machines);
        options.migration = run.promise.migrates;
        options.time_limit = TIME_LIMIT;
        options.threads = flags::all_cores();
        options.start = Some(run.schedule.clone());
        let optimum = solve(instance, &options)?;
        optimum.warnings.iter().for_each(output::warn);

        let kind = if options.migration { "migratory" } else { "non-migratory" };
        let chart = Gantt {
            instance,
            run_instance: instance,
            objective: setting.objective,
            machines: setting.machines,
            algorithm,
            setting: &format!("{}, {kind} optimum", flags::describe(setting)),
            schedule: &run.schedule,
            optimum: &optimum.schedule,
            optimum_upper: (optimum.upper as i128).into(),
            late: None,
            window: self.window.clone(),
        };
        chart.write(file).map_err(|error| InputError::new(error.to_string()).about("--gantt"))?;
        let hint = if self.window.is_none() { " To zoom in, add --window FROM..TO." } else { "" };
        output::note(format_args!("Wrote the chart to {}.{hint}", file.path().display()));
        Ok(())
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
