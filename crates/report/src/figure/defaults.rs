//! The figures of an experiment that asks for none: one for each axis that varies.
//!
//! The other axes are held at one value each rather than pooled.

use std::cmp::Reverse;

use slackline_results::{Column, FigureKind};

use super::Plan;
use crate::data::{Cell, Data, Group, RowIndex, Source, symbol};
use crate::draw::Look;

/// Panels in one figure. Further workloads go into further figures.
const MOST_PANELS: usize = 6;
/// Figures of one kind.
const MOST_PARTS: usize = 4;
const MOST_WORKLOAD_AXES: usize = 3;
/// Fewer runs make no box plot, so the grid is pooled instead.
const FEWEST_FOR_A_BOX: usize = 10;

struct Chooser<'a> {
    data: &'a Data<'a>,
    /// One row for each point of the grid.
    points: Vec<RowIndex>,
    /// The axes of the grid that vary.
    axes: Vec<Column>,
}

pub(crate) fn plans(data: &Data) -> Vec<Plan> {
    let all = data.all();
    if data.finished(&all).is_empty() {
        return Vec::new();
    }
    let points = data.one_per(Source::Point, &all);
    let chooser = Chooser { data, axes: data.varying_axes(&points), points };
    let plans =
        chooser.lines().into_iter().chain(chooser.heatmap()).chain([chooser.distribution()]);
    plans.flat_map(|plan| in_parts(data, plan)).collect()
}

