//! How the chart's marks look. The number of shapes is bounded by the width, not by the jobs.

use std::collections::BTreeSet;

use slackline_model::Instance;
use slackline_results::{Colour, Dash, Marker};

use crate::chart::look::{ALARM, INK, MUTED, WHITE};
use crate::chart::{Key, Length, Look, Mark, Note};
use crate::number::count;
use crate::statistics::Span;

/// Bars below this share of the width are merged into columns of that width.
const COLUMNS: usize = 900;
/// About a third of a point, as a share of the width.
const HAIR: f64 = 0.0007;
const NAME_SIZE: Length = 62;
const BLUE: Colour = Colour::hex(0x0072B2);
const GREY: Colour = Colour::hex(0xA0A0A0);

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
pub(super) struct Bar {
    pub(super) kind: Kind,
    pub(super) job: usize,
    /// As shares of the window.
    pub(super) span: Span,
}

impl Bar {
    pub(super) fn is_tiny(&self) -> bool {
        (self.span.high - self.span.low) * (COLUMNS as f64) < 1.5
    }
}

impl Kind {
    /// Its name, its colour, and how much of its row's height it takes.
    fn style(self) -> (&'static str, Colour, f64) {
        match self {
            Self::Processing => ("processing", BLUE, 0.64),
            Self::Interval => ("scheduling interval", BLUE.tint(0.2), 0.88),
            Self::Blocking => ("blocking period", Colour::hex(0xEEC059), 0.3),
            Self::Late => ("processing in vain", Colour::hex(0x333333), 0.34),
            Self::Broken => ("late job", ALARM, 0.64),
            Self::Window => ("window", MUTED, 0.05),
            Self::Size => ("size", GREY.tint(0.3), 0.6),
            Self::Gained => ("only in the optimum", Colour::hex(0xE18E4C), 0.64),
        }
    }

    fn filled(self, opacity: f64) -> Look {
        let (name, colour, _) = self.style();
        Look::new(name, colour, Marker::None).area("", opacity)
    }

    fn look(self) -> Look {
        if self == Self::Interval {
            self.filled(0.15).dashed(Dash::Solid)
        } else {
            self.filled(1.0)
        }
    }
}

fn line(name: &str, colour: Colour, dash: Dash, width: Length) -> Look {
    Look { width, ..Look::new(name, colour, Marker::None).dashed(dash) }
}

pub(super) fn deadline() -> Look {
    line("deadline", ALARM, Dash::Dashed, 10)
}

/// The line between two bands.
pub(super) fn rule() -> Look {
    line("rule", Colour::hex(0xAAAAAA), Dash::Solid, 4)
}

pub(super) fn legend(used: impl Iterator<Item = Kind>) -> Vec<Key> {
    use Kind::{Blocking, Broken, Gained, Interval, Late, Processing, Size, Window};
    let used: BTreeSet<Kind> = used.collect();
    let key = |kind: Kind| {
        let (name, colour, _) = kind.style();
        Key::new(
            name,
            if kind == Window { line(name, colour, Dash::Solid, 6) } else { kind.look() },
        )
    };
    let kinds = [Processing, Interval, Blocking, Late, Broken, Size, Window, Gained];
    kinds.into_iter().filter(|kind| used.contains(kind)).map(key).collect()
}

fn part_of(times: Span, shares: [f64; 2]) -> Span {
    shares.map(|share| times.low + share * (times.high - times.low)).into()
}

/// One line of bars.
pub(super) struct Row {
    /// The whole time axis.
    pub(super) times: Span,
    pub(super) middle: f64,
    pub(super) height: f64,
}

impl Row {
    pub(super) fn marks(&self, bars: &[Bar], instance: &Instance) -> Vec<Mark> {
        let mut marks = Vec::new();
        for kind in bars.iter().map(|bar| bar.kind).collect::<BTreeSet<_>>() {
            let (tiny, large): (Vec<&Bar>, Vec<&Bar>) =
                bars.iter().filter(|bar| bar.kind == kind).partition(|bar| bar.is_tiny());
            marks.extend(self.merged(kind, &tiny));
            marks.push(Mark::Boxes(
                kind.look(),
                large.iter().flat_map(|bar| self.boxes(bar)).collect(),
            ));
            marks.extend(large.iter().filter_map(|bar| self.name(bar, instance)));
        }
        marks.retain(|mark| !matches!(mark, Mark::Boxes(_, boxes) if boxes.is_empty()));
        marks
    }

