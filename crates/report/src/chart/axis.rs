use super::Label;
use crate::statistics::Span;

/// What an axis must show. Its ticks follow from the room that it gets.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub(crate) title: Label,
    pub(crate) extent: Extent,
    pub(crate) is_log: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Extent {
    /// These values, with a margin. Infinity gets a place beyond the others.
    Around(Vec<f64>),
    /// Likewise for the ascending values of a grid, which are the ticks if they are round.
    Grid(Vec<f64>),
    /// From one end to the other. What lies beyond is cut off.
    Exactly(Span),
    /// Names at 0, 1, 2, … Each has its label, even if the figure must grow.
    Names(Vec<Label>),
    /// Numbers at 0, 1, 2, … If they are crowded, the roundest are labelled.
    Numerals(Vec<Label>),
    /// A range that has no meaning, with names at these places.
    Bands(Span, Vec<(f64, Label)>),
}

impl Axis {
    /// An axis that shows all `values`. It is linear if one of them is not positive.
    pub fn around(title: impl Into<Label>, values: Vec<f64>, is_log: bool) -> Self {
        Self::new(title, Extent::Around(values), is_log)
    }

    /// Likewise for ascending `values`, which are its ticks if they are round.
    pub fn of_grid(title: impl Into<Label>, values: Vec<f64>, is_log: bool) -> Self {
        Self::new(title, Extent::Grid(values), is_log)
    }

    pub(crate) fn new(title: impl Into<Label>, extent: Extent, is_log: bool) -> Self {
        let is_positive = match &extent {
            Extent::Around(values) | Extent::Grid(values) => values.iter().all(|&it| it > 0.0),
            Extent::Exactly(range) => range.low > 0.0,
            _ => false,
        };
        Self { title: title.into(), extent, is_log: is_log && is_positive }
    }

    /// How many labels it must have room for.
    pub(crate) fn names(&self) -> usize {
        if let Extent::Names(names) = &self.extent { names.len() } else { 0 }
    }

    pub(crate) fn is_numeric(&self) -> bool {
        matches!(self.extent, Extent::Around(_) | Extent::Grid(_) | Extent::Exactly(_))
    }
}
