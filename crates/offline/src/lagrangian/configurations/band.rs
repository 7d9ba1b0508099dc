//! Jobs of similar sizes, with a [`Diagram`] and multipliers of their own.

use super::diagram::{Blueprint, Diagram};
use super::smoothing::Smoothing;
use crate::certificate::proof::Proof;
use crate::lagrangian::capacity::costs::Costs;
use crate::lagrangian::tuning::configurations::*;
use crate::portfolio::budget::{Budget, MEMORY_CAP};
use crate::problem::part::{Job, Part};
use crate::problem::time::Time;
use crate::problem::value::{Average, ONE};

pub(super) struct Band<T> {
    /// In order. Their origins are their indices in the part.
    pub(super) jobs: Vec<Job<T>>,
    scales: Vec<T>,
    multipliers: Vec<f64>,
    last_multipliers: Vec<f64>,
    pub(super) diagram: Option<Diagram>,
    tolerance: f64,
}

impl<T: Time> Band<T> {
    /// The bands of `members`, which are jobs and their scales. The shortest jobs come first.
    /// The `effort` is the work for each job, over the usual.
    pub(super) fn all(members: &[(Job<T>, T)], may_split: bool, effort: f64) -> Vec<Self> {
        let tolerance = (FIRST_TOLERANCE.0 / effort.sqrt()).min(FIRST_TOLERANCE.1);
        let longest = members.iter().map(|(job, _)| job.size).max().unwrap_or(T::ZERO);
        let tier = |(job, _): &(Job<T>, T)| if may_split { tier(job.size, longest) } else { 0 };
        let tiers: Vec<_> = members.iter().map(tier).collect();
        let band = |first: u32| {
            let own = members
                .iter()
                .zip(&tiers)
                .filter(|(_, tier)| (first..first + TIERS).contains(tier));
            let (jobs, scales) = own.map(|(&member, _)| member).unzip();
            Self {
                jobs,
                scales,
                multipliers: Vec::new(),
                last_multipliers: Vec::new(),
                diagram: None,
                tolerance,
            }
        };
        let last = tiers.iter().max().map_or(0, |tier| tier.saturating_sub(TIERS - 1));
        (0..=last).rev().map(band).filter(|band| !band.jobs.is_empty()).collect()
    }

    /// Divides the `multipliers` of the part's jobs evenly among the bands that they are in.
    pub(super) fn share_out(bands: &mut [Self], multipliers: &[f64]) {
        let mut counts = vec![0.0; multipliers.len()];
        bands.iter().flat_map(|band| &band.jobs).for_each(|job| counts[job.origin as usize] += 1.0);
        for band in bands {
            let origins = band.jobs.iter().map(|job| job.origin as usize);
            band.multipliers = origins.map(|job| multipliers[job] / counts[job]).collect();
            band.last_multipliers.clone_from(&band.multipliers);
        }
    }

    pub(super) fn len(&self) -> usize {
        self.jobs.len()
    }

    /// Builds a diagram that is finest where the present multipliers need it, or keeps the last one.
    pub(super) fn rebuild(&mut self, margin: f64, memory: usize, budget: &mut Budget) {
        let Self { jobs, multipliers, scales, tolerance, .. } = self;
        let blueprint =
            Blueprint { jobs, multipliers, scales, tolerance: *tolerance, margin, memory };
        let diagram = Diagram::build(&blueprint, budget);
        // The next one should take about two thirds of what it may.
        let needed = diagram.as_ref().map_or(2.0 * *tolerance, |diagram| diagram.tolerance);
        *tolerance =
            (needed * (1.5 * budget.progress()).max(0.15)).clamp(TOLERANCES[0], TOLERANCES[1]);
        self.diagram = diagram.or(self.diagram.take());
    }

    /// Whether a diagram of some jobs from its middle has few nodes for each.
    pub(super) fn has_few_nodes(&self, budget: &mut Budget) -> bool {
        let first = self.len().saturating_sub(SAMPLE.0) / 2;
        let sample = first..self.len().min(first + SAMPLE.0);
        let (nodes, tolerance) = (FEW_NODES * sample.len(), FIRST_TOLERANCE.0);
        let blueprint = Blueprint {
            jobs: &self.jobs[sample.clone()],
            multipliers: &self.multipliers[sample.clone()],
            scales: &self.scales[sample],
            tolerance,
            margin: HOT,
            memory: MEMORY_CAP,
        };
        let work = (NODE_WORK * nodes) as u64;
        let diagram = budget.lend_work(work, |budget| Diagram::build(&blueprint, budget));
        // One that had to be coarser would have had about so many times its nodes.
        diagram.is_some_and(|it| it.arcs.len() as f64 * it.tolerance / tolerance <= nodes as f64)
    }

