//! Finds and removes overlaps in UFO, Glyphs and binary fonts.

mod binary;
mod designspace;
mod error;
mod font;
mod format;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod glyph_set;
mod glyphs;
mod json;
mod kind;
mod limits;
pub mod memory;
mod open_corners;
mod options;
mod outline;
mod output;
mod process;
mod report;
mod run;
mod storage;
mod ufo;
mod xml;

pub use error::Error;
pub use font::{Font, ProcessedFont};
pub use format::Progress;
pub use options::{Layers, Mode, Options};
pub use overlap_core::{Direction, FillRule, OverlapKind};
pub use report::{Drawings, Finding, FontReport, GlyphReport, Remedy, Report, Status};
pub use run::run;
pub use storage::{check_file_writable, write_file};
