//! Gives up on a user's code that keeps running into its time limit, so that it cannot take the
//! night from the rest. What is given up stays to be done by the next sweep.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use slackline_model::text::quoted;
use slackline_results::Point;

use crate::plan::Source;

/// Slow failures in a row after which a sweep gives up: at one point, and at all points.
const AT_ONE_POINT: usize = 3;
const AT_ALL_POINTS: usize = 6;

/// A user's code with the values that it was given.
pub(super) struct Suspect {
    /// Such as "`mine.py:Reserve` with theta = 0".
    name: String,
    /// The place in the grid that it is asked about.
    point: usize,
}

impl Suspect {
    pub(super) fn algorithm(index: usize, point: &Point) -> Self {
        let given = point.parameters.iter().filter(|parameter| !parameter.is_default);
        let values =
            given.filter_map(|it| Some((it.name.as_str(), it.value.as_ref()?.to_string())));
        Self { name: described(&point.algorithm, values), point: index }
    }

    /// An adversary that waits for one algorithm in vain may still do well against the others.
    pub(super) fn workload(source: &Source, index: usize, point: &Point) -> Self {
        let keys = source.keys.iter().map(|(key, value)| (key.as_str(), value.clone()));
        let mut name = described(&source.workload.family, keys);
        if source.adaptive {
            name += &format!(" against {}", Self::algorithm(index, point).name);
        }
        Self { name, point: index }
    }
}

fn described<'a>(name: &str, values: impl Iterator<Item = (&'a str, String)>) -> String {
    let values = Vec::from_iter(values.map(|(key, value)| format!("{key} = {value}"))).join(", ");
    format!("{}{}{values}", quoted(name), if values.is_empty() { "" } else { " with " })
}

#[derive(Default)]
struct Streaks {
    overall: usize,
    by_point: HashMap<usize, usize>,
    is_announced: bool,
}

pub(super) struct Patience {
    /// A failure that comes sooner costs little, and is simply a failed row.
    slow: Duration,
    streaks: Mutex<HashMap<String, Streaks>>,
}

impl Patience {
    pub(super) fn new(call_limit: Duration) -> Self {
        Self { slow: call_limit, streaks: Mutex::default() }
    }

    pub(super) fn has_given_up(&self, suspect: impl FnOnce() -> Suspect) -> bool {
        let streaks = self.streaks.lock().unwrap_or_else(PoisonError::into_inner);
        !streaks.is_empty() && {
            let Suspect { name, point } = suspect();
            streaks.get(&name).is_some_and(|streaks| streaks.are_too_long(point))
        }
    }

    pub(super) fn saw_success(&self, suspect: impl FnOnce() -> Suspect) {
        let mut all = self.streaks.lock().unwrap_or_else(PoisonError::into_inner);
        if all.is_empty() {
            return;
        }
        let Suspect { name, point } = suspect();
        if let Some(streaks) = all.get_mut(&name) {
            streaks.overall = 0;
            streaks.by_point.remove(&point);
        }
    }

    /// Returns what to tell the user, if this failure is the first to end the patience.
    pub(super) fn saw_failure(&self, suspect: Suspect, after: Duration) -> Option<String> {
        if after < self.slow {
            return None;
        }
        let mut all = self.streaks.lock().unwrap_or_else(PoisonError::into_inner);
        let streaks = all.entry(suspect.name.clone()).or_default();
        streaks.overall += 1;
        *streaks.by_point.entry(suspect.point).or_default() += 1;
        let is_news = streaks.are_too_long(suspect.point) && !streaks.is_announced;
        streaks.is_announced |= is_news;
        is_news.then(|| {
            format!(
                "warning: gave up on {} where it failed {AT_ONE_POINT} or more times in a row, each \
                 time after `call_limit` or longer. Its other runs there remain for the next sweep",
                suspect.name
            )
        })
    }
}

impl Streaks {
    fn are_too_long(&self, point: usize) -> bool {
        self.overall >= AT_ALL_POINTS || self.by_point.get(&point) >= Some(&AT_ONE_POINT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMIT: Duration = Duration::from_secs(1);

    fn at(point: usize) -> impl Fn() -> Suspect {
        move || Suspect { name: "mine".into(), point }
    }

    #[test]
    fn slow_failures_end_the_patience_at_their_point_and_then_everywhere() {
        let patience = Patience::new(LIMIT);
        let fail = |point| patience.saw_failure(at(point)(), LIMIT).is_some();
        assert_eq!([0, 0, 0].map(fail), [false, false, true]);
        assert!(patience.has_given_up(at(0)) && !patience.has_given_up(at(1)));
        patience.saw_success(at(1));
        assert_eq!([1, 2, 3, 4, 5].map(fail), [false; 5]);
        assert!(patience.has_given_up(at(0)) && !patience.has_given_up(at(9)));
        fail(6);
        assert!(patience.has_given_up(at(9)));
    }

    #[test]
    fn quick_failures_are_only_failed_rows() {
        let patience = Patience::new(LIMIT);
        assert!((0..100).all(|_| patience.saw_failure(at(0)(), LIMIT / 2).is_none()));
        assert!(!patience.has_given_up(at(0)));
    }
}
