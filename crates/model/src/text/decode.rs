//! The one place where bytes become text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::InputError;
use crate::limits::{MAX_FILE_BYTES, MAX_LINE_BYTES};

/// Reads the file at `path` as [`read`] does. Errors name the file.
pub fn read_file(path: &Path) -> Result<String, InputError> {
    File::open(path)
        .map_err(unreadable)
        .and_then(read)
        .map_err(|error| error.in_file(path.display()))
}

/// Reads UTF-8, UTF-16 or Windows-1252, within the limits on lines and files. The text has no
/// byte-order mark, and every line ends in `\n` alone.
pub fn read(source: impl Read) -> Result<String, InputError> {
    let mut text = decode(read_bounded(source)?)?;
    if text.contains('\r') {
        // CR CR LF is what Python's csv module writes on Windows without `newline=""`.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // The end-of-file mark of DOS tools.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    match text.find('\0') {
        Some(at) => Err(not_text().at_line(text[..at].matches('\n').count() + 1)),
        None => Ok(text),
    }
}

fn read_bounded(mut source: impl Read) -> Result<Vec<u8>, InputError> {
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let mut bytes = Vec::new();
    let mut line_start = 0;
    loop {
        // Reading at most one byte past the longest line means no long line can hide in a chunk.
        let old = bytes.len();
        let room = (line_start + MAX_LINE_BYTES + 1 - old) as u64;
        if (&mut source).take(room).read_to_end(&mut bytes).map_err(unreadable)? == 0 {
            return Ok(bytes);
        }
        if let Some(at) = bytes[old..].iter().rposition(is_line_end) {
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

fn decode(bytes: Vec<u8>) -> Result<String, InputError> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(InputError::new("this is a workbook or a zip archive; save it as CSV text"));
    }
    if bytes.starts_with(b"\x1f\x8b") {
        return Err(InputError::new(
            "this file is gzipped; unpack it first. For a cluster's log, use the family `trace`",
        ));
    }
    match Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes)) {
        Some((encoding, mark)) if encoding == UTF_8 => {
            Ok(UTF_8.decode(&bytes[mark..]).0.into_owned())
        }
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .map(|text| text.into_owned())
            .ok_or_else(not_text),
        None => Ok(String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes()))),
    }
}

/// What is not UTF-8 is read as Windows-1252. Numbers are ASCII in every code page, so a wrong
/// guess can only change a name.
fn mixed(bytes: &[u8]) -> String {
    let parts = bytes.utf8_chunks().flat_map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    parts.collect()
}

/// UTF-16 that starts with two Latin characters has zeros in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    }
}

fn not_text() -> InputError {
    InputError::new("this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")
}

fn unreadable(error: io::Error) -> InputError {
    let fix = match error.kind() {
        io::ErrorKind::OutOfMemory => "split the file",
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => {
            "it is damaged or cut short, so fetch it again"
        }
        _ => "check the path",
    };
    InputError::new(format!("cannot be read ({error}); {fix}"))
}
