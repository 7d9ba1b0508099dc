//! Writes down why a bracket holds, in the format that the crate `slackline-verify` checks.
//!
//! A method that lowers the upper end of a part hands in a [`Proof`](proof::Proof). The certificate
//! is the schedule, and the best proof of each part.

pub(crate) mod arcs;
pub(crate) mod proof;
mod text;

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use flate2::Compression;
use flate2::write::GzEncoder;
use slackline_model::{Piece, Schedule, Weight};

use self::proof::Proof;
use self::text::Text;
use crate::Options;
use crate::solve::Problem;

/// A longer text is compressed in a hurry, which is five times as quick and a third larger.
const LONG_TEXT: usize = 8 << 20;

/// A schedule and a proof that no schedule is better than [`upper`](Self::upper).
#[derive(Clone)]
pub struct Certificate {
    head: String,
    pieces: Vec<Piece>,
    proofs: Vec<Arc<Proof>>,
    upper: Weight,
}

impl Certificate {
    pub(crate) fn new(
        &Problem { instance, ref weights, options }: &Problem,
        schedule: &Schedule,
        proofs: Vec<Arc<Proof>>,
        [lower, upper]: [Weight; 2],
    ) -> Self {
        let Options { machines, objective, .. } = options;
        let migration = if options.migration { "yes" } else { "no" };
        let (jobs, ticks) = (instance.jobs().len(), instance.ticks_per_unit());
        let (units, scale) = (weights.denominator(), schedule.ticks_per_unit / ticks);
        let head = format!(
            "slackline certificate 1\n\
             machines {machines} migration {migration} objective {objective}\n\
             jobs {jobs} ticks {ticks} units {units}\n\
             lower {lower} upper {upper}\n\
             schedule {scale} {}\n",
            schedule.pieces.len()
        );
        Self { head, pieces: schedule.pieces.clone(), proofs, upper }
    }

    /// The upper end that it proves, in the units of [`Optimum::upper_value`](crate::Optimum).
    /// That can be lower, since `guided labelling` writes no proof of its search.
    pub fn upper(&self) -> Weight {
        self.upper
    }

    /// Writes the file that `slackline verify` reads. It is compressed by gzip.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let schedule = self.schedule();
        let proofs = || self.proofs.iter().map(|proof| proof.as_bytes());
        let length = schedule.as_bytes().len() + proofs().map(<[u8]>::len).sum::<usize>();
        let level = if length > LONG_TEXT { Compression::fast() } else { Compression::new(4) };
        // Most parts have a few bytes, which the compressor is slow to take one by one.
        let mut out = io::BufWriter::with_capacity(1 << 16, GzEncoder::new(out, level));
        let texts = [self.head.as_bytes(), schedule.as_bytes()].into_iter().chain(proofs());
        texts.chain([&b"end\n"[..]]).try_for_each(|text| out.write_all(text))?;
        out.into_inner()?.finish()?.flush()
    }

    fn schedule(&self) -> Text {
        let mut pieces: Vec<_> = self.pieces.iter().collect();
        pieces.sort_by_key(|piece| piece.start);
        let (mut text, mut last) = (Text::default(), (0, 0));
        for &Piece { job, machine, start, end } in pieces {
            text.number(job as i64 - last.0).count(machine);
            text.number(start - last.1).number(end - start).end_line();
            last = (job as i64, start);
        }
        text
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Certificate").field("upper", &self.upper).finish_non_exhaustive()
    }
}
