//! The axes that every workload runs over.

use slackline_model::limits::MAX_MACHINES;
use slackline_model::text::quoted;
use slackline_model::{ErrorKind, InputError, Objective, Rational};
use slackline_online::{Algorithm, Algorithms};

use super::document::{self, Table};
use super::library::Library;
use super::parameters::{self, Configured};
use super::range;

/// Each axis has at least one value, and none twice.
pub(super) struct Axes<'a> {
    pub(super) epsilon: Vec<Rational>,
    pub(super) delta: Vec<Option<Rational>>,
    /// Whether `delta` holds δ/ε.
    pub(super) delta_is_fraction: bool,
    pub(super) machines: Vec<usize>,
    pub(super) objective: Vec<Objective>,
    pub(super) speed: Vec<Rational>,
    /// Each algorithm with each combination of its parameters' values.
    pub(super) algorithms: Vec<Configured>,
    pub(super) migration: Vec<bool>,
    /// The table to blame for the grid as a whole.
    pub(super) grid: &'a Table<'a>,
}

impl<'a> Axes<'a> {
    pub(super) fn read(
        top: &Table,
        grid: &'a Table<'a>,
        optimum: &Table,
        library: &mut Library,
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
        let algorithms = algorithms(top, grid, library, notes)?;
        let delta = |text: &str| (text != "none").then(|| positive(text)).transpose();
        let machines = |text: &str| Ok(document::whole(text, 1..=MAX_MACHINES as u64)? as usize);
        let any = &algorithms[0].algorithm;
        let speed = |text: &str| Ok(any.clone().at_speed(text.parse()?)?.speed().clone());
        Ok(Self {
            epsilon,
            delta: axis(grid, delta_key, notes, delta)?.unwrap_or(vec![None]),
            delta_is_fraction,
            machines: axis(grid, "machines", notes, machines)?.unwrap_or(vec![1]),
            objective: axis(grid, "objective", notes, str::parse)?.unwrap_or(vec![Objective::Jobs]),
            speed: axis(grid, "speed", notes, speed)?.unwrap_or(vec![1.into()]),
            migration: axis(optimum, "migration", notes, document::flag)?.unwrap_or(vec![false]),
            algorithms,
            grid,
        })
    }

    /// Each algorithm once.
    pub(super) fn distinct_algorithms(&self) -> impl Iterator<Item = &Algorithm> {
        let same = |a: &Configured, b: &Configured| a.algorithm.name() == b.algorithm.name();
        self.algorithms.chunk_by(same).map(|configured| &configured[0].algorithm)
    }
}

fn algorithms(
    top: &Table,
    grid: &Table,
    library: &mut Library,
    notes: &mut Vec<String>,
) -> Result<Vec<Configured>, InputError> {
    let names = axis(top, "algorithms", notes, |name| Ok(name.to_owned()))?;
    let items = top.get("algorithms").map(|entry| entry.items()).unwrap_or_default();
    let mut configured = Vec::new();
    for name in names.unwrap_or(vec![Algorithms::DEFAULT.into()]) {
        let item = items.iter().find(|item| item.text().is_ok_and(|text| text.trim() == name));
        let algorithm = library.algorithm(&name).map_err(|error| match item {
            Some(item) if error.kind() == ErrorKind::UnknownName => item.blame(error),
            Some(item) => error.at_line(item.line()),
            None => error,
        })?;
        let own = library.parameters_of(&name);
        configured.extend(parameters::configure(&algorithm, own, Some(grid), notes)?);
    }
    parameters::require_takers(grid, &configured, &library.algorithms)?;
    notes.dedup();
    Ok(configured)
}

fn axis<T: Ord + Clone>(
    table: &Table,
    key: &str,
    notes: &mut Vec<String>,
    read: impl Fn(&str) -> Result<T, InputError>,
) -> Result<Option<Vec<T>>, InputError> {
    table.optional(key, |entry| range::distinct(entry, notes, read))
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
