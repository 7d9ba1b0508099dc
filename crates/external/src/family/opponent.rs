//! The algorithm that an adversary plays against. It runs only as far as a question needs.
//!
//! A game has fixed ticks, and an adversary may name any fraction. So when the ticks get finer, the
//! game is played again from its start. They at least double each time, so that is rare.

use slackline_model::{Objective, Rational, Ticks};
use slackline_online::{Game, JobId};
use slackline_workload::Request;

use super::draft::{BEYOND_EXACT_TIME, Draft, index, time};
use crate::answer::unexpected;

pub(super) struct Opponent<'a> {
    request: &'a Request<'a>,
    /// With the ticks that it counts to the unit.
    game: Option<(Game, Ticks)>,
    /// The jobs that the game has seen.
    jobs: Vec<JobId>,
    /// The last moment at which the algorithm was made to decide.
    decided_at: Option<Ticks>,
    answered: Vec<(Question, String)>,
    /// Whether a run on the finished instance might go otherwise than the game.
    may_differ: bool,
}

#[derive(Clone)]
struct Question {
    topic: Topic,
    job: usize,
    now: Rational,
    /// How many jobs had been released.
    released: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Remaining,
    Admitted,
    /// The same after releases at this very moment, on which the algorithm must decide first.
    AdmittedOnDeciding,
}

impl<'a> Opponent<'a> {
    pub(super) fn new(request: &'a Request<'a>) -> Self {
        let (jobs, answered) = Default::default();
        Self { request, game: None, jobs, decided_at: None, answered, may_differ: false }
    }

    /// The line that answers the question in `words`.
    pub(super) fn answer(&mut self, words: &[&str], draft: &mut Draft) -> Result<String, String> {
        let &[topic @ ("admitted" | "remaining"), job, now] = words else {
            return Err(unexpected(&words.join(" "), "a job or a question"));
        };
        let (job, now) = (index(job)?, time(now)?);
        draft.refine_for(&now)?;
        let follows_release = draft.jobs.last().is_some_and(|it| it.release == draft.ticks(&now));
        let topic = match topic {
            "remaining" => Topic::Remaining,
            _ if follows_release => Topic::AdmittedOnDeciding,
            _ => Topic::Admitted,
        };
        let question = Question { topic, job, now, released: draft.jobs.len() };
        let answer = self.look_up(&question, draft)?;
        self.answered.push((question, answer.clone()));
        Ok(answer)
    }

    pub(super) fn has_failed(&self) -> bool {
        self.game.as_ref().is_some_and(|(game, _)| game.failure().is_some())
    }

    /// Says so if the adversary was told something that does not hold on the finished instance.
    pub(super) fn warning(&self, draft: &Draft) -> Option<String> {
        let (_, ticks_per_unit) = self.game.as_ref()?;
        let was_decided_early =
            self.is_decided(draft.jobs.get(self.jobs.len()).map(|it| it.release));
        if !(self.may_differ || was_decided_early || *ticks_per_unit != draft.ticks_per_unit) {
            return None;
        }
        let mut again = Self::new(self.request);
        let (question, _) = self.answered.iter().find(|(question, answer)| {
            let mut question = question.clone();
            if question.topic == Topic::AdmittedOnDeciding {
                let now = draft.ticks(&question.now);
                question.released = draft.jobs.partition_point(|job| job.release <= now);
            }
            again.look_up(&question, draft).is_ok_and(|truth| truth != *answer)
        })?;
        Some(format!(
            "what the adversary saw of job j{} at time {} does not hold when {} runs on the \
             finished instance, which is what is scored. Release all jobs of a moment before you \
             ask about them; and an algorithm that rounds depends on the length of a tick",
            question.job + 1,
            question.now.to_decimal(),
            self.request.algorithm.name()
        ))
    }

    fn is_decided(&self, moment: Option<Ticks>) -> bool {
        moment.is_some() && moment == self.decided_at
    }

    fn look_up(&mut self, question: &Question, draft: &Draft) -> Result<String, String> {
        let Request { algorithm, setting, .. } = self.request;
        let unit = draft.ticks_per_unit;
        if self.game.as_ref().is_none_or(|(_, ticks_per_unit)| *ticks_per_unit != unit) {
            // The old game goes first, which frees its process for the new one.
            self.may_differ |= self.game.take().is_some();
            (self.jobs, self.decided_at) = (Vec::new(), None);
            self.game = Some((algorithm.play(setting).map_err(|it| it.to_string())?, unit));
        }
        let (unseen, now) = (self.jobs.len()..question.released, draft.ticks(&question.now));
        self.may_differ |= self.is_decided(unseen.clone().next().map(|it| draft.jobs[it].release));
        let (game, _) = self.game.as_mut().expect("it was just started");
        let deadlines = unseen.clone().map(|job| draft.jobs[job].deadline);
        if deadlines.fold(now, Ord::max) > game.horizon() {
            return Err(BEYOND_EXACT_TIME.into());
        }
        for (row, job) in unseen.map(|row| (row, draft.jobs[row])) {
            let weight = match setting.objective {
                Objective::Size => Rational::new(job.processing, unit),
                _ => draft.weight(row),
            };
            self.jobs.push(game.release_weighted(job, weight));
        }
        game.advance_to(now);

        let job = self.jobs[question.job];
        if question.topic == Topic::AdmittedOnDeciding && game.admitted_at(job).is_none() {
            game.next_event();
            self.decided_at = Some(now);
        }
        if let Some(failure) = game.failure() {
            return Err(format!("{} failed in the game: {failure}", algorithm.name()));
        }
        Ok(match question.topic {
            Topic::Remaining => format!("{}\n", game.remaining(job) / unit),
            _ => format!("{}\n", game.admitted_at(job).is_some()),
        })
    }
}
