//! What follows for a composite from its bases.

use std::collections::BTreeSet;

use overlap_core::VariablePath;

use crate::formats::binary::job::face_glyphs::FaceGlyphs;
use crate::formats::binary::outlines::VaryingGlyph;
use crate::model::limits::COMPONENT_DEPTH;

/// Whether a glyph, which draws `path`, only sets glyphs that are `clean` beside each other. It is then
/// clean itself, and as true to its shape as they are.
pub fn is_clean_by_its_parts(
    set: &FaceGlyphs,
    index: usize,
    glyph: &dyn VaryingGlyph,
    path: &VariablePath,
    clean: &BTreeSet<usize>,
) -> bool {
    set.outlines.bases(index).iter().all(|base| clean.contains(base))
        && glyph.moved_parts(index).is_some_and(|parts| path.keeps_apart(&parts))
}

/// The glyphs by depth. Those in a circle, or nested past the limit, come last.
pub fn levels(uses: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let (mut levels, mut is_placed) = (Vec::new(), vec![false; uses.len()]);
    let mut pending = Vec::from_iter(0..uses.len());
    while levels.is_empty() || !pending.is_empty() {
        let is_ready = |index: &usize| {
            levels.len() > COMPONENT_DEPTH || uses[*index].iter().all(|&base| is_placed[base])
        };
        let (level, rest): (Vec<usize>, _) = pending.into_iter().partition(is_ready);
        level.iter().for_each(|&index| is_placed[index] = true);
        levels.push(level);
        pending = rest;
    }
    levels
}
