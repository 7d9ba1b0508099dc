//! The markers, lines, bands and whiskers of one series.

use crate::draw::{Canvas, Frame, Length, Look, Place, Rect, Stroke};
use crate::statistics::Span;

/// Markers any closer than this would hide the line, so some are skipped.
const MARKER_SPACING: Length = 45;

pub(super) struct Mark {
    pub(super) x: Length,
    /// None where all runs failed. The line has a gap there.
    pub(super) value: Option<Span>,
    pub(super) interval: Option<Span>,
    pub(super) look: Look,
}

impl Mark {
    fn place(&self, frame: &Frame, end: usize) -> Option<Place> {
        Some((self.x, frame.y(self.value?.ends()[end])))
    }
}

/// The runs of neighbouring marks that a line may join: those with a finite value.
fn stretches(marks: &[Mark], joined: bool) -> impl Iterator<Item = &[Mark]> {
    let breaks = |mark: &Mark| !mark.value.is_some_and(|value| value.low.is_finite());
    marks.split(breaks).filter(move |stretch| joined && stretch.len() > 1)
}

fn places(frame: &Frame, marks: &[Mark], end: usize) -> Vec<Place> {
    marks.iter().filter_map(|mark| mark.place(frame, end)).collect()
}

/// Without a line through them, all marks are needed.
fn spaced(marks: &[Mark], joined: bool) -> impl Iterator<Item = &Mark> {
    let crowded = joined && marks.len() > 20;
    let mut last = Length::MIN / 2;
    marks.iter().filter(move |mark| {
        let is_on_line = mark.value.is_some_and(|value| value.low.is_finite());
        let keep = !crowded || !is_on_line || mark.x - last >= 3 * MARKER_SPACING;
        last = if keep { mark.x } else { last };
        keep
    })
}

pub(super) fn bound(canvas: &Canvas, frame: &Frame, marks: &[Mark], joined: bool) {
    for stretch in stretches(marks, joined) {
        canvas.line(&places(frame, stretch, 0), stretch[0].look.bound_line());
    }
    for mark in spaced(marks, joined) {
        mark.place(frame, 0).into_iter().for_each(|place| mark.look.bound_marker(canvas, place));
    }
}

/// From the lower ends to the upper ones, where they differ.
pub(super) fn band(canvas: &Canvas, frame: &Frame, marks: &[Mark], joined: bool) {
    let is_open = |mark: &&Mark| mark.value.is_some_and(|value| !value.is_exact());
    for stretch in
        stretches(marks, joined).filter(|stretch| stretch.iter().any(|mark| is_open(&mark)))
    {
        let outline: Vec<Place> = places(frame, stretch, 0)
            .into_iter()
            .chain(places(frame, stretch, 1).into_iter().rev())
            .collect();
        canvas.polygon(&outline, stretch[0].look.band());
    }
    for mark in spaced(marks, joined).filter(is_open) {
        if let (Some((x, bottom)), Some((_, top))) = (mark.place(frame, 0), mark.place(frame, 1)) {
            canvas.fill(Rect { left: x - 14, top, right: x + 14, bottom }, mark.look.band());
        }
    }
}

pub(super) fn values(canvas: &Canvas, frame: &Frame, marks: &[Mark], joined: bool) {
    for stretch in stretches(marks, joined) {
        canvas.line(&places(frame, stretch, 0), stretch[0].look.line());
    }
    for mark in spaced(marks, joined) {
        if let Some(ends) = mark.interval.map(Span::ends) {
            whisker(
                canvas,
                mark.x,
                ends.map(|end| frame.y(end)),
                ends.map(|end| frame.shows(end)),
                mark.look,
            );
        }
        mark.place(frame, 0).into_iter().for_each(|place| mark.look.marker(canvas, place));
    }
}

/// An end that is cut off by the frame has no cap.
pub(super) fn whisker(
    canvas: &Canvas,
    x: Length,
    ends: [Length; 2],
    capped: [bool; 2],
    look: Look,
) {
    let stroke = Stroke::solid(look.colour, 6);
    canvas.line(&ends.map(|y| (x, y)), stroke);
    for (y, _) in ends.into_iter().zip(capped).filter(|&(_, capped)| capped) {
        canvas.line(&[(x - 14, y), (x + 14, y)], stroke);
    }
}
