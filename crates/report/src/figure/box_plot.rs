//! One box with its whiskers and dots.

use slackline_results::{Dash, Marker};

use super::words::applying;
use crate::chart::{Dot, Key, Look, Mark};
use crate::statistics::{Span, quantile};

/// More runs than this are shown by their box alone.
const MOST_DOTS: usize = 60;
/// How far a box reaches above and below the middle of its row, which is 1 high.
const REACH: f64 = 0.24;

/// The lower and the upper ends of some runs' values, each in order. There is at least one run.
pub(super) struct Sample([Vec<f64>; 2]);

impl Sample {
    pub(super) fn new(values: &[Span]) -> Option<Self> {
        let sorted = |end: usize| {
            let mut ends: Vec<f64> = values.iter().map(|span| span.ends()[end]).collect();
            ends.sort_by(f64::total_cmp);
            ends
        };
        (!values.is_empty()).then(|| Self([0, 1].map(sorted)))
    }

    /// The least value, the three quartiles and the largest.
    pub(super) fn quartiles(&self) -> [Span; 5] {
        let span =
            |share| Span { low: quantile(&self.0[0], share), high: quantile(&self.0[1], share) };
        [0.0, 0.25, 0.5, 0.75, 1.0].map(span)
    }

    /// What an axis must hold: the extremes, and the largest finite value.
    pub(super) fn reach(&self) -> impl Iterator<Item = f64> {
        let extremes = self.0.iter().flat_map(|values| {
            [values.first(), values.iter().rfind(|value| value.is_finite()), values.last()]
        });
        extremes.flatten().copied()
    }

    pub(super) fn has_dots(&self) -> bool {
        self.0[0].len() <= MOST_DOTS
    }

    /// The marks of the row at `y`.
    pub(super) fn marks(&self, y: f64, look: &Look) -> Vec<Mark> {
        let ends = |end: usize| self.quartiles().map(|span| span.ends()[end]);
        let around = |y: f64, reach: f64| Span { low: y - reach, high: y + reach };
        let mut marks = Vec::new();
        if self.0[0] != self.0[1] {
            let ([least, lower, _, upper, largest], y) = (ends(1), y - 1.5 * REACH);
            let bar = [Span { low: lower, high: upper }, around(y, REACH / 4.0)];
            let cap = around(y, REACH / 3.0).ends().map(|y| [largest, y]);
            marks.push(lines(upper_ends(look), [[[least, y], [largest, y]], cap]));
            marks.push(Mark::Boxes(look.area("upper quartiles", 1.0).paler(0.55), vec![bar]));
        }
        let [least, lower, median, upper, largest] = ends(0);
        let cap = around(y, REACH / 2.0).ends().map(|y| [least, y]);
        let whiskers = [cap, [[least, y], [lower, y]], [[upper, y], [largest, y]]];
        let middle = around(y, REACH).ends().map(|y| [median, y]);
        marks.extend([
            lines(look.part("whiskers", Dash::Solid, 7, Marker::None), whiskers),
            Mark::Boxes(
                quartiles(look),
                vec![[Span { low: lower, high: upper }, around(y, REACH)]],
            ),
            Mark::curve(look.part("median", Dash::Solid, 14, Marker::None), middle),
        ]);
        // Steps of the golden ratio spread the dots evenly, and the same way each time.
        let offset = |index: u8| ((0.5 + f64::from(index) * 0.618).fract() - 0.5) * 1.4 * REACH;
        let runs = self.0[0].iter().zip(0..).map(|(&value, index)| [value, y - offset(index)]);
        marks.extend(self.has_dots().then(|| Mark::curve(one_run(look), runs)));
        marks.push(Mark::curve(look.clone().dashed(Dash::None), [[largest, y]]));
        marks
    }
}

fn lines<const N: usize>(look: Look, lines: [[[f64; 2]; 2]; N]) -> Mark {
    Mark::Curve(look, lines.map(|line| line.map(Dot::from)).join(&Dot::GAP))
}

fn quartiles(look: &Look) -> Look {
    Look { dash: Dash::Solid, width: 7, ..look.area("quartiles", 0.18) }
}

fn one_run(look: &Look) -> Look {
    look.part("run", Dash::None, 0, Marker::Circle).sized(7.0)
}

fn upper_ends(look: &Look) -> Look {
    look.part("upper ends", Dash::Solid, 8, Marker::None).paler(0.55)
}

/// `largest` is what the marker is called.
pub(super) fn legend(largest: &str, has_dots: bool, has_unproven: bool) -> Vec<Key> {
    let neutral = Look::neutral();
    Vec::from_iter(applying([
        (true, Key::new("quartiles", quartiles(&neutral))),
        (true, Key::new(largest, neutral.clone().dashed(Dash::None))),
        (has_dots, Key::new("one run", one_run(&neutral))),
        (has_unproven, Key::new("upper ends, if unproven", upper_ends(&neutral))),
    ]))
}
