//! Turns the rows of an instance file into jobs.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::ops::ControlFlow;
use std::path::Path;

use num_integer::Integer;

use super::header::Header;
use super::non_jobs::NonJobs;
use super::times::JobTimes;
use super::weights::WeightColumn;
use crate::instance::Origin;
use crate::limits::{MAX_JOBS, MAX_TICKS};
use crate::table::{Dialect, Grid, Literal, Row, Table};
use crate::text::{self, quoted, without_formula_guard};
use crate::{InputError, Instance, Job, Ticks};

impl Instance {
    /// Reads an instance file. The path `-` is standard input.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        if path == Path::new("-") {
            let name = "standard input";
            let text = text::read(std::io::stdin().lock()).map_err(|error| error.in_file(name))?;
            return Self::parse(&text, name);
        }
        Self::parse(&text::read_file(path)?, &path.display().to_string())
    }

    /// Reads the text of an instance file, which errors call `name`.
    pub fn parse(text: &str, name: &str) -> Result<Self, InputError> {
        Self::parse_in(&Dialect::default(), text, name)
    }

    /// The same with what the user has said about the file.
    #[doc(hidden)]
    pub fn parse_in(dialect: &Dialect, text: &str, name: &str) -> Result<Self, InputError> {
        let header = Header::find(text, dialect).map_err(|error| error.in_file(name))?;
        let mut weights = WeightColumn::of(&header);
        let rows = read_rows(&header, dialect, &mut weights);
        let mut rows = rows.map_err(|error| error.in_file(name))?;
        rows.origin.file = Some(name.into());
        let instance = Self::with_origin(rows.jobs, rows.ticks_per_unit, rows.origin)?;
        Ok(match weights {
            Some(weights) => instance.with_weights_or_error(weights.finish()),
            None => instance,
        })
    }
}

struct Rows {
    jobs: Vec<Job>,
    ticks_per_unit: Ticks,
    origin: Origin,
    non_jobs: NonJobs,
}

fn read_rows(
    header: &Header,
    dialect: &Dialect,
    weights: &mut Option<WeightColumn>,
) -> Result<Rows, InputError> {
    require_few_enough(&header.table)?;
    let (jobs, origin, non_jobs) = Default::default();
    let mut rows = Rows { jobs, ticks_per_unit: 1, origin, non_jobs };
    let mut times = JobTimes::new(header, dialect)?;
    header.table.scan(&mut |row| {
        rows.add(header, row, &mut times)?;
        weights.iter_mut().for_each(|weights| weights.add(row));
        Ok(ControlFlow::Continue(()))
    })?;
    times.confirm_unit()?;
    rows.non_jobs.confirm(&rows.jobs)?;
    require_distinct_ids(&rows.origin)?;
    if times.are_dates() {
        let first = rows.jobs.iter().map(|job| job.release).min().unwrap_or(0);
        for job in &mut rows.jobs {
            (job.release, job.deadline) = (job.release - first, job.deadline - first);
        }
    }
    Ok(rows)
}

/// Counts before it reads: that many jobs may not fit into the memory.
fn require_few_enough(table: &Table) -> Result<(), InputError> {
    if table.body.bytes().filter(|&byte| byte == b'\n').count() < MAX_JOBS {
        return Ok(());
    }
    let mut rows = 0;
    table.scan(&mut |_| {
        rows += 1;
        match rows > MAX_JOBS {
            true => Err(InputError::new(format!("more than {MAX_JOBS} jobs; split the instance"))),
            false => Ok(ControlFlow::Continue(())),
        }
    })
}

fn require_distinct_ids(origin: &Origin) -> Result<(), InputError> {
    // Sorted hashes clear a large file several times sooner than a table of its ids.
    let hasher = RandomState::new();
    let mut hashes: Vec<u64> = origin.ids.iter().map(|id| hasher.hash_one(id)).collect();
    hashes.sort_unstable();
    if hashes.is_sorted_by(|a, b| a < b) {
        return Ok(());
    }
    let mut first_lines = HashMap::with_capacity(origin.ids.len());
    for (id, &line) in origin.ids.iter().zip(&origin.lines) {
        if let Some(first) = first_lines.insert(&**id, line) {
            let message = format!("duplicate id {}, also on line {first}; rename one", quoted(id));
            return Err(InputError::new(message).at_line(line as usize));
        }
    }
    Ok(())
}

impl Rows {
    fn add(&mut self, header: &Header, row: &Row, times: &mut JobTimes) -> Result<(), InputError> {
        self.non_jobs.inspect(header, row)?;
        let job = self.in_ticks(times.read(row)?).ok_or_else(|| {
            InputError::new(
                "this row is beyond exact time: over their common denominator, the file's numbers need \
                 more than 33 digits; round them or change the unit",
            )
        })?;
        if let Some(column) = header.id {
            if row.cell(column).is_empty() {
                return Err(InputError::new(
                    "the id is empty; name the job, or remove the id column",
                ));
            }
            self.origin.ids.push(without_formula_guard(row.cell(column)).into());
        }
        self.jobs.push(job);
        self.origin.lines.push(row.line as u32);
        Ok(())
    }

    fn in_ticks(&mut self, mut literals: [Literal; 3]) -> Option<Job> {
        for literal in &mut literals {
            if literal.denom != 1 && self.ticks_per_unit % literal.denom != 0 {
                *literal = literal.reduced();
                self.refine(literal.denom / literal.denom.gcd(&self.ticks_per_unit))?;
            }
        }
        let [release, processing, deadline] = literals.map(|Literal { numer, denom }| {
            let ticks = numer.checked_mul(self.ticks_per_unit / denom)?;
            (-MAX_TICKS..=MAX_TICKS).contains(&ticks).then_some(ticks)
        });
        Some(Job { release: release?, processing: processing?, deadline: deadline? })
    }

    /// The ticks at least double each time, so this happens at most 112 times.
    fn refine(&mut self, factor: Ticks) -> Option<()> {
        if factor > 1 {
            self.ticks_per_unit =
                self.ticks_per_unit.checked_mul(factor).filter(|&t| t <= MAX_TICKS)?;
            for job in &mut self.jobs {
                *job = job.scaled(factor)?;
            }
        }
        Some(())
    }
}
