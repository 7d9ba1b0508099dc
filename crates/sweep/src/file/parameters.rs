//! The values that an experiment gives its algorithms' parameters. Each list is a further axis.

use std::sync::Arc;

use slackline_model::{InputError, Value};
use slackline_online::{Algorithm, Algorithms, PARAMETER_ALIASES};
use slackline_results::Parameter;

use super::document::{Entry, Table};
use super::range::{self, combinations};

/// Combinations of values for one algorithm.
const MAX_SETTINGS: usize = 100_000;

/// An algorithm with one value for each parameter.
pub(super) struct Configured {
    pub(super) algorithm: Algorithm,
    pub(super) parameters: Arc<[Parameter]>,
}

/// `algorithm` with each combination of the values in its table's `parameters`, or else in `grid`.
/// The last parameter that it declares changes fastest.
pub(super) fn configure(
    algorithm: &Algorithm,
    parameters: Option<Entry>,
    grid: Option<&Table>,
    notes: &mut Vec<String>,
) -> Result<Vec<Configured>, InputError> {
    let not_a_table =
        |entry: Entry| entry.error("must be a table, as in parameters = { theta = [1, 2] }");
    let own = parameters.map(|entry| entry.table().map_err(|_| not_a_table(entry))).transpose()?;
    for entry in own.iter().flat_map(|table| &table.entries) {
        algorithm.parameter(entry.key).map_err(|error| error.at_line(entry.line()))?;
    }
    let (mut axes, mut count) = (Vec::new(), 1);
    for declared in algorithm.parameters() {
        let name = declared.name();
        let aliased = grid.filter(|_| PARAMETER_ALIASES.contains(&name));
        let entry = own.iter().chain(aliased).find_map(|table| table.get(name));
        let is_own = own.as_ref().is_some_and(|table| table.get(name).is_some());
        // In [grid], "none" leaves any algorithm its default.
        let read =
            |text: &str| if text == "none" && !is_own { Ok(None) } else { declared.read(text) };
        let values = entry.map_or(Ok(vec![None]), |entry| range::distinct(entry, notes, read))?;
        count = values.len().saturating_mul(count);
        if let Some(entry) = entry.filter(|_| count > MAX_SETTINGS) {
            return Err(entry.error(format!(
                "the grid is too large: the parameters pass the limit of {MAX_SETTINGS} \
                 combinations; use fewer values"
            )));
        }
        let parameter = |value: Option<Value>| Parameter {
            name: name.into(),
            is_default: value.is_none(),
            value: value.or_else(|| declared.default().cloned()),
        };
        axes.push(Vec::from_iter(values.into_iter().map(parameter)));
    }
    let configured = |choice: Vec<&Parameter>| {
        let parameters: Arc<[Parameter]> = choice.into_iter().cloned().collect();
        Configured {
            algorithm: crate::plan::with_values(algorithm.clone(), &parameters),
            parameters,
        }
    };
    Ok(combinations(&axes).map(configured).collect())
}

/// Refuses a parameter in `grid` that none of the `chosen` algorithms has.
pub(super) fn require_takers(
    grid: &Table,
    chosen: &[Configured],
    known: &Algorithms,
) -> Result<(), InputError> {
    for entry in PARAMETER_ALIASES.iter().filter_map(|alias| grid.get(alias)) {
        let takes = |algorithm: &&Algorithm| algorithm.parameter(entry.key).is_ok();
        if !chosen.iter().any(|it| takes(&&it.algorithm)) {
            let other = known.iter().find(takes).map(|it| format!(", or add `{}`", it.name()));
            let other = other.unwrap_or_default();
            return Err(entry.error(format!("none of the algorithms uses it; remove it{other}")));
        }
    }
    Ok(())
}
