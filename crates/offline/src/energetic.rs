//! A first bound by energetic reasoning (Baptiste, Le Pape and Nuijten 1999), which takes less time
//! than reading the jobs did.
//!
//! The work that is completed of any group of jobs fits into the time from the group's first release
//! to its last deadline, which is a knapsack. A group here is a run of overlapping jobs of similar
//! sizes, such as a burst in a log. Where weights are sizes, a [`min_cut`] finds the best time of all.

use slackline_model::Ticks;

use crate::certificate::proof::Proof;
use crate::flow::min_cut;
use crate::portfolio::budget::Budget;
use crate::portfolio::method::{Method, Outlook, Turn};
use crate::problem::knapsack::{self, Item};
use crate::problem::part::{Job, Part};
use crate::problem::time::Time;
use crate::problem::value::Value;

/// It needs little time and one turn, but more where it looks for a minimum cut.
const SHARES: [u64; 2] = [2, 64];
/// How many octaves of sizes go into one group, in each try. The last takes all sizes.
const OCTAVES: [u32; 3] = [2, 4, Ticks::BITS];
/// One price for all full time suits jobs whose weights per tick differ by less than this share.
const ALIKE: f64 = 0.1;

pub(crate) struct Energetic;

impl<T: Time> Method<T> for Energetic {
    fn name(&self) -> &'static str {
        "energetic"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        SHARES[usize::from(is_by_size(part))]
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let mut best = (Value::MAX, 0);
        for octaves in OCTAVES {
            let mut bound = 0;
            each_group(turn.part, octaves, |_, most| bound += most);
            best = best.min((bound, octaves));
            if bound <= turn.bounds.lower() || !budget.spend(40 * turn.part.jobs.len()) {
                break;
            }
        }
        turn.bound(best.0, || Some(proof(turn.part, best.1)));
        let is_done = !is_by_size(turn.part) || min_cut::bound(turn, budget).is_some();
        if is_done { Outlook::Spent } else { Outlook::Good }
    }
}

/// Whether all jobs earn about the same in a tick.
fn is_by_size<T: Time>(part: &Part<T>) -> bool {
    let density = |job: &Job<T>| job.weight.float() / job.size.float();
    let is_alike = |job| (density(job) / density(&part.jobs[0]) - 1.0).abs() < ALIKE;
    part.jobs.iter().all(is_alike)
}

/// Each group is a part of the certificate, with one price for all its time.
fn proof<T: Time>(part: &Part<T>, octaves: u32) -> Proof {
    let mut proof = Proof::default();
    each_group(part, octaves, |group, most| {
        if most < group.jobs.iter().map(|job| job.weight.into()).sum() {
            proof.begin(part, &group.jobs);
            proof.prices(&[group.jobs[0].release, group.end], &[1.0]);
            proof = std::mem::take(&mut proof).conclude(most);
        }
    });
    proof
}

#[derive(Clone, Default)]
struct Group<T> {
    jobs: Vec<Job<T>>,
    end: T,
}

/// Visits each group with the most value that it can have.
fn each_group<T: Time>(part: &Part<T>, octaves: u32, mut visit: impl FnMut(&Group<T>, Value)) {
    let mut groups = vec![Group::default(); Ticks::BITS.div_ceil(octaves) as usize];
    let mut items = Vec::new();
    let mut close = |group: &mut Group<T>| {
        let Some(first) = group.jobs.first() else { return };
        let room = (group.end - first.release).into() * part.machines as Ticks;
        let item = |job: &Job<T>| Item { cost: job.size.into(), weight: job.weight.into() };
        items.clear();
        items.extend(group.jobs.iter().map(item));
        visit(group, knapsack::bound(&mut items, room));
        group.jobs.clear();
    };
    for job in part.jobs {
        let group = &mut groups[(job.size.into().ilog2() / octaves) as usize];
        if job.release >= group.end {
            close(group);
        }
        group.end = group.end.max(job.deadline);
        group.jobs.push(*job);
    }
    groups.iter_mut().for_each(close);
}
