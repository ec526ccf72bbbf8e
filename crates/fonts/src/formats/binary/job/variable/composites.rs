//! What follows for a composite from its bases.

use std::collections::{BTreeMap, BTreeSet};

use overlap_core::VariablePath;

use crate::Status;
use crate::formats::binary::job::face_glyphs::FaceGlyphs;
use crate::formats::binary::outlines::{Redrawn, Revisions, VaryingGlyph};
use crate::model::limits::COMPONENT_DEPTH;

/// What has become of the glyphs that others use.
#[derive(Default)]
pub struct Bases {
    pub revisions: Revisions,
    /// Those that overlap, and could not be changed.
    pub left: BTreeSet<usize>,
    /// Those that are known to have no overlap, or none any more.
    pub clean: BTreeSet<usize>,
    /// Those that must not change, each with the reason.
    pub vetoed: BTreeMap<usize, String>,
}

impl Bases {
    /// `status` is `None` for a glyph that is not selected.
    pub fn record(&mut self, index: usize, status: Option<&Status>, redrawn: Option<Redrawn>) {
        self.revisions.remove(&index);
        self.revisions.extend(redrawn.map(|redrawn| (index, redrawn)));
        self.left.remove(&index);
        self.clean.remove(&index);
        match status {
            Some(Status::Left(_)) => _ = self.left.insert(index),
            Some(Status::Clean | Status::Changed | Status::Decomposed | Status::FixedInBase) => {
                self.clean.insert(index);
            }
            _ => {}
        }
    }
}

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
