//! The labels for several machines without migration.

use std::cmp::Reverse;

use super::guide::Guide;
use super::machine_arcs::MachineArcs;
use super::niches::Niches;
use super::pareto_front::{Dominance, Front, Load, State};
use super::predecessors::Link;
use super::profiles::{self, Step};
use super::search::{self, Labels, Outcome, Stage, Task};
use super::successors::{NO_ROOM, Successors};
use crate::portfolio::budget::{Budget, MEMORY_CAP};
use crate::problem::time::Time;

pub(crate) const MOST_MACHINES: usize = 64;
/// With its candidates and its share of the profiles.
const BYTES_PER_LOAD: usize = 256;

/// A state that may be made from `parent`.
#[derive(Clone, Copy)]
struct Candidate {
    score: i64,
    parent: u32,
    /// Which of the parent's loads takes the job, if any.
    taker: Option<u8>,
}

struct Machines<'a, T, G, S> {
    task: &'a Task<'a, T>,
    guide: &'a mut G,
    steps: S,
    /// The profiles and the states after the last step, and before it.
    profiles: [Successors<T>; 2],
    fronts: [Front<T>; 2],
    /// The profiles that states had before the step, and the estimates of those after it.
    live: Vec<u32>,
    estimates: Vec<i64>,
    candidates: Vec<Candidate>,
    dominance: Dominance<T>,
    niches: Niches,
    arcs: MachineArcs,
}

pub(crate) fn search<T: Time>(
    task: &Task<T>,
    guide: &mut impl Guide<T>,
    budget: &mut Budget,
) -> Option<Outcome> {
    let labels = Machines {
        task,
        guide,
        steps: profiles::steps(task.part.jobs),
        profiles: [Successors::idle(), Successors::default()],
        fronts: [Front::idle(task.part.machines), Front::idle(task.part.machines)],
        live: Vec::new(),
        estimates: Vec::new(),
        candidates: Vec::new(),
        dominance: Dominance::new(&task.part),
        niches: Niches::default(),
        arcs: MachineArcs::default(),
    };
    search::search(labels, task, budget)
}

impl<T: Time, G: Guide<T>, S: Iterator<Item = Step<T>>> Labels<T> for Machines<'_, T, G, S> {
    fn len(&self) -> usize {
        self.fronts[0].states.len()
    }

    fn extend(&mut self, stage: &mut Stage<T>, budget: &mut Budget) -> Option<()> {
        let (job, step) = (stage.job, &self.steps.next()?);
        self.profiles.swap(0, 1);
        self.fronts.swap(0, 1);
        let ([after, before], parents) = (&mut self.profiles, &self.fronts[1]);
        let width = stage.beam.width(job, parents.states.len(), budget);
        let width = width.min(MEMORY_CAP / BYTES_PER_LOAD / self.task.part.machines);
        parents.list_profiles(before.outlines.len(), &mut self.live);
        after.follow(before, self.live.iter().copied(), step);
        self.guide.appraise(job, step, &self.live, after, &mut self.estimates);
        budget.spend(300 + after.work()?).then_some(())?;

        self.propose(stage);
        let proposing = (30 + self.task.part.machines) * self.candidates.len();
        budget.spend(proposing).then_some(())?;
        let crowding = self.fronts[1].states.len() as f64 / width as f64;
        let crowding = (!stage.beam.is_exact).then_some(crowding);
        self.dominance.prepare(
            &self.profiles[0],
            step.next_release,
            crowding,
            self.candidates.len().min(width),
        );
        if stage.arcs.is_some() {
            self.arcs.reset(self.fronts[1].states.len(), self.task.part.machines);
        }
        self.select(stage, step.next_release, width, budget)?;
        stage.arcs.iter_mut().for_each(|arcs| self.arcs.write(&self.fronts[1], arcs));
        Some(())
    }

    fn paths(&mut self) -> impl Iterator<Item = (T, &mut Link)> {
        self.fronts[0].states.iter_mut().map(|state| (state.value, &mut state.link))
    }
}

