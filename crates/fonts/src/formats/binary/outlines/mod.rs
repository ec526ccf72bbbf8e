//! TrueType and CFF outlines behind one trait.
//!
//! Glyphs go out in the shared outline model, and edits come back. Storing them also corrects every
//! table that depends on the outlines.

pub mod cff;
pub mod truetype;

use read_fonts::types::Tag;

use super::container::Face;
use super::fault::{Fault, GlyphFault};
use super::tables::notes::Notes;
use super::tables::region::Region;
use crate::model::glyph_set::{Encoded, GlyphError};
use crate::model::outline::{Edit, Glyph};
use crate::process::Change;

/// A table of outlines, which several faces may share.
pub trait Outlines: Sync {
    fn tag(&self) -> Tag;

    fn glyph_count(&self) -> usize;

    /// The glyphs' names, if this table is where they are stored.
    fn names(&self) -> Option<Vec<String>> {
        None
    }

    fn may_have_components(&self, index: usize) -> bool;

    /// The glyphs that its components name.
    fn bases(&self, index: usize) -> Vec<usize>;

    /// Its own, not those of its components.
    fn has_hints(&self, index: usize) -> bool;

    /// Why a glyph that can be read may not be drawn so.
    fn doubt(&self, index: usize) -> Option<&'static str>;

    /// How much larger than it is stored the table itself draws a glyph.
    fn scale(&self, _index: usize) -> f64 {
        1.0
    }

    /// What declares that the outlines are stroked, not filled.
    fn says_stroked(&self) -> Option<String> {
        None
    }

    /// Whether any glyph has variation deltas.
    fn has_deltas(&self) -> bool;

    /// In a variable font, the default instance.
    fn read(&self, index: usize) -> Result<Glyph, GlyphFault>;

    /// `None` if the outlines do not vary.
    fn varying(&self, index: usize) -> Result<Option<Box<dyn VaryingGlyph + '_>>, GlyphFault>;

    /// What it returns has been read back, and holds the edit.
    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Vec<u8>>, GlyphError>;

    /// Gives the faces the new outlines, and corrects their tables that depend on them.
    fn store(
        &self,
        rewrite: Rewrite,
        faces: &mut [&mut Face],
        notes: &mut Notes,
    ) -> Result<(), Fault>;

    /// Whether the glyph's overlap flag says other than `overlaps`.
    fn has_wrong_flag(&self, _index: usize, _overlaps: bool) -> bool {
        false
    }

    /// Sets or clears the overlap flags of these glyphs, if the format has any.
    fn store_flags(
        &self,
        _flags: &[(usize, bool)],
        _faces: &mut [&mut Face],
        _notes: &mut Notes,
    ) -> Result<(), Fault> {
        Ok(())
    }
}

/// A glyph, with the glyphs that it uses, that can be drawn anywhere in the design space.
pub trait VaryingGlyph: Sync {
    fn regions(&self) -> Vec<&Region>;

    /// The glyph or one that it uses, at normalized coordinates.
    fn read(&self, index: usize, location: &[f64]) -> Result<Glyph, GlyphFault>;
}

/// What a removal asks of the outlines.
pub struct Rewrite {
    /// By ascending index.
    pub changes: Vec<Change<Vec<u8>>>,
    /// The composites, by ascending index, whose overlaps went with those of their bases.
    pub fixed_in_base: Vec<usize>,
    pub drop_hinting: bool,
}
