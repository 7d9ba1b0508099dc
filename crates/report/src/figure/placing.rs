//! Which of a figure's rows have a place on its axes.

use slackline_results::{Column, FigureKind};

use super::{Refusal, Subject};
use crate::data::{Cell, Data, RowIndex, is_outcome, symbol};
use crate::number::{count, parameter};
use crate::styling::Styling;

impl Subject {
    /// Without the rows that have no value on an axis, and the failed ones that cannot be sorted in.
    pub(super) fn placed_rows(&self, data: &Data) -> Result<Vec<RowIndex>, Refusal> {
        let keys = self.keys();
        let by_outcome = keys.iter().any(is_outcome);
        let is_map = self.spec.kind == FigureKind::Heatmap;
        // A heat map has a row for a default, or for commitment upon admission. Among lines, an
        // algorithm that is not given the parameter is level.
        let may_be_empty = |row, axis: &Column| match axis {
            Column::AlgorithmParameter(_) if is_map => data.applies(row, axis),
            Column::AlgorithmParameter(_) => {
                !data.applies(row, axis) && keys.contains(&Column::Algorithm)
            }
            _ => is_map && matches!(axis, Column::Delta | Column::DeltaFraction),
        };
        let has_place = |&row: &RowIndex| {
            let has_value = match data.row(row).outcome {
                Ok(_) => data.span(row, &self.measure).is_some(),
                Err(_) => !by_outcome,
            };
            let is_on = |axis| data.cell(row, axis) != Cell::Empty || may_be_empty(row, axis);
            has_value && self.axes.iter().all(is_on)
        };
        let rows: Vec<RowIndex> = self.rows.iter().copied().filter(has_place).collect();
        if self.has_point(data, &rows) { Ok(rows) } else { Err(Refusal(self.why_empty(data))) }
    }

    /// Whether a run among `rows` has finished, and gives a line more than a level.
    fn has_point(&self, data: &Data, rows: &[RowIndex]) -> bool {
        let is_level = |row| matches!(&self.axes[..], [x] if data.cell(row, x) == Cell::Empty);
        rows.iter().any(|&row| data.row(row).outcome.is_ok() && !is_level(row))
    }

    fn why_empty(&self, data: &Data) -> String {
        if self.rows.is_empty() {
            "no run has finished yet".into()
        } else if data.finished(&self.rows).is_empty() {
            format!("all its runs failed ({})", count(self.rows.len()))
        } else if self.is_ratio() && !data.has_optimum() {
            "the experiment has no optimum, and so no ratio; show `value` or `quotient`".into()
        } else if self.measure == Column::Quotient && data.results.baseline.is_none() {
            "a quotient needs a baseline; name one, as in `baseline = \"greedy\"`".into()
        } else {
            let names: Vec<String> = self.axes.iter().chain([&self.measure]).map(symbol).collect();
            format!("none of its runs has a value for {}", names.join(" as well as "))
        }
    }

    /// A range on an axis of the grid is a filter, so that the table and the fits heed it too. Says
    /// in words what those ranges keep that leave runs out.
    pub(super) fn keep_within_ranges(
        &self,
        data: &Data,
        styling: &Styling,
        rows: &mut Vec<RowIndex>,
    ) -> Result<Vec<String>, Refusal> {
        let mut limits = Vec::new();
        for (axis, side) in self.axes.iter().zip(["x", "y"]) {
            let Some(range) = styling.axis(axis, side).range else { continue };
            let ([low, high], before) = (range.ends(), rows.len());
            let is_within = |value| (low..=high).contains(&value);
            rows.retain(|&row| data.cell(row, axis).number().is_none_or(is_within));
            let limit = format!("{} from {} to {}", symbol(axis), parameter(low), parameter(high));
            if !self.has_point(data, rows) {
                return Err(Refusal(format!("none of its runs has {limit}; widen that `range`")));
            }
            limits.extend((rows.len() < before).then_some(limit));
        }
        Ok(limits)
    }
}
