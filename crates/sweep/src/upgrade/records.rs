//! The records that only earlier formats have.

use std::time::Duration;

use serde::Deserialize;
use slackline_model::{Violation, Weight};
use slackline_results::FailureKind;

use crate::journal::{Ledger, Record};
use crate::key::Key;
use crate::stopping::{Effort, Stopping};

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OldRecord {
    Optimum(Optimum),
    Failed { key: Key, reason: String },
}

/// A solve in format 1.
#[derive(Deserialize)]
pub(crate) struct Optimum {
    problem: Key,
    migration: bool,
    lower: Weight,
    upper: Weight,
    /// The solver and its time limit; none if CBC crashed.
    effort: Option<(String, Duration)>,
}

/// Solves of format 1 wait for the end of the journal, since any later solve replaces them.
#[derive(Default)]
pub(crate) struct OldRecords(Vec<Optimum>);

impl OldRecords {
    pub(crate) fn enter(&mut self, record: OldRecord, ledger: &mut Ledger, stopping: &Stopping) {
        match record {
            OldRecord::Optimum(optimum) => self.0.push(optimum),
            OldRecord::Failed { key, reason } => {
                // The text is all that these formats have of the kind.
                let is_broken = reason.contains(Violation::COMMITMENT);
                let kind = if is_broken { FailureKind::Commitment } else { FailureKind::Other };
                ledger.enter(Record::Failed { key, kind, reason }, stopping);
            }
        }
    }

    /// Only the upper ends of `auto` are trusted. The others stand, as unconfirmed, where they are
    /// the lowest and the optimum has not been solved since.
    pub(crate) fn settle(self, ledger: &mut Ledger, stopping: &Stopping) {
        // No solve of that format counted its work.
        if stopping.work_limit.is_some() {
            return;
        }
        let is_of_auto = |it: &Optimum| it.effort.as_ref().is_some_and(|(name, _)| name == "auto");
        let (trusted, doubted): (Vec<_>, Vec<_>) = self.0.into_iter().partition(is_of_auto);
        let solved_since =
            |it: &Optimum| [false, true].map(|of| ledger.optimum(it.problem, of).solved);
        let solved_since: Vec<_> = doubted.iter().map(solved_since).collect();
        for Optimum { problem, migration, lower, upper, effort } in trusted {
            let effort = effort.map(|(solver, spent)| Effort::Time { solver, spent });
            ledger.enter(
                Record::Bracket { problem, migration, lower, upper, effort, certified: false },
                stopping,
            );
        }
        for (claim, solved_since) in doubted.into_iter().zip(solved_since) {
            let both = ledger.saw_schedule(claim.problem, claim.migration, claim.lower);
            let bounded = &mut both[..=usize::from(claim.migration)];
            for (bracket, is_replaced) in bounded.iter_mut().zip(solved_since) {
                if !is_replaced && claim.upper < bracket.upper {
                    (bracket.upper, bracket.is_unconfirmed) = (claim.upper, true);
                }
            }
            both[usize::from(claim.migration)].solved |= claim.effort.is_some();
        }
    }
}
