//! What logs call their columns.

/// In order of preference.
pub(super) const STATUSES: [&str; 6] =
    ["status", "state", "jobstatus", "jobstate", "finalstate", "success"];
pub(crate) const IDS: [&str; 5] = ["jobidraw", "jobid", "id", "job", "jobnumber"];

/// A time of a job, and the words for it in order of preference. `size` and `walltime` are not
/// among them: they mostly mean processors and the time that was asked for.
pub(super) struct Meaning {
    pub(super) what: &'static str,
    stems: &'static [&'static str],
    endings: &'static [&'static str],
}

const OF_MOMENTS: &[&str] = &["", "time", "date", "datetime", "timestamp", "ts", "at", "on"];
pub(super) const MEANINGS: [Meaning; 4] = [
    Meaning {
        what: "submit time",
        stems: &[
            "submit",
            "submission",
            "submitted",
            "subtime",
            "arrival",
            "arrive",
            "release",
            "creation",
            "created",
            "create",
            "queuedtimestamp",
            "queuedat",
            "qtime",
            "r",
        ],
        endings: OF_MOMENTS,
    },
    Meaning {
        what: "run time",
        stems: &[
            "actualrun",
            "actualduration",
            "runtime",
            "runningtime",
            "runduration",
            "executiontime",
            "exectime",
            "elapsedraw",
            "elapsed",
            "duration",
            "processing",
            "servicetime",
            "bursttime",
            "walltimeused",
            "wallclockused",
            "resourcesusedwalltime",
            "ruwallclock",
            "run",
            "p",
        ],
        endings: &["", "time"],
    },
    Meaning {
        what: "start",
        stems: &["start", "starting", "started", "begin"],
        endings: OF_MOMENTS,
    },
    Meaning {
        what: "end",
        stems: &[
            "end",
            "ending",
            "ended",
            "finish",
            "finished",
            "stop",
            "completion",
            "completedat",
        ],
        endings: OF_MOMENTS,
    },
];

impl Meaning {
    /// The columns whose keys have the most preferred stem.
    pub(super) fn among(&self, keys: &[&str]) -> Vec<usize> {
        let has = |key: &str, stem: &str| {
            let mut rests =
                ["", "job", "task", "time"].iter().filter_map(|it| key.strip_prefix(it));
            let is_word =
                |rest: &str| rest.strip_prefix(stem).is_some_and(|it| self.endings.contains(&it));
            // The paper's letters stand alone: `rtime` is a requested time.
            if stem.len() == 1 { key == stem } else { rests.any(is_word) }
        };
        let with = |stem: &&str| Vec::from_iter((0..keys.len()).filter(|&at| has(keys[at], stem)));
        self.stems.iter().map(with).find(|columns| !columns.is_empty()).unwrap_or_default()
    }
}
