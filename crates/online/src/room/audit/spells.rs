//! One machine's spells of low room, for all sizes q at once: Lemmas 2 to 4.
//!
//! A spell for the level Gq ends when the room rises through that level. So each rise of the room
//! ends one spell for each level that it passes, and a stack knows where those began.

use slackline_model::{Job, Ticks};

use super::history::Event;
use crate::room::IDLE;
use crate::room::constants::Constants;

#[derive(Default)]
pub(super) struct Spells {
    /// N
    pub(super) admitted: usize,
    /// σ∫dt/R
    pub(super) integral: f64,
    /// ∫ Σ min(q, length/η) dq/q², summed over the spells of each size q.
    pub(super) tails: f64,
    pub(super) longest_share: f64,
    pub(super) too_long: usize,
    pub(super) too_long_for_control: usize,
}

/// An admission, as the start of the spells for all levels up to the room just before it.
struct Start {
    time: Ticks,
    room_before: Ticks,
    /// The total size of it and the later jobs, but for those of the starts above it.
    new_jobs: Ticks,
}

impl Spells {
    pub(super) fn of(history: &[Event], jobs: &[Job], constants: &Constants) -> Self {
        let mut sweep = Sweep::new(constants);
        let mut last: Option<&Event> = None;
        for event in history {
            let before = last.map_or(IDLE, |last| last.room_at(event.time, constants));
            if let Some(last) = last.filter(|last| last.base != IDLE) {
                let from = last.room(constants);
                sweep.spells.integral += libm::log1p((before - from) as f64 / level(from));
                sweep.rise(from, before, last.time, true);
            }
            if event.admits {
                let new_jobs = jobs[event.job].processing;
                sweep.starts.push(Start { time: event.time, room_before: before, new_jobs });
                sweep.spells.admitted += 1;
            } else {
                sweep.rise(before, event.room(constants), event.time, false);
            }
            last = Some(event);
        }
        sweep.spells
    }
}

/// A room as a float. Only a control can have less than one tick, and no job is shorter than that.
fn level(room: Ticks) -> f64 {
    if room == IDLE { f64::INFINITY } else { room.max(1) as f64 }
}

struct Sweep<'a> {
    constants: &'a Constants,
    g: f64,
    /// ση
    patience: f64,
    starts: Vec<Start>,
    spells: Spells,
}

impl<'a> Sweep<'a> {
    fn new(constants: &'a Constants) -> Self {
        let g = constants.waiting_factor().to_f64();
        let patience = (constants.eta() * &constants.sigma).to_f64();
        Self { constants, g, patience, starts: Vec::new(), spells: Spells::default() }
    }

    /// At `time` the room starts to rise: `gradually` at the rate σ, or in a jump.
    fn rise(&mut self, from: Ticks, to: Ticks, time: Ticks, gradually: bool) {
        let mut reached = from;
        while let Some(&Start { time: start, room_before, new_jobs }) = self.starts.last() {
            // Lengths are kept times σ, which makes them whole.
            let so_far = self.constants.sigma.times_floor(time - start);
            let length = |room: Ticks| if gradually { so_far + (room - from) } else { so_far };
            let next = room_before.clamp(reached, to.max(reached));
            if reached < next {
                self.test_lemma_3(length(next), new_jobs);
                self.add_tails(reached, next, length(reached), gradually);
            }
            if room_before > to {
                return;
            }
            reached = next;
            self.starts.pop();
            if let Some(outer) = self.starts.last_mut() {
                outer.new_jobs += new_jobs;
            }
        }
    }

    fn test_lemma_3(&mut self, length: Ticks, new_jobs: Ticks) {
        let (spells, allowed) = (&mut self.spells, self.constants.inflated(new_jobs));
        spells.longest_share = spells.longest_share.max(length as f64 / allowed as f64);
        spells.too_long += usize::from(length > allowed);
        spells.too_long_for_control += usize::from(length > new_jobs);
    }

    /// The tails for the levels from `low` to `high`. `length` is that of the lowest spell.
    fn add_tails(&mut self, low: Ticks, high: Ticks, length: Ticks, gradually: bool) {
        // Over these sizes, length/η is the line `first` + `slope`·(q − `least`).
        let (least, first) = (level(low) / self.g, length as f64 / self.patience);
        let slope = if gradually { self.g / self.patience } else { 0.0 };
        let width = if high == IDLE { f64::INFINITY } else { (high - low) as f64 / self.g };
        let crossing = ((first - least) / (1.0 - slope)).max(0.0).min(width);
        // On each side of the crossing one of the two is the smaller throughout.
        let part = |offset: f64, width: f64| {
            let (q, line) = (least + offset, first + slope * offset);
            let (of_size, share) = (libm::log1p(width / q), (1.0 + q / width).recip());
            let rising = if gradually { slope * (of_size - share).max(0.0) } else { 0.0 };
            of_size.min(line / q * share + rising)
        };
        self.spells.tails += part(0.0, crossing) + part(crossing, width - crossing);
    }
}
