//! `results.csv` and `results.parquet`, written in batches so that memory does not grow with rows.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use polars::prelude::{
    BooleanChunked, CsvWriter, DataFrame, Float64Chunked, Int64Chunked, IntoSeries, ParquetWriter,
    PolarsResult, SerWriter, Series, StringChunked,
};
use slackline_model::Rational;
use slackline_model::text::spreadsheet_text;
use slackline_results::{Column, Results};

use crate::ReportError;
use crate::data::{Cell, Data, RowIndex, columns_of};
use crate::folder::Folder;

const CSV: &str = "results.csv";
const PARQUET: &str = "results.parquet";
const BATCH_ROWS: usize = 1 << 16;
/// Floats hold every whole number up to here.
const LARGEST_WHOLE: f64 = (1u64 << 53) as f64;
/// The keys of workloads that count something. Any other number may be a fraction next time.
const COUNT_KEYS: [&str; 6] = ["jobs", "max_jobs", "rounds", "skip", "steps", "waves"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Type {
    Flag,
    Whole,
    Real,
    /// All its digits in CSV, where they end.
    Weight,
    Text,
}

/// How text is made safe for the reader of a format.
type Guard = fn(&str) -> Cow<'_, str>;

#[derive(Clone)]
struct Export<'a> {
    experiments: &'a [Data<'a>],
    columns: Vec<(String, Column, Type)>,
}

/// Large tables take seconds, so they are kept if they are up to date.
pub(crate) fn one_experiment(folder: &Folder, data: &Data) -> Result<(), ReportError> {
    let write = || write(folder, std::slice::from_ref(data), data.parts.len() > 1);
    match data.results.rows.len() {
        ..=BATCH_ROWS => write(),
        _ => folder.write_if_changed(&[CSV, PARQUET], data.fingerprint(), write),
    }
}

pub(crate) fn several_experiments(folder: &Folder, all: &[Data]) -> Result<(), ReportError> {
    write(folder, all, true)
}

/// The bytes of `results.csv`.
pub fn results_csv(results: &Results, file: impl Write) -> io::Result<()> {
    Export::new(&[Data::new(results, Path::new("."))], false).csv(file).map_err(io::Error::other)
}

fn write(folder: &Folder, experiments: &[Data], name_experiments: bool) -> Result<(), ReportError> {
    let export = Export::new(experiments, name_experiments);
    let (csv, parquet) = rayon::join(
        || folder.write_with(CSV, |file| export.csv(file).map_err(io::Error::other)),
        || {
            folder.write_with(PARQUET, |file| {
                export.typed_by_key().parquet(file).map_err(io::Error::other)
            })
        },
    );
    csv.and(parquet)
}

fn type_of(column: &Column, experiments: &[Data]) -> Type {
    use Column::*;
    match column {
        _ if column.is_text() => Type::Text,
        _ if column.is_flag() => Type::Flag,
        Row | Repetition | Machines | Jobs | Completed | Late | Trials => Type::Whole,
        OptLower | OptUpper if experiments.iter().all(counts_jobs) => Type::Whole,
        OptLower | OptUpper | Value => Type::Weight,
        Parameter(key) => {
            let cells = experiments.iter().flat_map(|data| data.parameter_values(key));
            cells.map(type_of_cell).fold(Type::Whole, Type::max)
        }
        AlgorithmParameter(_) => {
            let cells = experiments.iter().flat_map(|data| data.levels(&data.all(), column));
            cells.map(type_of_cell).fold(Type::Real, Type::max)
        }
        _ => Type::Real,
    }
}

fn type_of_cell(cell: Cell) -> Type {
    match cell {
        Cell::Number(number) if number.fract() != 0.0 || number.abs() > LARGEST_WHOLE => Type::Real,
        Cell::Text(_) => Type::Text,
        _ => Type::Whole,
    }
}

fn counts_jobs(data: &Data) -> bool {
    data.results.rows.iter().all(|row| row.point.objective == slackline_model::Objective::Jobs)
}

