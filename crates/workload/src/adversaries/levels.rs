//! `levels`: the game behind the lower bound of Theorem 2, for one machine.
//!
//! The algorithm either ignores a whole level of about k jobs, or takes one of them and so loses
//! its parent. Then the game goes on inside that job, with jobs k times shorter.

use slackline_model::{InputError, Instance, Job, Measure, Rational, Ticks};
use slackline_online::Game;

use super::{require_jobs, require_one_machine, require_slack_up_to, worst_of};
use crate::deadlines::beyond_exact_time;
use crate::{Family, Generated, Request, Varies};

/// The least k whose level fits into the last third of its parent. It allows the most levels.
const LEAST_K: Ticks = 4;

pub(crate) struct Levels;

/// The largest k whose windows of p + p/(2k) have the slack ε.
fn largest_k(epsilon: &Rational) -> Ticks {
    (epsilon * 2).recip().times_floor(1)
}

/// The sizes 6k^D, …, 6k, with D as large as exact time allows.
fn level_sizes(k: Ticks, horizon: Ticks) -> Vec<Ticks> {
    let fits = |size: &Ticks| size.saturating_add(size / (2 * k)) <= horizon;
    let sizes = std::iter::successors(Some(6 * k), |size| size.checked_mul(k));
    let mut sizes: Vec<Ticks> = sizes.take_while(fits).collect();
    sizes.reverse();
    sizes
}

/// Releases one level into `jobs`. If the algorithm takes its last job, returns when it was seen to.
fn play_level(game: &mut Game, jobs: &mut Vec<Job>, first: Job, parent: Job) -> Option<Ticks> {
    let mut job = first;
    while job.deadline <= parent.release + parent.processing {
        jobs.push(job);
        let id = game.release(job);
        let look = job.release + job.processing / 3 * 2;
        game.advance_to(look);
        if game.work_done(id) > Rational::new(job.processing, 2) {
            return Some(look);
        }
        job = Job { release: job.deadline, deadline: job.deadline + job.window(), ..job };
    }
    None
}

/// The game, and whether the algorithm followed it to the last level.
fn play(k: Ticks, request: &Request) -> Result<(Generated, bool), InputError> {
    let mut game = request.algorithm.play(request.setting)?;
    let sizes = level_sizes(k, game.horizon());
    let job = |release, size| Job {
        release,
        processing: size,
        deadline: release + size + size / (2 * k),
    };

    let mut jobs = vec![job(0, sizes[0])];
    game.release(jobs[0]);
    let (mut parents, mut next_start) = (Vec::new(), Some(1));
    for &size in &sizes[1..] {
        let Some(start) = next_start else { break };
        parents.push(jobs.len() - 1);
        let parent = jobs[jobs.len() - 1];
        next_start = play_level(&mut game, &mut jobs, job(start, size), parent);
    }

    let last_level = parents[parents.len() - 1] + 1..jobs.len();
    let witness = last_level.chain(parents.iter().copied().rev().skip(1).step_by(2));
    let mut generated =
        Generated::from(Instance::new(jobs, 1)?).with_witness(witness.map(|row| (row, 0)));
    generated.extra = vec![("depth", (parents.len() + 1) as f64)];
    Ok((generated, next_start.is_some()))
}

fn mark(generated: &mut Generated, depth_limited: bool, algorithm: &str) {
    generated.extra.push((Measure::DEPTH_LIMITED.name(), f64::from(depth_limited)));
    if depth_limited {
        generated.warnings.push(format!(
            "{algorithm} follows `levels` to the last level that exact time holds, so its ratio is \
             limited by depth"
        ));
    }
}

impl Family for Levels {
    fn varies(&self) -> Varies {
        Varies::ADVERSARY
    }

    fn extras(&self) -> &'static [&'static str] {
        const { &["depth", Measure::DEPTH_LIMITED.name()] }
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        let setting = request.setting;
        require_slack_up_to(Rational::new(1, 2 * LEAST_K), setting)?;
        require_one_machine(setting)?;
        let k = largest_k(&setting.epsilon);
        require_jobs(k as f64, "use a larger epsilon")?;
        let depth = level_sizes(k, request.algorithm.play(setting)?.horizon()).len();
        if depth < 2 { Err(beyond_exact_time()) } else { Ok(()) }
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let (mut wide, wide_limited) = play(largest_k(&request.setting.epsilon), request)?;
        let (mut deep, deep_limited) = play(LEAST_K, request)?;
        mark(&mut wide, wide_limited, request.algorithm.name());
        // Only the wide game forces a ratio near 1/ε, so if it was cut short, both are.
        mark(&mut deep, wide_limited || deep_limited, request.algorithm.name());
        worst_of([Ok(wide), Ok(deep)], request)
    }
}
