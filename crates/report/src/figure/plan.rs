//! A `[[figure]]` with its defaults filled in and its filter applied.

use slackline_results::{Column, FigureKind, FigureSize, FigureSpec, Statistic};

use super::{Refusal, filter};
use crate::data::{Cell, Data, RowIndex, is_ratio, symbol};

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
        let mut plan =
            Self { spec: spec.clone(), measure, ..Self::of_ratios(spec.kind, axes, data.all()) };
        for (name, wanted) in &spec.filter {
            let column = column(name)?;
            plan.rows = filter::apply(data, &plan.rows, &column, wanted)?;
            plan.conditions.extend(filter::condition(&column, wanted));
        }
        let [series, panels] = [&spec.series, &spec.panels].map(|names| names.as_ref().map(list));
        Ok(plan.arranged(data, series.transpose()?, panels.transpose()?))
    }

    /// A plan that has yet to be [`arranged`](Self::arranged).
    pub(super) fn of_ratios(kind: FigureKind, axes: Vec<Column>, rows: Vec<RowIndex>) -> Self {
        let mut spec = FigureSpec::default();
        spec.kind = kind;
        let (name, series, panels, conditions) = Default::default();
        Self { name, spec, measure: Column::Ratio, axes, series, panels, rows, conditions }
    }

    /// Gives the plan its name, series and panels. By default each algorithm is a series, and
    /// panels keep apart the workloads, and the algorithms and optima that are still mixed.
    pub(super) fn arranged(
        mut self,
        data: &Data,
        series: Option<Vec<Column>>,
        panels: Option<Vec<Column>>,
    ) -> Self {
        self.name = self.spec.name.clone().unwrap_or_else(|| self.usual_name(data));
        let needs_panels = panels.is_none();
        self.panels = panels.unwrap_or_default();
        let has_series = self.spec.kind != FigureKind::Heatmap && !self.shows(&Column::Algorithm);
        self.series =
            series.unwrap_or_else(|| Vec::from_iter(has_series.then_some(Column::Algorithm)));
        if needs_panels {
            let mixed = [Column::Algorithm, Column::Migration]
                .into_iter()
                .filter(|column| data.varies(&self.rows, column));
            let panels = data.workload_columns().into_iter().chain(mixed);
            self.panels = panels.filter(|column| !self.shows(column)).collect();
        }
        self
    }

    /// The number of jobs shows a workload's key `jobs` as well.
    fn shows(&self, column: &Column) -> bool {
        let is_job_count = matches!(column, Column::Parameter(key) if &**key == "jobs");
        self.keys().iter().any(|key| key == column || (is_job_count && *key == Column::Jobs))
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
        is_ratio(&self.measure)
    }

    pub(super) fn has_fixed_height(&self) -> bool {
        matches!(self.spec.size, Some(FigureSize::Millimetres(_)))
    }

    /// All that the runs are grouped by: panels, then series, then axes.
    pub(super) fn keys(&self) -> Vec<Column> {
        [&self.panels[..], &self.series, &self.axes].concat()
    }
}
