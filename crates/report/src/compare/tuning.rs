//! The best values of an algorithm's parameters: `tables/best-parameters.*`.
//!
//! The best of many looks better than it is on the instances that chose it. So it is chosen on
//! the even-numbered instances, and scored on the others.

use std::collections::{HashMap, HashSet};

use slackline_results::Column;

use super::{Comparison, Paired, contenders, name, runs};
use crate::data::{Data, Place, RowIndex, Summary};
use crate::number::{self, counted};
use crate::table::{Entry, Heading, Table};

const METHOD: &str = "The values with the highest geometric mean on repetitions 0, 2, 4, … are \
    chosen, and scored on the others. Values with a failed run are not chosen, and adversaries are \
    left out, since they give each value another instance.";

/// The best setting of the parameters on some workloads.
struct Choice {
    settings: usize,
    /// Its runs on the instances that chose it, and on those that were held out.
    halves: [Vec<RowIndex>; 2],
}

pub(super) fn compare(data: &Data) -> Option<Comparison> {
    let (axes, workloads) = (data.parameter_axes(), data.workload_columns());
    let mut rows = data.all();
    rows.retain(|&row| axes.iter().any(|axis| data.applies(row, axis)));
    let keys = [contenders(data), axes].concat();
    let mut places = data.places();
    let (mut sentences, mut lines) = (Vec::new(), Vec::new());
    for algorithm in data.group(&rows, &contenders(data)) {
        let mut choices = Vec::new();
        let mut fair = Vec::new();
        for workload in data.group(&algorithm.rows, &workloads) {
            if let Some(choice) = choose(data, &workload.rows, &mut places) {
                choices.push((data.label(workload.rows[0], &workloads), choice));
                fair.extend(workload.rows);
            }
        }
        if choices.len() > 1 {
            choices.extend(choose(data, &fair, &mut places).map(|it| ("all workloads".into(), it)));
        }
        let name = name(data, &algorithm.rows);
        sentences.push(match choices.last() {
            Some((place, choice)) => choice.sentence(data, &name, place),
            None => format!(
                "No best values are named for {name}: that takes two repetitions on which several \
                 values have finished, and a workload that is no adversary."
            ),
        });
        lines.extend(choices.iter().map(|(place, choice)| choice.entries(data, &keys, place)));
    }
    let mut headings = vec![Heading::new("workload", "workload")];
    headings.extend(Heading::of_keys(data, &keys));
    headings.extend([
        Heading::new("chosen on", "chosen_on"),
        Heading::new("scored on", "scored_on"),
        Heading::new("mean value", "mean_value"),
        Heading::range("mean ratio", "mean_ratio").unless_zero(),
        Heading::new("quotient", "quotient").unless_zero(),
        Heading::range("95% interval", "interval").unless_zero(),
    ]);
    let scope = data.scope(&rows, &[keys, workloads, vec![Column::Migration]].concat());
    let table = Table {
        name: "best-parameters".into(),
        caption: "The best values of the parameters, scored on other instances.".into(),
        notes: [scope, vec![METHOD.into()], data.footnotes(&rows)].concat(),
        ..Table::unnamed(headings, lines)
    };
    (!sentences.is_empty()).then_some(Comparison { sentences, table, examples: Vec::new() })
}

/// None unless the settings ran on the same instances, and both halves have one.
fn choose(
    data: &Data,
    rows: &[RowIndex],
    places: &mut impl FnMut(RowIndex) -> Place,
) -> Option<Choice> {
    let groups = data.group(rows, &data.parameter_axes());
    let mut settings: Vec<_> = groups.iter().map(|it| runs(&it.rows, places)).collect();
    settings.retain(|rows| data.finished(rows).len() == rows.len());
    let mut by_place = HashMap::<Place, Vec<RowIndex>>::new();
    for &row in settings.iter().flatten() {
        by_place.entry(places(row)).or_default().push(row);
    }
    if by_place.values().any(|rows| rows.iter().any(|&row| data.differ(row, rows[0]))) {
        return None;
    }
    // An unfinished sweep has places that only some settings have reached.
    let count = settings.len();
    let halves = settings.into_iter().map(|mut rows| {
        rows.retain(|&row| by_place[&places(row)].len() == count);
        <[Vec<_>; 2]>::from(rows.into_iter().partition(|&row| data.instance(row).is_multiple_of(2)))
    });
    let scored = halves.map(|halves| (score(data, &halves[0]), halves));
    let (_, halves) = scored.reduce(|best, next| if next.0 > best.0 { next } else { best })?;
    (count > 1 && halves.iter().all(|half| !half.is_empty()))
        .then_some(Choice { settings: count, halves })
}

/// Orders settings by their geometric mean. Runs that complete nothing count before all else.
fn score(data: &Data, rows: &[RowIndex]) -> (usize, f64) {
    let values = rows.iter().filter_map(|&row| data.cell(row, &Column::Value).number());
    let logarithms: Vec<f64> = values.filter(|&value| value > 0.0).map(f64::ln).collect();
    (logarithms.len(), logarithms.iter().sum())
}

impl Choice {
    fn instances(&self, data: &Data) -> [usize; 2] {
        let distinct = |rows: &Vec<RowIndex>| {
            rows.iter().map(|&row| data.instance(row)).collect::<HashSet<_>>().len()
        };
        self.halves.each_ref().map(distinct)
    }

    fn mean(&self, data: &Data, column: &Column) -> Option<crate::Span> {
        Summary::of(data, &self.halves[1], column).mean
    }

    fn sentence(&self, data: &Data, name: &str, place: &str) -> String {
        let ([chosen, scored], held_out) = (self.instances(data), &self.halves[1]);
        let paired = data.results.baseline.as_ref().zip(Paired::of(data, held_out));
        let mean = |column| self.mean(data, column).map(number::span);
        let score = (paired.map(|(baseline, paired)| paired.words(data, baseline)))
            .or_else(|| Some(format!("its mean ratio is {}", mean(&Column::Ratio)?)))
            .or_else(|| Some(format!("its mean value is {}", mean(&Column::Value)?)));
        format!(
            "Of {} of {name}, the best on {place} is {}. It was chosen on {}; on the other {scored} {}.",
            counted(self.settings, "setting"),
            data.marked(data.setting(held_out[0]), held_out),
            counted(chosen, "instance"),
            score.unwrap_or_default()
        )
    }

    fn entries(&self, data: &Data, keys: &[Column], place: &str) -> Vec<Entry> {
        let paired = Paired::of(data, &self.halves[1]);
        let (quotient, interval) = paired.map_or((None, None), |it| (it.quotient, it.interval));
        let mut entries = vec![place.into()];
        entries.extend(Entry::of_keys(data, keys, &self.halves[1]));
        entries.extend(self.instances(data).map(Entry::from));
        entries.extend([
            self.mean(data, &Column::Value).map(|mean| mean.low).into(),
            self.mean(data, &Column::Ratio).into(),
            quotient.map(Entry::Quotient).into(),
            interval.map(Entry::QuotientInterval).into(),
        ]);
        entries
    }
}
