//! A class or a function in a Python file. The package in `host/` speaks the protocol for it.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::io::{self, Write};
use std::os::unix::ffi::OsStringExt;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::json;
use slackline_model::disk;

use crate::declaration::Declaration;
use crate::interpreter;
use crate::pool::Program;
use crate::process::Process;

const IMPORTER: &str = include_str!("host/_importer.py");
/// The package `slackline` as users' code sees it, so that nothing needs to be installed.
const HOST: [(&str, &str); 10] = [
    ("slackline", include_str!("host/__init__.py")),
    ("slackline._algorithms", include_str!("host/_algorithms.py")),
    ("slackline._families", include_str!("host/_families.py")),
    ("slackline._importer", IMPORTER),
    ("slackline._main", include_str!("host/_main.py")),
    ("slackline._numbers", include_str!("host/_numbers.py")),
    ("slackline._parameters", include_str!("host/_parameters.py")),
    ("slackline._sources", include_str!("host/_sources.py")),
    ("slackline.algorithm", include_str!("host/algorithm.py")),
    ("slackline.workload", include_str!("host/workload.py")),
];

/// Whether the name of an algorithm or a family is meant as `FILE.py:NAME`.
pub fn is_python(name: &str) -> bool {
    name.ends_with(".py") || name.contains(".py:")
}

/// `FILE.py:NAME` in its two parts. The second may be missing.
pub(crate) fn file_and_item(name: &str) -> (&str, &str) {
    name.rsplit_once(':').filter(|_| !name.ends_with(".py")).unwrap_or((name, ""))
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Role {
    Algorithm,
    Family,
}

pub(crate) struct PythonFile {
    file: PathBuf,
    item: String,
    role: Role,
    /// The file and its local modules, by their names. Without them, the host reads the files.
    modules: BTreeMap<String, Module>,
    checksum: String,
}

#[derive(Serialize, Deserialize)]
struct Module {
    /// Its path within a copy.
    file: String,
    /// The path that it was read from, with one character for each byte.
    origin: String,
    #[serde(default)]
    text: String,
}

/// The host's answer to `describe`.
#[derive(Deserialize)]
struct Description {
    modules: BTreeMap<String, Module>,
    checksum: String,
    is_adversary: bool,
}

impl PythonFile {
    pub(crate) fn new(
        name: &str,
        role: Role,
        base: &Path,
        copy: Option<&Path>,
    ) -> Result<Self, String> {
        let (file, item) = file_and_item(name);
        let file = copy.map_or_else(|| base.join(file), |copy| copied(file.as_ref(), copy));
        let file = path::absolute(file).map_err(|error| error.to_string())?;
        if !file.is_file() {
            let fix = match copy {
                Some(_) => {
                    "it was a copy of your code, which the sweep makes anew if you run it again"
                }
                None => "check the path, or write one with `slackline init`",
            };
            return Err(format!("there is no file {}; {fix}", file.display()));
        }
        let modules = modules_of_copy(&file).map_err(|error| {
            format!("the copy {} is damaged ({error}); run the sweep again", file.display())
        })?;
        Ok(Self { file, item: item.into(), role, modules, checksum: String::new() })
    }

    /// Takes the texts that `first` has loaded, for all later processes. True for an adversary.
    pub(crate) fn learn_from(&mut self, first: &mut Process) -> Result<bool, String> {
        first.tell("describe\n")?;
        let Description { modules, checksum, is_adversary } = serde_json::from_str(first.line()?)
            .map_err(|error| {
            format!("its files cannot be copied ({error}); name them in UTF-8")
        })?;
        (self.modules, self.checksum) = (modules, checksum);
        Ok(is_adversary)
    }
}

impl Program for PythonFile {
    fn start(&self, limit: Duration) -> Result<(Process, Declaration), String> {
        let mut command = Command::new(interpreter());
        command.args(["-u", "-B", "-c", IMPORTER]).arg(&self.file);
        // Otherwise a set of strings has another order in each process.
        command.env("PYTHONHASHSEED", "0");
        let host = BTreeMap::from(HOST);
        let task =
            json!({ "host": host, "role": self.role, "name": self.item, "modules": self.modules });
        let mut process = Process::start(command, limit)?;
        process.tell(&format!("{task}\n"))?;
        Declaration::read(&mut process).map(|declaration| (process, declaration))
    }

    fn checksum(&self) -> &str {
        &self.checksum
    }

    fn files(&self) -> Vec<PathBuf> {
        let bytes = |module: &Module| module.origin.chars().map(|it| it as u8).collect();
        self.modules.values().map(|module| OsString::from_vec(bytes(module)).into()).collect()
    }

    /// Plain files, and beside them a list of where they came from, which stays their `__file__`.
    fn keep_copy(&self, folder: &Path) -> io::Result<()> {
        let mut list = BTreeMap::new();
        for (name, Module { file, origin, text }) in &self.modules {
            disk::write_output(&folder.join(file), |copy| copy.write_all(text.as_bytes()))?;
            list.insert(name, json!({ "file": file, "origin": origin }));
        }
        let path = list_beside(&copied(&self.file, folder));
        disk::replace(&path, |file| Ok(serde_json::to_writer_pretty(file, &list)?))
    }
}

fn copied(file: &Path, folder: &Path) -> PathBuf {
    folder.join(file.file_name().unwrap_or_default())
}

fn list_beside(file: &Path) -> PathBuf {
    file.with_added_extension("origin.json")
}

/// Nothing, unless `file` is part of a copy.
fn modules_of_copy(file: &Path) -> io::Result<BTreeMap<String, Module>> {
    let mut modules: BTreeMap<String, Module> = match fs::read(list_beside(file)) {
        Ok(list) => serde_json::from_slice(&list)?,
        Err(_) => BTreeMap::new(),
    };
    for module in modules.values_mut() {
        module.text = fs::read_to_string(file.with_file_name(&module.file))?;
    }
    Ok(modules)
}
