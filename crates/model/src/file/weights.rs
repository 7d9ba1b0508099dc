//! The weights in an instance file. A fault in them is kept until an objective asks for them.

use super::header::{Header, require_one};
use crate::table::{Numbers, Row};
use crate::{InputError, Rational, Weights};

pub(super) struct WeightColumn<'a> {
    place: usize,
    numbers: Numbers<'a>,
    weights: Result<Vec<Rational>, InputError>,
}

impl<'a> WeightColumn<'a> {
    pub(super) fn of(header: &'a Header) -> Option<Self> {
        let (table, place) = (&header.table, *header.weights.first()?);
        let is_clear = require_one(&table.names, &header.weights, "weight");
        Some(Self {
            place,
            numbers: Numbers::new(table, header.times.into_iter().chain([place])),
            weights: is_clear.map(|()| Vec::new()).map_err(|error| error.at_line(table.line)),
        })
    }

    pub(super) fn add(&mut self, row: &Row) {
        let Ok(weights) = &mut self.weights else { return };
        match self.numbers.weight(row.cell(self.place), row.line) {
            Ok(weight) => weights.push(weight),
            Err(error) => self.weights = Err(error.about("weight").at_line(row.line)),
        }
    }

    pub(super) fn finish(self) -> Result<Weights, InputError> {
        Weights::from_rationals(&self.weights?)
    }
}
