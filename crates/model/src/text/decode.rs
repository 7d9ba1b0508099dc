//! The one place where bytes become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::unpack::{is_parquet, unpack, unreadable};
use crate::InputError;

/// Reads the file at `path` as [`read`] does. Errors name the file.
pub fn read_file(path: &Path) -> Result<String, InputError> {
    File::open(path)
        .map_err(unreadable)
        .and_then(read)
        .map_err(|error| error.in_file(path.display()))
}

/// Reads UTF-8, UTF-16 or Windows-1252, plain or gzipped, within the limits on lines and files.
/// The text has no byte-order mark, and every line ends in `\n` alone.
pub fn read(source: impl Read) -> Result<String, InputError> {
    decode(unpack(source)?)
}

/// The second half of [`read`]. A file may take most of the memory, so UTF-8 is never copied.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, InputError> {
    if is_parquet(&bytes) {
        return Err(InputError::new(
            "this is Parquet; save it as CSV text. For a cluster's log, use the family `trace`",
        ));
    }
    match Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes)) {
        Some((encoding, mark)) if encoding == UTF_8 => drop(bytes.drain(..mark)),
        Some((encoding, mark)) => {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
            bytes = text.ok_or_else(not_text)?.into_owned().into();
        }
        None => {}
    }
    unify_line_ends(&mut bytes);
    let mut text = String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes()));
    // The end-of-file mark of DOS tools.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    match text.find('\0') {
        Some(at) => Err(not_text().at_line(text[..at].matches('\n').count() + 1)),
        None => Ok(text),
    }
}

fn unify_line_ends(bytes: &mut Vec<u8>) {
    if !bytes.contains(&b'\r') {
        return;
    }
    let mut kept = 0;
    for at in 0..bytes.len() {
        bytes[kept] = match bytes[at..] {
            // CR CR LF is what Python's csv module writes on Windows without `newline=""`.
            [b'\r', b'\n', ..] | [b'\r', b'\r', b'\n', ..] => continue,
            [b'\r', ..] => b'\n',
            _ => bytes[at],
        };
        kept += 1;
    }
    bytes.truncate(kept);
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
