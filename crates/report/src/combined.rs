//! Several sweeps as one table of rows.

use std::ops::Range;
use std::path::PathBuf;

use slackline_results::Results;

use crate::data::RowIndex;

/// One of the sweeps that a report is on.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// The way from the report's folder to the sweep's.
    pub folder: PathBuf,
    /// What it found. Its name must differ from those of the others.
    pub results: Results,
}

/// Moves all rows into one `Results`, and says where those of each sweep went. It has the figures
/// and tables of all, and the first baseline. Where their styles differ, the earlier one holds.
pub(crate) fn take_rows(sweeps: &mut [Sweep]) -> (Results, Vec<Range<RowIndex>>) {
    let names: Vec<&str> = sweeps.iter().map(|sweep| &*sweep.results.name).collect();
    let mut all = Results { name: names.join(", "), ..Results::default() };
    let mut places = Vec::new();
    for Sweep { results, .. } in sweeps {
        places.push(all.rows.len()..all.rows.len() + results.rows.len());
        all.rows.extend(std::mem::take(&mut results.rows));
        all.missing += results.missing;
        all.baseline = all.baseline.or(results.baseline.clone());
        let folder = std::mem::take(&mut results.style.folder);
        let styles = results.figures.iter_mut().map(|figure| &mut figure.style);
        styles.chain([&mut results.style]).for_each(|style| style.find_font_in(&folder));
        all.style = all.style.over(&results.style);
        add_new(&mut all.extras, &results.extras);
        add_new(&mut all.figures, &results.figures);
        add_new(&mut all.tables, &results.tables);
    }
    (all, places)
}

fn add_new<T: Clone + PartialEq>(known: &mut Vec<T>, items: &[T]) {
    let new: Vec<T> = items.iter().filter(|item| !known.contains(item)).cloned().collect();
    known.extend(new);
}
