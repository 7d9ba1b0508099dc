//! Rows that any table may have and that are no jobs, or are jobs out of shape.

use std::collections::BTreeMap;

use slackline_model::InputError;
use slackline_model::table::{Grid, Row, Table};
use slackline_model::text::quoted;

use crate::columns::Columns;
use crate::layout::{Rule, Verdict};
use crate::outcome::Outcome;

/// `id` is the column in which a spreadsheet would label its row of totals.
pub(crate) fn usual_rules<'a>(
    table: &Table,
    columns: &Columns,
    id: Option<usize>,
) -> Vec<Box<dyn Rule + 'a>> {
    let submit = columns.submit;
    let name = table.names.get(submit).map(|name| name.text.clone());
    let name = name.filter(|name| name.parse::<f64>().is_err());
    // Files that were joined repeat their header.
    let repeated_header = move |row: &Row| match &name {
        Some(name) if name == row.cell(submit) => Verdict::Nothing,
        _ => Verdict::Job,
    };
    let padded = table.width.max(table.names.len());
    let widths = Widths { columns: table.width, padded, found: BTreeMap::new() };
    let mut rules: Vec<Box<dyn Rule>> = vec![Box::new(repeated_header), Box::new(widths)];
    if !(table.is_spaced() && (table.names.is_empty() || table.is_comment)) {
        rules.push(Box::new(Totals(id.unwrap_or(0))));
    }
    rules
}

/// Without a header, the column in which most of the first rows name a job's state.
pub(crate) fn status_by_content(table: &Table) -> Option<usize> {
    let rows = table.first_rows(1000);
    let is_state = |cell: &str| {
        cell.split(' ').next().is_some_and(|it| !it.contains(char::is_numeric))
            && Outcome::of_state(cell).is_some()
    };
    let states = |column: &usize| rows.iter().filter(|row| is_state(row.cell(*column))).count();
    (0..table.width).max_by_key(states).filter(|column| 2 * states(column) > rows.len())
}

struct Totals(usize);

impl Rule for Totals {
    fn judge(&mut self, row: &Row) -> Result<Verdict, InputError> {
        let problem = "looks like a summary of the jobs; remove the row, or rename the job";
        match row.summary_label(self.0) {
            Some(label) => Err(InputError::new(format!("{} {problem}", quoted(label)))),
            None => Ok(Verdict::Job),
        }
    }
}

/// A row that is short may only lack its last cells, and one that is long may only be padded. Or
/// its cells have moved, which nothing in the row need show.
struct Widths {
    columns: usize,
    /// The cells of the header, with the empty ones at its end.
    padded: usize,
    /// For each number of cells, the first line that has it, and how many do.
    found: BTreeMap<usize, (usize, usize)>,
}

impl Rule for Widths {
    fn judge(&mut self, row: &Row) -> Result<Verdict, InputError> {
        self.found.entry(row.width()).or_insert((row.line, 0)).1 += 1;
        Ok(Verdict::Job)
    }

    fn warning(&self) -> Option<String> {
        let of_header =
            [self.padded, self.columns].into_iter().find(|it| self.found.contains_key(it));
        let commonest = self.found.range(self.columns..).max_by_key(|(_, (_, rows))| rows);
        let usual = of_header.or(commonest.map(|(&width, _)| width)).unwrap_or(self.columns);
        let odd = self.found.iter().filter(|(width, _)| **width != usual);
        let (cells, (line, _)) = odd.clone().min_by_key(|(_, (line, _))| line)?;
        let others = match odd.map(|(_, (_, rows))| rows).sum::<usize>() - 1 {
            0 => String::new(),
            rows => format!(", and {rows} more rows have too few or too many"),
        };
        Some(format!(
            "line {line} has {cells} cells where the table has {usual}{others}. Unless the \
             difference is at the row's end, its times are read from the wrong cells; mend the row"
        ))
    }
}
