use slackline_results::Latex;

use crate::table::latex::escape;

/// Plain text, which may have a form of its own in LaTeX.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label {
    pub(crate) text: String,
    pub(crate) latex: Option<String>,
}

impl<T: AsRef<str>> From<T> for Label {
    fn from(text: T) -> Self {
        Self { text: text.as_ref().replace(char::is_control, " "), latex: None }
    }
}

impl Label {
    pub(crate) fn is_empty(&self) -> bool {
        self.text.is_empty() && self.latex.is_none()
    }

    /// What a `.tex` file has for it.
    pub(crate) fn source(&self) -> String {
        self.latex.clone().unwrap_or_else(|| escape(&self.text))
    }

    /// With whichever of its two forms a style gives.
    pub(crate) fn restyled(self, text: Option<&String>, latex: Option<&Latex>) -> Self {
        let label = text.map_or(self, Self::from);
        // The braces end what a command such as \bfseries begins.
        Self { latex: latex.map(|it| format!("{{{}}}", it.as_str())).or(label.latex), ..label }
    }

    pub(crate) fn then(self, next: impl Into<Self>) -> Self {
        let next = next.into();
        let has_latex = self.latex.is_some() || next.latex.is_some();
        let latex = has_latex.then(|| self.source() + &next.source());
        Self { text: self.text + &next.text, latex }
    }

    /// Those of `parts` that are not empty, with `joint` between them.
    pub(crate) fn join(parts: impl IntoIterator<Item = Self>, joint: &str) -> Self {
        let parts = parts.into_iter().filter(|part| !part.is_empty());
        parts.reduce(|all, part| all.then(joint).then(part)).unwrap_or_default()
    }
}
