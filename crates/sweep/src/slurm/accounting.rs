//! The limits on a job's time that Slurm's accounting database holds, as `sacctmgr` tells them.

use std::env;
use std::time::Duration;

use super::cluster::ask;
use super::settings::{Settings, parse_time};

const QOS_FORMAT: &str = "format=Name,MaxWall,Flags";
const USER_FORMAT: &str = "format=Cluster,Account,DefaultAccount,Partition,MaxWall,DefaultQOS,QOS";

/// What is known of the QOS and the association that the jobs will have. Empty without a database.
#[derive(Default)]
pub(super) struct Accounting {
    /// A line of [`QOS_FORMAT`] for each QOS.
    qualities: String,
    /// A line of [`USER_FORMAT`] for each association of the user.
    associations: String,
    cluster: Option<String>,
    account: Option<String>,
    qos: Option<String>,
}

#[derive(Clone, Copy, Default)]
struct Qos<'a> {
    max_wall: Option<Duration>,
    flags: &'a str,
}

impl Accounting {
    pub(super) fn ask(settings: &Settings, cluster: Option<&str>) -> Self {
        let show = |what: &[&str]| {
            let arguments = [&["--noheader", "--parsable2", "show"], what].concat();
            ask("sacctmgr", None, &arguments).unwrap_or_default()
        };
        let user = env::var("USER").or_else(|_| env::var("LOGNAME")).ok();
        let associations = user.map(|user| show(&["user", &user, "withassoc", USER_FORMAT]));
        Self {
            qualities: show(&["qos", QOS_FORMAT]),
            associations: associations.unwrap_or_default(),
            cluster: cluster.map(String::from),
            account: settings.effective("--account", "SBATCH_ACCOUNT"),
            qos: settings.effective("--qos", "SBATCH_QOS"),
        }
    }

    /// The most time that a job may have in a `partition` with this QOS and this `max_time`.
    ///
    /// By Slurm's page "Resource Limits", the first `MaxWall` that is set counts: that of the
    /// partition's QOS, of the job's, or of the association.
    pub(super) fn most_time(
        &self,
        partition: &str,
        partition_qos: Option<&str>,
        max_time: Option<Duration>,
    ) -> Option<Duration> {
        let (of_association, default_qos) = self.association(partition).unzip();
        let job = self.qos(self.qos.as_deref().or(default_qos.flatten()).unwrap_or("normal"));
        let of_partition = partition_qos.and_then(|name| self.qos(name).max_wall);
        let of_qos = match job.flags.contains("OverPartQOS") {
            true => job.max_wall.or(of_partition),
            false => of_partition.or(job.max_wall),
        };
        let max_time = max_time.filter(|_| !job.flags.contains("PartitionTimeLimit"));
        of_qos.or(of_association.flatten()).into_iter().chain(max_time).min()
    }

    fn qos(&self, name: &str) -> Qos<'_> {
        let found = rows::<3>(&self.qualities).find(|[known, ..]| known.eq_ignore_ascii_case(name));
        found.map_or(Qos::default(), |[_, wall, flags]| Qos {
            max_wall: parse_time(wall).ok(),
            flags,
        })
    }

    /// Its `MaxWall` and its default QOS. One for the partition beats one for all partitions.
    fn association(&self, partition: &str) -> Option<(Option<Duration>, Option<&str>)> {
        let applies = |&[cluster, account, default_account, only_in, ..]: &[&str; 7]| {
            self.cluster.as_deref().is_none_or(|it| it == cluster)
                && account.eq_ignore_ascii_case(self.account.as_deref().unwrap_or(default_account))
                && [partition, ""].contains(&only_in)
        };
        let [.., wall, default_qos, allowed] =
            rows(&self.associations).filter(applies).min_by_key(|row| row[3].is_empty())?;
        let is_one = |name: &&str| !name.is_empty() && !name.contains(',');
        Some((parse_time(wall).ok(), [default_qos, allowed].into_iter().find(is_one)))
    }
}

fn rows<const N: usize>(table: &str) -> impl Iterator<Item = [&str; N]> {
    table.lines().filter_map(|line| Vec::from_iter(line.split('|')).try_into().ok())
}
