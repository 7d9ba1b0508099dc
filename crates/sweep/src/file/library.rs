//! The algorithms and workloads that an experiment can name: those of this program, users' Python
//! files, and its `[[algorithm]]` tables. A user's code is started only once it is asked for.

use std::collections::BTreeMap;
use std::path::Path;

use slackline_external::{CALL_LIMIT, Code, External, Loader, PythonFamily, is_python};
use slackline_model::InputError;
use slackline_model::text::{parse_duration, quoted, unknown_name};
use slackline_online::{Algorithm, Algorithms};
use slackline_workload::{Families, KeyError, Workload};

use super::document::{Entry, Table};

/// Where the names of an experiment are looked up.
#[derive(Clone, Copy)]
pub(crate) struct Sources<'a> {
    pub(crate) algorithms: &'a Algorithms,
    pub(crate) families: &'a Families,
    /// The folder that paths are relative to.
    pub(crate) base: &'a Path,
    /// Copies of the users' code, to use in place of the present files.
    pub(crate) copies: Option<&'a Path>,
}

pub(crate) struct Library<'a> {
    sources: Sources<'a>,
    pub(crate) loader: Loader<'a>,
    tables: Vec<Definition<'a>>,
    /// The program's algorithms, and those that have been asked for.
    pub(crate) algorithms: Algorithms,
    python_families: BTreeMap<String, PythonFamily>,
    /// What has been started.
    pub(crate) code: Vec<Code>,
    /// For each algorithm that the experiment brings: what [`Self::origin_of`] answers.
    origins: BTreeMap<String, (String, String)>,
}

/// An `[[algorithm]]` table.
#[derive(Clone)]
struct Definition<'a> {
    name: String,
    entry: Entry<'a>,
    parameters: Option<Entry<'a>>,
}

impl<'a> Library<'a> {
    pub(super) fn new(top: &Table<'a>, sources: Sources<'a>) -> Result<Self, InputError> {
        let call_limit = top.optional("call_limit", |it| it.parsed(parse_duration))?;
        let Sources { base, copies, .. } = sources;
        let mut library = Self {
            sources,
            loader: Loader { base, copies, call_limit: call_limit.unwrap_or(CALL_LIMIT) },
            tables: Vec::new(),
            algorithms: sources.algorithms.clone(),
            python_families: BTreeMap::new(),
            code: Vec::new(),
            origins: BTreeMap::new(),
        };
        for entry in top.get("algorithm").map(Entry::items).unwrap_or_default() {
            let definition = Definition::read(entry)?;
            let name = &definition.name;
            if !sources.algorithms.is_free(name) || library.table(name).is_some() {
                let error =
                    InputError::new(format!("the name {} is taken; use another", quoted(name)));
                return Err(error.at_line(entry.line()));
            }
            library.tables.push(definition);
        }
        Ok(library)
    }

    /// The algorithm called `name`, without values for its parameters.
    pub(crate) fn algorithm(&mut self, name: &str) -> Result<Algorithm, InputError> {
        let table = self.table(name).filter(|_| !self.origins.contains_key(name)).cloned();
        match (self.algorithms.get(name), table) {
            (_, Some(table)) => self.define(&table).map_err(|it| it.at_line(table.entry.line()))?,
            (Ok(known), None) => return Ok(known.clone()),
            (Err(_), None) if is_python(name) => {
                let external = self.loader.python(name)?;
                self.add_external(&external);
            }
            (Err(_), None) => return Err(self.unknown(name)),
        }
        self.algorithms.get(name).cloned()
    }

