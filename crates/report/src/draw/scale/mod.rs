//! An axis at the length that it has on paper: its range, its ticks, and a place for infinity.

mod names;
mod ticks;

use super::font::with_slack;
use super::pen::TICK_LENGTH;
use super::{Length, Text, Typeface};
use crate::chart::{Axis, Extent};
use crate::statistics::Span;
use ticks::Tick;

/// The space that infinity takes beyond the finite values.
const INFINITY_LANE: f64 = 110.0;
/// TeX cannot compute with places that are much further beyond an axis than this.
const FAR: f64 = 20_000.0;
/// Nor can it resolve a range that is a smaller share of its values.
const NARROWEST: f64 = 2e-3;

/// How long an axis is, and which way it runs.
#[derive(Clone, Copy, Debug)]
pub(super) enum Room {
    Across(Length),
    Up(Length),
}

#[derive(Clone, Debug)]
pub(super) struct Scale {
    pub(super) range: Span,
    pub(super) is_log: bool,
    pub(super) ticks: Vec<Tick>,
    /// Where the finite values end, if infinity has a place beyond them.
    pub(super) finite_end: Option<f64>,
    /// Whether the labels read upwards, because they would not fit side by side.
    pub(super) is_upright: bool,
    pub(super) is_labelled: bool,
    pub(super) has_grid: bool,
    /// How far the ticks and their labels reach out from the axis.
    pub(super) depth: Length,
    is_vertical: bool,
    length: f64,
}

impl Scale {
    pub(super) fn new(axis: &Axis, room: Room, font: &Typeface) -> Self {
        let (Room::Across(length) | Room::Up(length)) = room;
        let mut scale = Self {
            range: Span::exact(1.0),
            is_log: axis.is_log,
            ticks: Vec::new(),
            finite_end: None,
            is_upright: false,
            is_labelled: true,
            has_grid: !matches!(axis.extent, Extent::Bands(..)),
            depth: 0,
            is_vertical: matches!(room, Room::Up(_)),
            length: f64::from(length.max(220)),
        };
        match &axis.extent {
            Extent::Around(values) => scale.surround(values, font),
            Extent::Grid(values) => {
                scale.surround(values, font);
                let own = ticks::at_values(values);
                scale.ticks = (own.filter(|own| scale.fits(own, Text::TICK.size / 2, font)))
                    .unwrap_or_else(|| scale.ticks.clone());
            }
            &Extent::Exactly(range) => {
                scale.range = if range.is_exact() { scale.padded(range) } else { range };
                scale.ticks = scale.round_ticks(false, font);
            }
            Extent::Names(names) => scale.name_all(names, font),
            Extent::Numerals(numerals) => scale.name_roundest(numerals, font),
            Extent::Bands(range, names) => scale.name(*range, names.iter().cloned(), font),
        }
        let widths = scale.ticks.iter().map(|tick| font.width(&tick.label.text, Text::TICK));
        let is_level = !scale.is_vertical && !scale.is_upright;
        let labels = if is_level { Text::TICK.size } else { widths.max().unwrap_or(0) };
        let labels = if axis.is_numeric() || is_level { labels } else { with_slack(labels) };
        Self { depth: 2 * TICK_LENGTH + labels, ..scale }
    }

    fn surround(&mut self, values: &[f64], font: &Typeface) {
        let finite = || values.iter().copied().filter(|value| value.is_finite());
        let mut range = Span::around(finite()).unwrap_or(Span::exact(1.0));
        if range == Span::exact(0.0) {
            range.high = 1.0;
        }
        let lane = if values.contains(&f64::INFINITY) { INFINITY_LANE } else { 0.0 };
        self.length -= lane;
        self.range = self.padded(range);
        let is_whole =
            !range.is_exact() && range.high >= 4.0 && finite().all(|value| value.fract() == 0.0);
        self.ticks = self.round_ticks(is_whole, font);
        if lane > 0.0 {
            self.finite_end = Some(self.range.high);
            self.range.high = self.value_at(1.0 + lane / self.length);
            self.length += lane;
            self.ticks.push(Tick { value: self.drawn(f64::INFINITY), label: "∞".into() });
        }
    }

    fn scaled(&self, value: f64) -> f64 {
        if self.is_log { value.max(f64::MIN_POSITIVE).ln() } else { value }
    }

    fn unscaled(&self, value: f64) -> f64 {
        if self.is_log { value.exp().clamp(1e-300, 1e300) } else { value.clamp(-1e300, 1e300) }
    }

    /// With some space between each end and the outermost value.
    fn padded(&self, range: Span) -> Span {
        let space = if self.is_vertical { 55.0 } else { 80.0 };
        let [low, high] = range.ends().map(|end| self.scaled(end));
        let size = if self.is_log { 1.0 } else { low.abs().max(high.abs()) };
        let padding = match high - low {
            extent if extent > 1e-9 * size => (extent / (self.length / space - 2.0).max(1.0))
                .max((NARROWEST * size - extent) / 2.0),
            _ if size == 0.0 => 1.0,
            _ => 0.12 * size,
        };
        [low - padding, high + padding].map(|end| self.unscaled(end)).into()
    }

