//! What a figure is about: a `[[figure]]` with its defaults filled in and its filter applied.

use slackline_results::{Column, FigureKind, FigureSpec, Statistic};

use super::Refusal;
use super::arrangement::MOST_SERIES;
use crate::data::{Data, RowIndex, Source, is_ratio};

#[derive(Clone)]
pub(crate) struct Subject {
    pub(crate) name: String,
    pub(crate) spec: FigureSpec,
    /// What the statistic is taken of.
    pub(super) measure: Column,
    /// What a point's place is given by: x for lines, x and y for a heat map.
    pub(super) axes: Vec<Column>,
    pub(super) series: Vec<Column>,
    pub(super) panels: Vec<Column>,
    pub(super) rows: Vec<RowIndex>,
    /// The parts of the filter that the grid's parameters do not show, in words.
    pub(super) conditions: Vec<String>,
}

impl Subject {
    pub(crate) fn new(data: &Data, spec: &FigureSpec) -> Result<Self, Refusal> {
        let or =
            |name: &Option<String>, usual| name.as_deref().map_or(Ok(usual), |it| data.column(it));
        let list = |names: &Vec<String>| -> Result<Vec<_>, _> {
            names.iter().map(|name| data.column(name)).collect()
        };
        let x = or(&spec.x, Column::Epsilon)?;
        let (measure, axes) = match spec.kind {
            FigureKind::Lines => (&spec.y, vec![x]),
            FigureKind::Distribution => (&spec.x, Vec::new()),
            FigureKind::Heatmap => (&spec.value, vec![x, or(&spec.y, Column::DeltaFraction)?]),
        };
        let (rows, conditions) = data.select(&spec.filter)?;
        let usual = Self::of(spec.kind, or(measure, data.measure())?, axes, rows);
        let [series, panels] = [&spec.series, &spec.panels].map(|names| names.as_ref().map(list));
        let subject = Self { spec: spec.clone(), conditions, ..usual };
        Ok(subject.arranged(data, series.transpose()?, panels.transpose()?))
    }

    /// A subject that has yet to be [`arranged`](Self::arranged).
    pub(super) fn of(
        kind: FigureKind,
        measure: Column,
        axes: Vec<Column>,
        rows: Vec<RowIndex>,
    ) -> Self {
        let mut spec = FigureSpec::default();
        spec.kind = kind;
        let (name, series, panels, conditions) = Default::default();
        Self { name, spec, measure, axes, series, panels, rows, conditions }
    }

    /// Gives it its name, series and panels. By default each algorithm is a series, with each setting
    /// of its parameters, and panels keep apart the workloads and what else must not be pooled.
    pub(super) fn arranged(
        mut self,
        data: &Data,
        series: Option<Vec<Column>>,
        panels: Option<Vec<Column>>,
    ) -> Self {
        self.name = self.spec.name.clone().unwrap_or_else(|| self.usual_name(data));
        let needs_panels = panels.is_none();
        self.panels = panels.unwrap_or_default();
        self.series = series.unwrap_or_else(|| self.usual_series(data));
        if needs_panels {
            let mut mixed = data.algorithm_columns();
            mixed.retain(|column| data.varies(&self.rows, column));
            let panels = [data.workload_columns(), mixed, data.kept_apart(&self.rows)].concat();
            self.panels = panels.into_iter().filter(|column| !self.shows(column)).collect();
        }
        self
    }

    fn usual_series(&self, data: &Data) -> Vec<Column> {
        if self.spec.kind == FigureKind::Heatmap {
            return Vec::new();
        }
        let points = data.one_per(Source::Point, &self.rows);
        let unshown = |mut columns: Vec<Column>| {
            columns.retain(|it| {
                !self.shows(it) && (*it == Column::Algorithm || data.varies(&points, it))
            });
            columns
        };
        let settings = unshown([data.algorithm_columns(), data.parameter_axes()].concat());
        let fits = data.group(&points, &settings).len() <= MOST_SERIES;
        if fits { settings } else { unshown(data.algorithm_columns()) }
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

    /// Where more is better, the maximum is no worst case, so it is drawn only on request.
    pub(super) fn statistic(&self) -> Statistic {
        self.spec.statistic.unwrap_or(match (&self.measure, self.spec.kind) {
            (Column::Value | Column::Quotient, _) => Statistic::Mean,
            (_, FigureKind::Heatmap) => Statistic::Max,
            _ => Statistic::Both,
        })
    }

    pub(super) fn is_ratio(&self) -> bool {
        is_ratio(&self.measure)
    }

    /// Whether the measure is 1 where two things are equal.
    pub(super) fn is_relative(&self) -> bool {
        self.is_ratio() || self.measure == Column::Quotient
    }

    /// All that the runs are grouped by: panels, then series, then axes.
    pub(super) fn keys(&self) -> Vec<Column> {
        [&self.panels[..], &self.series, &self.axes].concat()
    }
}
