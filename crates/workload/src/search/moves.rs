//! Random changes to an instance. They know when the algorithm decided, but not why.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use slackline_model::{Objective, Ticks};
use slackline_online::Setting;

use super::genome::{Genome, Train};
use super::judge::Judged;

struct Mutation<'a> {
    trains: Vec<Train>,
    decisions: &'a [Ticks],
    machines: usize,
    rng: &'a mut ChaCha8Rng,
}

/// One move, and with ever smaller probability some more.
pub(super) fn mutate(parent: &Judged, setting: &Setting, rng: &mut ChaCha8Rng) -> Genome {
    let (machines, is_weighted) = (setting.machines, setting.objective == Objective::Weight);
    let mut mutation =
        Mutation { trains: parent.genome.0.clone(), decisions: &parent.decisions, machines, rng };
    loop {
        let train = mutation.rng.random_range(0..mutation.trains.len() as u64) as usize;
        let before = mutation.trains.len();
        match mutation.rng.random_range(0..if is_weighted { 18 } else { 14 }) {
            0 | 1 => mutation.add_near(train),
            2 => mutation.trains[train].count = 0,
            3 | 4 => mutation.refill(train),
            5 => mutation.resize(train),
            6 | 7 => mutation.recount(train),
            8 => mutation.shift(train),
            9 => mutation.loosen(train),
            10 => mutation.split(train),
            11 => mutation.scale_group(train),
            12 | 13 => mutation.repeat_group(train),
            14 | 15 => mutation.reweigh(train..train + 1),
            _ => {
                let group = mutation.group(train);
                mutation.reweigh(group);
            }
        }
        if is_weighted && mutation.trains.len() > before && mutation.rng.random() {
            mutation.reweigh(before..mutation.trains.len());
        }
        if !mutation.rng.random_ratio(1, 3) {
            return Genome(mutation.trains);
        }
    }
}

fn times(ticks: Ticks, factor: f64) -> Ticks {
    (ticks as f64 * factor) as Ticks
}

