//! A file as a stream of words and numbers, and the reason for refusing it.

use std::fmt;
use std::io::{self, BufRead, BufReader, Bytes, Read};
use std::ops::RangeInclusive;

use flate2::bufread::MultiGzDecoder;
use num_bigint::BigInt;

use crate::MOST;

/// A sign and 39 digits.
const LONGEST_WORD: usize = 40;
const MOST_EXPONENT: i128 = 512;

/// What a check has found, or why it fails.
pub type Checked<T> = Result<T, Refusal>;

/// Why a file proves nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The rule that fails, as the manual calls it.
    pub rule: &'static str,
    /// The line of the unpacked file, from 1.
    pub line: u64,
    /// What is wrong there.
    pub reason: String,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the rule `{}` fails in line {}: {}", self.rule, self.line, self.reason)
    }
}

impl std::error::Error for Refusal {}

/// The content of `file`, which may be packed by gzip.
pub fn unpacked<'a>(file: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut file = BufReader::new(file);
    let is_packed = file.fill_buf()?.first() == Some(&0x1f);
    Ok(if is_packed { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) })
}

pub(crate) struct Words<'a> {
    bytes: Bytes<BufReader<Box<dyn Read + 'a>>>,
    /// The word that is read next. It is empty at the end of the file.
    next: Vec<u8>,
    /// The lines of the last word, of the next one, and of the next byte.
    lines: [u64; 3],
    /// The rule that is being checked.
    pub(crate) rule: &'static str,
}

impl<'a> Words<'a> {
    pub(crate) fn open(file: impl Read + 'a) -> Checked<Self> {
        let rule = "format";
        let unreadable = |error: io::Error| Refusal { rule, line: 1, reason: error.to_string() };
        let bytes = BufReader::new(unpacked(file).map_err(unreadable)?).bytes();
        let mut words = Self { bytes, next: Vec::new(), lines: [1; 3], rule };
        words.advance()?;
        Ok(words)
    }

    pub(crate) fn is_at_end(&self) -> bool {
        self.next.is_empty()
    }

    fn advance(&mut self) -> Checked<()> {
        self.next.clear();
        self.lines[0] = self.lines[1];
        while let Some(byte) = self.bytes.next() {
            let byte =
                byte.map_err(|it| Refusal { rule: "format", ..self.refuse(it.to_string()) })?;
            self.lines[2] += u64::from(byte == b'\n');
            if !byte.is_ascii_whitespace() {
                require!(self, self.next.len() < LONGEST_WORD, "a word is too long");
                self.next.push(byte);
                self.lines[1] = self.lines[2];
            } else if !self.next.is_empty() {
                break;
            }
        }
        Ok(())
    }

    pub(crate) fn refuse(&self, reason: String) -> Refusal {
        Refusal { rule: self.rule, line: self.lines[0], reason }
    }

    fn unexpected(&self, wanted: &str) -> Refusal {
        let reason = match self.next.escape_ascii() {
            _ if self.next.is_empty() => format!("expected {wanted}, but the file ends"),
            found => format!("expected {wanted}, but found `{found}`"),
        };
        Refusal { line: self.lines[1], ..self.refuse(reason) }
    }

    /// Reads `word` if it is next.
    pub(crate) fn accept(&mut self, word: &str) -> Checked<bool> {
        if self.next == word.as_bytes() { self.advance().map(|()| true) } else { Ok(false) }
    }

    pub(crate) fn expect(&mut self, word: &str) -> Checked<()> {
        self.one_of(&[(word, ())])
    }

    /// The meaning of the next word, which must be one of these.
    pub(crate) fn one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Checked<T> {
        if let Some(&(_, meaning)) = choices.iter().find(|it| self.next == it.0.as_bytes()) {
            return self.advance().map(|()| meaning);
        }
        let words = Vec::from_iter(choices.iter().map(|(word, _)| format!("`{word}`")));
        Err(self.unexpected(&words.join(" or ")))
    }

    pub(crate) fn number(&mut self, range: RangeInclusive<i128>) -> Checked<i128> {
        let number = str::from_utf8(&self.next).ok().and_then(|word| word.parse().ok());
        match number.filter(|number| range.contains(number) && self.next[0] != b'+') {
            Some(number) => self.advance().map(|()| number),
            None => Err(self.unexpected(&format!("{} to {}", range.start(), range.end()))),
        }
    }

    /// A word and its number.
    pub(crate) fn named(&mut self, word: &str, of: RangeInclusive<i128>) -> Checked<i128> {
        self.expect(word)?;
        self.number(of)
    }

    /// A number below `end`.
    pub(crate) fn below(&mut self, end: usize) -> Checked<usize> {
        self.after(&mut 0, end)
    }

    /// A number below `end`, which is written as its difference to the `last`, and replaces it.
    pub(crate) fn after(&mut self, last: &mut usize, end: usize) -> Checked<usize> {
        let from = *last as i128;
        *last = (from + self.number(-from..=end as i128 - 1 - from)?) as usize;
        Ok(*last)
    }

    /// Different numbers below `end`.
    pub(crate) fn list(&mut self, end: usize) -> Checked<Vec<usize>> {
        let (length, mut last) = (self.below(end + 1)?, 0);
        let list = (0..length).map(|_| self.after(&mut last, end)).collect::<Checked<Vec<_>>>()?;
        let mut sorted = list.clone();
        sorted.sort_unstable();
        require!(self, sorted.is_sorted_by(|a, b| a < b), "a job is listed twice");
        Ok(list)
    }

    /// a · 2^e
    pub(crate) fn big(&mut self) -> Checked<BigInt> {
        Ok(BigInt::from(self.number(0..=MOST)?) << self.number(0..=MOST_EXPONENT)?)
    }
}
