//! What tells a search which states are promising. All is in units of 1/[`ONE`] average jobs.

use crate::labelling::profiles::Step;
use crate::labelling::successors::Successors;
use crate::labelling::tuning::beam::MARK_UP;
use crate::portfolio::prices::{Prices, flat_rate};
use crate::problem::part::Part;
use crate::problem::time::Time;
use crate::problem::value::{ONE, Value};

/// A state's promise is its value, plus an estimate of the future for each of its profiles.
pub(crate) trait Guide<T> {
    /// Sets the estimates of the profiles `after` the step, which followed from those that were `live`.
    fn appraise(
        &mut self,
        job: usize,
        step: &Step<T>,
        live: &[u32],
        after: &Successors<T>,
        estimates: &mut Vec<i64>,
    );

    /// After `job`, a state with less promise is proven not to reach the value `wanted`.
    fn least_promise(&self, _job: usize, _wanted: Value) -> i64 {
        i64::MIN
    }

    /// Added to the promise of those that take `job`, only to rank them.
    fn bonus(&self, job: usize) -> i64;
}

pub(crate) fn whole(jobs: f64) -> i64 {
    (jobs.clamp(-1e9, 1e9) * ONE as f64) as i64
}

/// Charges for pending work. It proves nothing.
pub(crate) struct PriceGuide<'a, T> {
    prices: Option<&'a Prices<T>>,
    /// The price of a tick while there are no better prices.
    flat_rate: f64,
    /// In average jobs; none if it is empty.
    bonuses: &'a [f64],
}

impl<'a, T: Time> PriceGuide<'a, T> {
    pub(crate) fn new(part: &Part<T>, prices: Option<&'a Prices<T>>, bonuses: &'a [f64]) -> Self {
        Self { prices, flat_rate: flat_rate(part), bonuses }
    }
}

impl<T: Time> Guide<T> for PriceGuide<'_, T> {
    fn appraise(
        &mut self,
        _: usize,
        step: &Step<T>,
        _: &[u32],
        after: &Successors<T>,
        estimates: &mut Vec<i64>,
    ) {
        let now = step.next_release;
        let quote = self.prices.map(|prices| prices.at(now));
        estimates.clear();
        estimates.extend(after.outlines.iter().zip(0..).map(|(outline, profile)| match &quote {
            Some(quote) => {
                let demands = after.profiles[profile]
                    .iter()
                    .map(|point| (point.deadline(), point.finish - now));
                -whole(MARK_UP * quote.demands(demands))
            }
            None => -whole(self.flat_rate * outline.work(now).float()),
        }));
    }

    fn bonus(&self, job: usize) -> i64 {
        self.bonuses.get(job).map_or(0, |&bonus| whole(bonus))
    }
}
