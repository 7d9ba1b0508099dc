//! How a job ended, and why a row is no job.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Completed,
    /// Or cancelled, or killed.
    Failed,
    Running,
    Waiting,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Dropped {
    Step,
    Part,
    Array,
    Attempt,
    NoRunTime,
    EndBeforeStart,
    Running,
    Failed,
    TooEarly,
}

/// How the names of states begin. The first that fits counts: Batsim has `COMPLETED_KILLED` beside
/// `COMPLETED_SUCCESSFULLY`.
const STATES: [(&[&str], Outcome); 7] = [
    (&["completed_succe"], Outcome::Completed),
    (&["completed_", "terminated_"], Outcome::Failed),
    (&["complete", "succe", "pass", "done", "finish", "terminated", "cd"], Outcome::Completed),
    (&["running", "suspended"], Outcome::Running),
    (&["waiting", "pending", "queued", "ready"], Outcome::Waiting),
    (&["fail", "cancel", "kill", "timeout", "interrupted", "abort", "error"], Outcome::Failed),
    (&["out_of_me", "node_fail", "boot_fail", "preempted", "requeue", "false"], Outcome::Failed),
];

impl Outcome {
    /// From a word, or from the codes of SWF. A word that is not known means a failure.
    pub(crate) fn of(status: &str) -> Self {
        match status.strip_suffix(".0").unwrap_or(status) {
            "1" | "3" => Self::Completed,
            "0" | "2" | "4" | "5" => Self::Failed,
            _ if !status.starts_with(char::is_alphabetic) => Self::Unknown,
            _ if starts(status, &["unknown"]) => Self::Unknown,
            _ if starts(status, &["ok", "true", "yes"]) => Self::Completed,
            _ => Self::of_state(status).unwrap_or(Self::Failed),
        }
    }

    /// From a word that schedulers use for a state.
    pub(crate) fn of_state(word: &str) -> Option<Self> {
        STATES.iter().find(|(words, _)| starts(word, words)).map(|&(_, outcome)| outcome)
    }

    /// From a number, or from the `code:signal` of Slurm.
    pub(crate) fn of_exit_code(code: &str) -> Option<Self> {
        let is_zero =
            |part: &str| Some(part.parse::<f64>().ok().filter(|it| it.is_finite())? == 0.0);
        let (code, signal) = code.split_once(':').unwrap_or((code, "0"));
        Some(Self::completed_if(is_zero(code)? & is_zero(signal)?))
    }

    pub(crate) fn completed_if(is_completed: bool) -> Self {
        if is_completed { Self::Completed } else { Self::Failed }
    }
}

fn starts(status: &str, words: &[&str]) -> bool {
    words
        .iter()
        .any(|word| status.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word)))
}

impl Dropped {
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Step => "steps of a job",
            Self::Part => "parts of a job's execution",
            Self::Array => "summaries of an array of jobs",
            Self::Attempt => "attempts of a job that was run again",
            Self::NoRunTime => "never started or no positive run time",
            Self::EndBeforeStart => "end before the start",
            Self::Running => "still running",
            Self::Failed => "failed or cancelled",
            Self::TooEarly => "submitted before `since`",
        }
    }
}
