//! A frame as an `axis`, with the legend or the colour bar that belongs to it.

use slackline_results::LegendPlace;

use super::styles::Styles;
use super::{hex, length, lettering, marks, number, options, place, rgb, wrapping};
use crate::chart::Palette;
use crate::chart::look::MUTED;
use crate::draw::layout::{ColourBar, Drawing, Frame, Legend};
use crate::draw::pen::{BORDER_WIDTH, CAP, FAINT_GRID, GRID, SEAM, TICK_LENGTH, WHISKER_WIDTH};
use crate::draw::scale::Scale;
use crate::draw::{Rect, Text};

/// TeX's logarithms are too coarse for an axis whose ends are closer than this factor. There, a
/// linear axis looks the same.
const LEAST_LOG_RANGE: f64 = 1.05;
/// Between which pgfplots interpolates, as plotters does.
const RAMP_STOPS: u8 = 8;

pub(super) fn is_log(scale: &Scale) -> bool {
    scale.is_log && scale.range.high > LEAST_LOG_RANGE * scale.range.low
}

/// What all axes of the drawing have in common.
pub(super) fn common_styles(drawing: &Drawing) -> String {
    let pen = |(colour, width)| format!("draw={}, line width={}", rgb(colour), length(width));
    let (border, cap) = (pen((MUTED, BORDER_WIDTH)), length(CAP));
    let whisker = format!("solid, line width={}", length(WHISKER_WIDTH));
    let frame = [
        "scale only axis, anchor=north west, clip mode=individual, unbounded coords=jump".into(),
        format!(
            "scaled ticks=false, tick pos=left, tick align=outside, minor tick length=0, major tick length={}",
            length(TICK_LENGTH)
        ),
        format!("axis line style={{{border}}}"),
        format!("tick style={{{border}}}"),
        format!("major grid style={{{}}}", pen(GRID)),
        format!("minor grid style={{{}}}", pen(FAINT_GRID)),
        format!("tick label style={{{}, inner sep=2bp}}", lettering(Text::TICK)),
        format!("label style={{{}, inner sep=1bp}}", lettering(Text::LABEL)),
        format!(
            "title style={{{}, inner sep=0, yshift=-3.5bp, text depth=1bp}}",
            lettering(Text::HEADING)
        ),
        format!(
            "legend style={{{}, cells={{anchor=west}}, inner sep=0, nodes={{inner ysep=1.5bp, text height=5bp, text depth=1.5bp}}, column sep=1bp}}",
            lettering(Legend::TEXT)
        ),
    ];
    let mut styles = vec![
        "compat=1.16".into(),
        format!("sl frame/.style={{\n    {},\n  }}", frame.join(",\n    ")),
        format!(
            "sl whiskers/.style={{error bars/y dir=both, error bars/y explicit, error bars/error bar style={{{whisker}}},\n    \
             error bars/error mark options={{rotate=90, mark size={cap}, {whisker}}}}}"
        ),
        format!(
            "sl whisker key/.style={{legend image code/.code={{\\draw[{border}] (0bp,0bp) (17bp,0bp)\n    \
             (7bp,3bp) -- +(3bp,0bp) (7bp,-3bp) -- +(3bp,0bp) (8.5bp,3bp) -- +(0bp,-6bp);}}}}"
        ),
    ];
    if let Some(colours) = &drawing.colours {
        styles.extend(tile_styles(colours, &drawing.frames[0]));
    }
    format!("\\pgfplotsset{{\n  {},\n}}\n", styles.join(",\n  "))
}

/// What pgfplots colours by: the value, or its logarithm.
fn meta(colours: &Scale, value: f64) -> String {
    number(if is_log(colours) { value.ln() } else { value })
}

fn tile_styles(colours: &Scale, frame: &Frame) -> [String; 3] {
    let stop = |step| Palette::ramp(f64::from(step) / f64::from(RAMP_STOPS - 1));
    let stops = Vec::from_iter((0..RAMP_STOPS).map(|step| format!("HTML=({})", hex(stop(step)))));
    let [low, high] = colours.range.ends().map(|end| meta(colours, end));
    let value = if is_log(colours) { r"ln(\thisrow{value})" } else { r"\thisrow{value}" };
    let (seam, width) = (if frame.has_seams() { "white" } else { "mapped color" }, length(SEAM));
    [
        format!("colormap={{sl ramp}}{{{}}}", stops.join(" ")),
        format!(
            "sl frame/.append style={{axis on top, point meta min={low}, point meta max={high}}}"
        ),
        format!(
            "sl tiles/.style={{scatter, only marks, mark=text, text mark={{}}, point meta={{{value}}},\n    \
             scatter/@pre marker code/.code={{\\pgfplotscolormapdefinemappedcolor\\pgfplotspointmetatransformed\n      \
             \\path[fill=mapped color, draw={seam}, line width={width}] (axis direction cs:-.5,-.5) rectangle (axis direction cs:.5,.5);}},\n    \
             scatter/@post marker code/.code={{}}}}"
        ),
    ]
}

