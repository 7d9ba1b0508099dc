//! A drawing as pgfplots source: one `axis` for each frame, with its data as coordinates.

mod axis;
mod marks;
mod styles;

use slackline_results::Colour;

use super::layout::{Align, Drawing, Paragraph};
use super::{Length, Place, Text};
use crate::number::rounded;
use crate::table::latex::previewable;
use styles::Styles;

/// A `tikzpicture` that can be `\input`, and also compiles on its own.
pub(super) fn source(drawing: &Drawing) -> String {
    let mut styles = Styles::default();
    let axes: String =
        (0..drawing.frames.len()).map(|it| axis::source(drawing, it, &mut styles)).collect();
    let (width, height) = drawing.size;
    let picture = [
        "\\begin{tikzpicture}\n".into(),
        styles.definitions(),
        axis::common_styles(drawing),
        format!("\\path (0,0) rectangle {};\n", place(drawing.size)),
        axes,
        drawing.paragraphs.iter().map(node).collect(),
        drawing.colour_bar.iter().map(|bar| node(&bar.title)).collect(),
        "\\end{tikzpicture}%\n".into(),
    ];
    // TeX may need another line for the footer.
    let paper =
        format!("papersize={{{},{}}},margin=5bp", length(width + 200), length(height + 400));
    previewable("pgfplots", &paper, &picture.concat())
}

fn node(paragraph: &Paragraph) -> String {
    let (x, y) = paragraph.at;
    let (anchor, at) = match paragraph.align {
        Align::Left => ("north west", (x, y - paragraph.height() / 2 + paragraph.text.size / 4)),
        _ => ("east", (x, y)),
    };
    let style =
        [format!("anchor={anchor}, inner sep=0"), lettering(paragraph.text), wrapping(paragraph)];
    format!("\\node[{}] at {}\n  {{{}}};\n", options(style), place(at), paragraph.label.source())
}

/// Lets TeX break what has more than one line here, or may have there.
fn wrapping(paragraph: &Paragraph) -> String {
    let side = match paragraph.align {
        Align::Left => "left",
        Align::Right => "right",
        _ => "center",
    };
    let is_long = paragraph.lines.len() > 1 || paragraph.align == Align::Left;
    let wrapped = format!("text width={}, align=flush {side}", length(paragraph.room));
    if is_long { wrapped } else { String::new() }
}

/// In whole points, which every font has.
fn lettering(Text { size, colour }: Text) -> String {
    let points = (size + 4) / 10;
    let colour =
        if colour == Text::LABEL.colour { String::new() } else { format!("text={}", rgb(colour)) };
    options([format!("font=\\fontsize{{{points}}}{{{}}}\\selectfont", points + 2), colour])
}

fn rgb(Colour([red, green, blue]): Colour) -> String {
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn hex(Colour([red, green, blue]): Colour) -> String {
    format!("{red:02X}{green:02X}{blue:02X}")
}

/// Those that are not empty, with commas between them.
fn options(options: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(options.into_iter().filter(|option| !option.is_empty())).join(", ")
}

fn length(length: Length) -> String {
    format!("{}bp", f64::from(length) / 10.0 + 0.0)
}

fn place((x, y): Place) -> String {
    format!("({},{})", length(x), length(-y))
}

/// To as many digits as the figure's CSV file has.
fn number(value: f64) -> String {
    match rounded(value, 7) + 0.0 {
        value if value.is_nan() => "nan".into(),
        value if value == 0.0 || (1e-4..1e9).contains(&value.abs()) => value.to_string(),
        value => format!("{value:e}"),
    }
}
