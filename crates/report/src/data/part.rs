//! The sweeps that a report's rows come from.

use std::ops::Range;
use std::path::Path;

use slackline_results::{Provenance, Replay, Results};

use super::{Data, RowIndex};

/// One sweep among the rows.
pub(crate) struct Part<'a> {
    /// The column `experiment`.
    pub(crate) name: &'a str,
    pub(crate) rows: Range<RowIndex>,
    /// The way from the report's folder to the sweep's.
    pub(crate) folder: &'a Path,
    pub(crate) replay: &'a Replay,
    pub(crate) provenance: &'a Provenance,
}

impl<'a> Part<'a> {
    /// `rows` are the places that the rows of `results` have in the report.
    pub(crate) fn new(results: &'a Results, folder: &'a Path, rows: Range<RowIndex>) -> Self {
        let Results { name, replay, provenance, .. } = results;
        Self { name, rows, folder, replay, provenance }
    }
}

impl<'a> Data<'a> {
    pub(crate) fn part(&self, row: RowIndex) -> &Part<'a> {
        &self.parts[self.parts.partition_point(|part| part.rows.end <= row)]
    }

    /// "row 5", or "row 5 of quick" where there are several sweeps.
    pub(crate) fn row_name(&self, row: RowIndex) -> String {
        match self.parts[..] {
            [_] => format!("row {}", self.row(row).number),
            _ => format!("row {} of {}", self.row(row).number, self.part(row).name),
        }
    }
}
