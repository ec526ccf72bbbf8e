//! The design space, and outlines that vary in it. Nothing here looks for overlaps.

pub mod interpolator;
mod parts;
pub mod path;
pub mod region;
pub mod sampling;
