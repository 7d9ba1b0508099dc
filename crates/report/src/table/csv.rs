//! A table for programs and spreadsheets: plain numbers, and a column for each end of a range.

use std::io::{self, Write};

use slackline_model::text::spreadsheet_text;

use super::{Entry, Table};
use crate::number::rounded;

const DIGITS: usize = 7;

pub(super) fn write(table: &Table, file: impl Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(file);
    let keys = table.headings.iter().flat_map(|heading| {
        let endings: &[&str] = if heading.is_range { &["_lower", "_upper"] } else { &[""] };
        endings.iter().map(|ending| format!("{}{ending}", spreadsheet_text(&heading.key)))
    });
    writer.write_record(keys)?;
    for row in &table.rows {
        for (entry, heading) in row.iter().zip(&table.headings) {
            writer.write_field(field(entry, 0))?;
            if heading.is_range {
                writer.write_field(field(entry, 1))?;
            }
        }
        writer.write_record(None::<&[u8]>)?;
    }
    writer.flush()
}

fn field(entry: &Entry, end: usize) -> String {
    let measured = |value: f64| if value.fract() == 0.0 { value } else { rounded(value, DIGITS) };
    match entry {
        Entry::Empty => String::new(),
        Entry::Text(text) | Entry::Worded { plain: text, .. } => spreadsheet_text(text).into(),
        Entry::Bold(entry) => field(entry, end),
        Entry::Probability(p) => format!("{:?}", measured(*p)),
        Entry::Count(count) => count.to_string(),
        Entry::Parameter(value) | Entry::Bound(value) => value.to_string(),
        Entry::Measure(value) | Entry::Quotient(value) => measured(*value).to_string(),
        Entry::Range(span) | Entry::Interval(span) | Entry::QuotientInterval(span) => {
            measured(span.ends()[end]).to_string()
        }
    }
}