impl Chooser<'_> {
    fn numeric_axes(&self) -> Vec<Column> {
        self.axes.iter().filter(|&axis| *axis != Column::Migration).cloned().collect()
    }

    fn numeric_keys(&self) -> impl Iterator<Item = Column> {
        let data = self.data;
        let workloads = data.one_per(Source::Workload, &data.all());
        let is_numeric = move |key: &Column| {
            data.levels(&workloads, key).iter().filter_map(|cell| cell.number()).count() > 1
        };
        data.workload_axes().into_iter().filter(is_numeric).take(MOST_WORKLOAD_AXES)
    }

    fn lines(&self) -> Vec<Plan> {
        let mut xs = self.numeric_axes();
        xs.extend(self.numeric_keys());
        if xs.is_empty() {
            xs.push(Column::Epsilon);
        }
        let mut plans: Vec<Plan> = xs.iter().map(|x| self.against(x, self.data.all())).collect();
        if self.axes.contains(&Column::Migration) {
            let x = xs.iter().find(|&x| *x == Column::Machines).unwrap_or(&xs[0]);
            let migratory = self.having(self.data.all(), &Column::Migration, Cell::Flag(true));
            let plan = self.against(x, migratory);
            plans.push(Plan { name: format!("{}-migratory", plan.name), ..plan });
        }
        plans
    }

    /// With a single algorithm there is room for another axis, as the series.
    fn against(&self, x: &Column, mut rows: Vec<RowIndex>) -> Plan {
        let data = self.data;
        rows.retain(|&row| match x {
            Column::Parameter(_) => data.is_varied(row, x),
            _ => data.cell(row, x) != Cell::Empty,
        });
        let is_on_grid = !matches!(x, Column::Parameter(_));
        let lacking =
            self.points.iter().any(|&row| data.applies(row, x) && data.cell(row, x) == Cell::Empty);
        let conditions = Vec::from_iter(
            (is_on_grid && lacking).then(|| format!("runs with a given {}", symbol(x))),
        );
        let has_room = !data.varies(&self.points, &Column::Algorithm);
        let is_short = |axis: &Column| data.levels(&self.points, axis).len() <= Look::VARIANTS;
        let further =
            self.numeric_axes().into_iter().filter(|axis| has_room && axis != x && is_short(axis));
        let series =
            further.min_by_key(|axis| *axis != Column::Machines).unwrap_or(Column::Algorithm);
        let rows = self.held(rows, &[x.clone(), series.clone()]);
        Plan { conditions, ..Plan::of_ratios(FigureKind::Lines, vec![x.clone()], rows) }.arranged(
            data,
            Some(vec![series]),
            None,
        )
    }

    /// Of the first algorithm that uses δ, or else of the first of all.
    fn heatmap(&self) -> Option<Plan> {
        let data = self.data;
        let [Column::Epsilon, Column::Delta | Column::DeltaFraction, ..] = self.axes[..] else {
            return None;
        };
        let uses_delta = |&&row: &&RowIndex| data.row(row).point.delta_effective.is_some();
        let chosen = *self.points.iter().find(uses_delta).unwrap_or(&self.points[0]);
        let rows =
            self.having(data.all(), &Column::Algorithm, data.cell(chosen, &Column::Algorithm));
        let plan = Plan::of_ratios(
            FigureKind::Heatmap,
            self.axes[..2].into(),
            self.held(rows, &self.axes[..2]),
        );
        Some(plan.arranged(data, None, None))
    }

    fn distribution(&self) -> Plan {
        let data = self.data;
        let mut rows = self.held(data.all(), &[]);
        let boxes = data.group(&rows, &[data.workload_columns(), vec![Column::Algorithm]].concat());
        if boxes.iter().all(|group| group.rows.len() < FEWEST_FOR_A_BOX) {
            rows = self.held(data.all(), &self.numeric_axes());
        }
        Plan::of_ratios(FigureKind::Distribution, Vec::new(), rows).arranged(data, None, None)
    }

    /// The `rows` at one value of each axis that is not `free`.
    fn held(&self, mut rows: Vec<RowIndex>, free: &[Column]) -> Vec<RowIndex> {
        for axis in self.axes.iter().filter(|axis| !free.contains(axis)) {
            if let Some(value) = self.best_value(&rows, axis) {
                rows = self.having(rows, axis, value);
            }
        }
        rows
    }

    /// The value with the most finished points, then with the most guarantees; among those the
    /// middle ε, and otherwise the least.
    fn best_value(&self, rows: &[RowIndex], axis: &Column) -> Option<Cell<'_>> {
        let data = self.data;
        let points = data.one_per(Source::Point, &data.finished(rows));
        let groups = data.group(&data.concerned(&points, axis), std::slice::from_ref(axis));
        let ideal = if *axis == Column::Epsilon { groups.len() / 2 } else { 0 };
        let merit = |(place, Group { rows, .. }): &(usize, &Group)| {
            let guaranteed = rows.iter().filter(|&&row| data.row(row).point.guaranteed);
            (rows.len(), guaranteed.count(), Reverse(place.abs_diff(ideal)))
        };
        groups.iter().enumerate().max_by_key(merit).map(|(_, best)| best.key[0])
    }

    /// An algorithm that takes no β or γ stays, whichever is chosen.
    fn having(&self, mut rows: Vec<RowIndex>, column: &Column, value: Cell) -> Vec<RowIndex> {
        rows.retain(|&row| self.data.cell(row, column) == value || !self.data.applies(row, column));
        rows
    }
}

fn in_parts(data: &Data, plan: Plan) -> Vec<Plan> {
    let panels = data.group(&plan.rows, &plan.panels);
    if panels.len() <= MOST_PANELS {
        return vec![plan];
    }
    let size = panels.len().div_ceil(panels.len().div_ceil(MOST_PANELS));
    let part = |(index, chunk): (usize, &[Group])| {
        let (first, last) = (index * size + 1, index * size + chunk.len());
        Plan {
            name: if index == 0 {
                plan.name.clone()
            } else {
                format!("{}-{}", plan.name, index + 1)
            },
            rows: chunk.iter().flat_map(|panel| panel.rows.iter().copied()).collect(),
            conditions: [
                &plan.conditions[..],
                &[format!("workloads {first} to {last} of {}", panels.len())],
            ]
            .concat(),
            ..plan.clone()
        }
    };
    panels.chunks(size).take(MOST_PARTS).enumerate().map(part).collect()
}
