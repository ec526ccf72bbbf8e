//! The edits of layers come in, and out go the new files. Hints and anchors follow the outline, so that
//! the font compiles as it did.

pub mod anchors;
pub mod rewrite;
pub mod save;
