//! Holds a job's times against each other. This only warns, so floats will do.

use slackline_model::table::{Form, Literal, Row, Times, Unit};

use crate::Reading;
use crate::columns::{Columns, END, RUN_TIME, START, SUBMIT, label};
use crate::layout::Layout;
use crate::table::is_absent;

/// A scheduler's own run time leaves out its prologue and epilogue, which take some seconds.
const OVERHEAD: f64 = 120.0;

pub(super) struct Contradictions<'a> {
    layout: &'a Layout<'a>,
    /// None once a cell could not be read: a column that only checks others is never an error.
    reader: Option<Times<'a>>,
    /// The place and the unit in seconds, for each of the four keys.
    columns: [Option<(usize, f64)>; 4],
    /// The run time is not the end minus the start.
    durations: Tally,
    /// The start is before the submit time.
    starts: Tally,
}

#[derive(Default)]
struct Tally {
    compared: usize,
    failed: usize,
    first_line: usize,
}

#[derive(Clone, Copy)]
struct Seconds {
    value: f64,
    /// By how much rounding may have changed it.
    step: f64,
    form: Form,
}

impl<'a> Contradictions<'a> {
    pub(super) fn new(layout: &'a Layout, reading: &'a Reading) -> Self {
        let Columns { submit, run_time, start, end, .. } = layout.columns;
        let own = |place| layout.unit_of(place);
        let unit =
            |place| own(place).or(reading.dialect.unit).or(own(submit)).unwrap_or(Unit::SECOND);
        let seconds = |place| unit(place).seconds(Literal::whole(1)).map_or(1.0, Literal::to_f64);
        // Who names the run time has decided.
        let run_time = run_time.filter(|_| reading.columns[RUN_TIME].is_none());
        let run_time = run_time.or(layout.recorded_run_time);
        let places = [Some(submit), run_time, start, end];
        let all = Vec::from_iter(places.into_iter().flatten());
        Self {
            layout,
            reader: start.or(end).map(|_| Times::new(&*layout.grid, &all, &reading.dialect)),
            columns: places.map(|place| place.map(|place| (place, seconds(place)))),
            durations: Tally::default(),
            starts: Tally::default(),
        }
    }

    /// Looks at a job that ran, and gives its end in seconds.
    pub(super) fn inspect(&mut self, row: &Row) -> Option<f64> {
        self.reader.as_ref()?;
        let [submit, run_time, start, end] =
            [SUBMIT, RUN_TIME, START, END].map(|key| self.seconds(row, key));
        if let Some((submit, start)) = submit.zip(start).filter(|(a, b)| a.form == b.form) {
            self.starts.add(row, submit.value - start.value > submit.step.max(start.step));
        }
        if let (Some(run_time), Some(start), Some(end)) = (run_time, start, end)
            && start.form == end.form
        {
            let overhead = self.layout.recorded_run_time.map_or(0.0, |_| OVERHEAD);
            let step = run_time.step.max(start.step).max(end.step).max(overhead);
            self.durations.add(row, (end.value - start.value - run_time.value).abs() > step);
        }
        end.map(|end| end.value)
    }

    fn seconds(&mut self, row: &Row, key: usize) -> Option<Seconds> {
        let ((place, unit), reader) = (self.columns[key]?, self.reader.as_mut()?);
        let time = match row.cell(place) {
            cell if is_absent(cell) => return None,
            cell if key == RUN_TIME => reader.read(cell, row.line),
            cell => reader.moment(cell, row.line),
        };
        let time = time.inspect_err(|_| self.reader = None).ok()?;
        let unit = if time.form == Form::Number { unit } else { 1.0 };
        let value = time.value.to_f64() * unit;
        // The last digit, and the noise of programs that print single floats with six digits.
        let noise = if time.value.denom == 1 || time.form != Form::Number { 1e-14 } else { 1e-5 };
        let step = unit / time.value.denom as f64 + (value * noise).min(unit);
        (value > 0.0 || (value == 0.0 && key == SUBMIT)).then_some(Seconds {
            value,
            step,
            form: time.form,
        })
    }

    /// Whether starts and ends bear out the run times, and so their unit.
    pub(super) fn confirm_run_time(&self) -> bool {
        self.durations.compared > 2 * self.durations.failed
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        let name = |key: usize| {
            self.columns[key].map_or_else(String::new, |(at, _)| label(&self.layout.names, at))
        };
        let [submit, run_time, start, end] = [SUBMIT, RUN_TIME, START, END].map(name);
        let durations = self.durations.rows().map(|rows| match self.layout.recorded_run_time {
            Some(_) => format!(
                "{run_time} is not {end} minus {start} in {rows}, as for jobs that were suspended. \
                 The difference is taken; to keep it, give `start_column` and `end_column`, and to \
                 take {run_time}, `runtime_column`"
            ),
            None => format!(
                "{run_time} is not {end} minus {start} in {rows}, and is taken as the run time. It \
                 may include waiting, or have another `unit`; to take the difference, give \
                 `start_column` and `end_column`, and to keep it, `runtime_column`"
            ),
        });
        let starts = self.starts.rows().map(|rows| {
            format!(
                "{start} is before {submit} in {rows}; if these are the wrong columns, give \
                 `submit_column`, `start_column` and `end_column`"
            )
        });
        durations.into_iter().chain(starts).collect()
    }
}

impl Tally {
    fn add(&mut self, row: &Row, fails: bool) {
        if fails && self.failed == 0 {
            self.first_line = row.line;
        }
        self.compared += 1;
        self.failed += usize::from(fails);
    }

    fn rows(&self) -> Option<String> {
        let Self { compared, failed, first_line } = self;
        (*failed > 0).then(|| format!("{failed} of {compared} rows, first on line {first_line}"))
    }
}
