//! Reads a table's dates. Whether `01/02/2025` is in January is decided from the whole table.

mod spelling;

use std::ops::ControlFlow;
use std::str::FromStr;

use super::{Grid, Literal};
use crate::InputError;
use crate::text::quoted;
use spelling::{ORDERS, Order, Spelling, iso, patterned};

/// How a table writes its dates.
#[derive(Clone, Debug, PartialEq)]
pub enum DateFormat {
    /// The order of day, month and year.
    Order(Order),
    /// As for C's `strptime`.
    Pattern(String),
}

pub(super) struct Dates<'a> {
    grid: &'a dyn Grid,
    columns: Vec<usize>,
    pattern: Option<&'a str>,
    /// The order, and what has settled it.
    order: Option<(Order, String)>,
}

impl FromStr for DateFormat {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        match ORDERS.into_iter().find(|order| order.name().eq_ignore_ascii_case(text)) {
            Some(order) => Ok(Self::Order(order)),
            None if text.contains('%') => Ok(Self::Pattern(text.into())),
            None => Err(InputError::new(format!(
                "{} is no format of dates; give a pattern such as `%d/%m/%Y %H:%M`, or the order \
                 `dmy`, `mdy` or `ymd`",
                quoted(text)
            ))),
        }
    }
}

pub(super) fn may_be_date(cell: &str, format: Option<&DateFormat>) -> bool {
    iso(cell).is_some()
        || Spelling::of(cell).is_some()
        || matches!(format, Some(DateFormat::Pattern(pattern)) if patterned(cell, pattern).is_ok())
}

impl<'a> Dates<'a> {
    pub(super) fn new(
        grid: &'a dyn Grid,
        columns: &[usize],
        format: Option<&'a DateFormat>,
    ) -> Self {
        let (pattern, order) = match format {
            Some(DateFormat::Pattern(pattern)) => (Some(&**pattern), None),
            Some(DateFormat::Order(order)) => (None, Some((*order, "`date_format`".into()))),
            None => (None, None),
        };
        Self { grid, columns: columns.into(), pattern, order }
    }

    /// None if no pattern is given, or if `cell` is a number such as the 0 for "never".
    pub(super) fn by_pattern(&self, cell: &str) -> Result<Option<Literal>, InputError> {
        let is_never = || Literal::parse(cell, b'.').is_ok_and(|number| number.numer <= 0);
        let Some(pattern) = self.pattern.filter(|_| !is_never()) else { return Ok(None) };
        let date = patterned(cell, pattern).or_else(|cause| {
            iso(cell).ok_or_else(|| {
                let [cell, pattern] = [cell, pattern].map(quoted);
                InputError::new(format!(
                    "{cell} does not fit the `date_format` {pattern} ({cause}); mend either"
                ))
            })
        });
        date.map(Some)
    }

    /// None if `cell` is no date in any order.
    pub(super) fn read(&mut self, cell: &str, line: usize) -> Result<Option<Literal>, InputError> {
        if let Some(date) = iso(cell) {
            return Ok(Some(date));
        }
        let Some(spelling) = Spelling::of(cell) else { return Ok(None) };
        let (order, reason) = match &self.order {
            Some(known) => known,
            None => self.order.insert(self.survey(&spelling, line)?),
        };
        let date = spelling.read(*order).ok_or_else(|| {
            InputError::new(format!(
                "{} is no date in the order `{}`, which {reason} demands; write all dates alike",
                quoted(cell),
                order.name()
            ))
        });
        date.map(Some)
    }

    /// Looks through the table until one order is left.
    fn survey(&self, first: &Spelling, line: usize) -> Result<(Order, String), InputError> {
        let (mut orders, mut settled) = (ORDERS.to_vec(), line);
        orders.retain(|&order| first.read(order).is_some());
        let mut doubtful = None;
        self.grid.scan(&mut |row| {
            for cell in self.columns.iter().map(|&column| row.cell(column)) {
                let Some(spelling) = Spelling::of(cell).filter(Spelling::needs_order) else {
                    continue;
                };
                let allows = |order: &Order| spelling.read(*order).is_some();
                if orders.iter().any(allows) && !orders.iter().all(allows) {
                    orders.retain(allows);
                    settled = row.line;
                }
                let seconds = |order: &Order| spelling.read(*order).map(|it| (it.numer, it.denom));
                if doubtful.is_none() && orders.iter().any(|it| seconds(it) != seconds(&orders[0]))
                {
                    doubtful = Some((quoted(cell), row.line, spelling.usual_order()));
                }
            }
            Ok(if orders.len() > 1 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        let order = match doubtful.filter(|_| orders.len() > 1) {
            None => orders[0],
            Some((.., Some(usual))) if orders.contains(&usual) => usual,
            Some((date, line, _)) => {
                let orders = Vec::from_iter(orders.iter().map(|it| format!("`{}`", it.name())));
                let message = format!(
                    "{date} is no date that can be read in one way only, and no other row tells \
                     the day from the month and the year; write it like 2025-03-01, or set the \
                     workload's key `date_format` to {}",
                    orders.join(" or ")
                );
                return Err(InputError::new(message).at_line(line));
            }
        };
        Ok((order, format!("line {settled}")))
    }
}
