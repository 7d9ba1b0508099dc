//! The states of one step, and the test that keeps dominated ones out.

use crate::labelling::predecessors::Link;
use crate::labelling::profiles::{Outline, Profiles};
use crate::labelling::successors::Successors;
use crate::labelling::tuning::beam::TOLERANCES;
use crate::labelling::tuning::exact::COMPARED;
use crate::problem::demand::is_within;
use crate::problem::part::{Part, horizon};
use crate::problem::time::Time;

#[derive(Clone, Copy)]
pub(super) struct State<T> {
    pub(super) value: T,
    pub(super) link: Link,
    /// The guide's bonuses for the jobs taken.
    pub(super) bonus: i64,
}

/// A machine and its profile. Loads are ordered by their pending work.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Load(u32);

impl Load {
    /// The memory cap keeps the numbers of profiles below 2^24.
    pub(super) fn new(profile: u32, machine: u8) -> Self {
        Self(profile << 8 | u32::from(machine))
    }

    pub(super) fn profile(self) -> u32 {
        self.0 >> 8
    }

    pub(super) fn machine(self) -> u8 {
        self.0 as u8
    }
}

pub(super) struct Front<T> {
    pub(super) states: Vec<State<T>>,
    /// m for each state, the fullest first.
    loads: Vec<Load>,
    machines: usize,
}

impl<T: Copy> Front<T> {
    /// The one state before the first step.
    pub(super) fn idle(machines: usize) -> Self
    where
        T: Default,
    {
        let loads = (0..machines).map(|machine| Load::new(0, machine as u8)).collect();
        Self {
            states: vec![State { value: T::default(), link: Link::START, bonus: 0 }],
            loads,
            machines,
        }
    }

    pub(super) fn loads(&self, state: usize) -> &[Load] {
        &self.loads[state * self.machines..][..self.machines]
    }

    pub(super) fn clear(&mut self) {
        self.states.clear();
        self.loads.clear();
    }

    pub(super) fn push(&mut self, state: State<T>, loads: &[Load]) {
        self.states.push(state);
        self.loads.extend_from_slice(loads);
    }

    /// Lists in order those of the first `count` profiles that some state has.
    pub(super) fn list_profiles(&self, count: usize, list: &mut Vec<u32>) {
        list.clear();
        list.resize(count, u32::MAX);
        self.loads.iter().for_each(|load| list[load.profile() as usize] = load.profile());
        list.retain(|&profile| profile != u32::MAX);
    }
}

/// Marks for a state's value and its seven fullest machines. A state that dominates another has no
/// higher mark anywhere, and one instruction compares them all.
type Signature = [u8; 16];

/// Finds dominated states. It may miss some, which costs only time.
#[derive(Default)]
pub(super) struct Dominance<T> {
    horizon: T,
    /// Values are marked in steps of 2 to this power.
    pub(super) value_step: u32,
    /// A beam does better with diverse states, so it also drops those that are nearly dominated:
    /// it judges a new state as if it had this share less room.
    tolerance: f64,
    /// With how many states a new one is compared, times m².
    compared: usize,
    tightened: Profiles<T>,
    outlines: Vec<Outline<T>>,
    /// For each profile, plain and tightened: marks for its work and for its urgency.
    marks: Vec<[[u8; 2]; 2]>,
    /// Those of the first states of the front.
    signatures: Vec<Signature>,
    /// By the hash of its profiles, the last state that was admitted.
    twins: Vec<u32>,
    /// For each machine of the last state that dominated another, the other's that it is within.
    pub(super) partners: Vec<u8>,
}

impl<T: Time> Dominance<T> {
    pub(super) fn new(part: &Part<T>) -> Self {
        Self {
            horizon: horizon(part.jobs),
            value_step: part.average.weight().ilog2().saturating_sub(4),
            tolerance: TOLERANCES[1],
            partners: vec![0; part.machines],
            ..Self::default()
        }
    }

