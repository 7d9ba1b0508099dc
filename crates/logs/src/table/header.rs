//! Finds the header of a log, or that it has none.

use slackline_model::InputError;
use slackline_model::table::{Dialect, Grid, Row, Table};

use crate::columns::{Claims, END, Named, START, SUBMIT};
use crate::earlier::Earlier;
use crate::formats::{sacct, swf};

/// The table under a header that has the columns of a job's times, or the table without names.
pub(crate) fn find<'a>(
    text: &'a str,
    named: &Named,
    dialect: &Dialect,
    earlier: &Earlier,
) -> Result<Table<'a>, InputError> {
    let rows = Table::without_header(text, dialect);
    let is_bare = rows.as_ref().is_some_and(|rows| {
        let mut above = text.lines().take(rows.line).map(|it| it.trim_matches('\u{feff}').trim());
        rows.is_spaced() && above.all(|line| line.is_empty() || line.starts_with([';', '#']))
    });
    earlier.is_bare.set(is_bare);

    let mut headers = match dialect.header {
        Some(false) => Vec::new(),
        _ => Table::candidates(text, dialect.separator.as_ref()),
    };
    // Above such rows, a comment with commas is a sentence.
    headers.retain(|table| !(is_bare && table.is_comment) || (table.is_spaced() && table.fits));
    headers.retain(|table| may_be_header(table, rows.as_ref(), named, dialect));
    if dialect.header == Some(true) {
        headers.sort_by_key(|table| table.is_comment);
    }
    if let Some(table) = headers.iter().find(|it| it.fits && claims(it, named).is_complete()) {
        return Ok(table.clone());
    }

    let rows = rows.filter(|_| dialect.header != Some(true));
    let header = Table::likeliest(&headers, |table| claims(table, named).count());
    match (rows, header) {
        (Some(rows), None) => Ok(rows),
        (Some(rows), _) if is_bare => Ok(rows),
        // A first job that never ran has too few times to show that it is no header.
        (Some(rows), _) if claims(&rows, named).is_complete() => Ok(rows),
        (Some(rows), Some(header))
            if swf::format_of(&rows).is_some() && fits_swf(header, named) =>
        {
            Ok(rows)
        }
        (_, Some(header)) => Err(unusable(header, named).at_line(header.line)),
        (None, None) => Err(InputError::new(
            "there are no jobs in it; give a table with submit and run times, a log in SWF or GWF, \
             a Batsim workload, or the accounting of Slurm, PBS, Grid Engine or LSF",
        )),
    }
}

fn claims<'a>(table: &'a Table, named: &'a Named) -> Claims<'a> {
    Claims::new(&table.names, table.width, named)
}

/// A line that comes after a row with times needs evidence: known names, or rows of another shape.
fn may_be_header(table: &Table, rows: Option<&Table>, named: &Named, dialect: &Dialect) -> bool {
    let is_promised = dialect.header == Some(true);
    if !is_promised && !table.has_only_names() && claims(table, &[None; 6]).count() < 2 {
        return false;
    }
    let Some(rows) = rows.filter(|rows| table.line > rows.line + usize::from(is_promised)) else {
        return true;
    };
    let by_name = named.map(|name| name.filter(|name| name.parse::<usize>().is_err()));
    let (known, all) = (claims(table, &by_name).count(), claims(table, named));
    let heads_other_rows = || {
        let has_time =
            |row: &Row| all.columns[SUBMIT].iter().any(|&at| dialect.is_time(row.cell(at)));
        (&rows.separator, rows.width) != (&table.separator, table.names.len())
            && table.first_rows(1).iter().any(has_time)
    };
    known > 1 || (all.is_complete() && (known > 0 || heads_other_rows()))
}

/// Whether SWF may stand below this header, whose names are not known.
fn fits_swf(header: &Table, named: &Named) -> bool {
    let known = claims(header, &[None; 6]).columns;
    let is_misplaced = known[SUBMIT].iter().any(|&submit| submit != swf::SUBMIT_FIELD);
    let is_named = named.iter().flatten().any(|name| name.parse::<usize>().is_err());
    let has_moments = !known[START].is_empty() || !known[END].is_empty();
    !(header.fits && (is_misplaced || is_named || has_moments))
}

fn unusable(table: &Table, named: &Named) -> InputError {
    match claims(table, named).decide() {
        Err(error) if sacct::wrote(table) && named == &[None; 6] => {
            error.advising(format!("For Slurm, save the output of `{}`", sacct::COMMAND))
        }
        Err(error) => {
            error.advising("If that line is not the header, give the keys `separator` and `header`")
        }
        Ok(_) => InputError::new(
            "the rows are not separated as this header is; use one separator, such as a comma",
        ),
    }
}
