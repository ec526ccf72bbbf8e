//! The types that the rest of the crate passes around.
//!
//! Options come in from the caller and outlines from a format, through a [`glyph_set::GlyphSet`]; edits
//! and reports go out. Nothing here touches a file or calls the engine.

pub mod changes;
pub mod contour;
pub mod error;
pub mod glyph_set;
pub mod limits;
pub mod options;
pub mod outline;
pub mod progress;
pub mod report;
