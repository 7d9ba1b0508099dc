//! The figures of an experiment that asks for none: one for each axis that varies.
//!
//! The other axes are held at one value each rather than pooled.

use std::cmp::Reverse;

use slackline_results::{Column, FigureKind};

use super::Subject;
use crate::chart::Look;
use crate::data::{Cell, Data, Group, RowIndex, Source, symbol};

/// Panels in one figure. Further workloads go into further figures.
const MOST_PANELS: usize = 6;
/// Figures of one kind.
const MOST_PARTS: usize = 4;
const MOST_WORKLOAD_AXES: usize = 3;
/// Fewer runs make no box plot, so the grid is pooled instead.
const FEWEST_FOR_A_BOX: usize = 10;

struct Chooser<'a> {
    data: &'a Data<'a>,
    measure: Column,
    /// One row for each point of the grid.
    points: Vec<RowIndex>,
    /// The axes of the grid that vary.
    axes: Vec<Column>,
}

pub(crate) fn subjects(data: &Data) -> Vec<Subject> {
    let all = data.all();
    if data.finished(&all).is_empty() {
        return Vec::new();
    }
    let points = data.one_per(Source::Point, &all);
    let chooser =
        Chooser { data, measure: data.measure(), axes: data.varying_axes(&points), points };
    let maps = chooser.commitment_map().into_iter().chain(chooser.parameter_maps());
    let subjects = chooser.lines().into_iter().chain(maps).chain([chooser.distribution()]);
    subjects.flat_map(|subject| in_parts(data, subject)).collect()
}

fn is_parameter(column: &Column) -> bool {
    matches!(column, Column::AlgorithmParameter(_))
}

impl Subject {
    fn with_suffix(self, suffix: &str) -> Self {
        Self { name: format!("{}-{suffix}", self.name), ..self }
    }
}

