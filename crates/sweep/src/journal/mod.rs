//! The journal: one append-only file for each shard, in `DIR/journal/`.
//!
//! A line is either [`HEADER`] and the format's number, or a CRC-32 and a [`Record`] in JSON. Each
//! record stands for itself, so files can be read in any order and a damaged line costs only its
//! own work.

mod bracket;
mod ledger;
mod lock;
mod record;
mod writer;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use slackline_model::InputError;

pub(crate) use bracket::{Bracket, width};
pub(crate) use ledger::{Generated, Ledger};
pub(crate) use lock::running;
pub(crate) use record::{Extra, Record, Score};
pub(crate) use writer::Writer;

use crate::error::reading;
use crate::plan::Plan;
use crate::upgrade::{OldRecord, OldRecords};
use crate::{Shard, artifact};

/// The version of an output folder's format: its records, its keys and `sweep.json`. A folder or
/// a file may hold records of several formats; see [`crate::upgrade`].
pub(crate) const FORMAT: u64 = 3;
pub(crate) const FOLDER: &str = "journal";
const HEADER: &str = "slackline journal format ";
const ENDING: &str = "journal";
/// So much is read, and parsed on all cores, at a time.
const BLOCK_BYTES: u64 = 1 << 20;

/// All that the journal in `dir` says, as far as `plan` needs it.
pub(crate) fn load(dir: &Path, plan: &Plan) -> Result<Ledger, InputError> {
    let (mut ledger, mut old) = (Ledger::default(), OldRecords::default());
    for path in files(dir)? {
        read(&path, plan, &mut ledger, &mut old)?;
    }
    old.settle(&mut ledger, &plan.stopping);
    if plan.stopping.certificates {
        artifact::confine(&mut ledger, dir)?;
    }
    Ok(ledger)
}

/// Refuses a folder that a later version wrote.
pub(crate) fn require_format(format: u64, path: &Path) -> Result<(), InputError> {
    if (1..=FORMAT).contains(&format) {
        return Ok(());
    }
    let message = format!(
        "has format version {format}, and this Slackline reads up to version {FORMAT}; update \
         Slackline, or use another folder"
    );
    Err(InputError::new(message).in_file(path.display()))
}

/// Whether `dir` has a journal file that starts as ours do.
pub(crate) fn is_in(dir: &Path) -> bool {
    files(dir).unwrap_or_default().iter().any(|path| {
        let mut start = [0; HEADER.len()];
        let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
        read.is_ok() && start == HEADER.as_bytes()
    })
}

pub(crate) fn is_journal(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == ENDING)
}

fn path_of(dir: &Path, shard: Shard) -> PathBuf {
    dir.join(FOLDER).join(format!("{}-of-{}.{ENDING}", shard.number, shard.count))
}

fn shard_of(path: &Path) -> Option<Shard> {
    path.file_stem()?.to_str()?.replace("-of-", "/").parse().ok()
}

fn files(dir: &Path) -> Result<Vec<PathBuf>, InputError> {
    let folder = dir.join(FOLDER);
    let list = |entries: fs::ReadDir| entries.map(|entry| Ok(entry?.path())).collect();
    let mut paths: Vec<PathBuf> = match fs::read_dir(&folder).and_then(list) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        listed => listed.map_err(reading(&folder))?,
    };
    // A link to a device would never end.
    paths.retain(|path| is_journal(path) && path.is_file());
    paths.sort();
    Ok(paths)
}

fn read(
    path: &Path,
    plan: &Plan,
    ledger: &mut Ledger,
    old: &mut OldRecords,
) -> Result<(), InputError> {
    let file = File::open(path).map_err(reading(path))?;
    // A running sweep keeps moving the end.
    let mut file = (&file).take(file.metadata().map_err(reading(path))?.len());
    let mut block = Vec::new();
    loop {
        let is_last =
            (&mut file).take(BLOCK_BYTES).read_to_end(&mut block).map_err(reading(path))? == 0;
        // A line that fills a whole block is no record, and may be cut anywhere.
        let whole_lines = block.iter().rposition(|&byte| byte == b'\n').filter(|_| !is_last);
        let end = whole_lines.map_or(block.len(), |last| last + 1);
        let lines = block[..end].par_split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end);
        for line in lines.map(Line::parse).collect::<Vec<_>>() {
            match line {
                Some(Line::Record(record)) => ledger.enter(record, &plan.stopping),
                Some(Line::Old(record)) => old.enter(record, ledger, &plan.stopping),
                Some(Line::Header(format)) => require_format(format, path)?,
                None => {}
            }
        }
        if is_last {
            return Ok(());
        }
        block.drain(..end);
    }
}

enum Line {
    Record(Record),
    Old(OldRecord),
    Header(u64),
}

impl Line {
    fn parse(line: &[u8]) -> Option<Self> {
        let format = || str::from_utf8(line.strip_prefix(HEADER.as_bytes())?).ok()?.parse().ok();
        (record::from_line(line).map(Self::Record))
            .or_else(|| record::from_line(line).map(Self::Old))
            .or_else(|| format().map(Self::Header))
    }
}
