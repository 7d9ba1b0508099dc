//! Which columns hold a job's times, its status and its weight.

mod names;

use slackline_model::InputError;
use slackline_model::table::Name;
use slackline_model::text::quoted;

use crate::COLUMN_KEYS;
pub(crate) use names::IDS;
use names::{MEANINGS, STATUSES};

// The places in `COLUMN_KEYS`.
pub(crate) const SUBMIT: usize = 0;
pub(crate) const RUN_TIME: usize = 1;
pub(crate) const START: usize = 2;
pub(crate) const END: usize = 3;
pub(crate) const STATUS: usize = 4;
pub(crate) const WEIGHT: usize = 5;

/// As a `status_column`, it says that there is none.
const NO_STATUS: &str = "none";

/// What the user has given for each of [`COLUMN_KEYS`].
pub(crate) type Named<'a> = [Option<&'a str>; 6];

/// The places, from 0. Without a run time there are a start and an end.
#[derive(Clone, Copy)]
pub(crate) struct Columns {
    pub(crate) submit: usize,
    pub(crate) run_time: Option<usize>,
    pub(crate) start: Option<usize>,
    pub(crate) end: Option<usize>,
    pub(crate) status: Option<usize>,
    pub(crate) weight: Option<usize>,
}

/// For each key, the columns that have the best claim to it.
pub(crate) struct Claims<'a> {
    names: &'a [Name],
    width: usize,
    named: &'a Named<'a>,
    pub(crate) columns: [Vec<usize>; 6],
}

impl<'a> Claims<'a> {
    /// Those that the user names, and otherwise those with the usual names.
    pub(crate) fn new(names: &'a [Name], width: usize, named: &'a Named<'a>) -> Self {
        let keys = Vec::from_iter(names.iter().map(|name| name.split_unit().0));
        let [submit, mut run_time, start, end] = MEANINGS.each_ref().map(|it| it.among(&keys));
        // Beside a start and an end, `run` rather numbers a simulator's runs.
        if !start.is_empty() && !end.is_empty() {
            run_time.retain(|&at| keys[at] != "run");
        }
        let status = Vec::from_iter(position(names, &STATUSES));
        Self::among(names, width, named, [submit, run_time, start, end, status, Vec::new()])
    }

    /// Those that the user names, and otherwise those that a format has for these keys.
    pub(crate) fn of_format(
        names: &'a [Name],
        width: usize,
        named: &'a Named<'a>,
        places: &[(usize, usize)],
    ) -> Self {
        let mut usual: [Vec<usize>; 6] = Default::default();
        places.iter().for_each(|&(key, place)| usual[key].push(place));
        Self::among(names, width, named, usual)
    }

    fn among(
        names: &'a [Name],
        width: usize,
        named: &'a Named<'a>,
        mut columns: [Vec<usize>; 6],
    ) -> Self {
        // A start or an end that the user names beats a run time that is only guessed.
        if named[START].or(named[END]).is_some() {
            columns[RUN_TIME].clear();
        }
        for (columns, name) in columns.iter_mut().zip(named) {
            if let Some(name) = name {
                *columns = by_name(names, width, name);
            }
        }
        Self { names, width, named, columns }
    }

    /// How many of the times have a column.
    pub(crate) fn count(&self) -> usize {
        self.columns[..=END].iter().filter(|columns| !columns.is_empty()).count()
    }

    /// Whether the times have the columns that they need.
    pub(crate) fn is_complete(&self) -> bool {
        self.missing().is_none_or(|key| key > END)
    }

    /// The first key that is named or needed, and has no column.
    fn missing(&self) -> Option<usize> {
        let lacks = |key: usize| self.columns[key].is_empty();
        let is_waived = |key: usize| key == STATUS && self.named[key] == Some(NO_STATUS);
        let is_in_vain = |&key: &usize| self.named[key].is_some() && lacks(key) && !is_waived(key);
        let needed = match [SUBMIT, RUN_TIME, START, END].map(lacks) {
            [true, ..] => Some(SUBMIT),
            [_, true, true, true] => Some(RUN_TIME),
            [_, true, true, false] => Some(START),
            [_, true, false, true] => Some(END),
            _ => None,
        };
        (SUBMIT..=END).find(is_in_vain).or(needed).or((STATUS..=WEIGHT).find(is_in_vain))
    }

