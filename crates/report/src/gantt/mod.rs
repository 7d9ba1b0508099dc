//! The Gantt chart of one run, in the manner of the paper's Figure 1.

mod bands;
mod marks;
mod timeline;

use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

use slackline_model::{InputError, Instance, Objective, Rational, Schedule, disk};
use slackline_results::{FigureSize, FigureWidth};

use crate::ReportError;
use crate::chart::{Axis, Chart, Extent, Length, Mark, Panel, Strip};
use crate::draw::{FontFile, Format, Picture};
use crate::number::{count, counted};
use crate::statistics::Span;
use bands::Band;
use timeline::Timeline;

/// Further machines would make the chart taller than a page.
const MOST_MACHINES: usize = 16;

/// One run, to be drawn.
#[derive(Clone, Debug)]
pub struct Gantt<'a> {
    /// The jobs.
    pub instance: &'a Instance,
    /// The same jobs with the sizes that the algorithm saw, which differ at another speed.
    pub run_instance: &'a Instance,
    /// What a completed job is worth.
    pub objective: Objective,
    /// m
    pub machines: usize,
    /// The algorithm's name.
    pub algorithm: &'a str,
    /// Its parameters, in words.
    pub setting: &'a str,
    /// What it did.
    pub schedule: &'a Schedule,
    /// The best offline schedule that is known.
    pub optimum: &'a Schedule,
    /// A proven bound on what any offline schedule is worth.
    pub optimum_upper: Rational,
    /// The job, by its index, that the algorithm committed to and did not complete on time.
    pub late: Option<usize>,
    /// The times to show, or all of them.
    pub window: Option<Range<Rational>>,
}

/// A path whose ending is that of a known format.
#[derive(Clone, Debug)]
pub struct GanttFile {
    path: PathBuf,
    format: Format,
}

impl GanttFile {
    /// Refuses a path that does not end in `.svg`, `.pdf`, `.png` or `.tex`.
    pub fn new(path: &Path) -> Result<Self, InputError> {
        let has_ending = |format: &Format| {
            path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(format.ending()))
        };
        let format = Format::ALL.into_iter().find(has_ending);
        let unknown =
            || InputError::new("the ending names no format; use .svg, .pdf, .png or .tex");
        Ok(Self { path: path.into(), format: format.ok_or_else(unknown)? })
    }

    /// Where the chart goes.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// Bands under one heading.
struct Section {
    heading: String,
    bands: Vec<Band>,
}

impl Section {
    /// The vertical axis counts lengths on paper, from 0 at the top down.
    fn strip(&self, timeline: &Timeline, instance: &Instance) -> Strip {
        let height: Length = self.bands.iter().map(Band::height).sum();
        let (mut top, mut names, mut marks) = (0.0, Vec::new(), Vec::new());
        for band in &self.bands {
            let own = Span { low: top - f64::from(band.height()), high: top };
            names.push(((own.low + own.high) / 2.0, band.label.as_str().into()));
            marks.extend(band.drawn(own, timeline, instance));
            top = own.low;
        }
        let y = Axis::new("", Extent::Bands(Span { low: top.min(-1.0), high: 0.0 }, names), false);
        Strip { heading: self.heading.as_str().into(), y, height, marks }
    }
}

