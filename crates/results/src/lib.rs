//! What a sweep produces and a report reads: rows, the figures and tables asked for, and how it was made.
//!
//! This crate is a part of the `slackline` command. Programs use it through that crate's `Harness`.

mod bound;
mod column;
mod figure;
mod measured;
mod point;
mod provenance;
mod replay;
mod row;
pub mod sample;
mod selection;
mod status;
mod style;
mod table;

pub use bound::{BoundSource, OWN_BOUND, bound_text};
pub use column::{Column, Columns};
pub use figure::{FigureKind, FigureSize, FigureSpec, FigureWidth, Scale, Statistic};
pub use measured::{Measured, Trials, ratio};
pub use point::{Parameter, Point};
pub use provenance::Provenance;
pub use replay::Replay;
pub use row::{Failure, FailureKind, Row, Workload};
pub use selection::FilterValue;
pub use status::Status;
pub use style::{
    AxisRange, AxisStyle, Colour, Condition, Dash, Font, Latex, LegendPlace, Marker, Selector,
    SeriesStyle, Style,
};
pub use table::{Bold, Extreme, TableSpec};

/// Everything that is known about one experiment.
#[derive(Clone, Debug, Default)]
pub struct Results {
    /// The experiment's name: its file name without the ending.
    pub name: String,
    /// The finished and the failed runs of the present grid, in its fixed order.
    pub rows: Vec<Row>,
    /// Runs of the grid that have not been made yet.
    pub missing: usize,
    /// Further columns that the table has even where no row fills them.
    pub extras: Vec<String>,
    /// The experiment's `[[figure]]` tables.
    pub figures: Vec<FigureSpec>,
    /// Its `[style]`.
    pub style: Style,
    /// Its `[[table]]` tables.
    pub tables: Vec<TableSpec>,
    /// The algorithm that the others are compared with.
    pub baseline: Option<String>,
    /// The commands that repeat a row.
    pub replay: Replay,
    /// How the rows were made.
    pub provenance: Provenance,
}
