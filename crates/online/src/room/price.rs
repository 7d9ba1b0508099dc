//! The price of one admission: the most refused jobs that the proof charges to it.

/// What an admission leaves, in units of the job's size.
#[derive(Clone, Copy)]
pub(super) struct Margins {
    /// A: the room.
    pub(super) room: f64,
    /// B: the least margin below the job, which is infinite if there is none.
    pub(super) below: f64,
}

/// The constants that a price depends on.
pub(super) struct Tariff {
    pub(super) sigma: f64,
    pub(super) g_over_sigma: f64,
    /// 1 + δ
    pub(super) overhang: f64,
    /// (1 + σ)G/(ση)
    pub(super) reach: f64,
}

impl Tariff {
    /// What the job adds at most to σ∫dt/R (Lemma 2).
    pub(super) fn payment(&self, Margins { room, below }: Margins) -> f64 {
        libm::log1p(self.sigma / room) + libm::log1p((below + self.sigma).recip())
    }

    /// What it adds at most to the two integrals of Lemma 4.
    pub(super) fn price(&self, margins: Margins) -> f64 {
        let tails = self.overhang * (1.0 + libm::log(self.reach / margins.room).max(0.0));
        self.g_over_sigma * self.payment(margins) + tails
    }
}
