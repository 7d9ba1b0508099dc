//! The constants of the local searches, by method. None of them can make an answer wrong.
//!
//! A share is a method's part of the time, against those of the others. Work is in nanoseconds, and
//! a cost is relative to its job's weight.

/// Both annealings.
pub(super) mod metropolis {
    /// As shares of the moved job's weight, at first and at last. They are low, since many moves
    /// lose nothing.
    pub(crate) const TEMPERATURES: [f64; 2] = [0.04, 0.008];
    /// The share of its cost that counts against a job. Trading a dear job for a cheap one is then
    /// progress, although the value stays the same.
    pub(crate) const COST_PENALTY: f64 = 0.65;
    /// A higher cost counts as this, so that every job gains something.
    pub(crate) const MOST_COST: f64 = 1.4;
    /// With weights, a victim's loss is judged at a random share of it, from this up to all. The
    /// second best is then tried too.
    pub(crate) const NOISE: f64 = 0.1;
    /// A better schedule is reported only after so many times the work of copying it.
    pub(crate) const REPORTING: u64 = 10;
}

/// `annealing`
pub(super) mod annealing {
    /// Without migration, and with it, where it only gives `flow annealing` something to beat.
    pub(crate) const SHARES: [u64; 2] = [64, 32];
    /// When one machine's jobs are counted, labelling leaves it little to find.
    pub(crate) const SHARE_ON_ONE: u64 = 12;
    /// The work for each job of a few moves. With less, the bounds gain more from the time.
    pub(crate) const LEAST_WORK: u64 = 2_000;
    /// A move forces so many jobs at most. Longer chains seldom end well.
    pub(crate) const LONGEST_CHAIN: usize = 2;
    /// Each may push out so many jobs, or up to the second number while they weigh less than it does.
    pub(crate) const MOST_VICTIMS: [usize; 2] = [3, 24];
    /// In one of so many moves the victim need not make enough room alone, so that one job can
    /// replace several.
    pub(crate) const ANY_VICTIM: usize = 8;
    /// A job looks for room on so many machines, which bounds the time of a move.
    pub(crate) const PROBES: usize = 16;
    /// The window holds so many jobs for each machine, and moves on by so many. It then stays in the cache.
    pub(crate) const WINDOW: usize = 8;
    pub(crate) const STEP: usize = 2;
    /// The work of one pass for each job, which lets the window settle before it moves on.
    pub(crate) const PASS_WORK: f64 = 10_000.0;
    /// A rejected job that costs more than this seldom helps, and takes part in one pass of so many.
    pub(crate) const DEAR: (f64, usize) = (1.1, 8);
}

/// `flow annealing`
pub(super) mod flow_annealing {
    /// With migration it finds the best schedules.
    pub(crate) const SHARE: u64 = 96;
    /// The work for each job of building the first flow.
    pub(crate) const LEAST_WORK: u64 = 10_000;
    /// A search for room asks so many jobs for each machine to give way, and more in later rounds.
    /// Most searches that succeed do so early.
    pub(crate) const PATIENCE: usize = 4;
    /// Jobs that the relaxation is far from taking only slow the flow down. So those that take part
    /// weigh one part in so many more than the bound: on a small part, and on one with more jobs.
    pub(crate) const SPARE: [i128; 2] = [2, 20];
    pub(crate) const LARGE: usize = 5_000;
}
