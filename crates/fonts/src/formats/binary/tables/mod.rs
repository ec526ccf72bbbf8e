//! The tables that are read or patched, each in its own terms.
//!
//! A face comes in, and leaves with some tables replaced. Nothing here knows why a glyph changed.

pub mod axes;
pub mod glyf;
pub mod gvar;
pub mod metrics;
pub mod names;
pub mod notes;
pub mod paints;
pub mod point_references;
pub mod variable_components;
