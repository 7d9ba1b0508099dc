use proptest::test_runner::{Config, RngSeed};
use slackline_model::{InputError, Instance, text};

/// Reads bytes as the file `jobs.csv`.
pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Result<Instance, InputError> {
    let text = text::read(bytes.as_ref()).map_err(|error| error.in_file("jobs.csv"))?;
    Instance::parse(&text, "jobs.csv")
}

#[track_caller]
pub(crate) fn assert_mentions(error: InputError, words: &[&str]) {
    let message = error.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} are not all in: {message}");
}

/// The same cases on every run, unless `PROPTEST_CASES` or `PROPTEST_RNG_SEED` ask for others.
pub(crate) fn seeded(cases: u32) -> Config {
    let asked = |name| std::env::var_os(name).is_some();
    let default = Config::default();
    Config {
        cases: if asked("PROPTEST_CASES") { default.cases } else { cases },
        rng_seed: if asked("PROPTEST_RNG_SEED") { default.rng_seed } else { RngSeed::Fixed(1) },
        failure_persistence: None,
        ..default
    }
}
