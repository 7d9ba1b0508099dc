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
use num_integer::Integer;
use slackline_model::{Instance, Piece, Rational, Schedule, Ticks, Weight, Weights};

use self::proof::Proof;
use self::text::Text;
use crate::Options;
use crate::solve::Problem;

/// A longer text is compressed in a hurry, which is four times as quick and 40% larger.
const LONG_TEXT: usize = 8 << 20;
/// So is that of a longer schedule: a large instance can be solved almost as quickly as it is packed.
const LONG_SCHEDULE: usize = 10_000;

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
        let claim = format!("lower {lower} upper {upper}");
        let head = head("certificate", (instance, weights), options, &claim, schedule);
        Self { head, pieces: schedule.pieces.clone(), proofs, upper }
    }

    /// The upper end that it proves, in the units of [`Optimum::upper_value`](crate::Optimum).
    /// That can be lower, since `guided labelling` writes no proof of its search.
    pub fn upper(&self) -> Weight {
        self.upper
    }

    /// Writes the file that `slackline verify` reads. It is compressed by gzip.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        write(&self.head, &self.pieces, &self.proofs, out)
    }
}

/// Writes a schedule that earns `value` on machines of this `speed`, as a file without a proof.
#[doc(hidden)]
pub fn write_schedule(
    (instance, weights): (&Instance, &Weights),
    options: &Options,
    (schedule, speed, value): (&Schedule, &Rational, Weight),
    out: impl Write,
) -> io::Result<()> {
    // At another speed, a schedule's ticks need not divide the instance's.
    let factor =
        instance.ticks_per_unit() / instance.ticks_per_unit().gcd(&schedule.ticks_per_unit);
    let finer = |ticks: Ticks| {
        ticks.checked_mul(factor).ok_or_else(|| io::Error::other("its times have too many digits"))
    };
    let refine = |it: &Piece| Ok(Piece { start: finer(it.start)?, end: finer(it.end)?, ..*it });
    let pieces = schedule.pieces.iter().map(refine).collect::<io::Result<_>>()?;
    let schedule = Schedule::new(finer(schedule.ticks_per_unit)?, pieces);
    let claim = format!("speed {} {} value {value}", speed.numer(), speed.denom());
    let head = head("schedule", (instance, weights), options, &claim, &schedule);
    write(&head, &schedule.pieces, &[], out)
}

/// All that comes before the pieces.
fn head(
    kind: &str,
    (instance, weights): (&Instance, &Weights),
    options: &Options,
    claim: &str,
    schedule: &Schedule,
) -> String {
    let Options { machines, objective, .. } = options;
    let migration = if options.migration { "yes" } else { "no" };
    let (jobs, ticks) = (instance.jobs().len(), instance.ticks_per_unit());
    let (units, scale) = (weights.denominator(), schedule.ticks_per_unit / ticks);
    format!(
        "slackline {kind} 1\n\
         machines {machines} migration {migration} objective {objective}\n\
         jobs {jobs} ticks {ticks} units {units}\n\
         {claim}\n\
         schedule {scale} {}\n",
        schedule.pieces.len()
    )
}

fn write(head: &str, pieces: &[Piece], proofs: &[Arc<Proof>], out: impl Write) -> io::Result<()> {
    let schedule = in_order(pieces);
    let proofs = || proofs.iter().map(|proof| proof.as_bytes());
    let length = schedule.as_bytes().len() + proofs().map(<[u8]>::len).sum::<usize>();
    let is_hurried = length > LONG_TEXT || pieces.len() > LONG_SCHEDULE;
    let level = if is_hurried { Compression::fast() } else { Compression::new(4) };
    // Most parts have a few bytes, which the compressor is slow to take one by one.
    let mut out = io::BufWriter::with_capacity(1 << 16, GzEncoder::new(out, level));
    let texts = [head.as_bytes(), schedule.as_bytes()].into_iter().chain(proofs());
    texts.chain([&b"end\n"[..]]).try_for_each(|text| out.write_all(text))?;
    out.into_inner()?.finish()?.flush()
}

fn in_order(pieces: &[Piece]) -> Text {
    let mut pieces: Vec<_> = pieces.iter().collect();
    pieces.sort_by_key(|piece| piece.start);
    let (mut text, mut last) = (Text::default(), (0, 0));
    for &Piece { job, machine, start, end } in pieces {
        text.number(job as i64 - last.0).count(machine);
        text.number(start - last.1).number(end - start).end_line();
        last = (job as i64, start);
    }
    text
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Certificate").field("upper", &self.upper).finish_non_exhaustive()
    }
}
