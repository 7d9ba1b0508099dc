//! A `path` that is a folder or a pattern stands for each of its files.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{fs, io};

use glob::{MatchOptions, Pattern};
use slackline_model::InputError;
use slackline_model::text::quoted;

/// The families that read a file.
pub(super) const READERS: [&str; 2] = ["file", "trace"];
/// In a folder that has files with these endings, the others are taken to be about them.
const TABLES: [&str; 4] = ["csv", "tsv", "swf", "gwf"];
const ABOUT: [&str; 4] = ["readme", "licen", "copying", "thumbs.db"];

/// The files that `path` stands for, by name and relative to `base` as it is. None if it is the
/// name of one file.
pub(super) fn expand(
    path: &str,
    base: &Path,
    notes: &mut Vec<String>,
) -> Result<Option<Vec<String>>, InputError> {
    let whole = base.join(path);
    let mut files = if whole.is_dir() {
        in_folder(path, &whole, notes)?
    } else if !whole.exists() && path.contains(['*', '?', '[']) {
        matching(path, base, notes)?
    } else {
        return Ok(None);
    };
    if files.is_empty() {
        let fix = "check the path, which is relative to the experiment file";
        return Err(InputError::new(format!("{} holds or matches no file; {fix}", quoted(path))));
    }
    files.sort();
    Ok(Some(files))
}

fn in_folder(
    path: &str,
    folder: &Path,
    notes: &mut Vec<String>,
) -> Result<Vec<String>, InputError> {
    let names = files_in(folder, |name| !name.starts_with('.'), notes)
        .map_err(|error| InputError::new(format!("{} cannot be listed ({error})", quoted(path))))?;
    let is_table = |name: &String| {
        let name = name.to_lowercase();
        name.trim_end_matches(".gz").rsplit_once('.').is_some_and(|(_, it)| TABLES.contains(&it))
    };
    let is_about = |name: &String| ABOUT.iter().any(|start| name.to_lowercase().starts_with(start));
    let has_tables = names.iter().any(is_table);
    let (taken, others): (Vec<_>, Vec<_>) =
        names.into_iter().partition(|name| (is_table(name) || !has_tables) && !is_about(name));
    if let Some(first) = others.iter().min() {
        notes.push(format!(
            "{}: left out {} of its {} files, such as {}; a pattern can choose others",
            quoted(path),
            others.len(),
            taken.len() + others.len(),
            quoted(first)
        ));
    }
    Ok(taken.iter().map(|name| Path::new(path).join(name).display().to_string()).collect())
}

fn matching(
    pattern: &str,
    base: &Path,
    notes: &mut Vec<String>,
) -> Result<Vec<String>, InputError> {
    let refuse = |problem: &dyn std::fmt::Display| {
        InputError::new(format!("{}: {problem}; write it like \"set/*.csv\"", quoted(pattern)))
    };
    // The matches of a pattern that starts with `./` come without it.
    let base = std::path::absolute(base.join(".")).map_err(|error| refuse(&error))?;
    let whole: PathBuf =
        Path::new(&Pattern::escape(&base.to_string_lossy())).join(pattern).components().collect();
    let wanted = Pattern::new(&whole.to_string_lossy()).map_err(|error| refuse(&error.msg))?;
    let visible = MatchOptions {
        require_literal_leading_dot: true,
        require_literal_separator: true,
        ..MatchOptions::new()
    };
    let mut files = Vec::new();
    // `glob` only finds the folders: with these options it panics at a name that is not UTF-8.
    for folder in folders_matching(&whole).map_err(|error| refuse(&error))? {
        let matches = |name: &str| wanted.matches_path_with(&folder.join(name), visible);
        for name in files_in(&folder, matches, notes).map_err(|error| refuse(&error))? {
            let found = folder.join(name);
            let relative =
                found.strip_prefix(&base).ok().filter(|_| Path::new(pattern).is_relative());
            files.push(relative.unwrap_or(&found).display().to_string());
        }
    }
    Ok(files)
}

/// The folders that can hold a match of `pattern`.
fn folders_matching(pattern: &Path) -> Result<BTreeSet<PathBuf>, Box<dyn Error>> {
    let mut folders = BTreeSet::new();
    // `a/**` finds the folders below `a`, and `a/**/x` also stands for `a/x`.
    let mut rest = pattern.parent();
    while let Some(pattern) = rest {
        for found in glob::glob(&pattern.to_string_lossy())? {
            folders.extend(Some(found?).filter(|found| found.is_dir()));
        }
        rest = pattern.parent().filter(|_| pattern.ends_with("**"));
    }
    Ok(folders)
}

/// The names of the `wanted` files. An experiment cannot hold a name that is not UTF-8.
fn files_in(
    folder: &Path,
    wanted: impl Fn(&str) -> bool,
    notes: &mut Vec<String>,
) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name();
        match (name.to_str(), name.to_string_lossy()) {
            (_, shown) if !wanted(&shown) || entry.path().is_dir() => {}
            (Some(name), _) => names.push(name.to_owned()),
            (None, shown) => notes.push(format!(
                "left out the file {}, whose name is not in UTF-8; rename it to have it run",
                quoted(&shown)
            )),
        }
    }
    Ok(names)
}