impl Gantt<'_> {
    /// Draws the chart, and replaces `file` with it.
    pub fn write(&self, file: &GanttFile) -> Result<(), ReportError> {
        let bytes = Picture::new(&self.chart()?, &FontFile::default())?.encode(file.format)?;
        disk::write_output(&file.path, |file| file.write_all(&bytes))
            .map_err(|error| ReportError::writing(&file.path, error))
    }

    fn chart(&self) -> Result<Chart, ReportError> {
        let timeline = Timeline::new(self.instance, self.schedule, self.window.clone());
        let sections = self.sections(&timeline).map_err(ReportError::drawing)?;
        let kinds = sections.iter().flat_map(|section| &section.bands).flat_map(Band::kinds);
        let mut strips =
            Vec::from_iter(sections.iter().map(|it| it.strip(&timeline, self.instance)));
        if let Some(share) = self.deadline(&timeline) {
            let ends = [0, -strips[0].height].map(|y| [timeline.at(share.min(1.0)), y.into()]);
            strips[0].marks.push(Mark::curve(marks::deadline(), ends));
        }
        let x = Axis::new(timeline.title(), Extent::Exactly(timeline.range()), false);
        Ok(Chart {
            size: Some(FigureSize::Named(FigureWidth::Page)),
            legend: vec![marks::legend(kinds)],
            panels: vec![Panel { x, strips }],
            notes: self.notes(&sections),
            ..Chart::default()
        })
    }

    /// Where the late job's deadline lies, as a share of the window.
    fn deadline(&self, timeline: &Timeline) -> Option<f64> {
        let deadline = self.instance.jobs().get(self.late?)?.deadline;
        let share = timeline.ruler(self.instance.ticks_per_unit()).share(deadline);
        Some(share).filter(|share| (0.0..=1.0 + 1e-9).contains(share))
    }

    fn sections(&self, timeline: &Timeline) -> Result<[Section; 2], InputError> {
        let online = bands::on_time(self.run_instance, self.schedule);
        let offline = bands::on_time(self.instance, self.optimum);
        let machines = self.machines.min(MOST_MACHINES);
        let mut run = bands::of_run(self.schedule, &online, self.late, machines, timeline);
        let late = self.late.filter(|&job| job < online.len());
        run.extend(late.map(|job| bands::late(job, self.run_instance, self.schedule, timeline)));
        run.extend(bands::rejected(self.run_instance, self.schedule, timeline));
        let optimum = bands::of_optimum(self.optimum, &online, machines, timeline);
        let [own, best] = self.headings([&online, &offline])?;
        Ok([Section { heading: own, bands: run }, Section { heading: best, bands: optimum }])
    }

    /// `on_time` says which jobs the algorithm completes, and which the offline schedule does.
    fn headings(&self, on_time: [&[bool]; 2]) -> Result<[String; 2], InputError> {
        let weights = self.instance.weights(self.objective)?;
        let completed =
            on_time.map(|jobs| Vec::from_iter((0..jobs.len()).filter(|&job| jobs[job])));
        let [value, lower] = completed
            .each_ref()
            .map(|jobs| weights.value(jobs.iter().map(|&job| weights.of(job)).sum()));
        let amount = |value: &Rational| match self.objective {
            Objective::Jobs => count(value.to_f64() as usize),
            objective => format!("a {objective} of {}", value.to_decimal()),
        };
        let jobs = counted(self.instance.jobs().len(), "job");
        let mut own =
            format!("{} completes {} of {jobs}", self.algorithm, count(completed[0].len()));
        if self.objective != Objective::Jobs {
            own += &format!(", with {}", amount(&value));
        }
        let best = match &self.optimum_upper {
            upper if *upper <= lower => format!("The optimum completes {}", amount(&lower)),
            upper => format!(
                "The best offline schedule found completes {}; the optimum, at most {}",
                amount(&lower),
                amount(upper)
            ),
        };
        Ok([own, best])
    }

    fn notes(&self, sections: &[Section]) -> Vec<String> {
        let bands = || sections.iter().flat_map(|section| &section.bands);
        let notes = [
            (true, format!("{}.", self.setting)),
            (
                self.late.is_some(),
                "The algorithm committed to the late job, and missed the deadline that is marked."
                    .into(),
            ),
            (self.window.is_some(), "The counts are those of the whole run.".into()),
            (
                self.machines > MOST_MACHINES,
                format!(
                    "Only the first {MOST_MACHINES} of {} machines are drawn.",
                    count(self.machines)
                ),
            ),
            (
                bands().any(Band::is_nested),
                "A job is drawn one row below the job that admitted it.".into(),
            ),
            (
                bands().any(Band::is_dense),
                "Marks too short to draw are merged, and paler where they fill less of the time."
                    .into(),
            ),
        ];
        notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect()
    }
}
