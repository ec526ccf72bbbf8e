//! Which glyphs `VARC` draws, and from which others. Its components are not drawn here.

use std::collections::BTreeSet;

use read_fonts::tables::varc::Varc;
use read_fonts::{FontData, FontRead};

/// Glyphs and components that are read. A CJK font has a few for each glyph.
const MAX_ENTRIES: usize = 1 << 22;

#[derive(Default)]
pub struct VariableComponents {
    pub composites: BTreeSet<usize>,
    pub bases: BTreeSet<usize>,
}

impl VariableComponents {
    /// `None` if the table is malformed or past the limit.
    pub fn read(table: &[u8]) -> Option<Self> {
        let varc = Varc::read(FontData::new(table)).ok()?;
        let (mut found, mut left) = (Self::default(), MAX_ENTRIES);
        for (place, glyph) in varc.coverage().ok()?.iter().enumerate() {
            found.composites.insert(glyph.to_u32() as usize);
            left = left.checked_sub(1)?;
            for component in varc.glyph(place).ok()?.components() {
                found.bases.insert(component.ok()?.gid().to_u32() as usize);
                left = left.checked_sub(1)?;
            }
        }
        Some(found)
    }
}
