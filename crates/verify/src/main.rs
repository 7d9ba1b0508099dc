//! The checker as a program of its own. It reads only the plain form of an instance file.

use std::error::Error;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use num_integer::Integer;
use slackline_verify::{Achieved, Certified, Fraction, Job, Setting, certificate, schedules};

const USAGE: &str = "usage: slackline-verify INSTANCE PROOF, or INSTANCE NAME.schedule";
const PLAIN: &str = "`slackline verify` reads other forms of an instance";
const LONGEST_LINE: u64 = 1 << 21;
const MOST_JOBS: usize = 20_000_000;

fn main() -> ExitCode {
    match run() {
        Ok(verdict) => writeln!(io::stdout(), "{verdict}").map_or(1, |()| 0),
        Err((status, why)) => writeln!(io::stderr(), "error: {why}").map_or(status, |()| status),
    }
    .into()
}

/// The verdict, or the exit status and its reason.
fn run() -> Result<String, (u8, String)> {
    let paths = Vec::from_iter(std::env::args_os().skip(1).map(PathBuf::from));
    let [instance, proof] = &paths[..] else { return Err((2, USAGE.into())) };
    let jobs = read(instance).map_err(|why| (2, format!("{}: {why}", instance.display())))?;
    let file = File::open(proof).map_err(|why| (2, format!("{}: {why}", proof.display())))?;
    let achieved = |Achieved { setting, speed, value, .. }| {
        let (value, speed) = (shown(value, setting.units), shown(speed.0, speed.1));
        format!("valid: gains {value} at speed {speed}; {}", describe(setting))
    };
    let certified = |Certified { setting, lower, upper, .. }| {
        let [lower, upper] = [lower, upper].map(|end| shown(end, setting.units));
        format!("certified: {lower} ≤ OPT ≤ {upper}; {}", describe(setting))
    };
    match proof.extension().is_some_and(|ending| ending == "schedule") {
        true => schedules(jobs.into_iter(), file)
            .map(|all| Vec::from_iter(all.into_iter().map(achieved)).join("\n")),
        false => certificate(jobs.into_iter(), file).map(certified),
    }
    .map_err(|why| (1, format!("{}: {why}", proof.display())))
}

fn read(path: &PathBuf) -> Result<Vec<Job>, Box<dyn Error>> {
    let mut file = BufReader::new(File::open(path)?);
    let (header, mut jobs) = (cells(&mut file)?.unwrap_or_default(), Vec::new());
    let column = |name: &str| header.iter().position(|cell| cell == name);
    let [Some(r), Some(p), Some(d)] = ["release", "processing", "deadline"].map(column) else {
        return Err(format!("line 1 lacks `release`, `processing` or `deadline`; {PLAIN}").into());
    };
    while let Some(row) = cells(&mut file)? {
        let is_plain = row.len() == header.len() && !row[0].starts_with('#');
        let number = |at: usize| fraction(row.get(at).filter(|_| is_plain)?);
        let [Some(release), Some(size), Some(deadline)] = [r, p, d].map(number) else {
            return Err(format!("row {} is not a plain job; {PLAIN}", jobs.len() + 2).into());
        };
        jobs.push(Job { release, size, deadline, weight: column("weight").and_then(number) });
        (jobs.len() <= MOST_JOBS).then_some(()).ok_or("it has too many jobs")?;
    }
    Ok(jobs)
}

/// The next row that is not empty. Commas and line ends between quotes belong to a cell.
fn cells(file: &mut impl BufRead) -> io::Result<Option<Vec<String>>> {
    let (mut file, mut row, mut is_quoted) = (file.take(LONGEST_LINE), String::new(), false);
    while let read @ 1.. = file.read_line(&mut row)? {
        let line = &row[row.len() - read..];
        is_quoted ^= line.matches('"').count() % 2 == 1;
        if !is_quoted && !line.trim().is_empty() {
            break;
        }
    }
    if is_quoted || file.limit() == 0 {
        return Err(io::Error::other("a row or a quote does not end"));
    }
    let ends_cell = |character| {
        is_quoted ^= character == '"';
        character == ',' && !is_quoted
    };
    let row = Some(row.trim()).filter(|row| !row.is_empty());
    Ok(row.map(|row| row.split(ends_cell).map(|cell| cell.trim().into()).collect()))
}

/// `7`, `0.25` or `1/3`.
fn fraction(text: &str) -> Option<Fraction> {
    let digits = |it: &str| it.parse().ok().filter(|_| it.bytes().all(|it| it.is_ascii_digit()));
    if let Some((numerator, denominator)) = text.split_once('/') {
        return Some(Fraction(digits(numerator)?, digits(denominator)?));
    }
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    Some(Fraction(digits(&[whole, places].concat())?, 10_i128.checked_pow(places.len() as u32)?))
}

fn shown(numerator: i128, denominator: i128) -> String {
    let common = numerator.gcd(&denominator);
    format!("{}/{}", numerator / common, denominator / common).trim_end_matches("/1").into()
}

fn describe(Setting { machines, migration, objective, .. }: Setting) -> String {
    let migration = if migration { "with" } else { "without" };
    format!("m = {machines}, {migration} migration, objective {objective}")
}
