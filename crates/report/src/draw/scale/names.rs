//! Axes whose places are names: algorithms, or the rows and columns of a heat map.

use super::Scale;
use super::ticks::Tick;
use crate::chart::Label;
use crate::draw::{Length, Text, Typeface};
use crate::statistics::Span;

const LONGEST_NAME: Length = 2000;
const GAP: Length = Text::TICK.size / 3;

impl Scale {
    /// The length that an axis needs for each of its names.
    pub(in crate::draw) const PER_NAME: Length = Text::TICK.size * 5 / 4;

    pub(super) fn name(
        &mut self,
        range: Span,
        names: impl Iterator<Item = (f64, Label)>,
        font: &Typeface,
    ) {
        let tick = |(value, name): (f64, Label)| {
            let text = font.shortened(&name.text, Text::TICK, LONGEST_NAME);
            Tick { value, label: Label { text, ..name } }
        };
        (self.range, self.ticks) = (range, names.map(tick).collect());
    }

    fn name_in_turn(&mut self, names: &[Label], font: &Typeface) {
        let range = Span { low: -0.5, high: names.len() as f64 - 0.5 };
        self.name(range, (0..).map(f64::from).zip(names.iter().cloned()), font);
    }

    pub(super) fn name_all(&mut self, names: &[Label], font: &Typeface) {
        self.name_in_turn(names, font);
        let each = (self.length / names.len() as f64) as Length;
        let is_wide = |tick: &Tick| font.width(&tick.label.text, Text::TICK) > each;
        let sticks_out = self.ticks.first().is_some_and(is_wide);
        self.is_upright = !self.is_vertical && (sticks_out || !self.fits(&self.ticks, GAP, font));
    }

    /// A word among the numerals, such as "none", comes before them all.
    pub(super) fn name_roundest(&mut self, numerals: &[Label], font: &Typeface) {
        self.name_in_turn(numerals, font);
        if self.fits(&self.ticks, GAP, font) {
            return;
        }
        let mut all = std::mem::take(&mut self.ticks);
        all.sort_by_key(|Tick { label: Label { text, .. }, .. }| {
            (!text.starts_with(char::is_alphabetic), text.trim_matches(['0', '.']).len())
        });
        for tick in all {
            let place = self.ticks.partition_point(|earlier| earlier.value < tick.value);
            self.ticks.insert(place, tick);
            if !self.fits(&self.ticks, Text::TICK.size, font) {
                self.ticks.remove(place);
            }
        }
    }
}
