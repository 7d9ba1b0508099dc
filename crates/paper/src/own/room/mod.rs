//! The room algorithm: the steps of its proof, its bound, and what it completes on ordinary input.

mod bound;
mod lemmas;
mod ordinary;

use slackline_results::Point;

use crate::topic::{Source, Topic, experiment};

pub(crate) const TOPIC: Topic = Topic {
    source: Source::Slackline,
    claims: &[
        lemmas::facts_and_lemma_1,
        lemmas::lemma_2,
        lemmas::lemma_3,
        lemmas::ceiling_is_unbeaten,
        lemmas::ceiling_is_low,
        bound::holds,
        bound::is_nearly_tight,
        ordinary::judge,
    ],
    experiments: &[
        experiment!("room"),
        experiment!("room-control", "paper/"),
        experiment!("sawtooth"),
        experiment!("ordinary"),
    ],
    inputs: &[],
};

/// Whether the algorithm is `room`, one of its variants, or one of their controls.
pub(super) fn is_room(point: &Point) -> bool {
    point.algorithm.starts_with("room")
}
