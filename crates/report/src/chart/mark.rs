use slackline_results::{Colour, Dash, Marker};

use super::{Length, Look};
use crate::statistics::Span;

/// Something that is drawn in a strip. Places are `[x, y]`.
#[derive(Clone, Debug)]
pub enum Mark {
    /// A line through the dots, and a marker on each, as far as the look has them.
    Curve(Look, Vec<Dot>),
    /// A polygon.
    Area(Look, Vec<[f64; 2]>),
    /// Rectangles, by what they span along each axis.
    Boxes(Look, Vec<[Span; 2]>),
    /// The cells of a heat map.
    Tiles(Vec<Tile>),
    /// A few words.
    Note(Note),
}

/// One point of a curve.
#[derive(Clone, Copy, Debug)]
pub struct Dot {
    /// Where y is NaN the line has a gap.
    pub(crate) at: [f64; 2],
    /// The ends of its whisker.
    pub(crate) interval: Option<Span>,
    pub(crate) is_marked: bool,
}

/// One cell of a heat map, which is one unit wide and high.
#[derive(Clone, Debug)]
pub struct Tile {
    pub(crate) at: [f64; 2],
    /// None where all runs failed.
    pub(crate) value: Option<Span>,
    pub(crate) text: String,
}

/// Words at a place.
#[derive(Clone, Debug)]
pub struct Note {
    pub(crate) at: [f64; 2],
    pub(crate) text: String,
    pub(crate) size: Length,
    pub(crate) colour: Colour,
    /// What they are centred in along x, and are left out if they exceed. Else they start at `at`.
    pub(crate) room: Option<Span>,
}

impl From<[f64; 2]> for Dot {
    fn from(at: [f64; 2]) -> Self {
        Self { at, interval: None, is_marked: true }
    }
}

impl Dot {
    pub(crate) const GAP: Self = Self { at: [1.0, f64::NAN], interval: None, is_marked: false };

    pub(crate) fn is_gap(&self) -> bool {
        self.at[1].is_nan()
    }
}

impl Mark {
    /// A curve through `places`.
    pub fn curve(look: Look, places: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self::Curve(look, places.into_iter().map(Dot::from).collect())
    }

    /// The band of a series with this `look`, from the lower to the upper end at each x. A single x
    /// gets a bar, and there is none where all ends meet.
    pub fn band(look: &Look, ends: &[(f64, Span)]) -> Option<Self> {
        let side = |end: usize| ends.iter().map(move |&(x, span)| [x, span.ends()[end]]);
        let outline = side(0).chain(side(1).rev());
        ends.iter().any(|(_, span)| !span.is_exact()).then(|| match ends {
            [_] => {
                let bar = look.part("bracket", Dash::Solid, 32, Marker::None).paler(0.7);
                Self::curve(bar, outline)
            }
            _ => Self::Area(look.band(), outline.collect()),
        })
    }
}
