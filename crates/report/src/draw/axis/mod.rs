//! An axis for plotters that always has a range and round ticks, and a place for infinity.

mod names;
mod ticks;

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use super::{Length, Text};
use crate::statistics::Span;
use ticks::Tick;

/// The space that infinity takes beyond the finite values.
const INFINITY_LANE: Length = 110;

/// How long an axis is, and which way it runs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Room {
    Across(Length),
    Up(Length),
}

impl Room {
    fn length(self) -> f64 {
        let (Self::Across(length) | Self::Up(length)) = self;
        f64::from(length.max(220))
    }

    /// The space between the end of an axis and the outermost value.
    fn padding(self) -> f64 {
        if matches!(self, Self::Up(_)) { 55.0 } else { 80.0 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    range: Span,
    log: bool,
    room: Room,
    /// The share of the length that the finite values have.
    finite_share: f64,
    ticks: Vec<Tick>,
    /// Whether the labels read upwards, because they would not fit side by side.
    pub(super) upright: bool,
}

impl Axis {
    /// An axis that shows all `values`. If one of them is not positive it is linear, whatever
    /// `log` says.
    pub(crate) fn around(values: &[f64], log: bool, room: Room) -> Self {
        let finite = || values.iter().copied().filter(|value| value.is_finite());
        let mut range = Span::around(finite()).unwrap_or(Span::exact(1.0));
        if range == Span::exact(0.0) {
            range.high = 1.0;
        }
        let infinite = values.contains(&f64::INFINITY);
        let lane = if infinite { f64::from(INFINITY_LANE) / room.length() } else { 0.0 };
        let mut axis = Self::unmarked(range, log && range.low > 0.0, room);
        axis.finite_share = 1.0 - lane;
        axis.range = axis.padded();
        let whole =
            !range.is_exact() && range.high >= 4.0 && finite().all(|value| value.fract() == 0.0);
        axis.ticks = axis.round_ticks(whole);
        axis.ticks.extend(infinite.then(|| Tick { value: f64::INFINITY, label: "∞".into() }));
        axis
    }

    /// An axis from one end of `range` to the other.
    pub(crate) fn exactly(range: Span, log: bool, room: Room) -> Self {
        let mut axis = Self::unmarked(range, log, room);
        if range.is_exact() {
            axis.range = axis.padded();
        }
        Self { ticks: axis.round_ticks(false), ..axis }
    }

    /// An axis for the ascending `values` of a grid, with ticks at them if they are round.
    pub(crate) fn of_grid(values: &[f64], log: bool, room: Room) -> Self {
        let axis = Self::around(values, log, room);
        match ticks::at_values(values).filter(|ticks| axis.fits(ticks, Text::TICK.size / 2)) {
            Some(ticks) => Self { ticks, ..axis },
            None => axis,
        }
    }

    /// An axis for a direction that has no meaning.
    pub(crate) fn blank() -> Self {
        Self::unmarked(Span { low: 0.0, high: 1.0 }, false, Room::Up(0))
    }

    fn unmarked(range: Span, log: bool, room: Room) -> Self {
        Self { range, log, room, finite_share: 1.0, ticks: Vec::new(), upright: false }
    }

    fn scaled(&self, value: f64) -> f64 {
        if self.log { value.max(f64::MIN_POSITIVE).ln() } else { value }
    }

    fn padded(&self) -> Span {
        let [low, high] = self.range.ends().map(|end| self.scaled(end));
        let size = if self.log { 1.0 } else { low.abs().max(high.abs()) };
        let length = (self.room.length() * self.finite_share).max(3.0 * self.room.padding());
        let padding = match high - low {
            extent if extent > 1e-9 * size => extent / (length / self.room.padding() - 2.0),
            _ if size == 0.0 => 1.0,
            _ => 0.12 * size,
        };
        let [low, high] =
            [low - padding, high + padding].map(|end| if self.log { end.exp() } else { end });
        Span { low: low.max(if self.log { 1e-300 } else { -1e300 }), high: high.min(1e300) }
    }

    fn round_ticks(&self, whole: bool) -> Vec<Tick> {
        let candidates =
            if self.log { ticks::logarithmic } else { ticks::linear }(self.range, whole);
        let roomy = Text::TICK.size * if matches!(self.room, Room::Up(_)) { 9 } else { 12 } / 10;
        let first = |least: usize, gap: Length| {
            candidates
                .iter()
                .find(|ticks| (least..=10).contains(&ticks.len()) && self.fits(ticks, gap))
        };
        let choices = [(3, roomy), (3, roomy / 2), (2, roomy), (2, 0), (1, 0)];
        choices.into_iter().find_map(|(least, gap)| first(least, gap)).cloned().unwrap_or_default()
    }

    /// Whether neighbouring labels are at least `gap` apart.
    fn fits(&self, ticks: &[Tick], gap: Length) -> bool {
        let extent = |tick: &Tick| match self.room {
            Room::Across(_) => Text::TICK.width(&tick.label),
            Room::Up(_) => Text::TICK.size,
        };
        ticks.windows(2).all(|pair| {
            let distance =
                (self.share(pair[1].value) - self.share(pair[0].value)) * self.room.length();
            distance >= f64::from((extent(&pair[0]) + extent(&pair[1])) / 2 + gap)
        })
    }

    /// Where `value` lies, from 0 to 1. What is beyond the range lies at its end.
    pub(crate) fn share(&self, value: f64) -> f64 {
        if value == f64::INFINITY {
            return (1.0 + self.finite_share) / 2.0;
        }
        let [low, high] = self.range.ends().map(|end| self.scaled(end));
        ((self.scaled(value) - low) / (high - low)).clamp(0.0, 1.0) * self.finite_share
    }

    pub(crate) fn shows(&self, value: f64) -> bool {
        (self.range.low..=self.range.high).contains(&value)
    }

    /// Where the finite values end, if infinity has a place beyond them.
    pub(super) fn finite_end(&self) -> Option<f64> {
        (self.finite_share < 1.0).then_some(self.range.high)
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = (f64, &str)> {
        self.ticks.iter().map(|tick| (tick.value, tick.label.as_str()))
    }

    /// How far the labels of a horizontal axis reach beyond its right end.
    pub(crate) fn overhang(&self) -> Length {
        let beyond = |(value, label)| {
            Text::TICK.width(label) / 2 - ((1.0 - self.share(value)) * self.room.length()) as Length
        };
        self.labels().filter(|_| !self.upright).map(beyond).fold(0, Length::max)
    }

    /// How far the ticks and their labels reach out from the axis.
    pub(crate) fn depth(&self) -> Length {
        let widest = self.labels().map(|(_, label)| Text::TICK.width(label)).max().unwrap_or(0);
        let level = matches!(self.room, Room::Across(_)) && !self.upright;
        2 * super::frame::TICK_LENGTH + if level { Text::TICK.size } else { widest }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.share(*value) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        match hint.weight().allow_light_points() {
            true if self.log && matches!(self.room, Room::Up(_)) => ticks::minor(self.range),
            true => Vec::new(),
            false => self.labels().map(|(value, _)| value).collect(),
        }
    }

    fn range(&self) -> Range<f64> {
        self.range.low..self.range.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.labels().find(|(at, _)| at == value && !self.upright);
        tick.map(|(_, label)| label.into()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> String {
        axis.labels().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_also_within_one_decade_of_a_log_axis() {
        let up = |values: &[f64], log| labels(Axis::around(values, log, Room::Up(900)));
        assert_eq!(up(&[1.0, 1.43], false), "1.0 1.1 1.2 1.3 1.4");
        assert_eq!(up(&[2.0, 8.0], true), "2 4 6 8");
        assert_eq!(up(&[105.7, 1988.0], true), "100 200 500 1000 2000");
        assert_eq!(up(&[1.0, 1e9], true), "1 10² 10⁴ 10⁶ 10⁸");
    }

    #[test]
    fn a_grid_keeps_its_own_values_only_if_they_are_round() {
        let across = |values: &[f64]| labels(Axis::of_grid(values, true, Room::Across(1800)));
        assert_eq!(across(&[0.1, 0.25, 0.5, 1.0]), "0.1 0.25 0.5 1");
        assert_eq!(across(&[0.01, 0.0316, 0.1, 0.316, 1.0]), "0.01 0.02 0.05 0.1 0.2 0.5 1");
    }

    #[test]
    fn of_crowded_numerals_the_roundest_are_labelled() {
        let numerals =
            ["0.01", "0.0178", "0.0316", "0.0562", "0.1", "0.178", "0.316", "0.562", "1"];
        assert_eq!(
            labels(Axis::of_numerals(&numerals.map(String::from), Room::Across(700))),
            "0.01 0.1 1"
        );
    }

    #[test]
    fn any_values_get_ticks_and_a_place_on_the_axis() {
        let awkward = [0.0, 1.0, 1.0 + 1e-15, -3.0, 1e-33, 1e33, 260.0, f64::INFINITY];
        for (a, b) in awkward.into_iter().flat_map(|a| awkward.map(|b| (a, b))) {
            for (log, room) in
                [(true, Room::Up(300)), (false, Room::Up(900)), (true, Room::Across(1200))]
            {
                let axis = Axis::around(&[a, b], log, room);
                assert!(axis.labels().any(|(value, _)| value.is_finite()), "{a}, {b}: {axis:?}");
                assert!(0.0 < axis.share(a) && axis.share(a) < 1.0, "{a}, {b}: {axis:?}");
            }
        }
    }
}
