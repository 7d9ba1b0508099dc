//! The parts of `--json` that commands share. Times are exact strings; machines count from 1.

use std::borrow::Cow;

use serde::{Serialize, Serializer};
use slackline_model::{Instance, Piece, Rational, Schedule};

use crate::failure::Failure;
use crate::output;

/// Prints `value` on one line.
pub(crate) fn print(value: &impl Serialize) -> Result<(), Failure> {
    output::print(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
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
