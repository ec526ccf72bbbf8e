//! Finds and removes overlaps in UFO, Glyphs and binary fonts.

mod binary;
mod error;
mod format;
mod glyph_set;
mod glyphs;
mod limits;
mod options;
mod outline;
mod process;
mod report;
mod ufo;

pub use error::Error;
pub use format::Progress;
pub use options::{Layers, Mode, Options};
pub use overlap_core::{Direction, FillRule, OverlapKind};
pub use report::{Drawings, Finding, FontReport, GlyphReport, Status};
