//! From exact times to places in the chart's window.

use std::ops::Range;

use slackline_model::{Instance, Rational, Schedule, Ticks};

use crate::statistics::Span;

/// A window that starts more than this many of its own lengths from 0 is labelled from its start.
const FAR: i128 = 2000;

pub(super) struct Timeline(Range<Rational>);

/// Maps ticks of one size to shares of the window.
pub(super) struct Ruler {
    /// The last whole tick that is not after the window's start. Subtracting it before going to
    /// floats keeps a short window sharp at any time.
    origin: Ticks,
    start: f64,
    length: f64,
}

impl Timeline {
    /// Without a `window`, from the first release to the last deadline or the end of late work.
    pub(super) fn new(
        instance: &Instance,
        schedule: &Schedule,
        window: Option<Range<Rational>>,
    ) -> Self {
        let Range { start, end } = window.unwrap_or_else(|| {
            let jobs = instance.horizon().unwrap_or(0.into()..0.into());
            let busy = schedule.pieces.iter().map(|piece| piece.end).max().unwrap_or(0);
            jobs.start..jobs.end.max(schedule.time(busy))
        });
        Self(if start < end { start..end } else { start.clone()..start + 1 })
    }

    fn length(&self) -> Rational {
        &self.0.end - &self.0.start
    }

    fn is_far(&self) -> bool {
        self.0.start > self.length() * FAR
    }

    pub(super) fn range(&self) -> Span {
        match self.is_far() {
            true => Span { low: 0.0, high: self.length().to_f64() },
            false => Span { low: self.0.start.to_f64(), high: self.0.end.to_f64() },
        }
    }

    /// The value on the time axis at this `share` of the window.
    pub(super) fn at(&self, share: f64) -> f64 {
        let Span { low, high } = self.range();
        low + share * (high - low)
    }

    pub(super) fn title(&self) -> String {
        if self.is_far() {
            format!("time since {}", self.0.start.to_decimal())
        } else {
            "time".into()
        }
    }

    pub(super) fn ruler(&self, ticks_per_unit: Ticks) -> Ruler {
        let origin = self.0.start.times_floor(ticks_per_unit);
        let start = (&self.0.start * ticks_per_unit - origin).to_f64();
        Ruler { origin, start, length: (self.length() * ticks_per_unit).to_f64() }
    }
}

impl Ruler {
    pub(super) fn share(&self, time: Ticks) -> f64 {
        (time.saturating_sub(self.origin) as f64 - self.start) / self.length
    }

    /// The part of `times` that lies in the window.
    pub(super) fn clip(&self, times: Range<Ticks>) -> Option<Span> {
        let (low, high) = (self.share(times.start), self.share(times.end));
        (high > 0.0 && low < 1.0).then(|| Span { low: low.max(0.0), high: high.min(1.0) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_window_stays_sharp_at_a_time_that_floats_cannot_resolve() {
        let late: Ticks = 1 << 100;
        let timeline = Timeline(Rational::new(2 * late + 1, 2)..Rational::new(2 * late + 9, 2));
        let ruler = timeline.ruler(1);
        assert_eq!(ruler.clip(late + 1..late + 3), Some(Span { low: 0.125, high: 0.625 }));
        assert_eq!(ruler.clip(0..late), None);
        assert_eq!(timeline.range(), Span { low: 0.0, high: 4.0 });
    }
}
