//! The sweep for several machines without migration.
//!
//! A state is a profile for each machine and the number of jobs taken. If all states that are not
//! dominated can be kept, the result is optimal. Otherwise the most promising go on, as a beam.

use std::cmp::Reverse;

use super::{Method, Outlook, Turn};
use crate::budget::{Budget, MEMORY_CAP};
use crate::part::Part;
use crate::plan::Plan;
use crate::time::Time;
use crate::tools::beam::Beam;
use crate::tools::diagram::{Diagram, ONE};
use crate::tools::profile::{self};
use crate::tools::successors::{NO_ROOM, Successors};
use crate::tools::trail::{Link, Trail};

pub(super) const MOST_MACHINES: usize = 64;

pub(super) struct ManyMachines;

impl<T: Time> Method<T> for ManyMachines {
    fn name(&self) -> &'static str {
        "sweep"
    }

    fn share(&self, part: &Part<T>) -> u64 {
        if !part.migration && (2..=MOST_MACHINES).contains(&part.machines) { 8 } else { 0 }
    }

    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        sweep(turn, None, budget);
        Outlook::Good
    }
}

/// Bounds what a state can still gain, by the configurations.
pub(super) struct Guide<'a> {
    diagram: &'a Diagram,
    longest: Vec<i64>,
    /// Σ (1 − weight) from each job on.
    rests: Vec<i64>,
    machines: usize,
}

impl<'a> Guide<'a> {
    pub(super) fn new(diagram: &'a Diagram, weights: &[f64], machines: usize) -> Self {
        let weights: Vec<_> =
            weights.iter().map(|weight| ((weight * ONE as f64) as i64).clamp(0, ONE)).collect();
        let mut rests = vec![0; weights.len() + 1];
        for (job, weight) in weights.iter().enumerate().rev() {
            rests[job] = rests[job + 1] + ONE - weight;
        }
        Self { diagram, longest: diagram.longest_paths(&weights), rests, machines }
    }

    pub(super) fn bound(&self) -> i64 {
        self.rests[0] + self.machines as i64 * self.longest[0]
    }
}

#[derive(Clone, Copy)]
struct State {
    taken: u32,
    link: Link,
}

#[derive(Clone, Copy)]
struct Candidate {
    score: i64,
    parent: u32,
    /// Which of the parent's seats takes the job, or m.
    seat: u8,
}

/// A profile's number and, in the lowest byte, its machine.
type Seat = u32;

