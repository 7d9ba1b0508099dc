//! The constants of the Lagrangian bounds, by method. None of them can make an answer wrong.
//!
//! A share is a method's part of the time, against those of the others. Work is in nanoseconds, and
//! a cost is relative to its job's weight unless it is said to be in average jobs.

/// `capacity`
pub(super) mod capacity {
    /// Its prices converge soon, and all other methods wait for them.
    pub(crate) const SHARE: u64 = 24;
    /// The work for each job of cutting the slots, one pass and the bound. With less it proves nothing.
    pub(crate) const FIRST_WORK: u64 = 1_250;
    /// When one machine's jobs are counted, labelling does far better. The prices then only guide
    /// `annealing`, and wait for a turn with this much work for each job.
    pub(crate) const LEAST_WORK_ON_ONE: u64 = 10_000;
    /// A turn starts afresh, so it can only gain if it is so many times as long as the last.
    pub(crate) const LONGER: f64 = 1.3;
    /// The slots are made so coarse that the budget pays for this many passes over the jobs.
    pub(crate) const FEWEST_PASSES: f64 = 120.0;
    /// So many times the work of the bound is kept back for it. If it is cut short, it is far weaker.
    pub(crate) const CLOSINGS: f64 = 1.3;
    /// But a pass may always take this much work for each job on its slots.
    pub(crate) const LEAST_PASS: usize = 40;
    /// Jobs are priced as one if they differ by this much work over that for each job, and by no
    /// more than the second.
    pub(crate) const LIKENESS: (f64, f64) = (50.0, 0.025);
    /// Beyond so many passes the steps end finer, and beyond the second more passes gain nothing.
    pub(crate) const USUAL_PASSES: f64 = 200.0;
    pub(crate) const MOST_PASSES: u32 = 4_000;
    /// A slot is never finer than this fraction of an average job's worth, which gains nothing.
    pub(crate) const FINEST: f64 = 2_000.0;
    /// The first guess at the cost of the dearest job that is open while machines are free, and of
    /// the job that fills them. It saves about a third of the passes.
    pub(crate) const PRESSURES: [f32; 2] = [0.15, 0.7];
    /// In that guess a job claims so many times its mean load, as it cannot spread out evenly.
    pub(crate) const CLAIM: f64 = 1.5;
    /// The relative change of a price for twice the demand that can be met, at first and at last.
    pub(crate) const STEPS: [f64; 2] = [0.8, 0.02];
    /// Prices that differ by this share of a step count as equal.
    pub(crate) const TIES: f32 = 0.35;
    /// No step raises a price by a larger share, so that a burst does not throw it far off.
    pub(crate) const MOST_GROWTH: f32 = 0.5;
    /// A price stays above this share of its first guess, since 0 could never rise again.
    pub(crate) const FLOOR: f32 = 1e-5;
    /// A job whose cost is within this of 1 asks for a share of itself, at first and at last.
    /// Otherwise the demand would jump.
    pub(crate) const SOFTNESS: [f64; 2] = [0.2, 0.02];
    /// The prices of this last share of the passes are averaged, which evens out their zigzag.
    pub(crate) const AVERAGED: f64 = 0.2;
    /// The prices change after each batch of jobs, and a batch is enough for so many machines.
    pub(crate) const MACHINES_PER_BATCH: usize = 8;
    /// A long job that costs at least this is left out until the next screening, which comes after
    /// this share of the passes.
    pub(crate) const TOO_DEAR: f64 = 1.2;
    pub(crate) const SCREENING_EVERY: f64 = 0.3;
    /// A job with fewer slots is quicker to price on its own.
    pub(crate) const WORTH_SCREENING: usize = 48;
    /// The thresholds that screening tries, as multiples of what a tick of the job is worth. The
    /// first suits loose jobs, and the second tight ones.
    pub(crate) const THRESHOLDS: [f32; 2] = [2.0, 10.0];
}