pub(super) fn source(drawing: &Drawing, index: usize, styles: &mut Styles) -> String {
    let frame = &drawing.frames[index];
    let legend = drawing.legend.as_ref().filter(|legend| legend.host == index);
    let mut lines = vec![format!("sl frame, {}", position(frame.rect))];
    lines.extend(scale('x', &frame.x).into_iter().chain(scale('y', &frame.y)).chain(titles(frame)));
    lines.extend(legend.map(|legend| legend_options(legend, frame.rect)));
    lines.extend(drawing.colour_bar.iter().filter(|_| index == 0).map(colour_bar));
    lines.retain(|line| !line.is_empty());
    let keys = legend.map(|legend| keys(legend, styles)).unwrap_or_default();
    let marks: String = frame.marks.iter().map(|mark| marks::source(mark, styles)).collect();
    format!("\\begin{{axis}}[\n  {},\n]\n{keys}{marks}\\end{{axis}}\n", lines.join(",\n  "))
}

fn position(rect: Rect) -> String {
    let [width, height] = [rect.width(), rect.height()].map(length);
    format!("at={{{}}}, width={width}, height={height}", place((rect.left, rect.top)))
}

fn ticks(axis: char, scale: &Scale, number: impl Fn(f64) -> String) -> String {
    if scale.ticks.is_empty() {
        return format!("{axis}tick=\\empty");
    }
    let values = Vec::from_iter(scale.ticks.iter().map(|tick| number(tick.value))).join(",");
    let labels = scale.ticks.iter().map(|tick| format!("{{{}}}", tick.label.source()));
    let labels = Vec::from_iter(labels.filter(|_| scale.is_labelled)).join(",");
    format!("{axis}tick={{{values}}}, {axis}ticklabels={{{labels}}}")
}

fn scale(axis: char, scale: &Scale) -> [String; 3] {
    let [low, high] = scale.range.ends().map(number);
    let minor = Vec::from_iter(scale.minor_ticks().into_iter().map(number)).join(",");
    let further = [
        (is_log(scale), format!("{axis}mode=log")),
        (true, format!("{axis}min={low}, {axis}max={high}")),
        (scale.has_grid, format!("{axis}majorgrids")),
        (!scale.is_labelled, format!("{axis}tick style={{draw=none}}")),
        (scale.is_upright, format!("{axis}ticklabel style={{rotate=90, anchor=east}}")),
    ];
    [
        options(further.into_iter().filter_map(|(applies, it)| applies.then_some(it))),
        ticks(axis, scale, number),
        if minor.is_empty() {
            minor
        } else {
            format!("{axis}minorgrids, minor {axis}tick={{{minor}}}")
        },
    ]
}

fn titles(frame: &Frame) -> impl Iterator<Item = String> {
    let titles =
        [("title", &frame.heading), ("xlabel", &frame.x_title), ("ylabel", &frame.y_title)];
    titles.into_iter().filter_map(|(key, title)| {
        let title = title.as_ref()?;
        // A heading keeps within the figure, and the titles of stacked strips line up.
        let (shifted, shift) = match key {
            "ylabel" => {
                ("yshift", frame.rect.left - frame.y.depth - title.height() / 2 - title.at.0)
            }
            _ => ("xshift", title.at.0 - frame.rect.centre().0),
        };
        let shift =
            if shift.abs() > 20 { format!("{shifted}={}", length(shift)) } else { String::new() };
        let style = Some(options([shift, wrapping(title)])).filter(|style| !style.is_empty());
        let style = style.map(|style| format!("{key} style={{{style}}}")).unwrap_or_default();
        Some(options([format!("{key}={{{}}}", title.label.source()), style]))
    })
}

fn legend_options(legend: &Legend, host: Rect) -> String {
    let outside = |anchor: &str, (x, y)| {
        let shift = place((x - host.left, y - host.top));
        let columns = "/tikz/every even column/.append style={column sep=6bp}";
        format!(
            "legend style={{at={{([shift={{{shift}}}]0,1)}}, anchor={anchor}, draw=none, fill=none, {columns}}}"
        )
    };
    let inside = |corner: &str| {
        let (border, inset) = (rgb(GRID.0), length(legend.inset()));
        format!(
            "legend pos={corner}, legend style={{draw={border}, fill opacity=0.85, text opacity=1, inner sep={inset}}}"
        )
    };
    let position = match legend.place {
        LegendPlace::TopLeft => inside("north west"),
        LegendPlace::TopRight => inside("north east"),
        LegendPlace::BottomLeft => inside("south west"),
        LegendPlace::BottomRight => inside("south east"),
        LegendPlace::Right => outside("north west", (legend.rect.left, legend.rect.top)),
        _ => outside("center", legend.rect.centre()),
    };
    format!("legend columns={}, {position}", legend.columns())
}

/// They come before the plots, which then get no entries of their own.
fn keys(legend: &Legend, styles: &mut Styles) -> String {
    let mut lines = String::new();
    for (index, row) in legend.rows.iter().enumerate() {
        for key in row {
            let image = match &key.look {
                None => "sl whisker key".into(),
                Some(look) if look.fill.is_some() => format!("area legend, {}", styles.name(look)),
                Some(look) => styles.name(look),
            };
            lines +=
                &format!("\\addlegendimage{{{image}}}\\addlegendentry{{{}}}\n", key.label.source());
        }
        let blanks = if index + 1 < legend.rows.len() { legend.columns() - row.len() } else { 0 };
        lines += &"\\addlegendimage{empty legend}\\addlegendentry{}\n".repeat(blanks);
    }
    lines
}

fn colour_bar(ColourBar { rect, scale, .. }: &ColourBar) -> String {
    let (position, ticks) = (position(*rect), ticks('x', scale, |value| meta(scale, value)));
    format!(
        "colorbar horizontal, colorbar shift/.style={{}}, colorbar style={{sl frame, {position},\n    {ticks}}}"
    )
}
