//! What a row has in each column.

use slackline_model::Rational;
use slackline_results::{Column, Measured, Point};

use super::{Cell, Data, RowIndex, Source};
use crate::statistics::Span;

impl<'a> Data<'a> {
    /// The lower end, for a column that has two.
    pub(crate) fn cell(&self, index: RowIndex, column: &Column) -> Cell<'a> {
        let row = self.row(index);
        let point = &*row.point;
        let keys = || &self.index.workloads[self.index.place(index, Source::Workload)];
        let at = || &self.index.points[self.index.place(index, Source::Point)];
        let number = |number: f64| Cell::from(Some(number));
        match column {
            Column::Row => number(row.number as f64),
            Column::Experiment => Cell::Text(self.part(index).name),
            Column::Quotient => self.quotient(index).into(),
            Column::Workload => Cell::Text(&row.workload.name),
            Column::Family => Cell::Text(&row.workload.family),
            Column::Parameter(key) => *keys().get(&**key).unwrap_or(&Cell::Empty),
            Column::Repetition => number(row.repetition as f64),
            Column::Epsilon => number(at().epsilon),
            Column::InverseEpsilon => number(point.epsilon.recip().to_f64()),
            Column::InverseGap => {
                let Point { epsilon, delta, .. } = point;
                delta.as_ref().map(|delta| (epsilon / (epsilon - delta)).to_f64()).into()
            }
            Column::Delta => at().delta.into(),
            Column::DeltaFraction => at().delta_fraction.into(),
            Column::DeltaEffective => at().delta_effective.into(),
            Column::Machines => number(point.machines as f64),
            Column::Speed => number(point.speed.to_f64()),
            Column::Objective => Cell::Text(point.objective.name()),
            Column::Migration => Cell::Flag(point.migration),
            Column::Algorithm => Cell::Text(&point.algorithm),
            Column::AlgorithmParameter(name) => {
                let value = point.parameter(name).and_then(|parameter| parameter.value.as_ref());
                value.map_or(Cell::Empty, Cell::from)
            }
            Column::AlgorithmMigrates => Cell::Flag(point.algorithm_migrates),
            Column::Guaranteed => Cell::Flag(point.guaranteed),
            Column::Bound => point.bound.into(),
            Column::SharpBound => point.sharp_bound.into(),
            Column::BoundSource => {
                point.bound_source().map_or(Cell::Empty, |source| Cell::Text(source.name()))
            }
            Column::Status => Cell::Text(row.status().name()),
            Column::Reason => {
                row.outcome.as_ref().err().map_or(Cell::Empty, |why| Cell::Text(&why.reason))
            }
            _ => row.outcome.as_ref().ok().and_then(|run| measured(run, column)).into(),
        }
    }

    /// Both ends of a finished run's value in `column`.
    pub(crate) fn span(&self, index: RowIndex, column: &Column) -> Option<Span> {
        let run = self.row(index).outcome.as_ref().ok()?;
        match column {
            Column::Ratio => run.ratio().map(Span::from),
            Column::Opt => Some(run.optimum()?.map(|end| end.to_f64()).into()),
            _ => self.cell(index, column).number().map(Span::exact),
        }
    }

    /// The exact number in a column that is in weight.
    pub(crate) fn weight(&self, index: RowIndex, column: &Column) -> Option<Rational> {
        weight(self.row(index).outcome.as_ref().ok()?, column)
    }
}

fn weight(run: &Measured, column: &Column) -> Option<Rational> {
    match column {
        Column::Value => Some(run.value()),
        Column::OptLower | Column::Opt => run.optimum().map(|[lower, _]| lower),
        Column::OptUpper => run.optimum().map(|[_, upper]| upper),
        _ => None,
    }
}

fn measured(run: &Measured, column: &Column) -> Option<f64> {
    let completed = || run.trials().map_or(run.completed as f64, |trials| trials.completed_mean);
    let interval = |mean: f64, margin: f64| {
        margin.is_finite().then_some(Span { low: mean - margin, high: mean + margin })
    };
    let of_completed = || interval(completed(), run.trials()?.completed_margin);
    let of_value = || interval(run.value().to_f64(), run.trials()?.value_margin);
    Some(match column {
        Column::Jobs => run.jobs as f64,
        Column::Completed => run.completed as f64,
        Column::Late => run.late as f64,
        Column::Trials => run.trials().map_or(1, |trials| trials.count) as f64,
        Column::CompletedMean => completed(),
        Column::CompletedMeanLower => of_completed()?.low,
        Column::CompletedMeanUpper => of_completed()?.high,
        Column::ValueLower => of_value()?.low,
        Column::ValueUpper => of_value()?.high,
        Column::RatioLower | Column::Ratio => run.ratio()?[0],
        Column::RatioUpper => run.ratio()?[1],
        Column::Extra(name) => run.extra(name)?,
        _ => weight(run, column)?.to_f64(),
    })
}
