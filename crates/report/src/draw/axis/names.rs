//! Axes whose places are names: algorithms, or the rows and columns of a heat map.

use super::ticks::Tick;
use super::{Axis, Room};
use crate::draw::{Length, Text};
use crate::statistics::Span;

const LONGEST_NAME: Length = 1300;

impl Axis {
    /// An axis with the `names` at 0, 1, 2, …
    pub(crate) fn of_names(names: &[String], room: Room) -> Self {
        let (mut axis, all) = Self::named(names, room);
        axis.upright = matches!(room, Room::Across(_)) && !axis.fits(&all, Text::TICK.size / 3);
        let stride = f64::from(Text::TICK.size) * 1.1 * names.len() as f64 / room.length();
        axis.ticks = all.into_iter().step_by(stride.ceil().max(1.0) as usize).collect();
        axis
    }

    /// The same for numbers. If they are crowded, the roundest ones are labelled.
    pub(crate) fn of_numerals(numerals: &[String], room: Room) -> Self {
        let (mut axis, mut all) = Self::named(numerals, room);
        if axis.fits(&all, Text::TICK.size / 3) {
            return Self { ticks: all, ..axis };
        }
        all.sort_by_key(|tick| tick.label.trim_matches(['0', '.']).len());
        for tick in all {
            let place = axis.ticks.partition_point(|earlier| earlier.value < tick.value);
            axis.ticks.insert(place, tick);
            if !axis.fits(&axis.ticks, Text::TICK.size) {
                axis.ticks.remove(place);
            }
        }
        axis
    }

    fn named(names: &[String], room: Room) -> (Self, Vec<Tick>) {
        let tick = |(place, name): (usize, &String)| Tick {
            value: place as f64,
            label: Text::TICK.shortened(&name.replace(char::is_control, " "), LONGEST_NAME),
        };
        let range = Span { low: -0.5, high: names.len() as f64 - 0.5 };
        (Self::unmarked(range, false, room), names.iter().enumerate().map(tick).collect())
    }
}
