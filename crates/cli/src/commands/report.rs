use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use slackline_model::InputError;
use slackline_report::Sweep;
use slackline_sweep::{Folder, Shard};

use crate::failure::Failure;
use crate::output::shell_word;
use crate::paper::{self, Reproduced};
use crate::sweeping::{describe, summary_of, write_report};
use crate::{Harness, output};

/// Rebuilds a sweep's tables, figures and page from whatever has finished, and runs nothing
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  slackline report out/quick\n  \
    slackline report out/before out/after -o out/both\n\n\
    Changes to `baseline`, [style], [[figure]] and [[table]] in the experiment file are taken up.")]
pub(crate) struct Args {
    /// The output folder of a sweep or of `reproduce`, or those of several sweeps
    #[arg(value_name = "DIR", required = true)]
    dirs: Vec<PathBuf>,
    /// The folder for one report on all the sweeps, which the column `experiment` tells apart
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    let mut counts = String::new();
    let written = match (&args.dirs[..], &args.out) {
        ([dir], None) if paper::is_reproduction(dir) => {
            let (folders, waiting) = paper::open(dir)?;
            waiting.iter().for_each(|name| output::warn(format_args!("{name}: not started")));
            return Reproduced::write(dir, &folders, harness)?.print();
        }
        ([dir], None) => write_report(dir, open(dir, &mut counts)?),
        (dirs, Some(out)) => {
            let sweeps = sweeps(dirs, out, &mut counts)?;
            let folders: Vec<_> = sweeps.iter().map(|sweep| shell_word(&sweep.folder)).collect();
            let redraw = format!("slackline report {} -o .", folders.join(" "));
            slackline_report::write_combined(out, sweeps, &redraw)
        }
        (_, None) => {
            let problem = "a report on several sweeps needs a folder of its own; add -o DIR";
            return Err(InputError::new(problem).into());
        }
    };
    let summary = summary_of(written)?;
    output::print(|out| write!(out, "{counts}{summary}"))?;
    Ok(ExitCode::SUCCESS)
}

/// The sweep in `dir`, with the figures that its file asks for now. It adds a line to `counts`.
fn open(dir: &Path, counts: &mut String) -> Result<Folder, InputError> {
    let mut folder = Folder::open(dir)?;
    if !folder.refresh_figures()? {
        output::warn(format_args!(
            "{}: the experiment file has changed in more than its figures and tables; this report \
             is of the experiment as it was last swept. Run `sweep` to take up the changes",
            folder.name()
        ));
    }
    *counts += &describe(folder.name(), &folder.tally(Shard::ALL));
    Ok(folder)
}

/// The sweeps in `dirs`, as a report in `out` reaches them. It makes that folder.
fn sweeps(dirs: &[PathBuf], out: &Path, counts: &mut String) -> Result<Vec<Sweep>, InputError> {
    let refuse = |dir: &Path, problem: &str| InputError::new(problem).in_file(dir.display());
    let real = |dir: &Path| {
        fs::canonicalize(dir).map_err(|error| refuse(dir, &format!("cannot be read ({error})")))
    };
    if paper::is_reproduction(out) || Folder::open(out).is_ok() {
        return Err(refuse(out, "has a report of its own; give -o another folder"));
    }
    let mut sweeps: Vec<Sweep> = Vec::new();
    for dir in dirs {
        if paper::is_reproduction(dir) {
            return Err(refuse(
                dir,
                "is a reproduction; name the sweeps in its folder `experiments`",
            ));
        }
        let (results, folder) = (open(dir, counts)?.results(), real(dir)?);
        if sweeps.iter().any(|sweep| sweep.folder == folder) {
            return Err(refuse(dir, "is given twice; name each sweep once"));
        }
        sweeps.push(Sweep { folder, results });
    }
    fs::create_dir_all(out).map_err(|error| refuse(out, &format!("cannot be made ({error})")))?;
    let (out, names) =
        (real(out)?, Vec::from_iter(sweeps.iter().map(|it| it.results.name.clone())));
    let are_distinct = (1..names.len()).all(|place| !names[..place].contains(&names[place]));
    let base = common_folder(sweeps.iter().map(|sweep| &*sweep.folder));
    for Sweep { folder, results } in &mut sweeps {
        if !are_distinct {
            results.name = folder.strip_prefix(&base).unwrap_or(folder).display().to_string();
        }
        *folder = way(&out, folder);
    }
    Ok(sweeps)
}

/// The deepest folder that holds all of these absolute paths.
fn common_folder<'a>(paths: impl IntoIterator<Item = &'a Path>) -> PathBuf {
    let shared = |one: PathBuf, other: PathBuf| {
        one.iter().zip(&other).take_while(|(a, b)| a == b).map(|(part, _)| part).collect()
    };
    paths.into_iter().map(PathBuf::from).reduce(shared).unwrap_or_default()
}

/// A relative path, so that a report names no folder of this machine, and can move with its sweeps.
fn way(from: &Path, to: &Path) -> PathBuf {
    let shared = common_folder([from, to]).iter().count();
    let up = from.iter().skip(shared).map(|_| "..".as_ref());
    up.chain(to.iter().skip(shared)).collect()
}
