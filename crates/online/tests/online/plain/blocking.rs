//! Algorithm 1, line by line.

use std::ops::Range;

use slackline_model::{Admission, Intervals, Job, Rational, Ticks};

use super::{compare, exactly, shortest_available};

pub(crate) struct Constants {
    pub(crate) delta: Rational,
    pub(crate) beta: Rational,
    pub(crate) gamma: Rational,
    pub(crate) journal: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RareRules {
    pub(crate) splits: usize,
    pub(crate) shifts: usize,
    pub(crate) extensions: usize,
    pub(crate) extended_ancestors: usize,
}

pub(crate) struct Plain<'a> {
    jobs: &'a [Job],
    constants: &'a Constants,
    s: Rational,
    pub(crate) admitted: Vec<(Admission, Intervals)>,
    rare: &'a mut RareRules,
}

impl<'a> Plain<'a> {
    pub(crate) fn run(
        jobs: &'a [Job],
        machines: usize,
        constants: &'a Constants,
        rare: &'a mut RareRules,
    ) -> Self {
        let s = constants.delta.clone().min(1.into());
        let mut plain = Self { jobs, constants, s, admitted: Vec::new(), rare };
        let mut now = -1;
        while let Some(next) = plain.events().filter(|&time| time > now).min() {
            now = next;
            while let Some(job) =
                shortest_available(jobs, |row| plain.place(row).is_some(), &constants.delta, now)
                && (0..machines).any(|machine| plain.try_machine(job, machine, now))
            {}
        }
        plain
    }

    fn events(&self) -> impl Iterator<Item = Ticks> {
        let ends = self
            .admitted
            .iter()
            .flat_map(|(_, own)| own.blocking.iter().map(|part| part.end).chain([own.end]));
        self.jobs.iter().map(|job| job.release).chain(ends)
    }

    fn place(&self, job: usize) -> Option<usize> {
        self.admitted.iter().position(|(admission, _)| admission.job == job)
    }

    fn size(&self, place: usize) -> Ticks {
        self.jobs[self.admitted[place].0.job].processing
    }

    fn class(&self, size: Ticks, parent: usize) -> u32 {
        let below = |class: &u32| {
            compare(size << (class + 1), &self.constants.gamma, self.size(parent)).is_lt()
        };
        (0..).take_while(below).count() as u32
    }

    fn try_machine(&mut self, job: usize, machine: usize, now: Ticks) -> bool {
        let size = self.jobs[job].processing;
        let holds_now =
            |&k: &usize| self.admitted[k].0.machine == machine && now < self.admitted[k].1.end;
        let big_k: Vec<usize> = (0..self.admitted.len()).filter(holds_now).collect();
        let end = now + size + exactly(&self.s, size);
        let mut own = Intervals { parent: None, end, blocking: Vec::new() };

        if let Some(&j) = big_k.iter().min_by_key(|&&k| self.size(k)) {
            if compare(size, &self.constants.gamma, self.size(j)).is_ge() {
                return false;
            }
            own.parent = Some(self.admitted[j].0.job);
            let siblings =
                (0..self.admitted.len()).filter(|&k| self.admitted[k].1.parent == own.parent);
            let (blockers, lower): (Vec<_>, Vec<_>) =
                siblings.partition(|&k| match self.constants.journal {
                    true => self.size(k) <= 2 * size,
                    false => self.class(self.size(k), j) >= self.class(size, j),
                });
            if blockers
                .iter()
                .flat_map(|&k| &self.admitted[k].1.blocking)
                .any(|part| part.contains(&now))
            {
                return false;
            }
            if end > self.admitted[j].1.end {
                self.extend(&big_k, end);
            }
            let parent_end = self.admitted[j].1.end;
            own.blocking = self.period(end, size, parent_end);
            for k in lower {
                self.split_and_shift(
                    k,
                    now,
                    end - now + exactly(&self.constants.beta, size),
                    parent_end,
                );
            }
        }
        self.admitted.push((Admission { job, machine, time: now }, own));
        true
    }

    fn period(&self, start: Ticks, size: Ticks, parent_end: Ticks) -> Vec<Range<Ticks>> {
        let period = start..parent_end.min(start + exactly(&self.constants.beta, size));
        Some(period).into_iter().filter(|period| !period.is_empty()).collect()
    }

    fn extend(&mut self, big_k: &[usize], end: Ticks) {
        let extended: Vec<usize> =
            big_k.iter().copied().filter(|&k| self.admitted[k].1.end < end).collect();
        self.rare.extensions += 1;
        self.rare.extended_ancestors += extended.len() - 1;
        for &k in &extended {
            self.admitted[k].1.end = end;
        }
        for &k in &extended {
            if let Some(parent) = self.admitted[k].1.parent.and_then(|parent| self.place(parent)) {
                self.admitted[k].1.blocking =
                    self.period(end, self.size(k), self.admitted[parent].1.end);
            }
        }
    }

    fn split_and_shift(&mut self, k: usize, now: Ticks, shift: Ticks, parent_end: Ticks) {
        let mut parts = Vec::new();
        for part in &self.admitted[k].1.blocking {
            parts.push(part.start..part.end.min(now));
            if now < part.end {
                parts.push(part.start.max(now) + shift..parent_end.min(part.end + shift));
                self.rare.splits += usize::from(part.start < now);
                self.rare.shifts += usize::from(part.start > now);
            }
        }
        parts.retain(|part| !part.is_empty());
        self.admitted[k].1.blocking = parts;
    }

    /// The scheduling routine: each machine runs its shortest admitted job.
    pub(crate) fn completions(&self) -> Vec<Option<Ticks>> {
        let mut completions = vec![None; self.jobs.len()];
        let mut busy: Vec<(usize, Range<Ticks>)> = Vec::new();
        let mut shortest_first: Vec<Admission> =
            self.admitted.iter().map(|(admission, _)| *admission).collect();
        shortest_first
            .sort_by_key(|a| (self.jobs[a.job].processing, self.jobs[a.job].release, a.job));
        for Admission { job, machine, time } in shortest_first {
            let mut end = time + self.jobs[job].processing;
            busy.sort_by_key(|(_, taken)| taken.start);
            let mut start = time;
            busy.retain(|(on, taken)| {
                let interrupts = *on == machine && taken.start < end && time < taken.end;
                if interrupts {
                    end += taken.end - taken.start.max(time);
                    start = start.min(taken.start);
                }
                !interrupts
            });
            busy.push((machine, start..end));
            completions[job] = Some(end);
        }
        completions
    }
}
