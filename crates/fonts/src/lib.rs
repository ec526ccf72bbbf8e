//! Finds and removes overlaps in UFO, Glyphs and binary fonts.
//!
//! Without the default feature `sources` it has only the binary fonts and plain outlines of [`memory`],
//! and builds for WebAssembly.

#![cfg_attr(not(test), warn(clippy::disallowed_methods))]
// What only the sources use of `model` and `process` is not marked item by item.
#![cfg_attr(not(feature = "sources"), allow(dead_code, unused_imports))]

// The way that a font takes. Each module uses only those above it.
mod model;

#[cfg(feature = "sources")]
mod storage;

mod process;

mod formats;

mod json;
pub mod memory;
#[cfg(feature = "sources")]
mod run;

#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;

pub use model::error::Error;
pub use model::options::{Layers, Mode, Options};
pub use model::progress::Progress;
pub use model::report::{Drawings, Finding, FontReport, GlyphReport, Remedy, Report, Status};
pub use overlap_core::{Direction, FillRule, OverlapKind};
#[cfg(feature = "sources")]
pub use run::font::{Font, ProcessedFont};
#[cfg(feature = "sources")]
pub use run::run;
#[cfg(feature = "sources")]
pub use storage::{check_file_writable, write_file};
