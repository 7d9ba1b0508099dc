use slackline_model::{Admission, Instance, Intervals, Job, Measure, Schedule, Ticks};

/// Result columns and their values.
pub(super) type Measures = Vec<(Measure, f64)>;

/// A run, with the jobs in the schedule's ticks.
pub(super) struct Trace<'a> {
    pub(super) jobs: Vec<Job>,
    pub(super) schedule: &'a Schedule,
    pub(super) machines: usize,
    /// For each job, its place among the admissions.
    pub(super) admission_of: Vec<Option<usize>>,
}

impl<'a> Trace<'a> {
    pub(super) fn new(instance: &Instance, schedule: &'a Schedule, machines: usize) -> Self {
        let factor = schedule.ticks_per_unit / instance.ticks_per_unit();
        let scaled = |job: &Job| job.scaled(factor).expect("the checker has scaled every job");
        let jobs: Vec<Job> = instance.jobs().iter().map(scaled).collect();
        let mut admission_of = vec![None; jobs.len()];
        for (place, admission) in schedule.admissions.iter().enumerate() {
            admission_of[admission.job] = Some(place);
        }
        Self { jobs, schedule, machines, admission_of }
    }

    /// Each admission with its intervals and the job's size.
    pub(super) fn admitted(&self) -> impl Iterator<Item = (&Admission, &Intervals, Ticks)> {
        (self.schedule.admissions.iter().zip(&self.schedule.intervals)).map(
            |(admission, intervals)| (admission, intervals, self.jobs[admission.job].processing),
        )
    }

    /// X: the jobs that `optimum` completes and the algorithm does not admit, as machine, C_x and
    /// x, in that order.
    pub(super) fn missed(&self, optimum: &Schedule) -> Vec<(usize, Ticks, usize)> {
        let mut last_pieces = vec![None; self.jobs.len()];
        for piece in optimum.pieces.iter().filter(|piece| self.admission_of[piece.job].is_none()) {
            last_pieces[piece.job] =
                last_pieces[piece.job].max(Some((piece.machine, piece.end, piece.job)));
        }
        let mut missed: Vec<_> = last_pieces.into_iter().flatten().collect();
        missed.sort_unstable();
        missed
    }
}
