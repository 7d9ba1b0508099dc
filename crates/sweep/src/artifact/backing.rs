//! Holds what the journal says to what the artifact's files can show.

use std::path::Path;

use rayon::prelude::*;
use slackline_model::{InputError, Weight};

use super::{Ends, Item, folder_of, items};
use crate::error::reading;
use crate::journal::Ledger;
use crate::key::{Key, KeySet};

/// Widens each bracket to the ends that have a file, and notes which work has none.
///
/// Such work was done before the experiment asked for certificates, or its file is gone. It is
/// shown as it is until a sweep has done it again.
pub(crate) fn confine(ledger: &mut Ledger, dir: &Path) -> Result<(), InputError> {
    let list = |problem: Key| match items(dir, problem) {
        Ok(items) => Ok((problem, items)),
        Err(error) => Err(reading(&dir.join(folder_of(problem)))(error)),
    };
    let problems = Vec::from_iter(ledger.optima.keys().copied());
    let listed = problems.into_par_iter().map(list).collect::<Result<Vec<_>, _>>()?;
    let mut kept = KeySet::default();
    for (problem, items) in listed {
        kept.extend(items.iter().filter_map(|item| match item {
            Item::Instance => Some(problem),
            Item::Run(key) => Some(*key),
            _ => None,
        }));
        let backed = [false, true].map(|migration| best_ends(ledger, &items, migration));
        for (bracket, ends) in ledger.optima.get_mut(&problem).into_iter().flatten().zip(backed) {
            match ends {
                Some([lower, upper]) => {
                    bracket.lower = bracket.lower.min(lower);
                    bracket.upper = bracket.upper.max(upper);
                }
                None => bracket.lacks_certificate = true,
            }
        }
    }
    ledger.kept = Some(kept);
    Ok(())
}

/// A schedule without migration counts for both optima, and so does a bound with migration.
fn best_ends(ledger: &Ledger, items: &[Item], migration: bool) -> Option<[Weight; 2]> {
    let lower = |item: &Item| {
        let (migrates, weight) = match *item {
            Item::Instance => return None,
            Item::Witness(weight) => (false, weight),
            Item::Run(key) => ledger.runs.get(&key).map(|run| (run.migrates, run.lower()))?,
            Item::Proof(Ends { migration, lower, .. }) => (migration, lower),
        };
        (migration || !migrates).then_some(weight)
    };
    let upper = |item: &Item| match item {
        Item::Proof(ends) if ends.migration || !migration => Some(ends.upper),
        _ => None,
    };
    Some([items.iter().filter_map(lower).max().unwrap_or(0), items.iter().filter_map(upper).min()?])
}
