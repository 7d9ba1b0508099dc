//! Each machine's room over time, rebuilt from the admissions and the definition of a margin.

use slackline_model::{Admission, Job, Ticks};

use crate::Run;
use crate::room::IDLE;
use crate::room::constants::Constants;

/// An admission or a completion.
pub(super) struct Event {
    pub(super) time: Ticks,
    pub(super) machine: usize,
    pub(super) job: usize,
    pub(super) admits: bool,
    /// Until the machine's next event, its room is this plus σt.
    pub(super) base: Ticks,
}

impl Event {
    /// The room just after it.
    pub(super) fn room(&self, constants: &Constants) -> Ticks {
        self.room_at(self.time, constants)
    }

    pub(super) fn room_at(&self, time: Ticks, constants: &Constants) -> Ticks {
        if self.base == IDLE { IDLE } else { self.base + constants.sigma.times_floor(time) }
    }
}

/// A job on a stack. With T as the total size admitted so far, its work and all above it is done at
/// the time `offset` + T. So its margin is d − (1 + σ)(`offset` + T) + σt.
struct Stacked {
    job: usize,
    offset: Ticks,
    /// The least d − (1 + σ)·`offset` of it and the jobs below.
    least: Ticks,
}

/// The events of each machine in order, if it always runs its newest job.
pub(super) fn of_machines(jobs: &[Job], run: &Run, constants: &Constants) -> Vec<Vec<Event>> {
    let mut admissions = vec![Vec::new(); run.setting.machines];
    run.schedule.admissions.iter().for_each(|it| admissions[it.machine].push(it));
    admissions.iter().enumerate().map(|(machine, own)| of(machine, own, jobs, constants)).collect()
}

fn of(
    machine: usize,
    admissions: &[&Admission],
    jobs: &[Job],
    constants: &Constants,
) -> Vec<Event> {
    let (mut events, mut stack, mut total) = (Vec::new(), Vec::<Stacked>::new(), 0);
    let mut record = |time, job, admits, stack: &[Stacked], total| {
        let base = stack.last().map_or(IDLE, |top| top.least - constants.inflated(total));
        events.push(Event { time, machine, job, admits, base });
    };
    for admission in admissions.iter().map(Some).chain([None]) {
        let now = admission.map_or(Ticks::MAX, |admission| admission.time);
        while let Some(done) = stack.pop_if(|top| top.offset + total <= now) {
            record(done.offset + total, done.job, false, &stack, total);
        }
        if let Some(&&Admission { job, .. }) = admission {
            let offset = now - total;
            let own = jobs[job].deadline - constants.inflated(offset);
            let least = stack.last().map_or(own, |below| below.least.min(own));
            stack.push(Stacked { job, offset, least });
            total += jobs[job].processing;
            record(now, job, true, &stack, total);
        }
    }
    events
}
