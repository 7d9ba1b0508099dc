//! A drawing as SVG elements, by plotters.

mod canvas;
mod frame;
mod marks;
mod outlines;

pub(crate) use outlines::Glyphs;

use super::layout::{Align, ColourBar, Drawing, Legend};
use super::pen::{BORDER_WIDTH, GRID};
use super::{Length, Rect};
use crate::chart::look::{MUTED, WHITE};
use crate::chart::{Look, Palette};
use canvas::Canvas;

/// The elements inside `<svg>`, in tenths of a point.
pub(super) fn elements(drawing: &Drawing) -> String {
    Canvas::record(drawing.size, |canvas| {
        let (inside, outside): (Vec<_>, Vec<_>) =
            drawing.legend.iter().partition(|it| it.is_inside());
        outside.into_iter().for_each(|legend| canvas.legend(legend));
        drawing.colour_bar.iter().for_each(|bar| canvas.colour_bar(bar));
        drawing.frames.iter().for_each(|frame| canvas.frame(frame, drawing.colours.as_ref()));
        inside.into_iter().for_each(|legend| canvas.legend(legend));
        drawing.paragraphs.iter().for_each(|paragraph| canvas.paragraph(paragraph));
    })
}

impl Canvas<'_> {
    fn legend(&self, legend: &Legend) {
        if legend.is_inside() {
            self.fill(legend.rect, WHITE, 0.85);
            self.ring(&legend.rect.corners(), GRID);
        }
        for (key, swatch) in legend.swatches() {
            let (x, y) = swatch.centre();
            match &key.look {
                None => self.whisker(x, [swatch.top, swatch.bottom], swatch, &Look::neutral()),
                Some(look) if look.fill.is_some() => self.rectangle(swatch, swatch, look),
                Some(look) => {
                    self.stroke(&[(swatch.left, y), (swatch.right, y)], swatch, look);
                    self.marker((x, y), look);
                }
            }
            self.text(&key.label.text, (swatch.right + Legend::GAP, y), Legend::TEXT, Align::Left);
        }
    }

    fn colour_bar(&self, ColourBar { rect, scale, title }: &ColourBar) {
        const STEPS: Length = 65;
        self.paragraph(title);
        self.mesh(*rect, scale, None);
        for step in 0..STEPS {
            let colour = Palette::ramp((f64::from(step) + 0.5) / f64::from(STEPS));
            self.fill(Rect { left: rect.left + rect.width() * step / STEPS, ..*rect }, colour, 1.0);
        }
        self.ring(&rect.corners(), (MUTED, BORDER_WIDTH));
    }
}
