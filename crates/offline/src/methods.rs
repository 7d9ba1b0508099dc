//! Which methods each solver has, in the order of their turns.

use crate::energetic::Energetic;
use crate::labelling::fast_machine::FastMachine;
use crate::labelling::method::Labelling;
use crate::labelling::relaxed::RelaxedLabelling;
use crate::lagrangian::capacity::Capacity;
use crate::lagrangian::configurations::Configurations;
use crate::lagrangian::cuts::Cuts;
use crate::list_scheduling::ListScheduling;
use crate::local_search::annealing::Annealing;
use crate::local_search::flow_annealing::FlowAnnealing;
use crate::milp::{self, Confirming, Milp};
use crate::portfolio::method::Method;
use crate::problem::time::Time;
use crate::{SolveError, Solver};

pub(crate) fn of<T: Time>(solver: Solver) -> Result<&'static [&'static dyn Method<T>], SolveError> {
    match solver {
        Solver::Auto => Ok(&[
            &Energetic,
            &Labelling::Exact,
            &FastMachine,
            &Capacity,
            &ListScheduling,
            &Labelling::Beam,
            &RelaxedLabelling,
            &Configurations::Decomposed,
            &Cuts,
            &Annealing,
            &FlowAnnealing,
            &Configurations::Guiding,
        ]),
        Solver::Milp if milp::is_available() => Ok(&[
            &Milp,
            &Energetic,
            &Confirming(Labelling::Exact),
            &Confirming(FastMachine),
            &Confirming(RelaxedLabelling),
            &Capacity,
            &Confirming(Labelling::Beam),
            &Confirming(Configurations::Guiding),
        ]),
        Solver::Milp => Err(SolveError::NoWorkers),
    }
}
