//! The `[[figure]]` tables of an experiment file.

/// One figure that an experiment asks for.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FigureSpec {
    /// The name of its files, without the ending.
    pub name: Option<String>,
}
