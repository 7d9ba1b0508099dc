//! A scratch folder with an experiment in it.

use std::fs;
use std::path::{Path, PathBuf};

use slackline_model::InputError;
use slackline_online::Algorithms;
use slackline_results::{Measured, Row};
use slackline_sweep::{Experiment, Folder, Options, Shard, Tally};
use slackline_workload::{Families, Family, Generated, Request};
use tempfile::TempDir;

/// 2 repetitions × 2 ε × 2 m = 8 instances, each with 2 δ × 2 algorithms.
pub(crate) const SMALL: &str = r#"repetitions = 2
algorithms = ["blocking", "greedy"]
[grid]
epsilon = [0.25, 1]
delta_fraction = [0.5, 0.9]
machines = [1, 2]
[[workload]]
family = "poisson"
jobs = 8
load = 3
"#;

pub(crate) struct Lab {
    root: TempDir,
    pub(crate) algorithms: Algorithms,
    pub(crate) families: Families,
}

impl Lab {
    pub(crate) fn new() -> Self {
        let root = TempDir::new().unwrap();
        Self { root, algorithms: Algorithms::builtin(), families: Families::builtin() }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    pub(crate) fn out(&self) -> PathBuf {
        self.path("out")
    }

    pub(crate) fn journal(&self) -> PathBuf {
        self.path("out/journal/1-of-1.journal")
    }

    /// Input files are read afresh afterwards, as by a new process.
    pub(crate) fn write(&mut self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self.families = Families::builtin();
    }

    pub(crate) fn parse(&self, text: &str) -> Result<Experiment, InputError> {
        Experiment::parse(&self.path("test.toml"), text, &self.algorithms, &self.families)
    }

    #[track_caller]
    pub(crate) fn run(&self, text: &str) -> Folder {
        self.parse(text).unwrap().run(&self.out(), &Options::new(2)).unwrap()
    }

    #[track_caller]
    pub(crate) fn rows(&self, text: &str) -> Vec<Row> {
        self.run(text).results().rows
    }

    #[track_caller]
    pub(crate) fn preview(&self, text: &str) -> Tally {
        self.parse(text).unwrap().preview(&self.out()).unwrap().tally(Shard::ALL)
    }

    /// The instances, runs and optima in the journal.
    pub(crate) fn records(&self) -> [usize; 3] {
        let journal = fs::read_to_string(self.journal()).unwrap();
        ["instance", "run", "bracket"]
            .map(|kind| journal.matches(&format!("{{\"{kind}\":")).count())
    }
}

struct Own<F>(F);

impl<F: Fn(&Request) -> Generated + Send + Sync> Family for Own<F> {
    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        Ok(self.0(request))
    }
}

/// A lab whose `poisson` workload is replaced by `generate`, and the experiment that uses it.
pub(crate) fn with_family(
    generate: impl Fn(&Request) -> Generated + Clone + Send + Sync + 'static,
) -> (Lab, String) {
    let mut lab = Lab::new();
    lab.families.register("own", move |_| Ok(Own(generate.clone())));
    (lab, SMALL.replace("\"poisson\"\njobs = 8\nload = 3", "'own'"))
}

/// The folder that was stored when the journal had this format.
pub(crate) fn stored(format: usize) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/folders/format-{format}"))
}

#[track_caller]
/// Both ends of an optimum that counts jobs.
pub(crate) fn ends(run: &Measured) -> [usize; 2] {
    run.optimum().unwrap().map(|end| end.numer() as usize)
}

pub(crate) fn measured(row: &Row) -> &Measured {
    row.outcome.as_ref().unwrap()
}

pub(crate) fn width(row: &Row) -> f64 {
    measured(row).width()
}

#[track_caller]
pub(crate) fn assert_says<T, E: ToString>(outcome: Result<T, E>, words: &[&str]) {
    let message = outcome.err().unwrap_or_else(|| panic!("no error with {words:?}")).to_string();
    for word in words {
        assert!(message.contains(word), "no {word:?} in: {message}");
    }
}
