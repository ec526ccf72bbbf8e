//! What the tree alone can tell about a ray.
//!
//! The counts of pieces that follow each other telescope, so a whole branch that lies behind the
//! start is counted from its ends. In a leaf, the pieces that plainly pass behind it are counted
//! eight at a time. The rest are *in doubt*, and left to exact arithmetic.

use wide::{f32x8, i16x8, i32x4};

use super::Ray;
use crate::arrange::candidates::{FANOUT, MAX_ROOTS, Node, SECOND_STEP, Tree, bits, signs};
use crate::geometry::fill::{FIRST, SECOND, Winding};

/// The pieces under one node of the lowest level: a bit for each fills a word.
pub const NODE_PIECES: usize = FANOUT * FANOUT;

impl Ray {
    /// Returns the winding from the pieces that plainly pass more than `offset` behind the start.
    /// Those that may pass within `offset` of it go to `note`: a node, and a word for each from there on.
    #[inline(always)]
    pub fn count_coarsely(
        self,
        offset: f64,
        tree: &Tree,
        mut note: impl FnMut(usize, [u64; MAX_ROOTS]),
    ) -> Winding {
        let (along, across) = (self.axis as usize, 1 - self.axis as usize);
        let (near, far) = (self.start - offset, self.start + offset);
        let (mut whole_branches, mut plain_pieces) = (0, 0);
        let select = |node: &Node, level: usize, index: usize| {
            let [near, far, own] = [near, far, self.level].map(|value| f32x8::splat(value as f32));
            let spanned = node.low[across].simd_le(own) & own.simd_le(node.high[across]);
            let reached = (spanned & node.low[along].simd_le(far)).to_bitmask();
            let behind = node.high[along].simd_lt(near).to_bitmask();
            for lane in bits((reached & behind).into()) {
                for (start, end, weight) in tree.loose_ends(level - 1, index * FANOUT + lane) {
                    whole_branches += weight * self.passing(start, end);
                }
            }
            (reached & !behind).into()
        };
        let cells = &tree.cells;
        let level = cells.of(across, self.level);
        let (near, far) =
            (cells.of(along, near) - cells.margin(), cells.of(along, far) + cells.margin());
        tree.walk(
            select,
            #[inline(always)]
            |nodes| {
                let (mut in_doubt, mut steps) = ([0; MAX_ROOTS], i32x4::splat(0));
                for (lanes, leaves) in
                    in_doubt.iter_mut().zip(tree.leaves(nodes.clone()).chunks(FANOUT))
                {
                    let mut certain = u64::MAX;
                    for pair in leaves.as_chunks().0.iter().rev() {
                        let pair = pair.each_ref().map(|leaf| {
                            // The least of several differences has the sign of the worst of them.
                            let inside = level
                                .saturating_sub(leaf.low[across])
                                .min(leaf.high[across].saturating_sub(level));
                            let reached = inside.min(far.saturating_sub(leaf.low[along]));
                            let plain = inside
                                .min(near.saturating_sub(leaf.high[along]))
                                .simd_gt(i16x8::splat(0));
                            // A lane that passes a test holds -1.
                            steps += plain.dot(leaf.steps[along]);
                            reached | plain
                        });
                        certain = certain << (2 * FANOUT) | signs(pair);
                    }
                    *lanes = !certain;
                }
                plain_pieces += as_winding(steps.reduce_add());
                note(nodes.start, in_doubt);
            },
        );
        whole_branches + plain_pieces
    }
}

/// A sum of the steps of fewer than half of [`SECOND_STEP`] pieces.
#[inline]
fn as_winding(steps: i32) -> Winding {
    const { assert!(MAX_ROOTS * FANOUT * FANOUT < SECOND_STEP as usize / 2) };
    let (steps, step) = (Winding::from(steps), Winding::from(SECOND_STEP));
    let second = (steps + step / 2) >> step.ilog2();
    FIRST * (steps - second * step) + SECOND * second
}
