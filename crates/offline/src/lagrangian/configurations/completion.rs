//! Completion bounds for labelling: a diagram's longest paths bound what each machine can still take.

use super::band::Band;
use super::diagram::Diagram;
use crate::labelling::guide::{Guide, whole};
use crate::labelling::profiles::Step;
use crate::labelling::successors::Successors;
use crate::lagrangian::tuning::configurations::TRUST;
use crate::portfolio::prices::Prices;
use crate::problem::part::Part;
use crate::problem::time::Time;
use crate::problem::value::{Average, Value};

/// Follows each machine through a [`Diagram`].
pub(super) struct Completion<'a> {
    diagram: &'a Diagram,
    /// For each job of the part, its layer if it has one.
    layers: Vec<Option<u32>>,
    longest: Vec<i64>,
    /// Σ (weight − multiplier) from each job on.
    rests: Vec<i64>,
    /// For each profile, a node that has at least its room.
    nodes: Vec<u32>,
    bonuses: Vec<f64>,
    average: Average,
}

impl<'a> Completion<'a> {
    /// The jobs of `part` that are outside the band have the multiplier 0.
    pub(super) fn new<T: Time>(
        band: &'a Band<T>,
        part: &Part<T>,
        prices: &Prices<T>,
    ) -> Option<Self> {
        let (jobs, average) = (part.jobs.len(), part.average);
        let (diagram, multipliers) = (band.diagram.as_ref()?, band.whole_multipliers(average));
        let (mut layers, mut rests) = (vec![None; jobs], vec![0; jobs + 1]);
        band.jobs
            .iter()
            .zip(0..)
            .for_each(|(job, layer)| layers[job.origin as usize] = Some(layer));
        for (job, layer) in layers.iter().enumerate().rev() {
            let multiplier = layer.map_or(0, |layer| multipliers[layer as usize]);
            rests[job] = rests[job + 1] + average.ceil(part.jobs[job].weight.into()) - multiplier;
        }
        let (longest, bonuses) = (diagram.longest_paths(&multipliers), prices.bonuses(part, TRUST));
        Some(Self { diagram, layers, longest, rests, nodes: vec![0], bonuses, average })
    }
}

impl<T: Time> Guide<T> for Completion<'_> {
    fn appraise(
        &mut self,
        job: usize,
        _: &Step<T>,
        live: &[u32],
        after: &Successors<T>,
        estimates: &mut Vec<i64>,
    ) {
        let mut nodes = vec![0; after.outlines.len()];
        estimates.clear();
        estimates.resize(nodes.len(), i64::MAX);
        for from in live.iter().map(|&from| from as usize) {
            for (to, takes) in after.arcs[from].into_iter().zip([false, true]) {
                // Every node that leads here has the room, so the tightest may be chosen.
                if let Some(estimate) = estimates.get_mut(to as usize) {
                    let node = self.nodes[from];
                    let node = self.layers[job]
                        .map_or(node, |layer| self.diagram.after(node, layer as usize, takes));
                    if self.longest[node as usize] < *estimate {
                        (*estimate, nodes[to as usize]) = (self.longest[node as usize], node);
                    }
                }
            }
        }
        self.nodes = nodes;
    }

    fn least_promise(&self, job: usize, wanted: Value) -> i64 {
        self.average.floor(wanted) - self.rests[job + 1]
    }

    fn bonus(&self, job: usize) -> i64 {
        whole(self.bonuses[job])
    }
}
