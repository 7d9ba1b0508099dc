//! Turns the rows of an instance file into jobs.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use csv::StringRecord;
use num_integer::Integer;

use super::decimal_mark::DecimalMark;
use super::header::{Header, TIME_COLUMNS, csv_reader, trimmed};
use super::non_jobs::{self, NonJobs};
use crate::instance::Origin;
use crate::limits::{MAX_JOBS, MAX_TICKS};
use crate::literal::Literal;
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
        let mut rows = read_rows(text).map_err(|error| error.in_file(name))?;
        rows.origin.file = Some(name.into());
        Self::with_origin(rows.jobs, rows.ticks_per_unit, rows.origin)
    }
}

struct Rows {
    jobs: Vec<Job>,
    ticks_per_unit: Ticks,
    origin: Origin,
    decimal_mark: DecimalMark,
    non_jobs: NonJobs,
}

fn read_rows(text: &str) -> Result<Rows, InputError> {
    let header = Header::find(text)?;
    let mut rows = Rows {
        jobs: Vec::new(),
        ticks_per_unit: 1,
        origin: Origin::default(),
        decimal_mark: DecimalMark::default(),
        non_jobs: NonJobs::default(),
    };
    let mut reader = csv_reader(header.body, header.separator);
    let mut record = StringRecord::new();
    loop {
        // The reader skips empty lines but places a record before them.
        let from = reader.position().clone();
        let rest = &header.body.as_bytes()[from.byte() as usize..];
        let line =
            header.line + from.line() as usize + rest.iter().take_while(|&&b| b == b'\n').count();
        let unreadable =
            |error| InputError::new(format!("{error}; save the file as CSV")).at_line(line);
        if !reader.read_record(&mut record).map_err(unreadable)? {
            break;
        }
        let raw = &rest[..(reader.position().byte() - from.byte()) as usize];
        require_closed_quotes(&record, raw)
            .and_then(|()| rows.add(&header, &record, line))
            .map_err(|error| error.at_line(line))?;
    }
    std::mem::take(&mut rows.decimal_mark).confirm(header.separator)?;
    rows.non_jobs.confirm(&rows.jobs)?;
    require_distinct_ids(&rows.origin)?;
    Ok(rows)
}

/// An open quote in the last column would swallow every later job without a word.
fn require_closed_quotes(record: &StringRecord, raw: &[u8]) -> Result<(), InputError> {
    if record.as_slice().contains('\n') && raw.iter().filter(|&&byte| byte == b'"').count() % 2 == 1
    {
        return Err(InputError::new("a quote is opened and never closed; close or remove it"));
    }
    Ok(())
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
    fn add(
        &mut self,
        header: &Header,
        record: &StringRecord,
        line: usize,
    ) -> Result<(), InputError> {
        let cell = |column: usize| trimmed(record.get(column).unwrap_or(""));
        let Some(last) = (0..record.len()).rfind(|&column| !cell(column).is_empty()) else {
            return Ok(());
        };
        if non_jobs::is_comment(cell(0), last == 0) {
            return Ok(());
        }
        if last >= header.width {
            return Err(InputError::new(format!(
                "{} cells, but the header names {}; name every column, and put a cell that holds the \
                 separator, such as a decimal comma, in quotes",
                last + 1,
                header.width
            )));
        }
        self.non_jobs.inspect(header, record, line)?;
        if self.jobs.len() == MAX_JOBS {
            return Err(InputError::new(format!("more than {MAX_JOBS} jobs; split the instance")));
        }

        let mut literals = [Literal { numer: 0, denom: 1 }; 3];
        for ((literal, column), (name, _)) in
            literals.iter_mut().zip(header.times).zip(TIME_COLUMNS)
        {
            *literal = self.literal(cell(column), line).map_err(|error| error.about(name))?;
        }
        let job = self.in_ticks(literals).ok_or_else(|| {
            InputError::new(
                "this row is beyond exact time: over their common denominator, the file's numbers need \
                 more than 33 digits; round them or change the unit",
            )
        })?;
        if let Some(column) = header.id {
            if cell(column).is_empty() {
                return Err(InputError::new(
                    "the id is empty; name the job, or remove the id column",
                ));
            }
            self.origin.ids.push(without_formula_guard(cell(column)).into());
        }
        self.jobs.push(job);
        self.origin.lines.push(line as u32);
        Ok(())
    }

    fn literal(&mut self, cell: &str, line: usize) -> Result<Literal, InputError> {
        if cell.is_empty() {
            return Err(InputError::new(
                "the value is missing; fill it in, with the header's separator",
            ));
        }
        Literal::parse(cell, self.decimal_mark.of(cell, line)?)
    }

    fn in_ticks(&mut self, mut literals: [Literal; 3]) -> Option<Job> {
        for literal in &mut literals {
            if literal.denom != 1 && self.ticks_per_unit % literal.denom != 0 {
                let common = literal.numer.gcd(&literal.denom);
                *literal = Literal { numer: literal.numer / common, denom: literal.denom / common };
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
