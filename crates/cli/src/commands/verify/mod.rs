mod folder;
mod table;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::json;
use slackline_model::{InputError, Instance, Rational};
use slackline_sweep::jobs_to_verify;
use slackline_verify::{Achieved, Certified, Refusal, Setting};

use super::opt::{bracket, headline};
use crate::ends::Ends;
use crate::failure::Failure;
use crate::json::Exact;
use crate::{Harness, json, output};

/// Checks a certificate of the optimum, or every row of a sweep that has kept its certificates
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    slackline verify jobs.csv jobs.proof\n  \
    slackline verify out/paper\n\n\
    `slackline opt --certificate` writes a certificate. A sweep keeps them if its experiment has\n\
    `certificates = true` in [optimum].")]
pub(crate) struct Args {
    /// The instance file, or the output folder of a sweep
    #[arg(value_name = "FILE|DIR")]
    subject: PathBuf,
    /// The instance's certificate, or a sweep's NAME.schedule
    #[arg(value_name = "PROOF")]
    proof: Option<PathBuf>,
    /// Print what is confirmed as JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(Args { subject, proof, json }: Args, _: &Harness) -> Result<ExitCode, Failure> {
    let misplaced = match &proof {
        None if subject.is_dir() => return folder::run(&subject, json),
        None => "is no folder; give a sweep's folder, or an instance and then its certificate",
        Some(_) if subject.is_dir() => "is a folder, which is verified without a further file",
        Some(_) if has_ending(&subject, "proof") => "is no instance; give the instance first",
        Some(proof) if proof == &subject => "is given twice; give the instance and its certificate",
        Some(proof) => return verify_file(&subject, proof, json).map(|()| ExitCode::SUCCESS),
    };
    Err(InputError::new(misplaced).in_file(subject.display()).into())
}

fn verify_file(instance: &Path, proof: &Path, as_json: bool) -> Result<(), Failure> {
    let (file, instance) = (open(proof)?, Instance::read(instance)?);
    let jobs = jobs_to_verify(&instance);
    let checked = match has_ending(proof, "schedule") {
        true => slackline_verify::schedules(jobs, file).map(|all| of_schedules(&instance, &all)),
        false => slackline_verify::certificate(jobs, file).map(|it| of_certificate(&instance, it)),
    };
    match checked {
        Ok((_, fields)) if as_json => json::print(&fields),
        Ok((text, _)) => output::print(|out| writeln!(out, "{text}")),
        Err(refusal) => {
            let Refusal { rule, line, reason, .. } = &refusal;
            // The status must tell the refusal, also if nobody reads this.
            let fields = json!({ "valid": false, "rule": rule, "line": line, "reason": reason });
            let _ = as_json.then(|| json::print(&fields));
            Err(Failure::Run(format!("{}: {refusal}", proof.display())))
        }
    }
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|it| it == ending)
}

fn open(path: &Path) -> Result<Box<dyn Read>, InputError> {
    let file = match File::open(path) {
        _ if path == Path::new("-") => return Ok(Box::new(io::stdin())),
        Ok(_) if path.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        file => file,
    };
    let unreadable = |error| InputError::new(format!("cannot be read ({error}); check the path"));
    Ok(Box::new(file.map_err(|error| unreadable(error).in_file(path.display()))?))
}

/// As text, and as JSON.
type Verdict = (String, serde_json::Value);

fn of_certificate(
    instance: &Instance,
    Certified { setting, lower, upper, .. }: Certified,
) -> Verdict {
    let [lower, upper] = [lower, upper].map(|end| Rational::new(end, setting.units));
    let ends = Ends { lower, upper };
    let (headline, mut fields) = of_setting(instance, setting);
    let text = format!("{headline}\n{}, certified", bracket(&ends));
    (fields["lower"], fields["upper"]) = (json!(Exact(ends.lower)), json!(Exact(ends.upper)));
    (text, fields)
}

fn of_schedules(instance: &Instance, all: &[Achieved]) -> Verdict {
    let one = |&Achieved { setting, speed, completed, value, .. }: &Achieved| {
        let (speed, value) = (Rational::new(speed.0, speed.1), Rational::new(value, setting.units));
        let (headline, mut fields) = of_setting(instance, setting);
        let (gain, pace) = (value.to_decimal(), speed.to_decimal());
        (fields["speed"], fields["completed"]) = (json!(speed), json!(completed));
        fields["value"] = json!(Exact(value));
        (format!("{headline}: a valid schedule gains {gain} at speed {pace}"), fields)
    };
    let (lines, trials): (Vec<_>, Vec<_>) = all.iter().map(one).unzip();
    (lines.join("\n"), json!({ "valid": true, "trials": trials }))
}

fn of_setting(
    instance: &Instance,
    Setting { machines, migration, objective, .. }: Setting,
) -> Verdict {
    let fields = json!({
        "valid": true,
        "jobs": instance.jobs().len(),
        "machines": machines,
        "migration": migration,
        "objective": objective,
    });
    (headline(instance, machines, migration, objective), fields)
}
