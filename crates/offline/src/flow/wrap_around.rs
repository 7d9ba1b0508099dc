//! Turns the work that each job does in each slot of time into pieces on machines.

use std::ops::Range;

use slackline_model::{Piece, Ticks};

use crate::problem::part::Part;
use crate::problem::solution::Solution;
use crate::problem::time::Time;

pub(super) struct WrapAround<'a, T> {
    part: &'a Part<'a, T>,
    pieces: Vec<Piece>,
    /// For each job, its piece that ends last.
    latest: Vec<Option<usize>>,
    /// For each machine, the end of the last slot through which it kept its job.
    held_until: Vec<Ticks>,
}

impl<'a, T: Time> WrapAround<'a, T> {
    pub(super) fn new(part: &'a Part<'a, T>) -> Self {
        Self {
            part,
            pieces: Vec::new(),
            latest: vec![None; part.jobs.len()],
            held_until: vec![0; part.machines],
        }
    }

    /// Slots come in order. No share is longer than the slot, and all fit on the machines.
    pub(super) fn add_slot(
        &mut self,
        slot: Range<Ticks>,
        shares: impl Iterator<Item = (usize, Ticks)>,
    ) {
        let is_whole = |work: Ticks| work == slot.end - slot.start;
        let mut waiting = Vec::new();
        for (job, work) in shares.filter(|&(_, work)| work > 0) {
            match self.latest[job].map(|latest| &mut self.pieces[latest]) {
                Some(piece) if is_whole(work) && piece.end == slot.start => {
                    (piece.end, self.held_until[piece.machine]) = (slot.end, slot.end);
                }
                _ => waiting.push((job, work)),
            }
        }
        // McNaughton's rule: fill the other machines one by one, and wrap round at the slot's end.
        waiting.sort_by_key(|&(_, work)| !is_whole(work));
        let machines = self.part.machines;
        let mut free = (0..machines).filter(|&machine| self.held_until[machine] < slot.end);
        let (mut machine, mut now) = (0, slot.end);
        for (job, mut work) in waiting {
            self.latest[job] = Some(self.pieces.len());
            while work > 0 {
                if now == slot.end {
                    (machine, now) = (free.next().unwrap_or(machines), slot.start);
                }
                let length = work.min(slot.end - now);
                self.pieces.push(Piece { job, machine, start: now, end: now + length });
                (work, now) = (work - length, now + length);
            }
        }
    }

    pub(super) fn into_solution(self) -> Solution {
        Solution::migrating(
            self.part,
            self.latest.iter().map(Option::is_some).collect(),
            self.pieces,
        )
    }
}
