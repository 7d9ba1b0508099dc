//! One box with its whiskers and dots.

use crate::draw::look::tint;
use crate::draw::{Canvas, Frame, Key, Length, Look, Place, Rect, Stroke};
use crate::statistics::{Span, quantile};

/// More runs than this are shown by their box alone.
const MOST_DOTS: usize = 60;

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

    /// The box reaches `reach` above and below `y`.
    pub(super) fn draw(
        &self,
        canvas: &Canvas,
        frame: &Frame,
        y: Length,
        reach: Length,
        look: Look,
    ) {
        let [lower, upper] =
            [0, 1].map(|end| self.quartiles().map(|span| frame.x(span.ends()[end])));
        if self.0[0] != self.0[1] {
            draw_upper(canvas, upper, y + reach + reach / 2, look);
        }
        draw_box(canvas, lower, y, reach, look);
        for (index, &value) in self.0[0].iter().enumerate().filter(|_| self.has_dots()) {
            // Steps of the golden ratio spread the dots evenly, and the same way each time.
            let offset = ((0.5 + index as f64 * 0.618).fract() - 0.5) * 1.4 * f64::from(reach);
            draw_dot(canvas, (frame.x(value), y + offset as Length), look);
        }
        look.marker(canvas, (lower[4], y));
    }
}

/// `largest` is what the marker is called.
pub(super) fn legend(largest: &str, has_dots: bool, has_unproven: bool) -> Vec<Key> {
    let neutral = Look::NEUTRAL;
    let places = |rect: Rect| [0, 1, 2, 3, 4].map(|quarter| rect.left + rect.width() * quarter / 4);
    let quartiles = Key::new("quartiles", move |canvas, rect| {
        draw_box(canvas, places(rect), rect.centre().1, 28, neutral)
    });
    let dot = Key::new("one run", move |canvas, rect| draw_dot(canvas, rect.centre(), neutral));
    let upper = Key::new("upper ends, if unproven", move |canvas, rect| {
        draw_upper(canvas, places(rect), rect.centre().1, neutral)
    });
    let mut keys = vec![quartiles, Key::series(largest.into(), neutral, false)];
    keys.extend(has_dots.then(|| dot.narrow()).into_iter().chain(has_unproven.then_some(upper)));
    keys
}

fn draw_box(canvas: &Canvas, places: [Length; 5], y: Length, reach: Length, look: Look) {
    let [least, lower, median, upper, largest] = places;
    let (stroke, rect) = (Stroke::solid(look.colour, 7), Rect::bar([lower, upper], y, reach));
    canvas.line(&[(least, y), (largest, y)], stroke);
    canvas.line(&[(least, y - reach / 2), (least, y + reach / 2)], stroke);
    canvas.fill(rect, tint(look.colour, 0.82));
    canvas.outline(rect, stroke);
    canvas.line(&[(median, rect.top), (median, rect.bottom)], Stroke::solid(look.colour, 14));
}

fn draw_upper(canvas: &Canvas, places: [Length; 5], y: Length, look: Look) {
    let ([least, lower, _, upper, largest], pale) = (places, tint(look.colour, 0.55));
    canvas.fill(Rect::bar([least, largest], y, 4), pale);
    canvas.fill(Rect::bar([lower, upper], y, 11), pale);
    canvas.fill(Rect::bar([largest - 4, largest + 4], y, 15), pale);
}

fn draw_dot(canvas: &Canvas, place: Place, look: Look) {
    canvas.disc(place, 7, tint(look.colour, -0.25));
}
