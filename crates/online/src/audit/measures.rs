//! The measures of the blocking algorithm's audit. The region algorithms have the last three.

use slackline_model::Measure;

/// The longest scheduling interval, over what Lemma 4 allows.
pub const LONGEST_INTERVAL: Measure = Measure::new("longest_interval");
/// Scheduling intervals that are longer than Lemma 4 allows.
pub const INTERVALS_TOO_LONG: Measure = Measure::new("intervals_too_long");
/// Scheduling intervals that leave their parent's.
pub const INTERVALS_UNNESTED: Measure = Measure::new("intervals_unnested");
/// The longest wait of an admitted job, over what Theorem 5 allows.
pub const SLACK_USED: Measure = Measure::new("slack_used");
/// Jobs that finished later than Theorem 5 allows.
pub const OVERDUE: Measure = Measure::new("overdue");
/// The most intervals per admitted job on a machine (Fact 8).
pub const INTERVALS_PER_JOB: Measure = Measure::new("intervals_per_job");
/// How often a blocking period was split.
pub const SPLITS: Measure = Measure::new("splits");
/// How often a scheduling interval was extended.
pub const EXTENSIONS: Measure = Measure::new("extensions");
/// Overlaps between the blocking periods of siblings.
pub const PERIOD_OVERLAPS: Measure = Measure::new("period_overlaps");
/// Available jobs below the threshold that were not admitted then (Facts 9 and 10).
pub const LEFT_WAITING: Measure = Measure::new("left_waiting");
/// Jobs that only the offline schedule completes.
pub const LEMMA_6_JOBS: Measure = Measure::new("lemma_6_jobs");
/// Those of them that contradict Lemma 6.
pub const LEMMA_6_VIOLATIONS: Measure = Measure::new("lemma_6_violations");
/// Those for which it fails with ζ₂ < r_x, which its proof does not cover.
pub const LEMMA_6_BEFORE_RELEASE: Measure = Measure::new("lemma_6_before_release");
/// The most such jobs on one machine, over what Lemma 11 allows.
pub const LEMMA_11_SHARE: Measure = Measure::new("lemma_11_share");
/// 1 if that share is above 1.
pub const LEMMA_11_VIOLATIONS: Measure = Measure::new("lemma_11_violations");
/// The most jobs that any schedule completes, by the thresholds of this run.
pub const CEILING: Measure = Measure::new("ceiling");
/// The ceiling, over what the sharper bound allows.
pub const CEILING_SHARE: Measure = Measure::new("ceiling_share");
/// The ceiling without its tails: a control that can fail.
pub const CEILING_WITHOUT_TAILS: Measure = Measure::new("ceiling_without_tails");

pub(crate) const ALL: &[Measure] = &[
    LONGEST_INTERVAL,
    INTERVALS_TOO_LONG,
    INTERVALS_UNNESTED,
    SLACK_USED,
    OVERDUE,
    INTERVALS_PER_JOB,
    SPLITS,
    EXTENSIONS,
    PERIOD_OVERLAPS,
    LEFT_WAITING,
    LEMMA_6_JOBS,
    LEMMA_6_VIOLATIONS,
    LEMMA_6_BEFORE_RELEASE,
    LEMMA_11_SHARE,
    LEMMA_11_VIOLATIONS,
    CEILING,
    CEILING_SHARE,
    CEILING_WITHOUT_TAILS,
];