impl Chooser<'_> {
    /// The axes that a figure can run along.
    fn free_axes(&self) -> Vec<Column> {
        let is_free = |axis: &&Column| !matches!(axis, Column::Migration | Column::Objective);
        self.axes.iter().filter(is_free).cloned().collect()
    }

    fn numeric_keys(&self) -> impl Iterator<Item = Column> {
        let data = self.data;
        let workloads = data.one_per(Source::Workload, &data.all());
        let is_numeric = move |key: &Column| {
            data.levels(&workloads, key).iter().filter_map(|cell| cell.number()).count() > 1
        };
        data.workload_axes().into_iter().filter(is_numeric).take(MOST_WORKLOAD_AXES)
    }

    fn lines(&self) -> Vec<Subject> {
        let (data, all) = (self.data, || self.data.all());
        let mut xs = self.free_axes();
        xs.extend(self.numeric_keys());
        if xs.is_empty() {
            xs.push(Column::Epsilon);
        }
        // For the figures that are there to show something else than another axis.
        let usual = xs.iter().find(|x| !is_parameter(x)).unwrap_or(&xs[0]);
        let mut lines = Vec::from_iter(xs.iter().map(|x| self.against(&self.measure, x, all())));
        if self.axes.contains(&Column::Objective) {
            let first = data.cell(self.held(all(), &[])[0], &Column::Objective);
            for Group { key, rows } in data.group(&all(), &[Column::Objective]) {
                let name = data.value(&Column::Objective, key[0]);
                let has_x = rows.iter().any(|&row| data.cell(row, usual) != Cell::Empty);
                let x = if has_x { usual } else { &Column::Epsilon };
                let further = || self.against(&self.measure, x, rows).with_suffix(&name);
                lines.extend((key[0] != first).then(further));
            }
        }
        if self.axes.contains(&Column::Migration) && self.measure == Column::Ratio {
            let x = xs.iter().find(|&x| *x == Column::Machines).unwrap_or(usual);
            let migratory = self.having(all(), &Column::Migration, Cell::Flag(true));
            lines.push(self.against(&self.measure, x, migratory).with_suffix("migratory"));
        }
        let is_compared = |row| data.partner(row) != Some(row) && data.quotient(row).is_some();
        if self.measure != Column::Quotient && all().into_iter().any(is_compared) {
            lines.push(self.against(&Column::Quotient, usual, all()));
        }
        lines
    }

    /// With a single algorithm there is room for another axis, as the series.
    fn against(&self, measure: &Column, x: &Column, mut rows: Vec<RowIndex>) -> Subject {
        let data = self.data;
        rows.retain(|&row| match x {
            Column::Parameter(_) => data.is_varied(row, x),
            _ => !data.applies(row, x) || data.cell(row, x) != Cell::Empty,
        });
        let is_on_grid = !matches!(x, Column::Parameter(_));
        let lacking =
            self.points.iter().any(|&row| data.applies(row, x) && data.cell(row, x) == Cell::Empty);
        let conditions = Vec::from_iter(
            (is_on_grid && lacking).then(|| format!("runs with a given {}", symbol(x))),
        );
        let points = data.one_per(Source::Point, &rows);
        let has_room = !data.algorithm_columns().iter().any(|column| data.varies(&points, column));
        let is_short =
            |axis: &Column| (2..=Look::VARIANTS).contains(&data.levels(&points, axis).len());
        let further = self.free_axes().into_iter().filter(|it| has_room && it != x && is_short(it));
        let series = further.min_by_key(|axis| *axis != Column::Machines).map(|axis| vec![axis]);
        let rows = self
            .held(rows, &[std::slice::from_ref(x), series.as_deref().unwrap_or_default()].concat());
        let subject = Subject::of(FigureKind::Lines, measure.clone(), vec![x.clone()], rows);
        Subject { conditions, ..subject }.arranged(data, series, None)
    }

    /// Of the algorithm that `row` has.
    fn map(&self, row: RowIndex, axes: &[Column]) -> Subject {
        let data = self.data;
        let rows = self.having(data.all(), &Column::Algorithm, data.cell(row, &Column::Algorithm));
        let rows = self.held(rows, axes);
        Subject::of(FigureKind::Heatmap, self.measure.clone(), axes.into(), rows)
            .arranged(data, None, None)
    }

    /// Over ε and δ, of the first algorithm that uses δ, or else of the first of all. The quotient of
    /// the baseline would be 1 throughout.
    fn commitment_map(&self) -> Option<Subject> {
        let [Column::Epsilon, Column::Delta | Column::DeltaFraction, ..] = self.axes[..] else {
            return None;
        };
        let demerit = |&&row: &&RowIndex| {
            let point = &self.data.row(row).point;
            let is_baseline = self.data.results.baseline.as_ref() == Some(&point.algorithm);
            (is_baseline && self.measure == Column::Quotient, point.delta_effective.is_none())
        };
        Some(self.map(*self.points.iter().min_by_key(demerit)?, &self.axes[..2]))
    }

    /// Over the first two swept parameters of each algorithm that has so many.
    fn parameter_maps(&self) -> Vec<Subject> {
        let data = self.data;
        let map = |Group { rows, .. }: Group| {
            let mut swept = data.parameter_axes();
            swept.retain(|axis| data.applies(rows[0], axis));
            Some(self.map(rows[0], swept.get(..2)?).with_suffix(&data.row(rows[0]).point.algorithm))
        };
        let algorithms = data.group(&self.points, &[Column::Algorithm]);
        algorithms.into_iter().filter_map(map).take(MOST_PARTS).collect()
    }

    fn distribution(&self) -> Subject {
        let data = self.data;
        let mut rows = self.held(data.all(), &[]);
        let boxes =
            data.group(&rows, &[data.workload_columns(), data.algorithm_columns()].concat());
        if boxes.iter().all(|group| group.rows.len() < FEWEST_FOR_A_BOX) {
            let pooled = [Column::Epsilon, Column::Delta, Column::DeltaFraction, Column::Machines];
            rows = self.held(data.all(), &pooled);
        }
        Subject::of(FigureKind::Distribution, self.measure.clone(), Vec::new(), rows)
            .arranged(data, None, None)
    }

    /// The `rows` at one value of each axis that is not `free`. Each algorithm has its own value of
    /// a parameter. What decides which algorithms run at all is settled first.
    fn held(&self, mut rows: Vec<RowIndex>, free: &[Column]) -> Vec<RowIndex> {
        let mut axes = Vec::from_iter(self.axes.iter().filter(|axis| !free.contains(axis)));
        axes.sort_by_key(|&axis| *axis != Column::Objective);
        for axis in axes {
            let owners =
                if is_parameter(axis) { self.data.algorithm_columns() } else { Vec::new() };
            let held = |Group { rows, .. }: Group| match self.best_value(&rows, axis) {
                Some(value) => self.having(rows, axis, value),
                None => rows,
            };
            rows = self.data.group(&rows, &owners).into_iter().flat_map(held).collect();
            rows.sort_unstable();
        }
        rows
    }

    /// The value with the most finished points, then with the most guarantees. Among those it is a
    /// parameter's default, the middle one of ε or of a parameter, and otherwise the least.
    fn best_value(&self, rows: &[RowIndex], axis: &Column) -> Option<Cell<'_>> {
        let data = self.data;
        let points = data.one_per(Source::Point, &data.finished(rows));
        let groups = data.group(&data.concerned(&points, axis), std::slice::from_ref(axis));
        let ideal =
            if *axis == Column::Epsilon || is_parameter(axis) { groups.len() / 2 } else { 0 };
        let merit = |(place, Group { rows, .. }): &(usize, &Group)| {
            let guaranteed = rows.iter().filter(|&&row| data.row(row).point.guaranteed);
            let is_default = matches!(axis, Column::AlgorithmParameter(name)
                if data.row(rows[0]).point.parameter(name).is_some_and(|it| it.is_default));
            (rows.len(), guaranteed.count(), is_default, Reverse(place.abs_diff(ideal)))
        };
        groups.iter().enumerate().max_by_key(merit).map(|(_, best)| best.key[0])
    }

    /// An algorithm that lacks a parameter stays, whichever value is chosen.
    fn having(&self, mut rows: Vec<RowIndex>, column: &Column, value: Cell) -> Vec<RowIndex> {
        rows.retain(|&row| self.data.cell(row, column) == value || !self.data.applies(row, column));
        rows
    }
}

fn in_parts(data: &Data, subject: Subject) -> Vec<Subject> {
    let panels = data.group(&subject.rows, &subject.panels);
    if panels.len() <= MOST_PANELS {
        return vec![subject];
    }
    let size = panels.len().div_ceil(panels.len().div_ceil(MOST_PANELS));
    let part = |(index, chunk): (usize, &[Group])| {
        let (first, last) = (index * size + 1, index * size + chunk.len());
        let mut part = subject.clone();
        part.rows = chunk.iter().flat_map(|panel| panel.rows.iter().copied()).collect();
        part.conditions.push(format!("workloads {first} to {last} of {}", panels.len()));
        if index == 0 { part } else { part.with_suffix(&(index + 1).to_string()) }
    };
    panels.chunks(size).take(MOST_PARTS).enumerate().map(part).collect()
}
