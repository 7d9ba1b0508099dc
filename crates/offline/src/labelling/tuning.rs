//! The constants of labelling, by method. None of them can make an answer wrong.
//!
//! A share is a method's part of the time, against those of the others. Work is in nanoseconds.

/// `labelling`, and the search that all methods here have in common.
pub(super) mod exact {
    /// On one machine it closes most brackets, unless windows are wide.
    pub(crate) const SHARE_ON_ONE: u64 = 48;
    pub(crate) const SHARE_ON_WIDE: u64 = 4;
    /// On several it has one early try.
    pub(crate) const SHARE_ON_SEVERAL: u64 = 16;
    /// With more jobs, an exact search that has failed once is likely to fail again.
    pub(crate) const LARGE: usize = 5_000;
    /// A search gives up at a layer that so many like it would not be paid for: it is not going to
    /// be the only one.
    pub(crate) const LAYERS_LIKE_IT: usize = 10;
    /// Labels come in peaks, which even out over n jobs. So a search may be behind with its jobs by
    /// the first of these over √n, but by no more than the second.
    pub(crate) const LAG: (f64, f64) = (10.0, 0.25);
    /// A label is compared with so many of the best, divided by m². More machines dominate less often.
    /// A beam, whose niches do most of that work, gains more from width.
    pub(crate) const COMPARED: [usize; 2] = [1 << 14, 1 << 11];
}

/// `beam search`
pub(super) mod beam {
    /// On up to two machines it often stays exact.
    pub(crate) const SHARE_ON_FEW: u64 = 64;
    /// On more it finds the best schedules, unless the part is large.
    pub(crate) const SHARE: u64 = 96;
    pub(crate) const SHARE_WITH_MIGRATION: u64 = 64;
    pub(crate) const SHARE_ON_LARGE: u64 = 32;
    /// Beyond so many machines the beam is too narrow to beat annealing.
    pub(crate) const MOST_MACHINES: usize = 32;
    /// The work for each job and each pair of machines that buys a beam of a few labels, without
    /// migration and with it.
    pub(crate) const LEAST_WORK: [u64; 2] = [300, 2_000];
    /// How much the relaxation's choice of jobs weighs in the ranking. The prices alone leave ties.
    pub(crate) const TRUST: f64 = 0.2;
    /// A machine cannot always use the cheapest time, as the prices assume.
    pub(crate) const MARK_UP: f64 = 1.05;
    /// By which share a label's room may be cut to call it dominated: at least, at first and at most.
    /// A beam does better with diverse labels.
    pub(crate) const TOLERANCES: [f64; 3] = [1e-4, 0.01, 0.1];
    /// For each label that the beam holds, so many niches lie between some work and twice as much.
    pub(crate) const NICHES: f64 = 7.0;
    /// A niche holds one label, and this fraction of the beam: a wide beam can afford alternatives.
    pub(crate) const PER_NICHE: usize = 64;
    /// The cost of a label is a moving average, in which an earlier step counts this much.
    pub(crate) const MEMORY: f64 = 0.7;
    /// Labels come in short peaks, and a proof is worth spending ahead for: an exact search may act
    /// as if only so many steps were left, until it is this share of its budget ahead.
    pub(crate) const SPRINT: (usize, f64) = (8, 0.2);
    /// With migration, this share of a turn is for the search and the rest for its schedule's flow.
    pub(crate) const SEARCHING: f64 = 0.85;
}

/// `relaxed labelling`
pub(super) mod relaxed {
    /// Where it applies it gives the best bounds, so it has most of the time.
    pub(crate) const SHARE_ON_ONE: u64 = 256;
    pub(crate) const SHARE_ON_TWO: u64 = 192;
    pub(crate) const SHARE_ON_FOUR: u64 = 64;
    /// With migration, a part with more jobs seldom has the time for a good bound.
    pub(crate) const LARGE: usize = 5_000;
    pub(crate) const SHARE_ON_LARGE: u64 = 64;
    /// With less work for each job a search would not get to its end, on one machine and on several.
    pub(crate) const LEAST_WORK: [u64; 2] = [600, 10_000];
    /// A longer turn is worth much if its bound is above the best by no more than so many gaps.
    pub(crate) const PROMISING: f64 = 2.0;
    /// The jobs of a burst differ by the root of this much work over that for each job, so that more
    /// work buys a finer bound, and by no more than the second.
    pub(crate) const BURST: (f64, f64) = (1_600.0, 0.45);
    /// Their deadlines may differ by this share of that, and their windows per size by the second.
    pub(crate) const SHARE_FOR_DEADLINES: f64 = 0.8;
    pub(crate) const SHARE_FOR_WINDOWS: f64 = 0.3;
    /// A cut costs a few jobs of the bound. So one machine's jobs are cut into a stretch for each
    /// thread only if the gap has so many average jobs for each, and the stretch so many jobs.
    pub(crate) const WORTH_CUTTING: (i128, usize) = (8, 2_000);
    /// A cut may be off the even one by one part in so many of a stretch.
    pub(crate) const LEEWAY: usize = 16;
    /// So few labels are cheap enough to be never merged.
    pub(crate) const FEW: usize = 10;
    /// With this much work left for each job, one machine's tolerance is twice the second number for
    /// each label. With less, labels are merged that are whole jobs apart, up to the third number.
    pub(crate) const SCARCE_WORK: f64 = 9_000.0;
    pub(crate) const PER_LABEL: f64 = 0.03;
    pub(crate) const MOST_REACH: f64 = 8.0;
    /// It plans for one job more in so many, since a search that ends too late proves nothing.
    pub(crate) const RESERVE: usize = 16;
    /// Its tolerance is the one for work that is due after so many more jobs. It counts the second
    /// number on top of those that there are.
    pub(crate) const USUAL_LAYERS: f64 = 100.0;
    pub(crate) const FEWEST_LAYERS: f64 = 8.0;
    /// No tolerance on one machine is above the first of these, or the second when work is scarce.
    pub(crate) const HIGHEST: (f64, f64) = (0.6, 2.5);
    /// A breakpoint is dropped if it adds less than this share of the tolerance to its neighbours.
    pub(crate) const FAINT: f64 = 0.05;
    /// With migration: the tolerance at a step that takes just its share of the work that is left.
    pub(crate) const TOLERANCE: f64 = 0.07;
    /// Beyond this a label would have no room left to be compared by.
    pub(crate) const MOST_TOLERANCE: f64 = 0.9;
    /// With migration it gives up when it has spent this much more of its budget than of its jobs.
    pub(crate) const MOST_LAG: f64 = 0.35;
}

/// `fast machine`
pub(super) mod fast_machine {
    /// On one machine with wide windows it is the only exact method that ends.
    pub(crate) const SHARE_ON_ONE_WIDE: u64 = 200;
    pub(crate) const SHARE_ON_WIDE: u64 = 16;
    /// On up to four machines with loose windows, speed gains little and its bound is good.
    pub(crate) const SHARE_ON_LOOSE: u64 = 64;
    pub(crate) const SHARE: u64 = 2;
    /// Elsewhere it has no turn with less work for each job than a pass takes to set up.
    pub(crate) const LEAST_WORK: u64 = 1_000;
    /// A pass takes quadratic time.
    pub(crate) const MOST_JOBS: usize = 100_000;
    /// The share of a turn in the part's own direction of time, which was chosen to suit labelling.
    pub(crate) const FORWARDS: f64 = 0.7;
}
