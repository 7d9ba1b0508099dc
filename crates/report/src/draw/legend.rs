//! The legend. It has lines of its own above the panels, so it covers no data.

use super::{Align, Canvas, Length, Look, Place, Rect, Text};

const SWATCH: Length = 170;
const GAP: Length = 40;
const SPACING: Length = 90;
const TEXT: Text = Text::TICK;
const LINE: Length = 110;

type Swatch = Box<dyn Fn(&Canvas, Rect)>;

/// One entry of a legend.
pub(crate) struct Key {
    label: String,
    swatch: Swatch,
    swatch_width: Length,
}

impl Key {
    pub(crate) fn new(label: impl Into<String>, swatch: impl Fn(&Canvas, Rect) + 'static) -> Self {
        Self { label: label.into(), swatch: Box::new(swatch), swatch_width: SWATCH }
    }

    /// For a swatch that has no line.
    pub(crate) fn narrow(self) -> Self {
        Self { swatch_width: SWATCH / 3, ..self }
    }

    pub(crate) fn series(label: String, look: Look, joined: bool) -> Self {
        let key = Self::new(label, move |canvas, rect| {
            if joined {
                canvas.line(&rect.midline(), look.line());
            }
            look.marker(canvas, rect.centre());
        });
        if joined { key } else { key.narrow() }
    }

    fn width(&self) -> Length {
        self.swatch_width + GAP + TEXT.width(&self.label)
    }
}

impl Rect {
    pub(crate) fn midline(self) -> [Place; 2] {
        [(self.left, self.centre().1), (self.right, self.centre().1)]
    }
}

/// Keys in their places, from the legend's upper left corner.
pub(super) struct Legend {
    placed: Vec<(Place, Key)>,
    pub(super) width: Length,
    pub(super) height: Length,
}

impl Legend {
    /// Each group starts a new line, unless all fit in one.
    pub(super) fn new(groups: Vec<Vec<Key>>, width: Length) -> Self {
        let total: Length = groups.iter().flatten().map(|key| key.width() + SPACING).sum();
        let groups = if total - SPACING <= width {
            vec![groups.into_iter().flatten().collect()]
        } else {
            groups
        };
        let mut legend = Self { placed: Vec::new(), width: 0, height: 0 };
        for mut keys in groups.into_iter().filter(|keys: &Vec<Key>| !keys.is_empty()) {
            for key in &mut keys {
                key.label = TEXT.shortened(&key.label, width - SWATCH - GAP);
            }
            legend.add(keys, width);
        }
        legend
    }

    /// Sets `keys` in aligned columns, in as few lines as `width` allows.
    fn add(&mut self, keys: Vec<Key>, width: Length) {
        let column_widths = |lines: usize| {
            keys.chunks(lines)
                .map(|column| column.iter().map(Key::width).max().unwrap_or(0) + SPACING)
        };
        let fits = |&lines: &usize| column_widths(lines).sum::<Length>() - SPACING <= width;
        let lines = (1..keys.len()).find(fits).unwrap_or(keys.len());
        let widths: Vec<Length> = column_widths(lines).collect();
        for (index, key) in keys.into_iter().enumerate() {
            let y = self.height + LINE * (index % lines) as Length + LINE / 2;
            self.placed.push(((widths[..index / lines].iter().sum(), y), key));
        }
        self.width = self.width.max(widths.iter().sum::<Length>() - SPACING);
        self.height += LINE * lines as Length;
    }

    pub(super) fn draw(&self, canvas: &Canvas, (left, top): Place) {
        for ((x, y), key) in &self.placed {
            let (x, y) = (left + x, top + y);
            (key.swatch)(canvas, Rect::bar([x, x + key.swatch_width], y, 32));
            canvas.text(&key.label, (x + key.swatch_width + GAP, y), TEXT, Align::Left);
        }
    }
}
