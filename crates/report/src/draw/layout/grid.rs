//! Panels in rows and columns, with room for their headings, labels and titles.

use super::{Align, Frame, GAP, Paragraph};
use crate::chart::{Label, Panel, Strip};
use crate::draw::scale::{Room, Scale};
use crate::draw::{Length, Place, Rect, Text, Typeface};

const STRIP_GAP: Length = 75;
/// Between a frame's labels and its titles.
const TITLE_GAP: Length = 15;
const LOWEST_STRIP: Length = 150;
const NARROWEST_FRAME: Length = 600;
/// Rather than be narrower, panels take another row.
const NARROWEST_PANEL: Length = 1250;
const MOST_LINES: usize = 4;

/// A strip with what depends on its height.
struct Fitted<'a> {
    strip: &'a Strip,
    height: Length,
    y: Scale,
    title: Paragraph,
    heading: Paragraph,
}

/// A panel with what depends on its width.
struct FittedPanel<'a> {
    x: Scale,
    x_title: Paragraph,
    strips: Vec<Fitted<'a>>,
}

/// What lies left of the frames of a panel, and whether only the first panel of a row has it.
#[derive(Clone, Copy)]
struct Side {
    width: Length,
    is_shared: bool,
}

pub(super) struct Grid<'a> {
    pub(super) width: Length,
    pub(super) height: Length,
    pub(super) rows: Length,
    /// How far from the left the first frame is.
    pub(super) indent: Length,
    columns: usize,
    /// The size of a panel with its heading and its labels.
    cell: Place,
    heading: Length,
    titles: Side,
    labels: Side,
    overhang: Length,
    panels: Vec<FittedPanel<'a>>,
}

fn least_height(strip: &Strip) -> Length {
    LOWEST_STRIP.max(strip.y.names() as Length * Scale::PER_NAME)
}

fn natural_height(strip: &Strip) -> Length {
    strip.height.max(least_height(strip))
}

/// The room above a strip that is not the first of its panel. Its heading has one line.
fn gap_above(strip: &Strip) -> Length {
    STRIP_GAP + if strip.heading.is_empty() { 0 } else { Text::HEADING.leading() }
}

fn gaps(panel: &Panel) -> Length {
    panel.strips[1..].iter().map(gap_above).sum()
}

/// The height from the top of a panel's first strip to the bottom of its last, as all would like it.
pub(super) fn natural_body(panels: &[Panel]) -> Length {
    let body =
        |panel: &Panel| gaps(panel) + panel.strips.iter().map(natural_height).sum::<Length>();
    panels.iter().map(body).max().unwrap_or(0)
}

/// Below this they could not be read, so the figure rather grows.
pub(super) fn least_body(panels: &[Panel]) -> Length {
    let body = |panel: &Panel| {
        let share = |strip| f64::from(least_height(strip)) / f64::from(natural_height(strip));
        let share = panel.strips.iter().map(share).fold(0.35, f64::max);
        let natural: Length = panel.strips.iter().map(natural_height).sum();
        gaps(panel) + (share * f64::from(natural)).round() as Length
    };
    panels.iter().map(body).max().unwrap_or(0)
}

fn fit<'a>(panel: &'a Panel, body: Length, font: &Typeface) -> Vec<Fitted<'a>> {
    let mut room = f64::from(body - gaps(panel));
    let mut wanted = f64::from(panel.strips.iter().map(natural_height).sum::<Length>());
    let fit = |strip: &'a Strip| {
        let height = (room * f64::from(natural_height(strip)) / wanted).round();
        (room, wanted) = (room - height, wanted - f64::from(natural_height(strip)));
        let height = height as Length;
        let length = (height + Text::LABEL.size / 2).max(5 * Text::LABEL.size);
        Fitted {
            strip,
            height,
            y: Scale::new(&strip.y, Room::Up(height), font),
            title: Paragraph::of_at_most(
                MOST_LINES,
                strip.y.title.clone(),
                Text::LABEL,
                length,
                font,
            ),
            heading: Paragraph::new(Label::default(), Text::HEADING, 0, font),
        }
    };
    panel.strips.iter().map(fit).collect()
}

/// The titles of the vertical axes and their labels. Numbers stand beside every panel.
fn sides(fitted: &[Vec<Fitted>]) -> [Side; 2] {
    let side = |width: fn(&Fitted) -> Length, is_alike: fn(&Strip, &Strip) -> bool| {
        let is_like_first = |own: &Vec<Fitted>| {
            let mut pairs = own.iter().zip(&fitted[0]);
            own.len() == fitted[0].len() && pairs.all(|(a, b)| is_alike(a.strip, b.strip))
        };
        let width = fitted.iter().flatten().map(width).max().unwrap_or(0);
        Side { width, is_shared: fitted.iter().all(is_like_first) }
    };
    [
        side(|it| it.title.height() + TITLE_GAP, |a, b| a.y.title == b.y.title),
        side(|it| it.y.depth, |a, b| !a.y.is_numeric() && a.y == b.y),
    ]
}

