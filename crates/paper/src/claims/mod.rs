//! The paper's claims, one file each.

mod arrival;
mod gain;
mod lemma_11;
mod lemma_4;
mod lemma_6;
mod theorem_1;
mod theorem_2;
mod theorem_3;
mod theorem_5;
mod theorem_7;

use crate::topic::{Embedded, Source, Topic, experiment, text_of};

pub(crate) const TOPIC: Topic = Topic {
    source: Source::Paper,
    claims: &[
        lemma_4::judge,
        theorem_5::judge,
        lemma_6::judge,
        lemma_11::judge,
        theorem_7::judge,
        theorem_1::over_epsilon,
        theorem_1::over_delta,
        theorem_1::over_machines,
        theorem_2::judge,
        theorem_3::judge,
        gain::judge,
        arrival::judge,
    ],
    experiments: &[
        experiment!("remarks", "paper/"),
        experiment!("lemmas"),
        experiment!("control"),
        experiment!("slack"),
        experiment!("tight"),
        experiment!("delta"),
        experiment!("machines"),
        experiment!("levels"),
        experiment!("migration"),
        experiment!("waves"),
        Embedded { is_optional: true, ..experiment!("search") },
    ],
    inputs: &[
        ("overlapping-periods.csv", text_of!("paper/overlapping-periods.csv")),
        ("unreleased-job.csv", text_of!("paper/unreleased-job.csv")),
    ],
};