    pub(crate) fn decide(&self) -> Result<Columns, InputError> {
        if let Some(key) = self.missing() {
            return Err(self.lack_of(key));
        }
        let only = |key: usize| match self.columns[key][..] {
            // Beside a run time, the start and the end only serve to check it.
            [_, _, ..] if [START, END].contains(&key) && !self.columns[RUN_TIME].is_empty() => {
                Ok(None)
            }
            [first, second, ..] => Err(InputError::new(format!(
                "both {} and {} could be the {}; choose one with the key `{}`",
                self.names[first],
                self.names[second],
                meaning(key),
                COLUMN_KEYS[key]
            ))),
            _ => Ok(self.columns[key].first().copied()),
        };
        Ok(Columns {
            run_time: only(RUN_TIME)?,
            start: only(START)?,
            end: only(END)?,
            submit: only(SUBMIT)?.expect("it is not missing"),
            status: only(STATUS)?,
            weight: only(WEIGHT)?,
        })
    }

    fn lack_of(&self, key: usize) -> InputError {
        let (what, name) = (meaning(key), COLUMN_KEYS[key]);
        let present = match self.names {
            [] => format!(
                "the header is missing, so the columns have no names, and are numbered 1 to {}",
                self.width
            ),
            names => format!("the header has {}", Name::listed(names)),
        };
        let others = match key {
            SUBMIT => "",
            RUN_TIME => ", or a start and an end with `start_column` and `end_column`",
            _ => ", or a run time with `runtime_column`",
        };
        InputError::new(match self.named[key] {
            Some(wanted) => format!("{name}: there is no column {}; {present}", quoted(wanted)),
            None => format!(
                "no column is known to hold the {what}: {present}; choose one with the key \
                 `{name}`{others}"
            ),
        })
    }
}

impl Columns {
    /// The key and the place of the submit time, and of the run time or the start and the end.
    pub(crate) fn times(&self) -> Vec<(usize, usize)> {
        let size = match self.run_time {
            Some(_) => vec![(RUN_TIME, self.run_time)],
            None => vec![(START, self.start), (END, self.end)],
        };
        let size = size.into_iter().filter_map(|(key, place)| Some((key, place?)));
        [(SUBMIT, self.submit)].into_iter().chain(size).collect()
    }

    /// Every column that is read.
    pub(crate) fn all(&self) -> Vec<usize> {
        let Self { submit, run_time, start, end, status, weight } = *self;
        [Some(submit), run_time, start, end, status, weight].into_iter().flatten().collect()
    }

    /// "submit time from `Submit`, run time from field 4"
    pub(crate) fn describe(&self, names: &[Name]) -> String {
        let taken = self.times().into_iter().chain(self.weight.map(|place| (WEIGHT, place)));
        let taken = taken.map(|(key, at)| format!("{} from {}", meaning(key), label(names, at)));
        Vec::from_iter(taken).join(", ")
    }
}

pub(crate) fn meaning(key: usize) -> &'static str {
    match key {
        STATUS => "status",
        WEIGHT => "weight",
        _ => MEANINGS[key].what,
    }
}

/// "`Submit`", or "field 2" where the column has no name.
pub(crate) fn label(names: &[Name], column: usize) -> String {
    names.get(column).map_or(format!("field {}", column + 1), Name::to_string)
}

/// The first column whose key is one of `keys`, which are in order of preference.
pub(crate) fn position(names: &[Name], keys: &[&str]) -> Option<usize> {
    keys.iter().find_map(|key| names.iter().position(|name| name.key == *key))
}

/// The name as it is written, or in any spelling, or the number of a column.
fn by_name(names: &[Name], width: usize, wanted: &str) -> Vec<usize> {
    let key = Name::new(wanted).key;
    // pandas heads unnamed columns with numbers from 0.
    let names = if names.iter().all(|it| it.text.parse::<usize>().is_ok()) { &[] } else { names };
    let such =
        |is: &dyn Fn(&Name) -> bool| Vec::from_iter((0..names.len()).filter(|&at| is(&names[at])));
    let number = wanted.parse().ok().filter(|number| (1..=width).contains(number));
    let ways = [
        such(&|name| name.text == wanted),
        such(&|name| name.key == key),
        Vec::from_iter(number.map(|number| number - 1)),
    ];
    ways.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()
}
