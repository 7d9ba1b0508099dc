//! Tables, and one file for each format that they are written in.

mod chosen;
mod csv;
mod entry;
pub(crate) mod latex;
mod markdown;
mod standard;
mod summaries;
mod text;

pub(crate) use slackline_results::OWN_BOUND;

use crate::folder::Folder;
use crate::{ReportError, number};
pub use entry::Entry;
pub(crate) use entry::Markup;

/// LaTeX and Markdown are for reading. The CSV file has every row.
const MOST_ROWS_TO_READ: usize = 2000;

/// A table that is written as LaTeX, Markdown and CSV.
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) name: String,
    pub(crate) caption: String,
    /// What is held fixed, pooled or left out. It is printed below the table.
    pub(crate) notes: Vec<String>,
    pub(crate) headings: Vec<Heading>,
    pub(crate) rows: Vec<Vec<Entry>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Heading {
    /// For people.
    pub(crate) title: String,
    /// The title in LaTeX, where the user gives it.
    pub(crate) latex: Option<String>,
    /// For programs: the column's name in the CSV file.
    pub(crate) key: String,
    /// Whether the CSV file gives it two columns, `_lower` and `_upper`.
    pub(crate) is_range: bool,
    /// Whether people are spared the column if it has nothing but zeros and blanks.
    is_optional: bool,
}

impl Heading {
    pub(crate) fn new(title: impl Into<String>, key: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            latex: None,
            key: key.into(),
            is_range: false,
            is_optional: false,
        }
    }

    pub(crate) fn range(title: impl Into<String>, key: impl Into<String>) -> Self {
        Self { is_range: true, ..Self::new(title, key) }
    }

    pub(crate) fn unless_zero(self) -> Self {
        Self { is_optional: true, ..self }
    }
}

impl Table {
    /// A table with one entry in each row for each title. `name` names its files.
    pub fn new(name: &str, caption: &str, titles: &[&str], rows: Vec<Vec<Entry>>) -> Self {
        let heading = |(column, &title): (usize, &&str)| {
            let is_range = rows.iter().any(|row| matches!(row[column], Entry::Range(_)));
            Heading { is_range, ..Heading::new(title, title) }
        };
        let headings = titles.iter().enumerate().map(heading).collect();
        Self { name: name.into(), caption: caption.into(), ..Self::unnamed(headings, rows) }
    }

    pub(crate) fn unnamed(headings: Vec<Heading>, rows: Vec<Vec<Entry>>) -> Self {
        Self { name: String::new(), caption: String::new(), notes: Vec::new(), headings, rows }
    }

    /// With the note that a table of the sharper bound needs.
    #[must_use]
    pub fn of_own_bound(mut self) -> Self {
        self.notes.push(OWN_BOUND.into());
        self
    }

    pub(crate) fn write(&self, folder: &Folder) -> Result<(), ReportError> {
        let path = |ending| format!("tables/{}.{ending}", self.name);
        let excerpt = self.excerpt(MOST_ROWS_TO_READ);
        folder.write(&path("tex"), latex::render(&excerpt))?;
        folder.write(&path("md"), markdown::render(&excerpt))?;
        folder.write_with(&path("csv"), |file| csv::write(self, file))
    }

    /// The table without the columns that have these `keys`.
    pub(crate) fn without(mut self, keys: &[&str]) -> Self {
        for key in keys {
            if let Some(column) = self.headings.iter().rposition(|heading| heading.key == *key) {
                self.headings.remove(column);
                self.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }

    /// What people are shown: the columns that say something, and at most `most` rows.
    pub(crate) fn excerpt(&self, most: usize) -> Self {
        let mut notes = self.notes.clone();
        if self.rows.len() > most {
            let (shown, all) = (number::count(most), number::count(self.rows.len()));
            let whole = if self.name.is_empty() {
                "results.csv has every run"
            } else {
                "the CSV file has them all"
            };
            notes.push(format!("The first {shown} of {all} rows; {whole}."));
        }
        let says_something = |column: usize| {
            self.rows.iter().any(|row| !matches!(row[column], Entry::Empty | Entry::Count(0)))
        };
        let kept: Vec<usize> = (0..self.headings.len())
            .filter(|&column| !self.headings[column].is_optional || says_something(column))
            .collect();
        let headings = kept.iter().map(|&column| self.headings[column].clone()).collect();
        let entries = |row: &Vec<Entry>| kept.iter().map(|&column| row[column].clone()).collect();
        let rows = self.rows.iter().take(most).map(entries).collect();
        Self { name: self.name.clone(), caption: self.caption.clone(), notes, headings, rows }
    }

    /// For each column, whether it holds numbers and so is aligned to the right.
    pub(crate) fn numeric(&self) -> Vec<bool> {
        let has_text = |column: usize| {
            self.rows.iter().any(|row| matches!(row[column], Entry::Text(_) | Entry::Worded { .. }))
        };
        (0..self.headings.len()).map(|column| !has_text(column)).collect()
    }

    /// The titles and then each row, as they are shown in the format of `markup`.
    pub(crate) fn lines(&self, markup: &Markup) -> Vec<Vec<String>> {
        let title = |heading: &Heading| markup.text(&heading.title, heading.latex.as_deref());
        let rows =
            self.rows.iter().map(|row| row.iter().map(|entry| markup.entry(entry)).collect());
        std::iter::once(self.headings.iter().map(title).collect()).chain(rows).collect()
    }

    /// Aligned columns for a terminal.
    pub(crate) fn to_text(&self) -> String {
        text::render(self)
    }
}
