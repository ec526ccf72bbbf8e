//! Finds and removes overlaps in UFO, Glyphs and binary fonts.

// The way that a font takes. Each module uses only those above it.
mod model;

mod storage;

mod process;

mod formats;

mod json;
pub mod memory;
mod run;

#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;

pub use model::error::Error;
pub use model::options::{Layers, Mode, Options};
pub use model::progress::Progress;
pub use model::report::{Drawings, Finding, FontReport, GlyphReport, Remedy, Report, Status};
pub use overlap_core::{Direction, FillRule, OverlapKind};
pub use run::font::{Font, ProcessedFont};
pub use run::run;
pub use storage::{check_file_writable, write_file};
