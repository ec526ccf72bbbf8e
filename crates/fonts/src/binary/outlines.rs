//! What TrueType and CFF outlines have in common.

use std::collections::BTreeSet;

use read_fonts::types::Tag;

use super::container::Face;
use super::fault::{Fault, GlyphFault};
use super::variable::VaryingGlyph;
use crate::glyph_set::{Encoded, GlyphError};
use crate::outline::{Edit, Glyph};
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

    /// In a variable font, the default instance.
    fn read(&self, index: usize) -> Result<Glyph, GlyphFault>;

    /// `None` if the outlines do not vary.
    fn varying(&self, index: usize) -> Result<Option<Box<dyn VaryingGlyph + '_>>, GlyphFault>;

    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Vec<u8>>, GlyphError>;

    /// Gives the faces the new outlines, and corrects their tables that depend on them.
    fn store(
        &self,
        rewrite: Rewrite,
        faces: &mut [&mut Face],
        notes: &mut Notes,
    ) -> Result<(), Fault>;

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

/// What a removal asks of the outlines.
pub struct Rewrite {
    /// By ascending index.
    pub changes: Vec<Change<Vec<u8>>>,
    /// The composites, by ascending index, whose overlaps went with those of their bases.
    pub fixed_in_base: Vec<usize>,
    pub drop_hinting: bool,
}

/// Warnings that come up while tables are written. Faces that share a table repeat them, so each is
/// kept once.
#[derive(Default)]
pub struct Notes {
    pub glyphs: BTreeSet<(usize, String)>,
    pub font: Vec<String>,
}

impl Notes {
    pub fn about(&mut self, glyph: usize, note: impl Into<String>) {
        self.glyphs.insert((glyph, note.into()));
    }

    pub fn about_font(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.font.contains(&note) {
            self.font.push(note);
        }
    }

    pub fn dropped_hints(&mut self, glyphs: usize) {
        if glyphs > 0 {
            let plural = if glyphs == 1 { "" } else { "s" };
            self.about_font(format!("dropped the hints of {glyphs} unchanged glyph{plural}"));
        }
    }
}
