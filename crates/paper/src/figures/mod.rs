//! The figures that draw on several experiments, or on what is proven.

pub(crate) mod trade_off;
mod true_ratio;

use slackline_report::Illustration;
use slackline_report::chart::Palette;

use crate::evidence::Evidence;
use crate::own::true_ratio::TrueRatio;

/// Those that have runs to show. The first leads the page.
pub(crate) fn all(evidence: &Evidence, ratio: &TrueRatio) -> Vec<Illustration> {
    let palette = Palette::new(evidence.experiments);
    let figures = [true_ratio::figure(ratio, &palette), trade_off::figure(evidence, &palette)];
    figures.into_iter().flatten().collect()
}
