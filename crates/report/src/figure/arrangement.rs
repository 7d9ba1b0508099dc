//! The runs of a figure, sorted into its panels, series and points.

use slackline_results::Column;

use super::looks::Looks;
use super::{Refusal, Subject};
use crate::chart::{Label, Look, Palette};
use crate::data::{Cell, Data, Group, RowIndex, Summary, is_outcome, symbol};
use crate::number::{count, parameter};
use crate::statistics::Span;
use crate::styling::Styling;

const MOST_PANELS: usize = 24;
pub(super) const MOST_SERIES: usize = 48;
const MOST_POINTS: usize = 20_000;
/// Each name along an axis has its label, and more would make the figure over a metre long.
const MOST_NAMES: usize = 300;

pub(super) struct Arrangement<'a> {
    pub(super) data: &'a Data<'a>,
    pub(super) subject: &'a Subject,
    pub(super) styling: Styling<'a>,
    pub(super) headings: Vec<Label>,
    pub(super) series: Vec<Series>,
    /// For each of the subject's axes, its values in order.
    pub(super) levels: Vec<Vec<Level<'a>>>,
    /// Ordered by panel, then series, then place.
    pub(super) points: Vec<Point>,
    /// The rows of the subject that have a place, within the ranges of its axes.
    pub(super) rows: Vec<RowIndex>,
    /// How many finished runs have no place.
    pub(super) unplaced: usize,
    /// What those ranges keep, in words, if they leave runs out.
    pub(super) limits: Vec<String>,
}

pub(super) struct Series {
    pub(super) label: Label,
    pub(super) look: Look,
}

pub(super) struct Level<'a> {
    pub(super) cell: Cell<'a>,
    pub(super) label: Label,
}

/// The runs that one mark stands for.
pub(super) struct Point {
    pub(super) panel: usize,
    pub(super) series: usize,
    /// Its level on each of the subject's axes.
    pub(super) place: Vec<usize>,
    pub(super) look: Look,
    pub(super) rows: Vec<RowIndex>,
    pub(super) summary: Summary,
}

fn within<T>(items: Vec<T>, most: usize, what: &str) -> Result<Vec<T>, Refusal> {
    if items.len() > most {
        let (have, most) = (count(items.len()), count(most));
        return Err(Refusal(format!(
            "it would have {have} {what}, and {most} is the limit; add a `filter`"
        )));
    }
    Ok(items)
}

impl<'a> Arrangement<'a> {
    pub(super) fn new(
        data: &'a Data<'a>,
        subject: &'a Subject,
        palette: &Palette,
    ) -> Result<Self, Refusal> {
        let styling = Styling::new(data, &subject.spec.style);
        let mut rows = placed_rows(data, subject)?;
        let unplaced = data.finished(&subject.rows).len() - data.finished(&rows).len();
        let limits = keep_within_ranges(data, subject, &styling, &mut rows)?;
        let panels = within(data.group(&rows, &subject.panels), MOST_PANELS, "panels")?;
        let series = within(data.group(&rows, &subject.series), MOST_SERIES, "series")?;
        let groups = within(data.group(&rows, &subject.keys()), MOST_POINTS, "points")?;
        let along = |axis: &Column| {
            let levels = data.group(&rows, std::slice::from_ref(axis));
            let has_names = levels.iter().any(|level| matches!(level.key[0], Cell::Text(_)));
            within(levels, if has_names { MOST_NAMES } else { MOST_POINTS }, "names along an axis")
        };
        let levels = subject.axes.iter().map(along).collect::<Result<Vec<_>, _>>()?;

        let looks = Looks::new(data, &styling, palette, &subject.series, &series);
        let index = |groups: &[Group], key: &[Cell]| {
            groups.iter().position(|group| group.key == key).unwrap_or(0)
        };
        let point = |Group { key, rows }: Group<'a>| {
            let (panel, rest) = key.split_at(subject.panels.len());
            let (line, place) = rest.split_at(subject.series.len());
            let series = index(&series, line);
            Point {
                panel: index(&panels, panel),
                series,
                place: levels.iter().zip(place).map(|(all, &own)| index(all, &[own])).collect(),
                look: looks.of_point(series, &rows),
                summary: Summary::of(data, &rows, &subject.measure),
                rows,
            }
        };
        let mut points: Vec<Point> = groups.into_iter().map(point).collect();
        points.sort_by(|a, b| (a.panel, a.series, &a.place).cmp(&(b.panel, b.series, &b.place)));
        let headings = panels.iter().map(|it| styling.label(&it.rows, &subject.panels)).collect();
        let named = |(group, look): (&Group, Look)| Series {
            label: styling.label(&group.rows, &subject.series),
            look,
        };
        let series = series.iter().zip(looks.of_series).map(named).collect();
        let labelled = |(levels, axis): (&Vec<Group<'a>>, &Column)| {
            let level =
                |it: &Group<'a>| Level { cell: it.key[0], label: styling.value(&it.rows, axis) };
            levels.iter().map(level).collect()
        };
        let levels = levels.iter().zip(&subject.axes).map(labelled).collect();
        Ok(Self {
            data,
            subject,
            styling,
            headings,
            series,
            levels,
            points,
            rows,
            unplaced,
            limits,
        })
    }

    pub(super) fn panel(&self, panel: usize) -> impl Iterator<Item = &Point> {
        self.points.iter().filter(move |point| point.panel == panel)
    }

    pub(super) fn has_unproven(&self) -> bool {
        self.points.iter().any(|point| point.summary.unproven > 0)
    }

    pub(super) fn has_footer(&self) -> bool {
        self.styling.style.footer != Some(false)
    }

    /// The range that the style gives `column` along the axis called `side`.
    pub(super) fn range(&self, column: &Column, side: &str) -> Option<Span> {
        self.styling.axis(column, side).range.map(|range| range.ends().into())
    }
}

