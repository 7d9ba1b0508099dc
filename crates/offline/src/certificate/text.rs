//! Words and numbers, written quickly enough for the inner loop of a search.

#[derive(Default)]
pub(super) struct Text(Vec<u8>);

impl Text {
    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    pub(super) fn word(&mut self, word: &str) -> &mut Self {
        self.0.extend_from_slice(word.as_bytes());
        self.0.push(b' ');
        self
    }

    pub(super) fn number(&mut self, number: impl Into<i128>) -> &mut Self {
        let number = number.into();
        match i64::try_from(number) {
            Ok(digit @ 0..=9) => self.0.extend_from_slice(&[b'0' + digit as u8, b' ']),
            Ok(narrow) => _ = self.word(itoa::Buffer::new().format(narrow)),
            Err(_) => _ = self.word(itoa::Buffer::new().format(number)),
        }
        self
    }

    pub(super) fn count(&mut self, count: usize) -> &mut Self {
        self.number(count as u64)
    }

    /// Its length, and each number as the difference to the one before.
    pub(super) fn list(&mut self, numbers: impl ExactSizeIterator<Item = u32>) -> &mut Self {
        self.count(numbers.len());
        numbers.map(i64::from).fold(0, |last, number| {
            self.number(number - last);
            number
        });
        self
    }

    pub(super) fn end_line(&mut self) {
        self.0.pop_if(|last| *last == b' ');
        self.0.push(b'\n');
    }
}
