//! An algorithm portfolio: the methods take turns on shared bounds until they are close enough.

pub(crate) mod bounds;
pub(crate) mod budget;
pub(crate) mod goal;
pub(crate) mod method;
pub(crate) mod prices;
pub(crate) mod rounds;
mod tuning;