/// Without the rows that have no value on an axis, and the failed ones that cannot be sorted in.
fn placed_rows(data: &Data, subject: &Subject) -> Result<Vec<RowIndex>, Refusal> {
    let by_outcome = subject.keys().iter().any(is_outcome);
    let is_finished = |&row: &RowIndex| data.row(row).outcome.is_ok();
    // A heat map has a row for commitment upon admission, or for a default; a line has no place for it.
    let may_be_empty = |row, axis: &Column| match axis {
        Column::AlgorithmParameter(_) => subject.axes.len() > 1 && data.applies(row, axis),
        _ => subject.axes.len() > 1 && matches!(axis, Column::Delta | Column::DeltaFraction),
    };
    let has_place = |&row: &RowIndex| {
        let has_value = || data.span(row, &subject.measure).is_some();
        let is_on = |axis| data.cell(row, axis) != Cell::Empty || may_be_empty(row, axis);
        (if is_finished(&row) { has_value() } else { !by_outcome })
            && subject.axes.iter().all(is_on)
    };
    let rows: Vec<RowIndex> = subject.rows.iter().copied().filter(has_place).collect();
    if rows.iter().any(is_finished) {
        return Ok(rows);
    }
    Err(Refusal(if subject.rows.is_empty() {
        "no run has finished yet".into()
    } else if !subject.rows.iter().any(is_finished) {
        format!("all its runs failed ({})", count(subject.rows.len()))
    } else if subject.is_ratio() && !data.has_optimum() {
        "the experiment has no optimum, and so no ratio; show `value` or `quotient`".into()
    } else if subject.measure == Column::Quotient && data.results.baseline.is_none() {
        "a quotient needs a baseline; name one, as in `baseline = \"greedy\"`".into()
    } else {
        let needed = subject.axes.iter().filter(|axis| !may_be_empty(subject.rows[0], axis));
        let names: Vec<String> = needed.chain([&subject.measure]).map(symbol).collect();
        format!("none of its runs has a value for {}", names.join(" as well as "))
    }))
}

/// A range on an axis of the grid is a filter, so that the table and the fits heed it too.
fn keep_within_ranges(
    data: &Data,
    subject: &Subject,
    styling: &Styling,
    rows: &mut Vec<RowIndex>,
) -> Result<Vec<String>, Refusal> {
    let mut limits = Vec::new();
    for (axis, side) in subject.axes.iter().zip(["x", "y"]) {
        let Some([low, high]) = styling.axis(axis, side).range.map(|it| it.ends()) else {
            continue;
        };
        let before = rows.len();
        rows.retain(|&row| {
            data.cell(row, axis).number().is_none_or(|it| (low..=high).contains(&it))
        });
        let limit = format!("{} from {} to {}", symbol(axis), parameter(low), parameter(high));
        if data.finished(rows).is_empty() {
            return Err(Refusal(format!("none of its runs has {limit}; widen that `range`")));
        }
        limits.extend((rows.len() < before).then_some(limit));
    }
    Ok(limits)
}
