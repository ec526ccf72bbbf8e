//! The edits of layers come in, and out go the new files. Hints and anchors follow the outline, so that
//! the font compiles as it did.

pub mod anchors;
mod read_back;
pub mod rewrite;
pub mod save;
