//! Users' code that runs in a process of its own: algorithms, workloads and adversaries in Python,
//! and any command that speaks the line protocol of `docs/protocol.md`.
//!
//! This crate is part of the `slackline` command; use it through that.

mod answer;
mod code;
mod command;
mod conversation;
mod declaration;
mod family;
mod games;
mod interpreter;
mod pool;
mod process;
mod python;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use slackline_model::InputError;
use slackline_online::Algorithm;

pub use code::Code;
use command::UserCommand;
use conversation::Conversation;
pub use family::PythonFamily;
pub use interpreter::interpreter;
use pool::{Pool, Program};
pub use python::is_python;
use python::{PythonFile, Role};

/// How long one call may take, unless the user says otherwise.
pub const CALL_LIMIT: Duration = Duration::from_secs(10);

/// Where users' code is found, and how long it may take.
#[derive(Clone, Copy)]
pub struct Loader<'a> {
    /// The folder that paths are relative to.
    pub base: &'a Path,
    /// A folder that [`Code::keep_copy`] has filled, to use in place of the present files.
    pub copies: Option<&'a Path>,
    /// How long one call may take.
    pub call_limit: Duration,
}

/// An algorithm whose program has started and greeted.
pub struct External(Code);

impl Loader<'_> {
    /// The class that `name`, such as `mine.py:Patient`, stands for.
    pub fn python(&self, name: &str) -> Result<External, InputError> {
        Ok(External(self.load_python(name, Role::Algorithm)?.0))
    }

    /// The workload or adversary that `name`, such as `mine.py:diurnal`, stands for.
    pub fn family(&self, name: &str) -> Result<PythonFamily, InputError> {
        let (code, is_adversary) = self.load_python(name, Role::Family)?;
        Ok(PythonFamily { code, is_adversary })
    }

    /// The command of these `words`. It is another algorithm once one of `files` has changed.
    pub fn command(
        &self,
        name: &str,
        words: &[String],
        files: &[String],
    ) -> Result<External, InputError> {
        let start = || {
            let command = UserCommand::new(words, files, self.base, self.copy_of(name).as_deref())?;
            let first = command.start(pool::loading_limit(self.call_limit))?;
            Ok(Pool::new(command, first, self.call_limit))
        };
        code(name, start()).map(External)
    }

    fn load_python(&self, name: &str, role: Role) -> Result<(Code, bool), InputError> {
        let mut is_adversary = false;
        let mut start = || {
            let mut file = PythonFile::new(name, role, self.base, self.copy_of(name).as_deref())?;
            let mut first = file.start(pool::loading_limit(self.call_limit))?;
            is_adversary = file.learn_from(&mut first.0)?;
            Ok(Pool::new(file, first, self.call_limit))
        };
        Ok((code(name, start())?, is_adversary))
    }

    fn copy_of(&self, name: &str) -> Option<PathBuf> {
        self.copies.map(|copies| code::folder_of(name, copies))
    }
}

fn code(name: &str, pool: Result<Pool, String>) -> Result<Code, InputError> {
    let pool = pool.map_err(|problem| InputError::new(problem).about(name))?;
    Ok(Code { name: name.into(), pool: Arc::new(pool) })
}

impl External {
    /// Its code.
    pub fn code(&self) -> &Code {
        &self.0
    }

    /// The algorithm, with the parameters that it declares.
    pub fn algorithm(&self) -> Algorithm {
        let Code { name, pool } = self.0.clone();
        let parameters = pool.declaration.parameters.clone();
        let is_randomised = pool.declaration.is_randomised;
        let start = move |setting: &_, is_game| Conversation::start(pool.clone(), setting, is_game);
        let algorithm = Algorithm::external(&name, start).with_parameters(parameters);
        if is_randomised { algorithm.randomised() } else { algorithm }
    }
}
