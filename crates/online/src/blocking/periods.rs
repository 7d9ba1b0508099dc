//! The blocking periods of one job's children, with their splits and shifts.

use std::ops::Range;

use slackline_model::{Intervals, Ticks};

/// What is left of one child's blocking period, before the offset and the cut at e_j.
struct Period {
    admission: usize,
    times: Range<Ticks>,
    threshold: Ticks,
}

/// A stack with the highest class on top.
///
/// A child is admitted only above every class that blocks τ, and pushes their periods behind its
/// own. So whenever the parent may admit, the top period holds τ, and the others start in turn.
pub(super) struct BlockingPeriods {
    stack: Vec<Period>,
    /// Added to all stored times, so that a shift need not visit every class.
    offset: Ticks,
    /// The parent's e_j as first planned. Once that is extended, no new period fits.
    parent_end: Ticks,
}

impl BlockingPeriods {
    pub(super) fn until(parent_end: Ticks) -> Self {
        Self { stack: Vec::new(), offset: 0, parent_end }
    }

    pub(super) fn push(&mut self, admission: usize, times: Range<Ticks>, threshold: Ticks) {
        let times = times.start - self.offset..times.end - self.offset;
        self.stack.push(Period { admission, times, threshold });
    }

    /// The threshold of the highest class that blocks, and when its period ends.
    pub(super) fn current(&self) -> Option<(Ticks, Ticks)> {
        self.stack.last().map(|period| (period.threshold, self.times(period).end))
    }

    /// Moves the periods on top that are over at `now` to the record.
    pub(super) fn expire(&mut self, now: Ticks, record: &mut [Intervals]) {
        while let Some(period) = self.stack.last().filter(|period| self.times(period).end <= now) {
            self.record_until(period, now, record);
            self.stack.pop();
        }
    }

    /// Cuts the periods that hold `now` there, and moves all that is left back by `shift`.
    pub(super) fn split_and_shift(&mut self, now: Ticks, shift: Ticks, record: &mut [Intervals]) {
        if self.stack.is_empty() {
            self.offset = 0;
            return;
        }
        // Only after an extension has more than one period begun.
        for position in (0..self.stack.len()).rev() {
            let period = &self.stack[position];
            let times = self.times(period);
            if times.start > now {
                break;
            }
            self.record_until(period, now, record);
            if times.end <= now {
                self.stack.remove(position);
            } else {
                self.stack[position].times.start = now - self.offset;
            }
        }
        self.offset += shift;
    }

    fn times(&self, period: &Period) -> Range<Ticks> {
        period.times.start + self.offset..self.parent_end.min(period.times.end + self.offset)
    }

    fn record_until(&self, period: &Period, now: Ticks, record: &mut [Intervals]) {
        let Range { start, end } = self.times(period);
        if start < end.min(now) {
            record[period.admission].blocking.push(start..end.min(now));
        }
    }
}
