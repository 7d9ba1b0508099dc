//! The worst instances, each with the commands that replay it.

use std::collections::HashSet;

use slackline_model::Objective;
use slackline_results::{Column, Measured, Trials};

use super::html::{element, wrap};
use crate::data::{Data, Part, RowIndex, Summary};

use crate::number::{self, count, counted};

/// Beyond each algorithm's very worst, the list is filled up to this length.
const USUAL_LENGTH: usize = 8;

pub(super) fn introduction() -> String {
    element(
        "p",
        "The worst instance for each algorithm, and the worst on other workloads. Run the commands in this page’s folder; add --gantt run.svg to the second to see the schedule.",
    )
}

pub(super) fn worst(data: &Data) -> String {
    let keys = [data.algorithm_columns(), vec![Column::Objective, Column::Workload]].concat();
    let groups = data.group(&data.all(), &keys);
    let ratio = |row: RowIndex| data.span(row, &Column::Ratio).map_or(0.0, |span| span.low);
    let mut worst: Vec<RowIndex> = groups
        .iter()
        .filter_map(|group| Summary::of(data, &group.rows, &Column::Ratio).worst)
        .collect();
    worst.sort_by(|&a, &b| ratio(b).total_cmp(&ratio(a)));
    let mut seen = HashSet::new();
    let contender = |row: RowIndex| {
        let point = &data.row(row).point;
        (data.part(row).name, &point.algorithm, point.objective)
    };
    let firsts: Vec<bool> = worst.iter().map(|&row| seen.insert(contender(row))).collect();
    let mut room = USUAL_LENGTH.saturating_sub(seen.len());
    let mut has_room = || room.checked_sub(1).map(|left| room = left).is_some();
    let chosen = worst.iter().zip(firsts).filter(|&(_, first)| first || has_room());

    instances(data, &Vec::from_iter(chosen.map(|(&row, _)| row)))
}

pub(super) fn instances(data: &Data, rows: &[RowIndex]) -> String {
    let items: String = rows.iter().map(|&row| wrap("li", &instance(data, row))).collect();
    if items.is_empty() {
        element("p", "No run has finished.")
    } else {
        wrap("ul class=\"instances\"", &items)
    }
}

/// One run in words, and the commands that replay it.
fn instance(data: &Data, index: RowIndex) -> String {
    let row = data.row(index);
    let name = data.marked(row.point.algorithm.clone(), &[index]);
    let (title, outcome) = match &row.outcome {
        Ok(run) => {
            let ratio = run.ratio().map(|ratio| format!(": ratio {}", number::span(ratio.into())));
            (name + &ratio.unwrap_or_default(), outcome(run, row.point.objective))
        }
        Err(failure) => (format!("{name}: failed"), failure.reason.clone()),
    };
    let mut place = [data.place_columns.clone(), data.algorithm_columns()].concat();
    place.retain(|column| *column != Column::Algorithm);
    let (number, place) = (row.number, data.label(index, &place));
    let mut description =
        format!("Row {number}: {place}, repetition {}. {outcome}", row.repetition);
    if let Some(quotient) = data.quotient(index).filter(|_| data.partner(index) != Some(index)) {
        description +=
            &format!(" That is {} times the baseline’s value.", number::quotient(quotient));
    }
    let mut markup = wrap("p", &(element("strong", &title) + &element("span", &description)));
    let Part { replay, folder, .. } = data.part(index);
    let commands = replay.commands(row, folder);
    markup.extend(commands.map(|commands| element("pre", &commands)));
    markup
}

/// "It completes 2 of 7 jobs, and the optimum 6 to 7."
fn outcome(run: &Measured, objective: Objective) -> String {
    let jobs = counted(run.jobs, "job");
    let mut text = match run.trials() {
        Some(Trials { count, completed_mean, .. }) => format!(
            "In the mean of {} it completes {} of {jobs}",
            counted(count, "trial"),
            number::measure(completed_mean)
        ),
        None => format!("It completes {} of {jobs}", count(run.completed)),
    };
    if objective != Objective::Jobs {
        text += &format!(", of {objective} {}", number::weight(&run.value()));
    }
    if let Some(optimum) = run.optimum() {
        let mut ends = Vec::from(optimum.each_ref().map(number::weight));
        ends.dedup();
        text += &format!(", and the optimum {}", ends.join(" to "));
    }
    text + "."
}
