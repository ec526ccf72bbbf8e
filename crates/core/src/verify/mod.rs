//! Stage 9: compare the fill of a result with that of its input.
//!
//! Both come in arranged, and out goes a point at which they differ, if there is one. Only fresh rays
//! decide: none of the windings or choices of removal is trusted.

pub mod coverage;
pub mod probes;
