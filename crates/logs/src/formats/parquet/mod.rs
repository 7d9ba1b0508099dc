//! Parquet: a table whose columns have types. Only the columns that are needed are unpacked.

mod cells;
mod durations;

use std::panic::{AssertUnwindSafe, catch_unwind};

use bytes::Bytes;
use parquet::file::reader::{FileReader, SerializedFileReader};
use slackline_model::InputError;
use slackline_model::table::{Grid, Name, Row, Visit};

use super::sacct::Steps;
use crate::Reading;
use crate::columns::{Claims, IDS, position};
use crate::layout::Layout;
use cells::Column;

/// How many rows are unpacked at a time.
const BATCH: usize = 4096;

struct File {
    reader: SerializedFileReader<Bytes>,
    /// For each place in a row, its column if it is needed.
    columns: Vec<Option<Column>>,
}

pub(super) fn layout(bytes: Vec<u8>, reading: &Reading) -> Result<Layout<'static>, InputError> {
    let reader = SerializedFileReader::new(Bytes::from(bytes)).map_err(unreadable)?;
    let metadata = reader.metadata().file_metadata();
    let all = Column::all(metadata);
    let names = Vec::from_iter(all.iter().map(|column| Name::new(&column.name())));
    let columns = Claims::new(&names, names.len(), &reading.columns).decide()?;
    let id = position(&names, &IDS);
    let is_needed = |at: usize| columns.all().contains(&at) || id == Some(at);
    let needed = all.into_iter().enumerate().map(|(at, column)| is_needed(at).then_some(column));
    let grid = Box::new(File { reader, columns: needed.collect() });
    let rules = Vec::from_iter(id.map(Steps::by_id));
    Ok(Layout { rules, ..Layout::new("Parquet", grid, names, columns) })
}

/// The library trusts the lengths in a file, and panics at some that are wrong.
pub(super) fn guarded(read: impl FnOnce() -> Result<(), InputError>) -> Result<(), InputError> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(unreadable("it is damaged")))
}

impl Grid for File {
    fn scan(&self, visit: &mut Visit) -> Result<(), InputError> {
        let (mut row, mut number) = (Row::default(), 0);
        for group in 0..self.reader.num_row_groups() {
            let group = self.reader.get_row_group(group).map_err(unreadable)?;
            let open = self.columns.iter().map(|it| it.as_ref().map(|it| it.open(&*group)));
            let mut readers: Vec<_> =
                open.map(Option::transpose).collect::<Result<_, _>>().map_err(unreadable)?;
            loop {
                let next =
                    readers.iter_mut().map(|it| it.as_mut().map_or(Ok(vec![]), |it| it(BATCH)));
                let batch: Vec<Vec<String>> = next.collect::<Result<_, _>>().map_err(unreadable)?;
                let rows = batch.iter().map(Vec::len).max().unwrap_or(0);
                if rows == 0 {
                    break;
                }
                for at in 0..rows {
                    number += 1;
                    row.restart(number);
                    batch
                        .iter()
                        .for_each(|cells| row.push(cells.get(at).map_or("", String::as_str)));
                    if visit(&row).map_err(|error| error.about(format!("row {number}")))?.is_break()
                    {
                        return Ok(());
                    }
                }
            }
        }
        Ok(())
    }
}

fn unreadable(cause: impl std::fmt::Display) -> InputError {
    InputError::new(format!(
        "this Parquet file cannot be read ({cause}); fetch it again if it was cut short, or save \
         it with Snappy or as CSV"
    ))
}