pub(super) fn sweep<T: Time>(turn: &Turn<T>, guide: Option<&Guide>, budget: &mut Budget) {
    let Part { jobs, machines, .. } = *turn.part;
    let prices = turn.board.prices();
    let known = turn.board.lower();
    let (mut before, mut after) = (Successors::idle(), Successors::default());
    let mut states = vec![State { taken: 0, link: Link::START }];
    let mut seats: Vec<Seat> = (0..machines as u32).collect();
    let (mut next_states, mut next_seats) = (Vec::<State>::new(), Vec::<Seat>::new());
    let mut nodes = vec![0_u32];
    let mut worths: Vec<(i64, u32)> = Vec::new();
    let mut live = vec![true];
    let mut candidates = Vec::new();
    let mut signatures: Vec<[u8; 16]> = Vec::new();
    let mut seen: Vec<u32> = Vec::new();
    let mut marks: Vec<[u8; 2]> = Vec::new();
    let mut trail = Trail::default();
    let mut beam = Beam::new(jobs.len(), budget);
    let scan = 1024.0_f64 as usize;
    let factor = 1.0_f64;
    let mean = jobs.iter().map(|job| job.size.float()).sum::<f64>() / jobs.len() as f64;
    for (job, step) in profile::steps(jobs).enumerate() {
        let width = beam.width(job, states.len(), budget).min(MEMORY_CAP / 256 / machines);
        let numbers = (0..live.len() as u32).filter(|&number| live[number as usize]);
        after.follow(&before, numbers.clone(), &step);
        worths.clear();
        if let Some(guide) = guide {
            worths.resize(after.outlines.len(), (i64::MAX, 0));
            let layer = guide.diagram.layer(job);
            for from in numbers {
                let arcs = guide.diagram.arcs[layer.start + nodes[from as usize] as usize];
                for (to, node) in after.arcs[from as usize].into_iter().zip(arcs) {
                    if let Some(worth) = worths.get_mut(to as usize) {
                        *worth = (*worth).min((guide.longest[layer.end + node as usize], node));
                    }
                }
            }
            nodes.clear();
            nodes.extend(worths.iter().map(|&(_, node)| node));
        } else {
            let price = |work: T| match &prices {
                Some(prices) => {
                    prices.until(step.next_release + work) - prices.until(step.next_release)
                }
                None => 0.5 * work.float() / mean,
            };
            worths.extend(after.outlines.iter().map(|outline| {
                (-((factor * price(outline.work)).min(1e6) * ONE as f64) as i64, 0)
            }));
        }

        candidates.clear();
        let jobs_left = jobs.len() - job - 1;
        let least = guide.map_or(i64::MIN, |guide| (known as i64 + 1) * ONE - guide.rests[job + 1]);
        for ((state, seats), parent) in states.iter().zip(seats.chunks_exact(machines)).zip(0..) {
            let arcs = |seat: Seat| after.arcs[seat as usize >> 8];
            let worth = |number: u32| worths[number as usize].0;
            let score = i64::from(state.taken) * ONE
                + seats.iter().map(|&seat| worth(arcs(seat)[0])).sum::<i64>();
            if score >= least && state.taken as usize + jobs_left > known {
                candidates.push(Candidate { score, parent, seat: machines as u8 });
            }
            for (index, &seat) in seats.iter().enumerate() {
                let [skip, take] = arcs(seat);
                if take != NO_ROOM && (index == 0 || seats[index - 1] >> 8 != seat >> 8) {
                    let score = score + ONE + worth(take) - worth(skip);
                    if score >= least && state.taken as usize + 1 + jobs_left > known {
                        candidates.push(Candidate { score, parent, seat: index as u8 });
                    }
                }
            }
        }
        if !budget.spend(100 * after.outlines.len() + 4 * seats.len() + 30 * candidates.len())
            || trail.bytes() > MEMORY_CAP / 2
        {
            return;
        }
        candidates.sort_unstable_by_key(|candidate| Reverse(candidate.score));

        let outlines = &after.outlines;
        let most_room = outlines
            .iter()
            .filter(|o| o.work > T::ZERO)
            .map(|o| o.start - step.next_release)
            .max()
            .unwrap_or(T::ZERO)
            .float()
            + 1.0;
        let most_work = outlines.last().map_or(0.0, |o| o.work.float()) + 1.0;
        marks.clear();
        marks.extend(outlines.iter().map(|o| {
            [
                (255.0 * (o.work.float() / most_work).sqrt()) as u8,
                255 - (255.0 * ((o.start - step.next_release).float() / most_room).sqrt()) as u8,
            ]
        }));
        let most_taken = states.iter().map(|state| state.taken).max().unwrap_or(0) + 1;
        next_states.clear();
        next_seats.clear();
        signatures.clear();
        seen.clear();
        seen.resize((4 * candidates.len().min(width)).next_power_of_two(), u32::MAX);
        for candidate in &candidates {
            let parent = states[candidate.parent as usize];
            let takes = usize::from(candidate.seat) < machines;
            let taken = parent.taken + u32::from(takes);
            let old = &seats[candidate.parent as usize * machines..][..machines];
            let mut new = [0; MOST_MACHINES];
            let new = &mut new[..machines];
            for (index, (new, &seat)) in new.iter_mut().zip(old).enumerate() {
                *new = after.arcs[seat as usize >> 8]
                    [usize::from(index == usize::from(candidate.seat))]
                    << 8
                    | seat & 255;
            }
            new.sort_unstable_by_key(|&seat| Reverse(seat));
            let mut signature = [0; 16];
            signature[0] = (most_taken - taken).min(255) as u8;
            let lanes = machines.min(7);
            for (lane, &seat) in new.iter().take(7).enumerate() {
                signature[1 + lane] = marks[seat as usize >> 8][0];
                signature[8 + lane] = marks[seat as usize >> 8][1];
            }
            signature[8..8 + lanes].sort_unstable();
            let hash = new.iter().fold(0_u64, |hash, &seat| {
                (hash.rotate_left(23) ^ u64::from(seat >> 8)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
            });
            let bucket = (hash >> 32) as usize & (seen.len() - 1);
            let dominates = |other: usize| {
                if next_states[other].taken < taken {
                    return false;
                }
                let mut used = 0_u64;
                next_seats[other * machines..][..machines].iter().all(|&small| {
                    let (small, mut best) = (small >> 8, None);
                    for (index, &large) in new.iter().enumerate() {
                        let large = large >> 8;
                        let outline = &outlines[large as usize];
                        if used >> index & 1 == 0
                            && best.is_none_or(|(start, _)| outline.start > start)
                            && (small == large
                                || outlines[small as usize].may_be_within(outline)
                                    && profile::is_within(
                                        &after.profiles[small],
                                        &after.profiles[large],
                                    ))
                        {
                            best = Some((outline.start, index));
                        }
                    }
                    best.map(|(_, index)| used |= 1 << index).is_some()
                })
            };
            let mut compared = 0;
            let scanned = &signatures[..signatures.len().min(scan)];
            let is_dominated = seen[bucket] != u32::MAX && dominates(seen[bucket] as usize)
                || scanned.iter().enumerate().any(|(other, theirs)| {
                    compared += 1;
                    theirs.iter().zip(&signature).fold(true, |all, (a, b)| all & (a <= b)) && {
                        compared += 10 * machines;
                        dominates(other)
                    }
                });
            if !budget.spend(30 + 10 * machines + compared) {
                return;
            }
            if is_dominated {
                continue;
            }
            if next_states.len() >= width {
                beam.is_exact = false;
                break;
            }
            let link = if takes {
                trail.extend(parent.link, job, (old[usize::from(candidate.seat)] & 255) as u16)
            } else {
                parent.link
            };
            seen[bucket] = next_states.len() as u32;
            next_states.push(State { taken, link });
            next_seats.extend_from_slice(new);
            signatures.push(signature);
        }
        std::mem::swap(&mut states, &mut next_states);
        std::mem::swap(&mut seats, &mut next_seats);
        std::mem::swap(&mut before, &mut after);
        live.clear();
        live.resize(before.outlines.len(), false);
        seats.iter().for_each(|&seat| live[seat as usize >> 8] = true);
        trail.tidy(&mut states, |state| &mut state.link);
        if states.is_empty() {
            break;
        }
    }
    let best = states.iter().max_by_key(|state| state.taken);
    if let Some(best) = best {
        turn.offer(Plan::Assigned(trail.assignment(best.link, jobs.len())));
    }
    if beam.is_exact {
        turn.bound(best.map_or(known, |best| best.taken as usize));
    }
}
