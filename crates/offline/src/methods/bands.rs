use super::time_prices::Market;
use super::{Method, Outlook, Turn};
use crate::budget::Budget;
use crate::part::{Job, Part};
use crate::time::Time;
use crate::tools::diagram::{Blueprint, Diagram, ONE};
use crate::tools::grid::Grid;
use crate::tools::prices::Prices;
use crate::tools::weights::{balance2, set_chances};

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}
pub(super) struct Bands;
struct Band<T> { ids: Vec<usize>, jobs: Vec<Job<T>>, weights: Vec<f64>, before: Vec<f64>, diagram: Option<Diagram>, chances: Vec<f32> }

impl<T: Time> Method<T> for Bands {
    fn name(&self) -> &'static str { "bands" }
    fn share(&self, _: &Part<T>) -> u64 { 8 }
    fn run(&self, turn: &Turn<T>, budget: &mut Budget) -> Outlook {
        let Part { jobs, machines, .. } = *turn.part;
        let verbose = knob("V", 0.0) > 0.0 && jobs.len() > 200;
        let mut grid = Grid::new(jobs);
        grid.coarsen(knob("STRIDE", 1.0) as u32);
        let mut market = Market::new(turn.part, &grid);
        budget.lend(0.1, |b| market.tune(b, |_| ()));
        let first = market.bound();
        turn.bound(first as usize);
        if verbose { eprintln!("n {} lp {first} inc {}", jobs.len(), market.overlaps.len()); }
        let mut prices = Prices::new(grid.points.clone(), &market.rates, &market.order, market.costs.clone(), market.served.clone());
let mut served = market.served.clone(); let mut totals = market.costs.clone();
        let (ratio, overlap) = (knob("R", 256.0), knob("OV", 2.0) as i32);
        let top = jobs.iter().map(|j| j.size).max().unwrap().float();
        let level = |j: &Job<T>| ((top / j.size.float()).ln() / ratio.ln() * overlap as f64) as i32;
        let last = jobs.iter().map(level).max().unwrap();
        let mut bands: Vec<_> = (0..=(last + 1 - overlap).max(0)).map(|k| {
            let ids: Vec<_> = (0..jobs.len()).filter(|&j| (k..k + overlap).contains(&level(&jobs[j]))).collect();
            Band { jobs: ids.iter().map(|&j| jobs[j]).collect(), weights: vec![0.0; ids.len()], before: vec![0.0; ids.len()], ids, diagram: None, chances: vec![] }
        }).filter(|b| !b.ids.is_empty()).collect();
        let stages = knob("ST", 3.0) as usize;
        let (t0, t1, kappa, mom, pmom) = (knob("T0", 0.02), knob("T1", 0.001), knob("K", 2.0), knob("MOM", 0.8), knob("PMOM", 0.8));
        let mut speed = vec![0.0; market.rates.len()];
        let mut best = f64::MAX;
        let costs0 = market.costs.clone();
        for stage in 0..stages {
          budget.lend(1.0 / (stages - stage) as f64, |budget| {
            let mut total = market.costs.clone();
            for b in &bands { for (&j, w) in b.ids.iter().zip(&b.weights) { total[j] += w; } }
            budget.lend(knob("BUILD", 0.3), |budget| {
                let mut left: usize = bands.iter().map(|b| b.ids.len()).sum();
                for b in bands.iter_mut().rev() {
                    let mode = knob("W", 2.0);
                    let weights: Vec<_> = b.ids.iter().zip(&b.weights).map(|(&j, &w)| if mode == 1.0 { 0.0 } else if stage == 0 { costs0[j].min(1.0) } else if mode == 2.0 { w } else { total[j].min(1.0) }).collect();
                    let blueprint = Blueprint { jobs: &b.jobs, weights: &weights, prices: (knob("P", 9.0) > stage as f64).then_some(&prices), tolerance: knob("TOL", 0.02) };
                    b.diagram = budget.lend((b.ids.len() as f64 / left as f64).max(0.5), |budget| Diagram::build(&blueprint, budget));
                    left -= b.ids.len();
                    if let Some(d) = &b.diagram { b.chances = vec![0.0; d.arcs.len()]; if verbose { eprint!("[{} {}k {:.3}]", b.ids.len(), d.arcs.len() / 1000, d.tolerance); } } else { b.weights.fill(0.0); if verbose { eprint!("[{} none]", b.ids.len()); } }
                }
            });
            let mut pass = 0;
            budget.lend(1.0, |budget| while budget.look() && pass < 3000 {
                let progress = (stage as f64 + budget.progress().max(pass as f64 / 3000.0)) / stages as f64;
                let t = t0 * (t1 / t0).powf(progress);
                market.bound();
                let mut rests: Vec<_> = market.costs.iter().map(|c| 1.0 - c).collect();
                for b in &bands { for (&j, w) in b.ids.iter().zip(&b.weights) { rests[j] -= w; } }
                if pass % 10 == 0 {
                    let mut bound: f64 = market.rates.iter().zip(&market.capacities).map(|(a, b)| a * b).sum();
                    let time = bound;
                    bound += rests.iter().map(|r| r.max(0.0)).sum::<f64>();
                    for b in &bands { if let Some(d) = &b.diagram {
                        let w: Vec<_> = b.weights.iter().map(|w| (w * ONE as f64).ceil() as i64).collect();
                        bound += machines as f64 * d.longest_paths(&w)[0] as f64 / ONE as f64;
                    } }
                    best = best.min(bound);
                    if verbose && knob("V", 0.0) > 1.0 && pass % 50 == 0 { eprintln!("{pass} t {t:.4} bound {bound:.2} time {time:.1}"); }
                }
                for b in &mut bands { if let Some(d) = &b.diagram {
                    let mut local: Vec<_> = b.ids.iter().map(|&j| rests[j]).collect();
                    for ((w, before), rest) in b.weights.iter_mut().zip(&mut b.before).zip(&mut local) {
                        (*before, *w) = (*w, (*w + mom * (*w - *before)).max(0.0));
                        *rest -= *w - *before;
                    }
                    set_chances(d, &b.weights, t, &mut b.chances);
                    balance2(d, &mut b.weights, t, &b.chances, machines, &mut local);
                    for (&j, r) in b.ids.iter().zip(local) { rests[j] = r; }
                } }
                let shares: Vec<_> = rests.iter().map(|r| 1.0 / (1.0 + (-r / t).exp())).collect();
                market.update2(kappa * t, &shares, &mut speed, pmom);
                if t > knob("TS", 0.005) { for j in 0..jobs.len() { served[j] += 0.05 * (shares[j] - served[j]); totals[j] = 1.0 - rests[j]; } }
                pass += 1;
            });
            if verbose { eprintln!(" passes {pass} best {best:.2}"); }
          });
        }
        turn.bound(best as usize);
        let served2 = served.clone();
        if knob("S", 1.0) > 0.0 { prices.served = served; }
        if knob("C", 1.0) > 0.0 { prices.costs = totals; }
        turn.board.notes().prices = Some((0.0, std::sync::Arc::new(prices)));
        if knob("G", 0.0) > 0.0 {
            let prices = Prices::new(grid.points.clone(), &market.rates, &market.order, market.costs.clone(), served2);
            let tracks = bands.iter().filter_map(|b| { let d = b.diagram.as_ref()?;
                let w: Vec<_> = b.weights.iter().map(|w| (w * ONE as f64) as i64).collect();
                Some(Track { d, ids: &b.ids, at: 0, longest: d.longest_paths(&w), nodes: vec![0] }) }).collect();
            let mut guide = BandGuide { tracks, prices: &prices, bonuses: prices.bonuses(knob("GT", 0.1)), mark: knob("MARK", 1.0) };
            let time = std::time::Duration::from_micros(knob("G", 0.0) as u64 * jobs.len() as u64);
            let found = super::many_machines::sweep(turn, &mut guide, 0, true, &mut Budget::new(u64::MAX, time, None));
            if verbose { eprint!(" guided {found:?} "); }
        }
        if knob("LOW", 0.0) > 0.0 {
            let ms: [&dyn Method<T>; 3] = [&super::annealing::Annealing, &super::ManyMachines::Beam, &super::annealing::Annealing];
            for method in ms {
                let time = std::time::Duration::from_micros(2 * 1000 * jobs.len() as u64);
                method.run(turn, &mut Budget::new(u64::MAX, time, None));
                if verbose { eprint!(" {}={}", method.name(), turn.board.lower()); }
            }
        }
        Outlook::Spent
    }
}

