//! A module for each format.
//!
//! A path comes in, and `format` tells which reader opens it. An [`opened::OpenedFont`] shows its glyphs
//! to `process` and returns the bytes to write. A format holds no policy and never writes by itself, and
//! what did not change keeps its bytes.

pub mod binary;
pub mod designspace;
pub mod format;
pub mod glyphs;
mod open_corners;
pub mod opened;
pub mod ufo;
mod weights;
mod xml;
