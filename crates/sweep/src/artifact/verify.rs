//! Confirms the rows of a sweep from its artifact. Only the files' contents count, not their names.

use std::fs::File;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use slackline_model::{InputError, Instance, Objective, Rational};
use slackline_results::{Measured, Point, Trials};
use slackline_verify::{Achieved, Certified, Fraction, Job, Setting, certificate, schedules};

use super::{Item, folder_of, items};
use crate::Folder;
use crate::grid::{Task, migrates};
use crate::key::{Key, KeyMap};
use crate::state::State;

const REMEDY: &str = "sweep again to make it";

/// What has become of the finished rows of a sweep.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Verification {
    /// In the order of their numbers.
    pub confirmed: Vec<Confirmed>,
    /// In the order of their first rows.
    pub faults: Vec<Fault>,
}

/// A row, and the files that confirm it. Their paths start from the sweep's folder.
#[derive(Debug)]
#[non_exhaustive]
pub struct Confirmed {
    /// Its number.
    pub row: usize,
    /// The jobs.
    pub instance: PathBuf,
    /// The algorithm's schedules.
    pub run: PathBuf,
    /// The files behind the lower and the upper end, unless the experiment leaves the optimum out.
    pub optimum: Option<[PathBuf; 2]>,
}

/// Why some rows are not confirmed.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fault {
    /// Their numbers.
    pub rows: Vec<usize>,
    /// It names the file.
    pub reason: String,
}

/// The jobs of `instance`, as the checker takes them.
pub fn jobs_to_verify(instance: &Instance) -> impl Iterator<Item = Job> + Clone {
    let weights = instance.weights(Objective::Weight).ok().filter(|_| instance.has_weights());
    let time = |ticks| Fraction(ticks, instance.ticks_per_unit());
    instance.jobs().iter().enumerate().map(move |(index, job)| Job {
        release: time(job.release),
        size: time(job.processing),
        deadline: time(job.deadline),
        weight: weights.as_ref().map(|it| Fraction(it.of(index), it.denominator())),
    })
}

impl Folder {
    /// Checks every file of the present grid's instances, and holds each finished row against them.
    pub fn verify(&self) -> Result<Verification, InputError> {
        if !self.grid.plan.stopping.certificates {
            let message = "has no certificates; add `certificates = true` to the experiment's \
                           [optimum], and sweep again";
            return Err(InputError::new(message).in_file(self.dir.display()));
        }
        let mut problems = KeyMap::<Vec<Task>>::default();
        for task in self.grid.tasks() {
            let problem = State::new(&self.grid, &self.ledger, &task).problem();
            problem.into_iter().for_each(|it| problems.entry(it).or_default().push(task.clone()));
        }
        let parts = problems.par_iter().map(|(&problem, tasks)| self.verify_one(problem, tasks));
        let mut all = Verification::default();
        for Verification { confirmed, faults } in parts.collect::<Vec<_>>() {
            all.confirmed.extend(confirmed);
            all.faults.extend(faults);
        }
        all.confirmed.sort_unstable_by_key(|confirmed| confirmed.row);
        all.faults.sort_unstable_by_key(|fault| fault.rows[0]);
        Ok(all)
    }

    fn verify_one(&self, problem: Key, tasks: &[Task]) -> Verification {
        let mut rows = Vec::new();
        for task in tasks {
            let state = State::new(&self.grid, &self.ledger, task);
            let finished = |(row, point)| Some((row, point, state.outcome(point)?.ok()?));
            rows.extend(task.rows().filter_map(finished));
        }
        let mut found = Verification::default();
        let Some(&(_, first, _)) = rows.first() else { return found };
        let evidence = Evidence::read(&self.dir, problem, &self.grid.plan.points[first]);
        for (row, point, measured) in rows {
            let (run, point) = (self.grid.run_key(problem, point), &self.grid.plan.points[point]);
            let evidence = evidence.as_ref().map_err(String::clone);
            match (
                evidence.and_then(|it| it.confirm(row, run, point, &measured)),
                &mut found.faults[..],
            ) {
                (Ok(confirmed), _) => found.confirmed.push(confirmed),
                (Err(reason), [.., last]) if last.reason == reason => last.rows.push(row),
                (Err(reason), _) => found.faults.push(Fault { rows: vec![row], reason }),
            }
        }
        found
    }
}

/// The files of one problem, all of which have passed the checker.
struct Evidence<'a> {
    dir: &'a Path,
    problem: Key,
    instance: Instance,
    schedules: Vec<(Item, Vec<Achieved>)>,
    certificates: Vec<(Item, Certified)>,
}

impl<'a> Evidence<'a> {
    /// `point` is that of any of the problem's rows.
    fn read(dir: &'a Path, problem: Key, point: &Point) -> Result<Self, String> {
        let path = dir.join(Item::Instance.path(problem));
        if !path.is_file() {
            return Err(format!("{}: is missing; {REMEDY}", path.display()));
        }
        let instance = Instance::read(&path).map_err(|error| error.to_string())?;
        let weights = instance.weights(point.objective).map_err(|error| error.to_string())?;
        let mut evidence = Self { dir, problem, instance, schedules: vec![], certificates: vec![] };
        if Key::of_problem(&evidence.instance, point.machines, point.objective, &weights) != problem
        {
            return Err(evidence.fault(Item::Instance, "is not the instance that was measured"));
        }
        let items = items(dir, problem).map_err(|error| evidence.lack(&error.to_string()))?;
        let (proofs, others): (Vec<_>, Vec<_>) = items
            .into_iter()
            .filter(|&it| it != Item::Instance)
            .partition(|it| matches!(it, Item::Proof(_)));
        let jobs = jobs_to_verify(&evidence.instance);
        let certificates = evidence.checked(proofs, |file| certificate(jobs.clone(), file))?;
        let schedules = evidence.checked(others, |file| schedules(jobs.clone(), file))?;
        drop(jobs);

        let of_trials =
            schedules.iter().flat_map(|(item, all)| all.iter().map(move |it| (item, it.setting)));
        let mut settings =
            certificates.iter().map(|(item, it)| (item, it.setting)).chain(of_trials);
        let asked = (point.machines, point.objective.name());
        if let Some((&item, _)) = settings.find(|(_, it)| (it.machines, it.objective) != asked) {
            return Err(evidence.fault(item, "is for other machines or another objective"));
        }
        (evidence.certificates, evidence.schedules) = (certificates, schedules);
        Ok(evidence)
    }