    /// The algorithm that `name` is based on, and all that the experiment's files add to decide what
    /// it does. That is nothing for an algorithm of this program.
    pub(crate) fn origin_of<'b>(&'b self, name: &'b str) -> (&'b str, String) {
        self.origins
            .get(name)
            .map_or((name, String::new()), |(base, program)| (base, program.clone()))
    }

    /// The key `parameters` of the table called `name`.
    pub(super) fn parameters_of(&self, name: &str) -> Option<Entry<'a>> {
        self.table(name)?.parameters
    }

    pub(crate) fn workload(
        &mut self,
        family: &str,
        keys: &BTreeMap<String, String>,
    ) -> Result<Workload, KeyError> {
        if self.sources.families.knows(family) || !is_python(family) {
            return self.sources.families.configure(family, keys, self.sources.base);
        }
        if !self.python_families.contains_key(family) {
            let blamed = |error: InputError| KeyError::new("family", error.to_string());
            let own = self.loader.family(family).map_err(blamed)?;
            self.code.push(own.code().clone());
            self.python_families.insert(family.into(), own);
        }
        self.python_families[family].configure(keys)
    }

    /// Refuses a table that nothing has asked for.
    pub(super) fn require_all_used(&self) -> Result<(), InputError> {
        let unused = self.tables.iter().find(|table| !self.origins.contains_key(&table.name));
        unused.map_or(Ok(()), |Definition { name, entry, .. }| {
            let fix = "add it to `algorithms`, or remove this table";
            Err(InputError::new(format!("{} is never run; {fix}", quoted(name)))
                .at_line(entry.line()))
        })
    }

    fn table(&self, name: &str) -> Option<&Definition<'a>> {
        self.tables.iter().find(|table| table.name == name)
    }

    fn define(&mut self, Definition { name, entry, .. }: &Definition) -> Result<(), InputError> {
        let table = entry.table()?;
        if let Some(command) = table.get("command") {
            let files = table.optional("files", texts)?.unwrap_or_default();
            self.add_external(&self.loader.command(name, &words(command)?, &files)?);
        } else if let Some(entry) = table.get("base") {
            let base = entry.text()?;
            if self.table(&base).is_some() {
                return Err(entry.error("is another [[algorithm]]; repeat its `base` or `command`"));
            }
            let algorithm = self.algorithm(&base).map_err(|error| entry.blame(error))?;
            let program = format!("{base} {}", self.origin_of(&base).1);
            self.origins.insert(name.clone(), (base.into(), program));
            self.algorithms.register(algorithm.named(name));
        }
        Ok(())
    }

    fn add_external(&mut self, external: &External) {
        let code = external.code();
        self.origins.insert(code.name().into(), (code.name().into(), code.checksum().into()));
        self.algorithms.register(external.algorithm());
        self.code.push(code.clone());
    }

    fn unknown(&self, name: &str) -> InputError {
        let known = self.sources.algorithms.all().map(Algorithm::name);
        let defined = self.tables.iter().map(|table| table.name.as_str());
        unknown_name("algorithm", name, known.chain(defined))
    }
}

impl<'a> Definition<'a> {
    fn read(entry: Entry<'a>) -> Result<Self, InputError> {
        if !entry.is_table() {
            return Err(
                entry.error("did you mean `algorithms`? A command goes below [[algorithm]]")
            );
        }
        let table =
            entry.table()?.with_keys(&["name", "base", "command", "files", "parameters"])?;
        let name = table.get("name").ok_or_else(|| table.error("[[algorithm]] needs a `name`"))?;
        match (table.get("base"), table.get("command"), table.get("files")) {
            (None, None, _) => Err(table.error("[[algorithm]] needs a `command`, or a `base`")),
            (Some(base), Some(_), _) => {
                Err(base.error("`command` is given as well; keep one of the two"))
            }
            (Some(_), None, Some(files)) => {
                Err(files.error("only a `command` has them; remove it"))
            }
            _ => Ok(Self { name: name.text()?.into(), entry, parameters: table.get("parameters") }),
        }
    }
}

fn texts(entry: Entry) -> Result<Vec<String>, InputError> {
    entry.items().into_iter().map(|item| Ok(item.text()?.into())).collect()
}

/// A list, or one text that is split as a shell would.
fn words(command: Entry) -> Result<Vec<String>, InputError> {
    match command.text() {
        Ok(line) => shlex::split(&line).ok_or_else(|| command.error("a quote is not closed")),
        Err(_) => texts(command),
    }
}
