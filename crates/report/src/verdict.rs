//! Claims, and what some experiments say about them.

use crate::number::{counted, percent};
use crate::table::{Entry, Table};

/// One claim, how it was tested, and what came out.
#[derive(Clone, Debug)]
pub struct Verdict {
    /// Its name, such as "Theorem 7".
    pub claim: String,
    /// What it says.
    pub statement: String,
    /// Whether the data agree.
    pub outcome: Outcome,
    /// How close they came to disagreeing, such as "reaches 99% of the bound".
    pub closeness: Option<String>,
    /// What was measured, in a sentence or two.
    pub finding: String,
    /// What else a reader should know.
    pub remarks: Vec<String>,
    /// The numbers behind the finding. It is also written to `tables/`.
    pub table: Option<Table>,
    /// The names of the figures that show it.
    pub figures: Vec<String>,
    /// The experiment and the row number of an instance that violates it.
    pub counterexample: Option<(String, usize)>,
}

/// Whether the data agree with a claim. Experiments prove nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// No instance violates it.
    Holds {
        /// How many could have.
        instances: usize,
    },
    /// An instance violates it.
    Violated,
    /// The data do not say.
    NotDecided,
    /// There are no data that could.
    NotTested,
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Holds { instances } => write!(f, "holds on {}", counted(instances, "instance")),
            Self::Violated => f.write_str("violated"),
            Self::NotDecided => f.write_str("not decided"),
            Self::NotTested => f.write_str("not tested"),
        }
    }
}

impl Verdict {
    /// A claim that no data speak to yet. It is shown with the `figures` of these names.
    pub fn open(claim: &str, statement: &str, figures: &[&str]) -> Self {
        Self {
            claim: claim.into(),
            statement: statement.into(),
            outcome: Outcome::NotTested,
            closeness: None,
            finding: "Too few of its runs have finished.".into(),
            remarks: Vec::new(),
            table: None,
            figures: figures.iter().map(|&name| name.into()).collect(),
            counterexample: None,
        }
    }

    /// Without `condition`, the data can still violate the claim, but do not support it.
    pub fn require(&mut self, condition: bool) {
        if !condition && matches!(self.outcome, Outcome::Holds { .. }) {
            self.outcome = Outcome::NotDecided;
        }
    }

    /// The data came to `share` of what the claim allows.
    pub fn reach(&mut self, share: f64) {
        self.closeness = Some(format!("reaches {} of the bound", percent(share)));
    }
}

/// The claims of one source, which are shown apart from the others.
#[derive(Clone, Debug)]
pub struct Verdicts {
    /// Whose claims they are, as a heading.
    pub source: String,
    /// One for each claim.
    pub verdicts: Vec<Verdict>,
}

/// What several experiments show together.
pub struct Study {
    /// The page's heading.
    pub title: String,
    /// The command that writes the page again, from its folder.
    pub redraw: String,
    /// Figures on all experiments together. The first leads the page.
    pub figures: Vec<crate::Illustration>,
    /// The main result, in sentences.
    pub conclusion: Vec<String>,
    /// The verdicts, by their source.
    pub groups: Vec<Verdicts>,
}

impl Study {
    /// All verdicts at a glance, for those who do not open the page.
    pub(crate) fn overview(&self, name: &str) -> Table {
        let rows = self.groups.iter().flat_map(|Verdicts { source, verdicts }| {
            verdicts.iter().map(|Verdict { claim, outcome, closeness, .. }| {
                let [claim, outcome] = [claim.clone(), outcome.to_string()].map(Entry::from);
                vec![claim, outcome, closeness.clone().into(), source.as_str().into()]
            })
        });
        let titles = ["claim", "verdict", "how close", "source"];
        Table::new(name, &format!("{}.", self.title), &titles, rows.collect())
    }
}
