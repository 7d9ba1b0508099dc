//! A reproduction of the paper, as the commands write and print it.

use std::path::Path;
use std::process::ExitCode;

use slackline_paper::Conclusion;
pub(crate) use slackline_paper::{is_reproduction, open};
use slackline_sweep::{Folder, Shard};

use crate::failure::Failure;
use crate::sweeping::{conclude, describe};
use crate::{Harness, output};

/// The conclusion, and the experiments that are not whole.
pub(crate) struct Reproduced {
    conclusion: Conclusion,
    gaps: String,
    has_failed_runs: bool,
}

impl Reproduced {
    pub(crate) fn write(
        dir: &Path,
        folders: &[Folder],
        harness: &Harness,
    ) -> Result<Self, Failure> {
        let conclusion = Conclusion::write(dir, folders, &harness.algorithms, &harness.families)?;
        let tallies = || folders.iter().map(|folder| (folder.name(), folder.tally(Shard::ALL)));
        let unfinished = tallies().filter(|(_, tally)| tally.failed + tally.remaining > 0);
        Ok(Self {
            conclusion,
            gaps: unfinished.map(|(name, tally)| describe(name, &tally)).collect(),
            has_failed_runs: tallies().any(|(_, tally)| tally.failed > 0),
        })
    }

    pub(crate) fn print(&self) -> Result<ExitCode, Failure> {
        let Conclusion { verdicts, is_violated, written, .. } = &self.conclusion;
        written.warnings.iter().for_each(output::warn);
        let text = format!("{verdicts}{}{}", self.gaps, written.summary);
        conclude(&text, !is_violated && !self.has_failed_runs)
    }
}
