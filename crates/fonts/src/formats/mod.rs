//! A module for each format.
//!
//! A path comes in, and `format` tells which reader opens it. An [`opened::OpenedFont`] shows its glyphs
//! to `process` and returns the bytes to write. A format holds no policy and never writes by itself, and
//! what did not change keeps its bytes.

pub mod binary;
#[cfg(feature = "sources")]
pub mod designspace;
#[cfg(feature = "sources")]
pub mod format;
#[cfg(feature = "sources")]
pub mod glyphs;
#[cfg(feature = "sources")]
mod open_corners;
pub mod opened;
#[cfg(feature = "sources")]
pub mod ufo;
#[cfg(feature = "sources")]
mod weights;
#[cfg(feature = "sources")]
mod xml;
