//! How an algorithm declares measures of its own runs.

use slackline_model::{Instance, Measure, Schedule};

use crate::Run;

/// Measures an algorithm's runs against the steps of its proof. Each measure is a result column of
/// a sweep with `audit = true`.
#[derive(Clone, Copy, Debug)]
pub struct Audit {
    pub(crate) measures: &'static [Measure],
    pub(crate) uses_optimum: bool,
    measure: fn(&Audited) -> Vec<(Measure, f64)>,
}

/// What an audit reads: the finished run, never the algorithm's state.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Audited<'a> {
    /// The jobs as the algorithm saw them.
    pub instance: &'a Instance,
    /// The run, with its setting and its promise.
    pub run: &'a Run,
    /// A non-migratory schedule that completes all it starts, if the audit asked and there is one.
    pub optimum: Option<&'a Schedule>,
}

impl Audit {
    /// `measure` gives values for some or all of `measures`.
    pub const fn new(
        measures: &'static [Measure],
        measure: fn(&Audited) -> Vec<(Measure, f64)>,
    ) -> Self {
        Self { measures, uses_optimum: false, measure }
    }

    /// It also wants the best offline schedule.
    #[must_use]
    pub const fn with_optimum(self) -> Self {
        Self { uses_optimum: true, ..self }
    }
}

impl Run {
    /// The measures of its algorithm's audit, if that has one. `instance` is what it ran on.
    pub fn audit(&self, instance: &Instance, optimum: Option<&Schedule>) -> Vec<(Measure, f64)> {
        let (Some(audit), Ok(seen)) = (self.audit, instance.at_speed(&self.speed)) else {
            return Vec::new();
        };
        // At another speed, the optimum's schedule is not one of the jobs that the algorithm saw.
        let optimum = optimum.filter(|_| self.speed == 1.into());
        (audit.measure)(&Audited { instance: &seen, run: self, optimum })
    }
}
