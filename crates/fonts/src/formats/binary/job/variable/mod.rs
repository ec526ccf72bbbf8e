//! The check and the removal across the design space of a variable font.
//!
//! The check names the glyphs that overlap somewhere (`check`). Removal redraws those (`glyph`, `redraw`),
//! bases before the composites that use them (`removal`).

mod check;
mod composites;
mod directions;
mod failure;
mod glyph;
mod growth;
mod instance;
mod redraw;
mod removal;
mod showing;

pub use self::check::check;
#[cfg(feature = "fuzzing")]
pub use self::check::draw_a_few;
pub use self::removal::remove;
