//! The parts of `--json` that commands share. Times are exact strings; machines count from 1.

use std::borrow::Cow;

use serde::{Serialize, Serializer};
use slackline_model::{Instance, Objective, Piece, Rational, Schedule};
use slackline_online::Setting;

use crate::failure::Failure;
use crate::flags::AlgorithmFlags;
use crate::output;

/// Prints the object `fields` on one line, with the release that made it.
pub(crate) fn print(fields: &impl Serialize) -> Result<(), Failure> {
    #[derive(Serialize)]
    struct Versioned<T> {
        version: &'static str,
        #[serde(flatten)]
        fields: T,
    }
    output::print(|out| {
        serde_json::to_writer(
            &mut *out,
            &Versioned { version: env!("CARGO_PKG_VERSION"), fields },
        )?;
        writeln!(out)
    })
}

/// A value of the objective: a number if it is whole and every reader of JSON holds it exactly, and
/// otherwise a string such as `"7/2"`.
pub(crate) struct Exact(pub(crate) Rational);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match (self.0.numer(), self.0.denom()) {
            (whole, 1) if (0..1 << f64::MANTISSA_DIGITS).contains(&whole) => {
                serializer.serialize_u64(whole as u64)
            }
            _ => self.0.serialize(serializer),
        }
    }
}

/// What `simulate` and `compare` were asked for.
#[derive(Serialize)]
pub(crate) struct Asked<'a> {
    epsilon: &'a Rational,
    delta: Option<&'a Rational>,
    machines: usize,
    objective: Objective,
    speed: &'a Rational,
    seed: u64,
    jobs: usize,
}

impl<'a> Asked<'a> {
    pub(crate) fn new(instance: &Instance, setting: &'a Setting, how: &'a AlgorithmFlags) -> Self {
        Self {
            epsilon: &setting.epsilon,
            delta: setting.delta.as_ref(),
            machines: setting.machines,
            objective: setting.objective,
            speed: &how.speed,
            seed: how.seed,
            jobs: instance.jobs().len(),
        }
    }
}

/// A schedule's pieces, in order of their starts.
pub(crate) struct Pieces<'a>(pub(crate) &'a Instance, pub(crate) &'a Schedule);

#[derive(Serialize)]
struct NamedPiece<'a> {
    job: Cow<'a, str>,
    machine: usize,
    start: Rational,
    end: Rational,
}

impl Serialize for Pieces<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(instance, schedule) = self;
        let mut pieces: Vec<&Piece> = schedule.pieces.iter().collect();
        pieces.sort_by_key(|piece| (piece.start, piece.machine));
        serializer.collect_seq(pieces.into_iter().map(|piece| NamedPiece {
            job: instance.id(piece.job),
            machine: piece.machine + 1,
            start: schedule.time(piece.start),
            end: schedule.time(piece.end),
        }))
    }
}
