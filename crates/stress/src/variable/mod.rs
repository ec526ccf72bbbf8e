//! Generated variable outlines, held to the oracle across their design space.

mod generate;
mod letters;
mod trial;

pub use generate::VariableCase;
pub use trial::{Verdict, fault_at, trial};