    fn checked<T: Send>(
        &self,
        items: Vec<Item>,
        check: impl Fn(File) -> Result<T, slackline_verify::Refusal> + Sync,
    ) -> Result<Vec<(Item, T)>, String> {
        let one = |item: Item| {
            // A pipe or a device would never end.
            let path = Some(self.dir.join(item.path(self.problem))).filter(|path| path.is_file());
            let file = File::open(path.ok_or_else(|| self.fault(item, "is no file"))?);
            let file =
                file.map_err(|error| self.fault(item, &format!("cannot be read ({error})")))?;
            check(file).map(|it| (item, it)).map_err(|why| self.fault(item, &why.to_string()))
        };
        items.into_par_iter().map(one).collect::<Vec<_>>().into_iter().collect()
    }

    fn confirm(
        &self,
        row: usize,
        run: Key,
        point: &Point,
        measured: &Measured,
    ) -> Result<Confirmed, String> {
        self.instance.require_slack(&point.epsilon).map_err(|error| error.to_string())?;
        self.confirm_run(Item::Run(run), point, measured)?;
        let optimum = measured.optimum().map(|ends| self.confirm_optimum(ends, migrates(point)));
        let path = |item: Item| item.path(self.problem);
        Ok(Confirmed {
            row,
            instance: path(Item::Instance),
            run: path(Item::Run(run)),
            optimum: optimum.transpose()?.map(|items| items.map(path)),
        })
    }

    fn confirm_run(&self, run: Item, point: &Point, measured: &Measured) -> Result<(), String> {
        let Some((_, trials)) = self.schedules.iter().find(|(item, _)| *item == run) else {
            return Err(self.lack(&format!("lacks {run}; {REMEDY}")));
        };
        let completed = Vec::from_iter(trials.iter().map(|trial| trial.completed));
        let values = Vec::from_iter(trials.iter().map(|trial| value(trial.value, trial.setting)));
        let mean = values.iter().fold(Rational::from(0), |sum, it| sum + it) / values.len() as i128;
        let (count, completed_mean) = match measured.trials() {
            Some(trials) => (trials.count, trials.completed_mean),
            None => (1, measured.completed as f64),
        };
        let problem = if trials.iter().any(|trial| speed(trial) != point.speed) {
            "is for another speed".into()
        } else if trials.iter().any(|it| it.setting.migration) && !point.algorithm_migrates {
            "may migrate, and its algorithm must not".into()
        } else if trials.len() != count {
            format!("has {} trials, and not {count}", trials.len())
        } else if mean != measured.value() {
            format!("gains {}, and not {}", mean.to_decimal(), measured.value().to_decimal())
        } else if (self.instance.jobs().len(), completed[0]) != (measured.jobs, measured.completed)
            || Trials::of(&completed, &values).completed_mean != completed_mean
        {
            "completes another number of jobs than its row says".into()
        } else {
            return Ok(());
        };
        Err(self.fault(run, &problem))
    }

    /// A schedule without migration counts for both optima, and so does a bound with migration.
    fn confirm_optimum(
        &self,
        [lower, upper]: [Rational; 2],
        migration: bool,
    ) -> Result<[Item; 2], String> {
        let bounds = |it: &Certified| {
            (it.setting.migration || !migration) && value(it.upper, it.setting) <= upper
        };
        let reaches = |weight, setting: Setting| {
            (migration || !setting.migration) && value(weight, setting) >= lower
        };
        let trial_reaches = |it: &Achieved| speed(it) == 1.into() && reaches(it.value, it.setting);
        let solved = self.certificates.iter().filter(|(_, it)| reaches(it.lower, it.setting));
        let others = self.schedules.iter().filter(|(_, trials)| trials.iter().any(trial_reaches));
        let schedule = solved.map(|it| it.0).chain(others.map(|it| it.0)).next();
        let proof = self.certificates.iter().find(|(_, it)| bounds(it)).map(|it| it.0);
        let lack = |what: &str, end: &Rational| {
            self.lack(&format!("lacks a {what} {}; {REMEDY}", end.to_decimal()))
        };
        let proof = proof.ok_or_else(|| lack("certificate for OPT ≤", &upper))?;
        Ok([schedule.ok_or_else(|| lack("schedule for OPT ≥", &lower))?, proof])
    }

    fn fault(&self, item: Item, problem: &str) -> String {
        let path = self.dir.join(item.path(self.problem));
        format!(
            "{}: {problem}. If you remove it, the next sweep does its work again",
            path.display()
        )
    }

    fn lack(&self, problem: &str) -> String {
        format!("{}: {problem}", self.dir.join(folder_of(self.problem)).display())
    }
}

fn value(weight: i128, setting: Setting) -> Rational {
    Rational::new(weight, setting.units)
}

fn speed(trial: &Achieved) -> Rational {
    Rational::new(trial.speed.0, trial.speed.1)
}
