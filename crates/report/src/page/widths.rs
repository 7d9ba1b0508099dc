//! How wide the brackets of the optima are.

use super::html::{element, wrap};
use crate::chapter::Chapter;
use crate::number::{count, percent};

/// The upper end of each class of widths.
const CLASSES: [f64; 8] = [0.0, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 1.0];

/// A bar for each class, up to the widest that has a run. Nothing if every optimum is proven.
pub(super) fn distribution(chapters: &[Chapter]) -> String {
    let rows = chapters.iter().flat_map(|chapter| &chapter.data.results.rows);
    let (mut runs, mut widest) = ([0; CLASSES.len()], 0.0);
    for run in rows.flat_map(|row| &row.outcome).filter(|run| run.optimum().is_some()) {
        runs[CLASSES.partition_point(|&end| end < run.width())] += 1;
        widest = run.width().max(widest);
    }
    if widest == 0.0 {
        return String::new();
    }
    let (all, last) = (runs.iter().sum::<usize>(), CLASSES.partition_point(|&end| end < widest));
    let bar = |class: usize| {
        let name = match class {
            0 => "proven".into(),
            1 => format!("up to {}", percent(CLASSES[1].min(widest))),
            _ => {
                let end = CLASSES[class].min(widest);
                format!("{} to {}", percent(CLASSES[class - 1]), percent(end))
            }
        };
        let share = runs[class] as f64 / all as f64;
        let bar = format!("<span><i style=\"width: {:.1}%\"></i></span>", 100.0 * share);
        let numbers = format!("{} ({})", count(runs[class]), percent(share));
        wrap("li", &(element("span", &name) + &bar + &element("span", &numbers)))
    };
    element(
        "p class=\"caption\"",
        "Runs by the width of their optimum’s bracket, (upper − lower)/upper",
    ) + &wrap("ul class=\"widths\"", &(0..=last).map(bar).collect::<String>())
}
