//! When two profiles of one machine are so alike that a relaxed search makes them one.
//!
//! A merge costs about as much precision at every scale of time, but it saves work for as long as
//! the two would have differed. So the tolerance grows with the number of jobs in that time.

use super::tuning::relaxed::{FAINT, FEWEST_LAYERS, HIGHEST, PER_LABEL, USUAL_LAYERS};
use crate::problem::demand::Breakpoint;
use crate::problem::part::Job;
use crate::problem::time::Time;

pub(super) struct Likeness<'a, T> {
    jobs: &'a [Job<T>],
    now: T,
    /// For each power of two up to the longest window: the first job that is released so long after
    /// `now`, and the tolerance for work that is due then.
    octaves: Vec<(usize, f64)>,
}

impl<'a, T: Time> Likeness<'a, T> {
    pub(super) fn new(jobs: &'a [Job<T>]) -> Self {
        let longest = jobs.iter().map(|job| job.deadline - job.release).max().unwrap_or(T::ZERO);
        Self { jobs, now: T::ZERO, octaves: vec![(0, 0.0); octave(longest) + 1] }
    }

    /// Moves on to job number `next`. The tolerances grow with the `labels`, which keeps their peaks
    /// low, and with the `scarcity` of work.
    pub(super) fn prepare(&mut self, next: usize, now: T, labels: usize, scarcity: f64) {
        let tolerance = PER_LABEL * labels as f64 * scarcity * scarcity * (1.0 + scarcity);
        let most = HIGHEST.0.max(HIGHEST.1 * scarcity.min(1.0));
        self.now = now;
        for (octave, (end, own)) in self.octaves.iter_mut().enumerate() {
            let horizon = now + T::from_ticks(1 << octave);
            *end = next.max(*end);
            *end += self.jobs[*end..].iter().take_while(|job| job.release < horizon).count();
            let root = (((*end - next) as f64 + FEWEST_LAYERS) / USUAL_LAYERS).sqrt();
            *own = (tolerance * root * root.sqrt()).min(most);
        }
    }

    fn tolerance(&self, point: &Breakpoint<T>) -> f64 {
        self.octaves[octave(point.deadline() - self.now).min(self.octaves.len() - 1)].1
    }

    /// Sets `limit` to the fullest profile that counts as having the room of `profile`.
    pub(super) fn tighten(&self, profile: &[Breakpoint<T>], limit: &mut Vec<Breakpoint<T>>) {
        limit.clear();
        limit.extend(profile.iter().map(|point| {
            let share = self.tolerance(point);
            Breakpoint {
                laxity: point.laxity.share(1.0 / (1.0 + share)),
                finish: point.finish + (point.finish - self.now).share(share),
            }
        }));
    }

    /// Sets `plain` to `profile` without the breakpoints that say little more than their neighbours.
    /// Merges leave many of those.
    pub(super) fn simplify(&self, profile: &[Breakpoint<T>], plain: &mut Vec<Breakpoint<T>>) {
        plain.clear();
        let mut before = self.now;
        for (point, next) in profile.iter().zip(&profile[1.min(profile.len())..]) {
            let added = (point.finish - before).float() * (next.laxity - point.laxity).float();
            let whole = (point.finish - self.now).float() * next.laxity.float();
            if added >= FAINT * self.tolerance(point) * whole {
                plain.push(*point);
                before = point.finish;
            }
        }
        plain.extend(profile.last());
    }
}

fn octave(time: impl Time) -> usize {
    (time.float().max(1.0).to_bits() >> 52) as usize - 1023
}
