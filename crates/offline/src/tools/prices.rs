//! What a machine's time is worth, in jobs. Searches use it as a guide, and no proof rests on it.

use crate::time::Time;

pub(crate) struct Prices<T> {
    points: Vec<T>,
    /// For each slot, the price of a tick and that of all time before it.
    slots: Vec<(f64, f64)>,
    /// For each job, the price of the cheapest time that would complete it.
    pub(crate) costs: Vec<f64>,
}

impl<T: Time> Prices<T> {
    pub(crate) fn new(points: Vec<T>, rates: &[f64], costs: Vec<f64>) -> Self {
        let mut total = 0.0;
        let slot = |(&rate, ends): (&f64, &[T])| {
            let before = total;
            total += rate * (ends[1] - ends[0]).float();
            (rate, before)
        };
        let slots = rates.iter().zip(points.windows(2)).map(slot).collect();
        Self { points, slots, costs }
    }

    /// The price of all time before `time`.
    pub(crate) fn until(&self, time: T) -> f64 {
        let slot = self.points[1..self.slots.len()].partition_point(|&point| point <= time);
        let (rate, before) = self.slots[slot];
        before + rate * (time - self.points[slot]).float()
    }
}
