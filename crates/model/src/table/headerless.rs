//! Finds the first row and the separator of a table that has no header.

use super::{
    Dialect, Line, Literal, Separator, TITLE_LINES, Table, is_comment, is_numeric, lines, trimmed,
};

impl<'a> Table<'a> {
    /// The table without names that starts at the first row with several times. If the dialect says
    /// that there is no header, it starts at the first line.
    pub fn without_header(text: &'a str, dialect: &Dialect) -> Option<Self> {
        let least = if dialect.header == Some(false) { 0 } else { 2 };
        let mut rows = lines(text).filter(|line| !is_comment(line.text)).take(TITLE_LINES);
        rows.find_map(|line| Self::starting_at(line, least, dialect))
    }

    fn starting_at(line: Line<'a>, least: usize, dialect: &Dialect) -> Option<Self> {
        let ways = Separator::possible(line.text, dialect.separator.as_ref());
        let ranked = ways.into_iter().filter_map(|separator| {
            let cells = separator.cells(line.text);
            let cells = Vec::from_iter(cells.iter().map(trimmed));
            let times = cells.iter().filter(|it| is_numeric(it) || dialect.is_time(it)).count();
            (times >= least).then(|| (rank(&separator, &cells, dialect), cells.len(), separator))
        });
        let (_, width, separator) = ranked.max_by_key(|(rank, ..)| *rank)?;
        Some(Self {
            names: Vec::new(),
            width,
            line: line.number - 1,
            is_comment: false,
            fits: true,
            separator,
            body: line.from_here,
        })
    }
}

/// A row that starts like SWF has spaces, whatever lists follow. Otherwise the separator wins that
/// leaves the most text in times, which also keeps a date and its time of day together.
fn rank(separator: &Separator, cells: &[&str], dialect: &Dialect) -> impl Ord + Copy + use<> {
    let is_spaced = *separator == Separator::Spaces;
    let is_number = |cell: &str| Literal::parse(cell, b'.').is_ok();
    let is_swf = matches!(cells, [_, submit, _, run, ..] if is_number(submit) && is_number(run));
    let times = cells.iter().filter(|cell| dialect.is_time(cell) && !cell.ends_with(','));
    let length: usize = times.map(|time| time.len()).sum();
    (is_spaced && is_swf, cells.len() > 1, length, is_spaced)
}
