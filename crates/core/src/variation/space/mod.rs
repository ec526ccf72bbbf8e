//! The design space, and outlines that vary in it. Nothing here looks for overlaps.

mod parts;
pub mod path;
pub mod region;
pub mod sampling;
