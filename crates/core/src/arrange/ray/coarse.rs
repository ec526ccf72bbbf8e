//! What the tree alone can tell about a ray.
//!
//! The counts of pieces that follow each other telescope, so a whole branch that lies behind the
//! start is counted from its ends. In a leaf, the pieces that plainly pass behind it are counted
//! eight at a time. The rest are *in doubt*, and left to exact arithmetic.

use wide::{f32x8, i16x8, i32x4};

use super::Ray;
use crate::arrange::candidates::{FANOUT, MAX_ROOTS, Node, SECOND_STEP, Tree, bits};
use crate::geometry::fill::{FIRST, SECOND, Winding};

impl Ray {
    /// Returns the winding from the pieces that plainly pass more than `offset` behind the start.
    /// Those that may pass within `offset` of it go to `note`: a leaf, and a bit for each lane.
    #[inline(always)]
    pub fn count_coarsely(
        self,
        offset: f64,
        tree: &Tree,
        mut note: impl FnMut(usize, u64),
    ) -> Winding {
        let (along, across) = (self.axis as usize, 1 - self.axis as usize);
        let (near, far) = (self.start - offset, self.start + offset);
        let (mut whole_branches, mut plain_pieces) = (0, 0);
        let [near_side, far_side, own] =
            [near, far, self.level].map(|value| f32x8::splat(value as f32));
        let reached = |node: &Node| {
            let spanned = node.low[across].simd_le(own) & own.simd_le(node.high[across]);
            (spanned & node.low[along].simd_le(far_side)).to_bitmask()
        };
        let select = |node: &Node, level: usize, index: usize| {
            let (reached, behind) =
                (reached(node), node.high[along].simd_lt(near_side).to_bitmask());
            for lane in bits((reached & behind).into()) {
                for (start, end, weight) in tree.loose_ends(level - 1, index * FANOUT + lane) {
                    whole_branches += weight * self.passing(start, end);
                }
            }
            (reached & !behind).into()
        };
        let [level, near, far] = tree.cells.of_ray(along, self.level, [near, far]);
        tree.walk(
            select,
            #[inline(always)]
            |nodes| {
                let (first, mut steps) = (nodes.start * FANOUT, i32x4::splat(0));
                let leaves = tree.leaves(nodes.clone());
                // The lanes in doubt, leaf by leaf, and a bit for each leaf that has any.
                let (mut lanes, mut in_doubt) = ([0; MAX_ROOTS * FANOUT], 0);
                for index in bits(tree.lanes(nodes, |node| reached(node).into())) {
                    let leaf = &leaves[index];
                    // The least of several differences has the sign of the worst of them.
                    let inside = level
                        .saturating_sub(leaf.low[across])
                        .min(leaf.high[across].saturating_sub(level));
                    let reached = inside.min(far.saturating_sub(leaf.low[along]));
                    let plain =
                        inside.min(near.saturating_sub(leaf.high[along])).simd_gt(i16x8::splat(0));
                    // A lane that passes a test holds -1.
                    steps += plain.dot(leaf.steps[along]);
                    let own = !(reached | plain).to_bitmask() as u8;
                    lanes[index % lanes.len()] = own;
                    in_doubt |= u64::from(own != 0) << index;
                }
                for index in bits(in_doubt) {
                    note(first + index, lanes[index % lanes.len()].into());
                }
                plain_pieces += as_winding(steps.reduce_add());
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
