//! What a sweep shows, in a few sentences and one short table.

use slackline_model::Objective;
use slackline_results::{BoundSource, Column, Measured, Row, Status};

use crate::data::{Data, RowIndex, Summary};
use crate::number::{self, count, counted};
use crate::statistics::Span;
use crate::table::{Entry, Heading, Table};

/// How many runs ended in each way.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) exact: usize,
    pub(crate) unproven: usize,
    pub(crate) unsolved: usize,
    pub(crate) failed: usize,
    pub(crate) missing: usize,
}

impl Tally {
    pub(crate) fn of<'a>(experiments: impl IntoIterator<Item = &'a Data<'a>>) -> Self {
        let mut tally = Self::default();
        for data in experiments {
            tally.missing += data.results.missing;
            for row in &data.results.rows {
                *match row.status() {
                    Status::Exact => &mut tally.exact,
                    Status::Bracket => &mut tally.unproven,
                    Status::Unsolved => &mut tally.unsolved,
                    Status::Failed => &mut tally.failed,
                } += 1;
            }
        }
        tally
    }

    pub(crate) fn finished(&self) -> usize {
        self.exact + self.unproven + self.unsolved
    }
}

/// A sentence, and whether it calls for attention.
pub(crate) struct Finding {
    pub(crate) text: String,
    /// Its gist, if it does.
    pub(crate) alarm: Option<String>,
}

fn finished<'a>(
    data: &Data<'a>,
) -> impl Iterator<Item = (RowIndex, &'a Row, &'a Measured)> + use<'a> {
    data.results
        .rows
        .iter()
        .enumerate()
        .filter_map(|(index, row)| Some((index, row, row.outcome.as_ref().ok()?)))
}

/// Each algorithm's worst ratio and where it occurs, or without an optimum its mean value.
pub(crate) fn by_algorithm(data: &Data) -> Table {
    let all = data.all();
    let keys = [data.algorithm_columns(), data.kept_apart(&all)].concat();
    if data.measure() != Column::Ratio {
        return Table::by(data, &keys, "of each algorithm").without(&["interval"]);
    }
    let mut place = data.place_columns.clone();
    place.retain(|column| !keys.contains(column));
    let mut headings = Heading::of_keys(data, &keys);
    headings.extend(
        ["runs", "worst ratio", "bound there", "sharper", "where"]
            .map(|title| Heading::new(title, title).unless_zero()),
    );
    let mut shown = Vec::new();
    let rows = data.group(&all, &keys).into_iter().map(|group| {
        let Summary { runs, max, worst, .. } = Summary::of(data, &group.rows, &Column::Ratio);
        let mut entries = Entry::of_keys(data, &keys, &group.rows);
        entries.extend([runs.into(), max.into()]);
        let point = worst.map(|row| &*data.row(row).point);
        let bounds = point.map_or([None; 2], |point| [point.bound, point.sharper_bound()]);
        entries.extend(bounds.map(|bound| bound.map(Entry::Bound).into()));
        shown.extend(worst);
        entries.push(worst.map(|row| data.label(row, &place)).into());
        entries
    });
    let table = Table::unnamed(headings, rows.collect());
    Table { notes: [data.footnotes(&all), data.bound_notes(&shown)].concat(), ..table }
}

pub(crate) fn sentences(data: &Data) -> Vec<Finding> {
    let plain = |text| Finding { text, alarm: None };
    let mut findings: Vec<_> =
        BoundSource::ALL.into_iter().filter_map(|source| against(data, source)).collect();
    findings.extend(unproven(data).map(plain));
    let idle = finished(data)
        .filter(|(.., run)| run.ratio().is_some_and(|[_, upper]| upper.is_infinite()))
        .count();
    findings.extend((idle > 0).then(|| {
        plain(format!(
            "In {} the algorithm completed nothing that counts, so the ratio is ∞.",
            counted(idle, "run")
        ))
    }));
    findings
}

/// A run that has a ratio and a bound.
#[derive(Clone, Copy)]
struct Bounded<'a> {
    index: RowIndex,
    row: &'a Row,
    run: &'a Measured,
    ratio: Span,
    bound: f64,
}

impl Bounded<'_> {
    fn share(&self) -> f64 {
        self.ratio.low / self.bound
    }

    /// The first of those with the largest share.
    fn closest(runs: impl Iterator<Item = Self>) -> Option<Self> {
        runs.reduce(|a, b| if b.share() > a.share() { b } else { a })
    }

    /// With weights, two jobs can have any ratio.
    fn is_too_small(&self) -> bool {
        self.row.point.objective == Objective::Jobs && self.run.jobs as f64 <= self.bound
    }

    fn words(&self, data: &Data) -> String {
        let (ratio, bound) = (number::span(self.ratio), number::bound(self.bound));
        format!(
            "{} in {}, with {ratio} against {bound}",
            self.row.point.algorithm,
            data.row_name(self.index)
        )
    }
}

fn against(data: &Data, source: BoundSource) -> Option<Finding> {
    let name = source.title();
    let bounded = || {
        finished(data).filter_map(|(index, row, run)| {
            let bound = row.point.bound_from(source)?;
            Some(Bounded { index, row, run, ratio: run.ratio()?.into(), bound })
        })
    };
    let above = || bounded().filter(|it| it.run.exceeds(it.bound));
    if let Some(worst) = Bounded::closest(above()) {
        let alarm = format!("{} exceeds its bound", worst.row.point.algorithm);
        let (runs, example) = (counted(above().count(), "run"), worst.words(data));
        let text = format!("{alarm}: the {name} is exceeded in {runs}, most of all by {example}.");
        return Some(Finding { text, alarm: Some(alarm) });
    }
    let closest = Bounded::closest(bounded())?;
    let open = bounded().filter(|it| it.ratio.high > it.bound).count();
    let small = bounded().filter(Bounded::is_too_small).count();
    let all = bounded().count();
    let mut text = format!(
        "No run is known to exceed its {name}. Closest is {} ({}).",
        closest.words(data),
        number::percent(closest.share())
    );
    if open > 0 {
        text += &format!(
            " In {} chance or the optimum’s bracket leaves it open.",
            counted(open, "run")
        );
    }
    if small > 0 {
        let some = if small == all { "all".into() } else { format!("{} of the", count(small)) };
        text += &format!(
            " In {some} {} with a bound, the instance has too few jobs to test it.",
            counted(all, "run")
        );
    }
    Some(Finding { text, alarm: None })
}

fn unproven(data: &Data) -> Option<String> {
    let open = || finished(data).map(|(.., run)| run).filter(|run| run.status() == Status::Bracket);
    let widest = open().map(Measured::width).reduce(f64::max)?;
    Some(format!(
        "The optimum is unproven in {}, whose ratios are ranges; the widest bracket is {} of its upper end. More time narrows them, down to the experiment’s gap.",
        counted(open().count(), "run"),
        number::percent(widest)
    ))
}
