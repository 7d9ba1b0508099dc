//! The journal's records, merged so that their order does not matter.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use slackline_model::Weight;
use slackline_results::FailureKind;

use super::{Bracket, Extra, Record, Score, width};
use crate::key::{Key, KeyMap, KeySet};
use crate::stopping::{Effort, Stopping};

type Columns = Box<[(Arc<str>, f64)]>;

#[derive(Default)]
pub(crate) struct Ledger {
    pub(crate) instances: KeyMap<Generated>,
    pub(crate) runs: KeyMap<Ran>,
    /// They count only where the same work has not also succeeded.
    pub(crate) failures: KeyMap<(FailureKind, Arc<str>)>,
    pub(crate) versions: BTreeSet<String>,
    pub(crate) machines: BTreeSet<String>,
    /// The non-migratory and the migratory optimum of each problem.
    pub(crate) optima: KeyMap<[Bracket; 2]>,
    /// The problems and runs that have their files in the artifact, if the experiment asks for one.
    pub(crate) kept: Option<KeySet>,
    /// Column names and reasons repeat a million times.
    texts: HashSet<Arc<str>>,
}

pub(crate) struct Generated {
    pub(crate) problem: Key,
    pub(crate) jobs: u32,
    /// How many units make the weight 1.
    pub(crate) denominator: Weight,
    pub(crate) extra: Columns,
}

pub(crate) struct Ran {
    pub(crate) completed: u32,
    pub(crate) late: u32,
    pub(crate) migrates: bool,
    pub(crate) score: Option<Box<Score>>,
    pub(crate) extra: Columns,
}

impl Ran {
    /// The lower end that it gives the optimum.
    pub(crate) fn lower(&self) -> Weight {
        self.score.as_ref().map_or(self.completed.into(), |score| score.lower)
    }
}

impl Ledger {
    pub(crate) fn optimum(&self, problem: Key, migration: bool) -> Bracket {
        self.optima.get(&problem).map_or(Bracket::UNKNOWN, |both| both[usize::from(migration)])
    }

    /// Whether this problem or run has its file, or needs none.
    pub(crate) fn is_kept(&self, key: Key) -> bool {
        self.kept.as_ref().is_none_or(|kept| kept.contains(&key))
    }

    pub(crate) fn enter(&mut self, record: Record, stopping: &Stopping) {
        match record {
            Record::Writer { version, machine } => {
                self.versions.insert(version);
                self.machines.insert(machine);
            }
            Record::Instance { task, problem, jobs, witness, denominator, extra } => {
                let (extra, denominator) = (self.columns(extra), denominator.unwrap_or(1));
                self.failures.remove(&task);
                self.instances.insert(task, Generated { problem, jobs, denominator, extra });
                self.saw_schedule(problem, false, witness);
            }
            Record::Run { key, problem, migrates, completed, late, score, extra } => {
                let ran = Ran { completed, late, migrates, score, extra: self.columns(extra) };
                self.saw_schedule(problem, migrates, ran.lower());
                self.runs.insert(key, ran);
            }
            Record::Bracket { problem, migration, lower, upper, effort, certified } => {
                let counts = certified || !stopping.certificates;
                let repeats = |effort: &Effort| stopping.would_repeat(effort, width(lower, upper));
                let exhausted = counts && effort.as_ref().is_some_and(repeats);
                // A work limit promises the rows that a new folder would get.
                if stopping.work_limit.is_some() && !exhausted {
                    return;
                }
                let both = self.saw_schedule(problem, migration, lower);
                // What bounds the migratory optimum also bounds the other.
                for bracket in &mut both[..=usize::from(migration)] {
                    bracket.upper = bracket.upper.min(upper);
                }
                let bracket = &mut both[usize::from(migration)];
                bracket.solved |= effort.is_some();
                bracket.exhausted |= exhausted;
                if let Some(Effort::Time { spent, .. }) = effort.filter(|_| counts) {
                    bracket.seconds += spent.as_secs_f32();
                }
            }
            Record::Failed { key, kind, reason } => {
                let reason = self.shared(reason.into());
                self.failures.insert(key, (kind, reason));
            }
        }
    }

    /// A schedule without migration counts for both optima.
    pub(crate) fn saw_schedule(
        &mut self,
        problem: Key,
        migrates: bool,
        weight: Weight,
    ) -> &mut [Bracket; 2] {
        let both = self.optima.entry(problem).or_insert([Bracket::UNKNOWN; 2]);
        for bracket in &mut both[usize::from(migrates)..] {
            bracket.lower = bracket.lower.max(weight);
        }
        both
    }

    fn columns(&mut self, extra: Vec<Extra>) -> Columns {
        let column = |Extra(name, value)| Some((self.shared(name), value.parse().ok()?));
        extra.into_iter().filter_map(column).collect()
    }

    fn shared(&mut self, text: Arc<str>) -> Arc<str> {
        self.texts.get(&text).cloned().unwrap_or_else(|| {
            self.texts.insert(text.clone());
            text
        })
    }
}
