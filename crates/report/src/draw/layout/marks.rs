//! What the size of a frame decides about its marks: where infinity is, which markers have room,
//! and which words fit.

use std::cmp::Reverse;

use slackline_results::{Dash, Marker};

use super::{Frame, tiles};
use crate::chart::look::MUTED;
use crate::chart::{Dot, Look, Mark, Note};
use crate::draw::pen::BORDER_WIDTH;
use crate::draw::scale::Scale;
use crate::draw::{Length, Text, Typeface};
use crate::statistics::Span;

/// On a line of more points than this, markers are skipped to keep their distance.
const CROWD: usize = 20;
const MARKER_DISTANCE: Length = 135;
/// A marker hides another that is no further away than this.
const HIDING_DISTANCE: Length = 14;

/// The frame's marks as every format draws them. All their places are finite.
pub(super) fn settled(frame: &Frame, colours: Option<&Scale>, font: &Typeface) -> Vec<Mark> {
    let span = |scale: &Scale, span: Span| Span::from(span.ends().map(|end| scale.drawn(end)));
    let mut marks = infinity_lines(frame);
    for mark in &frame.marks {
        match mark {
            Mark::Curve(look, dots) => {
                marks.push(Mark::Curve(look.clone(), curve(frame, look, dots)))
            }
            Mark::Area(look, corners) => {
                let corners = corners.iter().map(|&corner| drawn(frame, corner));
                marks.push(Mark::Area(look.clone(), corners.collect()));
            }
            Mark::Boxes(look, boxes) => {
                let boxes = boxes.iter().map(|&[x, y]| [span(&frame.x, x), span(&frame.y, y)]);
                marks.push(Mark::Boxes(look.clone(), boxes.collect()));
            }
            Mark::Tiles(all) => {
                marks.extend(colours.iter().flat_map(|it| tiles::marks(all, frame, it, font)))
            }
            Mark::Note(note) => marks.extend(fits(note, frame, font).then(|| mark.clone())),
        }
    }
    let piles = piles(&mut marks, frame);
    [marks, piles].concat()
}

fn drawn(frame: &Frame, [x, y]: [f64; 2]) -> [f64; 2] {
    [frame.x.drawn(x), frame.y.drawn(y)]
}

/// A dotted line sets the place of infinity off from the finite values.
fn infinity_lines(frame: &Frame) -> Vec<Mark> {
    let look = Look::new("infinity", MUTED, Marker::None).part(
        "",
        Dash::Dotted,
        BORDER_WIDTH,
        Marker::None,
    );
    let upright = frame.x.finite_end.map(|x| frame.y.range.ends().map(|y| [x, y]));
    let level = frame.y.finite_end.map(|y| frame.x.range.ends().map(|x| [x, y]));
    upright.into_iter().chain(level).map(|ends| Mark::curve(look.clone(), ends)).collect()
}

/// No line leads to infinity.
fn curve(frame: &Frame, look: &Look, dots: &[Dot]) -> Vec<Dot> {
    let is_line = look.dash != Dash::None;
    let (mut settled, mut last_marker) = (Vec::new(), Length::MIN / 2);
    for dot in dots {
        let interval = dot.interval.map(|it| it.ends().map(|end| frame.y.drawn(end)).into());
        let mut own = Dot { at: drawn(frame, dot.at), interval, ..*dot };
        if dot.at[1].is_infinite() && is_line && look.marker != Marker::None {
            settled.extend([Dot::GAP, own, Dot::GAP]);
            continue;
        }
        if is_line && dots.len() > CROWD && !dot.is_gap() {
            let (x, _) = frame.at(own.at);
            match x - last_marker >= MARKER_DISTANCE {
                true => last_marker = x,
                false => own.is_marked = false,
            }
        }
        settled.push(own);
    }
    settled
}

/// Takes the markers that would hide each other from their curves, and gives them as marks of their
/// own. Each stays at its true place; the lower ones are larger and hollow.
fn piles(marks: &mut [Mark], frame: &Frame) -> Vec<Mark> {
    let mut markers = Vec::new();
    for (layer, mark) in marks.iter_mut().enumerate() {
        if let Mark::Curve(look, dots) = mark
            && look.marker != Marker::None
            && look.radius == Look::RADIUS
        {
            let shown = dots.iter_mut().filter(|dot| dot.is_marked && !dot.is_gap());
            let look = &*look;
            markers.extend(shown.map(|dot| (frame.at(dot.at), Reverse(layer), look, dot)));
        }
    }
    markers.sort_by_key(|&(place, ..)| place);
    let mut piled = Vec::<(usize, Look, Vec<Dot>)>::new();
    let hides =
        |a: (Length, Length), b: (Length, Length)| a.0 == b.0 && b.1 - a.1 <= HIDING_DISTANCE;
    for pile in markers.chunk_by_mut(|a, b| hides(a.0, b.0)).filter(|pile| pile.len() > 1) {
        pile.sort_by_key(|&(_, layer, ..)| layer);
        let step = (42.0 / pile.len() as f64).min(16.0);
        for (above, (_, _, look, dot)) in pile.iter_mut().enumerate() {
            dot.is_marked = false;
            let mut look = look.part("piled", Dash::None, look.width, look.marker);
            (look.radius, look.is_hollow) = (0.8 * Look::RADIUS + step * above as f64, above > 0);
            match piled.iter_mut().find(|(_, known, _)| *known == look) {
                Some((.., dots)) => dots.push(dot.at.into()),
                None => piled.push((above, look, vec![dot.at.into()])),
            }
        }
    }
    piled.sort_by_key(|&(above, ..)| Reverse(above));
    piled.into_iter().map(|(_, look, dots)| Mark::Curve(look, dots)).collect()
}

fn fits(note: &Note, frame: &Frame, font: &Typeface) -> bool {
    note.room.is_none_or(|room| {
        let [left, right] = room.ends().map(|x| frame.at([x, note.at[1]]).0);
        font.width(&note.text, Text { size: note.size, ..Text::TICK }) + 16 <= right - left
    })
}
