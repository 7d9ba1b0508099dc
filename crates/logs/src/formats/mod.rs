//! One module for each format. Each claims a file on evidence that no other format gives, and what
//! none claims is a plain table.

mod batsim;
mod grid_engine;
mod jobcomp;
mod json;
mod lsf;
mod owf;
mod parquet;
mod pbs;
mod plain;
mod records;
pub(crate) mod sacct;
pub(crate) mod swf;

use slackline_model::table::Dialect;
use slackline_model::{InputError, text};

use crate::collector::Collector;
use crate::earlier::{Earlier, Misread};
use crate::layout::Layout;
use crate::{Reading, reader, table};
use records::Records;

const ACCOUNTING: [&Records; 5] =
    [&pbs::RECORDS, &grid_engine::RECORDS, &grid_engine::IN_JSON, &lsf::RECORDS, &jobcomp::RECORDS];

pub(crate) fn read(bytes: Vec<u8>, jobs: &mut Collector) -> Result<(), InputError> {
    let Collector { reading, earlier, .. } = *jobs;
    if text::is_parquet(&bytes) {
        jobs.idle.extend(["separator", "header"].map(|key| (key, "Parquet names its columns")));
        return parquet::guarded(|| reader::read(parquet::layout(bytes, reading)?, jobs));
    }
    let text = text::decode(bytes)?;
    // These keys say that it is a table.
    if reading.dialect.separator.is_none() && reading.dialect.header.is_none() {
        if let Some(format) = ACCOUNTING.into_iter().find(|format| format.claims(&text)) {
            earlier.note_if(format.name == lsf::RECORDS.name, Misread::Lsf);
            return reader::read(format.layout(&text, reading)?, jobs);
        }
        if json::claims(&text) {
            return json::read(&text, jobs);
        }
    }
    reader::read(of_table(&text, reading, earlier)?, jobs)
}

fn of_table<'a>(
    text: &'a str,
    reading: &'a Reading,
    earlier: &'a Earlier,
) -> Result<Layout<'a>, InputError> {
    let separator = reading.dialect.separator.clone().or_else(|| sacct::delimiter(text));
    let dialect = Dialect { separator, ..reading.dialect.clone() };
    let mut table = table::find(text, &reading.columns, &dialect, earlier)?;
    let line = table.line + usize::from(table.names.is_empty());
    let is_owf = owf::name_columns(&mut table, text, &reading.columns);
    let layout = if sacct::claims(&table) {
        sacct::layout(table, reading, earlier)
    } else if swf::claims(&table, reading, earlier.is_bare.get()) {
        swf::layout(table, reading)
    } else {
        plain::layout(table, reading, earlier)
    };
    let layout = layout.map_err(|error| error.at_line(line))?;
    Ok(Layout { format: if is_owf { owf::NAME } else { layout.format }, ..layout })
}
