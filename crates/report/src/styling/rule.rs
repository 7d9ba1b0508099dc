//! The entries of `style.series`, and the rows that each holds for.

use slackline_model::Rational;
use slackline_results::{Column, Condition, SeriesStyle, Style};

use crate::data::{Cell, Data, RowIndex, Source};

pub(super) struct Rule {
    /// Each value, with the column that it is in unless it is a bare name.
    conditions: Vec<(Option<Column>, String)>,
    pub(super) style: SeriesStyle,
}

/// Where a bare name may stand.
fn name_columns(data: &Data) -> impl Iterator<Item = Column> {
    let keys = data.columns.stored().map(|(_, column)| column.clone());
    let named = [Column::Algorithm, Column::Workload, Column::Family, Column::Experiment];
    named.into_iter().chain(keys.filter(|column| matches!(column, Column::Parameter(_))))
}

impl Rule {
    /// A figure's `own` entries are stronger than the others, and then those with more conditions.
    pub(super) fn all(data: &Data, style: &Style, own: &Style) -> Vec<Self> {
        if style.series.is_empty() {
            return Vec::new();
        }
        let rows =
            [Source::Workload, Source::Point].map(|it| data.one_per(it, &data.all())).concat();
        let names =
            Vec::from_iter(name_columns(data).flat_map(|column| data.levels(&rows, &column)));
        let condition = |Condition { column, value }: Condition| {
            Some((column.map(|name| data.column(name)).transpose().ok()?, value.to_owned()))
        };
        let mut rules = Vec::from_iter(style.series.iter().filter_map(|(selector, style)| {
            let conditions = selector.conditions(|name| names.contains(&Cell::Text(name)));
            let conditions = conditions.into_iter().map(condition).collect::<Option<_>>()?;
            Some((own.series.contains_key(selector), Self { conditions, style: style.clone() }))
        }));
        rules.sort_by_key(|(is_own, rule)| (*is_own, rule.conditions.len()));
        rules.into_iter().map(|(_, rule)| rule).collect()
    }

    /// The algorithm or the workload that it is about, if it has no further condition.
    pub(super) fn name(&self) -> Option<&str> {
        match &self.conditions[..] {
            [(None | Some(Column::Algorithm | Column::Workload), name)] => Some(name),
            _ => None,
        }
    }

    /// The columns that it names, if it holds for all `rows`.
    pub(super) fn named(&self, data: &Data, rows: &[RowIndex]) -> Option<Vec<Column>> {
        let mut named = Vec::new();
        for (column, value) in &self.conditions {
            let is_bare = column.is_none();
            let mut columns =
                column.clone().map_or_else(|| name_columns(data).collect(), |it| vec![it]);
            columns.retain(|column| {
                let cell = data.cell(rows[0], column);
                let may_be = !is_bare || matches!(cell, Cell::Text(_));
                may_be
                    && is_spelled(data, column, cell, value)
                    && rows.iter().all(|&row| data.cell(row, column) == cell)
            });
            columns.first()?;
            named.extend(columns);
        }
        Some(named)
    }
}

/// As a figure prints it, or as an experiment file has it.
fn is_spelled(data: &Data, column: &Column, cell: Cell, text: &str) -> bool {
    data.value(column, cell) == text
        || match cell {
            Cell::Number(number) => text.parse().is_ok_and(|own: Rational| own.to_f64() == number),
            Cell::Flag(flag) => flag.to_string() == text,
            Cell::Text(own) => own == text,
            Cell::Empty => text == "none",
        }
}
