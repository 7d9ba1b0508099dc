//! The horizontal axis, which holds numbers or names.

use crate::chart::{Axis, Extent};
use crate::figure::arrangement::{Arrangement, Point};
use crate::figure::scale::{self, Rule};

pub(super) struct Abscissa {
    pub(super) axis: Axis,
    pub(super) notes: Vec<String>,
    /// The levels, if all of them are numbers.
    numbers: Option<Vec<f64>>,
    series: usize,
}

impl Abscissa {
    pub(super) fn new(figure: &Arrangement) -> Self {
        let (column, spec, levels) =
            (&figure.subject.axes[0], &figure.subject.spec, &figure.levels[0]);
        let numbers: Option<Vec<f64>> = levels.iter().map(|level| level.cell.number()).collect();
        let demand = scale::demands(spec.scale)[0].or(spec.fit.then_some(true));
        let rule = Rule { demand, baseline: None, range: figure.range(column, "x") };
        let extent = match &numbers {
            Some(numbers) => {
                rule.range.map_or_else(|| Extent::Grid(numbers.clone()), Extent::Exactly)
            }
            None => Extent::Names(levels.iter().map(|level| level.label.clone()).collect()),
        };
        let is_log =
            demand.unwrap_or_else(|| numbers.as_deref().is_some_and(scale::grid_suits_log));
        Self {
            axis: Axis::new(figure.styling.title(column, "x"), extent, is_log),
            notes: numbers.iter().flat_map(|numbers| rule.notes(numbers)).collect(),
            numbers,
            series: figure.series.len(),
        }
    }

    /// Whether a line from one value to the next means anything.
    pub(super) fn is_continuous(&self) -> bool {
        self.numbers.as_ref().is_some_and(|numbers| numbers.len() > 1)
    }

    /// Above a name the series stand side by side. On an axis of numbers that would misstate x.
    pub(super) fn position(&self, point: &Point) -> f64 {
        let (level, count) = (point.place[0], self.series as f64);
        let dodge = (0.6 / count).min(0.12) * (point.series as f64 - (count - 1.0) / 2.0);
        self.numbers.as_ref().map_or(level as f64 + dodge, |numbers| numbers[level])
    }
}
