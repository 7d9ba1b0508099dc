//! The legend: keys in aligned columns.

use slackline_results::LegendPlace;

use super::Frame;
use crate::chart::Key;
use crate::draw::font::with_slack;
use crate::draw::{Length, Rect, Text, Typeface};

const SPACING: Length = 90;
/// Around the keys of a legend inside a frame, and again between it and the frame.
const INSET: Length = 25;

pub(in crate::draw) struct Legend {
    pub(in crate::draw) place: LegendPlace,
    pub(in crate::draw) rect: Rect,
    pub(in crate::draw) rows: Vec<Vec<Key>>,
    /// The index of the frame that it stands in, or else is measured from.
    pub(in crate::draw) host: usize,
    widths: Vec<Length>,
}

impl Legend {
    pub(in crate::draw) const TEXT: Text = Text::TICK;
    pub(in crate::draw) const SWATCH: Length = 170;
    pub(in crate::draw) const GAP: Length = 40;
    pub(in crate::draw) const LINE: Length = 110;

    /// Above or below the panels it has as few lines as `width` allows, and elsewhere one column.
    pub(super) fn new(
        groups: &[Vec<Key>],
        place: LegendPlace,
        width: Length,
        font: &Typeface,
    ) -> Option<Self> {
        let mut groups = groups.to_vec();
        for Key { label, .. } in groups.iter_mut().flatten() {
            label.text = font.shortened(&label.text, Self::TEXT, width - Self::SWATCH - Self::GAP);
        }
        let all = groups.concat();
        let in_rows = |rows: Vec<Vec<Key>>| Self::of_rows(rows, place, font);
        let in_columns = |columns: usize| {
            in_rows(groups.iter().flat_map(|keys| keys.chunks(columns)).map(Vec::from).collect())
        };
        let narrowest = (!all.is_empty() && place != LegendPlace::None).then(|| in_columns(1))?;
        if !narrowest.has_own_lines() {
            return Some(narrowest);
        }
        let wider = (2..=all.len()).map(in_columns).chain([in_rows(vec![all.clone()])]);
        let fitting = wider.filter(|legend| with_slack(legend.rect.width()) <= width);
        [narrowest].into_iter().chain(fitting).min_by_key(|legend| legend.rows.len())
    }

    fn of_rows(rows: Vec<Vec<Key>>, place: LegendPlace, font: &Typeface) -> Self {
        let width = |column: usize| {
            let keys = rows.iter().filter_map(|row| row.get(column));
            let widest = keys.map(|key| font.width(&key.label.text, Self::TEXT)).max()?;
            Some(Self::SWATCH + Self::GAP + widest + SPACING)
        };
        let widths: Vec<Length> = (0..).map_while(width).collect();
        let size = (widths.iter().sum::<Length>() - SPACING, Self::LINE * rows.len() as Length);
        let legend = Self { place, rect: Rect::default(), rows, host: 0, widths };
        let insets = 2 * legend.inset();
        Self { rect: Rect::new((0, 0), (size.0 + insets, size.1 + insets)), ..legend }
    }

    pub(super) fn has_own_lines(&self) -> bool {
        matches!(self.place, LegendPlace::Top | LegendPlace::Bottom)
    }

    pub(in crate::draw) fn is_inside(&self) -> bool {
        !self.has_own_lines() && self.place != LegendPlace::Right
    }

    pub(in crate::draw) fn inset(&self) -> Length {
        if self.is_inside() { INSET } else { 0 }
    }

    pub(in crate::draw) fn columns(&self) -> usize {
        self.widths.len()
    }

    /// To the figure's `right` edge, or into a corner of the tallest of the first panel's `frames`.
    pub(super) fn move_to(&mut self, frames: &[Frame], right: Length) {
        use LegendPlace::{BottomLeft, Right, TopLeft, TopRight};
        let size = (self.rect.width(), self.rect.height());
        if self.place == Right {
            self.rect = Rect::new((right - size.0, frames[0].rect.top), size);
            return;
        }
        // Rounding may make one of two equal strips a hair taller.
        let tallest = frames.iter().map(|frame| frame.rect.height()).max().unwrap_or(0);
        self.host = frames.iter().position(|it| it.rect.height() + 2 >= tallest).unwrap_or(0);
        let frame = frames[self.host].rect;
        let left = match self.place {
            TopLeft | BottomLeft => frame.left + INSET,
            _ => frame.right - INSET - size.0,
        };
        let top = match self.place {
            TopLeft | TopRight => frame.top + INSET,
            _ => frame.bottom - INSET - size.1,
        };
        self.rect = Rect::new((left, top), size);
    }

    /// Whether it should stand inside its frame, and is too large for that.
    pub(super) fn overflows(&self, frames: &[Frame]) -> bool {
        let is_outside = |corner| !frames[self.host].rect.contains(corner);
        self.is_inside() && self.rect.corners().into_iter().any(is_outside)
    }

    /// Each key, with the room of its swatch.
    pub(in crate::draw) fn swatches(&self) -> impl Iterator<Item = (&Key, Rect)> {
        let (left, top) = (self.rect.left + self.inset(), self.rect.top + self.inset());
        (0..).zip(&self.rows).flat_map(move |(line, keys)| {
            keys.iter().enumerate().map(move |(column, key)| {
                let left = left + self.widths[..column].iter().sum::<Length>();
                (
                    key,
                    Rect::new(
                        (left, top + Self::LINE * line + Self::LINE / 2 - 30),
                        (Self::SWATCH, 60),
                    ),
                )
            })
        })
    }
}
