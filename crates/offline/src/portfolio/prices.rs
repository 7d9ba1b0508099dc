//! What a machine's time is worth, in average jobs: the multipliers of the capacity relaxation.
//! The other methods use them as a guide, and no proof rests on them.

use super::tuning::{BANDS, MOST_SUMS};
use crate::problem::part::Part;
use crate::problem::time::Time;
use crate::problem::value::Value;

pub(crate) struct Prices<T> {
    points: Vec<T>,
    bands: usize,
    /// For each point and band: the time before the point in that band or a cheaper one.
    sums: Vec<PricedTime>,
    /// For each job, the price of the cheapest time that would complete it, over its weight.
    pub(crate) costs: Vec<f64>,
    /// For each job, the share of it that the LP takes.
    pub(crate) shares: Vec<f64>,
    /// What they prove.
    pub(crate) bound: Value,
}

/// An amount of time and its price.
#[derive(Clone, Copy, Default)]
struct PricedTime {
    ticks: f64,
    price: f64,
}

impl<T: Time> Prices<T> {
    /// `rates` are the prices of a tick between `points`.
    pub(crate) fn new(
        points: Vec<T>,
        rates: &[f32],
        costs: Vec<f64>,
        shares: Vec<f64>,
        bound: Value,
    ) -> Self {
        let mut order: Vec<u32> = (0..rates.len() as u32).collect();
        order.sort_by_key(|&slot| rates[slot as usize].to_bits());
        let bands = (MOST_SUMS / points.len()).clamp(1, BANDS.min(rates.len()));
        let mut sums = vec![PricedTime::default(); points.len() * bands];
        for (rank, slot) in order.iter().map(|&slot| slot as usize).enumerate() {
            let ticks = (points[slot + 1] - points[slot]).float();
            let time = PricedTime { ticks, price: ticks * f64::from(rates[slot]) };
            sums[(slot + 1) * bands..][rank * bands / order.len()..bands].fill(time);
        }
        for index in bands..sums.len() {
            sums[index].ticks += sums[index - bands].ticks;
            sums[index].price += sums[index - bands].price;
        }
        Self { points, bands, sums, costs, shares, bound }
    }

    /// For each job, in average jobs: up to half of `trust` times its weight if the LP takes it, or as
    /// much of a penalty. The best prices leave many jobs on the edge, so they alone do not say which to take.
    pub(crate) fn bonuses(&self, part: &Part<T>, trust: f64) -> Vec<f64> {
        (0..part.jobs.len()).map(|job| trust * (self.shares[job] - 0.5) * part.worth(job)).collect()
    }

    /// Prices work that is pending at `now`.
    pub(crate) fn at(&self, now: T) -> Quote<'_, T> {
        let first = self.points[1..self.points.len() - 1].partition_point(|&point| point <= now);
        Quote { prices: self, first }
    }
}

impl<T> Prices<T> {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.points[..]) + size_of_val(&self.sums[..]) + 16 * self.costs.len()
    }
}

/// A rough price of a tick, for want of [`Prices`].
pub(crate) fn flat_rate<T: Time>(part: &Part<T>) -> f64 {
    let work: f64 = part.jobs.iter().map(|job| job.size.float()).sum();
    0.5 * part.average.jobs(part.total_weight()) / work
}

/// The prices from one moment on.
pub(crate) struct Quote<'a, T> {
    prices: &'a Prices<T>,
    first: usize,
}

impl<T: Time> Quote<'_, T> {
    /// About the least that it costs to meet `demands`: a deadline, and all work due by then.
    pub(crate) fn demands(&self, demands: impl Iterator<Item = (T, T)>) -> f64 {
        let (mut price, mut done) = (0.0, 0.0);
        for (deadline, work) in demands {
            let (last, work) = (self.point_after(deadline), work.float());
            price += self.cheapest(last, work) - self.cheapest(last, done);
            done = work;
        }
        price
    }

    /// The price of the cheapest `work` ticks before `deadline`.
    pub(crate) fn work(&self, work: T, deadline: T) -> f64 {
        self.cheapest(self.point_after(deadline), work.float())
    }

    fn point_after(&self, time: T) -> usize {
        let points = &self.prices.points;
        let later = &points[self.first + 1..points.len() - 1];
        // Most deadlines are near.
        let near = later.get(..256).filter(|near| near[255] >= time).unwrap_or(later);
        self.first + 1 + near.partition_point(|&point| point < time)
    }

    fn cheapest(&self, last: usize, work: f64) -> f64 {
        if work == 0.0 {
            return 0.0;
        }
        let Prices { bands, sums, .. } = self.prices;
        let [from, to] = [self.first, last].map(|point| &sums[point * bands..][..*bands]);
        let up_to = |band: usize| PricedTime {
            ticks: to[band].ticks - from[band].ticks,
            price: to[band].price - from[band].price,
        };
        let used_up = from.iter().zip(to).filter(|(from, to)| to.ticks - from.ticks < work).count();
        let below = used_up.checked_sub(1).map_or(PricedTime::default(), up_to);
        let above = up_to(used_up.min(bands - 1));
        let (needed, there) = (work - below.ticks, above.ticks - below.ticks);
        let share = if needed < there { needed.max(0.0) / there.max(1.0) } else { 1.0 };
        below.price + (above.price - below.price) * share
    }
}