impl<T: Time, G: Guide<T>, S> Machines<'_, T, G, S> {
    /// Lists the states that could follow and still reach what is wanted, the best first.
    fn propose(&mut self, &Stage { job, needed, .. }: &Stage<T>) {
        let (least, bonus) =
            (self.guide.least_promise(job, self.task.wanted), self.guide.bonus(job));
        let (average, weight) = (self.task.part.average, self.task.part.jobs[job].weight);
        let gain = average.ceil(weight.into());
        let arcs = |load: Load| self.profiles[0].arcs[load.profile() as usize];
        let estimate = |profile: u32| self.estimates[profile as usize];
        self.candidates.clear();
        for (state, parent) in self.fronts[1].states.iter().zip(0..) {
            let loads = self.fronts[1].loads(parent as usize);
            let room: i64 = loads.iter().map(|&load| estimate(arcs(load)[0])).sum();
            let promise = average.ceil(state.value.into()) + room;
            if promise >= least && state.value >= needed {
                self.candidates.push(Candidate {
                    score: promise + state.bonus,
                    parent,
                    taker: None,
                });
            }
            for (index, &load) in loads.iter().enumerate() {
                let [skip, take] = arcs(load);
                let is_repeated = index > 0 && loads[index - 1].profile() == load.profile();
                if take == NO_ROOM || is_repeated {
                    continue;
                }
                let promise = promise + gain + estimate(take) - estimate(skip);
                if promise >= least && state.value + weight >= needed {
                    let score = promise + state.bonus + bonus;
                    self.candidates.push(Candidate { score, parent, taker: Some(index as u8) });
                }
            }
        }
        // Ties are broken, so that every compiler gives the same order.
        self.candidates.sort_unstable_by_key(|it| (Reverse(it.score), it.parent, it.taker));
    }

    /// Makes states of the first `width` candidates that are not dominated. In a beam they must
    /// also find room in their niches.
    fn select(
        &mut self,
        stage: &mut Stage<T>,
        now: T,
        width: usize,
        budget: &mut Budget,
    ) -> Option<()> {
        let (job, bonus) = (stage.job, self.guide.bonus(stage.job));
        let ([front, parents], profiles) = (&mut self.fronts, &self.profiles[0]);
        front.clear();
        self.niches.reset(if stage.beam.is_exact { 1 } else { width.min(self.candidates.len()) });
        let mut loads = [Load::default(); MOST_MACHINES];
        let loads = &mut loads[..self.task.part.machines];
        for &Candidate { parent, taker, .. } in &self.candidates {
            let (mut state, taker) = (parents.states[parent as usize], taker.map(usize::from));
            let old_loads = parents.loads(parent as usize);
            for (index, (load, old)) in loads.iter_mut().zip(old_loads).enumerate() {
                let arcs = profiles.arcs[old.profile() as usize];
                *load = Load::new(arcs[usize::from(taker == Some(index))], old.machine());
            }
            state.value += if taker.is_some() { self.task.part.jobs[job].weight } else { T::ZERO };

            let pending =
                |load: &Load| profiles.outlines[load.profile() as usize].work(now).float();
            let value = state.value.into() >> self.dominance.value_step;
            let Some(niche) = self.niches.vacancy(value, loads.iter().map(pending).sum()) else {
                budget.spend(20 + 4 * loads.len());
                continue;
            };
            loads.sort_unstable_by_key(|&load| Reverse(load));

            let mut work = 40 + 12 * loads.len();
            let stronger = self.dominance.stronger(front, profiles, state.value, loads, &mut work);
            budget.spend(work).then_some(())?;
            let is_new = stronger.is_none();
            if stage.arcs.is_some() {
                let partners = self.dominance.partners.iter().enumerate();
                let new = partners.map(|(own, &to)| loads[if is_new { own } else { to.into() }]);
                let (choice, target) =
                    (taker.map_or(0, |taker| taker + 1), stronger.unwrap_or(front.states.len()));
                self.arcs.connect((parent as usize, old_loads), choice, target, new);
            }
            if is_new && front.states.len() == width {
                stage.beam.is_exact = false;
                break;
            } else if is_new {
                if let Some(taker) = taker {
                    let link = stage.predecessors.extend(
                        state.link,
                        job,
                        old_loads[taker].machine().into(),
                    );
                    state = State { link, bonus: state.bonus + bonus, ..state };
                }
                front.push(state, loads);
                *niche += u16::from(!stage.beam.is_exact);
            }
        }
        Some(())
    }
}
