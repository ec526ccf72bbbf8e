//! What the glyphs done so far mean for the composites that use them.

use std::collections::{BTreeMap, BTreeSet};

use super::dependencies::Node;
use super::flat::Revisions;

#[derive(Default)]
pub(super) struct BaseChanges {
    pub revisions: Revisions,
    /// The bases that changed, or that use one that did.
    pub redrawn: BTreeSet<usize>,
    /// The bases that must not change, each with the reason.
    pub vetoed: BTreeMap<usize, String>,
}

impl BaseChanges {
    /// Whether any glyph that `node` uses has changed.
    pub fn redraws(&self, node: &Node) -> bool {
        node.bases().any(|base| self.redrawn.contains(&base))
    }
}