    /// The work of a call of `adjust`.
    pub(super) fn work(&self) -> usize {
        self.diagram.as_ref().map_or(0, |diagram| 7 * diagram.arcs.len() + 100 * self.jobs.len())
    }

    /// Takes its multipliers off the `rests` of the part's jobs, if it has a diagram to answer for them.
    pub(super) fn charge(&self, rests: &mut [f64]) {
        for (job, multiplier) in
            self.jobs.iter().zip(&self.multipliers).filter(|_| self.diagram.is_some())
        {
            rests[job.origin as usize] -= multiplier;
        }
    }

    /// Its multipliers in units of 1/[`ONE`] average jobs. None is above its job's weight.
    pub(super) fn whole_multipliers(&self, average: Average) -> Vec<i64> {
        let whole = |(multiplier, job): (&f64, &Job<T>)| {
            ((multiplier * ONE as f64) as i64).clamp(0, average.ceil(job.weight.into()))
        };
        self.multipliers.iter().zip(&self.jobs).map(whole).collect()
    }

    /// Adds its inequality to `costs`: no machine holds more than the longest path.
    pub(super) fn settle(&self, part: &Part<T>, costs: &mut Costs) {
        let Some(diagram) = &self.diagram else { return };
        let multipliers = self.whole_multipliers(part.average);
        for (job, multiplier) in self.jobs.iter().zip(&multipliers) {
            costs.of_jobs[job.origin as usize] += multiplier;
        }
        costs.total += part.machines as i128 * i128::from(diagram.longest_paths(&multipliers)[0]);
    }

    /// Adds the same inequality to `proof`.
    pub(super) fn record(&self, part: &Part<T>, proof: &mut Proof) {
        let Some(diagram) = &self.diagram else { return };
        let multipliers = self.whole_multipliers(part.average);
        let (jobs, longest) =
            (self.jobs.iter().map(|job| job.origin), diagram.longest_paths(&multipliers)[0]);
        proof.diagram(jobs, &multipliers, longest, &diagram.record());
    }

    /// Moves value between the multipliers and the `rests`, until m paths take each job by its [`share`].
    pub(super) fn adjust(
        &mut self,
        rests: &mut [f64],
        machines: usize,
        temperature: f64,
        smoothing: &mut Smoothing,
    ) {
        let Self { jobs, multipliers, last_multipliers, diagram: Some(diagram), .. } = self else {
            return;
        };
        for ((job, multiplier), last) in
            jobs.iter().zip(multipliers.iter_mut()).zip(last_multipliers)
        {
            (*last, *multiplier) =
                (*multiplier, (*multiplier + MOMENTUM * (*multiplier - *last)).max(0.0));
            rests[job.origin as usize] -= *multiplier - *last;
        }
        smoothing.adjust(diagram, multipliers, temperature, |job, multiplier, odds| {
            let rest = &mut rests[jobs[job].origin as usize];
            // The boost multiplies the paths' odds and divides those of the share: a quadratic.
            let (m, against) = (machines as f64, odds_against(*rest, temperature));
            let linear = (m - 1.0) * odds;
            let boost = 2.0 / (linear + (linear * linear + 4.0 * m * odds * against).sqrt());
            let boost = boost.clamp(1.0 / MOST_BOOST, MOST_BOOST);
            let change = f64::from(libm::logf(boost as f32)).max(-multiplier / temperature);
            *rest -= change * temperature;
            change
        });
    }
}

fn tier<T: Time>(size: T, longest: T) -> u32 {
    (libm::log(longest.float() / size.float()) / libm::log(TIER)) as u32
}

/// Whether there are `members`, and one band holds all their sizes.
pub(super) fn is_one<T: Time>(members: &[(Job<T>, T)]) -> bool {
    let sizes = || members.iter().map(|(job, _)| job.size);
    sizes().min().zip(sizes().max()).is_some_and(|(least, most)| tier(least, most) < TIERS)
}

/// How much is taken of a job that is worth `rest` beyond its cost and its multipliers.
pub(super) fn share(rest: f64, temperature: f64) -> f64 {
    1.0 / (1.0 + odds_against(rest, temperature))
}

fn odds_against(rest: f64, temperature: f64) -> f64 {
    libm::expf((-rest / temperature).clamp(-60.0, 60.0) as f32).into()
}
