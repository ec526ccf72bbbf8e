//! The winding number at a point, from a ray along an axis towards minus infinity.
//!
//! A piece counts if exactly one of its ends is at or below the ray, so a ray through a joint
//! counts it once. Over pieces that follow each other these counts telescope, so a whole branch of
//! the tree that lies behind the point is counted from its ends alone. In a leaf, the pieces that
//! plainly pass behind the point are counted eight at a time.

use kurbo::Point;
use wide::f32x8;

use crate::candidates::{FANOUT, Node, Tree, bits};
use crate::curve::{max, min, span};
use crate::fill::{FIRST, SECOND, Winding};
use crate::pieces::{Piece, Pieces};

/// The number of set bits. The oldest x86-64 has no instruction for it.
const ONES: [u8; 256] = {
    let (mut ones, mut byte) = ([0; 256], 0);
    while byte < 256 {
        ones[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    ones
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    X = 0,
    Y = 1,
}

impl Axis {
    /// The axis that leaves an edge of this direction most squarely.
    #[inline]
    pub fn across(tangent: kurbo::Vec2) -> Self {
        if tangent.y.abs() >= tangent.x.abs() { Self::X } else { Self::Y }
    }

    /// The coordinates of a point along this axis and across it.
    #[inline(always)]
    pub fn split(self, point: Point) -> (f64, f64) {
        match self {
            Self::X => (point.x, point.y),
            Self::Y => (point.y, point.x),
        }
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

/// Compiles `$body` once for each axis, with `$ray` bound to a ray whose axis is a constant.
macro_rules! for_its_axis {
    ($from:expr, |$ray:ident| $body:expr) => {
        match $from.axis {
            Axis::X => {
                let $ray = Ray { axis: Axis::X, ..$from };
                $body
            }
            Axis::Y => {
                let $ray = Ray { axis: Axis::Y, ..$from };
                $body
            }
        }
    };
}

impl Ray {
    #[inline]
    pub fn new(axis: Axis, point: Point) -> Self {
        let (start, level) = axis.split(point);
        Self { axis, start, level }
    }

    /// How the winding changes on passing, against the ray, a path from `start` to `end`.
    #[inline(always)]
    pub fn passing(self, start: Point, end: Point) -> Winding {
        let below = |point| Winding::from(self.axis.split(point).1 <= self.level);
        match self.axis {
            Axis::X => below(end) - below(start),
            Axis::Y => below(start) - below(end),
        }
    }

    /// Where a piece meets the ray's line, along the axis.
    #[inline(always)]
    pub fn meeting(self, piece: &Piece) -> f64 {
        let curve = &piece.curve;
        let ((along, across), (along_end, across_end)) =
            (self.axis.split(curve.start()), self.axis.split(curve.end()));
        if piece.straight {
            return along + (along_end - along) * ((self.level - across) / (across_end - across));
        }
        let t = curve.measured(|p| self.axis.split(p).1).solve(self.level, [0.0, 1.0]);
        curve.measured(|p| self.axis.split(p).0).at(t)
    }

    /// The winding at the start.
    pub fn winding(self, pieces: &Pieces, tree: &Tree) -> Winding {
        self.windings(0.0, pieces, tree)[0]
    }

    /// The windings at `offset` behind the start and ahead of it.
    pub fn windings(self, offset: f64, pieces: &Pieces, tree: &Tree) -> [Winding; 2] {
        for_its_axis!(self, |ray| {
            let mut windings = [0; 2];
            let behind = ray.sweep(offset, pieces, tree, |_, piece, step| {
                let ahead = ray.ahead(piece, offset);
                windings[0] += if ahead < -offset { step } else { 0 };
                windings[1] += if ahead < offset { step } else { 0 };
            });
            windings.map(|winding| winding + behind)
        })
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
        for_its_axis!(self, |ray| {
            let (mut winding, mut clearance) = (0, margin);
            let behind = ray.sweep(0.0, pieces, tree, |index, piece, step| {
                if index == own {
                    return;
                }
                let ahead = ray.ahead(piece, margin);
                if ahead.abs() < clearance && !companions.contains(&index) {
                    clearance = ahead.abs();
                }
                winding += if ahead < 0.0 || (ahead == 0.0 && index < own) { step } else { 0 };
            });
            Reading { winding: winding + behind, clearance }
        })
    }

    /// How far ahead of the start a piece passes. Beyond `margin`, only the sign is right.
    #[inline(always)]
    fn ahead(self, piece: &Piece, margin: f64) -> f64 {
        if !piece.straight {
            // The strip around the chord mostly decides without solving.
            let (along, across) = self.axis.split(piece.curve.start());
            let (along_end, across_end) = self.axis.split(piece.curve.end());
            let slope = (along_end - along) / (across_end - across);
            let ahead = piece.curve.measured(|point| {
                let (along, across) = self.axis.split(point);
                along - self.start + slope * (self.level - across)
            });
            let (least, most) = span(ahead.0);
            let least = max(least, min(along, along_end) - self.start);
            let most = min(most, max(along, along_end) - self.start);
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
        let splat = |value: f64| f32x8::splat(value as f32);
        let (along, across) = (self.axis as usize, 1 - self.axis as usize);
        let (near, far, level) =
            (splat(self.start - offset), splat(self.start + offset), splat(self.level));
        let (above, below) = (splat(self.level + tree.slack()), splat(self.level - tree.slack()));
        let reached = |node: &Node| {
            let spanned = node.low[across].simd_le(level) & level.simd_le(node.high[across]);
            (spanned & node.low[along].simd_le(far)).to_bitmask()
        };
        let behind = |node: &Node| node.high[along].simd_lt(near);

        let (mut winding, mut whole_branches) = (0, 0);
        let select = |node: &Node, level: usize, index: usize| {
            let reached = reached(node);
            if level == 1 {
                return reached;
            }
            let behind = behind(node).to_bitmask();
            for lane in bits((reached & behind).into()) {
                for &(start, end, weight) in tree.loose_ends(level - 1, index * FANOUT + lane) {
                    whole_branches += weight * self.passing(start, end);
                }
            }
            reached & !behind
        };
        tree.walk(select, |leaf| {
            let (node, marks) = (tree.leaf(leaf), tree.marks(leaf));
            let through = node.low[across].simd_lt(below) & above.simd_lt(node.high[across]);
            let plain = (through & behind(node)).to_bitmask() as u8;
            let count = |lanes: u8| {
                let ones = |lanes: u8| Winding::from(ONES[usize::from(lanes)]);
                ones(lanes & marks.counts_up[along]) - ones(lanes & !marks.counts_up[along])
            };
            winding += FIRST * count(plain);
            if marks.second != 0 {
                winding += (SECOND - FIRST) * count(plain & marks.second);
            }
            for lane in bits((reached(node) & !u32::from(plain)).into()) {
                let index = (leaf * FANOUT + lane) as u32;
                let piece = pieces.get(index);
                let passing = self.passing(piece.curve.start(), piece.curve.end());
                if passing != 0 {
                    visit(index, piece, passing * piece.weight());
                }
            }
        });
        winding + whole_branches
    }
}
