//! A scratch folder with `mine.py`.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use slackline_external::Loader;
use slackline_model::{InputError, Instance};
use slackline_online::{Algorithm, Algorithms, Setting};
use slackline_workload::{Generated, Request, Workload};
use tempfile::TempDir;

/// Line 4 is the first of a test's own.
const HEAD: &str = "import math, os, random, sys, time\nfrom fractions import Fraction\n\
    import slackline; from slackline import Algorithm\n";

pub(crate) struct Folder {
    dir: TempDir,
    pub(crate) call_limit: Duration,
}

impl Folder {
    pub(crate) fn with(code: &str) -> Self {
        let folder = Self { dir: TempDir::new().unwrap(), call_limit: Duration::from_secs(60) };
        folder.write("mine.py", &format!("{HEAD}{code}\n"));
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.dir.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn loader(&self) -> Loader<'_> {
        Loader { base: self.dir.path(), copies: None, call_limit: self.call_limit }
    }

    pub(crate) fn algorithm(&self, class: &str) -> Algorithm {
        self.loader().python(&format!("mine.py:{class}")).unwrap().algorithm()
    }

    pub(crate) fn script(&self, text: &str) -> Result<Algorithm, InputError> {
        let words = ["sh", "-c", text].map(String::from);
        Ok(self.loader().command("script", &words, &[])?.algorithm())
    }

    pub(crate) fn workload(
        &self,
        name: &str,
        keys: &[(&str, &str)],
    ) -> Result<Workload, InputError> {
        let keys = keys.iter().map(|&(key, value)| (key.into(), value.into())).collect();
        self.loader().family(&format!("mine.py:{name}"))?.configure(&keys).map_err(|it| it.error)
    }

    /// The function `f` at ε = 1/2 on one machine.
    pub(crate) fn generate(&self, algorithm: &Algorithm) -> Result<Generated, InputError> {
        self.workload("f", &[])?.generate(&Request::new(&setting("1/2", 1), algorithm, 1, 0))
    }
}

pub(crate) fn setting(epsilon: &str, machines: usize) -> Setting {
    Setting::new(epsilon.parse().unwrap(), None, machines).unwrap()
}

pub(crate) fn builtin(name: &str) -> Algorithm {
    Algorithms::builtin().get(name).unwrap().clone()
}

/// Rows of release, size and deadline, with spaces between them.
pub(crate) fn instance(rows: &str) -> Instance {
    Instance::parse(&format!("r,p,d\n{}", rows.replace(' ', "\n")), "test").unwrap()
}

#[track_caller]
pub(crate) fn fails<T>(result: Result<T, impl ToString>, words: &[&str]) {
    let message = result.err().unwrap_or_else(|| panic!("no error with {words:?}")).to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} in {message}");
}
