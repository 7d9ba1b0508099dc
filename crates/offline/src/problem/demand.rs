//! All that the future needs to know about one machine: its demand bound function (Baruah, Rosier
//! and Howell 1990), here called its profile for short.
//!
//! Jobs are decided in the order of their releases. A profile says how much of the machine's pending
//! work is due by each time, in terms that stay the same while time passes.

use crate::problem::part::Job;
use crate::problem::time::Time;

/// Work that ends at `finish`, and can be put off by `laxity`. Both increase along a profile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Breakpoint<T> {
    pub(crate) laxity: T,
    pub(crate) finish: T,
}

impl<T: Time> Breakpoint<T> {
    pub(crate) fn deadline(&self) -> T {
        self.finish + self.laxity
    }

    pub(crate) fn delayed(&self, time: T) -> Self {
        Self { laxity: self.laxity - time, finish: self.finish + time }
    }
}

/// What is left of `profile` at `now`.
pub(crate) fn at<T: Time>(profile: &[Breakpoint<T>], now: T) -> &[Breakpoint<T>] {
    &profile[profile.iter().take_while(|point| point.finish <= now).count()..]
}

/// When the work that is due by `deadline` ends, if it runs from `now` on.
pub(crate) fn finish_by<T: Time>(profile: &[Breakpoint<T>], now: T, deadline: T) -> T {
    let mut finish = now;
    for point in profile {
        if point.deadline() >= deadline && point.finish > finish {
            return finish.max(deadline - point.laxity);
        }
        finish = finish.max(point.finish);
    }
    finish
}

/// The breakpoint that `job` would add, if there is room for it.
pub(crate) fn room<T: Time>(profile: &[Breakpoint<T>], job: &Job<T>) -> Option<Breakpoint<T>> {
    let finish = finish_by(profile, job.release, job.deadline) + job.size;
    (finish <= job.deadline).then(|| Breakpoint { laxity: job.deadline - finish, finish })
}

/// Appends later work to the profile that begins at `first`, and drops what follows from it.
pub(crate) fn push<T: Time>(points: &mut Vec<Breakpoint<T>>, first: usize, point: Breakpoint<T>) {
    while points[first..].last().is_some_and(|last| last.laxity >= point.laxity) {
        points.pop();
    }
    points.push(point);
}

/// Whether `roomy` has room for all that `full` has.
pub(crate) fn is_within<T: Time>(roomy: &[Breakpoint<T>], full: &[Breakpoint<T>]) -> bool {
    is_nearly_within(roomy, full, T::ZERO, |_| T::ZERO)
}

/// The same, once each time of `full` is off by its `grain`, which is a mask of low bits.
pub(crate) fn is_nearly_within<T: Time>(
    roomy: &[Breakpoint<T>],
    full: &[Breakpoint<T>],
    now: T,
    grain: impl Fn(T) -> T,
) -> bool {
    let mut cover = 0;
    roomy.iter().all(|point| {
        let grain = grain(point.finish);
        while full.get(cover).is_some_and(|other| other.finish | grain < point.finish) {
            cover += 1;
        }
        full.get(cover).is_some_and(|other| other.laxity <= point.laxity | grain)
            || point.finish <= now | grain
    })
}

/// Sets `both` to the fullest profile that has the room of `a` and that of `b`.
pub(crate) fn meet<T: Time>(
    mut a: &[Breakpoint<T>],
    mut b: &[Breakpoint<T>],
    both: &mut Vec<Breakpoint<T>>,
) {
    both.clear();
    while let (Some(first), Some(second)) = (a.first(), b.first()) {
        let finish = first.finish.min(second.finish);
        push(both, 0, Breakpoint { laxity: first.laxity.max(second.laxity), finish });
        (a, b) =
            (&a[usize::from(first.finish == finish)..], &b[usize::from(second.finish == finish)..]);
    }
}
