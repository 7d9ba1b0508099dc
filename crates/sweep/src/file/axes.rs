//! The axes that every workload runs over.

use std::collections::BTreeSet;

use slackline_model::limits::MAX_MACHINES;
use slackline_model::text::quoted;
use slackline_model::{InputError, Rational};
use slackline_online::{Algorithm, Algorithms, Setting};

use super::{Table, document, range};

/// Each axis has at least one value, and none twice.
pub(super) struct Axes<'a> {
    pub(super) epsilon: Vec<Rational>,
    pub(super) delta: Vec<Option<Rational>>,
    /// Whether `delta` holds δ/ε.
    pub(super) delta_is_fraction: bool,
    pub(super) machines: Vec<usize>,
    pub(super) beta: Vec<Option<Rational>>,
    pub(super) gamma: Vec<Option<Rational>>,
    pub(super) algorithms: Vec<&'a Algorithm>,
    pub(super) migration: Vec<bool>,
    /// The table to blame for the grid as a whole.
    pub(super) grid: &'a Table<'a>,
}

impl<'a> Axes<'a> {
    pub(super) fn read(
        top: &Table,
        grid: &'a Table<'a>,
        optimum: &Table,
        known: &'a Algorithms,
        notes: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let delta_is_fraction = grid.get("delta_fraction").is_some();
        if let Some(delta) = grid.get("delta").filter(|_| delta_is_fraction) {
            return Err(delta.error("`delta_fraction` is given as well; keep one of the two"));
        }
        let delta_key = if delta_is_fraction { "delta_fraction" } else { "delta" };
        let epsilon = axis(grid, "epsilon", notes, positive)?.ok_or_else(|| {
            grid.error(
                "the key `epsilon` is missing; add it below [grid], as in epsilon = [0.1, 1]",
            )
        })?;
        let machines = |text: &str| Ok(document::whole(text, 1..=MAX_MACHINES as u64)? as usize);
        let name = |name: &str| Ok(known.get(name)?.name());
        let names = axis(top, "algorithms", notes, name)?.unwrap_or(vec!["blocking"]);
        let axes = Self {
            epsilon,
            delta: optional_axis(grid, delta_key, notes, positive)?,
            delta_is_fraction,
            machines: axis(grid, "machines", notes, machines)?.unwrap_or(vec![1]),
            beta: optional_axis(grid, "beta", notes, beta)?,
            gamma: optional_axis(grid, "gamma", notes, gamma)?,
            algorithms: names.into_iter().map(|name| known.get(name)).collect::<Result<_, _>>()?,
            migration: axis(optimum, "migration", notes, document::flag)?.unwrap_or(vec![false]),
            grid,
        };
        match grid.get("beta").or(grid.get("gamma")) {
            Some(entry) if !axes.algorithms.iter().any(|it| it.takes_constants()) => {
                Err(entry.error("none of the algorithms uses it; remove it, or add `blocking`"))
            }
            _ => Ok(axes),
        }
    }
}

fn axis<T: Ord + Clone>(
    table: &Table,
    key: &str,
    notes: &mut Vec<String>,
    read: impl Fn(&str) -> Result<T, InputError>,
) -> Result<Option<Vec<T>>, InputError> {
    table.optional(key, |entry| {
        let written = range::values(entry)?;
        let read = |(text, item): &(String, document::Entry)| {
            read(text).map_err(|it| item.error(format!("{it}{}", range::advice(*item))))
        };
        let mut values = written.iter().map(read).collect::<Result<Vec<T>, _>>()?;
        let mut seen = BTreeSet::new();
        values.retain(|value| seen.insert(value.clone()));
        if values.len() < written.len() {
            let (all, different) = (written.len(), values.len());
            notes.push(format!("`{key}` repeats values; {different} of its {all} are run"));
        }
        Ok(values)
    })
}

/// An axis on which `"none"` stands for leaving the key out.
fn optional_axis(
    grid: &Table,
    key: &str,
    notes: &mut Vec<String>,
    read: impl Fn(&str) -> Result<Rational, InputError>,
) -> Result<Vec<Option<Rational>>, InputError> {
    let read = |text: &str| (text != "none").then(|| read(text)).transpose();
    Ok(axis(grid, key, notes, read)?.unwrap_or(vec![None]))
}

fn positive(text: &str) -> Result<Rational, InputError> {
    let number: Rational = text.parse()?;
    if number.is_positive() {
        return Ok(number);
    }
    // `[0,5]` is a list of two.
    let fix = "use a number above 0, and write decimals with a point, as in 0.5";
    Err(InputError::new(format!("{} is not positive; {fix}", quoted(text))))
}

fn beta(text: &str) -> Result<Rational, InputError> {
    let beta: Rational = text.parse()?;
    Setting::new(1.into(), None, 1)?.with_constants(Some(beta.clone()), None).and(Ok(beta))
}

fn gamma(text: &str) -> Result<Rational, InputError> {
    let gamma: Rational = text.parse()?;
    Setting::new(1.into(), None, 1)?.with_constants(None, Some(gamma.clone())).and(Ok(gamma))
}
