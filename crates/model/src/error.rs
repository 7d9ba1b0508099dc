use std::fmt;

/// Something that the user can fix: where it is, what is wrong, and what to do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct InputError {
    file: Option<String>,
    line: Option<usize>,
    message: String,
    kind: ErrorKind,
}

/// What sort of mistake an [`InputError`] is, for code that treats some of them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value that cannot be used, and all that has no kind of its own.
    Invalid,
    /// A name that is not known, such as that of a key, a column or an algorithm.
    UnknownName,
    /// The user's own code failed while it ran. The input may be right.
    OwnCode,
}

impl InputError {
    /// An error whose message quotes the bad value and names the fix.
    pub fn new(message: impl Into<String>) -> Self {
        Self { file: None, line: None, message: message.into(), kind: ErrorKind::Invalid }
    }

    /// What sort of mistake it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The same error, of another kind.
    #[must_use]
    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Names the file, unless the error already has one.
    #[must_use]
    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Names the line (from 1), unless the error already has its place.
    #[must_use]
    pub fn at_line(mut self, line: usize) -> Self {
        if self.file.is_none() {
            self.line.get_or_insert(line);
        }
        self
    }

    /// Puts the name of the key, column or flag in front of the message.
    #[must_use]
    pub fn about(mut self, subject: impl fmt::Display) -> Self {
        self.message = format!("{subject}: {}", self.message);
        self
    }

    /// Adds a sentence with a further fix, which only the caller knows.
    #[must_use]
    pub fn advising(mut self, advice: impl fmt::Display) -> Self {
        self.message = format!("{}. {advice}", self.message);
        self
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.message)
    }
}