impl<'a> Grid<'a> {
    /// It is wider than `width` if names along its axes need that.
    pub(super) fn new(panels: &'a [Panel], (width, body): Place, font: &Typeface) -> Self {
        let fitted: Vec<_> = panels.iter().map(|panel| fit(panel, body, font)).collect();
        let [titles, labels] = sides(&fitted);
        let shared: Length =
            [titles, labels].iter().filter(|it| it.is_shared).map(|it| it.width).sum();
        let own = titles.width + labels.width - shared;
        let names = panels.iter().map(|panel| panel.x.names()).max().unwrap_or(0) as Length;
        let least = own + NARROWEST_FRAME.max(names * Scale::PER_NAME);
        let width = width.max(shared + least);
        let most_columns = ((width - shared + GAP) / (least.max(NARROWEST_PANEL) + GAP)).max(1);
        let rows = panels.len().div_ceil(most_columns as usize);
        let columns = panels.len().div_ceil(rows);
        let panel_width = (width - shared + GAP) / columns as Length - GAP;

        let complete = |(panel, mut strips): (&Panel, Vec<Fitted<'a>>)| {
            for (place, own) in strips.iter_mut().enumerate() {
                let (most, label) = (if place == 0 { MOST_LINES } else { 1 }, &own.strip.heading);
                own.heading =
                    Paragraph::of_at_most(most, label.clone(), Text::HEADING, panel_width, font);
            }
            let (length, title) = (panel_width - own, panel.x.title.clone());
            let x_title = Paragraph::of_at_most(MOST_LINES, title, Text::LABEL, length, font);
            FittedPanel { x: Scale::new(&panel.x, Room::Across(length), font), x_title, strips }
        };
        let panels: Vec<_> = panels.iter().zip(fitted).map(complete).collect();
        let most =
            |length: &dyn Fn(&FittedPanel) -> Length| panels.iter().map(length).max().unwrap_or(0);
        let heading = GAP + most(&|it| it.strips[0].heading.height());
        let footing = most(&|it| it.x.depth + TITLE_GAP + it.x_title.height());
        let overhang = most(&|it| it.x.overhang(font));
        let cell = (panel_width + GAP, heading + body + footing);
        let (rows, indent) = (rows as Length, shared + own);
        let height = rows * cell.1;
        Self {
            width,
            height,
            rows,
            indent,
            columns,
            cell,
            heading,
            titles,
            labels,
            overhang,
            panels,
        }
    }

    /// The frames of all strips, when the grid's upper left corner is at `corner`.
    pub(super) fn frames(self, corner: Place) -> Vec<Frame> {
        let mut frames = Vec::new();
        let own = [self.titles, self.labels].map(|it| if it.is_shared { 0 } else { it.width });
        let width = self.cell.0 - GAP - own[0] - own[1] - self.overhang;
        for (index, FittedPanel { x, x_title, strips }) in self.panels.into_iter().enumerate() {
            let [row, column] = [index / self.columns, index % self.columns].map(|it| it as Length);
            let left = corner.0 + self.indent + column * self.cell.0;
            let mut top = corner.1 + row * self.cell.1 + self.heading;
            let (last, has) = (strips.len() - 1, |side: Side| column == 0 || !side.is_shared);
            for (place, Fitted { strip, height, y, title, heading }) in
                strips.into_iter().enumerate()
            {
                top += if place == 0 { 0 } else { gap_above(strip) };
                let rect = Rect::new((left, top), (width, height));
                let (middle, centre) = rect.centre();
                let above = (
                    middle.min(rect.right + self.overhang - heading.width / 2),
                    top - TITLE_GAP - heading.height() / 2,
                );
                let below = (middle, rect.bottom + x.depth + TITLE_GAP / 2 + x_title.height() / 2);
                let beside = (left - self.labels.width - TITLE_GAP - title.height() / 2, centre);
                let (mut x, mut y) = (x.clone(), y);
                (x.is_labelled, y.is_labelled) = (place == last, has(self.labels));
                let mut frame = Frame {
                    rect,
                    heading: heading.placed(above, Align::Centre),
                    x_title: x_title.clone().placed(below, Align::Centre).filter(|_| place == last),
                    y_title: title.placed(beside, Align::Upright).filter(|_| has(self.titles)),
                    x,
                    y,
                    marks: strip.marks.clone(),
                };
                if frame.has_tiles() {
                    (frame.x.has_grid, frame.y.has_grid) = (false, false);
                }
                frames.push(frame);
                top += height;
            }
        }
        frames
    }
}
