//! Scores a candidate: the algorithm beside a greedy offline schedule, or beside a rival.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use slackline_model::{
    ErrorKind, InputError, Instance, Objective, Rational, Rules, Schedule, Ticks, Violation,
    check_weighted,
};
use slackline_online::{Algorithm, Failure, Run, RunError, Setting};

use super::Search;
use super::genome::{Genome, LARGE, Train};
use crate::Generated;
use crate::deadlines::beyond_exact_time;

/// An algorithm that tosses a coin in secret passes all these replays once in a million times.
const REPLAYS: usize = 20;
/// A large instance is replayed less often: it has more decisions that can differ.
const REPLAYED_JOBS: usize = 20_000;

/// The trials that score a randomised algorithm. They are never those that score the result.
#[derive(Clone, Copy)]
pub(super) struct Coins {
    pub(super) seed: u64,
    pub(super) trials: usize,
}

/// What one side gains, in the mean over its trials.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Gain {
    /// Rounded up.
    pub(super) completed: usize,
    value: f64,
}

#[derive(Clone)]
pub(super) struct Judged {
    pub(super) genome: Genome,
    pub(super) online: Gain,
    /// Of the rival, or of the greedy schedule and so at most the optimum's.
    pub(super) yardstick: Gain,
    /// When an algorithm admitted, stopped or woke up, in order.
    pub(super) decisions: Vec<Ticks>,
    pub(super) refusal: Option<Refusal>,
    pub(super) coins: Coins,
}

/// A run that the checker refused. Nothing is worse.
#[derive(Clone, PartialEq)]
pub(super) struct Refusal {
    is_rivals: bool,
    reason: String,
}

impl Judged {
    pub(super) fn ratio(&self) -> f64 {
        match (self.yardstick.value, self.online.value) {
            _ if self.refusal.is_some() => f64::INFINITY,
            (0.0, 0.0) => 1.0,
            (yardstick, online) => yardstick / online,
        }
    }
}

pub(super) struct Judge<'a> {
    algorithm: &'a Algorithm,
    rival: Option<&'a Algorithm>,
    pub(super) setting: &'a Setting,
    /// 1 + ε
    pub(super) stretch: Rational,
    horizon: Ticks,
    max_jobs: usize,
    /// Set once an algorithm in another process has failed, which may take it long each time.
    pub(super) failure: OnceLock<String>,
}

impl<'a> Judge<'a> {
    /// The judge, and the first candidate.
    pub(super) fn new(search: &Search<'a>, coins: Coins) -> Result<(Self, Judged), InputError> {
        let Search { algorithm, against: rival, setting, .. } = *search;
        let (stretch, mut horizon) = (&setting.epsilon + 1, algorithm.play(setting)?.horizon());
        if let Some(rival) = rival {
            horizon = horizon.min(rival.play(setting)?.horizon());
        }
        let start = search.start.map(|start| Genome::starting_from(start, setting, horizon));
        let first = (start.transpose()?.filter(|genome| genome.job_count() > 0))
            .unwrap_or_else(|| Genome(vec![Train::back_to_back(0, LARGE, 1, 1)]));
        let (max_jobs, failure) = (search.max_jobs.max(first.job_count()), OnceLock::new());
        let judge = Self { algorithm, rival, setting, stretch, horizon, max_jobs, failure };
        let first = judge.judge(first, coins).ok_or_else(beyond_exact_time)?;
        Ok((judge, first))
    }

    /// Whether a score is an estimate, which other coins would change.
    pub(super) fn is_noisy(&self) -> bool {
        self.players().any(Algorithm::is_randomised)
    }

