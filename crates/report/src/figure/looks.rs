//! The looks of a figure's series. Whatever shows a single algorithm has that algorithm's colour.

use slackline_results::Column;

use crate::chart::{Look, Palette};
use crate::data::{Data, Group, RowIndex};
use crate::styling::Styling;

pub(super) struct Looks<'a> {
    data: &'a Data<'a>,
    styling: &'a Styling<'a>,
    palette: &'a Palette,
    /// What tells the series apart.
    columns: &'a [Column],
    pub(super) of_series: Vec<Look>,
}

impl<'a> Looks<'a> {
    pub(super) fn new(
        data: &'a Data<'a>,
        styling: &'a Styling<'a>,
        palette: &'a Palette,
        columns: &'a [Column],
        series: &[Group],
    ) -> Self {
        let looks = Self { data, styling, palette, columns, of_series: Vec::new() };
        let own: Option<Vec<Look>> = series.iter().map(|it| looks.of_algorithm(&it.rows)).collect();
        let look = |(place, Group { rows, .. }): (usize, &Group)| {
            let usual = match &own {
                None => Look::in_order(place, series.len()),
                Some(own) if own.iter().all(|it| it.name == own[0].name) => {
                    own[place].clone().shade(place, series.len())
                }
                Some(own) => {
                    let earlier = own[..place].iter().filter(|it| it.name == own[place].name);
                    own[place].clone().variant(earlier.count())
                }
            };
            let name = Some(data.label(rows[0], columns)).filter(|name| !name.is_empty());
            let usual = Look { name: name.unwrap_or(usual.name.clone()), ..usual };
            styling.restyled(usual, rows, |named| looks.tells_apart(named))
        };
        Self { of_series: series.iter().enumerate().map(look).collect(), ..looks }
    }

    /// Where nothing tells series apart, a point's only algorithm gives the look.
    pub(super) fn of_point(&self, series: usize, rows: &[RowIndex]) -> Look {
        let own = self.columns.is_empty().then(|| self.of_algorithm(rows)).flatten();
        own.unwrap_or_else(|| self.of_series[series].clone())
    }

    /// Whether an entry that names these columns is about more than an algorithm as a whole.
    fn tells_apart(&self, named: &[Column]) -> bool {
        named.iter().any(|column| *column != Column::Algorithm && self.columns.contains(column))
    }

    fn of_algorithm(&self, rows: &[RowIndex]) -> Option<Look> {
        let is_about_it =
            |named: &[Column]| named.contains(&Column::Algorithm) && !self.tells_apart(named);
        (!self.data.varies(rows, &Column::Algorithm)).then(|| {
            let look = self.palette.look(&self.data.row(rows[0]).point.algorithm);
            self.styling.restyled(look, rows, is_about_it)
        })
    }
}
