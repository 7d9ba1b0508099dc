//! A statistic as a colour over two axes, with its value written in each cell.

use super::arrangement::{Arrangement, Point};
use super::scale::{self, Rule};
use super::words::applying;
use crate::Table;
use crate::chart::{Axis, Chart, Extent, Length, Mark, Panel, Strip, Tile};
use crate::data::Cell;
use crate::statistics::Span;

pub(super) fn describe(figure: &Arrangement) -> (Chart, Table, String) {
    let (subject, statistic) = (figure.subject, figure.subject.statistic());
    let values = Vec::from_iter(figure.points.iter().filter_map(|point| point.value(statistic)));
    let ends = Vec::from_iter(values.iter().flat_map(|value| value.ends()));
    let rule = Rule {
        demand: scale::demands(subject.spec.scale).into_iter().max().flatten(),
        baseline: None,
        range: figure.range(&subject.measure, ""),
    };
    let range = rule.range.or(scale::finite_range(&ends)).unwrap_or(Span::exact(1.0));
    let title = figure.styling.retitled(figure.statistic(statistic), &subject.measure, "");

    let cells = figure.headings.len() * figure.levels[0].len() * figure.levels[1].len();
    let corner = "A cell with a corner has an unproven optimum; the corner shows the upper end.";
    let notes = applying([
        (true, figure.runs_per("cell")),
        (values.iter().any(|value| !value.is_exact()), corner.into()),
        (figure.points.len() < cells, "A blank cell has no run.".into()),
    ]);
    let panels = (0..figure.headings.len()).map(|index| panel(figure, index)).collect();
    let chart = Chart {
        colours: Some(Axis::new(title, Extent::Exactly(range), rule.is_log(&ends))),
        ..figure.chart(panels, notes.chain(rule.notes(&ends)).collect())
    };
    let what = figure.statistic(statistic).text;
    let explanation = format!("Each cell has the {what} of its runs. Darker is larger.");
    (chart, figure.table(vec![figure.numbers_of(statistic)], Vec::new()), explanation)
}

fn panel(figure: &Arrangement, panel: usize) -> Panel {
    let tile = |point: &Point| {
        let value = point.value(figure.subject.statistic());
        let text = value.map(|value| figure.entry(value).shown()).unwrap_or_default();
        Tile { at: [0, 1].map(|axis| point.place[axis] as f64), value, text }
    };
    let strip = Strip {
        heading: figure.headings[panel].clone(),
        y: axis(figure, 1),
        height: (figure.levels[1].len() as Length * 230).clamp(800, 1700),
        marks: vec![Mark::Tiles(figure.panel(panel).map(tile).collect())],
    };
    Panel { x: axis(figure, 0), strips: vec![strip] }
}

/// A number that the style has given a label is a name too.
fn axis(figure: &Arrangement, index: usize) -> Axis {
    let (column, levels) = (&figure.subject.axes[index], &figure.levels[index]);
    let has_names = levels.iter().any(|level| {
        matches!(level.cell, Cell::Text(_))
            || level.label.text != figure.data.value(column, level.cell)
    });
    let labels = levels.iter().map(|level| level.label.clone()).collect();
    let extent = if has_names { Extent::Names(labels) } else { Extent::Numerals(labels) };
    Axis::new(figure.styling.title(column, ["x", "y"][index]), extent, false)
}
