use std::io::{self, Write};
use std::process::ExitCode;

use serde::Serialize;
use slackline_model::{Instance, Rational, Schedule};
use slackline_offline::Options;
use slackline_online::{self as online, Algorithm, Algorithms, Promise, Run, Setting};

use crate::admissions::Admissions;
use crate::ends::Ends;
use crate::failure::Failure;
use crate::flags::{AlgorithmFlags, InstanceFlags, warn_unless_suited};
use crate::gantt::{Drawn, GanttFlags};
use crate::output::{counted, program, shell_path};
use crate::refusal::RefusalJson;
use crate::score::{Score, ScoreJson};
use crate::{Harness, json, output, promise};

/// The work for an offline schedule that might show the run to exceed its bound.
const WORK_FOR_THE_BOUND: f64 = 0.2;

/// Runs one online algorithm on one instance
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    slackline simulate jobs.csv -m 2 --epsilon 0.5 --gantt run.svg\n  \
    slackline simulate jobs.csv --algorithm mine.py:Reserve --param theta=1/4 --speed 1.5")]
pub(crate) struct Args {
    #[command(flatten)]
    input: InstanceFlags,
    /// The algorithm
    #[arg(long, value_name = "NAME", default_value = Algorithms::DEFAULT)]
    algorithm: String,
    #[command(flatten)]
    how: AlgorithmFlags,
    /// Print every admission and the whole schedule as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    gantt: GanttFlags,
}

#[derive(Serialize)]
struct Json<'a> {
    algorithm: &'a str,
    #[serde(flatten)]
    asked: json::Asked<'a>,
    delta_effective: Option<&'a Rational>,
    guaranteed: bool,
    /// Nothing counts in a schedule that the checker refused.
    #[serde(flatten)]
    score: Option<ScoreJson<'a>>,
    failure: Option<RefusalJson<'a>>,
    admissions: Admissions<'a>,
    schedule: json::Pieces<'a>,
}

struct Simulation<'a> {
    args: &'a Args,
    algorithm: &'a Algorithm,
    instance: &'a Instance,
    /// With the sizes that the algorithm saw.
    seen: &'a Instance,
    setting: &'a Setting,
}

pub(crate) fn run(args: Args, harness: &Harness) -> Result<ExitCode, Failure> {
    let algorithm = &args.how.load(&args.algorithm, harness)?;
    let (instance, setting) = &args.input.load(std::slice::from_ref(algorithm))?;
    warn_unless_suited(algorithm, setting);
    let seen = &instance.at_speed(algorithm.speed())?;
    let simulation = Simulation { args: &args, algorithm, instance, seen, setting };
    match Score::run(algorithm, instance, setting, args.how.trials) {
        Ok((score, first)) => simulation.show(&score, &first).map(|()| ExitCode::SUCCESS),
        Err(failure) => Err(simulation.show_refused(failure)),
    }
}

impl Simulation<'_> {
    fn show(&self, score: &Score, run: &Run) -> Result<(), Failure> {
        let Self { args, instance, setting, .. } = *self;
        if !run.promise.guaranteed {
            output::warn(format_args!(
                "with these values of its parameters, {} has no guarantee: no commitment and no bound",
                score.name
            ));
        }
        let mut optimum = self.draw(&run.promise, &run.schedule, None)?;
        // Most runs are too good for any schedule to show that, and need no solver.
        let most = Ends::unsolved(instance, setting.objective)?.upper;
        if optimum.is_none() && score.exceeds_its_bound(&most) {
            let mut options = Options::new(setting.machines);
            options.migration = run.promise.migrates;
            options.work_limit = Some(WORK_FOR_THE_BOUND);
            optimum = Some(Ends::solve(instance, setting.objective, options)?.0);
        }
        optimum.iter().for_each(|optimum| score.warn_if_above_bound(&optimum.lower));

        if args.json {
            return json::print(&Json {
                score: Some(score.json()),
                ..self.json(&run.promise, &run.schedule)
            });
        }
        self.print(&run.schedule, |out| self.summarize(out, score))
    }

    fn summarize(&self, out: &mut dyn Write, score: &Score) -> io::Result<()> {
        let (name, completed, late) = (&score.name, score.completed_text(), score.measured.late);
        let jobs = counted(self.instance.jobs().len(), "job");
        write!(out, "{name} completed {completed} of {jobs}{}; {late} late", score.details())?;
        let which =
            if self.algorithm.is_randomised() { " in the first trial, which is shown" } else { "" };
        write!(out, "{which}.\nCommitment: {}.", promise::commitment(&score.promise))?;
        if let Some(delta) = &score.promise.delta_effective {
            write!(out, " δ′ = {}.", delta.to_decimal())?;
        }
        writeln!(out, "\n{}", score.bounds.sentence())
    }

    /// Shows all that there is of a run that failed, and gives the failure to end with.
    fn show_refused(&self, failure: Box<online::Failure>) -> Failure {
        let Self { args, algorithm, setting, .. } = *self;
        let Some(schedule) = &failure.schedule else { return failure.into() };
        let Ok(promise) = algorithm.promise(setting) else { return failure.into() };
        let drawn = self.draw(&promise, schedule, Some(&failure)).map(drop);
        let printed = if args.json {
            let failure = Some(RefusalJson::new(&failure, self.instance));
            json::print(&Json { failure, ..self.json(&promise, schedule) })
        } else {
            self.print(schedule, |out| {
                writeln!(out, "The checker refused this run of {}.", algorithm.name())
            })
        };
        // The refusal is the news, and decides the exit status.
        for other in [drawn, printed].into_iter().filter_map(Result::err) {
            other.report();
        }

        let Some(file) = args.input.file_as_it_is() else { return failure.into() };
        Failure::from(failure).advising(&format!(
            "To shrink the instance to a few jobs on which it fails:\n  {} search --from {} {} -o {}",
            program(),
            shell_path(file),
            args.how.words(algorithm, setting),
            shell_path(&file.with_extension("shrunk.csv"))
        ))
    }

    fn draw(
        &self,
        promise: &Promise,
        schedule: &Schedule,
        failure: Option<&online::Failure>,
    ) -> Result<Option<Ends>, Failure> {
        let Self { args, algorithm, instance, seen, setting } = *self;
        let (words, migrates) = (&args.how.describe(setting), promise.migrates);
        args.gantt.draw(&Drawn {
            instance,
            seen,
            setting,
            words,
            algorithm,
            migrates,
            schedule,
            failure,
        })
    }

    fn print(
        &self,
        schedule: &Schedule,
        summarize: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let Args { input, how, .. } = self.args;
        output::print(|out| {
            writeln!(out, "{}", input.describe(self.instance, &how.describe(self.setting)))?;
            summarize(out)?;
            Admissions::new(self.seen, schedule).list(out)
        })
    }

    fn json<'a>(&'a self, promise: &'a Promise, schedule: &'a Schedule) -> Json<'a> {
        Json {
            algorithm: self.algorithm.name(),
            asked: json::Asked::new(self.instance, self.setting, &self.args.how),
            delta_effective: promise.delta_effective.as_ref(),
            guaranteed: promise.guaranteed,
            score: None,
            failure: None,
            admissions: Admissions::new(self.seen, schedule),
            schedule: json::Pieces(self.seen, schedule),
        }
    }
}