/// A fraction would make the whole column text for those who read it.
fn digits(weight: Rational) -> String {
    let exact = weight.to_decimal();
    if exact.contains('/') { weight.to_f64().to_string() } else { exact }
}

impl<'a> Export<'a> {
    fn new(experiments: &'a [Data<'a>], name_experiments: bool) -> Self {
        let columns = columns_of(experiments.iter().map(|data| data.results));
        let typed = |(name, column): (&str, &Column)| {
            (name.into(), column.clone(), type_of(column, experiments))
        };
        let first =
            name_experiments.then_some((columns.name(&Column::Experiment), &Column::Experiment));
        let columns = first.into_iter().chain(columns.stored()).map(typed).collect();
        Self { experiments, columns }
    }

    /// Parquet files concatenate only if a column has one type in all of them.
    fn typed_by_key(&self) -> Self {
        let mut export = self.clone();
        for (_, column, kind) in &mut export.columns {
            if matches!(column, Column::Parameter(key) if !COUNT_KEYS.contains(&&**key)) {
                *kind = Type::Real.max(*kind);
            } else if *kind == Type::Weight {
                *kind = Type::Real;
            }
        }
        export
    }

    fn csv(&self, file: impl Write) -> PolarsResult<()> {
        let mut writer =
            CsvWriter::new(file).batched(self.frame(None, spreadsheet_text)?.schema())?;
        for batch in self.batches() {
            writer.write_batch(&self.frame(Some(batch), spreadsheet_text)?)?;
        }
        writer.finish()
    }

    fn parquet(&self, file: impl Write) -> PolarsResult<()> {
        let verbatim: Guard = |text| text.into();
        let mut writer = ParquetWriter::new(file).batched(self.frame(None, verbatim)?.schema())?;
        for batch in self.batches() {
            writer.write_batch(&self.frame(Some(batch), verbatim)?)?;
        }
        // `finish` would add an Arrow schema that makes text `string_view`, which pyarrow can
        // neither filter nor sort.
        let mut file = writer.get_writer().lock().expect("no other thread has the writer");
        file.end(Some(Vec::new())).map(drop)
    }

    fn batches(&self) -> impl Iterator<Item = (&Data<'_>, Range<RowIndex>)> {
        self.experiments.iter().flat_map(|data| {
            let rows = data.results.rows.len();
            (0..rows)
                .step_by(BATCH_ROWS)
                .map(move |start| (data, start..rows.min(start + BATCH_ROWS)))
        })
    }

    /// The rows of `batch`, or without one just the columns.
    fn frame(
        &self,
        batch: Option<(&Data, Range<RowIndex>)>,
        guard: Guard,
    ) -> PolarsResult<DataFrame> {
        let rows =
            || batch.iter().flat_map(|(data, rows)| rows.clone().map(move |row| (*data, row)));
        let column = |(name, column, kind): &(String, Column, Type)| {
            let series = match kind {
                Type::Weight => {
                    let weights = rows().map(|(data, row)| data.weight(row, column).map(digits));
                    weights.collect::<StringChunked>().into_series()
                }
                _ => series(*kind, rows().map(|(data, row)| data.cell(row, column)), guard),
            };
            series.with_name(guard(name).as_ref().into()).into()
        };
        let columns = self.columns.iter().map(column).collect();
        DataFrame::new_infer_height(columns)
    }
}

fn series<'a>(kind: Type, cells: impl Iterator<Item = Cell<'a>>, guard: Guard) -> Series {
    let text = |cell| match cell {
        Cell::Text(text) => Some(guard(text)),
        other => other.number().map(|number| number.to_string().into()),
    };
    let whole = |cell: Cell| cell.number().map(|number| number as i64);
    match kind {
        Type::Flag => {
            cells.map(|cell| cell == Cell::Flag(true)).collect::<BooleanChunked>().into_series()
        }
        Type::Whole => cells.map(whole).collect::<Int64Chunked>().into_series(),
        Type::Real | Type::Weight => {
            cells.map(Cell::number).collect::<Float64Chunked>().into_series()
        }
        Type::Text => cells.map(text).collect::<StringChunked>().into_series(),
    }
}
