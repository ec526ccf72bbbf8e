//! Glyphs sources.

mod anchors;
mod files;
mod format_4;
mod layers;
mod outlines;
mod parts;
mod poles;
mod source;
mod unknown;
