//! The style's labels in a table. Its CSV file keeps the names that the results have.

use slackline_results::Column;

use super::Styling;
use crate::chart::Label;
use crate::data::{Cell, RowIndex};
use crate::table::{Entry, Heading};

impl Heading {
    pub(crate) fn titled(self, Label { text, latex }: Label) -> Self {
        let mut heading = self;
        (heading.title, heading.latex) = (text, latex);
        heading
    }
}

impl Styling<'_> {
    pub(crate) fn headings(&self, keys: &[Column]) -> Vec<Heading> {
        let usual = Heading::of_keys(self.data, keys).into_iter();
        usual.zip(keys).map(|(heading, key)| heading.titled(self.symbol(key))).collect()
    }

    /// What all `rows` have in the columns `keys`.
    pub(crate) fn entries(&self, keys: &[Column], rows: &[RowIndex]) -> Vec<Entry> {
        let data = self.data;
        let value = |key: &Column| data.value(key, data.cell(rows[0], key));
        let labels = self.renamed(rows, &Vec::from_iter(keys), |key| value(key).into());
        let entry = |((usual, label), key): ((Entry, Option<Label>), &Column)| {
            let Some(label) = label.filter(|label| !label.is_empty()) else { return usual };
            let plain = match data.cell(rows[0], key) {
                Cell::Empty => String::new(),
                Cell::Flag(flag) => flag.to_string(),
                Cell::Number(number) => number.to_string(),
                Cell::Text(_) => value(key),
            };
            let Label { text: shown, latex } = self.marked(label, rows, *key == Column::Algorithm);
            Entry::Worded { shown, plain, latex }
        };
        Entry::of_keys(data, keys, rows).into_iter().zip(labels).zip(keys).map(entry).collect()
    }
}
