//! How many runs finished, and what became of the others.

use slackline_results::Column;

use super::html::{self, element, wrap};
use crate::Table;
use crate::chapter::Chapter;
use crate::findings::Tally;
use crate::number::{count, counted};
use crate::table::Entry;

const MOST_REASONS: usize = 10;

pub(super) fn tiles(chapters: &[Chapter]) -> String {
    let tally = Tally::of(chapters.iter().map(|chapter| chapter.data));
    let mut tiles = vec![
        (tally.finished(), "runs finished", false),
        (tally.exact, "optimum proven", false),
        (tally.unproven, "optimum bracketed", false),
        (tally.failed, "failed", true),
        (tally.missing, "not made yet", true),
    ];
    if tally.unsolved > 0 {
        tiles.retain(|&(runs, _, is_bad)| runs > 0 || is_bad);
        tiles.insert(1, (tally.unsolved, "optimum left out", false));
    }
    let tile = |(runs, what, is_bad): (usize, &str, bool)| {
        let tag = if is_bad && runs > 0 { "li class=\"bad\"" } else { "li" };
        wrap(tag, &(element("strong", &count(runs)) + what))
    };
    wrap("ul class=\"tiles\"", &String::from_iter(tiles.into_iter().map(tile)))
}

/// The missing runs, and the failed ones by their reasons.
pub(super) fn gaps(chapters: &[Chapter]) -> String {
    let tally = Tally::of(chapters.iter().map(|chapter| chapter.data));
    let mut markup = String::new();
    if tally.missing > 0 {
        let text = format!(
            "This report is incomplete: it lacks {}. Running the same command again makes them.",
            counted(tally.missing, "run")
        );
        markup += &element("p class=\"alarm\"", &text);
    }
    if tally.failed > 0 {
        let text = format!(
            "{} failed, and no statistic includes them. The worst case may be among them.",
            counted(tally.failed, "run")
        );
        markup += &(element("p class=\"alarm\"", &text) + &html::table(&reasons(chapters)));
    }
    markup
}

fn reasons(chapters: &[Chapter]) -> Table {
    let mut rows: Vec<Vec<Entry>> = Vec::new();
    for Chapter { data, .. } in chapters {
        let mut failed = data.all();
        failed.retain(|&row| data.row(row).outcome.is_err());
        for group in data.group(&failed, &[Column::Reason]) {
            let first = group.rows[0];
            let place = format!("{}, row {}", data.part(first).name, data.row(first).number);
            rows.push(vec![
                group.rows.len().into(),
                place.into(),
                data.value(&Column::Reason, group.key[0]).into(),
            ]);
        }
    }
    let more = rows.len().saturating_sub(MOST_REASONS);
    rows.truncate(MOST_REASONS);
    let notes = (more > 0).then(|| {
        format!("results.csv has {} in its column “reason”.", counted(more, "further reason"))
    });
    Table {
        notes: notes.into_iter().collect(),
        ..Table::new("", "", &["failed runs", "first in", "reason"], rows)
    }
}
