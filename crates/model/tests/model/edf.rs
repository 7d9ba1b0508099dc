use proptest::prelude::*;
use slackline_model::{Instance, Job, Rules, Schedule, Ticks, check};

use crate::support::seeded;

/// Horn's condition: no interval holds the windows of more work than it is long.
fn feasible(jobs: &[Job]) -> bool {
    jobs.iter().all(|first| {
        jobs.iter().all(|last| {
            let inside = jobs
                .iter()
                .filter(|job| first.release <= job.release && job.deadline <= last.deadline);
            inside.map(|job| job.processing).sum::<Ticks>()
                <= (last.deadline - first.release).max(0)
        })
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn earliest_deadline_first_passes_the_checker_exactly_on_feasible_sets(
        jobs in prop::collection::vec((0..20i128, 0..5i128, 0..14i128), 0..7),
    ) {
        let job = |(release, processing, window)| Job { release, processing, deadline: release + window };
        let instance = Instance::new(jobs.into_iter().map(job).collect(), 1).unwrap();
        let all = instance.jobs().len();
        let schedule = Schedule::earliest_deadline_first(&instance, (0..all).map(|job| (job, 0)));
        let checked = check(&instance, &schedule, &Rules::offline(1, false));
        prop_assert_eq!(checked.is_ok_and(|checked| checked.completed == all), feasible(instance.jobs()));
    }
}
