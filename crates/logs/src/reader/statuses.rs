//! What a column of statuses says about each job, and how much of that is a guess.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use slackline_model::table::{Name, Row};
use slackline_model::text::quoted;

use crate::columns::label;
use crate::formats::swf;
use crate::layout::Layout;
use crate::outcome::Outcome;

/// How many different statuses a warning lists.
const SHOWN: usize = 8;

pub(super) struct Statuses<'a> {
    layout: &'a Layout<'a>,
    holds_exit_codes: bool,
    /// Whether any row has another status than a waiting one. It is looked up when needed.
    has_progress: Option<bool>,
    /// The statuses that mean different things in different logs.
    guessed: BTreeMap<String, Outcome>,
}

impl<'a> Statuses<'a> {
    pub(super) fn new(layout: &'a Layout) -> Self {
        let name = layout.columns.status.and_then(|column| layout.names.get(column));
        let holds_exit_codes = name.is_some_and(names_exit_codes);
        Self { layout, holds_exit_codes, has_progress: None, guessed: BTreeMap::new() }
    }

    pub(super) fn read(&mut self, row: &Row) -> Outcome {
        let Some(column) = self.layout.columns.status else { return Outcome::Unknown };
        let status = row.cell(column);
        if let Some(outcome) = Outcome::of_exit_code(status).filter(|_| self.holds_exit_codes) {
            return outcome;
        }
        let outcome = Outcome::of(status);
        let is_clear = match status.starts_with(char::is_alphabetic) {
            true => outcome != Outcome::Failed || Outcome::of_state(status).is_some(),
            false => status.is_empty() || column == swf::STATUS_FIELD && self.layout.is_swf,
        };
        if !is_clear && self.guessed.len() < SHOWN && !self.guessed.contains_key(status) {
            self.guessed.insert(status.into(), outcome);
        }
        match outcome {
            // The input of a simulator, in which no job has had its turn.
            Outcome::Waiting if !self.has_progress(column) => Outcome::Unknown,
            _ => outcome,
        }
    }

    fn has_progress(&mut self, column: usize) -> bool {
        *self.has_progress.get_or_insert_with(|| {
            let mut is_found = false;
            // A fault is left for the reader to report.
            let _ = self.layout.grid.scan(&mut |row| {
                let outcome = Outcome::of(row.cell(column));
                is_found = !matches!(outcome, Outcome::Waiting | Outcome::Unknown);
                Ok(if is_found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            });
            is_found
        })
    }

    /// For a user who keeps only the completed jobs.
    pub(super) fn warning(&self) -> Option<String> {
        let column = self.layout.columns.status.filter(|_| !self.guessed.is_empty())?;
        let lists = [(true, "drops"), (false, "keeps")].into_iter().filter_map(|(fails, verb)| {
            let such = self.guessed.iter().filter(|(_, it)| (**it == Outcome::Failed) == fails);
            let such = Vec::from_iter(such.map(|(status, _)| quoted(status)));
            (!such.is_empty()).then(|| format!("{verb} {}", such.join(", ")))
        });
        Some(format!(
            "{} has statuses whose meaning is a guess, of which status = \"completed\" {}. If that \
             is wrong, write `completed` and `failed` in their place, or call a column of exit \
             codes `exit_code`",
            label(&self.layout.names, column),
            Vec::from_iter(lists).join(" and ")
        ))
    }
}

/// In such a column 0 is a success, where SWF has it for a failure.
fn names_exit_codes(name: &Name) -> bool {
    ["exit", "return", "error", "retcode"].iter().any(|word| name.key.contains(word))
        || ["ret", "rc", "ec", "derivedec", "failed"].contains(&&*name.key)
}
