//! Stage 8: put a traced shape on the grid.
//!
//! No point moves further than the fill tolerance allows. What comes out may overlap again, so the
//! caller checks it; `sliding` and `wedges` are the remedies for when it does.

pub mod grid;
pub mod sliding;
pub mod wedges;
