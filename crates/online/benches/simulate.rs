//! Whole runs, with the slack test and the checker, beside the time to sort the same jobs.

use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

use criterion::{BatchSize, Criterion};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use slackline_model::{Instance, Rational};
use slackline_online::{Algorithms, Setting};
use slackline_workload::{Families, Request};

/// Load 2 and ε = 0.1.
fn poisson(jobs: usize, machines: usize) -> (Instance, Setting) {
    let setting = Setting::new(Rational::new(1, 10), None, machines).unwrap();
    let keys = [("jobs".to_owned(), jobs.to_string())].into();
    let workload = Families::builtin().configure("poisson", &keys, Path::new("")).unwrap();
    let algorithms = Algorithms::builtin();
    let request = Request::new(&setting, algorithms.get("blocking").unwrap(), 1, 0);
    (workload.generate(&request).unwrap().instance, setting)
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();

    let mut shuffled = poisson(1_000_000, 1).0.jobs().to_vec();
    shuffled.shuffle(&mut ChaCha8Rng::seed_from_u64(1));
    criterion.bench_function("sort/1000000", |bencher| {
        let sort =
            |jobs: &mut Vec<slackline_model::Job>| jobs.sort_unstable_by_key(|job| job.release);
        bencher.iter_batched_ref(|| shuffled.clone(), sort, BatchSize::PerIteration);
    });

    for (jobs, machines) in [(100_000, 1), (1_000_000, 1), (1_000_000, 1024)] {
        let (instance, setting) = poisson(jobs, machines);
        for algorithm in Algorithms::builtin().all().filter(|it| it.suits(&setting)) {
            criterion.bench_function(
                &format!("{}/{jobs}/m={machines}", algorithm.name()),
                |bencher| {
                    bencher
                        .iter(|| black_box(algorithm.run(&instance, &setting).unwrap().completed));
                },
            );
        }
    }
    criterion.final_summary();
}
