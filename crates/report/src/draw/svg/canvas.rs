//! Lines, shapes and text on a plotters drawing area.

use plotters::coord::Shift;
use plotters::element::{Drawable, PointCollection};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use slackline_results::Colour;

use crate::draw::layout::{Align, Paragraph};
use crate::draw::{Length, Place, Rect, Text};

pub(super) const INFALLIBLE: &str = "drawing into a string cannot fail";

fn rgb(Colour([red, green, blue]): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

pub(super) fn stroke((colour, width): (Colour, Length)) -> ShapeStyle {
    rgb(colour).stroke_width(width as u32)
}

pub(super) fn lettering(text: Text) -> TextStyle<'static> {
    // The SVG backend divides every size by this.
    const BACKEND_SCALE: f64 = 1.24;
    ("sans-serif", f64::from(text.size) * BACKEND_SCALE).into_font().color(&rgb(text.colour))
}

pub(super) struct Canvas<'a> {
    pub(super) root: DrawingArea<SVGBackend<'a>, Shift>,
}

impl<'a> Canvas<'a> {
    /// The elements that plotters makes of `paint`.
    pub(super) fn record((width, height): Place, paint: impl FnOnce(&Canvas)) -> String {
        let mut svg = String::new();
        let root =
            SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
        let canvas = Canvas { root };
        canvas.draw(Rectangle::new([(0, 0), (width, height)], WHITE.filled()));
        paint(&canvas);
        canvas.root.present().expect(INFALLIBLE);
        drop(canvas);
        tidied(&svg)
    }

    pub(super) fn line(&self, points: &[Place], pen: (Colour, Length)) {
        if points.len() > 1 {
            self.draw(PathElement::new(points, stroke(pen)));
        }
    }

    /// The border of a polygon.
    pub(super) fn ring(&self, corners: &[Place], pen: (Colour, Length)) {
        // Going one side further joins the ends like any other corner.
        self.line(&[corners, &corners[..2]].concat(), pen);
    }

    pub(super) fn polygon(&self, corners: &[Place], colour: Colour, opacity: f64) {
        self.draw(Polygon::new(corners, rgb(colour).mix(opacity).filled()));
    }

    pub(super) fn fill(&self, rect: Rect, colour: Colour, opacity: f64) {
        let [upper, _, lower, _] = rect.corners();
        self.draw(Rectangle::new([upper, lower], rgb(colour).mix(opacity).filled()));
    }

    pub(super) fn disc(&self, centre: Place, radius: f64, colour: Colour) {
        self.draw(Circle::new(centre, radius.round() as Length, rgb(colour).filled()));
    }

    pub(super) fn text(&self, text: &str, place: Place, how: Text, align: Align) {
        let (anchor, turn) = match align {
            Align::Left => (HPos::Left, FontTransform::None),
            Align::Centre => (HPos::Center, FontTransform::None),
            Align::Right => (HPos::Right, FontTransform::None),
            Align::Upright => (HPos::Center, FontTransform::Rotate270),
            Align::Hanging => (HPos::Right, FontTransform::Rotate270),
        };
        let style = lettering(how).transform(turn).pos(Pos::new(anchor, VPos::Center));
        self.root.draw_text(&text.replace(char::is_control, " "), &style, place).expect(INFALLIBLE);
    }

    pub(super) fn paragraph(&self, paragraph: &Paragraph) {
        let &Paragraph { at: (x, y), text, align, .. } = paragraph;
        for (place, line) in (0..).zip(&paragraph.lines) {
            let offset = text.leading() * place + (text.leading() - paragraph.height()) / 2;
            let at = if align == Align::Upright { (x + offset, y) } else { (x, y + offset) };
            self.text(line, at, text, align);
        }
    }

    fn draw<E: Drawable<SVGBackend<'a>>>(&self, element: E)
    where
        for<'e> &'e E: PointCollection<'e, Place>,
    {
        self.root.draw(&element).expect(INFALLIBLE);
    }
}

/// The elements inside plotters' `<svg>`, without attributes that say nothing.
fn tidied(plotted: &str) -> String {
    let inside = plotted.split_once('\n').map_or("", |(_, rest)| rest).trim_end_matches("</svg>\n");
    let not_xml = |character| matches!(character, '\u{FFFE}' | '\u{FFFF}');
    (inside
        .replace(" opacity=\"1\"", "")
        .replace(" stroke=\"none\"", "")
        .replace(not_xml, "\u{FFFD}"))
    // Labels are mostly digits, whose middle lies above that of the small letters.
    .replace("dy=\"0.5ex\"", "dy=\"0.35em\"")
    // One translucent colour needs no group of its own in a PDF.
    .replace(" opacity=\"", " fill-opacity=\"")
}
