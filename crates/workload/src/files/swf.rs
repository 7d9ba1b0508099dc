//! Logs in the Standard Workload Format.

use slackline_model::limits::{MAX_JOBS, MAX_TICKS};
use slackline_model::text::quoted;
use slackline_model::{InputError, Rational, Ticks};

#[derive(Clone, Copy)]
pub(super) struct Logged {
    pub(super) submit: Ticks,
    pub(super) run_time: Ticks,
}

pub(super) struct Log {
    pub(super) name: String,
    /// The rows with a positive run time, in the file's order.
    pub(super) jobs: Vec<Logged>,
    pub(super) dropped: usize,
    pub(super) ticks_per_second: Ticks,
}

impl Log {
    pub(super) fn parse(text: &str, name: &str) -> Result<Self, InputError> {
        let mut log = Self { name: name.into(), jobs: Vec::new(), dropped: 0, ticks_per_second: 1 };
        let (mut fields, mut width) = (Vec::new(), None);
        for (row, line) in text.lines().zip(1..) {
            let row = row.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            if row.is_empty() || row.starts_with([';', '#']) {
                continue;
            }
            fields.clear();
            fields.extend(row.split_whitespace().take_while(|field| !field.starts_with(';')));
            require_width(fields.len(), *width.get_or_insert(fields.len()), row)
                .and_then(|()| log.add(fields[1], fields[3]))
                .map_err(|error| error.at_line(line).in_file(name))?;
        }
        Ok(log)
    }

    fn add(&mut self, submit: &str, run_time: &str) -> Result<(), InputError> {
        let submit = seconds(submit).map_err(|error| error.about("submit time (field 2)"))?;
        let run_time = seconds(run_time).map_err(|error| error.about("run time (field 4)"))?;
        if run_time.0 <= 0 {
            self.dropped += 1;
            return Ok(());
        }
        if submit.0 < 0 {
            return Err(InputError::new(
                "the submit time (field 2) is negative or unknown; fill it in, or remove the row",
            ));
        }
        if self.jobs.len() == MAX_JOBS {
            return Err(InputError::new(format!("more than {MAX_JOBS} jobs; split the log")));
        }
        let logged = self.in_ticks(submit, run_time).ok_or_else(|| {
            InputError::new("this row is beyond exact time, which holds 33 digits; round its times")
        })?;
        self.jobs.push(logged);
        Ok(())
    }

    fn in_ticks(&mut self, submit: Fraction, run_time: Fraction) -> Option<Logged> {
        let scaled =
            |time: Ticks, factor| time.checked_mul(factor).filter(|&time| time <= MAX_TICKS);
        for (_, denom) in [submit, run_time] {
            if self.ticks_per_second % denom != 0 {
                let factor = Rational::new(self.ticks_per_second, denom).denom();
                self.ticks_per_second = scaled(self.ticks_per_second, factor)?;
                for job in &mut self.jobs {
                    *job = Logged {
                        submit: scaled(job.submit, factor)?,
                        run_time: scaled(job.run_time, factor)?,
                    };
                }
            }
        }
        let ticks = |(numer, denom): Fraction| scaled(numer, self.ticks_per_second / denom);
        Some(Logged { submit: ticks(submit)?, run_time: ticks(run_time)? })
    }
}

type Fraction = (Ticks, Ticks);

fn seconds(field: &str) -> Result<Fraction, InputError> {
    match field.parse::<i64>() {
        Ok(whole) => Ok((whole.into(), 1)),
        Err(_) => field.parse().map(|time: Rational| (time.numer(), time.denom())),
    }
}

/// A field lost anywhere in a row would move another into the place of a time.
fn require_width(fields: usize, first_row: usize, row: &str) -> Result<(), InputError> {
    if fields < 4 {
        return Err(InputError::new(format!(
            "{} is no row of a Standard Workload Format log; separate the fields by spaces or \
             tabs, and start a comment with `;`",
            quoted(row)
        )));
    }
    if fields != first_row {
        return Err(InputError::new(format!(
            "{fields} fields, but the first row has {first_row}; write -1 for an unknown field, \
             or fetch the log again if it was cut short"
        )));
    }
    Ok(())
}
