//! What earlier releases made of a log, so that results from a misread log are not kept.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

/// Why a log now gives other jobs than it once did.
#[derive(Clone, Debug)]
pub struct Correction {
    /// The number of the first reader that got it right: 2 or 3.
    pub reader: u8,
    /// What the readers before it did.
    pub how: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Misread {
    // By the first reader, which took fields 2 and 4 of each of the bare rows in turn.
    OtherFields,
    Steps,
    Parts,
    Running,
    Unsorted,
    // By the second.
    Lsf,
    FirstRow,
    ShiftedCells,
    UnmarkedSteps,
    Waiting,
    LocalZero,
    UnnamedStatus,
    SwfStatus,
    Walltime,
    ReturnCode,
}

#[derive(Default)]
pub(crate) struct Earlier {
    /// Whether the file is only comments and rows with spaces. The first reader refused all others.
    pub(crate) is_bare: Cell<bool>,
    faults: RefCell<BTreeSet<Misread>>,
}

impl Misread {
    fn reader(self) -> u8 {
        if self <= Self::Unsorted { 1 } else { 2 }
    }

    fn how(self) -> &'static str {
        match self {
            Self::OtherFields => "fields 2 and 4 were taken for its submit and run times",
            Self::Steps | Self::UnmarkedSteps => "rows were taken for jobs that are steps of a job",
            Self::Parts => "rows were taken for jobs that are parts of a job's execution",
            Self::Running => "rows were taken for jobs that are still running",
            Self::Unsorted => "its jobs were taken in file order, not in order of submit time",
            Self::Lsf => "it was not recognised as a log of LSF",
            Self::FirstRow => "its first row was taken for a header, or its dates were torn apart",
            Self::ShiftedCells => "a separator in a job's text moved the cells after it",
            Self::Waiting => "rows were taken for jobs that are still waiting",
            Self::LocalZero => "jobs that never started were taken to have run since 1970",
            Self::UnnamedStatus => "its column of statuses was overlooked",
            Self::SwfStatus => "field 11 was taken for the status of SWF",
            Self::Walltime => "jobs ran on at their walltime, where Batsim kills them",
            Self::ReturnCode => "the return codes of its profiles were overlooked",
        }
    }
}

impl Earlier {
    pub(crate) fn note_if(&self, applies: bool, fault: Misread) {
        if applies {
            self.faults.borrow_mut().insert(fault);
        }
    }

    pub(crate) fn correction(&self) -> Option<Correction> {
        let mut faults = self.faults.take();
        faults.retain(|fault| fault.reader() > 1 || self.is_bare.get());
        let latest = faults.last()?.reader();
        let of_latest = faults.iter().filter(|fault| fault.reader() == latest);
        let how = Vec::from_iter(of_latest.map(|fault| fault.how())).join(", and ");
        Some(Correction { reader: latest + 1, how })
    }
}
