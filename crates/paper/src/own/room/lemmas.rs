//! The steps of the proof in `docs/room.md`, as the audit measures them.

use slackline_model::Measure;
use slackline_online::room_measures::*;
use slackline_report::number::{count, counted};
use slackline_report::{Entry, Table, Verdict};

use super::is_room;
use crate::commitment::refute_by_broken_commitment;
use crate::evidence::{Evidence, Run, admitted, grouped, total};
use crate::judging::Judging;
use crate::own::ceiling;
use crate::own::step::{Step, value};

const FACTS: [Measure; 4] = [OUT_OF_TURN, OVERDRAWN, LEFT_WAITING, OVERDUE];
const CONTROL: &str = "In the control, with constants outside the theorem";

fn audited<'a>(evidence: &Evidence<'a>) -> Vec<Run<'a>> {
    evidence.audited_for(|run| is_room(run.point))
}

/// The runs that the theorem covers, and the control.
fn by_guarantee(runs: Vec<Run>) -> (Vec<Run>, Vec<Run>) {
    runs.into_iter().partition(|run| run.point.guaranteed)
}

pub(super) fn facts_and_lemma_1(evidence: &Evidence) -> Verdict {
    let statement = "Each machine runs its newest job, an admission leaves the room κp, no \
        available job waits while a machine has the room Gp, and every admitted job is on time.";
    let mut verdict = Verdict::open("Room, the facts and Lemma 1", statement, &[]);
    let (runs, control) = by_guarantee(audited(evidence));
    let runs = verdict.audit(&runs, &FACTS.map(|measure| (measure, 0.0)));
    let caught = [OVERDRAWN, LEFT_WAITING, OVERDUE].map(|measure| total(&control, measure));
    if !runs.is_empty() {
        let [overdrawn, waiting, overdue] = caught.map(count);
        let exceptions = FACTS.iter().map(|&measure| total(&runs, measure)).sum();
        verdict.closeness = Some(counted(exceptions, "exception"));
        verdict.finding = format!(
            "In {}, {} jobs were admitted. {CONTROL}, {overdrawn} admissions left too little \
             room, {waiting} jobs were left waiting and {overdue} were late.",
            counted(runs.len(), "run"),
            count(admitted(&runs)),
        );
        verdict.table = Some(table(&[runs, control].concat()));
    }
    refute_by_broken_commitment(&mut verdict, evidence, is_room);
    verdict.require(!caught.contains(&0));
    verdict
}

fn table(runs: &[Run]) -> Table {
    let groups = grouped(runs, |run| (!run.point.guaranteed, &*run.point.algorithm));
    let rows = groups.into_iter().map(|((is_control, algorithm), runs)| {
        let name = if is_control { format!("{algorithm} (control)") } else { algorithm.into() };
        let counts =
            [runs.len(), admitted(&runs)].into_iter().chain(FACTS.map(|it| total(&runs, it)));
        [name.into()].into_iter().chain(counts.map(Entry::from)).collect()
    });
    let titles =
        ["algorithm", "runs", "admitted", "out of turn", "overdrawn", "left waiting", "late"];
    let caption = "The jobs that break a fact of the room algorithm's proof, or its Lemma 1.";
    Table::new("room-facts", caption, &titles, rows.collect()).of_own_bound()
}

pub(super) fn lemma_2(evidence: &Evidence) -> Verdict {
    let statement = "On each machine, σ∫dt/R is at most a times the jobs that it admits.";
    let mut verdict = Verdict::open("Room, Lemma 2", statement, &[]);
    let (runs, control) = by_guarantee(verdict.having(&audited(evidence), &[INTEGRAL_SHARE]));
    let share = |run: &Run| value(run, INTEGRAL_SHARE);
    let fails = |run: &Run| run.is_above(INTEGRAL_SHARE, 1.0);
    let step = Step { runs, share, fails, control, control_fails: fails, difference: CONTROL };
    step.judge(verdict, "room-lemma-2", "The largest σ∫dt/R of a machine, as a share of aN.")
}

pub(super) fn lemma_3(evidence: &Evidence) -> Verdict {
    let statement =
        "A spell of low room lasts at most (1 + σ)/σ times the total size of its new jobs.";
    let mut verdict = Verdict::open("Room, Lemma 3", statement, &[]);
    let (runs, _) = by_guarantee(verdict.having(&audited(evidence), &[SPELL_SHARE, LONG_SPELLS]));
    let step = Step {
        control: runs.clone(),
        runs,
        share: |run| value(run, SPELL_SHARE),
        fails: |run| run.is_above(LONG_SPELLS, 0.0),
        control_fails: |run| run.is_above(LONG_SPELLS_CONTROL, 0.0),
        difference: "In the control, with 1/σ in the place of (1 + σ)/σ",
    };
    step.judge(verdict, "room-lemma-3", "The longest spell, as a share of what Lemma 3 allows.")
}

pub(super) fn ceiling_is_unbeaten(evidence: &Evidence) -> Verdict {
    let statement = "No schedule, with or without migration, completes more jobs than the \
        ceiling that follows from the room in one run.";
    let verdict = Verdict::open("Room, the ceiling of Lemma 4", statement, &[]);
    ceiling::is_unbeaten(verdict, by_guarantee(audited(evidence)).0, "room-ceiling")
}

pub(super) fn ceiling_is_low(evidence: &Evidence) -> Verdict {
    let statement = "A run's ceiling is at most c times the jobs that it completes.";
    let verdict = Verdict::open("Room, the ceiling per job", statement, &[]);
    ceiling::is_low(verdict, &audited(evidence), "room-ceiling-per-job", CONTROL)
}
