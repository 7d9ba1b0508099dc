//! Parquet has no type for durations. pandas and polars store them as whole numbers, and give their
//! unit only in a copy of Arrow's schema, which is a FlatBuffer.

use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use parquet::file::metadata::FileMetaData;

// From Arrow's Message.fbs and Schema.fbs: the numbers of fields, and the tag of a type.
const MESSAGE_HEADER: usize = 2;
const SCHEMA_FIELDS: usize = 1;
const FIELD_NAME: usize = 0;
const FIELD_TYPE_TAG: usize = 2;
const FIELD_TYPE: usize = 3;
const DURATION_UNIT: usize = 0;
const DURATION_TAG: u8 = 18;
/// Seconds, milliseconds (the default), microseconds and nanoseconds.
const NANOSECONDS: [i128; 4] = [1_000_000_000, 1_000_000, 1000, 1];

/// The unit in nanoseconds, for the name of each column of durations.
pub(super) fn units(file: &FileMetaData) -> HashMap<String, i128> {
    let read = || {
        let pair = file.key_value_metadata()?.iter().find(|pair| pair.key == "ARROW:schema")?;
        let text = pair.value.as_ref()?;
        let mut bytes = vec![0; text.len()];
        STANDARD.decode_slice(text, &mut bytes).ok()?;
        // The message follows its length, and in later versions a mark before that.
        let buffer = Buffer(bytes.strip_prefix(&[0xff; 4]).unwrap_or(&bytes).get(4..)?);
        let schema = buffer.child(buffer.follow(0)?, MESSAGE_HEADER)?;
        let fields = buffer.child(schema, SCHEMA_FIELDS)?;
        let fields = (1..=buffer.word(fields)?).map_while(|at| buffer.follow(fields + 4 * at));
        Some(fields.filter_map(|field| buffer.duration(field)).collect())
    };
    read().unwrap_or_default()
}

struct Buffer<'a>(&'a [u8]);

impl Buffer<'_> {
    fn duration(&self, field: usize) -> Option<(String, i128)> {
        self.0.get(self.slot(field, FIELD_TYPE_TAG)?).filter(|&&tag| tag == DURATION_TAG)?;
        let name = self.child(field, FIELD_NAME)?;
        let name = self.0.get(name + 4..)?.get(..self.word(name)?)?;
        let unit = self.slot(self.child(field, FIELD_TYPE)?, DURATION_UNIT);
        let unit = unit.map_or(Some(1), |at| self.half(at))?;
        Some((String::from_utf8_lossy(name).into(), *NANOSECONDS.get(unit)?))
    }

    fn bytes<const N: usize>(&self, at: usize) -> Option<[u8; N]> {
        self.0.get(at..)?.first_chunk().copied()
    }

    fn half(&self, at: usize) -> Option<usize> {
        self.bytes(at).map(|bytes| u16::from_le_bytes(bytes).into())
    }

    fn word(&self, at: usize) -> Option<usize> {
        self.bytes(at).map(|bytes| u32::from_le_bytes(bytes) as usize)
    }

    /// Where the offset at `at` points.
    fn follow(&self, at: usize) -> Option<usize> {
        Some(at + self.word(at)?)
    }

    /// Where `table` has its field with this number, unless it has the default.
    fn slot(&self, table: usize, number: usize) -> Option<usize> {
        let index = table.checked_add_signed(-(i32::from_le_bytes(self.bytes(table)?) as isize))?;
        let entry = Some(4 + 2 * number).filter(|&entry| Some(entry) < self.half(index))?;
        self.half(index + entry).filter(|&offset| offset > 0).map(|offset| table + offset)
    }

    fn child(&self, table: usize, number: usize) -> Option<usize> {
        self.follow(self.slot(table, number)?)
    }
}
