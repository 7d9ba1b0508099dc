//! What the artifact will take on the disk, and whether that is free.

use std::ffi::CString;
use std::mem::MaybeUninit;
use std::os::unix::ffi::OsStrExt;
use std::path::{self, Path};

use indicatif::{DecimalBytes, HumanCount};
use slackline_model::{InputError, Value};
use slackline_workload::Request;

use super::FOLDER;
use crate::grid::Task;
use crate::journal::{Bracket, Ledger};
use crate::state::{State, Work};
use crate::{Experiment, Shard, panics};

/// Bytes for each job, as is usual: in an instance, in the schedule of a trial, and in a certificate.
const INSTANCE: u64 = 40;
const SCHEDULE: u64 = 8;
const CERTIFICATE: u64 = 200;
/// A solve has only so much time, so on a large instance its certificate grows by the second figure.
const LARGE_CERTIFICATE: (u64, u64) = (1_000_000, 45);
/// The first lines of a schedule, and the frame of gzip.
const HEAD: u64 = 130;
/// An adversary's jobs are known only after its game.
const JOBS_OF_AN_ADVERSARY: u64 = 1_000;
/// A file or a folder takes whole blocks.
const BLOCK: u64 = 4096;

#[derive(Clone, Copy, Default)]
struct Space {
    bytes: u64,
    files: u64,
}

impl Space {
    fn add(&mut self, bytes: u64) {
        self.bytes = self.bytes.saturating_add(bytes.max(1).next_multiple_of(BLOCK));
        self.files += 1;
    }
}

impl Experiment {
    /// Says what the artifact of `shard` will still take in `dir`, and refuses it if that is not
    /// free. None if there is nothing to add.
    pub fn require_room(&self, dir: &Path, shard: Shard) -> Result<Option<String>, InputError> {
        if !self.grid.plan.stopping.certificates {
            return Ok(None);
        }
        let needed = self.space_needed(&self.preview(dir)?.ledger, shard);
        let (bytes, files) = (DecimalBytes(needed.bytes), HumanCount(needed.files));
        let cost = format!("will take about {bytes} more, in {files} files");
        let folder = dir.join(FOLDER);
        let lack = match free_space(dir) {
            Some(free) if free.bytes < needed.bytes => {
                format!("{} are free", DecimalBytes(free.bytes))
            }
            Some(free) if free.files < needed.files => {
                format!("{} files fit", HumanCount(free.files))
            }
            _ => return Ok((needed.files > 0).then(|| format!("{} {cost}", folder.display()))),
        };
        let fix = "make room, give --out a folder on another disk, make the experiment smaller, or \
                   remove `certificates` from [optimum]";
        Err(InputError::new(format!("{cost}, and only {lack}; {fix}")).in_file(folder.display()))
    }

    fn space_needed(&self, ledger: &Ledger, shard: Shard) -> Space {
        let (grid, mut space) = (&*self.grid, Space::default());
        let mut usual_jobs = vec![None; grid.plan.sources.len()];
        for task in grid.tasks().filter(|task| shard.holds(task.place)) {
            let instance = State::new(grid, ledger, &task).instance;
            let jobs = match (instance, &mut usual_jobs[task.source]) {
                (Some(instance), usual) => *usual.insert(instance.jobs.into()),
                (None, usual) => *usual.get_or_insert_with(|| self.jobs_of(&task)),
            };
            // The journal knows nothing under this key, so all work is left.
            let problem = instance.map_or(grid.task_key(&task), |instance| instance.problem);
            if !ledger.is_kept(problem) {
                [BLOCK, INSTANCE * jobs].into_iter().for_each(|bytes| space.add(bytes));
            }
            let Work { runs, optima } =
                Work::left(grid, ledger, &task, problem, Bracket::is_missing);
            for point in runs {
                let is_randomised = grid.plan.traits_of(&grid.plan.points[point]).randomised;
                let trials = if is_randomised { grid.plan.trials as u64 } else { 1 };
                space.add(trials * (HEAD + SCHEDULE * jobs));
            }
            let large = LARGE_CERTIFICATE.0 + LARGE_CERTIFICATE.1 * jobs;
            optima.iter().for_each(|_| space.add(large.min(CERTIFICATE * jobs)));
        }
        space
    }

    /// A workload that does not say it is asked for one instance. If that fails, so will its rows.
    fn jobs_of(&self, task: &Task) -> u64 {
        let plan = &self.grid.plan;
        let (source, point) = (&plan.sources[task.source], &plan.points[task.points.start]);
        let generate = |request: &Request| self.workloads[task.source].generate(request);
        let sample = || plan.ask(source, &self.algorithms, point, task.repetition, generate);
        let jobs = match source.workload.parameters.get("jobs") {
            Some(Value::Number(jobs)) => jobs.to_f64() as usize,
            _ if source.adaptive => return JOBS_OF_AN_ADVERSARY,
            _ => match panics::catch("the workload", sample) {
                Ok(Ok(generated)) => generated.instance.jobs().len(),
                _ => 0,
            },
        };
        jobs.min(slackline_model::limits::MAX_JOBS) as u64
    }
}

/// On the file system that has `dir`, or will have it. Quotas do not show here.
fn free_space(dir: &Path) -> Option<Space> {
    let dir = path::absolute(dir).ok()?;
    let path = CString::new(dir.ancestors().find(|it| it.exists())?.as_os_str().as_bytes()).ok()?;
    let mut status = MaybeUninit::<libc::statvfs>::uninit();
    #[expect(unsafe_code, reason = "the standard library does not tell the free space")]
    // SAFETY: the path ends with a zero, and `status` is read only after the call has filled it.
    let status = unsafe {
        (libc::statvfs(path.as_ptr(), status.as_mut_ptr()) == 0).then(|| status.assume_init())?
    };
    // A file system that does not count blocks or files gives their total as 0.
    let free = |total: u64, free: u64| if total == 0 { u64::MAX } else { free };
    #[allow(clippy::useless_conversion, reason = "these are narrower on other systems")]
    let [blocks, block, files]: [u64; 3] = [
        free(status.f_blocks.into(), status.f_bavail.into()),
        status.f_frsize.into(),
        free(status.f_files.into(), status.f_favail.into()),
    ];
    Some(Space { bytes: blocks.saturating_mul(block.max(1)), files })
}
