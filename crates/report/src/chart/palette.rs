//! Which algorithm gets which look. Most colours are from the colour-blind-safe sets of Okabe and
//! Ito and of Paul Tol; the markers tell the series apart without them.

use std::collections::{BTreeMap, BTreeSet};

use plotters::style::RGBColor;
use plotters::style::colors::colormaps::ViridisRGB;
use slackline_results::{Colour, Dash, Marker, Results};

use super::Look;

/// The built-in algorithms take these from the start, and users' own from the end.
const COLOURS: [u32; 18] = [
    0x0072B2, 0x56B4E9, 0x882255, 0xE69F00, 0xD55E00, 0x009E73, 0xCC79A7, 0x444444, 0xEE3377,
    0x332288, 0x999933, 0x44AA99, 0xAA4499, 0x6699CC, 0x117733, 0x8C561E, 0x7B4FD0, 0xCC3311,
];

/// The clearest first. A bar would vanish in a level line.
const MARKERS: [Marker; 11] = {
    use Marker::*;
    [
        Circle,
        Square,
        Triangle,
        Diamond,
        TriangleDown,
        Cross,
        Star,
        Plus,
        Pentagon,
        TriangleLeft,
        TriangleRight,
    ]
};

const DASHES: [Dash; 5] =
    [Dash::Solid, Dash::Dotted, Dash::LongDashed, Dash::DashDotted, Dash::Dashed];

/// The look of each algorithm in a report. That of a built-in one is the same in all reports.
#[derive(Clone, Debug)]
pub struct Palette(BTreeMap<String, Look>);

impl Palette {
    /// For the algorithms that ran in `experiments`.
    pub fn new<'a>(experiments: impl IntoIterator<Item = &'a Results>) -> Self {
        let (mut names, mut built_in) = (BTreeSet::new(), &[][..]);
        for results in experiments {
            let runs = results.rows.chunk_by(|a, b| a.point.algorithm == b.point.algorithm);
            names.extend(runs.map(|rows| &*rows[0].point.algorithm));
            built_in = &results.style.built_in;
        }
        Self::of_names(&names, built_in)
    }

    fn of_names(names: &BTreeSet<&str>, built_in: &[String]) -> Self {
        let colours = COLOURS.map(Colour::hex);
        let standing = built_in.iter().zip(colours).zip(MARKERS.into_iter().cycle());
        let mut looks: BTreeMap<String, Look> = standing
            .filter(|((name, _), _)| names.contains(name.as_str()))
            .map(|((name, colour), marker)| (name.clone(), Look::new(name, colour, marker)))
            .collect();
        for &name in names {
            let uses = |has: &dyn Fn(&Look) -> bool| looks.values().filter(|it| has(it)).count();
            let colour = colours.iter().rev().min_by_key(|&&own| uses(&|it| it.colour == own));
            let markers = MARKERS.map(|own| (uses(&|it| it.marker == own), own));
            let (round, marker) = markers.into_iter().min_by_key(|it| it.0).unwrap_or(markers[0]);
            let look = Look::new(name, *colour.unwrap_or(&colours[0]), marker);
            looks.entry(name.into()).or_insert(look.dashed(DASHES[round % DASHES.len()]));
        }
        Self(looks)
    }

    /// The look of `algorithm`.
    pub fn look(&self, algorithm: &str) -> Look {
        self.0.get(algorithm).cloned().unwrap_or_else(Look::neutral)
    }

    /// Viridis from light at 0 to dark at 1. Its brightness falls steadily, so it survives greyscale.
    pub(crate) fn ramp(share: f64) -> Colour {
        let RGBColor(red, green, blue) = ViridisRGB::get_color(1.0 - share.clamp(0.0, 1.0));
        Colour([red, green, blue])
    }
}

/// The entry of `cycle` that is `steps` after `from`. What is not in it stays.
fn after<T: Copy + PartialEq>(cycle: &[T], from: T, steps: usize) -> T {
    let place = cycle.iter().position(|&entry| entry == from);
    place.map_or(from, |place| cycle[(place + steps) % cycle.len()])
}

impl Look {
    /// How many series of one algorithm are easily told apart.
    pub(crate) const VARIANTS: usize = DASHES.len();

    /// For an algorithm's further series beside other algorithms: the same colour, but other dashes,
    /// filling and then marker.
    pub(crate) fn variant(self, place: usize) -> Self {
        let (dash, marker) =
            (after(&DASHES, self.dash, place), after(&MARKERS, self.marker, place / 2));
        Self { dash, marker, is_hollow: place % 2 == 1, ..self }
    }

    /// For series `place` of `count`, all of one algorithm: from dark to light around its colour.
    pub(crate) fn shade(self, place: usize, count: usize) -> Self {
        let middle = (count - 1) / 2;
        let share = 0.55 * (place as f64 - middle as f64) / (count / 2).max(1) as f64;
        Self { colour: self.colour.tint(share), ..self.in_turn(place) }
    }

    /// For series `place` of `count` that are no algorithm's: from dark to light.
    pub(crate) fn in_order(place: usize, count: usize) -> Self {
        let colour = Palette::ramp(1.0 - 0.8 * place as f64 / (count.max(2) - 1) as f64);
        Self::new("series", colour, Marker::Circle).in_turn(place)
    }

    fn in_turn(self, place: usize) -> Self {
        let dash = after(&DASHES, self.dash, place / MARKERS.len());
        Self { dash, marker: after(&MARKERS, self.marker, place), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(prefix: &str, count: usize) -> Vec<String> {
        (0..count).map(|number| format!("{prefix}-{number}")).collect()
    }

    #[test]
    fn twenty_series_differ_without_their_colours() {
        let (built_in, own) = (names("known", 8), names("own", 12));
        let all = built_in.iter().chain(&own).map(String::as_str).collect();
        let algorithms = Palette::of_names(&all, &built_in).0.into_values().collect();
        let twenty = |look: fn(usize) -> Look| Vec::from_iter((0..20).map(look));
        for looks in [
            algorithms,
            twenty(|place| Look::in_order(place, 20)),
            twenty(|place| Look::neutral().shade(place, 20)),
            twenty(|place| Look::neutral().variant(place)),
        ] {
            let plain = |look: &Look| format!("{:?}", (look.marker, look.dash, look.is_hollow));
            assert_eq!(BTreeSet::from_iter(looks.iter().map(plain)).len(), 20);
        }
    }

    #[test]
    fn a_built_in_algorithm_looks_the_same_in_any_company_and_keeps_its_colour_to_itself() {
        let built_in = names("known", COLOURS.len());
        let [alone, among] = [&["known-17"][..], &["a", "known-0", "known-17"]]
            .map(|names| Palette::of_names(&names.iter().copied().collect(), &built_in));
        assert_eq!(alone.look("known-17"), among.look("known-17"));
        assert_ne!(among.look("a").colour, among.look("known-17").colour);
    }
}
