//! A file as a stream of words and numbers, and the reason for refusing it.

use std::io::{BufRead, BufReader, Bytes, Read};
use std::ops::RangeInclusive;

use flate2::bufread::MultiGzDecoder;
use num_bigint::BigInt;

use crate::MOST;

/// A sign and 39 digits.
const LONGEST_WORD: usize = 40;
const MOST_EXPONENT: i128 = 512;

/// What a check has found, or why it fails.
pub(crate) type Checked<T> = Result<T, String>;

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

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the rule `{}` fails in line {}: {}", self.rule, self.line, self.reason)
    }
}

pub(crate) struct Words<'a> {
    bytes: Bytes<BufReader<Box<dyn Read + 'a>>>,
    /// The latest word, which is empty at the end of the file, and whether it is still to be used.
    word: Vec<u8>,
    is_unused: bool,
    /// The lines of that word and of the next byte.
    lines: [u64; 2],
    /// The rule that is being checked.
    pub(crate) rule: &'static str,
}

impl<'a> Words<'a> {
    /// Lets `check` read `file`, which may be packed by gzip.
    pub(crate) fn check<T>(
        file: impl Read + 'a,
        check: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Result<T, Refusal> {
        let mut file = BufReader::new(file);
        let is_packed = file.fill_buf().is_ok_and(|start| start.first() == Some(&0x1f));
        let text: Box<dyn Read> =
            if is_packed { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) };
        let bytes = BufReader::new(text).bytes();
        let mut words = Self { bytes, word: Vec::new(), is_unused: false, lines: [1; 2], rule: "" };
        check(&mut words).map_err(|reason| Refusal {
            rule: words.rule,
            line: words.lines[0],
            reason,
        })
    }

    fn next(&mut self) -> Checked<&[u8]> {
        if std::mem::take(&mut self.is_unused) {
            return Ok(&self.word);
        }
        self.word.clear();
        for byte in &mut self.bytes {
            let byte = byte.map_err(|error| format!("the file is damaged ({error})"))?;
            self.lines[1] += u64::from(byte == b'\n');
            if !byte.is_ascii_whitespace() {
                self.lines[0] = self.lines[1];
                require!(self.word.len() < LONGEST_WORD, "a word is too long");
                self.word.push(byte);
            } else if !self.word.is_empty() {
                break;
            }
        }
        Ok(&self.word)
    }

    fn expected(&self, wanted: String) -> String {
        match self.word.escape_ascii() {
            _ if self.word.is_empty() => format!("expected {wanted}, but the file ends"),
            found => format!("expected {wanted}, but found `{found}`"),
        }
    }

    /// Reads `word` if it is next.
    pub(crate) fn accept(&mut self, word: &str) -> Checked<bool> {
        self.is_unused = self.next()? != word.as_bytes();
        Ok(!self.is_unused)
    }

    pub(crate) fn one_of(&mut self, choices: &[&'static str]) -> Checked<&'static str> {
        let word = self.next()?;
        let choice = choices.iter().copied().find(|choice| choice.as_bytes() == word);
        choice.ok_or_else(|| self.expected(format!("`{}`", choices.join("` or `"))))
    }

    pub(crate) fn number(&mut self, range: RangeInclusive<i128>) -> Checked<i128> {
        let word = str::from_utf8(self.next()?).ok().filter(|word| !word.starts_with('+'));
        let number = word.and_then(|word| word.parse().ok()).filter(|it| range.contains(it));
        number.ok_or_else(|| self.expected(format!("{} to {}", range.start(), range.end())))
    }

    /// A word and its number.
    pub(crate) fn named(&mut self, word: &'static str, of: RangeInclusive<i128>) -> Checked<i128> {
        self.one_of(&[word]).and_then(|_| self.number(of))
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
        let distinct = std::collections::BTreeSet::from_iter(&list).len();
        require!(distinct == length, "a job is listed twice");
        Ok(list)
    }

    /// a · 2^e
    pub(crate) fn big(&mut self) -> Checked<BigInt> {
        Ok(BigInt::from(self.number(0..=MOST)?) << self.number(0..=MOST_EXPONENT)?)
    }
}
