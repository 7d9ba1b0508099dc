//! The values of an axis: one value, a list, or `{ from, to, steps, scale }`.

use std::collections::BTreeSet;

use slackline_model::text::unknown_name;
use slackline_model::{InputError, Rational};

use super::document::Entry;

/// Points in one range.
const MAX_STEPS: usize = 10_000;

/// Each value of the axis as text, with the entry to blame for it. There is at least one.
pub(super) fn values(axis: Entry<'_>) -> Result<Vec<(String, Entry<'_>)>, InputError> {
    if axis.is_table() {
        return Ok(points(axis)?.iter().map(|point| (point.to_decimal(), axis)).collect());
    }
    let items = axis.items();
    if items.is_empty() {
        return Err(axis.error("the list is empty; give at least one value"));
    }
    // A tab or a space alone is a table's `separator`.
    let trimmed = |text: &str| if text.trim().is_empty() { text } else { text.trim() }.to_owned();
    items.into_iter().map(|item| Ok((trimmed(&item.text()?), item))).collect()
}

/// What `read` makes of the [`values`], each once.
pub(super) fn distinct<T: Ord + Clone>(
    axis: Entry,
    notes: &mut Vec<String>,
    read: impl Fn(&str) -> Result<T, InputError>,
) -> Result<Vec<T>, InputError> {
    let written = values(axis)?;
    let read = |(text, item): &(String, Entry)| {
        read(text).map_err(|error| item.error(format!("{error}{}", advice(*item))))
    };
    let mut values = written.iter().map(read).collect::<Result<Vec<T>, _>>()?;
    let mut seen = BTreeSet::new();
    values.retain(|value| seen.insert(value.clone()));
    if values.len() < written.len() {
        let (key, all, different) = (axis.key, written.len(), values.len());
        notes.push(format!("`{key}` repeats values; {different} of its {all} are run"));
    }
    Ok(values)
}

/// One value of each axis, in all ways. The last axis changes fastest.
pub(super) fn combinations<T>(axes: &[Vec<T>]) -> impl Iterator<Item = Vec<&T>> {
    let count: usize = axes.iter().map(Vec::len).product();
    (0..count).map(move |index| {
        let mut stride = count;
        let pick = |values| pick(values, index, &mut stride);
        axes.iter().map(Vec::as_slice).map(pick).collect()
    })
}

fn pick<'a, T>(values: &'a [T], index: usize, stride: &mut usize) -> &'a T {
    *stride /= values.len();
    &values[index / *stride % values.len()]
}

/// What to add to an error about one of the values that came from `entry`.
pub(super) fn advice(entry: Entry) -> &'static str {
    match entry.is_table() {
        true => ". This is a point of the range: change its ends or steps, or write a list",
        false => "",
    }
}

fn points(axis: Entry) -> Result<Vec<Rational>, InputError> {
    let range = axis.table()?.with_keys(&["from", "to", "steps", "scale"])?;
    let required = |key| {
        let example = "{ from = 0.01, to = 1, steps = 9, scale = \"log\" }";
        let lacks = || axis.error(format!("the range lacks `{key}`; write it like {example}"));
        range.get(key).ok_or_else(lacks)
    };
    let from: Rational = required("from")?.parsed(str::parse)?;
    let to: Rational = required("to")?.parsed(str::parse)?;
    let steps = required("steps")?.count(1..=MAX_STEPS)? as i128;
    let logarithmic = range.optional("scale", |entry| entry.parsed(is_log))?.unwrap_or(false);
    if logarithmic && !(from.is_positive() && to.is_positive()) {
        return Err(axis.error("a log scale cannot reach 0; make `from` and `to` positive"));
    }
    if steps == 1 && from != to {
        return Err(axis.error("one step cannot hold both ends; use `steps = 2` or more"));
    }
    let point = |step| match Rational::new(step, (steps - 1).max(1)) {
        share if logarithmic => geometric(&from, &to, &share).map_err(|error| axis.blame(error)),
        share => Ok(&from + (&to - &from) * share),
    };
    (0..steps).map(|step| Ok(three_digits(&point(step)?))).collect()
}

fn is_log(scale: &str) -> Result<bool, InputError> {
    match scale {
        "linear" | "log" => Ok(scale == "log"),
        _ => Err(unknown_name("scale", scale, ["linear", "log"])),
    }
}

/// To ten digits, so that floating-point noise cannot decide how 1/32 = 0.03125 is rounded.
fn geometric(from: &Rational, to: &Rational, share: &Rational) -> Result<Rational, InputError> {
    format!("{:.9e}", from.to_f64() * (to / from).to_f64().powf(share.to_f64())).parse()
}

/// Rounds half away from zero.
fn three_digits(number: &Rational) -> Rational {
    // Adding the part that is cut off once more carries exactly if it is half a digit or more.
    let cut = number.truncated(3);
    (number + (number - cut)).truncated(3)
}
