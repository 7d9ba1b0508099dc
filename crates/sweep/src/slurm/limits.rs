//! What the cluster allows, as `scontrol` tells it.

use std::time::Duration;

use super::accounting::Accounting;
use super::cluster::ask;
use super::settings::{Settings, parse_time};

/// Slurm's own default for `MaxArraySize`.
const USUAL_ARRAY_SIZE: usize = 1001;

/// A time is none if there is no such limit, or if it cannot be found out.
pub(super) struct Limits {
    /// The most tasks that an array may have if its indices start at 0.
    pub(super) largest_array: usize,
    /// The time after which Slurm ends a task.
    pub(super) task_time: Option<Duration>,
    /// The most time that a task may ask for.
    pub(super) most_time: Option<Duration>,
}

/// What a job gets in one partition if it asks for no time, and the most that it may ask for.
struct Times {
    usual: Option<Duration>,
    most: Option<Duration>,
}

impl Limits {
    pub(super) fn ask(settings: &Settings) -> Self {
        let config = show(settings, &["show", "config"]);
        // Without --all, hidden partitions are left out.
        let partitions = show(settings, &["--all", "--oneliner", "show", "partition"]);
        let is_enforced = value(&config, "AccountingStorageEnforce") != Some("none");
        let accounting = match is_enforced && !partitions.is_empty() {
            true => Accounting::ask(settings, value(&config, "ClusterName")),
            false => Accounting::default(),
        };
        let wanted = settings.effective("--partition", "SBATCH_PARTITION");
        let times = times(&partitions, wanted.as_deref(), &accounting);
        Self {
            largest_array: largest_array(&config),
            task_time: match settings.effective("--time", "SBATCH_TIMELIMIT") {
                Some(asked) => parse_time(&asked).ok(),
                None => times.iter().filter_map(|it| it.usual).min(),
            },
            // A job starts in any partition that takes it.
            most_time: times.iter().map(|it| it.most).reduce(|a, b| Some(a?.max(b?))).flatten(),
        }
    }
}

/// Nothing if Slurm is out of reach; `sbatch` will say so. Of several clusters, the first is asked.
fn show(settings: &Settings, arguments: &[&str]) -> String {
    let clusters = settings.clusters();
    ask("scontrol", clusters.as_deref().and_then(|it| it.split(',').next()), arguments)
        .unwrap_or_default()
}

/// The word after `name` and an equals sign.
fn value<'a>(config: &'a str, name: &str) -> Option<&'a str> {
    let rest = config.split_once(name)?.1.trim_start_matches([' ', '=']);
    rest.split([' ', ',', '\n']).next()
}

fn largest_array(config: &str) -> usize {
    let number = |name| value(config, name)?.parse::<usize>().ok();
    let size = number("MaxArraySize").unwrap_or(USUAL_ARRAY_SIZE);
    number("max_array_tasks").map_or(size, |tasks| tasks.min(size))
}

/// Those of the `wanted` partitions, or of the default one.
fn times(partitions: &str, wanted: Option<&str>, accounting: &Accounting) -> Vec<Times> {
    let times_in = |partition: &str| {
        let (name, fields) = partition.split_once(char::is_whitespace)?;
        let field = |key: &str| fields.split_whitespace().find_map(|it| it.strip_prefix(key));
        let is_wanted = match wanted {
            Some(names) => names.split(',').any(|it| it == name),
            None => field("Default=") == Some("YES"),
        };
        let time = |key| parse_time(field(key)?).ok();
        let most = accounting.most_time(name, field("QoS="), time("MaxTime="));
        is_wanted.then(|| Times { usual: time("DefaultTime=").into_iter().chain(most).min(), most })
    };
    partitions.split("PartitionName=").filter_map(times_in).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lower_of_slurms_two_limits_on_arrays_counts() {
        assert_eq!(largest_array(""), 1001);
        assert_eq!(largest_array("MaxArraySize            = 5\nMaxJobCount = 9\n"), 5);
        let both = "MaxArraySize = 100001\nSchedulerParameters = defer,max_array_tasks=30,bf=1\n";
        assert_eq!(largest_array(both), 30);
    }

    #[test]
    fn a_job_gets_its_partitions_default_time_or_else_the_most() {
        let partitions = "PartitionName=a Default=NO DefaultTime=NONE MaxTime=1-00:00:00\n\
            PartitionName=b Default=YES DefaultTime=00:30:00 MaxTime=04:00:00\n\
            PartitionName=c Default=NO DefaultTime=NONE MaxTime=UNLIMITED\n";
        let minutes = [None, Some("a"), Some("c"), Some("a,b,c")].map(|wanted| {
            let times = times(partitions, wanted, &Accounting::default());
            times.iter().filter_map(|it| it.usual).min().map(|time| time.as_secs() / 60)
        });
        assert_eq!(minutes, [Some(30), Some(1440), None, Some(30)]);
    }
}
