//! Lines, shapes and text on a plotters drawing area.

use plotters::coord::Shift;
use plotters::element::{DashedPathElement, Drawable, PointCollection};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::look::{INK, MUTED};
use super::{Length, Place, font};

pub(super) const INFALLIBLE: &str = "drawing into a string cannot fail";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rect {
    pub(crate) left: Length,
    pub(crate) top: Length,
    pub(crate) right: Length,
    pub(crate) bottom: Length,
}

impl Rect {
    /// From `left` to `right`, and `reach` above and below `y`.
    pub(crate) fn bar([left, right]: [Length; 2], y: Length, reach: Length) -> Self {
        Self { left, top: y - reach, right, bottom: y + reach }
    }

    pub(crate) fn width(self) -> Length {
        self.right - self.left
    }

    pub(crate) fn height(self) -> Length {
        self.bottom - self.top
    }

    pub(crate) fn centre(self) -> Place {
        ((self.left + self.right) / 2, (self.top + self.bottom) / 2)
    }

    fn corners(self) -> [Place; 4] {
        [
            (self.left, self.top),
            (self.right, self.top),
            (self.right, self.bottom),
            (self.left, self.bottom),
        ]
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    pub(crate) colour: RGBColor,
    pub(crate) width: u32,
    /// The lengths of a dash and of a gap.
    pub(crate) dashes: Option<(Length, Length)>,
}

impl Stroke {
    pub(crate) const fn solid(colour: RGBColor, width: u32) -> Self {
        Self { colour, width, dashes: None }
    }
}

/// A way to set text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Text {
    pub(crate) size: Length,

    pub(crate) colour: RGBColor,
}

impl Text {
    pub(crate) const TITLE: Self = Self { size: 100, colour: INK };
    pub(crate) const HEADING: Self = Self { size: 87, colour: INK };
    pub(crate) const LABEL: Self = Self { size: 80, colour: INK };
    pub(crate) const TICK: Self = Self { size: 75, colour: INK };
    pub(crate) const NOTE: Self = Self { size: 70, colour: MUTED };

    pub(super) fn style(self) -> TextStyle<'static> {
        // The SVG backend divides every size by this.
        const BACKEND_SCALE: f64 = 1.24;
        (font::FAMILY, f64::from(self.size) * BACKEND_SCALE).into_font().color(&self.colour)
    }
}

/// Which part of a text is at its place. It is always centred across its direction.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Align {
    Left,
    Centre,
    Right,
    /// Reading upwards, centred.
    Upright,
    /// Reading upwards, and ending at the place.
    Hanging,
}

pub(crate) struct Canvas<'a> {
    pub(super) root: DrawingArea<SVGBackend<'a>, Shift>,
}

impl Canvas<'_> {
    /// The SVG that plotters makes of `paint`.
    pub(super) fn record((width, height): Place, paint: impl FnOnce(&Canvas)) -> String {
        let mut svg = String::new();
        let root =
            SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
        let canvas = Canvas { root };
        canvas.fill(Rect { left: 0, top: 0, right: width, bottom: height }, WHITE);
        paint(&canvas);
        canvas.root.present().expect(INFALLIBLE);
        drop(canvas);
        svg
    }

    pub(crate) fn line(&self, points: &[Place], stroke: Stroke) {
        let style = stroke.colour.stroke_width(stroke.width);
        match stroke.dashes {
            _ if points.len() < 2 => {}
            None => self.draw(PathElement::new(points, style)),
            Some((dash, gap)) => {
                self.draw(DashedPathElement::new(points.to_vec(), dash, gap, style))
            }
        }
    }

    pub(crate) fn polygon(&self, corners: &[Place], colour: impl Color) {
        self.draw(Polygon::new(corners, colour.filled()));
    }

    /// The border of a polygon.
    pub(crate) fn ring(&self, corners: &[Place], stroke: Stroke) {
        // Going one side further joins the ends like any other corner.
        self.line(&[corners, &corners[..2]].concat(), stroke);
    }

    pub(crate) fn fill(&self, rect: Rect, colour: impl Color) {
        self.draw(Rectangle::new(
            [(rect.left, rect.top), (rect.right, rect.bottom)],
            colour.filled(),
        ));
    }

    pub(crate) fn outline(&self, rect: Rect, stroke: Stroke) {
        self.ring(&rect.corners(), stroke);
    }

    pub(crate) fn disc(&self, centre: Place, radius: Length, colour: impl Color) {
        self.draw(Circle::new(centre, radius, colour.filled()));
    }

    pub(crate) fn text(&self, text: &str, place: Place, how: Text, align: Align) {
        let (anchor, turn) = match align {
            Align::Left => (HPos::Left, FontTransform::None),
            Align::Centre => (HPos::Center, FontTransform::None),
            Align::Right => (HPos::Right, FontTransform::None),
            Align::Upright => (HPos::Center, FontTransform::Rotate270),
            Align::Hanging => (HPos::Right, FontTransform::Rotate270),
        };
        let style = how.style().transform(turn).pos(Pos::new(anchor, VPos::Center));
        self.root.draw_text(&text.replace(char::is_control, " "), &style, place).expect(INFALLIBLE);
    }

    /// Lines of text that start at `top`.
    pub(crate) fn paragraph(&self, lines: &[String], (x, top): Place, how: Text, align: Align) {
        for (line, text) in (0..).zip(lines) {
            self.text(text, (x, top + how.leading() * line + how.leading() / 2), how, align);
        }
    }
}

impl<'a> Canvas<'a> {
    fn draw<E: Drawable<SVGBackend<'a>>>(&self, element: E)
    where
        for<'e> &'e E: PointCollection<'e, Place>,
    {
        self.root.draw(&element).expect(INFALLIBLE);
    }
}
