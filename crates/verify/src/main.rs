//! The checker as a program of its own. It reads only the plain form of an instance file.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use num_integer::Integer;
use slackline_verify::{Fraction, Job, Setting, certificate, schedules, unpacked};

const USAGE: &str = "usage: slackline-verify INSTANCE PROOF, or INSTANCE NAME.schedule";
const PLAIN: &str = "`slackline verify` reads other forms of an instance";
const LONGEST_LINE: u64 = 1 << 21;
const MOST_JOBS: usize = 20_000_000;

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let (status, text) = match &arguments[..] {
        [jobs, proof] => run(jobs.as_ref(), proof.as_ref()),
        _ => Err(USAGE.into()),
    }
    .unwrap_or_else(|problem| (2, problem));
    let _ = match status {
        0 => writeln!(io::stdout(), "{text}"),
        _ => writeln!(io::stderr(), "error: {text}"),
    };
    status.into()
}

/// The exit status and the verdict, unless a file cannot be read.
fn run(instance: &Path, proof: &Path) -> Result<(u8, String), String> {
    let jobs = read(instance).map_err(|error| format!("{}: {error}", instance.display()))?;
    let file = File::open(proof).map_err(|error| format!("{}: {error}", proof.display()))?;
    let describe = |Setting { machines, migration, objective, .. }| {
        let migration = if migration { "with" } else { "without" };
        format!("m = {machines}, {migration} migration, objective {objective:?}").to_lowercase()
    };
    let verdict = match proof.extension().is_some_and(|ending| ending == "schedule") {
        true => schedules(jobs.into_iter(), file).map(|all| {
            Vec::from_iter(all.iter().map(|it| {
                let (value, speed) =
                    (shown(it.value, it.setting.units), shown(it.speed.0, it.speed.1));
                format!("valid: gains {value} at speed {speed}; {}", describe(it.setting))
            }))
            .join("\n")
        }),
        false => certificate(jobs, file).map(|it| {
            let [lower, upper] = [it.lower, it.upper].map(|end| shown(end, it.setting.units));
            format!("certified: {lower} ≤ OPT ≤ {upper}; {}", describe(it.setting))
        }),
    };
    Ok(verdict.map_or_else(|why| (1, format!("{}: {why}", proof.display())), |text| (0, text)))
}

fn read(path: &Path) -> Result<Vec<Job>, Box<dyn std::error::Error>> {
    let mut file = BufReader::new(unpacked(File::open(path)?)?);
    let header = cells(&mut file)?.unwrap_or_default();
    let column = |name: &str| header.iter().position(|cell| cell == name);
    let [Some(r), Some(p), Some(d)] = ["release", "processing", "deadline"].map(column) else {
        return Err(format!("line 1 lacks `release`, `processing` or `deadline`; {PLAIN}").into());
    };
    let mut jobs = Vec::new();
    while let Some(row) = cells(&mut file)? {
        let job = || {
            (row.len() == header.len() && !row[0].starts_with('#')).then_some(())?;
            let [release, size, deadline] = [r, p, d].map(|at| fraction(&row[at]));
            let weight = column("weight").and_then(|at| fraction(&row[at]));
            Some(Job { release: release?, size: size?, deadline: deadline?, weight })
        };
        let number = jobs.len() + 2;
        jobs.push(job().ok_or_else(|| format!("row {number} is not a plain job; {PLAIN}"))?);
        (jobs.len() <= MOST_JOBS).then_some(()).ok_or("it has too many jobs")?;
    }
    Ok(jobs)
}

/// The next row that is not empty. Commas and line ends between quotes belong to a cell.
fn cells(file: &mut impl BufRead) -> io::Result<Option<Vec<String>>> {
    let (mut file, mut row, mut is_quoted) = (file.take(LONGEST_LINE), String::new(), false);
    let mut line = String::new();
    while (is_quoted || row.trim_end().is_empty()) && file.read_line(&mut line)? > 0 {
        is_quoted ^= line.matches('"').count() % 2 == 1;
        row.extend(line.drain(..));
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
