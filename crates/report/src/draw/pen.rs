//! The dashes, markers and fixed strokes that all formats have in common.

use slackline_results::{Colour, Dash, Marker};

use super::Length;

pub(super) const GRID: (Colour, Length) = (Colour::hex(0xDDDDDD), 4);
pub(super) const FAINT_GRID: (Colour, Length) = (Colour::hex(0xF1F1F1), 3);
pub(super) const BORDER_WIDTH: Length = 5;
pub(super) const TICK_LENGTH: Length = 20;
pub(super) const WHISKER_WIDTH: Length = 6;
/// How far a whisker's cap reaches to each side.
pub(super) const CAP: Length = 14;
/// The width of the white line between two tiles.
pub(super) const SEAM: Length = 4;

/// The lengths of a dash, a gap, a dash and so on. A solid line has none.
pub(super) fn pattern(dash: Dash) -> &'static [Length] {
    match dash {
        Dash::Solid | Dash::None => &[],
        Dash::Dashed => &[32, 20],
        Dash::LongDashed => &[80, 22],
        Dash::Dotted => &[10, 13],
        Dash::DashDotted => &[48, 16, 10, 16],
    }
}

/// A marker as a disc, a regular polygon or rays from its centre.
pub(super) struct Shape {
    /// A disc has none.
    pub(super) corners: u8,
    /// How far the first corner is turned from the top, in degrees to the left.
    pub(super) turn: f64,
    /// The distance of the corners, such that all shapes look about as large as the unit disc.
    pub(super) reach: f64,
    pub(super) is_rays: bool,
}

impl Shape {
    pub(super) fn of(marker: Marker) -> Option<Self> {
        let (corners, turn, reach, is_rays) = match marker {
            Marker::None => return None,
            Marker::Circle => (0, 0.0, 1.0, false),
            Marker::Square => (4, 45.0, 1.27, false),
            Marker::Diamond => (4, 0.0, 1.27, false),
            Marker::Triangle => (3, 0.0, 1.43, false),
            Marker::TriangleLeft => (3, 90.0, 1.43, false),
            Marker::TriangleDown => (3, 180.0, 1.43, false),
            Marker::TriangleRight => (3, 270.0, 1.43, false),
            Marker::Pentagon => (5, 0.0, 1.18, false),
            Marker::Star => (5, 0.0, 1.45, true),
            Marker::Plus => (4, 0.0, 1.4, true),
            Marker::Cross => (4, 45.0, 1.4, true),
            Marker::Bar => (2, 90.0, 1.4, true),
        };
        Some(Self { corners, turn, reach, is_rays })
    }

    /// The width of its rays, or of its border if it is hollow.
    pub(super) fn stroke_width(&self, radius: f64, is_hollow: bool) -> Length {
        if self.is_rays && !is_hollow { (radius / 2.0) as Length } else { 6 }
    }
}
