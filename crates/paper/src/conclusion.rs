//! From the sweeps of a reproduction to its verdicts, its report and its counterexamples.

use std::fs;
use std::path::Path;

use slackline_model::{InputError, Instance, disk};
use slackline_online::Algorithms;
use slackline_report::{Outcome, ReportError, Study, Sweep, Verdict, Verdicts, Written};
use slackline_results::Results;
use slackline_sweep::Folder;
use slackline_workload::Families;

use crate::evidence::Evidence;
use crate::figures;
use crate::own::{lower_bound, true_ratio};
use crate::reproduction::folder_of;
use crate::topic::Source;
use crate::topics::TOPICS;

const LINE_WIDTH: usize = 96;

/// Judges every claim. `instance_of` gives the instance behind an experiment's row, for remarks.
pub fn study(
    experiments: &[Results],
    instance_of: &dyn Fn(&str, usize) -> Option<Instance>,
) -> Study {
    let evidence = Evidence::new(experiments, instance_of);
    let group = |source: Source| {
        let claims = TOPICS.iter().filter(|topic| topic.source == source).flat_map(|it| it.claims);
        let verdicts = claims.map(|judge| judge(&evidence)).collect();
        Verdicts { source: source.heading().into(), verdicts }
    };
    let true_ratio = true_ratio::of(&evidence);
    Study {
        title: "The paper’s claims and Slackline’s own, tested".into(),
        redraw: "slackline report .".into(),
        conclusion: [true_ratio::sentences(&true_ratio), lower_bound::sentences(&evidence)]
            .concat(),
        figures: figures::all(&evidence, &true_ratio),
        groups: Source::ALL.map(group).into(),
    }
}

/// What came of a reproduction.
#[non_exhaustive]
pub struct Conclusion {
    /// The verdicts, for the terminal.
    pub verdicts: String,
    /// Whether any claim is violated.
    pub is_violated: bool,
    /// The report.
    pub written: Written,
}

impl Conclusion {
    /// Judges the claims, writes the report, and saves an instance for each violated claim.
    pub fn write(
        dir: &Path,
        folders: &[Folder],
        algorithms: &Algorithms,
        families: &Families,
    ) -> Result<Self, ReportError> {
        let instance_of = |experiment: &str, row| {
            let folder = folders.iter().find(|folder| folder.name() == experiment);
            let folder = folder.expect("verdicts name only the experiments that they were given");
            folder.instance(row, algorithms, families).map(|(instance, _)| instance)
        };
        let results: Vec<_> = folders.iter().map(Folder::results).collect();
        let study = study(&results, &|experiment, row| instance_of(experiment, row).ok());
        let groups = study.groups.clone();
        let sweep =
            |results: Results| Sweep { folder: folder_of(Path::new(""), &results.name), results };
        let sweeps: Vec<Sweep> = results.into_iter().map(sweep).collect();
        let written = slackline_report::write_study(dir, &sweeps, study)?;

        let mut text = String::new();
        for Verdicts { source, verdicts } in &groups {
            text += &format!("{source}\n{}\n\n", "─".repeat(source.chars().count()));
            for verdict in verdicts {
                let path = dir.join("violations").join(file_name(verdict));
                let _ = fs::remove_file(&path);
                let saved = verdict.counterexample.as_ref().map(|(experiment, row)| {
                    let place = format!("Row {row} of the experiment `{experiment}` violates it");
                    match instance_of(experiment, *row).and_then(|instance| save(&path, &instance))
                    {
                        Ok(()) => format!("{place}; its instance is in {}", path.display()),
                        Err(error) => format!("{place}, but was not saved: {error}"),
                    }
                });
                text += &in_words(verdict, saved);
            }
        }
        let mut verdicts = groups.iter().flat_map(|group| &group.verdicts);
        let is_violated = verdicts.any(|verdict| verdict.outcome == Outcome::Violated);
        Ok(Self { verdicts: text, is_violated, written })
    }
}

fn in_words(verdict: &Verdict, counterexample: Option<String>) -> String {
    let closeness = verdict.closeness.as_ref().map_or(String::new(), |it| format!("; {it}"));
    let remarks = verdict.remarks.iter().map(|remark| format!("Remark: {remark}"));
    let paragraphs = [verdict.finding.clone()].into_iter().chain(counterexample).chain(remarks);
    let paragraphs: String = paragraphs.map(|paragraph| indented(&paragraph)).collect();
    format!("{}: {}{closeness}\n{paragraphs}\n", verdict.claim, verdict.outcome)
}

/// "Theorem 1, over ε" is saved as `theorem-1-over-ε.csv`.
fn file_name(verdict: &Verdict) -> String {
    format!("{}.csv", verdict.claim.to_lowercase().replace(',', "").replace(' ', "-"))
}

fn save(path: &Path, instance: &Instance) -> Result<(), InputError> {
    disk::write_output(path, |file| instance.write(file)).map_err(|error| {
        InputError::new(format!("cannot be written ({error})")).in_file(path.display())
    })
}

fn indented(paragraph: &str) -> String {
    let mut lines = vec![String::from(" ")];
    for word in paragraph.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < LINE_WIDTH => {
                *line += &format!(" {word}")
            }
            _ => lines.push(format!("  {word}")),
        }
    }
    lines.join("\n") + "\n"
}