impl Mutation<'_> {
    /// 2^x, where x is as likely to be near 0.002 as near `octaves`.
    fn factor(&mut self, octaves: f64) -> f64 {
        let magnitude = octaves * libm::exp2(-10.0 * self.rng.random::<f64>());
        libm::exp2(if self.rng.random() { magnitude } else { -magnitude })
    }

    /// A decision time, most likely one of the first few after `time`.
    fn decision_after(&mut self, time: Ticks) -> Ticks {
        let later = &self.decisions[self.decisions.partition_point(|&decision| decision <= time)..];
        let near = later.iter().find(|_| self.rng.random_ratio(1, 3));
        near.or_else(|| self.decisions.choose(self.rng)).copied().unwrap_or(time)
    }

    /// Just after a decision, or at either end of the train.
    fn aim_near(&mut self, train: Train) -> Ticks {
        match self.rng.random_range(0..4) {
            0 => train.start.saturating_add(1),
            1 => train.end(),
            _ => self.decision_after(train.start.saturating_sub(1)).saturating_add(1),
        }
    }

    /// A single job, or a train that runs up to a decision.
    fn add_near(&mut self, index: usize) {
        let model = self.trains[index];
        let start = self.aim_near(model);
        let size = times(model.size, libm::exp2(self.rng.random_range(-9.0..6.0))).max(1);
        let copies = if self.rng.random_ratio(3, 4) { self.machines } else { 1 };
        let mut train =
            Train { weight: model.weight, ..Train::back_to_back(start, size, 1, copies) };
        if self.rng.random() {
            train.run_until(self.decision_after(start));
        }
        self.trains.push(train);
    }

    /// Fills the same time with shorter or longer jobs.
    fn refill(&mut self, index: usize) {
        let (old, factor) = (self.trains[index], self.factor(2.0));
        self.trains[index] = old.scaled(old.start, |length| times(length, factor));
        let rounding = self.rng.random_range(0..=self.trains[index].gap);
        self.trains[index].run_until(old.end().saturating_add(rounding));
    }

    fn resize(&mut self, index: usize) {
        let (old, factor) = (self.trains[index], self.factor(4.0));
        self.trains[index] = old.scaled(old.start, |length| times(length, factor));
    }

    fn recount(&mut self, index: usize) {
        let (old, factor) = (self.trains[index], self.factor(2.0));
        let decision = self.decision_after(old.start);
        let train = &mut self.trains[index];
        match self.rng.random_range(0..8) {
            0..=2 => train.run_until(decision),
            3 => train.copies = self.rng.random_range(1..=self.machines as u64 + 1) as usize,
            _ if factor > 1.0 => train.count = (old.count as f64 * factor).ceil() as usize,
            _ => train.count = (old.count as f64 * factor) as usize,
        }
    }

    fn shift(&mut self, index: usize) {
        let old = self.trains[index];
        self.trains[index].start = if self.rng.random() {
            let anchor = *self.trains.choose(self.rng).unwrap_or(&old);
            self.aim_near(anchor)
        } else {
            old.start.saturating_add(times(old.size, self.factor(2.0) - 1.0))
        };
    }

    /// Changes the windows, or how densely the jobs come.
    fn loosen(&mut self, index: usize) {
        let factor = self.factor(6.0);
        let train = &mut self.trains[index];
        match self.rng.random_range(0..3) {
            0 => (train.leeway, train.gap) = (0, train.size),
            1 => train.leeway = times(train.leeway.max(train.size), factor),
            _ => train.gap = times(train.gap, factor).max(1),
        }
    }

    /// Makes these trains heavier or lighter, all by one factor.
    fn reweigh(&mut self, trains: std::ops::Range<usize>) {
        let factor = self.factor(12.0);
        for train in &mut self.trains[trains] {
            train.weight = times(train.weight.max(1), factor);
        }
    }

    /// Cuts a train in two, and leaves a hole for other jobs.
    fn split(&mut self, index: usize) {
        let old = self.trains[index];
        let [head, tail] = old.split(self.rng.random_range(0..=old.count as u64) as usize);
        let hole = self.rng.random_range(0..=tail.count as u64) >> self.rng.random_range(0..6);
        self.trains[index] = head;
        self.trains.push(tail.split(hole as usize)[1]);
    }

    /// The train and some that follow it.
    fn group(&mut self, first: usize) -> std::ops::Range<usize> {
        let more =
            (first + 1..self.trains.len()).take_while(|_| self.rng.random_ratio(3, 4)).count();
        first..first + 1 + more
    }

    /// The group, moved to `start` and stretched from there by `factor`.
    fn placed(&self, group: std::ops::Range<usize>, start: Ticks, factor: f64) -> Vec<Train> {
        let origin = self.trains[group.start].start;
        // Rounding must keep a train that starts just after another one behind it.
        let scale = |length: Ticks| times(length, factor).max(length.signum());
        let place = |train: &Train| {
            train.scaled(start.saturating_add(scale(train.start.saturating_sub(origin))), scale)
        };
        self.trains[group].iter().map(place).collect()
    }

    fn scale_group(&mut self, first: usize) {
        let (group, factor) = (self.group(first), self.factor(4.0));
        let scaled = self.placed(group.clone(), self.trains[first].start, factor);
        self.trains.splice(group, scaled);
    }

    /// Copies a group: smaller or larger to a decision time, or several times behind itself.
    fn repeat_group(&mut self, first: usize) {
        let group = self.group(first);
        let (origin, end) =
            (self.trains[first].start, self.trains[group.clone()].iter().map(Train::end).max());
        let end = end.unwrap_or(origin);
        if self.rng.random() {
            let anchor = *self.trains.choose(self.rng).unwrap_or(&self.trains[first]);
            let (start, factor) =
                (self.aim_near(anchor), libm::exp2(self.rng.random_range(-12..=2).into()));
            self.trains.extend(self.placed(group, start, factor));
            return;
        }
        let next = if self.rng.random() { end } else { self.decision_after(end).saturating_add(1) };
        for copy in 1..=self.rng.random_range(1..=3) {
            let start = origin.saturating_add(next.saturating_sub(origin).saturating_mul(copy));
            self.trains.extend(self.placed(group.clone(), start, 1.0));
        }
    }
}
