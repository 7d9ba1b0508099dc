//! The runs of a figure, sorted into its panels, series and points.

use slackline_results::Column;

use super::{Plan, Refusal};
use crate::data::{Cell, Data, Group, RowIndex, Summary, is_outcome, symbol};
use crate::draw::Look;
use crate::number::count;

const MOST_PANELS: usize = 24;
const MOST_SERIES: usize = 48;
const MOST_POINTS: usize = 20_000;

pub(super) struct Arrangement<'a> {
    pub(super) data: &'a Data<'a>,
    pub(super) plan: &'a Plan,
    pub(super) headings: Vec<String>,
    pub(super) series: Vec<Series>,
    /// Ordered by panel, then series, then place.
    pub(super) points: Vec<Point<'a>>,
    /// The rows of the plan that have a place.
    pub(super) rows: Vec<RowIndex>,
    algorithms: &'a [&'a str],
}

pub(super) struct Series {
    pub(super) label: String,
    pub(super) look: Look,
}

/// The runs that one mark stands for.
pub(super) struct Point<'a> {
    pub(super) panel: usize,
    pub(super) series: usize,
    /// Its values on the plan's axes.
    pub(super) place: Vec<Cell<'a>>,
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
        plan: &'a Plan,
        algorithms: &'a [&'a str],
    ) -> Result<Self, Refusal> {
        let rows = placed_rows(data, plan)?;
        let panels = within(data.group(&rows, &plan.panels), MOST_PANELS, "panels")?;
        let series = within(data.group(&rows, &plan.series), MOST_SERIES, "series")?;
        let index = |groups: &[Group], key: &[Cell]| {
            groups.iter().position(|group| group.key == key).unwrap_or(0)
        };
        let point = |Group { key, rows }: Group<'a>| {
            let (panel, rest) = key.split_at(plan.panels.len());
            let (line, place) = rest.split_at(plan.series.len());
            let summary = Summary::of(data, &rows, &plan.measure);
            Point {
                panel: index(&panels, panel),
                series: index(&series, line),
                place: place.into(),
                rows,
                summary,
            }
        };
        let groups = within(data.group(&rows, &plan.keys()), MOST_POINTS, "points")?;
        let points = groups.into_iter().map(point).collect();
        let headings = panels.iter().map(|panel| label(data, panel, &plan.panels)).collect();
        let named = |(group, look)| Series { label: label(data, group, &plan.series), look };
        let series = series.iter().zip(looks(data, &series, algorithms)).map(named).collect();
        Ok(Self { data, plan, headings, series, points, rows, algorithms })
    }

    /// Where nothing else tells the series apart, a panel's only algorithm gives the look.
    pub(super) fn look(&self, point: &Point) -> Look {
        match only_algorithm(self.data, &point.rows).filter(|_| self.plan.series.is_empty()) {
            Some(name) => Look::of_algorithm(name, self.algorithms),
            None => self.series[point.series].look,
        }
    }

    pub(super) fn panel(&self, panel: usize) -> impl Iterator<Item = &Point<'a>> {
        self.points.iter().filter(move |point| point.panel == panel)
    }

    pub(super) fn has_unproven(&self) -> bool {
        self.points.iter().any(|point| point.summary.unproven > 0)
    }
}

/// Without the rows that have no value on an axis, and the failed ones that cannot be sorted in.
fn placed_rows(data: &Data, plan: &Plan) -> Result<Vec<RowIndex>, Refusal> {
    let by_outcome = plan.keys().iter().any(is_outcome);
    let is_finished = |&row: &RowIndex| data.row(row).outcome.is_ok();
    // A heat map has a row for commitment upon admission; a line has no place for it.
    let needs_value = |axis: &&Column| {
        plan.axes.len() == 1 || !matches!(axis, Column::Delta | Column::DeltaFraction)
    };
    let needed = || plan.axes.iter().filter(needs_value);
    let has_place = |&row: &RowIndex| {
        let fits =
            if is_finished(&row) { data.span(row, &plan.measure).is_some() } else { !by_outcome };
        fits && needed().all(|axis| data.cell(row, axis) != Cell::Empty)
    };
    let rows: Vec<RowIndex> = plan.rows.iter().copied().filter(has_place).collect();
    if rows.iter().any(is_finished) {
        return Ok(rows);
    }
    Err(Refusal(if plan.rows.is_empty() {
        "no run has finished yet".into()
    } else if !plan.rows.iter().any(is_finished) {
        format!("all its runs failed ({})", count(plan.rows.len()))
    } else {
        let names: Vec<String> = needed().chain([&plan.measure]).map(symbol).collect();
        format!("none of its runs has a value for {}", names.join(" as well as "))
    }))
}

/// The footnote marks go where the algorithm or its constants are named.
fn label(data: &Data, group: &Group, columns: &[Column]) -> String {
    let label = data.label(group.rows[0], columns);
    let is_marked = |column| matches!(column, &Column::Algorithm | &Column::AlgorithmParameter(_));
    if columns.iter().any(is_marked) { data.marked(label, &group.rows) } else { label }
}

fn only_algorithm<'a>(data: &Data<'a>, rows: &[RowIndex]) -> Option<&'a str> {
    (!data.varies(rows, &Column::Algorithm)).then(|| &*data.row(rows[0]).point.algorithm)
}

/// Series of different algorithms look like them, unless one pools some or has too many series.
fn looks(data: &Data, series: &[Group], algorithms: &[&str]) -> Vec<Look> {
    let look =
        |group: &Group| Some(Look::of_algorithm(only_algorithm(data, &group.rows)?, algorithms));
    let own: Vec<Option<Look>> = series.iter().map(look).collect();
    let common = own[0].filter(|_| own.len() > 1 && own.iter().all(|look| *look == own[0]));
    let variants = own.iter().enumerate().map(|(place, &look)| {
        let variant = own[..place].iter().filter(|&&earlier| earlier == look).count();
        (common.is_none() && variant < Look::VARIANTS).then_some(look?.variant(variant))
    });
    let in_order = |place| Look::in_order(place, series.len(), common);
    variants.collect::<Option<_>>().unwrap_or_else(|| (0..series.len()).map(in_order).collect())
}
