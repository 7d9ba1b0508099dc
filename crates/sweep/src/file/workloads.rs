//! The `[[workload]]` tables. Each list in one is a further axis.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use slackline_model::text::{nearest, quoted, unknown_name};
use slackline_model::{ErrorKind, InputError};
use slackline_online::Algorithms;
use slackline_results::Point;
use slackline_workload::{KeyError, Workload};

use super::document::{Entry, Table};
use super::library::Library;
use super::range::{self, combinations};
use super::{parameters, paths};
use crate::panics;
use crate::plan::{Plan, Rival, Source};

/// Combinations of values, over all tables.
const MAX_VARIANTS: usize = 100_000;
/// Characters in a workload's name.
const LONGEST_NAME: usize = 200;

/// A table with one value for each of its keys.
pub(super) struct Variant {
    pub(super) source: Source,
    pub(super) workload: Workload,
    /// The number of its table, and the line on which that starts.
    pub(super) table: usize,
    pub(super) line: usize,
}

/// What a table asks for with one value for each key and one file.
#[derive(Clone)]
struct Wanted {
    family: String,
    name: String,
    keys: BTreeMap<String, String>,
    /// Whether the file is one of a set that has the name to itself.
    is_of_set: bool,
}

/// One value for each key of a table, with the entry that it came from.
type Choice<'a> = Vec<&'a (String, Entry<'a>)>;

pub(super) fn read(
    top: &Table,
    library: &mut Library,
    repetitions: usize,
    notes: &mut Vec<String>,
) -> Result<Vec<Variant>, InputError> {
    let mut variants = Vec::new();
    let tables = top.get("workload").map(Entry::items).unwrap_or_default();
    for (table, entry) in tables.into_iter().enumerate() {
        let not_one = |_| entry.error("must be a table; write [[workload]] and then its `family`");
        let axes = axes(&entry.table().map_err(not_one)?, MAX_VARIANTS - variants.len())?;
        for choice in combinations(&axes) {
            for wanted in Wanted::all(entry, &choice, &axes, library.loader.base, notes)? {
                if variants.len() == MAX_VARIANTS {
                    return Err(too_many(entry));
                }
                let (source, workload) = wanted.configure(entry, &choice, library, repetitions)?;
                variants.push(Variant { source, workload, table, line: entry.line() });
            }
        }
    }
    if variants.is_empty() {
        return Err(top.error("there is no workload; add [[workload]] and family = \"poisson\""));
    }
    let (all, mut seen) = (variants.len(), BTreeSet::new());
    variants.retain(|Variant { source: Source { workload, identity, .. }, .. }| {
        seen.insert((workload.name.clone(), identity.clone(), workload.parameters.clone()))
    });
    if variants.len() < all {
        notes.push(format!("some workloads are equal; {} of the {all} are run", variants.len()));
    }
    notes.dedup();
    let of_inputs = variants.iter().flat_map(|variant| variant.workload.notes());
    notes.extend(BTreeSet::from_iter(of_inputs).into_iter().cloned());
    Ok(variants)
}

/// The values of each key. Together they may give `room` combinations.
fn axes<'a>(table: &Table<'a>, room: usize) -> Result<Vec<Vec<(String, Entry<'a>)>>, InputError> {
    let mut combinations = 1;
    let axis = |&entry: &Entry<'a>| {
        if entry.key == "name" {
            entry.parsed(require_plain_name)?;
        }
        let values = range::values(entry)?;
        combinations = values.len().saturating_mul(combinations);
        if combinations > room {
            return Err(too_many(entry));
        }
        Ok(values)
    };
    table.entries.iter().map(axis).collect()
}

fn too_many(entry: Entry) -> InputError {
    entry.error(format!(
        "the grid is too large: its workloads pass the limit of {MAX_VARIANTS} combinations; use \
         fewer values, or split the experiment"
    ))
}

fn require_plain_name(name: &str) -> Result<(), InputError> {
    if (1..=LONGEST_NAME).contains(&name.chars().count()) && !name.contains(char::is_control) {
        return Ok(());
    }
    let fix = format!("use 1 to {LONGEST_NAME} characters on one line");
    Err(InputError::new(format!("{} cannot label a workload; {fix}", quoted(name))))
}