    /// Between these shares of the window, and with this share of the row's height.
    fn rectangle(&self, shares: [f64; 2], thickness: f64) -> [Span; 2] {
        let reach = (self.height * thickness / 2.0).max(2.0);
        [part_of(self.times, shares), Span { low: self.middle - reach, high: self.middle + reach }]
    }

    fn boxes(&self, &Bar { kind, span: Span { low, high }, .. }: &Bar) -> Vec<[Span; 2]> {
        let until = |end| self.rectangle([low, end], kind.style().2);
        match kind {
            Kind::Window => vec![until(high), self.rectangle([high - 1.4 * HAIR, high], 0.5)],
            // A hair's gap keeps neighbouring jobs apart.
            _ if kind != Kind::Interval && high - low > 4.0 * HAIR => vec![until(high - HAIR)],
            _ => vec![until(high)],
        }
    }

    /// One mark for each shade.
    fn merged(&self, kind: Kind, tiny: &[&Bar]) -> Vec<Mark> {
        let (mut boxes, mut start) = ([const { Vec::new() }; 5], 0);
        for columns in shades(tiny).chunk_by(|a, b| a == b) {
            let shares =
                [start, start + columns.len()].map(|column| column as f64 / COLUMNS as f64);
            boxes[usize::from(columns[0])].push(self.rectangle(shares, kind.style().2));
            start += columns.len();
        }
        let full = if kind == Kind::Interval { 0.4 } else { 1.0 };
        let mark =
            |(shade, boxes)| Mark::Boxes(kind.filled(full * f64::from(shade + 2) / 6.0), boxes);
        (0..).zip(boxes).skip(1).map(mark).collect()
    }

    fn name(&self, bar: &Bar, instance: &Instance) -> Option<Mark> {
        let is_named = matches!(bar.kind, Kind::Processing | Kind::Gained | Kind::Size);
        let room = part_of(self.times, bar.span.ends());
        (is_named && self.height * bar.kind.style().2 > f64::from(NAME_SIZE)).then(|| {
            Mark::Note(Note {
                at: [(room.low + room.high) / 2.0, self.middle],
                text: instance.id(bar.job).into(),
                size: NAME_SIZE,
                colour: if bar.kind == Kind::Processing { WHITE } else { INK },
                room: Some(room),
            })
        })
    }
}

/// For each column, how many quarters of it the bars cover, rounded up so that none vanishes.
fn shades(bars: &[&Bar]) -> Vec<u8> {
    let mut covered = vec![0.0; COLUMNS];
    for bar in bars {
        let [low, high] = bar.span.ends().map(|share| share * COLUMNS as f64);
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

pub(super) fn histogram(bins: &[usize], times: Span, within: Span) -> [Mark; 2] {
    let most = bins.iter().copied().max().unwrap_or(0);
    let room = within.high - within.low - 100.0;
    let bar = |(bin, &jobs): (usize, &usize)| {
        let [from, to] = [bin, bin + 1].map(|edge| edge as f64 / bins.len() as f64);
        let height = (room * jobs as f64 / most as f64).max(4.0);
        [part_of(times, [from, to - HAIR]), Span { low: within.low, high: within.low + height }]
    };
    let bars = bins.iter().enumerate().filter(|(_, jobs)| **jobs > 0).map(bar).collect();
    let note = Note {
        at: [part_of(times, [8.0 * HAIR; 2]).low, within.high - 55.0],
        text: format!("releases of rejected jobs; the tallest bar counts {}", count(most)),
        size: NAME_SIZE,
        colour: MUTED,
        room: None,
    };
    [Mark::Boxes(Look::new("releases", GREY, Marker::None).area("", 1.0), bars), Mark::Note(note)]
}
