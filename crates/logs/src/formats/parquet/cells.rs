//! The values of a Parquet column, written as a table of text would have them.

use jiff::Timestamp;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::Result;
use parquet::file::metadata::FileMetaData;
use parquet::file::reader::RowGroupReader;
use parquet::schema::types::ColumnDescPtr;

use super::durations;

const SECOND: i128 = 1_000_000_000;

/// Gives up to so many further cells. A null is an empty one.
pub(super) type Cells = Box<dyn FnMut(usize) -> Result<Vec<String>>>;

pub(super) struct Column {
    index: usize,
    description: ColumnDescPtr,
    kind: Kind,
}

/// What a whole number stands for. Units are in nanoseconds.
#[derive(Clone, Copy)]
enum Kind {
    Itself,
    Unsigned,
    Decimal { scale: i32 },
    Moment { unit: i128 },
    Duration { unit: i128 },
}

impl Column {
    /// Those with one value in each row.
    pub(super) fn all(file: &FileMetaData) -> Vec<Self> {
        let durations = durations::units(file);
        let columns = file.schema_descr().columns().iter().enumerate();
        let flat = columns.filter(|(_, description)| description.max_rep_level() == 0);
        Vec::from_iter(flat.map(|(index, description)| {
            let duration = durations.get(&description.path().string());
            let kind = duration.map_or_else(|| kind(description), |&unit| Kind::Duration { unit });
            Self { index, description: description.clone(), kind }
        }))
    }

    pub(super) fn name(&self) -> String {
        self.description.path().string()
    }

    pub(super) fn open(&self, group: &dyn RowGroupReader) -> Result<Cells> {
        let (kind, present) = (self.kind, self.description.max_def_level());
        Ok(match group.get_column_reader(self.index)? {
            ColumnReader::BoolColumnReader(it) => cells(it, present, bool::to_string),
            ColumnReader::FloatColumnReader(it) => cells(it, present, f32::to_string),
            ColumnReader::DoubleColumnReader(it) => cells(it, present, f64::to_string),
            ColumnReader::Int32ColumnReader(it) if matches!(kind, Kind::Unsigned) => {
                cells(it, present, |it| it.cast_unsigned().to_string())
            }
            ColumnReader::Int64ColumnReader(it) if matches!(kind, Kind::Unsigned) => {
                cells(it, present, |it| it.cast_unsigned().to_string())
            }
            ColumnReader::Int32ColumnReader(it) => {
                cells(it, present, move |&it| kind.write(it.into()))
            }
            ColumnReader::Int64ColumnReader(it) => {
                cells(it, present, move |&it| kind.write(it.into()))
            }
            ColumnReader::Int96ColumnReader(it) => {
                cells(it, present, |it| Kind::Moment { unit: 1 }.write(it.to_nanos().into()))
            }
            ColumnReader::ByteArrayColumnReader(it) => {
                cells(it, present, move |it| kind.write_bytes(it.data()))
            }
            ColumnReader::FixedLenByteArrayColumnReader(it) => {
                cells(it, present, move |it| kind.write_bytes(it.data()))
            }
        })
    }
}

fn kind(column: &ColumnDescPtr) -> Kind {
    let nanoseconds = |unit: &TimeUnit| match unit {
        TimeUnit::MILLIS => 1_000_000,
        TimeUnit::MICROS => 1000,
        TimeUnit::NANOS => 1,
    };
    match (column.logical_type_ref(), column.converted_type()) {
        (Some(LogicalType::Timestamp(it)), _) => Kind::Moment { unit: nanoseconds(&it.unit) },
        (Some(LogicalType::Time(it)), _) => Kind::Duration { unit: nanoseconds(&it.unit) },
        (_, ConvertedType::TIMESTAMP_MILLIS) => Kind::Moment { unit: 1_000_000 },
        (_, ConvertedType::TIMESTAMP_MICROS) => Kind::Moment { unit: 1000 },
        (_, ConvertedType::TIME_MILLIS) => Kind::Duration { unit: 1_000_000 },
        (_, ConvertedType::TIME_MICROS) => Kind::Duration { unit: 1000 },
        (_, ConvertedType::DATE) => Kind::Moment { unit: 86_400 * SECOND },
        (_, ConvertedType::DECIMAL) => Kind::Decimal { scale: column.type_scale() },
        (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Kind::Unsigned,
        _ => Kind::Itself,
    }
}

/// A value is there if its definition level is `present`.
fn cells<T: DataType>(
    mut reader: ColumnReaderImpl<T>,
    present: i16,
    write: impl Fn(&T::T) -> String + 'static,
) -> Cells {
    Box::new(move |most| {
        let (mut levels, mut values) = (Vec::new(), Vec::new());
        let (rows, ..) = reader.read_records(most, Some(&mut levels), None, &mut values)?;
        let mut values = values.iter().map(&write);
        let is_there = (0..rows).map(|row| levels.get(row).is_none_or(|&level| level == present));
        Ok(is_there.map(|it| it.then(|| values.next()).flatten().unwrap_or_default()).collect())
    })
}

impl Kind {
    fn write(self, number: i128) -> String {
        match self {
            Self::Decimal { scale } => format!("{number}e{}", -i64::from(scale)),
            // A moment beyond the calendar stands for "never".
            Self::Moment { unit } => Timestamp::from_nanosecond(number * unit)
                .map_or_else(|_| String::new(), |moment| moment.to_string()),
            Self::Duration { unit } if number > 0 => {
                let (seconds, rest) = (number * unit / SECOND, number * unit % SECOND);
                format!("{}:{:02}:{:02}.{rest:09}", seconds / 3600, seconds / 60 % 60, seconds % 60)
            }
            Self::Itself | Self::Unsigned | Self::Duration { .. } => number.to_string(),
        }
    }

    fn write_bytes(self, bytes: &[u8]) -> String {
        match (self, bytes) {
            (Self::Decimal { .. }, [first, rest @ ..]) if bytes.len() <= 16 => {
                let top = i128::from(first.cast_signed());
                self.write(rest.iter().fold(top, |number, &byte| number << 8 | i128::from(byte)))
            }
            _ => String::from_utf8_lossy(bytes).into(),
        }
    }
}