impl Wanted {
    /// One, or one for each file of a folder or a pattern, which then names them by default.
    fn all(
        table: Entry,
        choice: &Choice,
        axes: &[Vec<(String, Entry)>],
        base: &Path,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Self>, InputError> {
        let mut keys: BTreeMap<String, String> =
            choice.iter().map(|(text, entry)| (entry.key.into(), text.clone())).collect();
        let family = keys.remove("family").ok_or_else(|| without_family(table, choice))?;
        let name = keys.remove("name");
        let place = choice.iter().position(|(_, entry)| entry.key == "path");
        if let Some(place) = place.filter(|_| paths::READERS.contains(&&*family))
            && let (path, entry) = choice[place]
            && let Some(files) = paths::expand(path, base, notes).map_err(|it| entry.blame(it))?
        {
            let is_of_set = name.is_none() || axes[place].len() == 1;
            let set = Self { family, name: name.unwrap_or(path.clone()), keys, is_of_set };
            let with_file = |file| {
                let mut wanted = set.clone();
                wanted.keys.insert("path".into(), file);
                wanted
            };
            return Ok(files.into_iter().map(with_file).collect());
        }
        Ok(vec![Self { name: name.unwrap_or(family.clone()), family, keys, is_of_set: false }])
    }

    fn configure(
        self,
        table: Entry,
        choice: &Choice,
        library: &mut Library,
        repetitions: usize,
    ) -> Result<(Source, Workload), InputError> {
        let Self { family, name, keys, is_of_set } = self;
        let set_up = || library.workload(&family, &keys).map(|it| (it.varies(), it));
        let (varies, workload) = panics::catch("the family", set_up)
            .map_err(|reason| table.error(reason))?
            .map_err(|failure| locate(failure, table, choice))?;
        let parameters = workload.parameters().clone();
        let idle = workload.idle_keys().keys().cloned();
        let pooled = idle.chain(is_of_set.then(|| "path".into())).collect();
        let rival = workload.rival().map(|name| rival(name, library)).transpose();
        let rival =
            rival.map_err(|error| InputError::new(error.to_string()).at_line(table.line()))?;
        let source = Source {
            rival,
            workload: Arc::new(slackline_results::Workload { name, family, parameters, pooled }),
            keys,
            identity: workload.identity().into(),
            repetitions: if varies.repetition { repetitions } else { 1 },
            adaptive: varies.algorithm,
        };
        Ok((source, workload))
    }
}

/// The algorithm called `name`, with the one value that its table may give each parameter.
fn rival(name: &str, library: &mut Library) -> Result<Rival, InputError> {
    let (algorithm, given) = (library.algorithm(name)?, library.parameters_of(name));
    match &parameters::configure(&algorithm, given, None, &mut Vec::new())?[..] {
        [one] => Ok(Rival { name: name.into(), parameters: one.parameters.clone() }),
        _ => Err(InputError::new(format!(
            "{} has several values for a parameter; to search against it, give each one",
            quoted(name)
        ))),
    }
}

fn without_family(table: Entry, choice: &Choice) -> InputError {
    let misspelt = choice.iter().find_map(|(_, entry)| {
        nearest(entry.key, &["family"])?;
        Some(unknown_name("key", entry.key, ["family"]).at_line(entry.line()))
    });
    misspelt
        .unwrap_or_else(|| table.error("has no `family`; add one, such as family = \"poisson\""))
}

/// An error inside an input file keeps that file's name and line, after the experiment's.
fn locate(failure: KeyError, table: Entry, choice: &Choice) -> InputError {
    let blamed = choice.iter().find(|(_, entry)| failure.key.as_deref() == Some(entry.key));
    let mut message = failure.error.to_string();
    if blamed.is_some_and(|(text, _)| text.contains(char::is_control)) {
        message = message.replace(char::is_control, "?");
        message +=
            ". In double quotes, \\ starts an escape: write paths with / or in 'single quotes'";
    }
    let is_unknown = failure.error.kind() == ErrorKind::UnknownName
        && blamed.is_none_or(|(_, entry)| entry.key != "family");
    message += blamed.filter(|_| !is_unknown).map_or("", |(_, entry)| range::advice(*entry));
    let entry = blamed.map_or(table, |(_, entry)| *entry);
    let misplaced = entry.misplaced().filter(|_| is_unknown);
    misplaced.unwrap_or_else(|| InputError::new(message).at_line(entry.line()))
}

/// Asks each workload whether it can make its last instance at each point.
pub(super) fn validate(
    variants: &[Variant],
    plan: &Plan,
    algorithms: &Algorithms,
) -> Result<(), InputError> {
    let place = |point: &'_ Point| (point.machines, point.objective, point.epsilon.clone());
    let validate_at = |(index, point): (usize, &Arc<Point>)| {
        let is_new_place = index == 0 || place(&plan.points[index - 1]) != place(point);
        for variant in variants.iter().filter(|variant| is_new_place || variant.source.adaptive) {
            let Variant { source, workload, line, .. } = variant;
            let last = source.repetitions - 1;
            let ask = || plan.ask(source, algorithms, point, last, |it| workload.validate(it));
            // A panic is left for the run that it belongs to.
            (panics::catch("the workload", ask).unwrap_or(Ok(())))
                .map_err(|error| InputError::new(error.to_string()).at_line(*line))?;
        }
        Ok(())
    };
    let outcomes = plan.points.par_iter().enumerate().map(validate_at);
    outcomes.find_first(Result::is_err).unwrap_or(Ok(()))
}
