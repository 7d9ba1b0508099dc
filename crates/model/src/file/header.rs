//! Finds the header of an instance file, and the meaning of its columns.

use crate::InputError;
use crate::table::{Dialect, Name, Table};

/// The time columns, and the names they go by in lower case without punctuation.
pub(super) const TIME_COLUMNS: [(&str, &[&str]); 3] = [
    ("release", &["r", "rj", "releasetime", "releasedate", "arrival", "arrivaltime", "submittime"]),
    ("processing", &["p", "pj", "processingtime", "size", "duration", "runtime"]),
    ("deadline", &["d", "dj", "due", "duedate", "duetime"]),
];
/// What logs call the same columns. These count only where none of the names above is there.
const NAMES_IN_LOGS: [&[&str]; 3] =
    [&["submit", "submissiontime"], &["executiontime", "elapsed"], &["deadlinetime", "ddl"]];
/// In order of preference.
const ID_NAMES: [&str; 6] = ["id", "jobid", "job", "jobname", "name", "j"];
const WEIGHT_NAMES: [&str; 6] = ["weight", "w", "wj", "value", "revenue", "profit"];
const PLAIN_HEADER: &str = "`id,release,processing,deadline`";
/// The Standard Workload Format has this many fields. Narrower rows are hardly a cluster's log.
const LOG_WIDTH: usize = 18;

pub(super) struct Header<'a> {
    pub(super) table: Table<'a>,
    pub(super) id: Option<usize>,
    /// Where release, processing and deadline are.
    pub(super) times: [usize; 3],
    /// The columns that could hold the weight.
    pub(super) weights: Vec<usize>,
}

impl<'a> Header<'a> {
    pub(super) fn find(text: &'a str, dialect: &Dialect) -> Result<Self, InputError> {
        let candidates = Table::candidates(text, dialect.separator.as_ref());
        let is_complete = |table: &&Table| {
            (table.fits || !table.is_spaced()) && !time_columns(table).iter().any(Vec::is_empty)
        };
        let Some(table) = candidates.iter().find(is_complete).cloned() else {
            return Err(without_header(text, &candidates, dialect));
        };
        let times = unambiguous(&table.names, &time_columns(&table))
            .map_err(|error| error.at_line(table.line))?;
        let id = ID_NAMES.iter().find_map(|id| table.names.iter().position(|name| name.key == *id));
        let weights = columns_where(&table, |name| WEIGHT_NAMES.contains(&&*name.key));
        Ok(Self { table, id, times, weights })
    }
}

fn columns_where(table: &Table, is: impl Fn(&Name) -> bool) -> Vec<usize> {
    Vec::from_iter((0..table.names.len()).filter(|&at| is(&table.names[at])))
}

/// The columns that could hold each of the three times.
fn time_columns(table: &Table) -> [Vec<usize>; 3] {
    std::array::from_fn(|time| {
        let (name, others) = TIME_COLUMNS[time];
        let is_usual = |key: &str| key == name || others.contains(&key);
        let ways: [&dyn Fn(&Name) -> bool; 3] =
            [&|it| is_usual(&it.key), &|it| NAMES_IN_LOGS[time].contains(&&*it.key), &|it| {
                is_usual(it.split_unit().0)
            }];
        let mut found = ways.into_iter().map(|way| columns_where(table, way));
        found.find(|columns| !columns.is_empty()).unwrap_or_default()
    })
}

fn unambiguous(names: &[Name], found: &[Vec<usize>; 3]) -> Result<[usize; 3], InputError> {
    for (columns, (meaning, _)) in found.iter().zip(TIME_COLUMNS) {
        require_one(names, columns, meaning)?;
    }
    let times = [found[0][0], found[1][0], found[2][0]];
    let is_relative = |name: &&Name| name.unit.iter().any(|unit| unit.starts_with("rel"));
    if let Some(name) = times.iter().map(|&at| &names[at]).find(is_relative) {
        return Err(InputError::new(format!(
            "{name} seems to be relative; give releases and deadlines as points in time"
        )));
    }
    Ok(times)
}

pub(super) fn require_one(
    names: &[Name],
    columns: &[usize],
    meaning: &str,
) -> Result<(), InputError> {
    match *columns {
        [first, second, ..] => Err(InputError::new(format!(
            "both {} and {} could be the {meaning} column; rename or remove one",
            names[first], names[second]
        ))),
        _ => Ok(()),
    }
}

/// Why none of `candidates` is the header.
fn without_header(text: &str, candidates: &[Table], dialect: &Dialect) -> InputError {
    let for_logs = ". For a cluster's log, which has no deadlines, use the family `trace`";
    if text.trim_start().starts_with('{') {
        return InputError::new(format!("this is JSON; save the jobs as CSV{for_logs}"));
    }
    let known = |table: &Table| time_columns(table).iter().filter(|it| !it.is_empty()).count();
    if let Some(table) = Table::likeliest(candidates, known) {
        let found = time_columns(table);
        let message = match found.iter().position(Vec::is_empty).map(|at| TIME_COLUMNS[at].0) {
            None => "the header and the rows have different numbers of words; separate the \
                     columns by commas, semicolons or tabs"
                .into(),
            Some(name) => format!(
                "the header has no {name} column, only {}; name one `{name}` or `{}`, as in \
                 {PLAIN_HEADER}{}",
                Name::listed(&table.names),
                &name[..1],
                if found[2].is_empty() { for_logs } else { "" }
            ),
        };
        return InputError::new(message).at_line(table.line);
    }
    if text.trim().is_empty() {
        return InputError::new(format!("the file is empty; start it with {PLAIN_HEADER}"));
    }
    let rows = Table::without_header(text, dialect);
    let is_log = rows.as_ref().is_some_and(|rows| rows.width >= LOG_WIDTH);
    InputError::new(format!(
        "no header found; put a line with the names of the columns above the jobs, such as \
         {PLAIN_HEADER}, and separate them as the rows are{}",
        if is_log { for_logs } else { "" }
    ))
    .at_line(rows.map_or(1, |rows| rows.line + 1))
}
