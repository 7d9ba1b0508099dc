//! A table that no format claims. Its columns are found by their names, or by the user's keys.

use slackline_model::InputError;
use slackline_model::table::{Grid, Row, Table};

use super::sacct::Steps;
use super::swf;
use crate::Reading;
use crate::columns::{Claims, Columns, IDS, STATUS, position};
use crate::earlier::{Earlier, Misread};
use crate::layout::Layout;
use crate::table::{status_by_content, usual_rules};

pub(super) fn layout<'a>(
    table: Table<'a>,
    reading: &Reading,
    earlier: &'a Earlier,
) -> Result<Layout<'a>, InputError> {
    let (columns, id) = (columns(&table, reading)?, position(&table.names, &IDS));
    let mut rules = usual_rules(&table, &columns, id);
    rules.extend(id.map(Steps::by_id));
    if table.names.is_empty() {
        let is_torn = |row: &Row| columns.times().iter().any(|(_, at)| row.cell(*at).contains(' '));
        earlier.note_if(table.first_rows(1).iter().any(is_torn), Misread::FirstRow);
        earlier.note_if(swf::status_would_matter(&table, reading), Misread::SwfStatus);
    }
    let names = table.names.clone();
    Ok(Layout { rules, ..Layout::new("a table", Box::new(table), names, columns) })
}

pub(super) fn columns(table: &Table, reading: &Reading) -> Result<Columns, InputError> {
    let mut columns = Claims::new(&table.names, table.width, &reading.columns).decide()?;
    if table.names.is_empty() && reading.columns[STATUS].is_none() {
        columns.status = columns.status.or_else(|| status_by_content(table));
    }
    Ok(columns)
}