    fn players(&self) -> impl Iterator<Item = &'a Algorithm> {
        [self.algorithm].into_iter().chain(self.rival)
    }

    /// None if the candidate is empty or past a limit.
    pub(super) fn judge(&self, mut genome: Genome, coins: Coins) -> Option<Judged> {
        genome.normalize();
        let instance = self.instance(&genome)?;
        let (mut decisions, mut refusal) = (Vec::new(), None);
        let mut gain = |algorithm, is_rivals| match self.play(algorithm, &instance, coins) {
            Ok((gain, run)) => {
                decisions.extend(decision_times(&run));
                Some(gain)
            }
            Err(failure) if matches!(failure.error, RunError::Input(_)) => None,
            Err(failure) => {
                if let RunError::Violation(Violation::Unfinished(_)) = failure.error {
                    self.failure.get_or_init(|| failure.to_string());
                }
                refusal.get_or_insert(Refusal { is_rivals, reason: failure.to_string() });
                Some(Gain::default())
            }
        };
        let online = gain(self.algorithm, false)?;
        let yardstick = match self.rival {
            Some(rival) => gain(rival, true)?,
            None => self.offline_gain(&instance)?,
        };
        decisions.sort_unstable();
        decisions.dedup();
        Some(Judged { genome, online, yardstick, decisions, refusal, coins })
    }

    /// The gain of `algorithm`, and its first trial.
    fn play(
        &self,
        algorithm: &Algorithm,
        instance: &Instance,
        coins: Coins,
    ) -> Result<(Gain, Run), Box<Failure>> {
        let reseeded = algorithm.is_randomised().then(|| algorithm.clone().seeded(coins.seed));
        let algorithm = reseeded.as_ref().unwrap_or(algorithm);
        let trials = algorithm.run_trials(instance, self.setting, coins.trials, |_| ())?;
        let completed = trials.completed.iter().sum::<usize>().div_ceil(trials.completed.len());
        Ok((Gain { completed, value: trials.mean_value().to_f64() }, trials.first))
    }

    fn offline(&self, instance: &Instance) -> Option<Schedule> {
        slackline_offline::greedy_for(instance, self.setting.machines, self.setting.objective).ok()
    }

    fn offline_gain(&self, instance: &Instance) -> Option<Gain> {
        let weights = instance.weights(self.setting.objective).ok()?;
        let rules = Rules::offline(self.setting.machines, false);
        let checked = check_weighted(instance, &self.offline(instance)?, &rules, &weights).ok()?;
        Some(Gain { completed: checked.completed, value: weights.value(checked.weight).to_f64() })
    }

    fn instance(&self, genome: &Genome) -> Option<Instance> {
        if !(1..=self.max_jobs).contains(&genome.job_count()) {
            return None;
        }
        genome.instance(&self.stretch, self.horizon, self.setting.objective == Objective::Weight)
    }

    /// Without the jobs that neither schedule touches.
    pub(super) fn used(&self, judged: &Judged) -> Option<Genome> {
        let instance = self.instance(&judged.genome).filter(|_| self.failure.get().is_none())?;
        let schedule =
            |algorithm| Some(self.play(algorithm, &instance, judged.coins).ok()?.1.schedule);
        let online = schedule(self.algorithm)?;
        let other = self.rival.map_or_else(|| self.offline(&instance), schedule)?;
        let rows: BTreeSet<usize> =
            online.pieces.iter().chain(&other.pieces).map(|piece| piece.job).collect();
        let weights = instance.weights(Objective::Weight).ok()?;
        let jobs = rows.into_iter().map(|row| (instance.jobs()[row], weights.of(row)));
        Some(Genome::of(jobs.collect(), &self.stretch))
    }

    /// Fails unless `judged` comes out the same again. The search favours an algorithm's unlucky
    /// runs, so without this it would report a ratio that nobody can repeat.
    pub(super) fn replay(&self, judged: &Judged) -> Result<(), InputError> {
        if self.failure.get().is_some() {
            return Ok(());
        }
        let is_same = self.judge(judged.genome.clone(), judged.coins).is_some_and(|again| {
            (again.online, again.yardstick, &again.decisions, &again.refusal)
                == (judged.online, judged.yardstick, &judged.decisions, &judged.refusal)
        });
        if is_same {
            return Ok(());
        }
        let names: Vec<&str> = self.players().map(Algorithm::name).collect();
        let reason = self.failure.get().cloned().unwrap_or(Violation::NotRepeatable.to_string());
        Err(InputError::new(reason).about(names.join(" or ")).of_kind(ErrorKind::OwnCode))
    }

    pub(super) fn finish(&self, found: &Judged) -> Result<Generated, InputError> {
        let runs = found.genome.job_count() * if self.is_noisy() { found.coins.trials } else { 1 };
        (0..REPLAYS.min(REPLAYED_JOBS.div_ceil(runs))).try_for_each(|_| self.replay(found))?;
        let instance = self.instance(&found.genome).ok_or_else(beyond_exact_time)?;
        // The caller's own run reports a failure that repeats. Another must not pass for a result.
        if let Some(failure) = self.failure.get()
            && self.players().all(|player| self.play(player, &instance, found.coins).is_ok())
        {
            return Err(InputError::new(failure).of_kind(ErrorKind::OwnCode));
        }
        let mut generated = Generated::from(instance);
        generated.witness = self.offline(&generated.instance);
        generated
            .warnings
            .extend(found.refusal.as_ref().and_then(|it| self.unseen(it, found.coins)));
        Ok(generated)
    }

    /// A warning of a refusal that the caller's run of the algorithm need not meet.
    fn unseen(&self, refusal: &Refusal, Coins { seed, trials }: Coins) -> Option<String> {
        let culprit = self.rival.filter(|_| refusal.is_rivals).unwrap_or(self.algorithm);
        let coins = match culprit.is_randomised() {
            true => format!(" with --seed {seed} --trials {trials}"),
            false if refusal.is_rivals => String::new(),
            false => return None,
        };
        Some(format!("{} fails on this instance{coins}: {}", culprit.name(), refusal.reason))
    }
}

fn decision_times(run: &Run) -> impl Iterator<Item = Ticks> {
    let schedule = &run.schedule;
    (schedule.admissions.iter().map(|admission| admission.time))
        .chain(schedule.pieces.iter().map(|piece| piece.end))
        .chain(run.wakeups.iter().copied())
        .map(|time| time / schedule.ticks_per_unit)
}
