use std::collections::BTreeMap;

use slackline_model::{Job, Ticks};

use super::room::{Limit, Room};

/// A machine's pending work, placed as late as the deadlines allow. A new job fits exactly if this
/// leaves it enough free time before its deadline.
#[derive(Clone, Default)]
pub(super) struct Backlog {
    /// Start → end of each busy block. Blocks do not touch.
    blocks: BTreeMap<Ticks, Ticks>,
    as_of: Ticks,
    busy_until: Ticks,
    /// The last refusal's deadline, and the free time before it, which can only shrink. It spares
    /// a run of like jobs the walk over all blocks.
    known_free: (Ticks, Ticks),
}

impl Backlog {
    pub(super) fn accept(&mut self, job: &Job) -> bool {
        self.work_until(job.release);
        let (until, free) = self.known_free;
        if job.processing > free + (job.deadline - until).max(0) {
            return false;
        }
        // Gather free time backwards from the deadline, into one block `start..end`.
        let (mut start, mut end, mut needed) = (job.deadline, job.deadline, job.processing);
        for (&block_start, &block_end) in self.blocks.range(..=job.deadline).rev() {
            let free = (start - block_end).max(0);
            if free > needed {
                break;
            }
            (start, end, needed) = (block_start, end.max(block_end), needed - free);
        }
        start -= needed;
        if start < job.release {
            self.known_free = (job.deadline, job.processing - (job.release - start));
            return false;
        }
        self.blocks.extract_if(start..=job.deadline, |_, _| true).for_each(drop);
        self.blocks.insert(start, end);
        self.busy_until = self.busy_until.max(job.release) + job.processing;
        true
    }

    pub(super) fn room(&self) -> Room {
        let (Some((start, end)), Some((_, last_end))) =
            (self.blocks.first_key_value(), self.blocks.last_key_value())
        else {
            return Room::IDLE;
        };
        Room([
            Limit { free: start - self.as_of, done_at: self.as_of + (end - start) },
            Limit { free: last_end - self.busy_until, done_at: self.busy_until },
        ])
    }

    /// The machine has worked on the earliest deadlines, which are the first blocks.
    fn work_until(&mut self, now: Ticks) {
        let mut work = now - std::mem::replace(&mut self.as_of, now);
        while work > 0
            && let Some((start, end)) = self.blocks.pop_first()
        {
            if start + work < end {
                self.blocks.insert(start + work, end);
            }
            work -= end - start;
        }
    }
}
