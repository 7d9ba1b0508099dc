use super::Paragraph;
use crate::chart::Mark;
use crate::draw::scale::Scale;
use crate::draw::{Length, Place, Rect};

/// A strip on paper, and how values map to it.
pub(in crate::draw) struct Frame {
    pub(in crate::draw) rect: Rect,
    pub(in crate::draw) x: Scale,
    pub(in crate::draw) y: Scale,
    pub(in crate::draw) heading: Option<Paragraph>,
    pub(in crate::draw) x_title: Option<Paragraph>,
    pub(in crate::draw) y_title: Option<Paragraph>,
    pub(in crate::draw) marks: Vec<Mark>,
}

impl Frame {
    /// Where a finite point lies. That may be outside the frame.
    pub(in crate::draw) fn at(&self, [x, y]: [f64; 2]) -> Place {
        let along = |share: f64, length: Length| (share * f64::from(length)).round() as Length;
        let Rect { left, bottom, .. } = self.rect;
        (
            left + along(self.x.share(x), self.rect.width()),
            bottom - along(self.y.share(y), self.rect.height()),
        )
    }

    pub(in crate::draw) fn has_tiles(&self) -> bool {
        self.marks.iter().any(|mark| matches!(mark, Mark::Tiles(_)))
    }

    /// The width and the height of a tile.
    pub(super) fn tile_size(&self) -> [f64; 2] {
        [(&self.x, self.rect.width()), (&self.y, self.rect.height())]
            .map(|(scale, length)| f64::from(length) / (scale.range.high - scale.range.low))
    }

    /// Between small tiles, seams would be a grid.
    pub(in crate::draw) fn has_seams(&self) -> bool {
        self.tile_size().iter().all(|&side| side > 60.0)
    }
}
