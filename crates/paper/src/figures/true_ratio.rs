//! The figure for a talk: both bounds, the adversary and random jobs, over ε and over δ.

use slackline_report::chart::{Axis, Chart, Key, Look, Mark, Palette, Panel, Strip};
use slackline_report::{Entry, Illustration, Span, Table};
use slackline_results::{Colour, Dash, Marker, OWN_BOUND};

use crate::evidence::parameter;
use crate::own::true_ratio::{Sides, TrueRatio};

const HEADING: &str = "The true ratio of the blocking algorithm";
const CAPTION: &str = "The competitive ratio lies between the worst instance found and the sharper \
    bound. That band is thinner than a line, so the lower strip enlarges it.";

/// The settings of one panel.
struct Course<'a> {
    heading: String,
    x_title: &'static str,
    sides: &'a [Sides],
    x: fn(&Sides) -> f64,
}

struct Looks {
    paper: Look,
    sharper: Look,
    between: Look,
    adversary: Look,
    random: Look,
}

/// None until an adversary has played at two points.
pub(super) fn figure(ratio: &TrueRatio, palette: &Palette) -> Option<Illustration> {
    let courses = courses(ratio);
    let all = Vec::from_iter(courses.iter().flat_map(|course| course.sides));
    let looks = Looks::new(palette);
    let shares = all.iter().map(|sides| percent_of_bound(sides)).chain([100.0]).collect();
    let shares = Axis::around("% of sharper bound", shares, false);
    let chart = Chart {
        legend: vec![looks.legend()],
        panels: courses.iter().map(|course| course.panel(&looks, &shares)).collect(),
        notes: vec!["One machine; each point is the worst of its runs.".into(), OWN_BOUND.into()],
        ..Chart::default()
    };
    (!courses.is_empty()).then(|| Illustration {
        heading: HEADING.into(),
        caption: CAPTION.into(),
        workloads: "All that blocking ran on with its own β and γ, in any experiment.".into(),
        chart,
        table: table(&all),
    })
}

fn courses(ratio: &TrueRatio) -> Vec<Course<'_>> {
    let over_epsilon = Course {
        heading: "Commitment upon admission".into(),
        x_title: "inverse slack 1/ε",
        sides: &ratio.over_epsilon,
        x: |sides| sides.epsilon.recip().to_f64(),
    };
    let over_delta = ratio.over_delta.first().map(|first| Course {
        heading: format!("δ-commitment, at ε = {}", first.epsilon.to_decimal()),
        x_title: "ε/(ε − δ)",
        sides: &ratio.over_delta,
        x: |Sides { epsilon, delta, .. }| {
            delta.as_ref().map_or(1.0, |delta| (epsilon / (epsilon - delta)).to_f64())
        },
    });
    [over_epsilon].into_iter().chain(over_delta).filter(|course| course.sides.len() > 1).collect()
}

fn percent_of_bound(sides: &Sides) -> f64 {
    100.0 * sides.found / sides.sharp_bound
}

impl Looks {
    fn new(palette: &Palette) -> Self {
        let line = |name, colour| Look::new(name, Colour::hex(colour), Marker::None);
        Self {
            paper: line("paper", 0x1A1A1A).dashed(Dash::Dashed),
            sharper: line("sharper bound", 0xD55E00),
            between: line("true ratio", 0xE69F00),
            adversary: palette.look("blocking").dashed(Dash::None),
            random: Look::new("random jobs", Colour::hex(0x777777), Marker::Circle).hollow(),
        }
    }

    fn legend(&self) -> Vec<Key> {
        vec![
            Key::new("the paper’s bound", self.paper.clone()),
            Key::new("sharper bound", self.sharper.clone()),
            Key::new("true ratio", self.between.band()),
            Key::new("adversary", self.adversary.clone()),
            Key::new("random jobs", self.random.clone()),
        ]
    }
}

impl Course<'_> {
    fn curve(&self, look: &Look, y: impl Fn(&Sides) -> Option<f64>) -> Mark {
        Mark::curve(look.clone(), self.sides.iter().filter_map(|it| Some([(self.x)(it), y(it)?])))
    }

    /// The band between the two `ends`, with the bound as a line and the adversary as markers.
    fn between(&self, looks: &Looks, ends: fn(&Sides) -> [f64; 2]) -> Vec<Mark> {
        let spans =
            Vec::from_iter(self.sides.iter().map(|it| ((self.x)(it), Span::from(ends(it)))));
        let sides = [(&looks.sharper, 1), (&looks.adversary, 0)]
            .map(|(look, end)| self.curve(look, |sides| Some(ends(sides)[end])));
        Mark::band(&looks.between, &spans).into_iter().chain(sides).collect()
    }

    fn panel(&self, looks: &Looks, shares: &Axis) -> Panel {
        let values = self.sides.iter().flat_map(|sides| [1.0, sides.found, sides.bound]).collect();
        let mut marks = vec![
            self.curve(&looks.paper, |sides| Some(sides.bound)),
            self.curve(&looks.random, |sides| sides.random),
        ];
        marks.extend(self.between(looks, |sides| [sides.found, sides.sharp_bound]));
        let y = Axis::around("optimum / completed jobs", values, true);
        let ratios = Strip { heading: self.heading.as_str().into(), y, height: 1350, marks };
        let marks = self.between(looks, |sides| [percent_of_bound(sides), 100.0]);
        let enlarged = Strip { heading: "".into(), y: shares.clone(), height: 520, marks };
        let x = Axis::around(self.x_title, self.sides.iter().map(self.x).collect(), true);
        Panel { x, strips: vec![ratios, enlarged] }
    }
}

fn table(all: &[&Sides]) -> Table {
    let row = |sides: &&Sides| {
        vec![
            parameter(&sides.epsilon),
            sides.delta.as_ref().map(parameter).into(),
            sides.random.into(),
            sides.found.into(),
            Entry::Bound(sides.sharp_bound),
            Entry::Bound(sides.bound),
            (sides.found / sides.sharp_bound).into(),
        ]
    };
    let titles = ["ε", "δ", "random jobs", "adversary", "sharper bound", "paper's bound", "share"];
    let rows = all.iter().map(row).collect();
    Table::new("true-ratio", &format!("{HEADING}."), &titles, rows).of_own_bound()
}
