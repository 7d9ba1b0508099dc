//! The subproblem: where in its window one job is cheapest. Floats only propose here.

/// The slots of a window: the price of a tick in each, and how many of its ticks are in the window.
#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    pub(super) rates: &'a [f32],
    pub(super) ticks: &'a [f32],
}

/// A job runs in all ticks that are cheaper than its threshold, and in some that cost about that.
pub(super) struct Placement {
    pub(super) threshold: f32,
    /// The least and the highest rate of the latter, and the share of them that it runs in.
    ties: [f32; 2],
    tied: f32,
    pub(super) price: f32,
}

impl Window<'_> {
    /// The cheapest `size` ticks, if rates that differ by the share `tolerance` count as equal. The
    /// `guess` at their threshold is then mostly right, which saves the search for it.
    pub(super) fn place(
        self,
        size: f32,
        guess: f32,
        tolerance: f32,
        scratch: &mut Vec<[f32; 2]>,
    ) -> Placement {
        let around = |rate: f32| [rate * (1.0 - tolerance), rate * (1.0 + tolerance)];
        let (mut threshold, mut ties) = (guess, around(guess));
        let mut sums = self.sums(ties);
        let is_lower = sums[0] >= size;
        if is_lower || sums[0] + sums[1] < size {
            scratch.resize(scratch.len().max(self.rates.len()), [0.0; 2]);
            let mut kept = 0;
            for (&rate, &ticks) in self.rates.iter().zip(self.ticks) {
                scratch[kept] = [rate, ticks];
                kept += usize::from(if is_lower { rate < ties[0] } else { rate > ties[1] });
            }
            let missing = if is_lower { size } else { size - sums[0] - sums[1] };
            threshold = quantile(&mut scratch[..kept], missing).unwrap_or(guess);
            ties = around(threshold);
            sums = self.sums(ties);
        }
        let [below, equal, price, price_of_ties] = sums;
        if tolerance > 0.0 && equal > 0.0 {
            threshold = price_of_ties / equal;
        }
        let rest = (size - below).max(0.0);
        let (tied, price) = (least(rest / equal, 1.0), price + threshold * rest);
        Placement { threshold, ties, tied, price }
    }

    /// The ticks below `low`, those from there to `high`, and the prices of both.
    fn sums(self, [low, high]: [f32; 2]) -> [f32; 4] {
        // Sums of floats are made side by side only if they are written so.
        const LANES: usize = 4;
        let mut sums = [[0.0; LANES]; 4];
        let mut add = |lane: usize, rate: f32, ticks: f32| {
            let below = if rate < low { ticks } else { 0.0 };
            let equal = if rate <= high { ticks } else { 0.0 } - below;
            sums[0][lane] += below;
            sums[1][lane] += equal;
            sums[2][lane] += below * rate;
            sums[3][lane] += equal * rate;
        };
        let (rates, ticks) = (self.rates.as_chunks::<LANES>(), self.ticks.as_chunks::<LANES>());
        for (rates, ticks) in rates.0.iter().zip(ticks.0) {
            (0..LANES).for_each(|lane| add(lane, rates[lane], ticks[lane]));
        }
        rates.1.iter().zip(ticks.1).for_each(|(&rate, &ticks)| add(0, rate, ticks));
        sums.map(|lanes| lanes.iter().sum())
    }

    /// Adds the ticks in which so many `copies` of a job run to the `demands` of the slots.
    pub(super) fn ask(self, placement: &Placement, copies: f32, demands: &mut [f32]) {
        let Placement { ties: [low, high], tied, .. } = *placement;
        for ((&rate, &ticks), demand) in self.rates.iter().zip(self.ticks).zip(demands) {
            let runs = if rate <= high { tied } else { 0.0 };
            *demand += copies * ticks * if rate < low { 1.0 } else { runs };
        }
    }
}

/// `min` without its care for NaN, which is slow. It is `b` if `a` is NaN.
pub(super) fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// The least rate among `[rate, ticks]` pairs up to which there are so many ticks, or else the highest.
fn quantile(mut slots: &mut [[f32; 2]], mut wanted: f32) -> Option<f32> {
    let mut pivot = slots.get(slots.len() / 2)?[0];
    loop {
        let (mut below, mut equal) = (0.0, 0.0);
        for &[rate, ticks] in &*slots {
            below += if rate < pivot { ticks } else { 0.0 };
            equal += if rate == pivot { ticks } else { 0.0 };
        }
        let is_lower = below >= wanted;
        if !is_lower {
            wanted -= below + equal;
            if wanted <= 0.0 {
                return Some(pivot);
            }
        }
        let mut kept = 0;
        for index in 0..slots.len() {
            let slot = slots[index];
            slots[kept] = slot;
            kept += usize::from(if is_lower { slot[0] < pivot } else { slot[0] > pivot });
        }
        slots = &mut slots[..kept];
        match slots.get(kept / 2) {
            Some(&[rate, _]) => pivot = rate,
            None => return Some(pivot),
        }
    }
}
