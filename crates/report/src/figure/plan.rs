//! A `[[figure]]` with its defaults filled in and its filter applied.

use slackline_model::Rational;
use slackline_results::{Column, FigureKind, FigureSize, FigureSpec, FilterValue, Statistic};

use super::Refusal;
use crate::data::{Cell, Data, RowIndex, is_outcome, is_setting, symbol};
use crate::number;

#[derive(Clone)]
pub(crate) struct Plan {
    pub(crate) name: String,
    pub(crate) spec: FigureSpec,
    /// What the statistic is taken of.
    pub(crate) measure: Column,
    /// What a point's place is given by: x for lines, x and y for a heat map.
    pub(crate) axes: Vec<Column>,
    pub(crate) series: Vec<Column>,
    pub(crate) panels: Vec<Column>,
    pub(crate) rows: Vec<RowIndex>,
    /// The parts of the filter that the grid's parameters do not show, in words.
    pub(crate) conditions: Vec<String>,
}

impl Plan {
    pub(crate) fn new(data: &Data, spec: &FigureSpec) -> Result<Self, Refusal> {
        let column = |name: &str| {
            let found = data.columns.get(name).cloned();
            found.map_err(|_| Refusal(format!("no finished run has the column `{name}`")))
        };
        let or = |name: &Option<String>, default| name.as_deref().map_or(Ok(default), column);
        let list = |names: &Vec<String>| {
            names.iter().map(|name| column(name)).collect::<Result<Vec<_>, _>>()
        };
        let (measure, axes) = match spec.kind {
            FigureKind::Lines => (or(&spec.y, Column::Ratio)?, vec![or(&spec.x, Column::Epsilon)?]),
            FigureKind::Distribution => (or(&spec.x, Column::Ratio)?, Vec::new()),
            FigureKind::Heatmap => {
                let axes = vec![or(&spec.x, Column::Epsilon)?, or(&spec.y, Column::DeltaFraction)?];
                (or(&spec.value, Column::Ratio)?, axes)
            }
        };
        let (mut rows, mut conditions) = (data.all(), Vec::new());
        for (name, wanted) in &spec.filter {
            let column = column(name)?;
            rows = filtered(data, &rows, &column, wanted)?;
            if !is_setting(&column)
                || matches!(column, Column::Guaranteed | Column::AlgorithmMigrates)
            {
                conditions.push(format!("{} = {}", symbol(&column), alternatives(wanted)));
            }
        }
        let (series, panels) = (spec.series.as_ref().map(list), spec.panels.as_ref().map(list));
        let plan = Self::arranged(
            data,
            spec.clone(),
            measure,
            axes,
            rows,
            series.transpose()?,
            panels.transpose()?,
        );
        Ok(Self { conditions, ..plan })
    }

    /// Without `series`, each algorithm is one. Without `panels`, each workload has one.
    pub(super) fn arranged(
        data: &Data,
        spec: FigureSpec,
        measure: Column,
        axes: Vec<Column>,
        rows: Vec<RowIndex>,
        series: Option<Vec<Column>>,
        panels: Option<Vec<Column>>,
    ) -> Self {
        let is_heatmap = spec.kind == FigureKind::Heatmap;
        let placed =
            |column| axes.contains(column) || panels.iter().flatten().any(|own| own == column);
        let by_algorithm = !is_heatmap && !placed(&Column::Algorithm);
        let series = series
            .unwrap_or_else(|| by_algorithm.then_some(Column::Algorithm).into_iter().collect());
        let panels = panels.unwrap_or_else(|| {
            let shown = [&axes[..], &series].concat();
            let mut panels = data.workload_columns();
            panels.extend(is_heatmap.then_some(Column::Algorithm));
            let is_job_count =
                |column: &Column| matches!(column, Column::Parameter(key) if &**key == "jobs");
            panels.retain(|column| {
                !(shown.contains(column) || is_job_count(column) && shown.contains(&Column::Jobs))
            });
            panels
        });
        let mut plan = Self {
            name: String::new(),
            spec,
            measure,
            axes,
            series,
            panels,
            rows,
            conditions: Vec::new(),
        };
        plan.name = plan.spec.name.clone().unwrap_or_else(|| plan.usual_name(data));
        plan
    }

