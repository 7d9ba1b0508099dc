//! What a guarantee costs: each algorithm's proven ratio against its share of the optimum on
//! ordinary input, and where the room algorithms lose to `greedy`.

use std::cmp::Reverse;

use slackline_model::{Commitment, Rational, Value};
use slackline_online::{Algorithms, Setting};
use slackline_report::chart::{Axis, Chart, Key, Look, Mark, Palette, Panel, Strip};
use slackline_report::{Entry, Illustration, Span, Table, number};
use slackline_results::sample::mean;
use slackline_results::{Dash, Point};

use crate::evidence::{Evidence, Run, grouped, parameter};

pub(crate) const EXPERIMENT: &str = "ordinary";
const RIVAL: &str = "greedy";
const HEIGHT: i32 = 1150;
const HEADING: &str = "The proven ratio against the share of the optimum on ordinary input";
const CAPTION: &str = "Further left is a better guarantee, and further up is more jobs in practice, \
    at the lightest and the heaviest load. No deterministic algorithm with commitment upon \
    admission can lie in the grey area. The right panels show how many more jobs the room \
    algorithms complete than greedy, and below that, where they complete fewer. Where an optimum is unproven, the marker is the \
    share of its upper end, and a bar reaches that of its lower end.";
const NOTES: [&str; 3] = [
    "One machine, Poisson jobs. Shares are means over the instances; greedy is compared on all their jobs.",
    "∞: no ratio is proven. † Does not commit, so the lower bound does not apply.",
    "The lower bound and the proven ratios are Slackline’s own, and their proofs have had no peer review.",
];

/// One algorithm at one ε and load.
struct Standing<'a> {
    point: &'a Point,
    load: f64,
    /// Of the optimum, in percent.
    share: Span,
    /// Its completed jobs over the rival's, for a room algorithm.
    quotient: Option<f64>,
}

/// With enough jobs, `ladder` forces every ratio below this on an algorithm that commits.
fn lower_bound(epsilon: &Rational) -> f64 {
    let epsilon = epsilon.to_f64();
    2.0 * (1.0 + (1.0 + epsilon).sqrt()) / epsilon - 1.0
}

fn load<'a>(run: &Run<'a>) -> Option<&'a Rational> {
    match run.row.workload.parameters.get("load")? {
        Value::Number(load) => Some(load),
        Value::Text(_) => None,
    }
}

fn commits(point: &Point) -> bool {
    let promise = || {
        let setting = Setting::new(point.epsilon.clone(), None, 1).ok()?;
        Algorithms::builtin().get(&point.algorithm).ok()?.promise(&setting).ok()
    };
    promise().is_some_and(|promise| promise.commitment != Commitment::None)
}

impl<'a> Standing<'a> {
    /// `runs` are those of one algorithm among `all` at its ε and load.
    fn of(runs: &[Run<'a>], all: &[Run<'a>]) -> Option<Self> {
        let average =
            |of: &dyn Fn(&Run) -> Option<f64>| mean(&Vec::from_iter(runs.iter().filter_map(of)));
        let pair = |run: &Run| {
            let mut rivals = all.iter().filter(|it| it.point.algorithm == RIVAL);
            let rival = rivals.find(|it| it.row.repetition == run.row.repetition)?;
            Some([run, rival].map(|it| it.measured.completed as f64))
        };
        let [own, rival] = [0, 1].map(|side| average(&|run| Some(pair(run)?[side])));
        let point = runs[0].point;
        Some(Self {
            point,
            load: load(&runs[0])?.to_f64(),
            share: Span {
                low: average(&|run| Some(100.0 / run.ratio().high))?,
                high: average(&|run| Some(100.0 / run.ratio().low))?,
            },
            quotient: own
                .zip(rival)
                .map(|(own, rival)| own / rival)
                .filter(|_| point.algorithm.starts_with("room")),
        })
    }

    fn proven_ratio(&self) -> f64 {
        self.point.sharp_bound.unwrap_or(f64::INFINITY)
    }

    fn look(&self, palette: &Palette) -> Look {
        palette.look(&self.point.algorithm)
    }
}

/// By ε from the largest down, then by load, then in the order of the experiment.
fn standings<'a>(evidence: &Evidence<'a>) -> Vec<Standing<'a>> {
    let runs = evidence.select(|run| run.experiment == EXPERIMENT && run.is_basic());
    let mut standings = Vec::new();
    for all in grouped(&runs, |run| (Reverse(&run.point.epsilon), load(run))).values() {
        let mut algorithms = Vec::from_iter(grouped(all, |run| &run.point.algorithm).into_values());
        algorithms.sort_by_key(|runs| runs[0].row.number);
        standings.extend(algorithms.iter().filter_map(|runs| Standing::of(runs, all)));
    }
    standings
}

