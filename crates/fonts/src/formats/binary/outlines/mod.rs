//! TrueType and CFF outlines behind one trait.
//!
//! Glyphs go out in the shared outline model, and edits come back. Storing them also corrects every
//! table that depends on the outlines.

pub mod cff;
pub mod truetype;

use std::collections::BTreeMap;
use std::ops::Range;

use overlap_core::VariablePath;
use read_fonts::types::Tag;

use super::container::Face;
use super::fault::{Fault, GlyphFault};
use super::tables::notes::Notes;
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

    /// `None` if the outlines do not vary. The `revisions` stand in for the glyphs that it uses.
    fn varying(
        &self,
        index: usize,
        revisions: &Revisions,
    ) -> Result<Option<Box<dyn VaryingGlyph + '_>>, GlyphFault>;

    /// What it returns has been read back, and holds the edit.
    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Vec<u8>>, GlyphError>;

    /// Likewise for a glyph of a variable font, whose components and hints go.
    fn encode_varying(
        &self,
        index: usize,
        path: &VariablePath,
    ) -> Result<Encoded<Redrawn>, GlyphError>;

    /// The revisions that cannot be stored along with the others, each with the reason.
    fn without_room(&self, _revisions: &Revisions) -> Vec<(usize, String)> {
        Vec::new()
    }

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
    /// The glyph or one that it uses, at normalized coordinates.
    fn read(&self, index: usize, location: &[f64]) -> Result<Glyph, GlyphFault>;

    /// The glyph as drawn, components included.
    fn path(&self, index: usize) -> Result<VariablePath, GlyphFault>;

    /// If it only moves other glyphs into place: for each, the points of the path that it gives.
    fn moved_parts(&self, _index: usize) -> Option<Vec<Range<usize>>> {
        None
    }
}

/// A changed glyph of a variable font, in the format's stored form.
pub struct Redrawn {
    pub outline: Vec<u8>,
    /// What the format keeps apart from the outline.
    pub deltas: Vec<u8>,
}

/// By glyph index.
pub type Revisions = BTreeMap<usize, Redrawn>;

/// What a removal asks of the outlines.
#[derive(Default)]
pub struct Rewrite {
    /// By ascending index.
    pub changes: Vec<Change<Vec<u8>>>,
    /// In a variable font, the [`Redrawn::deltas`] of each change.
    pub deltas: Vec<Vec<u8>>,
    /// The composites, by ascending index, whose overlaps went with those of their bases.
    pub fixed_in_base: Vec<usize>,
    /// In a variable font, whether each of these unchanged glyphs is to have the overlap flag.
    pub flags: Vec<(usize, bool)>,
    pub drop_hinting: bool,
}
