//! Glyphs sources.

mod anchors;
mod files;
mod layers;
mod outlines;
mod parts;
mod source;
