use std::fmt;

/// A further result column, from an algorithm's audit or from a workload.
///
/// Its maker declares it as a constant, and its readers use that, so a misspelling does not compile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Measure(&'static str);

impl Measure {
    /// 1 where exact time cut an adversary's game short. Reports mark such runs.
    #[doc(hidden)]
    pub const DEPTH_LIMITED: Self = Self::new("depth_limited");

    /// The measure in the column `name`.
    pub const fn new(name: &'static str) -> Self {
        Self(name)
    }

    /// The name of its column.
    pub const fn name(self) -> &'static str {
        self.0
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}