    fn usual_name(&self, data: &Data) -> String {
        let name =
            |column| data.columns.name(column).replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        match self.spec.kind {
            FigureKind::Lines => format!("{}-vs-{}", name(&self.measure), name(&self.axes[0])),
            FigureKind::Heatmap => format!("{}-heatmap", name(&self.measure)),
            FigureKind::Distribution => format!("{}-distribution", name(&self.measure)),
        }
    }

    /// The given title, or one that says what is plotted.
    pub(super) fn heading(&self, data: &Data) -> String {
        if let Some(title) = &self.spec.title {
            return title.clone();
        }
        let axes = self.axes.iter().map(symbol).collect::<Vec<_>>().join(" and ");
        let (measure, statistic) =
            (symbol(&self.measure), self.spec.statistic.unwrap_or(Statistic::Max));
        let what = match self.spec.kind {
            FigureKind::Lines => format!("{measure} against {axes}"),
            FigureKind::Heatmap => format!("{} over {axes}", self.measure_title(statistic)),
            FigureKind::Distribution => format!("distribution of the {measure}"),
        };
        match data.levels(&self.rows, &Column::Workload)[..] {
            [Cell::Text(workload)] => format!("The {what}, on {workload}"),
            _ => format!("The {what}"),
        }
    }

    /// "worst ratio", "mean late jobs"
    pub(super) fn measure_title(&self, statistic: Statistic) -> String {
        let word = match statistic {
            Statistic::Mean => "mean",
            _ if self.is_ratio() => "worst",
            _ => "max.",
        };
        format!("{word} {}", symbol(&self.measure))
    }

    pub(super) fn is_ratio(&self) -> bool {
        matches!(self.measure, Column::Ratio | Column::RatioLower | Column::RatioUpper)
    }

    pub(super) fn has_fixed_height(&self) -> bool {
        matches!(self.spec.size, Some(FigureSize::Millimetres(_)))
    }

    /// All that the runs are grouped by: panels, then series, then axes.
    pub(super) fn keys(&self) -> Vec<Column> {
        [&self.panels[..], &self.series, &self.axes].concat()
    }
}

/// A failed run passes any condition on numbers that it lacks, so that it is still counted.
fn filtered(
    data: &Data,
    rows: &[RowIndex],
    column: &Column,
    wanted: &[FilterValue],
) -> Result<Vec<RowIndex>, Refusal> {
    let cells: Vec<Cell> = wanted.iter().flat_map(readings).collect();
    let unknown = |row| is_outcome(column) && data.row(row).outcome.is_err();
    let passes = |&row: &RowIndex| cells.contains(&data.cell(row, column)) || unknown(row);
    let kept: Vec<RowIndex> = rows.iter().copied().filter(passes).collect();
    if kept.is_empty() && !rows.is_empty() {
        let (name, present) = (data.columns.name(column), data.listed(rows, column));
        let wanted = alternatives(wanted);
        return Err(Refusal(format!(
            "its filter leaves no runs: none has {name} = {wanted}, only {present}"
        )));
    }
    Ok(kept)
}

/// The cells that a filter's value stands for.
fn readings(value: &FilterValue) -> Vec<Cell<'_>> {
    match value {
        FilterValue::Flag(flag) => {
            vec![Cell::Flag(*flag), Cell::Number(f64::from(u8::from(*flag)))]
        }
        FilterValue::Number(number) => vec![Cell::Number(*number)],
        FilterValue::Text(text) => {
            let number = text.parse().ok().map(|number: Rational| Cell::Number(number.to_f64()));
            let empty = (text == "none").then_some(Cell::Empty);
            [Some(Cell::Text(text)), number, empty].into_iter().flatten().collect()
        }
    }
}

fn alternatives(values: &[FilterValue]) -> String {
    let shown = values.iter().map(|value| match value {
        FilterValue::Flag(flag) => flag.to_string(),
        FilterValue::Number(value) => number::parameter(*value),
        FilterValue::Text(text) => text.clone(),
    });
    if values.is_empty() { "[]".into() } else { shown.collect::<Vec<_>>().join(" or ") }
}