struct Track<'a> { d: &'a Diagram, ids: &'a [usize], at: usize, longest: Vec<i64>, nodes: Vec<u32> }
struct BandGuide<'a, T> { tracks: Vec<Track<'a>>, prices: &'a Prices<T>, bonuses: Vec<f64>, mark: f64 }
impl<T: Time> crate::tools::fleet::Guide<T> for BandGuide<'_, T> {
    fn appraise(&mut self, job: usize, step: &crate::tools::profile::Step<T>, live: &[u32], after: &crate::tools::successors::Successors<T>, worths: &mut Vec<i64>) {
        let quote = self.prices.at(step.next_release);
        worths.clear();
        worths.extend((0..after.outlines.len() as u32).map(|p| -(self.mark * quote.profile(&after.profiles[p]) * ONE as f64) as i64));
        for t in &mut self.tracks {
            let member = t.ids.get(t.at) == Some(&job);
            let layer = t.d.layer(t.at);
            let base = if member { layer.end } else { layer.start };
            let mut nodes = vec![0; worths.len()];
            let mut best = vec![i64::MAX; worths.len()];
            for from in live.iter().map(|&f| f as usize) {
                let arcs = if member { t.d.arcs[layer.start + t.nodes[from] as usize] } else { [t.nodes[from]; 2] };
                for (to, node) in after.arcs[from].into_iter().zip(arcs) {
                    if let Some(b) = best.get_mut(to as usize) {
                        let node = if node == u32::MAX { arcs[0] } else { node };
                        let l = t.longest[base + node as usize];
                        if l < *b { (*b, nodes[to as usize]) = (l, node); }
                    }
                }
            }
            worths.iter_mut().zip(best).for_each(|(w, b)| *w += b);
            t.nodes = nodes;
            t.at += usize::from(member);
        }
    }
    fn bonus(&self, job: usize) -> i64 { (self.bonuses[job] * ONE as f64) as i64 }
}
