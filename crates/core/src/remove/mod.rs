//! Runs the stages.
//!
//! A path comes in, and out goes a verified result or an error, never an unverified one. `attempts`
//! repeats stages 7 to 9 until a result holds, each time with another `job` for the `pen`, and `engine`
//! owns the buffers.

pub mod attempts;
pub mod engine;
mod job;
mod pen;
