//! Forward dynamic programming with dominance, known as labelling (Irnich and Desaulniers 2005).
//!
//! One [`search`] decides the jobs in the order of their releases. A label holds the weight of the
//! jobs taken and all that the future needs to know of them. There are three kinds:
//!
//! | Labels | State |
//! |---|---|
//! | [`one_machine`] | the [`demand`](crate::problem::demand) bound function of the pending work |
//! | [`machines`] | one of those for each machine |
//! | [`migration`] | the [`backlog`] of all machines together |

mod backlog;
mod beam;
mod bursts;
pub(crate) mod fast_machine;
pub(crate) mod guide;
mod likeness;
mod machine_arcs;
pub(crate) mod machines;
mod marks;
pub(crate) mod method;
mod migration;
mod niches;
mod one_machine;
mod pareto_front;
mod predecessors;
pub(crate) mod profiles;
pub(crate) mod relaxed;
pub(crate) mod search;
pub(crate) mod successors;
mod tuning;
