//! The figures of an experiment that asks for none: one for each axis that varies.
//!
//! The other axes are held at one value each rather than pooled.

use std::cmp::Reverse;

use slackline_results::{Column, FigureKind, FigureSpec};

use super::Plan;
use crate::data::{Cell, Data, Group, RowIndex, is_optional};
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
    /// One finished row for each workload and point.
    settings: Vec<RowIndex>,
    /// The axes of the grid that vary.
    axes: Vec<Column>,
}

pub(crate) fn plans(data: &Data) -> Vec<Plan> {
    let mut finished = data.all();
    finished.retain(|&row| data.row(row).outcome.is_ok());
    let settings = data.settings(&finished);
    let axes =
        data.axes(&settings).into_iter().filter(|axis| data.varies(&settings, axis)).collect();
    let chooser = Chooser { data, settings, axes };
    let mut plans = chooser.lines();
    plans.extend(chooser.heatmap());
    plans.extend((!finished.is_empty()).then(|| chooser.distribution()));
    plans.into_iter().flat_map(|plan| in_parts(data, plan)).collect()
}

impl Chooser<'_> {
    fn lines(&self) -> Vec<Plan> {
        let is_numeric = |key: &Column| {
            self.data.levels(&self.settings, key).iter().filter_map(|cell| cell.number()).count()
                > 1
        };
        let keys =
            self.data.workload_axes().into_iter().filter(is_numeric).take(MOST_WORKLOAD_AXES);
        let mut xs: Vec<Column> = self
            .axes
            .iter()
            .filter(|&axis| *axis != Column::Migration)
            .cloned()
            .chain(keys)
            .collect();
        if xs.is_empty() && !self.settings.is_empty() {
            xs.push(Column::Epsilon);
        }
        let mut plans: Vec<Plan> = xs.iter().map(|x| self.against(x, self.data.all())).collect();
        if self.axes.contains(&Column::Migration) {
            let x = xs.iter().find(|&x| *x == Column::Machines).unwrap_or(&xs[0]);
            let plan =
                self.against(x, self.having(self.data.all(), &Column::Migration, Cell::Flag(true)));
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
        let has_room = !data.varies(&self.settings, &Column::Algorithm);
        let fits = |&axis: &&Column| {
            let is_short = data.levels(&self.settings, axis).len() <= Look::VARIANTS;
            has_room && is_short && axis != x && *axis != Column::Migration
        };
        let further = self.axes.iter().filter(fits).min_by_key(|&axis| *axis != Column::Machines);
        let series = vec![further.cloned().unwrap_or(Column::Algorithm)];
        let rows = self.held(rows, &[std::slice::from_ref(x), &series].concat());
        Plan::arranged(
            data,
            FigureSpec::default(),
            Column::Ratio,
            vec![x.clone()],
            rows,
            Some(series),
            None,
        )
    }

    /// Of the first algorithm that uses δ, or else of the first of all.
    fn heatmap(&self) -> Option<Plan> {
        let delta =
            self.axes.iter().find(|axis| matches!(axis, Column::Delta | Column::DeltaFraction))?;
        self.axes.contains(&Column::Epsilon).then_some(())?;
        let uses_delta = |&&row: &&RowIndex| self.data.row(row).point.delta_effective.is_some();
        let chosen = *self.settings.iter().find(uses_delta).unwrap_or(&self.settings[0]);
        let axes = vec![Column::Epsilon, delta.clone()];
        let rows = self.having(
            self.data.all(),
            &Column::Algorithm,
            self.data.cell(chosen, &Column::Algorithm),
        );
        let (rows, panels) = (self.held(rows, &axes), Some(self.data.workload_columns()));
        Some(Plan::arranged(
            self.data,
            of_kind(FigureKind::Heatmap),
            Column::Ratio,
            axes,
            rows,
            None,
            panels,
        ))
    }

    fn distribution(&self) -> Plan {
        let mut rows = self.held(self.data.all(), &[]);
        if self
            .data
            .group(&rows, &[self.data.workload_columns(), vec![Column::Algorithm]].concat())
            .iter()
            .all(|group| group.rows.len() < FEWEST_FOR_A_BOX)
        {
            let free: Vec<Column> =
                self.axes.iter().filter(|&axis| *axis != Column::Migration).cloned().collect();
            rows = self.held(self.data.all(), &free);
        }
        Plan::arranged(
            self.data,
            of_kind(FigureKind::Distribution),
            Column::Ratio,
            Vec::new(),
            rows,
            None,
            None,
        )
    }

    /// The `rows` at one value of each axis that is not `free`: the value with the most finished
    /// points, then with the most guarantees, and among those the middle ε and otherwise the least.
    fn held(&self, mut rows: Vec<RowIndex>, free: &[Column]) -> Vec<RowIndex> {
        for axis in self.axes.iter().filter(|axis| !free.contains(axis)) {
            let finished: Vec<RowIndex> =
                rows.iter().copied().filter(|&row| self.data.row(row).outcome.is_ok()).collect();
            let mut groups =
                self.data.group(&self.data.settings(&finished), std::slice::from_ref(axis));
            groups.retain(|group| !is_optional(axis) || group.key[0] != Cell::Empty);
            let ideal = if *axis == Column::Epsilon { groups.len() / 2 } else { 0 };
            let merit = |(place, Group { rows, .. }): &(usize, &Group)| {
                let guaranteed = rows.iter().filter(|&&row| self.data.row(row).point.guaranteed);
                (rows.len(), guaranteed.count(), Reverse(place.abs_diff(ideal)))
            };
            if let Some((_, best)) = groups.iter().enumerate().max_by_key(merit) {
                rows = self.having(rows, axis, best.key[0]);
            }
        }
        rows
    }

    /// An algorithm that takes no β or γ stays, whichever is chosen.
    fn having(&self, mut rows: Vec<RowIndex>, column: &Column, value: Cell) -> Vec<RowIndex> {
        let matches = |cell| cell == value || (cell == Cell::Empty && is_optional(column));
        rows.retain(|&row| matches(self.data.cell(row, column)));
        rows
    }
}

fn of_kind(kind: FigureKind) -> FigureSpec {
    let mut spec = FigureSpec::default();
    spec.kind = kind;
    spec
}

fn in_parts(data: &Data, plan: Plan) -> Vec<Plan> {
    let panels = data.group(&plan.rows, &plan.panels);
    if panels.len() <= MOST_PANELS {
        return vec![plan];
    }
    let parts = panels.len().div_ceil(MOST_PANELS);
    let size = panels.len().div_ceil(parts);
    let part = |(index, chunk): (usize, &[Group])| {
        let mut part = Plan {
            rows: chunk.iter().flat_map(|panel| panel.rows.clone()).collect(),
            ..plan.clone()
        };
        part.name += &if index == 0 { String::new() } else { format!("-{}", index + 1) };
        let (first, all) = (index * size + 1, panels.len());
        part.conditions.push(format!("workloads {first} to {} of {all}", first + chunk.len() - 1));
        part
    };
    panels.chunks(size).take(MOST_PARTS).enumerate().map(part).collect()
}
