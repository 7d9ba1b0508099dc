//! What all figures are made of: a plotters canvas, axes, looks, and the three file formats.
//!
//! Lengths are in tenths of a point, since plotters draws on whole coordinates.

mod axis;
mod canvas;
pub(crate) mod font;
mod frame;
mod legend;
pub(crate) mod look;
mod outlines;
mod picture;
mod sheet;

pub(crate) use axis::{Axis, Room};
pub(crate) use canvas::{Align, Canvas, Rect, Stroke, Text};
pub(crate) use frame::Frame;
pub(crate) use legend::Key;
pub(crate) use look::Look;
pub(crate) use outlines::Glyphs;
pub(crate) use picture::{Format, Picture};
pub(crate) use sheet::Sheet;

/// A length in tenths of a point.
pub(crate) type Length = i32;
/// A place on the canvas, from its upper left corner.
pub(crate) type Place = (Length, Length);

pub(crate) fn millimetres(millimetres: f64) -> Length {
    (millimetres / 25.4 * 720.0).round() as Length
}
