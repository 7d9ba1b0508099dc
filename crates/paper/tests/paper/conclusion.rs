use slackline_model::{Commitment, Instance};
use slackline_online::{Algorithm, Algorithms, JobId, Machines, OnlineAlgorithm, Promise};
use slackline_paper::Conclusion;
use slackline_sweep::{Experiment, Options};
use slackline_workload::Families;

/// Claims the blocking algorithm's promise, and takes each job whose number `takes` accepts.
struct Impostor(fn(usize) -> bool);

impl OnlineAlgorithm for Impostor {
    fn promise(&self) -> Promise {
        Promise::new(Commitment::UponAdmission).with_bound(260.into())
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        if self.0(job.index()) {
            machines.assign(job, 0, 0);
        }
    }
}

#[test]
fn a_broken_algorithm_violates_its_claim_and_the_instance_is_saved() {
    let takes_one: fn(usize) -> bool = |job| job == 0;
    for (takes, claim, file) in
        [(takes_one, "Theorem 7", "theorem-7.csv"), (|_| true, "Theorem 5", "theorem-5.csv")]
    {
        let (dir, mut algorithms) = (tempfile::tempdir().unwrap(), Algorithms::builtin());
        algorithms.register(Algorithm::new("blocking", move |_| Impostor(takes)));
        let families = Families::builtin();
        let text =
            "grid.epsilon = 1\nrepetitions = 1\nworkload = [{ family = 'poisson', jobs = 500 }]";
        let experiment = Experiment::embedded("broken", text, &algorithms, &families).unwrap();
        let folder =
            experiment.run(&dir.path().join("experiments/broken"), &Options::new(1)).unwrap();

        let conclusion = Conclusion::write(dir.path(), &[folder], &algorithms, &families).unwrap();
        assert!(
            conclusion.is_violated && conclusion.verdicts.contains(&format!("{claim}: violated")),
            "{}",
            conclusion.verdicts
        );
        assert_eq!(
            Instance::read(&dir.path().join("violations").join(file)).unwrap().jobs().len(),
            500
        );
    }
}

#[test]
fn the_overnight_experiments_are_valid() {
    let dir = tempfile::tempdir().unwrap();
    let (algorithms, families) = (Algorithms::builtin(), Families::builtin());
    let experiments = slackline_paper::prepare(dir.path(), true, &algorithms, &families).unwrap();
    assert_eq!(experiments.last().unwrap().name(), "search");
}
