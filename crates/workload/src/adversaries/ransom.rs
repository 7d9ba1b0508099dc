//! `ransom`: ever heavier jobs of one size, until an algorithm that commits must refuse one.
//!
//! `docs/weights.md` has the proof, which is this project's own and has had no peer review.

use slackline_model::{Commitment, InputError, Instance, Job, Objective, Rational, Ticks, Weights};
use slackline_online::{Game, JobId};

use super::{FORCED_RATIO, common_denominator, least_where, unless_objective};
use crate::deadlines::beyond_exact_time;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};

/// Times, and the total weight, stay below this.
const LIMIT: i128 = 10i128.pow(30);

pub(crate) struct Ransom {
    /// R
    ratio: i128,
}

/// The game against one victim.
struct Terms {
    /// N: the victim cannot keep so many commitments.
    jobs: usize,
    size: Ticks,
    window: Ticks,
    /// hP: it must commit within this time after a release.
    patience: Ticks,
}

impl Ransom {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        Ok(Self { ratio: keys.count("ratio", 1_000_000, 1..=usize::MAX / 2)? as i128 })
    }

    /// A faster victim is played as it sees the jobs: smaller, and with more slack.
    fn terms(&self, request: &Request) -> Result<Terms, InputError> {
        let (speed, m) = (request.algorithm.speed(), request.setting.machines as i128);
        let epsilon = request.algorithm.told(request.setting).epsilon;
        let h = patience(request, &epsilon)?;
        let q = ((&epsilon - &h) / (Rational::from(1) - &h * m)).times_floor(1).saturating_add(1);
        self.require_weights(m.saturating_mul(q))?;
        let jobs = m * q + 1;
        let g = Rational::from(q) - &epsilon - &h * (m * q - 1);
        let step = common_denominator([&epsilon, &h, speed]);
        let size = (g * step).recip().times_ceil(jobs).saturating_mul(step);
        let end = size.saturating_mul(q + 2);
        if end >= LIMIT || end > start(request)?.horizon() {
            return Err(beyond_exact_time());
        }
        Ok(Terms {
            jobs: jobs as usize,
            size: speed.times_floor(size),
            window: (epsilon + 1).times_floor(size),
            patience: h.times_floor(size),
        })
    }

    /// The total weight is R + 1 times as much after each of the `raises`.
    fn require_weights(&self, raises: i128) -> Result<(), InputError> {
        let is_beyond = |ratio: i128| (ratio + 1).saturating_pow(raises.min(128) as u32) >= LIMIT;
        let fix = match least_where(1..self.ratio + 1, is_beyond) - 1 {
            most if most == self.ratio => return Ok(()),
            0 => "use fewer machines or a smaller epsilon".into(),
            most => format!("use a ratio of at most {most}"),
        };
        Err(InputError::new(format!(
            "the weights could grow {raises} times by a factor of {}, and must stay below 10^30; {fix}",
            self.ratio + 1
        )))
    }
}

/// h: how long after its release the victim can commit to a job, in units of the job's size.
fn patience(request: &Request, epsilon: &Rational) -> Result<Rational, InputError> {
    let (name, m) = (request.algorithm.name(), request.setting.machines as i128);
    let promise = request.algorithm.promise(request.setting)?;
    let refuse = |problem: String| Err(InputError::new(problem));
    let h = match &promise.commitment {
        Commitment::UponArrival => 0.into(),
        Commitment::UponAdmission => epsilon.clone(),
        Commitment::Delta(delta) => epsilon - delta,
        _ => {
            let problem = "does not commit, and this game is for algorithms that do";
            return refuse(format!("{name} {problem}; use one such as greedy or blocking"));
        }
    };
    if promise.migrates && m > 1 {
        return refuse(format!(
            "{name} migrates, and this game allows no migration; use machines = 1"
        ));
    }
    if &h * m >= 1.into() {
        return refuse(format!(
            "{name} may wait for {} times a job's size before it commits, and this game needs less \
             than 1/m = {}; use a smaller epsilon, a larger delta or fewer machines",
            h.to_decimal(),
            Rational::new(1, m)
        ));
    }
    Ok(h)
}

/// The victim sees the weights whatever the objective, so that the instance does not depend on it.
fn start(request: &Request) -> Result<Game, InputError> {
    request.algorithm.play(&request.setting.clone().with_objective(Objective::Weight))
}

/// The first whole time after the victim commits to `job`, if it does so by `latest`.
fn after_commitment(game: &mut Game, job: JobId, latest: Ticks) -> Option<Ticks> {
    let after = |game: &Game| game.admitted_at(job).map(|time| time.times_floor(1) + 1);
    // This looks before each decision too: after one, no job can be released at that moment.
    while after(game).is_none() {
        let next = game.next_event();
        if after(game).is_none() {
            game.advance_to(next.filter(|&next| next <= latest)?);
        }
    }
    after(game)
}

impl Family for Ransom {
    fn varies(&self) -> Varies {
        Varies::ADVERSARY
    }

    fn extras(&self) -> &'static [&'static str] {
        const { &[FORCED_RATIO.name()] }
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        self.terms(request).map(drop)
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let (terms, mut game) = (self.terms(request)?, start(request)?);
        let (mut jobs, mut weights, mut next) = (Vec::new(), Vec::new(), Some(0));
        while let Some(release) = next.filter(|_| jobs.len() < terms.jobs) {
            let job = Job { release, processing: terms.size, deadline: release + terms.window };
            let weight = (self.ratio * weights.iter().sum::<i128>()).max(1);
            let id = game.release_weighted(job, weight.into());
            next = after_commitment(&mut game, id, release + terms.patience);
            jobs.push(job);
            weights.push(weight);
        }
        let last = jobs.len() - 1;
        let instance = Instance::new(jobs, 1)?.with_weights(Weights::new(weights, 1)?)?;
        let mut generated = Generated::from(instance).with_witness([(last, 0)]);
        generated.extra = vec![(FORCED_RATIO.name(), self.ratio as f64)];
        generated.warnings.extend(unless_objective(Objective::Weight, "ransom", request));
        Ok(generated)
    }
}
