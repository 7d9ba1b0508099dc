//! The algorithms that the blocking algorithm is measured against.

mod greedy;
mod region;
mod region_committed;
mod top_ranked;

pub(crate) use greedy::Greedy;
pub(crate) use region::Region;
pub(crate) use region_committed::RegionCommitted;
pub(crate) use top_ranked::{Rank, TopRanked};
