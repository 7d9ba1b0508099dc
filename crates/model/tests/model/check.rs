use slackline_model::Commitment::{self, Delta, UponAdmission, UponArrival};
use slackline_model::Violation::{self, *};
use slackline_model::{Admission, Piece, Rational, Rules, Schedule, Ticks, check};

use crate::support::read;

const A: usize = 0;
const B: usize = 1;

/// The jobs completed and late on two machines, for `(job, machine, start, end)` and `(job, time)`.
fn outcome(
    pieces: &[(usize, usize, Ticks, Ticks)],
    admissions: &[(usize, Ticks)],
    migration: bool,
    commitment: Commitment,
) -> Result<(usize, usize), Violation> {
    let instance = read("id,r,p,d\na,0,4,10\nb,2,2,6\n").unwrap();
    let pieces =
        pieces.iter().map(|&(job, machine, start, end)| Piece { job, machine, start, end });
    let mut schedule = Schedule::new(1, pieces.collect());
    schedule.admissions =
        admissions.iter().map(|&(job, time)| Admission { job, machine: 0, time }).collect();
    let checked = check(&instance, &schedule, &Rules::online(2, migration, commitment))?;
    Ok((checked.completed, checked.late))
}

fn offline(pieces: &[(usize, usize, Ticks, Ticks)]) -> Result<(usize, usize), Violation> {
    outcome(pieces, &[], false, UponAdmission)
}

#[test]
fn a_preemptive_schedule_passes_in_any_order() {
    assert_eq!(offline(&[(A, 0, 6, 10), (B, 0, 4, 6)]), Ok((2, 0)));
    assert_eq!(offline(&[(A, 0, 4, 6), (B, 0, 2, 4), (A, 0, 0, 2)]), Ok((2, 0)));
    assert_eq!(offline(&[]), Ok((0, 0)));
}

#[test]
fn pieces_must_name_real_jobs_machines_and_times() {
    assert_eq!(offline(&[(2, 0, 0, 1)]), Err(UnknownJob(3)));
    assert_eq!(offline(&[(A, 2, 0, 4)]), Err(UnknownMachine("a".into())));
    assert_eq!(offline(&[(A, 0, 4, 0)]), Err(EmptyPiece("a".into())));
    assert_eq!(offline(&[(B, 0, 1, 3)]), Err(BeforeRelease("b".into())));
}

#[test]
fn a_machine_runs_one_job_at_a_time() {
    assert_eq!(offline(&[(A, 0, 0, 4), (B, 0, 3, 5)]), Err(MachineOverlap("b".into())));
    assert_eq!(offline(&[(A, 0, 1, 5), (B, 0, 2, 4)]), Err(MachineOverlap("a".into())));
    assert_eq!(offline(&[(A, 0, 0, 4), (B, 1, 3, 5)]), Ok((2, 0)));
}

#[test]
fn a_job_migrates_only_where_allowed_and_never_runs_twice_at_once() {
    let moving = [(A, 0, 0, 2), (A, 1, 2, 4)];
    assert_eq!(offline(&moving), Err(Migration("a".into())));
    assert_eq!(outcome(&moving, &[], true, UponAdmission), Ok((1, 0)));
    assert_eq!(
        outcome(&[(A, 0, 0, 2), (A, 1, 1, 3)], &[], true, UponAdmission),
        Err(JobOverlap("a".into()))
    );
}

#[test]
fn a_job_gets_no_more_than_its_size() {
    assert_eq!(offline(&[(A, 0, 0, 3), (A, 0, 5, 7)]), Err(TooMuchWork("a".into())));
}

#[test]
fn late_or_unfinished_work_is_legal_only_without_commitment_and_never_counts() {
    for pieces in [[(B, 0, 5, 7)], [(B, 0, 2, 3)]] {
        assert_eq!(offline(&pieces), Err(BrokenCommitment("b".into())));
        assert_eq!(outcome(&pieces, &[], false, Commitment::None), Ok((0, 1)));
    }
    assert_eq!(outcome(&[], &[(A, 0)], false, UponAdmission), Err(BrokenCommitment("a".into())));
}

#[test]
fn commitment_must_come_in_time() {
    let admitted_at = |time, commitment| outcome(&[(A, 0, 6, 10)], &[(A, time)], false, commitment);
    assert_eq!(admitted_at(4, Delta(Rational::new(1, 2))), Ok((1, 0)));
    assert_eq!(admitted_at(4, Delta(Rational::new(51, 100))), Err(LateCommitment("a".into())));
    assert_eq!(admitted_at(0, UponArrival), Ok((1, 0)));
    assert_eq!(admitted_at(1, UponArrival), Err(LateCommitment("a".into())));
}

#[test]
fn a_job_is_admitted_once_after_its_release_and_before_it_runs() {
    let admitted = |admissions| outcome(&[(B, 0, 3, 5)], admissions, false, UponArrival);
    assert_eq!(admitted(&[(B, 2), (B, 2)]), Err(AdmittedTwice("b".into())));
    assert_eq!(admitted(&[(B, 1)]), Err(BeforeRelease("b".into())));
    assert_eq!(admitted(&[]), Err(NotAdmitted("b".into())));
    assert_eq!(
        outcome(&[(B, 0, 3, 5)], &[(B, 4)], false, UponAdmission),
        Err(NotAdmitted("b".into()))
    );
}

#[test]
fn a_schedule_may_have_finer_ticks_but_no_others() {
    let instance = read("r,p,d\n0,0.5,1\n").unwrap();
    let completed = |ticks_per_unit, end| {
        let schedule =
            Schedule::new(ticks_per_unit, vec![Piece { job: 0, machine: 0, start: 0, end }]);
        check(&instance, &schedule, &Rules::offline(1, false)).map(|checked| checked.completed)
    };
    assert_eq!(completed(6, 3), Ok(1));
    assert_eq!([completed(3, 1), completed(0, 1)], [Err(Violation::Ticks), Err(Violation::Ticks)]);
}
