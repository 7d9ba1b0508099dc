//! The fractional knapsack (Dantzig 1957), which turns one inequality into a bound.

use std::cmp::Ordering;

use num_bigint::BigInt;

use crate::problem::value::Value;

/// A job that takes `cost` out of the capacity. Neither number is negative, and the weight is not 0.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub(crate) cost: i128,
    pub(crate) weight: Value,
}

impl Item {
    /// The one that costs less for its weight comes first.
    fn compare(&self, other: &Self) -> Ordering {
        if self.weight == other.weight {
            return self.cost.cmp(&other.cost);
        }
        match (self.cost.checked_mul(other.weight), other.cost.checked_mul(self.weight)) {
            (Some(own), Some(others)) => own.cmp(&others),
            _ => (BigInt::from(self.cost) * other.weight)
                .cmp(&(BigInt::from(other.cost) * self.weight)),
        }
    }

    /// The weight of as much of it as `capacity` pays for.
    fn fraction(&self, capacity: i128) -> Value {
        match self.weight.checked_mul(capacity) {
            _ if self.cost <= capacity => self.weight,
            Some(product) => product / self.cost,
            None => {
                (BigInt::from(self.weight) * capacity / self.cost).try_into().unwrap_or(self.weight)
            }
        }
    }
}

/// No set of `items` that costs at most `capacity` weighs more. It takes linear time.
pub(crate) fn bound(mut items: &mut [Item], mut capacity: i128) -> Value {
    let mut value = 0;
    while items.len() > 1 {
        let middle = items.len() / 2;
        items.select_nth_unstable_by(middle, Item::compare);
        let (cheap, dear) = items.split_at_mut(middle);
        let cost = cheap.iter().fold(0_i128, |sum, item| sum.saturating_add(item.cost));
        items = if cost <= capacity {
            value += cheap.iter().map(|item| item.weight).sum::<Value>();
            capacity -= cost;
            dear
        } else {
            cheap
        };
    }
    value + items.first().map_or(0, |last| last.fraction(capacity))
}
