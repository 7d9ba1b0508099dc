use slackline_model::Commitment;
use slackline_online::{Algorithm, JobId, Machines, OnlineAlgorithm, Promise};

use crate::support::{instance, setting};

/// Commits to every job, and runs the newest.
struct Reckless;

impl OnlineAlgorithm for Reckless {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::UponAdmission)
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        machines.assign(job, 0, -(job.index() as i128));
    }
}

#[test]
fn a_broken_commitment_tells_the_jobs_times_and_what_ran_in_its_place() {
    let jobs = instance("0,4,8 1,2,5 3,3.5,10");
    let reckless = Algorithm::new("reckless", |_| Reckless);
    let failure = reckless.attempt(&jobs, &setting("1", "", 1)).unwrap_err();
    assert_eq!(
        failure.to_string(),
        "broken commitment: job j1 misses its deadline. It has the release 0, the size 4 and the \
         deadline 8, and was admitted at 0 to machine 1. At its deadline it lacked 1.5, and it \
         finished at 9.5. In its place ran `j3` for 3.5, `j2` for 2"
    );
    assert_eq!(failure.schedule.unwrap().pieces.len(), 4);
}
