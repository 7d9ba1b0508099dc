//! Finds a folder's job array in Slurm's queue.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{self, Path, PathBuf};

use slackline_model::disk;

use super::LOGS;
use super::cluster::{Job, ask};
use crate::key::Key;
use crate::{Folder, SweepError};

/// In the folder of logs: the array that was submitted last.
pub(super) const LATEST: &str = "array.json";

/// What Slurm says of the work that was submitted for a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Queue {
    /// It has tasks that wait or run.
    Active(Array),
    /// It has none: they have ended or were cancelled.
    Empty,
    /// It could not be asked, for this reason.
    Unknown(String),
}

/// A job array in the queue.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Array {
    pub(super) job: Job,
    /// The tasks that have a node.
    pub running: usize,
    /// The tasks that have none, also those that are held.
    pub waiting: usize,
    /// Slurm's reasons for that.
    pub reasons: BTreeSet<String>,
}

impl Array {
    /// Its job id.
    pub fn id(&self) -> &str {
        &self.job.id
    }

    /// The command that cancels it.
    pub fn cancel_command(&self) -> String {
        let cluster = self.job.cluster_flag().map(|flag| flag + " ");
        format!("scancel {}{}", cluster.unwrap_or_default(), self.job.id)
    }
}

impl Folder {
    /// Asks Slurm, if any work was ever submitted for this folder.
    pub fn queue(&self) -> Option<Queue> {
        self.dir.join(LOGS).is_dir().then(|| match active_array(&self.dir, None) {
            Ok(array) => array.map_or(Queue::Empty, Queue::Active),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                Queue::Unknown("there is no `squeue` here".into())
            }
            Err(error) => Queue::Unknown(error.to_string()),
        })
    }
}

/// This user's array for `dir`, on the cluster of the last submission or on `clusters`.
pub(super) fn active_array(dir: &Path, clusters: Option<&str>) -> io::Result<Option<Array>> {
    let latest = latest(dir).and_then(|job| job.cluster);
    let mut places: BTreeSet<Option<&str>> = [latest.as_deref()].into();
    places.extend(clusters.iter().flat_map(|names| names.split(',')).map(Some));
    // Without --states it lists all that has not ended, whatever flags the state has.
    let name = format!("--name={}", job_name(dir));
    let arguments = ["--noheader", "--all", "--me", "--array", "--format=%F %T %r", &name];
    for cluster in places {
        if let Some(array) = array_in(&ask("squeue", cluster, &arguments)?, cluster) {
            return Ok(Some(array));
        }
    }
    Ok(None)
}

fn array_in(listing: &str, cluster: Option<&str>) -> Option<Array> {
    let mut array = None;
    // With --clusters there are lines such as "CLUSTER: name" as well.
    for line in
        listing.lines().filter(|line| line.trim().starts_with(|it: char| it.is_ascii_digit()))
    {
        let mut fields = line.trim().splitn(3, ' ');
        let job = Job { id: fields.next()?.into(), cluster: cluster.map(String::from) };
        let array = array.get_or_insert(Array { job, running: 0, waiting: 0, reasons: [].into() });
        match fields.next() {
            Some("RUNNING" | "CONFIGURING" | "COMPLETING") => array.running += 1,
            _ => {
                array.waiting += 1;
                array.reasons.extend(fields.next().filter(|&it| it != "None").map(String::from));
            }
        }
    }
    array
}

pub(super) fn latest(dir: &Path) -> Option<Job> {
    serde_json::from_slice(&fs::read(dir.join(LOGS).join(LATEST)).ok()?).ok()
}

/// Only the folder can tell a later command which cluster to ask.
pub(super) fn remember(dir: &Path, array: &Job) -> Result<(), SweepError> {
    let path = dir.join(LOGS).join(LATEST);
    let json = serde_json::to_string(array).expect("a job is only text");
    disk::replace(&path, |file| writeln!(file, "{json}")).map_err(SweepError::writing(&path))
}

/// One name for each folder, by which a later command finds its array in the queue.
pub(super) fn job_name(dir: &Path) -> String {
    let absolute: PathBuf = path::absolute(dir).unwrap_or_else(|_| dir.into());
    // The folder itself may not exist yet.
    let resolved = absolute.ancestors().find_map(|ancestor| {
        Some(ancestor.canonicalize().ok()?.join(absolute.strip_prefix(ancestor).ok()?))
    });
    let resolved: PathBuf = resolved.unwrap_or(absolute).components().collect();
    format!("slackline-{:08x}", Key::of_text(&resolved.to_string_lossy()).number() as u32)
}
