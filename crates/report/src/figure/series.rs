//! The runs of a figure, sorted into its panels, series and points.

use slackline_results::Column;

use super::{Plan, Refusal};
use crate::data::{Cell, Data, Group, RowIndex, is_outcome, symbol};
use crate::draw::{Look, Sheet};
use crate::number::{count, counted};
use crate::statistics::Summary;
use crate::table::Table;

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
        let label = |group: &Group, columns: &[Column]| {
            let label = data.label(group.rows[0], columns);
            let is_marked = [Column::Algorithm, Column::Beta, Column::Gamma]
                .iter()
                .any(|own| columns.contains(own));
            if is_marked { data.marked(label, &group.rows) } else { label }
        };
        let headings = panels.iter().map(|panel| label(panel, &plan.panels)).collect();
        let looks = looks(data, &series, algorithms);
        let series = series
            .iter()
            .zip(looks)
            .map(|(group, look)| Series { label: label(group, &plan.series), look });
        Ok(Self { data, plan, headings, series: series.collect(), points, rows, algorithms })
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

    /// "Runs per point: 20.", for `mark` = "point".
    pub(super) fn runs_per(&self, mark: &str) -> String {
        let runs = || self.points.iter().map(|point| point.summary.runs).filter(|&runs| runs > 0);
        let (fewest, most) = (runs().min().unwrap_or(0), runs().max().unwrap_or(0));
        let from = if fewest < most { format!("{} to ", count(fewest)) } else { String::new() };
        format!("Runs per {mark}: {from}{}.", count(most))
    }

    /// What is fixed, pooled and filtered, then `own`, then the footnotes.
    fn notes(&self, own: Vec<String>) -> Vec<String> {
        let Self { data, plan, rows, .. } = self;
        let mut notes = data.scope(rows, &plan.keys());
        notes.extend(
            (!plan.conditions.is_empty())
                .then(|| format!("Only {}.", plan.conditions.join(" and "))),
        );
        let finished = plan.rows.iter().filter(|&&row| data.row(row).outcome.is_ok()).count();
        let lacking = finished - self.points.iter().map(|point| point.summary.runs).sum::<usize>();
        notes.extend(
            (lacking > 0)
                .then(|| format!("Not shown: {} without a value here.", counted(lacking, "run"))),
        );
        notes.extend(own);
        let is_infinite =
            |point: &Point| point.summary.max.is_some_and(|max| max.high.is_infinite());
        if plan.is_ratio() && self.points.iter().any(is_infinite) {
            notes.push("∞: the algorithm completed no job.".into());
        }
        notes.extend(data.footnotes(rows));
        notes
    }

    /// A sheet with this figure's size, title, headings and notes.
    pub(super) fn sheet(&self, own_notes: Vec<String>) -> Sheet {
        let (size, title) = (self.plan.spec.size, self.plan.spec.title.clone());
        Sheet {
            size,
            title,
            headings: self.headings.clone(),
            notes: self.notes(own_notes),
            warnings: self.data.gaps(&self.plan.rows),
            ..Sheet::default()
        }
    }

    /// The statistics of every point.
    pub(super) fn table(&self) -> Table {
        let groups = self.points.iter().map(|point| (&point.rows[..], point.summary.clone()));
        self.annotated(Table::of_summaries(
            self.data,
            &self.plan.keys(),
            &self.plan.measure,
            groups,
        ))
    }

    pub(super) fn annotated(&self, table: Table) -> Table {
        let notes = [self.notes(table.notes.clone()), self.data.gaps(&self.plan.rows)].concat();
        Table { notes, ..table }
    }
}

/// Without the rows that have no value on an axis, and the failed ones that cannot be sorted in.
fn placed_rows(data: &Data, plan: &Plan) -> Result<Vec<RowIndex>, Refusal> {
    let by_outcome = plan.keys().iter().any(is_outcome);
    let is_finished = |&row: &RowIndex| data.row(row).outcome.is_ok();
    let needed = || {
        plan.axes.iter().filter(|&axis| {
            plan.axes.len() == 1 || !matches!(axis, Column::Delta | Column::DeltaFraction)
        })
    };
    let has_place = |&row: &RowIndex| {
        let has = |column| data.cell(row, column) != Cell::Empty;
        if is_finished(&row) {
            needed().all(has) && data.span(row, &plan.measure).is_some()
        } else {
            !by_outcome && needed().all(has)
        }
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
        format!("none of its runs has a number for {}", names.join(" and "))
    }))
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
