//! Writes the artifact's files while a sweep runs.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use slackline_model::{Instance, Objective, Rational, Schedule, Weight, disk};
use slackline_offline::{Certificate, Options, write_schedule};
use slackline_online::Run;

use super::{Ends, FOLDER, Item, folder_of, items};
use crate::SweepError;
use crate::key::Key;
use crate::run::Problem;

/// The artifact of the sweep in this folder.
pub(crate) struct Artifact(PathBuf);

impl Artifact {
    pub(crate) fn open(dir: &Path) -> Result<Self, SweepError> {
        make_folder(&dir.join(FOLDER)).map(|()| Self(dir.into()))
    }

    /// The instance and the workload's own schedule, unless they are there. All else comes later.
    pub(crate) fn keep_problem(&self, problem: &Problem) -> Result<(), SweepError> {
        make_folder(&self.0.join(folder_of(problem.key)))?;
        let lacks = |item: Item| !self.0.join(item.path(problem.key)).exists();
        if let Some(witness) = problem.witness.as_ref().filter(|it| lacks(Item::Witness(it.weight)))
        {
            let made = (&witness.schedule, &1.into(), witness.weight);
            self.write(problem.key, Item::Witness(witness.weight), |out| {
                write_one(problem, false, made, out)
            })?;
        }
        if lacks(Item::Instance) {
            self.write(problem.key, Item::Instance, |out| write_numbers(problem, out))?;
        }
        Ok(())
    }

    /// The `schedules` are those that [`pack`] has made.
    pub(crate) fn keep_run(
        &self,
        problem: Key,
        run: Key,
        schedules: &[u8],
    ) -> Result<(), SweepError> {
        self.write(problem, Item::Run(run), |out| out.write_all(schedules))
    }

    /// Of each optimum, only the certificates with the best lower and the best upper end stay.
    pub(crate) fn keep_certificate(
        &self,
        (problem, migration): (Key, bool),
        lower: Weight,
        certificate: &Certificate,
    ) -> Result<(), SweepError> {
        let new = Ends { migration, lower, upper: certificate.upper() };
        let folder = self.0.join(folder_of(problem));
        let of_optimum = |item| match item {
            Item::Proof(ends) if ends.migration == migration => Some(ends),
            _ => None,
        };
        let items = items(&self.0, problem).map_err(failed(&folder))?;
        let earlier = Vec::from_iter(items.into_iter().filter_map(of_optimum));
        // No two tie in these orders, so shards that tidy up at once leave the same ones.
        let all = || earlier.iter().chain([&new]);
        let best = [
            all().max_by_key(|ends| (ends.lower, Reverse(ends.upper))),
            all().max_by_key(|ends| (Reverse(ends.upper), ends.lower)),
        ];
        if best.contains(&Some(&new)) && !earlier.contains(&new) {
            self.write(problem, Item::Proof(new), |out| certificate.write(out))?;
        }
        for &beaten in earlier.iter().filter(|&ends| !best.contains(&Some(ends))) {
            let _ = fs::remove_file(self.0.join(Item::Proof(beaten).path(problem)));
        }
        Ok(())
    }

    fn write(
        &self,
        problem: Key,
        item: Item,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), SweepError> {
        let path = self.0.join(item.path(problem));
        disk::replace(&path, fill).map_err(failed(&path))
    }
}

/// Adds the schedule of a trial to those of the earlier ones.
pub(crate) fn pack(mut earlier: Vec<u8>, problem: &Problem, run: &Run) -> io::Result<Vec<u8>> {
    let migrates = run.promise.migrates && problem.machines > 1;
    let weight = run.value.times_floor(problem.weights.denominator());
    write_one(problem, migrates, (&run.schedule, &run.speed, weight), &mut earlier)?;
    Ok(earlier)
}

/// `made` is a schedule, the speed of its machines and the weight that it completes.
fn write_one(
    problem: &Problem,
    migrates: bool,
    made: (&Schedule, &Rational, Weight),
    out: impl Write,
) -> io::Result<()> {
    let mut options = Options::new(problem.machines);
    (options.migration, options.objective) = (migrates, problem.objective);
    write_schedule((&problem.instance, &problem.weights), &options, made, out)
}

/// Only what the problem's key stands for: no names, and no weights that do not count.
fn write_numbers(problem: &Problem, out: impl Write) -> io::Result<()> {
    let Problem { instance, weights, objective, .. } = problem;
    let mut plain = Instance::new(instance.jobs().into(), instance.ticks_per_unit());
    if *objective == Objective::Weight {
        plain = plain.and_then(|plain| plain.with_weights(weights.clone()));
    }
    plain.map_err(io::Error::other)?.write(out)
}

/// It makes no parent: a sweep whose folder is removed must not bring that back.
fn make_folder(path: &Path) -> Result<(), SweepError> {
    fs::create_dir(path)
        .or_else(|error| path.is_dir().then_some(()).ok_or(error))
        .map_err(failed(path))
}

fn failed(path: &Path) -> impl Fn(io::Error) -> SweepError {
    move |cause| SweepError::Write { path: path.into(), cause }
}
