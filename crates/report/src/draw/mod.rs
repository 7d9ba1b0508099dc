//! From a [`Chart`](crate::chart::Chart) to its files.
//!
//! `layout` gives everything its place and each axis its ticks. `svg` and `pgfplots` then write that
//! one drawing, and PDF and PNG are made from the SVG.

mod font;
mod geometry;
mod layout;
mod pen;
mod pgfplots;
mod picture;
mod scale;
mod svg;

pub(crate) use font::FontFile;
pub(crate) use picture::{Format, Picture};
pub(crate) use svg::Glyphs;

use crate::chart::Length;
use font::{Text, Typeface};
use geometry::{Place, Rect};
