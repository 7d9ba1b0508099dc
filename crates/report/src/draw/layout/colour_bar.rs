use super::{Align, Paragraph};
use crate::chart::Axis;
use crate::draw::scale::{Room, Scale};
use crate::draw::{Length, Place, Rect, Text, Typeface};

const HEIGHT: Length = 65;
const ABOVE: Length = 25;
/// Between the title and the bar, and beyond the bar for its last label.
const SPACE: Length = 90;

/// The legend of a heat map: its title, and right of that the colours.
pub(in crate::draw) struct ColourBar {
    pub(in crate::draw) rect: Rect,
    pub(in crate::draw) scale: Scale,
    pub(in crate::draw) title: Paragraph,
}

fn length(figure_width: Length) -> Length {
    (figure_width / 2).min(1300)
}

impl ColourBar {
    pub(super) fn scale(axis: &Axis, figure_width: Length, font: &Typeface) -> Scale {
        Scale::new(axis, Room::Across(length(figure_width)), font)
    }

    pub(super) fn new(axis: &Axis, scale: Scale, figure_width: Length, font: &Typeface) -> Self {
        let room = figure_width - length(figure_width) - 2 * SPACE;
        let title = Paragraph::of_at_most(3, axis.title.clone(), Text::LABEL, room, font);
        Self { rect: Rect::new((0, 0), (length(figure_width), HEIGHT)), scale, title }
    }

    pub(super) fn size(&self) -> Place {
        let height = (ABOVE + HEIGHT + self.scale.depth).max(self.title.height());
        (self.title.width + self.rect.width() + 2 * SPACE, height)
    }

    pub(super) fn move_to(&mut self, room: Rect) {
        let right = room.left + self.title.width;
        self.rect = Rect::new((right + SPACE, room.top + ABOVE), (self.rect.width(), HEIGHT));
        let middle = self.rect.centre().1.max(room.top + self.title.height() / 2);
        (self.title.at, self.title.align) = ((right, middle), Align::Right);
    }
}
