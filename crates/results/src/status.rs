//! What is known of a run's optimum.

/// The `status` column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The optimum is proven.
    Exact,
    /// The optimum lies between two different ends.
    Bracket,
    /// The experiment leaves out the optimum.
    Unsolved,
    /// The run has no numbers.
    Failed,
}

impl Status {
    /// Every status.
    pub const ALL: [Self; 4] = [Self::Exact, Self::Bracket, Self::Unsolved, Self::Failed];

    /// As in the column.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Bracket => "bracket",
            Self::Unsolved => "unsolved",
            Self::Failed => "failed",
        }
    }
}
