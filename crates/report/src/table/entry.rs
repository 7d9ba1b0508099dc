//! One cell of a table, and how people are shown it.

use crate::number;
use crate::statistics::Span;

/// One cell of a table.
#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    /// There is no such value.
    Empty,
    /// A name or a phrase.
    Text(String),
    /// A whole number.
    Count(usize),
    /// A number that was chosen, and is shown in full.
    Parameter(f64),
    /// A number that was measured, and is shown to three digits.
    Measure(f64),
    /// An upper bound, which is shown rounded up.
    Bound(f64),
    /// A measured number that is known to lie between two ends.
    Range(Span),
    /// A confidence interval.
    Interval(Span),
    /// A quotient near 1, which is shown to three decimals.
    Quotient(f64),
    /// The confidence interval of one.
    QuotientInterval(Span),
    /// A p-value.
    Probability(f64),
    /// Text that people and programs get in different words.
    Worded {
        /// For people.
        shown: String,
        /// For the CSV file.
        plain: String,
        /// `shown` in LaTeX, where the user gives it.
        latex: Option<String>,
    },
    /// An entry that stands out from its row.
    Bold(Box<Entry>),
}

impl From<&str> for Entry {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Entry {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<usize> for Entry {
    fn from(count: usize) -> Self {
        Self::Count(count)
    }
}

impl From<f64> for Entry {
    fn from(value: f64) -> Self {
        if value.is_nan() { Self::Empty } else { Self::Measure(value) }
    }
}

impl From<Span> for Entry {
    fn from(span: Span) -> Self {
        Self::Range(span)
    }
}

impl<T: Into<Entry>> From<Option<T>> for Entry {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, T::into)
    }
}

impl Entry {
    /// Whether it is a range with two different ends.
    pub(super) fn is_open(&self) -> bool {
        match self {
            Self::Range(span) => !span.is_exact(),
            Self::Bold(entry) => entry.is_open(),
            _ => false,
        }
    }

    pub(crate) fn shown(&self) -> String {
        match self {
            Self::Empty => "–".into(),
            Self::Text(text) | Self::Worded { shown: text, .. } => {
                text.replace(char::is_control, " ")
            }
            Self::Count(count) => number::count(*count),
            Self::Parameter(value) => number::parameter(*value),
            Self::Measure(value) => number::measure(*value),
            Self::Bound(value) => number::bound(*value),
            Self::Range(span) => number::span(*span),
            Self::Interval(span) => number::interval(*span),
            Self::Quotient(value) => number::quotient(*value),
            Self::QuotientInterval(span) => {
                format!("[{}]", number::quotient_ends(*span).join(", "))
            }
            Self::Probability(p) if *p < 0.001 => "< 0.001".into(),
            Self::Probability(p) => format!("{p:.3}"),
            Self::Bold(entry) => entry.shown(),
        }
    }
}

/// How one format writes text.
pub(crate) struct Markup {
    /// Makes any text stay text.
    pub(crate) escape: fn(&str) -> String,
    /// What stands before and after bold text.
    pub(crate) bold: [&'static str; 2],
    pub(crate) is_latex: bool,
}

impl Markup {
    pub(super) fn text(&self, text: &str, latex: Option<&str>) -> String {
        latex.filter(|_| self.is_latex).map_or_else(|| (self.escape)(text), String::from)
    }

    pub(super) fn entry(&self, entry: &Entry) -> String {
        match entry {
            Entry::Bold(entry) => self.bold.join(&self.entry(entry)),
            Entry::Worded { latex, .. } => self.text(&entry.shown(), latex.as_deref()),
            _ => (self.escape)(&entry.shown()),
        }
    }
}
