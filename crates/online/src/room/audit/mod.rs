//! Measures a run against the facts and lemmas of `docs/room.md`.
//!
//! It reads only the finished schedule. Counts are exact, and the ceiling is rounded up.

mod history;
pub mod measures;
mod spells;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use slackline_model::{Job, Measure, Objective, Ticks};

use super::IDLE;
use super::constants::Constants;
use crate::measures::{CEILING, CEILING_SHARE, CEILING_WITHOUT_TAILS};
use crate::tournament::Tournament;
use crate::waiting::last_available;
use crate::{Audit, Audited, Run};
use history::Event;
use measures::*;
use spells::Spells;

pub(super) const AUDIT: Audit = Audit::new(
    &[
        OUT_OF_TURN,
        OVERDRAWN,
        LEFT_WAITING,
        OVERDUE,
        INTEGRAL_SHARE,
        SPELL_SHARE,
        LONG_SPELLS,
        LONG_SPELLS_CONTROL,
        CEILING,
        CEILING_SHARE,
        CEILING_WITHOUT_TAILS,
    ],
    measure,
);

fn measure(&Audited { instance, run, .. }: &Audited) -> Vec<(Measure, f64)> {
    // The bold constants say what may be admitted, and the others what must be.
    let bold = Constants::audited(&run.setting, &run.promise);
    let constants = bold.backed_by(&run.setting, &run.promise);
    let factor = run.schedule.ticks_per_unit / instance.ticks_per_unit();
    let scaled = |job: &Job| job.scaled(factor).expect("the checker has scaled every job");
    let jobs: Vec<Job> = instance.jobs().iter().map(scaled).collect();
    let histories = history::of_machines(&jobs, run, &constants);
    let spells: Vec<_> = histories.iter().map(|it| Spells::of(it, &jobs, &constants)).collect();

    let mut finished = vec![0; jobs.len()];
    for piece in &run.schedule.pieces {
        finished[piece.job] = finished[piece.job].max(piece.end);
    }
    let count = |fails: &dyn Fn(&Event) -> bool| {
        histories.iter().flatten().filter(|event| fails(event)).count() as f64
    };
    let (kappa, a) = (bold.kappa(), bold.a());
    let is_overdrawn =
        |event: &Event| event.room(&constants) < kappa.times_ceil(jobs[event.job].processing);
    let most = |share: &dyn Fn(&Spells) -> f64| spells.iter().map(share).fold(0.0, f64::max);
    let total = |count: fn(&Spells) -> usize| spells.iter().map(count).sum::<usize>() as f64;
    let mut measures = vec![
        (OUT_OF_TURN, count(&|event| !event.admits && event.time != finished[event.job])),
        (OVERDRAWN, count(&|event| event.admits && is_overdrawn(event))),
        (LEFT_WAITING, left_waiting(&jobs, &histories, &constants) as f64),
        (OVERDUE, count(&|event| event.admits && finished[event.job] > jobs[event.job].deadline)),
        (INTEGRAL_SHARE, most(&|it| it.integral / (a * it.admitted.max(1) as f64))),
        (SPELL_SHARE, most(&|it| it.longest_share)),
        (LONG_SPELLS, total(|it| it.too_long)),
        (LONG_SPELLS_CONTROL, total(|it| it.too_long_for_control)),
    ];
    // The ceiling counts jobs, so it says nothing about another objective.
    if run.setting.objective == Objective::Jobs {
        measures.extend(ceiling(&jobs, run, &spells, &constants));
    }
    measures
}

/// Fact 4. A job needs one look, once there is room for it: it has then left, or it breaks the fact.
fn left_waiting(jobs: &[Job], histories: &[Vec<Event>], constants: &Constants) -> usize {
    let stretch = &constants.delta + 1;
    let mut last_waiting: Vec<_> = jobs.iter().map(|job| last_available(job, &stretch)).collect();
    let mut events: Vec<&Event> = histories.iter().flatten().collect();
    events.sort_by_key(|event| event.time);
    for event in events.iter().filter(|event| event.admits) {
        last_waiting[event.job] = last_waiting[event.job].min(event.time - 1);
    }
    let mut unreleased: Vec<_> = (0..jobs.len()).filter(|&row| jobs[row].processing > 0).collect();
    unreleased.sort_by_key(|&row| Reverse(jobs[row].release));

    let (g, slowness) = (constants.waiting_factor(), constants.sigma.recip());
    let mut bases = Tournament::new(histories.len(), IDLE);
    let (mut waiting, mut start, mut count) = (BinaryHeap::new(), 0, 0);
    for event in events.into_iter().map(Some).chain([None]) {
        let end = event.map_or(Ticks::MAX, |event| event.time);
        while let Some(row) = unreleased.pop_if(|row| jobs[*row].release < end) {
            waiting.push(Reverse((jobs[row].processing, row)));
        }
        while let Some(&Reverse((size, row))) = waiting.peek() {
            let has_room = match bases.max() {
                IDLE => start,
                base => slowness.times_ceil(g.times_ceil(size) - base).max(start),
            };
            if has_room >= end {
                break;
            }
            waiting.pop();
            count += usize::from(has_room.max(jobs[row].release) <= last_waiting[row]);
        }
        event.inspect(|event| bases.set(event.machine, event.base));
        start = end;
    }
    count
}

/// Lemma 4: the admitted jobs, and m times the least of the machines' two integrals.
fn ceiling(
    jobs: &[Job],
    run: &Run,
    spells: &[Spells],
    constants: &Constants,
) -> [(Measure, f64); 3] {
    let empty = jobs.iter().filter(|job| job.processing == 0).count();
    let g_over_sigma = (constants.waiting_factor() / &constants.sigma).to_f64();
    let with_tails = |overhang: f64| {
        let refused = |it: &Spells| {
            // Each admission adds a few terms, and each of those a few roundings.
            let error = (64 * it.admitted + 1024) as f64 * f64::EPSILON;
            (g_over_sigma * it.integral + overhang * it.tails) * (1.0 + error)
        };
        let least = spells.iter().map(refused).fold(f64::INFINITY, f64::min);
        (run.schedule.admissions.len() + empty) as f64 + (spells.len() as f64 * least).floor()
    };
    let ceiling = with_tails((&constants.delta + 1).to_f64());
    [
        (CEILING, ceiling),
        (CEILING_SHARE, ceiling / (constants.bound() * run.completed.max(1) as f64)),
        (CEILING_WITHOUT_TAILS, with_tails(0.0)),
    ]
}
