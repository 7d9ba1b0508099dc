//! The journal's records, merged so that their order does not matter.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use super::{Extra, Record};
use crate::key::{Key, KeyMap};
use crate::plan::Plan;

type Columns = Box<[(Arc<str>, f64)]>;

#[derive(Default)]
pub(crate) struct Ledger {
    pub(crate) instances: KeyMap<Generated>,
    pub(crate) runs: KeyMap<Ran>,
    /// They count only where the same work has not also succeeded.
    pub(crate) failures: KeyMap<Arc<str>>,
    pub(crate) versions: BTreeSet<String>,
    pub(crate) machines: BTreeSet<String>,
    /// The non-migratory and the migratory optimum of each problem.
    optima: KeyMap<[Bracket; 2]>,
    /// Column names and reasons repeat a million times.
    texts: HashSet<Arc<str>>,
}

pub(crate) struct Generated {
    pub(crate) problem: Key,
    pub(crate) jobs: u32,
    pub(crate) extra: Columns,
}

pub(crate) struct Ran {
    pub(crate) completed: u32,
    pub(crate) late: u32,
    pub(crate) extra: Columns,
}

/// The best that any record says about an optimum.
#[derive(Clone, Copy)]
pub(crate) struct Bracket {
    pub(crate) lower: u32,
    pub(crate) upper: u32,
    /// A solver has finished with it.
    solved: bool,
    /// The plan's solver has had at least the plan's time limit for it.
    exhausted: bool,
}

impl Bracket {
    const UNKNOWN: Self = Self { lower: 0, upper: u32::MAX, solved: false, exhausted: false };

    /// Whether a row may show it.
    pub(crate) fn is_known(self) -> bool {
        self.solved || self.lower >= self.upper
    }

    /// Whether solving it again could narrow it.
    pub(crate) fn needs_solving(self) -> bool {
        self.lower < self.upper && !self.exhausted
    }
}

impl Ledger {
    pub(crate) fn optimum(&self, problem: Key, migration: bool) -> Bracket {
        self.optima.get(&problem).map_or(Bracket::UNKNOWN, |both| both[usize::from(migration)])
    }

    pub(super) fn enter(&mut self, record: Record, plan: &Plan) {
        match record {
            Record::Writer { version, machine } => {
                self.versions.insert(version);
                self.machines.insert(machine);
            }
            Record::Instance { task, problem, jobs, witness, extra } => {
                let extra = self.columns(extra);
                self.failures.remove(&task);
                self.instances.insert(task, Generated { problem, jobs, extra });
                self.saw_schedule(problem, false, witness);
            }
            Record::Run { key, problem, migrates, completed, late, extra } => {
                let extra = self.columns(extra);
                self.runs.insert(key, Ran { completed, late, extra });
                self.saw_schedule(problem, migrates, completed);
            }
            Record::Optimum { problem, migration, lower, upper, effort } => {
                let both = self.saw_schedule(problem, migration, lower);
                // What bounds the migratory optimum also bounds the other.
                for bracket in &mut both[..=usize::from(migration)] {
                    bracket.upper = bracket.upper.min(upper);
                }
                if let Some((solver, time_limit)) = effort {
                    let bracket = &mut both[usize::from(migration)];
                    bracket.solved = true;
                    bracket.exhausted |= solver == plan.solver && time_limit >= plan.time_limit;
                }
            }
            Record::Failed { key, reason } => {
                let reason = self.shared(reason.into());
                self.failures.insert(key, reason);
            }
        }
    }

    /// A schedule without migration counts for both optima.
    fn saw_schedule(&mut self, problem: Key, migrates: bool, completed: u32) -> &mut [Bracket; 2] {
        let both = self.optima.entry(problem).or_insert([Bracket::UNKNOWN; 2]);
        for bracket in &mut both[usize::from(migrates)..] {
            bracket.lower = bracket.lower.max(completed);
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
