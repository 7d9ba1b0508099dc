//! Marks as plots and paths, in the coordinates of their axis.

use slackline_results::Dash;

use super::styles::Styles;
use super::{lettering, number};
use crate::chart::{Dot, Label, Mark};
use crate::draw::Text;

const LINE_WIDTH: usize = 100;

pub(super) fn source(mark: &Mark, styles: &mut Styles) -> String {
    match mark {
        Mark::Curve(_, dots) if dots.iter().all(Dot::is_gap) => String::new(),
        Mark::Curve(look, dots) => curve(styles.name(look), dots),
        Mark::Area(look, corners) => {
            let corners = wrapped(corners.iter().copied().map(point));
            format!("\\addplot[{}] coordinates {{{corners}}} -- cycle;\n", styles.name(look))
        }
        Mark::Boxes(look, boxes) => {
            let boxes = boxes.iter().map(|[x, y]| {
                format!("{} rectangle {}", point([x.low, y.low]), point([x.high, y.high]))
            });
            let command = if look.dash == Dash::None { "fill" } else { "draw" };
            format!("\\{command}[{}]{};\n", styles.name(look), wrapped(boxes))
        }
        Mark::Tiles(tiles) if tiles.is_empty() => String::new(),
        Mark::Tiles(tiles) => {
            let rows = tiles.iter().filter_map(|tile| {
                let cells = [tile.at[0], tile.at[1], tile.value?.low].map(number);
                Some(format!("  {}\n", cells.join(" ")))
            });
            format!("\\addplot[sl tiles] table {{\n  x y value\n{}}};\n", rows.collect::<String>())
        }
        Mark::Note(note) => {
            let how = lettering(Text { size: note.size, colour: note.colour });
            let anchor = if note.room.is_some() { "" } else { ", anchor=west, inner sep=0" };
            let text = Label::from(&note.text).source();
            format!("\\node[{how}{anchor}] at {} {{{text}}};\n", point(note.at))
        }
    }
}

fn curve(mut style: String, dots: &[Dot]) -> String {
    if dots.iter().any(|dot| dot.interval.is_some()) {
        style += ", sl whiskers";
    }
    if dots.iter().any(|dot| !dot.is_marked && !dot.is_gap()) {
        let marked = (1..).zip(dots).filter(|(_, dot)| dot.is_marked && !dot.is_gap());
        // No dot has the index 0, and an empty list would mark them all.
        let indices =
            Vec::from_iter(marked.map(|(index, _): (usize, _)| index.to_string())).join(",");
        style += &format!(", mark indices={{{}}}", if indices.is_empty() { "0" } else { &indices });
    }
    let dot = |&Dot { at, interval, .. }: &Dot| match interval {
        Some(interval) => {
            let [down, up] = interval.ends().map(|end| number((end - at[1]).abs()));
            format!("{} += (0,{up}) -= (0,{down})", point(at))
        }
        None => point(at),
    };
    format!("\\addplot[{style}] coordinates {{{}}};\n", wrapped(dots.iter().map(dot)))
}

fn point([x, y]: [f64; 2]) -> String {
    format!("({},{})", number(x), number(y))
}

/// On indented lines of their own.
fn wrapped(items: impl Iterator<Item = String>) -> String {
    let (mut text, mut column) = (String::new(), LINE_WIDTH);
    for item in items {
        if column + item.len() >= LINE_WIDTH {
            (text, column) = (text + "\n ", 1);
        }
        column += 1 + item.len();
        text = text + " " + &item;
    }
    text
}
