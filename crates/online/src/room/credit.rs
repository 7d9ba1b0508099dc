//! `room-credit`: the room algorithm with bold constants, and the bound of cautious ones. The proof
//! is in `docs/room.md`, and has had no peer review.
//!
//! Each admission earns c − 1 and pays its price, which on ordinary input is far lower. The rule is
//! bold while the credit covers the dearest bold admission.

use slackline_model::{Rational, Ticks};

use super::constants::{self, Constants, Preset};
use super::price::{Margins, Tariff};
use super::{IDLE, Room, audit};
use crate::waiting::last_available;
use crate::{Algorithm, JobId, Machines, OnlineAlgorithm, Promise, Setting};

/// The most earnings that are saved. That keeps the floats' error below what the bound is rounded
/// up by.
const MOST_SAVED: f64 = 1000.0;

pub(crate) struct RoomOnCredit {
    bold: Room,
    cautious: Constants,
    /// 1 + δ, for the cautious δ.
    stretch: Rational,
    tariff: Tariff,
    /// c − 1
    earning: f64,
    /// The least credit with which it is bold.
    reserve: f64,
    credit: f64,
}

impl OnlineAlgorithm for RoomOnCredit {
    fn promise(&self) -> Promise {
        let promise = self.bold.promise();
        if promise.guaranteed { self.cautious.backing(promise) } else { promise }
    }

    fn denominator(&self) -> Ticks {
        let (bold, cautious) = (self.bold.denominator(), self.cautious.denominator());
        bold.saturating_mul(Rational::new(bold, cautious).denom())
    }

    fn on_release(&mut self, job: JobId, machines: &mut Machines) {
        self.bold.on_release(job, machines);
    }

    fn on_completion(&mut self, job: JobId, machine: usize, machines: &mut Machines) {
        self.bold.on_completion(job, machine, machines);
    }

    fn decide(&mut self, machines: &mut Machines) -> Option<Ticks> {
        let now = machines.now();
        while let Some((job, size)) = self.bold.waiting.shortest(now) {
            let is_short = self.credit < self.reserve;
            if is_short && last_available(&machines.job(job), &self.stretch) < now {
                self.bold.waiting.remove_shortest();
                continue;
            }
            let constants = if is_short { &self.cautious } else { &self.bold.constants };
            let start = self.bold.time_of_room(size, constants);
            if start > now {
                return Some(start);
            }
            let before = self.bold.bases.max();
            let after = self.bold.admit(job, machines);
            self.pay(size, [before, after], now);
        }
        None
    }
}

impl RoomOnCredit {
    pub(crate) fn algorithm() -> Algorithm {
        Algorithm::new("room-credit", Self::new)
            .with_parameters(constants::parameters())
            .with_audit(audit::AUDIT)
    }

    fn new(setting: &Setting) -> Self {
        let bold = Constants::new(setting, Preset::Bold);
        let cautious = bold.cautious(setting);
        let (tariff, earning) = (cautious.tariff(), cautious.bound() - 1.0);
        // Without a guarantee there is no bound to save for.
        let dearest =
            if bold.is_valid() { tariff.price(bold.least_margins()) } else { -f64::INFINITY };
        Self {
            bold: Room::new(bold, setting),
            stretch: &cautious.delta + 1,
            cautious,
            tariff,
            earning,
            reserve: dearest - earning,
            credit: 0.0,
        }
    }

    /// For a job that has taken its machine's base from `before` to `after`.
    fn pay(&mut self, size: Ticks, [before, after]: [Ticks; 2], now: Ticks) {
        let margin = |base| (base + self.cautious.sigma.times_floor(now)) as f64 / size as f64;
        let below = match before {
            IDLE => f64::INFINITY,
            _ => margin(before - self.cautious.inflated(size)),
        };
        let price = self.tariff.price(Margins { room: margin(after), below });
        self.credit = (self.credit + self.earning - price).min(MOST_SAVED * self.earning);
    }
}