pub(super) fn figure(evidence: &Evidence, palette: &Palette) -> Option<Illustration> {
    let standings = standings(evidence);
    let loads = Span::around(standings.iter().map(|it| it.load))?;
    let shares = Vec::from_iter(standings.iter().flat_map(|it| it.share.ends()).chain([100.0]));

    let mut panels = Vec::new();
    for row in standings.chunk_by(|a, b| a.point.epsilon == b.point.epsilon) {
        let at_loads = Vec::from_iter(row.chunk_by(|a, b| a.load == b.load));
        let extreme = at_loads.iter().filter(|it| loads.ends().contains(&it[0].load));
        panels.extend(extreme.map(|standings| scatter(standings, &shares, palette)));
        panels.push(against_rival(row, palette));
    }
    let notes = NOTES.map(String::from).into();
    let chart = Chart { legend: legend(&standings, palette), panels, notes, ..Chart::default() };
    Some(Illustration {
        heading: HEADING.into(),
        caption: CAPTION.into(),
        workloads: format!("Those of the experiment {EXPERIMENT}."),
        chart,
        table: table(&standings, loads),
    })
}

fn scatter(standings: &[Standing], shares: &[f64], palette: &Palette) -> Panel {
    let Standing { point: Point { epsilon, .. }, load, .. } = standings[0];
    let limit = lower_bound(epsilon);
    // Far beyond the frame on three sides.
    let ruled_out = vec![[0.1, -100.0], [limit, -100.0], [limit, 200.0], [0.1, 200.0]];
    let mut marks = vec![Mark::Area(Look::neutral().band(), ruled_out)];
    let bar = |it: &Standing| Mark::band(&it.look(palette), &[(it.proven_ratio(), it.share)]);
    marks.extend(standings.iter().filter_map(bar));
    marks.extend(standings.iter().rev().map(|it| {
        Mark::curve(it.look(palette).dashed(Dash::None), [[it.proven_ratio(), it.share.low]])
    }));
    let ratios = standings.iter().map(Standing::proven_ratio).chain([0.8 * limit]).collect();
    let heading = format!("ε = {}, load = {}", epsilon.to_decimal(), number::parameter(load));
    let y = Axis::around("% of the optimum", shares.into(), false);
    let strip = Strip { heading: heading.into(), y, height: HEIGHT, marks };
    Panel { x: Axis::around("proven ratio", ratios, true), strips: vec![strip] }
}

/// The first standing of each algorithm.
fn algorithms<'s, 'a>(standings: &'s [Standing<'a>]) -> impl Iterator<Item = &'s Standing<'a>> {
    let is_first = |&(place, own): &(usize, &Standing)| {
        standings[..place].iter().all(|earlier| earlier.point.algorithm != own.point.algorithm)
    };
    standings.iter().enumerate().filter(is_first).map(|(_, first)| first)
}

/// The losses are small beside the gains, so they get a strip of their own.
fn against_rival(standings: &[Standing], palette: &Palette) -> Panel {
    let strip = |title: &str, heading: String, shown: fn(f64) -> f64| {
        let curve = |first: &Standing| {
            let own = standings.iter().filter(|it| it.point.algorithm == first.point.algorithm);
            Mark::curve(
                first.look(palette),
                own.filter_map(|it| Some([it.load, shown(it.quotient?)])),
            )
        };
        let values = standings.iter().filter_map(|it| it.quotient).chain([1.0]).map(shown);
        let marks = algorithms(standings).map(curve).collect();
        let y = Axis::around(title, values.collect(), false);
        Strip { heading: heading.into(), y, height: HEIGHT / 2, marks }
    };
    let heading = format!("ε = {}, against {RIVAL}", standings[0].point.epsilon.to_decimal());
    let strips = vec![
        strip("% more", heading, |quotient| 100.0 * (quotient - 1.0).max(0.0)),
        strip("% fewer", String::new(), |quotient| 100.0 * (1.0 - quotient).max(0.0)),
    ];
    let mut loads = Vec::from_iter(standings.iter().map(|it| it.load));
    loads.dedup();
    Panel { x: Axis::of_grid("load", loads, true), strips }
}

fn legend(standings: &[Standing], palette: &Palette) -> Vec<Vec<Key>> {
    let key = |first: &Standing| {
        let mark = if commits(first.point) { "" } else { "†" };
        Key::new(format!("{}{mark}", first.point.algorithm), first.look(palette).dashed(Dash::None))
    };
    let ruled_out = Key::new("below the lower bound", Look::neutral().band());
    vec![algorithms(standings).map(key).chain([ruled_out]).collect()]
}

/// The shares are drawn at the two `loads` only.
fn table(standings: &[Standing], loads: Span) -> Table {
    let row = |it: &Standing| {
        let share = loads.ends().contains(&it.load).then_some(it.share);
        (share.is_some() || it.quotient.is_some()).then(|| {
            vec![
                parameter(&it.point.epsilon),
                Entry::Parameter(it.load),
                it.point.algorithm.as_str().into(),
                commits(it.point).then(|| lower_bound(&it.point.epsilon)).into(),
                it.point.sharp_bound.map(Entry::Bound).into(),
                share.into(),
                it.quotient.map(Entry::Quotient).into(),
            ]
        })
    };
    let relative = format!("relative to {RIVAL}");
    let titles =
        ["ε", "load", "algorithm", "lower bound", "proven ratio", "% of optimum", &relative];
    let caption = format!("{HEADING}. {}", NOTES[2]);
    Table::new("trade-off", &caption, &titles, standings.iter().filter_map(row).collect())
        .of_own_bound()
}
