//! The loop that all formats share: selection, components and the parallel work.

use std::path::Path;

use crate::format::Progress;
use crate::glyph_set::GlyphSet;
use crate::{Error, GlyphReport, Options};

/// The result for one glyph set.
pub struct Processed<T> {
    /// How many glyphs were looked at.
    pub glyph_count: usize,
    /// By ascending glyph index.
    pub reports: Vec<(usize, GlyphReport)>,
    /// The changed glyphs by ascending index. Empty unless the mode is removal.
    pub changes: Vec<Change<T>>,
}

/// A changed glyph.
pub struct Change<T> {
    pub index: usize,
    /// How deep its components nested in the input; 0 without any. Writing the deepest first keeps
    /// the font drawing the same throughout.
    pub depth: usize,
    pub stored: T,
}

/// Refuses a `--glyphs` or `--exclude` pattern that matches none of the font's `names`.
pub fn check_patterns<S: AsRef<str>>(
    _font: &Path,
    _names: impl Iterator<Item = S>,
    _options: &Options,
) -> Result<(), Error> {
    unimplemented!()
}

/// Removes overlaps or, in the other modes, finds them.
pub fn process<S: GlyphSet>(
    _set: &S,
    _options: &Options,
    _progress: &dyn Progress,
) -> Processed<S::Stored> {
    unimplemented!()
}
