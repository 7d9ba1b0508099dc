//! The marks in a frame. What lies beyond it is cut off.

use slackline_results::Dash;

use super::canvas::Canvas;
use crate::chart::look::WHITE;
use crate::chart::{Dot, Look, Mark, Palette, Tile};
use crate::draw::geometry::dashes;
use crate::draw::layout::{Align, Frame};
use crate::draw::pen::{CAP, SEAM, Shape, WHISKER_WIDTH, pattern};
use crate::draw::scale::Scale;
use crate::draw::{Length, Place, Rect, Text};
use crate::statistics::Span;

fn spanned(frame: &Frame, [x, y]: [Span; 2]) -> Rect {
    let ((left, top), (right, bottom)) = (frame.at([x.low, y.high]), frame.at([x.high, y.low]));
    Rect { left, top, right, bottom }
}

impl Canvas<'_> {
    pub(super) fn mark(&self, mark: &Mark, frame: &Frame, colours: Option<&Scale>) {
        match mark {
            Mark::Curve(look, dots) => self.curve(dots, frame, look),
            Mark::Area(look, corners) => {
                let corners = Vec::from_iter(corners.iter().map(|&corner| frame.at(corner)));
                self.polygon(
                    &frame.rect.clip_polygon(&corners),
                    look.ink(),
                    look.fill.unwrap_or(1.0),
                );
            }
            Mark::Boxes(look, boxes) => {
                boxes
                    .iter()
                    .for_each(|&sides| self.rectangle(spanned(frame, sides), frame.rect, look));
            }
            Mark::Tiles(tiles) => {
                colours
                    .iter()
                    .for_each(|it| tiles.iter().for_each(|tile| self.tile(tile, frame, it)));
            }
            Mark::Note(note) => {
                let align = if note.room.is_some() { Align::Centre } else { Align::Left };
                let how = Text { size: note.size, colour: note.colour };
                self.text(&note.text, frame.at(note.at), how, align);
            }
        }
    }

    fn curve(&self, dots: &[Dot], frame: &Frame, look: &Look) {
        for stretch in dots.split(Dot::is_gap) {
            self.stroke(
                &Vec::from_iter(stretch.iter().map(|dot| frame.at(dot.at))),
                frame.rect,
                look,
            );
        }
        for dot in dots.iter().filter(|dot| !dot.is_gap()) {
            let place = frame.at(dot.at);
            if let Some(interval) = dot.interval {
                let ends = interval.ends().map(|end| frame.at([dot.at[0], end]).1);
                self.whisker(place.0, ends, frame.rect, look);
            }
            if dot.is_marked && frame.rect.contains(place) {
                self.marker(place, look);
            }
        }
    }

    /// The part of `line` that lies `within`.
    pub(super) fn stroke(&self, line: &[Place], within: Rect, look: &Look) {
        for part in within.clip_line(line).iter().filter(|_| look.dash != Dash::None) {
            for dash in dashes(part, pattern(look.dash)) {
                self.line(&dash, (look.ink(), look.width));
            }
        }
    }

    pub(super) fn rectangle(&self, rect: Rect, within: Rect, look: &Look) {
        let corners = rect.corners();
        let [(left, top), _, (right, bottom), _] = corners.map(|corner| within.nearest(corner));
        self.fill(Rect { left, top, right, bottom }, look.ink(), look.fill.unwrap_or(1.0));
        self.stroke(&[&corners[..], &corners[..2]].concat(), within, look);
    }

    /// An end that is cut off has no cap.
    pub(super) fn whisker(&self, x: Length, ends: [Length; 2], within: Rect, look: &Look) {
        let pen = (look.ink(), WHISKER_WIDTH);
        within.clip_line(&ends.map(|y| (x, y))).iter().for_each(|part| self.line(part, pen));
        for y in ends.into_iter().filter(|&y| within.contains((x, y))) {
            self.line(&[(x - CAP, y), (x + CAP, y)], pen);
        }
    }

    pub(super) fn marker(&self, (x, y): Place, look: &Look) {
        let Some(shape) = Shape::of(look.marker) else { return };
        let pen = (look.ink(), shape.stroke_width(look.radius, look.is_hollow));
        let has_border = look.is_hollow && !shape.is_rays;
        let reach =
            shape.reach * (look.radius - if has_border { f64::from(pen.1) / 2.0 } else { 0.0 });
        let corner = |step: u8| {
            let angle = shape.turn + 360.0 * f64::from(step) / f64::from(shape.corners);
            let (left, up) = angle.to_radians().sin_cos();
            (x - (reach * left).round() as Length, y - (reach * up).round() as Length)
        };
        let corners: Vec<Place> = (0..shape.corners).map(corner).collect();
        if shape.is_rays {
            corners.into_iter().for_each(|end| self.line(&[(x, y), end], pen));
        } else if corners.is_empty() {
            self.disc((x, y), look.radius, look.ink());
            if has_border {
                self.disc((x, y), look.radius - f64::from(pen.1), WHITE);
            }
        } else if has_border {
            self.polygon(&corners, WHITE, 1.0);
            self.ring(&corners, pen);
        } else {
            self.polygon(&corners, look.ink(), 1.0);
        }
    }

    fn tile(&self, tile: &Tile, frame: &Frame, colours: &Scale) {
        let Some(value) = tile.value else { return };
        let rect = spanned(frame, tile.at.map(|it| Span { low: it - 0.5, high: it + 0.5 }));
        let colour = Palette::ramp(colours.share(value.low));
        self.fill(rect, colour, 1.0);
        // Without any outline, a viewer would leave a hairline between tiles.
        self.ring(&rect.corners(), if frame.has_seams() { (WHITE, SEAM) } else { (colour, 3) });
    }
}