    fn round_ticks(&self, is_whole: bool, font: &Typeface) -> Vec<Tick> {
        let candidates =
            if self.is_log { ticks::logarithmic } else { ticks::linear }(self.range, is_whole);
        let roomy = Text::TICK.size * if self.is_vertical { 9 } else { 12 } / 10;
        let first = |least: usize, gap: Length| {
            let suits = |ticks: &&Vec<Tick>| (least..=10).contains(&ticks.len());
            candidates.iter().filter(suits).find(|ticks| self.fits(ticks, gap, font))
        };
        let choices = [(3, roomy), (3, roomy / 2), (2, roomy), (2, 0), (1, 0)];
        choices.into_iter().find_map(|(least, gap)| first(least, gap)).cloned().unwrap_or_default()
    }

    /// Whether neighbouring labels are at least `gap` apart.
    fn fits(&self, ticks: &[Tick], gap: Length, font: &Typeface) -> bool {
        let extent = |tick: &Tick| match self.is_vertical {
            true => Text::TICK.size,
            false => font.width(&tick.label.text, Text::TICK),
        };
        ticks.windows(2).all(|pair| {
            let distance = (self.share(pair[1].value) - self.share(pair[0].value)) * self.length;
            distance >= f64::from((extent(&pair[0]) + extent(&pair[1])) / 2 + gap)
        })
    }

    /// Where a finite `value` lies: at 0 and 1 for the ends.
    pub(super) fn share(&self, value: f64) -> f64 {
        let [low, high] = self.range.ends().map(|end| self.scaled(end));
        (self.scaled(value) - low) / (high - low)
    }

    fn value_at(&self, share: f64) -> f64 {
        let [low, high] = self.range.ends().map(|end| self.scaled(end));
        self.unscaled(low + share * (high - low))
    }

    /// The value at which `value` is drawn. That is itself, unless it is infinite or far out of sight.
    pub(super) fn drawn(&self, value: f64) -> f64 {
        let far = FAR / self.length;
        match self.finite_end {
            Some(end) if value == f64::INFINITY => self.value_at((self.share(end) + 1.0) / 2.0),
            _ if self.is_log && value <= 0.0 => self.value_at(-0.1),
            _ => value.clamp(self.value_at(-far), self.value_at(1.0 + far)),
        }
    }

    /// The faint lines that show a vertical axis to be logarithmic.
    pub(super) fn minor_ticks(&self) -> Vec<f64> {
        let finite = Span { high: self.finite_end.unwrap_or(self.range.high), ..self.range };
        if self.is_log && self.is_vertical { ticks::minor(finite) } else { Vec::new() }
    }

    /// How far the labels of a horizontal axis reach beyond its right end.
    pub(super) fn overhang(&self, font: &Typeface) -> Length {
        let beyond = |tick: &Tick| {
            let inside = (1.0 - self.share(tick.value)) * self.length;
            font.width(&tick.label.text, Text::TICK) / 2 - inside as Length
        };
        self.ticks.iter().filter(|_| !self.is_upright).map(beyond).fold(0, Length::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draw::FontFile;

    fn scale(extent: Extent, is_log: bool, room: Room) -> Scale {
        Scale::new(&Axis::new("", extent, is_log), room, &FontFile::default().typeface())
    }

    fn labels(scale: Scale) -> String {
        scale.ticks.into_iter().map(|tick| tick.label.text).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_also_within_one_decade_of_a_log_axis() {
        let up =
            |values: &[f64], log| labels(scale(Extent::Around(values.into()), log, Room::Up(900)));
        assert_eq!(up(&[1.0, 1.43], false), "1.0 1.1 1.2 1.3 1.4");
        assert_eq!(up(&[2.0, 8.0], true), "2 4 6 8");
        assert_eq!(up(&[105.7, 1988.0], true), "100 200 500 1000 2000");
        assert_eq!(up(&[1.0, 1e9], true), "1 10² 10⁴ 10⁶ 10⁸");
    }

    #[test]
    fn a_grid_keeps_its_own_values_only_if_they_are_round() {
        let across =
            |grid: &[f64]| labels(scale(Extent::Grid(grid.into()), true, Room::Across(1800)));
        assert_eq!(across(&[0.1, 0.25, 0.5, 1.0]), "0.1 0.25 0.5 1");
        assert_eq!(across(&[0.01, 0.0316, 0.1, 0.316, 1.0]), "0.01 0.02 0.05 0.1 0.2 0.5 1");
    }

    #[test]
    fn of_crowded_numerals_the_roundest_are_labelled() {
        let numerals = "0.01 0.0178 0.0316 0.0562 0.1 0.178 0.316 0.562 1".split(' ');
        let numerals = Extent::Numerals(numerals.map(Into::into).collect());
        assert_eq!(labels(scale(numerals, false, Room::Across(700))), "0.01 0.1 1");
    }

    #[test]
    fn any_values_get_ticks_and_a_place_on_the_axis() {
        let awkward = [0.0, 1.0, 1.0 + 1e-15, -3.0, 1e-33, 1e33, 260.0, f64::INFINITY];
        for (a, b) in awkward.into_iter().flat_map(|a| awkward.map(|b| (a, b))) {
            for (log, room) in
                [(true, Room::Up(300)), (false, Room::Up(900)), (true, Room::Across(1200))]
            {
                let scale = scale(Extent::Around(vec![a, b]), log, room);
                assert!(scale.ticks.iter().any(|it| it.label.text != "∞"), "{a}, {b}: {scale:?}");
                let share = scale.share(scale.drawn(a));
                assert!(0.0 < share && share < 1.0, "{a}, {b}: {scale:?}");
            }
        }
    }
}
