//! Runs the stages.
//!
//! A path comes in, and out goes a verified result or an error, never an unverified one. `attempts`
//! repeats stages 7 to 9 until a result holds, and `engine` owns the buffers.

pub mod attempts;
pub mod engine;
