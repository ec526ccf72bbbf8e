//! Generated hard outlines, and an oracle that shares no code with the engine.

mod contour;
mod generate;
pub mod large;
pub mod oracle;
mod shapes;
mod shrink;
mod trial;
mod twins;
pub mod variable;

pub use contour::{Contour, contours_of, path_of};
pub use generate::{Case, Generator};
pub use shrink::shrink;
pub use trial::{Fault, fill_tolerance, timed_trial, trial};
