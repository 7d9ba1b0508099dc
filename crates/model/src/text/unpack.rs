//! A file's bytes, unpacked if they are gzipped, and within the limits.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

use crate::InputError;
use crate::limits::{MAX_FILE_BYTES, MAX_LINE_BYTES};

const GZIP: &[u8] = b"\x1f\x8b";
const PARQUET: &[u8] = b"PAR1";

/// Where a kind of file has its mark, the mark, and what to tell the user.
const CONTAINERS: [(usize, &[u8], &str); 14] = [
    (0, b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save it as CSV text"),
    (0, b"\xd0\xcf\x11\xe0", "a workbook; save it as CSV text"),
    (257, b"ustar\0", "a tar archive; unpack it"),
    (257, b"ustar  \0", "a tar archive; unpack it"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7z archive; unpack it"),
    (0, b"\xfd7zXZ\0", "compressed with xz; unpack it"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it"),
    (4, b"1AY&SY", "compressed with bzip2; unpack it"),
    (0, b"Rar!\x1a\x07", "a rar archive; unpack it"),
    (0, b"\x1f\x9d", "compressed with `compress`; unpack it"),
    (0, b"SQLite format 3\0", "an SQLite database; save its jobs as CSV text"),
    (0, b"\x89HDF\r\n", "HDF5; save it as CSV text"),
    (0, b"ARROW1\0", "Arrow or Feather; save it as CSV text"),
    (0, GZIP, "gzipped twice; unpack it"),
];

/// Reads all of `source`. An archive is refused by its name.
pub fn unpack(mut source: impl Read) -> Result<Vec<u8>, InputError> {
    let mut start = Vec::new();
    (&mut source).take(GZIP.len() as u64).read_to_end(&mut start).map_err(unreadable)?;
    let whole = start.as_slice().chain(source);
    if start == GZIP { read_bounded(MultiGzDecoder::new(whole)) } else { read_bounded(whole) }
}

/// Whether the bytes start as a Parquet file does: with its mark, and then no text.
pub fn is_parquet(bytes: &[u8]) -> bool {
    bytes.strip_prefix(PARQUET).and_then(<[u8]>::first).is_some_and(|&byte| byte < b' ')
}

fn read_bounded(mut source: impl Read) -> Result<Vec<u8>, InputError> {
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let mut bytes = Vec::new();
    let (mut line_start, mut has_lines) = (0, true);
    loop {
        // Reading at most one byte past the longest line means no long line can hide in a chunk.
        let old = bytes.len();
        let room = (line_start + MAX_LINE_BYTES + 1).min(MAX_FILE_BYTES + 1) - old;
        reserve(&mut bytes, room)?;
        if (&mut source).take(room as u64).read_to_end(&mut bytes).map_err(unreadable)? == 0 {
            bytes.shrink_to_fit();
            return Ok(bytes);
        }
        if old == 0 {
            refuse_container(&bytes)?;
            has_lines = !is_parquet(&bytes) && !is_json(&bytes);
        }
        if !has_lines {
            line_start = bytes.len();
        } else if let Some(at) = bytes[old..].iter().rposition(is_line_end) {
            line_start = old + at + 1;
        }
        if bytes.len() - line_start > MAX_LINE_BYTES {
            let line = bytes.iter().filter(|&&byte| byte == b'\n').count() + 1;
            let limit = MAX_LINE_BYTES >> 20;
            let message =
                format!("the line is longer than {limit} MiB; put each row on its own line");
            return Err(InputError::new(message).at_line(line));
        }
        if bytes.len() > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES >> 30;
            return Err(InputError::new(format!("more than {limit} GiB of text; split the file")));
        }
    }
}

/// Doubling would ask for nearly twice the limit.
fn reserve(bytes: &mut Vec<u8>, room: usize) -> Result<(), InputError> {
    if bytes.capacity() - bytes.len() >= room {
        return Ok(());
    }
    bytes.try_reserve_exact(room + bytes.len() / 4).map_err(|error| unreadable(error.into()))
}

fn refuse_container(start: &[u8]) -> Result<(), InputError> {
    let has = |at: usize, mark| start.get(at..).is_some_and(|rest| rest.starts_with(mark));
    match CONTAINERS.iter().find(|(at, mark, _)| has(*at, mark)) {
        Some((.., what)) => Err(InputError::new(format!("this is {what}"))),
        None => Ok(()),
    }
}

/// Programs write JSON on one line. This looks past a byte-order mark, and the zeros of UTF-16.
fn is_json(start: &[u8]) -> bool {
    let mut marks = start.iter().filter(|byte| byte.is_ascii_graphic());
    matches!((marks.next(), marks.next()), (Some(b'{'), Some(b'"')) | (Some(b'['), Some(b'{')))
}

pub(super) fn unreadable(error: io::Error) -> InputError {
    let fix = match error.kind() {
        io::ErrorKind::OutOfMemory => "split the file",
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => {
            "it is gzipped but damaged or cut short, so fetch it again"
        }
        _ => "check the path",
    };
    InputError::new(format!("cannot be read ({error}); {fix}"))
}
