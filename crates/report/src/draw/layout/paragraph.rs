use crate::chart::Label;
use crate::draw::{Length, Place, Text, Typeface};

/// Which part of a text is at its place. It is always centred across its direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::draw) enum Align {
    Left,
    Centre,
    Right,
    /// Reading upwards, centred.
    Upright,
    /// Reading upwards, and ending at the place.
    Hanging,
}

/// A label, broken into lines.
#[derive(Clone, Debug)]
pub(in crate::draw) struct Paragraph {
    pub(in crate::draw) label: Label,
    pub(in crate::draw) lines: Vec<String>,
    pub(in crate::draw) text: Text,
    /// How long a line may be, and how long the longest is.
    pub(in crate::draw) room: Length,
    pub(in crate::draw) width: Length,
    pub(in crate::draw) at: Place,
    pub(in crate::draw) align: Align,
}

impl Paragraph {
    pub(super) fn new(label: Label, text: Text, room: Length, font: &Typeface) -> Self {
        Self::of_at_most(usize::MAX, label, text, room, font)
    }

    /// An ellipsis stands for what does not fit into `most` lines.
    pub(super) fn of_at_most(
        most: usize,
        mut label: Label,
        text: Text,
        room: Length,
        font: &Typeface,
    ) -> Self {
        let mut lines = font.wrapped(&label.text, text, room);
        if lines.len() > most {
            let rest = lines.split_off(most - 1).join(" ");
            lines.push(font.shortened(&rest, text, room));
        }
        label.text = lines.join(" ");
        if lines.is_empty() && label.latex.is_some() {
            lines.push(String::new());
        }
        let width = lines.iter().map(|line| font.width(line, text)).max().unwrap_or(0);
        Self { label, lines, text, room, width, at: (0, 0), align: Align::Left }
    }

    pub(in crate::draw) fn height(&self) -> Length {
        self.lines.len() as Length * self.text.leading()
    }

    /// An empty paragraph takes no place.
    pub(super) fn placed(self, at: Place, align: Align) -> Option<Self> {
        (!self.lines.is_empty()).then_some(Self { at, align, ..self })
    }
}
