//! The winding number at a point, from a ray along an axis towards minus infinity.
//!
//! A piece counts if exactly one of its ends is at or below the ray, so a ray through a joint
//! counts it once. Over pieces that follow each other these counts telescope, so a whole branch of
//! the tree that lies behind the point is counted from its ends alone. In a leaf, the pieces that
//! plainly pass behind the point are counted eight at a time.

use std::hint::select_unpredictable;

use kurbo::{Point, Vec2};
use wide::{f32x8, i16x8, i32x4};

use crate::candidates::{FANOUT, MAX_ROOTS, Node, SECOND_STEP, Tree, bits, signs};
use crate::curve::{Cubic1, max, min, span};
use crate::fill::{FIRST, SECOND, Winding};
use crate::pieces::{Piece, Pieces};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    X = 0,
    Y = 1,
}

impl Axis {
    /// The axis that leaves an edge of this direction most squarely.
    #[inline]
    pub fn across(tangent: Vec2) -> Self {
        if tangent.y.abs() >= tangent.x.abs() { Self::X } else { Self::Y }
    }

    /// Whether the left side of an edge of this direction lies further along the axis.
    #[inline]
    pub fn has_left_ahead(self, tangent: Vec2) -> bool {
        self.split(&tangent.turn_90().to_point()).0 > 0.0
    }

    /// The coordinates of a point along this axis and across it.
    #[inline(always)]
    pub fn split(self, point: &Point) -> (f64, f64) {
        // The axis changes from ray to ray, so a branch on it would be mispredicted.
        let is_x = self == Self::X;
        (
            *select_unpredictable(is_x, &point.x, &point.y),
            *select_unpredictable(is_x, &point.y, &point.x),
        )
    }
}

#[derive(Clone, Copy)]
pub struct Ray {
    pub axis: Axis,
    /// Where it starts, along the axis.
    pub start: f64,
    /// Where it runs, across the axis.
    pub level: f64,
}

/// What a ray from a point on a piece finds.
#[derive(Clone, Copy)]
pub struct Reading {
    pub winding: Winding,
    /// The distance from the start to the nearest piece that is no companion, up to the margin.
    pub clearance: f64,
}

impl Ray {
    #[inline]
    pub fn new(axis: Axis, point: Point) -> Self {
        let (start, level) = axis.split(&point);
        Self { axis, start, level }
    }

    /// How the winding changes on passing, against the ray, a path from `start` to `end`.
    #[inline(always)]
    pub fn passing(self, start: &Point, end: &Point) -> Winding {
        let below = |point| Winding::from(self.axis.split(point).1 <= self.level);
        (below(end) - below(start)) * (1 - 2 * self.axis as Winding)
    }

    /// The same for a whole piece.
    #[inline(always)]
    pub fn passing_piece(self, piece: &Piece) -> Winding {
        self.passing(&piece.curve.0[0], &piece.curve.0[3])
    }

    /// The control points of a piece, along the axis and across it.
    #[inline(always)]
    fn view(self, piece: &Piece) -> (Cubic1, Cubic1) {
        let points = piece.curve.0.each_ref().map(|point| self.axis.split(point));
        (Cubic1(points.map(|point| point.0)), Cubic1(points.map(|point| point.1)))
    }

    /// Where a piece meets the ray's line, along the axis.
    #[inline(always)]
    pub fn meeting(self, piece: &Piece) -> f64 {
        let (along, across) = self.view(piece);
        if piece.straight {
            let ([start, .., end], [low, .., high]) = (along.0, across.0);
            return start + (end - start) * ((self.level - low) / (high - low));
        }
        along.at(across.solve(self.level, [0.0, 1.0]))
    }

    /// The winding at the start.
    pub fn winding(self, pieces: &Pieces, tree: &Tree) -> Winding {
        self.windings(0.0, pieces, tree)[0]
    }

    /// The windings at `offset` behind the start and ahead of it.
    pub fn windings(self, offset: f64, pieces: &Pieces, tree: &Tree) -> [Winding; 2] {
        let mut windings = [0; 2];
        let behind = self.sweep(
            offset,
            pieces,
            tree,
            #[inline(always)]
            |_, piece, step| {
                let ahead = self.ahead(piece, offset);
                windings[0] += if ahead < -offset { step } else { 0 };
                windings[1] += if ahead < offset { step } else { 0 };
            },
        );
        windings.map(|winding| winding + behind)
    }

    /// Reads from a point on the piece `own`, which is not counted. A tie with it is broken by
    /// index. `companions` are expected near, and `margin` is within that of the tree.
    pub fn read(
        self,
        own: u32,
        companions: &[u32],
        margin: f64,
        pieces: &Pieces,
        tree: &Tree,
    ) -> Reading {
        let (mut winding, mut clearance) = (0, margin);
        let behind = self.sweep(
            0.0,
            pieces,
            tree,
            #[inline(always)]
            |index, piece, step| {
                if index == own {
                    return;
                }
                let ahead = self.ahead(piece, margin);
                if ahead.abs() < clearance && !companions.contains(&index) {
                    clearance = ahead.abs();
                }
                winding += if ahead < 0.0 || (ahead == 0.0 && index < own) { step } else { 0 };
            },
        );
        Reading { winding: winding + behind, clearance }
    }

    /// How far ahead of the start a piece passes. Beyond `margin`, only the sign is right.
    #[inline(always)]
    fn ahead(self, piece: &Piece, margin: f64) -> f64 {
        if !piece.straight {
            // The strip around the chord mostly decides without solving.
            let (Cubic1(along), Cubic1(across)) = self.view(piece);
            let slope = (along[3] - along[0]) / (across[3] - across[0]);
            let ahead =
                |index: usize| along[index] - self.start + slope * (self.level - across[index]);
            let (least, most) = span([0, 1, 2, 3].map(ahead));
            let least = max(least, min(along[0], along[3]) - self.start);
            let most = min(most, max(along[0], along[3]) - self.start);
            if least > margin || most < -margin {
                return if most < 0.0 { most } else { least };
            }
        }
        self.meeting(piece) - self.start
    }

    /// Returns the winding from the pieces that plainly pass more than `offset` behind the start.
    /// Those that may pass within `offset` of it go to `visit`, with their step in winding.
    #[inline(always)]
    fn sweep(
        self,
        offset: f64,
        pieces: &Pieces,
        tree: &Tree,
        mut visit: impl FnMut(u32, &Piece, Winding),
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
                // Two short loops, whose counts are easier to predict than the place of each piece.
                let occupied =
                    in_doubt.iter().rev().fold(0, |all, &lanes| all << 1 | u64::from(lanes != 0));
                for node in bits(occupied) {
                    for lane in bits(in_doubt[node]) {
                        let index = ((nodes.start + node) * FANOUT * FANOUT + lane) as u32;
                        let piece = pieces.get(index);
                        let passing = self.passing_piece(piece);
                        if passing != 0 {
                            visit(index, piece, passing * piece.weight());
                        }
                    }
                }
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