/// `configurations`, and `guided labelling`
pub(super) mod configurations {
    /// Without migration it gives the best bounds on several machines, unless windows are loose.
    pub(crate) const SHARES: [u64; 2] = [128, 48];
    pub(crate) const GUIDED_SHARE: u64 = 64;
    /// Labelling proves nothing on larger parts, and finds better schedules by prices alone.
    pub(crate) const MOST_GUIDED_JOBS: usize = 2_000;
    /// The share of a guided turn that is for the diagram. The rest is for the search.
    pub(crate) const GUIDE_BUILDING: f64 = 0.6;
    /// How much the capacity relaxation's choice of jobs weighs in the ranking of that search.
    pub(crate) const TRUST: f64 = 0.1;
    /// The work for each job, and for each job and machine, of diagrams that beat the prices.
    pub(crate) const LEAST_WORK: [u64; 2] = [8_000, 1_000];
    /// A longer turn is worth much if its bound is above the best by no more than so many gaps.
    pub(crate) const PROMISING: f64 = 0.5;
    /// With this much work for each job there are the usual stages, and one more for twice as much.
    pub(crate) const USUAL_WORK: f64 = 200_000.0;
    /// The usual number of stages, and the most. Prices need two at least, to settle in between.
    pub(crate) const STAGES: (f64, f64) = (4.0, 8.0);
    /// In temperatures, how far a path must be behind to join a node with much more room: with one
    /// band, and with one that is to guide a search, which looks at such paths too.
    pub(crate) const MARGINS: [f64; 2] = [1.0, 3.0];
    /// The tolerance of the first diagrams at the usual work, and at most.
    pub(crate) const FIRST_TOLERANCE: (f64, f64) = (0.02, 0.05);
    /// So many jobs show how many nodes a diagram will have, within this share of a turn.
    pub(crate) const SAMPLE: (usize, f64) = (128, 0.15);
    /// With no more nodes for each job, one diagram of all jobs beats bands and prices.
    pub(crate) const FEW_NODES: usize = 15;
    /// About the work of making a node, with room to spare.
    pub(crate) const NODE_WORK: usize = 1_500;
    /// A job's time counts as worth this share of its weight at least, or free time would be merged away.
    pub(crate) const LEAST_COST: f64 = 0.05;
    /// The share of a turn for the first prices: at least, and more if all of them were kept.
    pub(crate) const PRICING: (f64, f64) = (0.01, 0.1);
    /// The tolerance that a diagram starts from, at least and at most. Coarser ones prove nothing.
    pub(crate) const TOLERANCES: [f64; 2] = [1e-5, 0.06];
    /// Beyond this a node would have no room left to be compared by.
    pub(crate) const MOST_TOLERANCE: f64 = 0.9;
    /// At the usual work, jobs that cost less in average jobs are left to the prices: they would
    /// multiply the nodes and change little. With little work the limit rises to the second.
    pub(crate) const TOO_SHORT: (f64, f64) = (0.04, 0.15);
    /// So are those whose relative cost is above the first, or with little work above the second.
    pub(crate) const TOO_DEAR: (f64, f64) = (5.0, 2.0);
    /// Sizes are put into tiers that are this factor apart.
    pub(crate) const TIER: f64 = 12.0;
    /// A band holds so many tiers, and one begins at each, so that jobs of similar sizes always meet.
    pub(crate) const TIERS: u32 = 3;
    /// The share of the prices to start from. One band needs little of them, and several much.
    pub(crate) const KEPT_PRICES: [f64; 2] = [0.15, 0.6];
    /// The share of a stage that is for building diagrams. The rest is for tuning.
    pub(crate) const BUILDING: f64 = 0.45;
    /// More passes in a stage gain nothing.
    pub(crate) const MOST_PASSES: u32 = 500;
    /// The slots are made so coarse that the budget pays for this many passes of the prices.
    pub(crate) const FEWEST_PASSES: f64 = 2_000.0;
    /// The relative change of a price for twice the demand that can be met, in temperatures.
    pub(crate) const PRICE_STEP: f64 = 12.0;
    /// The temperature in average jobs: at first, when it lets multipliers travel, and at the end of
    /// four stages, when it must not cost much of the bound.
    pub(crate) const HOT: f64 = 0.03;
    pub(crate) const COLD: f64 = 0.002;
    /// The share of its last change by which a multiplier moves on, as most go one way for long.
    pub(crate) const MOMENTUM: f64 = 0.8;
    /// No step changes the odds that a path takes a job by more than this factor, or it overshoots.
    pub(crate) const MOST_BOOST: f64 = 20.0;
    /// So many later jobs are looked at to find that a laxity is of no use.
    pub(crate) const FARTHEST: usize = 48;
}

/// `cuts`
pub(super) mod cuts {
    /// Where `configurations` is at its best it seldom adds to that. With migration or loose windows
    /// it gives the best bounds.
    pub(crate) const SHARES: [u64; 2] = [8, 96];
    /// The work for each job of some dozen passes and a few rounds of separation.
    pub(crate) const LEAST_WORK: u64 = 15_000;
    /// The slots are made so coarse that the budget pays for this many passes of the prices.
    pub(crate) const FEWEST_PASSES: f64 = 200.0;
    /// The share of a turn in which the prices are on their own. With less they start too far off.
    pub(crate) const PRICING: f64 = 0.15;
    /// The bound is worked out so often in a turn, since it does not fall with every pass.
    pub(crate) const STAGES: u32 = 8;
    /// More passes in a stage gain nothing.
    pub(crate) const MOST_PASSES: usize = 250;
    /// The profit, relative to its weight, that moves a job's share by 1: at first and at last.
    pub(crate) const SOFTNESS: [f64; 2] = [0.3, 0.04];
    /// The relative change of a price for twice the demand that can be met, over the softness.
    pub(crate) const PRICE_STEP: f64 = 1.3;
    /// How much the last pass counts in the mean of a job's share, from which the next one starts.
    pub(crate) const RECENCY: f64 = 0.1;
    /// A job whose level is within this of being a share may well move in the next step.
    pub(crate) const NEARLY_FRACTIONAL: f32 = 0.1;
    /// A step acts as if this share of the most sensitive job moved too, or it would be endless.
    pub(crate) const DAMPING: f32 = 0.15;
    /// The shares settle within so many passes, and new cuts are then sought.
    pub(crate) const PASSES_PER_ROUND: usize = 12;
    /// A cut that came after this share of a turn would have no time to find its multiplier.
    pub(crate) const SEPARATING: f64 = 0.75;
    /// Separation leaves out the jobs with a smaller share, which hardly change a cut's depth.
    pub(crate) const LEAST_SHARE: f64 = 0.03;
    /// An interval reaches over so many releases and 2m more, times a factor that changes from
    /// round to round. Tight windows need short intervals, and loose ones long.
    pub(crate) const REACH: (usize, [usize; 3]) = (6, [1, 3, 1]);
    /// An interval in which more machines are idle on average gives no cut.
    pub(crate) const MOST_IDLE: f32 = 0.2;
    /// So many covers of an interval are tried, each with one job more.
    pub(crate) const COVERS: usize = 3;
    /// A cut that is nearer to the shares than this costs more than it gains.
    pub(crate) const LEAST_DEPTH: f32 = 0.015;
    /// A step that is a smaller share of the divisor is lost in the floats.
    pub(crate) const LEAST_STEP: f32 = 1e-3;
}
