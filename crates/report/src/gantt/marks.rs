//! How the chart's marks look. The number of shapes is bounded by the width, not by the jobs.

use std::collections::BTreeSet;

use plotters::style::{Color, RGBColor, WHITE};
use slackline_model::Instance;

use crate::draw::look::{ALARM, BLUE, INK, MUTED, ORANGE, VERMILION, tint};
use crate::draw::{Align, Canvas, Key, Length, Rect, Stroke, Text};
use crate::number::count;
use crate::statistics::Span;

/// Marks below this share of the width are merged into columns of that width.
const COLUMNS: usize = 900;
const GREY: RGBColor = RGBColor(0xA0, 0xA0, 0xA0);
pub(super) const DEADLINE: Stroke = Stroke { colour: ALARM, width: 10, dashes: Some((45, 25)) };
const NAME: Text = Text { size: 62, ..Text::TICK };

/// In the order in which they are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Blocking,
    Interval,
    Processing,
    /// Processing of a job that misses its deadline.
    Late,
    /// The optimum's processing of a job that the algorithm does not complete.
    Gained,
    /// From a rejected job's release to its deadline.
    Window,
    /// A rejected job's size, from its release.
    Size,
    /// Processing of the job whose commitment is broken.
    Broken,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub(super) kind: Kind,
    pub(super) job: usize,
    /// As shares of the window.
    pub(super) span: Span,
}

impl Mark {
    pub(super) fn is_tiny(&self) -> bool {
        (self.span.high - self.span.low) * (COLUMNS as f64) < 1.5
    }
}

impl Kind {
    /// Its colour, and how much of its row's height it takes, in percent.
    fn style(self) -> (RGBColor, Length) {
        match self {
            Self::Blocking => (tint(ORANGE, 0.35), 30),
            Self::Interval => (tint(BLUE, 0.7), 88),
            Self::Processing => (BLUE, 64),
            Self::Late => (RGBColor(0x33, 0x33, 0x33), 34),
            Self::Gained => (tint(VERMILION, 0.3), 64),
            Self::Broken => (ALARM, 64),
            Self::Window => (MUTED, 5),
            Self::Size => (tint(GREY, 0.3), 60),
        }
    }

    fn bar(self, row: Rect, ends: [Length; 2]) -> Rect {
        Rect::bar(ends, row.centre().1, (row.height() * self.style().1 / 200).max(2))
    }

    fn draw(self, canvas: &Canvas, row: Rect, ends: [Length; 2]) {
        let (bar, (colour, _)) = (self.bar(row, ends), self.style());
        match self {
            Self::Interval if bar.width() < 25 => canvas.fill(bar, colour),
            Self::Interval => {
                canvas.fill(bar, tint(BLUE, 0.88));
                canvas.outline(bar, Stroke::solid(tint(BLUE, 0.2), 4));
            }
            Self::Window => {
                canvas.fill(bar, colour);
                canvas.fill(
                    Rect::bar([bar.right - 4, bar.right], row.centre().1, row.height() / 4),
                    colour,
                );
            }
            // A hair's gap keeps neighbouring jobs apart.
            _ => canvas.fill(
                Rect { right: bar.right - if bar.width() > 12 { 3 } else { 0 }, ..bar },
                colour,
            ),
        }
    }
}

pub(super) fn legend(used: impl Iterator<Item = Kind>) -> Vec<Key> {
    let used: BTreeSet<Kind> = used.collect();
    let labels = [
        (Kind::Processing, "processing"),
        (Kind::Interval, "scheduling interval"),
        (Kind::Blocking, "blocking period"),
        (Kind::Late, "processing in vain"),
        (Kind::Broken, "late job"),
        (Kind::Window, "size and window"),
        (Kind::Gained, "only in the optimum"),
    ];
    let key = |(kind, label): (Kind, &str)| {
        Key::new(label, move |canvas, rect| {
            let row = Rect::bar([rect.left, rect.right], rect.centre().1, 45);
            kind.draw(canvas, row, [rect.left, rect.right]);
            if kind == Kind::Window {
                Kind::Size.draw(canvas, row, [rect.left, rect.centre().0]);
            }
        })
    };
    labels.into_iter().filter(|(kind, _)| used.contains(kind)).map(key).collect()
}

pub(super) fn draw_row(canvas: &Canvas, row: Rect, marks: &[Mark], instance: &Instance) {
    let x = |share: f64| row.left + (share * f64::from(row.width())).round() as Length;
    for kind in marks.iter().map(|mark| mark.kind).collect::<BTreeSet<_>>() {
        let (tiny, large): (Vec<&Mark>, Vec<&Mark>) =
            marks.iter().filter(|mark| mark.kind == kind).partition(|mark| mark.is_tiny());
        let mut start = 0;
        for columns in shades(&tiny).chunk_by(|a, b| a == b) {
            let ends =
                [start, start + columns.len()].map(|column| x(column as f64 / COLUMNS as f64));
            if columns[0] > 0 {
                canvas
                    .fill(kind.bar(row, ends), kind.style().0.mix(f64::from(columns[0] + 2) / 6.0));
            }
            start += columns.len();
        }
        for mark in large {
            let ends = mark.span.ends().map(x);
            kind.draw(canvas, row, ends);
            name(canvas, kind, kind.bar(row, ends), &instance.id(mark.job));
        }
    }
}

fn name(canvas: &Canvas, kind: Kind, bar: Rect, id: &str) {
    let text = Text { colour: if kind == Kind::Processing { WHITE } else { INK }, ..NAME };
    let is_named = matches!(kind, Kind::Processing | Kind::Gained | Kind::Size);
    if is_named && bar.height() > text.size && text.width(id) + 16 <= bar.width() {
        canvas.text(id, bar.centre(), text, Align::Centre);
    }
}

/// For each column, how many quarters of it the marks cover, rounded up so that none vanishes.
fn shades(marks: &[&Mark]) -> Vec<u8> {
    let mut covered = vec![0.0; COLUMNS];
    for mark in marks {
        let [low, high] = mark.span.ends().map(|share| share * COLUMNS as f64);
        let first = (low as usize).min(COLUMNS - 1);
        for (column, cover) in
            covered.iter_mut().enumerate().take((high.ceil() as usize).max(first + 1)).skip(first)
        {
            *cover +=
                (high.min(column as f64 + 1.0) - low.max(column as f64)).max(f64::MIN_POSITIVE);
        }
    }
    covered.into_iter().map(|cover: f64| (cover * 4.0).ceil().min(4.0) as u8).collect()
}

pub(super) fn draw_histogram(canvas: &Canvas, rect: Rect, bins: &[usize]) {
    let most = bins.iter().copied().max().unwrap_or(0);
    let room = f64::from(rect.height() - NAME.leading() - 20);
    let x = |bin: usize| rect.left + rect.width() * bin as Length / bins.len() as Length;
    for (bin, &jobs) in bins.iter().enumerate().filter(|(_, jobs)| **jobs > 0) {
        let height = (room * jobs as f64 / most as f64).max(4.0) as Length;
        canvas.fill(
            Rect {
                left: x(bin),
                top: rect.bottom - height,
                right: x(bin + 1) - 3,
                bottom: rect.bottom,
            },
            GREY,
        );
    }
    let label = format!("releases of rejected jobs; the tallest bar counts {}", count(most));
    canvas.text(
        &label,
        (rect.left + 25, rect.top + 55),
        Text { colour: MUTED, ..NAME },
        Align::Left,
    );
}
