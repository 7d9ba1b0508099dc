//! Turns the rows of a layout into jobs.

mod contradictions;
mod repeats;
mod statuses;
mod submits;
mod times;

use std::ops::ControlFlow;

use slackline_model::InputError;
use slackline_model::table::{Grid, Numbers, Row};

use crate::COLUMN_KEYS;
use crate::collector::{Collector, Entry};
use crate::columns::{END, RUN_TIME, START, STATUS, label, position};
use crate::earlier::Misread;
use crate::formats::swf;
use crate::layout::{Layout, Rule, Verdict, Writer};
use crate::outcome::{Dropped, Outcome};
use contradictions::Contradictions;
use repeats::Repeats;
use statuses::Statuses;
use times::JobTimes;

struct Reader<'a, 'c> {
    layout: &'a Layout<'a>,
    times: JobTimes<'a>,
    contradictions: Contradictions<'a>,
    statuses: Statuses<'a>,
    repeats: Repeats,
    weights: Numbers<'a>,
    jobs: &'a mut Collector<'c>,
}

pub(crate) fn read(mut layout: Layout, jobs: &mut Collector) -> Result<(), InputError> {
    let mut rules = std::mem::take(&mut layout.rules);
    let (grid, reading): (&dyn Grid, _) = (&*layout.grid, jobs.reading);
    let numbers = layout.columns.times().into_iter().map(|(_, place)| place);
    let mut reader = Reader {
        layout: &layout,
        times: JobTimes::new(&layout, &reading.dialect, jobs.earlier),
        contradictions: Contradictions::new(&layout, reading),
        statuses: Statuses::new(&layout),
        repeats: Repeats::new(&layout),
        weights: Numbers::new(grid, numbers.chain(layout.columns.weight)),
        jobs,
    };
    grid.scan(&mut |row| reader.add(row, judge(&mut rules, row)?).map(ControlFlow::Continue))?;
    reader.jobs.warnings.extend(rules.iter().filter_map(|rule| rule.warning()));
    reader.finish();
    Ok(())
}

fn judge(rules: &mut [Box<dyn Rule + '_>], row: &Row) -> Result<Verdict, InputError> {
    let mut verdicts = rules.iter_mut().map(|rule| rule.judge(row));
    verdicts.find(|verdict| !matches!(verdict, Ok(Verdict::Job))).unwrap_or(Ok(Verdict::Job))
}

impl Reader<'_, '_> {
    fn add(&mut self, row: &Row, verdict: Verdict) -> Result<(), InputError> {
        let is_named = self.jobs.reading.columns[STATUS].is_some();
        let (sum, outcome) = match verdict {
            Verdict::Job => (None, self.statuses.read(row)),
            Verdict::Ended(Outcome::Completed | Outcome::Failed) if is_named => {
                (None, self.statuses.read(row))
            }
            Verdict::Ended(outcome) => (None, outcome),
            Verdict::Parts(sum, outcome) => (Some(sum), outcome),
            Verdict::NoJob(why) => {
                self.jobs.count(why);
                return Ok(());
            }
            Verdict::Nothing => return Ok(()),
        };
        let (submit, run_time) = self.times.read(row, sum)?;
        if run_time.is_ok() {
            self.note_overlooked(outcome);
        }
        match (run_time, outcome) {
            (Err(why), _) => self.jobs.count(why),
            (_, Outcome::Running) => self.jobs.count(Dropped::Running),
            (_, Outcome::Waiting) => self.jobs.count(Dropped::NoRunTime),
            (Ok(run_time), _) => {
                let submit = submit.ok_or_else(|| self.times.unknown_submit())?;
                self.add_job(row, &Entry { submit, run_time, outcome })?;
            }
        }
        Ok(())
    }

    fn note_overlooked(&self, outcome: Outcome) {
        let Collector { reading, earlier, .. } = *self.jobs;
        let drops =
            outcome == Outcome::Running || (outcome == Outcome::Failed && reading.completed_only);
        let is_unnamed =
            self.layout.names.is_empty() && self.layout.columns.status != Some(swf::STATUS_FIELD);
        earlier.note_if(drops && is_unnamed, Misread::UnnamedStatus);
        earlier.note_if(outcome == Outcome::Waiting, Misread::Waiting);
    }

    fn add_job(&mut self, row: &Row, entry: &Entry) -> Result<(), InputError> {
        let end = self.contradictions.inspect(row);
        self.repeats.add(row);
        if self.layout.writer != Writer::Anyone {
            let end = end.unwrap_or(entry.submit.to_f64() + entry.run_time.to_f64());
            self.jobs.first_end = Some(self.jobs.first_end.map_or(end, |first| first.min(end)));
        }
        if self.jobs.add(entry)?
            && let Some(column) = self.layout.columns.weight
        {
            let weight = self.weights.weight(row.cell(column), row.line);
            let about = || format!("weight ({})", label(&self.layout.names, column));
            self.jobs.weights.push(weight.map_err(|error| error.about(about()))?);
        }
        Ok(())
    }

    fn finish(self) {
        let Self { layout, times, contradictions, statuses, repeats, jobs, .. } = self;
        let Layout { format, names, columns, writer, .. } = layout;
        let units = if times.are_scaled() { ", in seconds" } else { "" };
        jobs.source = format!("{format}: {}{units}", columns.describe(names));
        jobs.has_dates = times.are_dates() || *writer == Writer::Accounting;
        let is_as_in_swf =
            (columns.submit, columns.run_time) == (swf::SUBMIT_FIELD, Some(swf::RUN_TIME_FIELD));
        jobs.earlier.note_if(!is_as_in_swf || times.are_scaled(), Misread::OtherFields);

        if *writer == Writer::Anyone {
            if !contradictions.confirm_run_time() {
                jobs.warnings.extend(times.finer_submits());
                jobs.notes.extend(times.guessed_unit());
            }
            jobs.warnings.extend(times.disguised_dates().filter(|_| !jobs.earlier.is_bare.get()));
        }
        jobs.warnings.extend(statuses.warning().filter(|_| jobs.reading.completed_only));
        jobs.warnings.extend(repeats.warning());
        jobs.warnings.extend(contradictions.warnings());
        if let Some(column) = position(names, &["deadline", "duedate", "ddl"]) {
            jobs.warnings.push(format!(
                "its column {} is not used; for a log's own deadlines, use the family `file`, \
                 which also takes the key `unit`",
                label(names, column)
            ));
        }
        if jobs.reading.columns[RUN_TIME].is_some() {
            let reason = "`runtime_column` wins over it";
            jobs.idle.extend([START, END].map(|key| (COLUMN_KEYS[key], reason)));
        }
        jobs.idle.extend(times.idle_keys());
    }
}
