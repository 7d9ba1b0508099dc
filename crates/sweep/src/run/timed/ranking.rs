//! Which open bracket gets the next solve.

use std::cmp::Ordering;
use std::time::Duration;

use slackline_model::Weight;

use crate::grid::{Task, migrates};
use crate::journal::width;
use crate::key::{Key, KeyMap};
use crate::state::{State, best_run, survey};
use crate::{Folder, Shard};

/// A bracket that is twice as wide gets 2⁴ times the time. So the widest come first, and yet one
/// that will not narrow cannot take the whole night.
const PATIENCE: f64 = 4.0;

/// An optimum whose bracket is wider than the gap. The greater is the more urgent.
pub(super) struct Open {
    pub(super) sweep: usize,
    /// A task that has its problem; with the audit, all of them.
    pub(super) tasks: Vec<Task>,
    pub(super) problem: Key,
    pub(super) migration: bool,
    pub(super) jobs: usize,
    pub(super) lower: Weight,
    pub(super) upper: Weight,
    /// The time of its solves so far.
    pub(super) spent: Duration,
    /// The point of the best run that counts for it.
    pub(super) best_run: Option<usize>,
    /// With an optimum above this, one of its rows has a new worst ratio for its workload and point.
    decisive_above: f64,
}

impl Open {
    pub(super) fn width(&self) -> f64 {
        width(self.lower, self.upper)
    }

    /// The part of the bracket that could decide a worst ratio counts twice.
    fn urgency(&self) -> f64 {
        let (lower, upper) = (self.lower as f64, self.upper as f64);
        let decisive = (upper - lower.max(self.decisive_above)).max(0.0) / upper;
        (self.width() + decisive) / (self.spent.as_secs_f64() + 0.001).powf(PATIENCE.recip())
    }
}

/// The open brackets of `shard`, in the folder of the sweep with this index.
pub(super) fn open_brackets(sweep: usize, folder: &Folder, shard: Shard) -> Vec<Open> {
    let Folder { grid, ledger, .. } = folder;
    let worst = worst_ratios(folder);
    let open = |state: &State, migration| {
        let (task, instance) = (state.task, state.instance?);
        let (problem, bracket) = (instance.problem, ledger.optimum(instance.problem, migration));
        if bracket.is_missing() || bracket.width() <= grid.plan.stopping.gap {
            return None;
        }
        let decisive_above = (task.points.clone())
            .filter(|&point| migrates(&grid.plan.points[point]) == migration)
            .filter_map(|point| {
                let weight =
                    state.outcome(point)?.ok()?.value().to_f64() * instance.denominator as f64;
                Some(worst[task.source * grid.plan.points.len() + point] * weight)
            })
            .fold(f64::INFINITY, f64::min);
        Some(Open {
            sweep,
            tasks: vec![task.clone()],
            problem,
            migration,
            jobs: instance.jobs as usize,
            lower: bracket.lower,
            upper: bracket.upper,
            spent: bracket.spent(),
            best_run: best_run(grid, ledger, task, problem, migration).map(|(point, _)| point),
            decisive_above,
        })
    };
    let of_task = |state: State| -> Vec<Open> {
        grid.optima(state.task).filter_map(|migration| open(&state, migration)).collect()
    };
    let mut distinct = KeyMap::<Open>::default();
    for open in survey(grid, ledger, shard, of_task).flatten() {
        let key = open.problem.of_optimum(open.migration);
        if let Some(same) = distinct.get_mut(&key) {
            same.decisive_above = same.decisive_above.min(open.decisive_above);
            same.tasks.extend(open.tasks.into_iter().filter(|_| grid.plan.audit));
        } else {
            distinct.insert(key, open);
        }
    }
    distinct.into_values().collect()
}

/// For each source and then each point, the worst ratio that is proven, in any shard.
fn worst_ratios(Folder { grid, ledger, .. }: &Folder) -> Vec<f64> {
    let points = grid.plan.points.len();
    let ratios = |state: State| -> Vec<(usize, f64)> {
        let ratio = |point| {
            Some((state.task.source * points + point, state.outcome(point)?.ok()?.ratio()?[0]))
        };
        state.task.points.clone().filter_map(ratio).collect()
    };
    let mut worst = vec![0.0; grid.plan.sources.len() * points];
    for (place, ratio) in survey(grid, ledger, Shard::ALL, ratios).flatten() {
        worst[place] = ratio.max(worst[place]);
    }
    worst
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        self.urgency().total_cmp(&other.urgency())
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}

#[cfg(test)]
mod tests {
    use slackline_online::Algorithms;
    use slackline_workload::Families;

    use super::*;
    use crate::Experiment;
    use crate::journal::Record;
    use crate::stopping::Effort;

    /// The repetitions in the order of their urgency, each given as the jobs that the algorithm
    /// completed, the bracket and the seconds spent.
    fn order(repetitions: &[(u32, [Weight; 2], u64)]) -> Vec<usize> {
        let text = format!(
            "repetitions = {}\ngrid.epsilon = 1\noptimum.gap = 0.01\nworkload = [{{ family = 'poisson' }}]",
            repetitions.len()
        );
        let (algorithms, families) = (Algorithms::builtin(), Families::builtin());
        let experiment = Experiment::embedded("test", &text, &algorithms, &families).unwrap();
        let mut folder = experiment.preview(tempfile::tempdir().unwrap().path()).unwrap();
        let grid = &experiment.grid;
        for (task, &(completed, [lower, upper], seconds)) in grid.tasks().zip(repetitions) {
            let (problem, spent) = (grid.task_key(&task), Duration::from_secs(seconds));
            let (key, effort) =
                (grid.run_key(problem, 0), Some(Effort::Time { solver: "auto".into(), spent }));
            for record in [
                Record::Instance {
                    task: problem,
                    problem,
                    jobs: 200,
                    witness: 0,
                    denominator: None,
                    extra: vec![],
                },
                Record::Run {
                    key,
                    problem,
                    migrates: false,
                    completed,
                    late: 0,
                    score: None,
                    extra: vec![],
                },
                Record::Bracket {
                    problem,
                    migration: false,
                    lower,
                    upper,
                    effort,
                    certified: false,
                },
            ] {
                folder.ledger.enter(record, &grid.plan.stopping);
            }
        }
        let mut open = open_brackets(0, &folder, Shard::ALL);
        open.sort();
        open.iter().rev().map(|open| open.tasks[0].repetition).collect()
    }

    #[test]
    fn wide_brackets_come_first_and_those_within_the_gap_never() {
        let proven_worst = (10, [100, 100], 1);
        let others = [(50, [97, 100], 1), (50, [99, 100], 1), (50, [90, 100], 1)];
        assert_eq!(order(&[&others[..], &[proven_worst]].concat()), [2, 0]);
    }

    #[test]
    fn a_bracket_that_decides_the_worst_ratio_comes_before_a_somewhat_wider_one() {
        assert_eq!(order(&[(80, [92, 100], 1), (40, [95, 100], 1), (80, [70, 100], 1)]), [2, 1, 0]);
    }

    #[test]
    fn a_bracket_that_does_not_narrow_lets_others_have_a_turn() {
        assert_eq!(order(&[(50, [90, 100], 100), (50, [95, 100], 1), (1, [9, 9], 1)]), [1, 0]);
    }
}
