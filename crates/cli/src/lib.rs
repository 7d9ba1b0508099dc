//! Measures online deadline schedulers against the certified offline optimum.