    /// Starts on a front of about `size`. `crowding` is how full the last one was, in a beam.
    pub(super) fn prepare(
        &mut self,
        plain: &Successors<T>,
        now: T,
        crowding: Option<f64>,
        size: usize,
    ) {
        self.compared = COMPARED[usize::from(crowding.is_some())];
        let tolerance = crowding.map_or(0.0, |crowding| {
            let change = libm::exp((0.1 * (crowding - 0.5)).min(1.0));
            self.tolerance = (self.tolerance * change).clamp(TOLERANCES[0], TOLERANCES[2]);
            self.tolerance
        });
        // Eight marks to the octave, down from the longest time there is.
        let level = |time: T| (time.float() + 1.0).to_bits() >> 49;
        let mark = |time: T| level(self.horizon - now).saturating_sub(level(time)).min(255) as u8;
        let marks = |outline: &Outline<T>| [255 - mark(outline.work(now)), mark(outline.laxity)];
        self.tightened.clear();
        self.outlines.clear();
        self.marks.clear();
        for (outline, profile) in plain.outlines.iter().zip(0..) {
            self.tightened.push_tightened(&plain.profiles[profile], now, tolerance);
            let tightened = Outline::of(&self.tightened[profile]);
            self.outlines.push(tightened);
            self.marks.push([marks(outline), marks(&tightened)]);
        }
        self.signatures.clear();
        self.twins.clear();
        self.twins.resize((4 * size).next_power_of_two(), u32::MAX);
    }

    /// A state of `front` that dominates this one. If there is none, this must be the next to join.
    pub(super) fn stronger(
        &mut self,
        front: &Front<T>,
        plain: &Successors<T>,
        value: T,
        loads: &[Load],
        work: &mut usize,
    ) -> Option<usize> {
        let mix = |hash: u64, load: &Load| {
            (hash.rotate_left(23) ^ u64::from(load.profile())).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let bucket = (loads.iter().fold(0, mix) >> 32) as usize & (self.twins.len() - 1);
        let best = front.states.first().map_or(value, |state| state.value);
        let behind = (((best - value).into() >> self.value_step) + 128).clamp(0, 255) as u8;
        let limits = self.signature(behind, loads, 1);
        let Self { tightened, outlines, partners, .. } = self;
        let mut dominates = |other: usize| {
            *work += 15 * loads.len();
            front.states.get(other).is_some_and(|state| state.value >= value)
                && has_room_of((plain, front.loads(other)), (tightened, outlines, loads), partners)
        };
        if dominates(self.twins[bucket] as usize) {
            return Some(self.twins[bucket] as usize);
        }
        let is_below =
            |marks: &Signature| marks.iter().zip(&limits).fold(true, |all, (a, b)| all & (a <= b));
        let stronger = self
            .signatures
            .iter()
            .enumerate()
            .position(|(other, marks)| is_below(marks) && dominates(other));
        *work += stronger.unwrap_or(self.signatures.len());
        if stronger.is_none() {
            self.twins[bucket] = front.states.len() as u32;
            if self.signatures.len() * loads.len().pow(2) < self.compared {
                self.signatures.push(self.signature(behind, loads, 0));
            }
        }
        stronger
    }

    fn signature(&self, behind: u8, loads: &[Load], kind: usize) -> Signature {
        let mut signature = [0; 16];
        signature[0] = behind;
        for (rank, load) in loads.iter().take(7).enumerate() {
            [signature[1 + rank], signature[8 + rank]] = self.marks[load.profile() as usize][kind];
        }
        signature[8..8 + loads.len().min(7)].sort_unstable();
        signature
    }
}

/// Whether each of `roomy` is within a machine of `full` of its own, which is then its partner. The
/// fullest choose first, and take the least urgent that will do.
fn has_room_of<T: Time>(
    (plain, roomy): (&Successors<T>, &[Load]),
    (tightened, outlines, full): (&Profiles<T>, &[Outline<T>], &[Load]),
    partners: &mut [u8],
) -> bool {
    let mut matched = 0_u64;
    roomy.iter().map(|load| load.profile()).zip(partners).all(|(small, partner)| {
        let outline = |index: usize| &outlines[full[index].profile() as usize];
        let covers = |&index: &usize| {
            matched >> index & 1 == 0
                && plain.outlines[small as usize].may_be_within(outline(index))
                && is_within(&plain.profiles[small], &tightened[full[index].profile()])
        };
        let found = (0..full.len()).filter(covers).max_by_key(|&index| outline(index).laxity);
        found.inspect(|&index| (matched, *partner) = (matched | 1 << index, index as u8)).is_some()
    })
}
