//! Chooses the ladder with the highest ratio that fits a number of jobs and exact time.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::adversaries::least_where;

/// Ratios are tried in steps of 1, 1/2, and so on down to 1 over this.
const FINEST_STEP: i128 = 10;
/// A rung must pass its test by this share. That dwarfs the error of the floats, and a closer pass
/// would need sizes beyond exact time.
const MARGIN: f64 = 1e-6;
/// Rounding to whole ticks costs a frame less than this many ticks of its surplus for each job.
const TICKS_PER_JOB: f64 = 100.0;
/// An admitted job is flooded if less than this share of its size is still owed.
pub(super) const FLOOD_BELOW: f64 = 1.0 / 20.0;

/// V_j, in steps of h, and n_j.
#[derive(Clone, Copy)]
pub(super) struct Rung {
    pub(super) goal: i128,
    pub(super) lives: i128,
}

/// A ladder. Scores are whole numbers of steps h.
#[derive(Clone)]
pub(super) struct Ladder {
    /// 1/h: the score of one job.
    pub(super) one: i128,
    /// c
    pub(super) ratio: i128,
    /// From rung 0, which has the goal 1.
    pub(super) rungs: Vec<Rung>,
    /// The jobs of a flood for each admission before it, or 0 if there can be none.
    pub(super) flood: i128,
    /// The least size, in ticks, with which the top rung can be offered.
    pub(super) first_size: f64,
}

/// What a ladder must fit.
pub(super) struct Limits {
    pub(super) epsilon: f64,
    pub(super) jobs: i128,
    pub(super) first_size: f64,
}

impl Ladder {
    /// The ladder with the highest ratio. One job alone forces the ratio 1.
    pub(super) fn highest(limits: &Limits) -> Self {
        // No rung passes the middle of a ladder for more than 4/ε.
        let most = limits.jobs.min((4.0 / limits.epsilon) as i128);
        let whole = least_where(2..most + 1, |c| Self::cheapest(1, c, limits).is_none()) - 1;
        let mut best = Self::cheapest(1, whole, limits).unwrap_or(Self::ground(1, 1, limits));
        for one in 2..=FINEST_STEP {
            while let Some(higher) = Self::cheapest(one, best.ratio * one / best.one + 1, limits) {
                best = higher;
            }
        }
        best
    }

    pub(super) fn c(&self) -> f64 {
        self.ratio as f64 / self.one as f64
    }

    /// u(N, n): a frame is won if the algorithm owes more than this many times its spare time.
    pub(super) fn u(&self, need: i128, lives: i128, loss: i128) -> f64 {
        let [need, w] = [need, loss].map(|steps| steps as f64 / self.one as f64);
        need * (lives as f64 * w + need + 1.0) / (lives as f64 * (need + w + 1.0))
    }

    /// N at the start of a frame with this goal.
    pub(super) fn need(&self, goal: i128) -> i128 {
        goal + self.one - 1
    }

    fn ground(one: i128, ratio: i128, limits: &Limits) -> Self {
        let may_flood = limits.epsilon > 1.0 - FLOOD_BELOW;
        let flood = if may_flood { (2 * ratio + one - 1) / one } else { 0 };
        let rungs = vec![Rung { goal: one, lives: 0 }];
        Self { one, ratio, rungs, flood, first_size: TICKS_PER_JOB }
    }

    fn goal(&self) -> i128 {
        self.rungs[self.rungs.len() - 1].goal
    }

    /// Dijkstra's search over the goals. A ladder costs the most jobs that it can release, in steps
    /// of h: an admitted job brings at most c with it on rung 0, and c + 2 − h on the others.
    fn cheapest(one: i128, ratio: i128, limits: &Limits) -> Option<Self> {
        let ground = Self::ground(one, ratio, limits);
        let per_job = ratio + ground.flood * one;
        let per_frame = per_job + 2 * one - 1;
        let mut open = BTreeMap::from([((per_job, Reverse(one)), ground)]);
        let mut reached = 0;
        while let Some(((cost, Reverse(goal)), ladder)) = open.pop_first() {
            if goal == ratio {
                return Some(ladder);
            }
            if goal <= reached {
                continue;
            }
            reached = goal;
            let most_lives = (limits.jobs * one - per_frame).div_euclid(cost) + 1;
            for rung in ladder.next_rungs(most_lives, limits.epsilon) {
                let cost = per_frame + (rung.lives - 1) * cost;
                let taller = ladder.with(rung, cost / one, limits);
                if taller.first_size <= limits.first_size {
                    open.entry((cost, Reverse(rung.goal))).or_insert(taller);
                }
            }
        }
        None
    }

    /// Each number of lives that reaches a higher goal than fewer do, with that goal.
    fn next_rungs(&self, most_lives: i128, epsilon: f64) -> impl Iterator<Item = Rung> {
        let passes = move |goal, lives| {
            self.u(self.need(goal), lives, self.ratio - self.goal()) * epsilon < 1.0 - MARGIN
        };
        let above = move |goal: i128| {
            let lives = least_where(1..most_lives + 1, |lives| passes(goal + 1, lives));
            (goal < self.ratio && lives <= most_lives).then(|| {
                let failing = least_where(goal + 2..self.ratio + 1, |goal| !passes(goal, lives));
                Rung { goal: failing - 1, lives }
            })
        };
        std::iter::successors(above(self.goal()), move |rung| above(rung.goal))
    }

    /// With one more rung, whose frame releases at most `jobs` jobs. No offer in that frame is
    /// shorter than its surplus W/u − B over n(1 + ε), and the surplus is least if the job is
    /// admitted at once or as late as it can be.
    fn with(&self, rung: Rung, jobs: i128, limits: &Limits) -> Self {
        let epsilon = limits.epsilon;
        let u = self.u(self.need(rung.goal), rung.lives, self.ratio - self.goal());
        let surplus = |delay: f64| (1.0 - delay) / u - (epsilon - delay);
        let surplus = surplus(0.0).min(surplus(epsilon.min(1.0 - FLOOD_BELOW)));
        let offers = rung.lives as f64 * (1.0 + epsilon) * self.first_size;
        let flooded = if self.flood > 0 { limits.jobs } else { 0 };
        let first_size =
            ((offers + TICKS_PER_JOB * jobs as f64) / surplus).max(TICKS_PER_JOB * flooded as f64);
        Self { rungs: [&self.rungs[..], &[rung]].concat(), first_size, ..*self }
    }
}
