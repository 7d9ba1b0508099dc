//! The cells of a heat map, with their corners and their values.

use slackline_results::{Dash, Marker};

use super::Frame;
use crate::chart::look::{ALARM, INK, WHITE};
use crate::chart::{Look, Mark, Note, Palette, Tile};
use crate::draw::pen::SEAM;
use crate::draw::scale::Scale;
use crate::draw::{Text, Typeface};
use crate::statistics::Span;

const VALUE: Text = Text { size: 68, ..Text::TICK };

/// The tiles that have a finite value, and other marks for all else that `tiles` show.
pub(super) fn marks(tiles: &[Tile], frame: &Frame, colours: &Scale, font: &Typeface) -> Vec<Mark> {
    let is_finite = |tile: &&Tile| tile.value.is_some_and(|value| value.low.is_finite());
    let mut marks = vec![Mark::Tiles(tiles.iter().filter(is_finite).cloned().collect())];
    let fill = |name, value: f64| {
        let colour = if value.is_infinite() { INK } else { Palette::ramp(colours.share(value)) };
        Look::new(name, colour, Marker::None).area("", 1.0)
    };
    let size = frame.tile_size();
    for tile @ &Tile { at: [x, y], value, .. } in tiles {
        let Some(value) = value else {
            let fits = f64::from(font.width("failed", VALUE)) < size[0];
            marks.push(note(
                [x, y],
                if fits { "failed" } else { "×" },
                Text { colour: ALARM, ..VALUE },
            ));
            continue;
        };
        if value.low.is_infinite() {
            let sides = [x, y].map(|middle| Span { low: middle - 0.5, high: middle + 0.5 });
            marks.push(Mark::Boxes(fill("infinite", value.low), vec![sides]));
        } else if !value.is_exact() {
            let [wide, high] = size.map(|side| (size[0].min(size[1]) / 2.0).min(60.0) / side);
            let (right, top) = (x + 0.5, y + 0.5);
            let corner = [[right - wide, top], [right, top - high], [right, top]];
            let seam =
                Look::new("seam", WHITE, Marker::None).part("", Dash::Solid, SEAM, Marker::None);
            marks.push(Mark::Area(fill("upper end", value.high), corner.into()));
            marks.push(Mark::curve(seam, [corner[0], corner[1]]));
        }
        let colour = if colours.share(value.low) > 0.45 { WHITE } else { INK };
        marks.extend(written(tile, size, Text { colour, ..VALUE }, font));
    }
    marks
}

fn note(at: [f64; 2], text: &str, Text { size, colour }: Text) -> Mark {
    Mark::Note(Note { at, text: text.into(), size, colour, room: Some(Span::exact(at[0])) })
}

/// A range takes two lines if it must. What does not fit is left to the table.
fn written(tile: &Tile, [width, height]: [f64; 2], how: Text, font: &Typeface) -> Vec<Mark> {
    let fits = |line: &str, margin| f64::from(font.width(line, how) + margin) < width;
    let lines = match fits(&tile.text, 40) {
        true => vec![&*tile.text],
        false => tile.text.split_inclusive('–').collect(),
    };
    let (step, count) = (f64::from(how.leading()) / height, lines.len() as f64);
    if count * step > 1.0 || !lines.iter().all(|line| fits(line, 10)) {
        return Vec::new();
    }
    let top = tile.at[1] + step * (count - 1.0) / 2.0;
    let line = |(place, line)| note([tile.at[0], top - step * f64::from(place)], line, how);
    (0..).zip(lines).map(line).collect()
}
