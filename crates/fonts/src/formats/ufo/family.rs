//! What a UFO cannot know about its glyphs without the designspace that it is part of.

use super::glif::Shapes;

/// The other sources of a designspace, as seen from one of its UFOs.
pub trait Family: Sync {
    /// Whether this layer of the UFO is a source.
    fn has_source(&self, layer: usize) -> bool;

    /// A glyph that a source lacks, interpolated at that source's location. `None` if the family has
    /// no such glyph. The error says why it cannot be interpolated.
    fn interpolate(&self, layer: usize, name: &str) -> Option<Result<Shapes, String>>;

    /// Whether the default source gives the glyph sources of its own.
    fn has_own_sources(&self, name: &str) -> bool;
}

/// The family of a UFO that stands alone.
impl Family for () {
    fn has_source(&self, _layer: usize) -> bool {
        false
    }

    fn interpolate(&self, _layer: usize, _name: &str) -> Option<Result<Shapes, String>> {
        None
    }

    fn has_own_sources(&self, _name: &str) -> bool {
        false
    }
}
