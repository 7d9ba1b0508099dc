//! The steps that prove the upper end of one part.

use std::ops::Range;

use super::arcs::Arcs;
use super::text::Text;
use crate::problem::part::{Job, Part};
use crate::problem::time::Time;
use crate::problem::value::{ONE, Value};

/// What the nodes of a graph stand for.
#[derive(Clone, Copy)]
pub(crate) enum Nodes {
    OneMachine,
    FastMachine,
    Machines,
    Migration,
}

/// Its steps name jobs by their indices in the part.
#[derive(Default)]
pub(crate) struct Proof {
    text: Text,
    /// The [`Part::divisor`].
    divisor: Value,
    /// Prices are whole numbers here, as all inequalities are doubled so many times beyond [`ONE`].
    doublings: i32,
}

impl Proof {
    pub(crate) fn of<T: Time>(part: &Part<T>) -> Self {
        let mut proof = Self::default();
        proof.begin(part, part.jobs);
        proof
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    /// Begins the proof about some `jobs` of `part`. Those about other jobs may come before it.
    pub(crate) fn begin<T: Time>(&mut self, part: &Part<T>, jobs: &[Job<T>]) {
        (self.divisor, self.doublings) = (part.divisor, 0);
        self.text.word("part").list(jobs.iter().map(|job| job.origin)).end_line();
        part.mirror.into_iter().for_each(|end| self.mirror(end));
    }

    /// From here on, the time t is `end` − t.
    pub(crate) fn mirror(&mut self, end: impl Time) {
        self.text.word("mirror").number(end).end_line();
    }

    /// Only the heaviest jobs of `burst` are kept, and of equally heavy ones the first.
    pub(crate) fn thin(&mut self, burst: impl ExactSizeIterator<Item = u32>) {
        self.text.word("thin").list(burst).end_line();
    }

    /// The `rates` are the prices of a tick between `points`, in average jobs.
    pub(crate) fn prices<T: Time>(&mut self, points: &[T], rates: &[f32]) {
        let exponent = |&rate: &f32| binary(rate).1 + ONE.ilog2() as i32;
        let least = rates.iter().filter(|&&rate| rate > 0.0).map(exponent).min();
        self.doublings = -least.unwrap_or(0).min(0);
        self.text.word("prices").count(points.len()).number(points[0]).word("0 0").end_line();
        for (ends, rate) in points.windows(2).zip(rates) {
            let exponent = (exponent(rate) + self.doublings).max(0);
            self.text.number(ends[1] - ends[0]).number(binary(*rate).0).number(exponent).end_line();
        }
    }

    /// The work of `jobs` within `interval`, rounded by `divisor` with the first so many
    /// `complemented`. The `multiplier` is in units of 1/[`ONE`] average jobs. It comes after the prices.
    pub(crate) fn round<T: Time>(
        &mut self,
        multiplier: i64,
        interval: &Range<T>,
        divisor: T,
        jobs: &[u32],
        complemented: usize,
    ) {
        self.text.word("round").number(multiplier).number(self.doublings);
        self.text.number(interval.start).number(interval.end - interval.start).number(divisor);
        self.text.list(jobs.iter().copied()).count(complemented).end_line();
    }

    /// No path through the layers of `jobs` has a value above `longest`.
    pub(crate) fn search(
        &mut self,
        nodes: Nodes,
        jobs: impl ExactSizeIterator<Item = u32>,
        longest: Value,
        arcs: &Arcs,
    ) {
        self.graph(nodes, jobs, longest * self.divisor).word("own").append(&arcs.text);
        self.text.end_line();
    }

    /// No path of one machine is longer than `longest` under `lengths`, which are in units of
    /// 1/[`ONE`] average jobs. It comes after the prices.
    pub(crate) fn diagram(
        &mut self,
        jobs: impl ExactSizeIterator<Item = u32>,
        lengths: &[i64],
        longest: i64,
        arcs: &Arcs,
    ) {
        self.graph(Nodes::OneMachine, jobs, longest.into()).word("weights");
        lengths.iter().for_each(|&length| _ = self.text.number(length));
        self.text.append(&arcs.text);
        self.text.end_line();
    }

    fn graph(
        &mut self,
        nodes: Nodes,
        jobs: impl ExactSizeIterator<Item = u32>,
        longest: i128,
    ) -> &mut Text {
        let kind = match nodes {
            Nodes::OneMachine => "one",
            Nodes::FastMachine => "fast",
            Nodes::Machines => "row",
            Nodes::Migration => "pool",
        };
        self.text.word("graph").word(kind).word("1").number(self.doublings);
        self.text.number(longest).list(jobs)
    }

    /// The sum of the inequalities since `begin` allows no value above `bound`.
    pub(crate) fn conclude(mut self, bound: Value) -> Self {
        self.text.word("count").number(bound * self.divisor).end_line();
        self
    }
}

/// A float that is not negative, as a mantissa and the power of two that multiplies it.
pub(crate) fn binary(float: f32) -> (u32, i32) {
    let (exponent, fraction) = ((float.to_bits() >> 23 & 0xff) as i32, float.to_bits() & 0x7f_ffff);
    (fraction | u32::from(exponent > 0) << 23, exponent.max(1) - 150)
}
