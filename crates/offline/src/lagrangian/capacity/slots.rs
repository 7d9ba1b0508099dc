//! The slots of time that get a price each.

use std::ops::Range;

use crate::lagrangian::tuning::capacity::{CLAIM, FINEST, PRESSURES};
use crate::problem::intervals::Intervals;
use crate::problem::part::Part;
use crate::problem::time::Time;
use crate::problem::value::ONE;

pub(crate) struct Slots<T> {
    pub(super) intervals: Intervals<T>,
    /// For each slot, a first guess at the price of a tick.
    pub(super) guesses: Vec<f32>,
    /// Whether more work would have bought finer slots.
    pub(super) is_coarse: bool,
}

impl<T: Time> Slots<T> {
    /// Cuts time finely where it is dear, as far as `affords` so many slots and pairs of a slot and
    /// a job that may want it.
    pub(super) fn new(part: &Part<T>, affords: impl Fn(usize, usize) -> bool) -> Self {
        let mut intervals = Intervals::new(part.jobs);
        let crowds = crowds(part, &intervals);
        let mut resolution = FINEST;
        let starts = loop {
            let starts = join(&intervals, &crowds, resolution);
            let pairs = starts.iter().map(|&first| crowds[first as usize].jobs as usize).sum();
            if affords(starts.len(), pairs) || resolution < 1e-9 || starts.len() == 1 {
                break starts;
            }
            resolution *= 0.6;
        };
        let ends = starts[1..].iter().copied().chain([crowds.len() as u32]);
        let guess = |(&first, end): (&u32, u32)| {
            let slots = first as usize..end as usize;
            let price = |slot: usize| f64::from(crowds[slot].rate) * intervals.length(slot).float();
            let length = intervals.points[slots.end] - intervals.points[slots.start];
            (slots.map(price).sum::<f64>() / length.float()) as f32
        };
        let guesses: Vec<_> = starts.iter().zip(ends).map(guess).collect();
        intervals.keep(&starts);
        Self { intervals, guesses, is_coarse: resolution < FINEST }
    }

    pub(super) fn len(&self) -> usize {
        self.guesses.len()
    }

    /// The slots that the window of job number `index` meets.
    pub(super) fn of(&self, index: usize) -> Range<usize> {
        let slots = &self.intervals.windows[index];
        slots.start as usize..slots.end as usize
    }

    /// The first guesses at the price of a tick: at the release of job number `index`, and about the
    /// highest in its window.
    pub(crate) fn guesses_for(&self, index: usize) -> [f64; 2] {
        let guesses = &self.guesses[self.of(index)];
        let sample = guesses.iter().step_by(guesses.len().div_ceil(8));
        [guesses[0], sample.copied().fold(0.0, f32::max)].map(f64::from)
    }

    /// How much of `slot` lies within `stretch`.
    pub(super) fn overlap(&self, slot: usize, stretch: Range<T>) -> T {
        let points = &self.intervals.points;
        stretch.end.min(points[slot + 1]) - stretch.start.max(points[slot])
    }
}

/// A look at the jobs that are open in one elementary interval.
#[derive(Clone, Copy)]
struct Crowd {
    /// The price of a tick, from what it earns the job with which the best fill the machines. It is
    /// 0 if all can run at once.
    rate: f32,
    /// About how many earn enough to ask for it.
    jobs: u32,
}

/// For how long job number `index` must run to earn an average job's weight.
pub(super) fn ticks_per_worth<T: Time>(part: &Part<T>, index: usize) -> f32 {
    (part.jobs[index].size.float() / part.worth(index)) as f32
}

fn crowds<T: Time>(part: &Part<T>, intervals: &Intervals<T>) -> Vec<Crowd> {
    // Jobs are sorted into eight bins to the octave, and claims are counted in 1/ONE machines.
    const SHIFT: u32 = 20;
    let bin = |job: usize| (ticks_per_worth(part, job).to_bits() >> SHIFT) as usize;
    let claim = |job: usize| {
        let job = &part.jobs[job];
        let load = job.size.float() / (job.deadline - job.release).float();
        ((CLAIM * load).min(1.0) * ONE as f64) as i64
    };
    let mut closing: Vec<u32> = (0..part.jobs.len() as u32).collect();
    closing.sort_unstable_by_key(|&job| intervals.windows[job as usize].end);
    let (mut opening, mut closing) = ((0..part.jobs.len()).peekable(), closing.iter().peekable());
    let capacity = part.machines as i64 * ONE;

    // For each bin, and for all up to `full`: the claims and the number of the open jobs.
    let (mut bins, mut below) = (vec![[0_i64; 2]; 1 << (31 - SHIFT)], [0_i64; 2]);
    let (mut full, mut open) = (0, 0);
    let crowd = |slot: u32| {
        loop {
            let windows = &intervals.windows;
            let opened = opening.next_if(|&job| windows[job].start == slot).map(|job| (job, 1));
            let Some((job, sign)) = opened.or_else(|| {
                closing
                    .next_if(|&&job| windows[job as usize].end == slot)
                    .map(|&job| (job as usize, -1))
            }) else {
                break;
            };
            let (bin, change) = (bin(job), [sign * claim(job), sign]);
            add(&mut bins[bin], change, 1);
            add(&mut below, change, i64::from(bin <= full));
            open += sign;
        }
        if open <= part.machines as i64 {
            return Crowd { rate: 0.0, jobs: open as u32 };
        }
        while below[0] <= capacity && below[1] < open {
            full += 1;
            add(&mut below, bins[full], 1);
        }
        while below[0] - bins[full][0] > capacity || bins[full][1] == 0 {
            add(&mut below, bins[full], -1);
            full -= 1;
        }
        let pressure = PRESSURES[usize::from(below[0] > capacity)];
        let jobs = open.min(2 * below[1]) as u32;
        Crowd { rate: pressure / f32::from_bits((full as u32) << SHIFT), jobs }
    };
    (0..intervals.slots() as u32).map(crowd).collect()
}

fn add(sums: &mut [i64; 2], terms: [i64; 2], factor: i64) {
    sums[0] += factor * terms[0];
    sums[1] += factor * terms[1];
}

/// The first elementary interval of each slot, if none is to be worth more than 1/`resolution` jobs.
fn join<T: Time>(intervals: &Intervals<T>, crowds: &[Crowd], resolution: f64) -> Vec<u32> {
    let (mut starts, mut length, mut rate) = (vec![0], 0.0, 0.0_f32);
    for (slot, crowd) in crowds.iter().enumerate() {
        let own = intervals.length(slot).float();
        (length, rate) = (length + own, rate.max(crowd.rate));
        if slot > 0 && length * f64::from(rate) * resolution > 1.0 {
            starts.push(slot as u32);
            (length, rate) = (own, crowd.rate);
        }
    }
    starts
}
