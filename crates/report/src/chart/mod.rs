//! The description of a figure: panels, axes and marks, in the units of the data.
//!
//! It says nothing of fonts' widths or file formats. Every figure, and the Gantt chart, is first a
//! [`Chart`].

mod axis;
mod label;
pub(crate) mod look;
mod mark;
mod palette;

use slackline_results::{FigureSize, LegendPlace};

pub use axis::Axis;
pub(crate) use axis::Extent;
pub use label::Label;
pub use look::Look;
pub use mark::{Dot, Mark, Note, Tile};
pub use palette::Palette;

/// A length on paper, in tenths of a point.
pub type Length = i32;

/// One figure.
#[derive(Clone, Debug, Default)]
pub struct Chart {
    /// Without it, one panel is a column wide, and several are a page wide.
    pub size: Option<FigureSize>,
    /// The line above it all.
    pub title: Label,
    /// Each group of keys starts a new line, unless all fit in one.
    pub legend: Vec<Vec<Key>>,
    /// Where the legend or the colour bar stands.
    pub legend_place: LegendPlace,
    /// What the colours of [`Mark::Tiles`] mean.
    pub colours: Option<Axis>,
    /// In reading order. There is at least one.
    pub panels: Vec<Panel>,
    /// The sentences of the footer.
    pub notes: Vec<String>,
    /// Those about runs that are not in the figure.
    pub warnings: Vec<String>,
}

/// Strips that share a horizontal axis.
#[derive(Clone, Debug)]
pub struct Panel {
    /// That axis.
    pub x: Axis,
    /// From top to bottom. There is at least one.
    pub strips: Vec<Strip>,
}

/// One frame with its marks.
#[derive(Clone, Debug)]
pub struct Strip {
    /// The words above it. Those of a panel's first strip head the panel.
    pub heading: Label,
    /// The vertical axis.
    pub y: Axis,
    /// The height that it would like.
    pub height: Length,
    /// Later marks cover earlier ones.
    pub marks: Vec<Mark>,
}

/// One entry of a legend.
#[derive(Clone, Debug)]
pub struct Key {
    pub(crate) label: Label,
    /// None stands for a whisker.
    pub(crate) look: Option<Look>,
}

impl Key {
    /// Says what marks with this `look` are.
    pub fn new(label: impl Into<Label>, look: Look) -> Self {
        Self { label: label.into(), look: Some(look) }
    }

    pub(crate) fn of_whiskers(label: &str) -> Self {
        Self { label: label.into(), look: None }
    }
}
