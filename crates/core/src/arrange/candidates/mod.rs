//! Stage 2: a tree of boxes over the pieces, and the pairs whose boxes meet.
//!
//! Pieces that follow each other lie close together, so the tree simply groups them in eights, and
//! those groups in eights, without sorting. The eight boxes of a node are tested at once.

mod leaf;

use std::ops::Range;

use kurbo::{Point, Rect};
use wide::f32x8;

pub use self::leaf::SECOND_STEP;
use self::leaf::{Cells, Leaf, Spread};
use super::pieces::Pieces;
use crate::collections::branchless_vec::BranchlessVec;
use crate::geometry::fill::Winding;
use crate::geometry::tolerance::Scale;

pub const FANOUT: usize = 8;

/// Scanning this many roots is quicker than descending through one more level.
pub const MAX_ROOTS: usize = 4;

/// Pairs are handed on once this many tables have gathered.
const TABLES_AT_ONCE: usize = 64;

/// Enough for the most segments that a shape may have.
const MAX_LEVELS: usize = 7;

/// Covers the rounding of a coordinate to `f32`, as a share of the largest coordinate.
const F32_ERROR: f64 = 2.0 * f32::EPSILON as f64;

#[derive(Clone, Copy)]
struct Bounds {
    low: [f32; 2],
    high: [f32; 2],
}

/// Eight boxes, by axis.
#[derive(Clone, Copy)]
pub struct Node {
    pub low: [f32x8; 2],
    pub high: [f32x8; 2],
}

impl Node {
    #[inline]
    fn of(boxes: impl Iterator<Item = Bounds>) -> Self {
        let (mut low, mut high) = ([[f32::MAX; FANOUT]; 2], [[f32::MIN; FANOUT]; 2]);
        for (lane, bounds) in (0..FANOUT).zip(boxes) {
            for axis in 0..2 {
                (low[axis][lane], high[axis][lane]) = (bounds.low[axis], bounds.high[axis]);
            }
        }
        Self { low: low.map(f32x8::from_array), high: high.map(f32x8::from_array) }
    }

    #[inline]
    fn lane(&self, lane: usize) -> Bounds {
        let pick = |side: &[f32x8; 2]| [side[0].as_array()[lane], side[1].as_array()[lane]];
        Bounds { low: pick(&self.low), high: pick(&self.high) }
    }

    #[inline]
    fn bounds(&self) -> Bounds {
        let least = |lanes: f32x8| fold(lanes, |a, b| if a < b { a } else { b });
        let greatest = |lanes: f32x8| fold(lanes, |a, b| if a > b { a } else { b });
        Bounds { low: self.low.map(least), high: self.high.map(greatest) }
    }

    /// A bit for each box that meets `other`.
    #[inline]
    fn meeting(&self, other: Bounds) -> u64 {
        let on = |axis: usize| {
            self.low[axis].simd_le(f32x8::splat(other.high[axis]))
                & f32x8::splat(other.low[axis]).simd_le(self.high[axis])
        };
        (on(0) & on(1)).to_bitmask().into()
    }
}

#[inline]
fn fold(lanes: f32x8, pick: impl Fn(f32, f32) -> f32) -> f32 {
    let [a, b, c, d, e, f, g, h] = lanes.to_array();
    pick(pick(pick(a, e), pick(c, g)), pick(pick(b, f), pick(d, h)))
}

/// The positions of the set bits.
#[inline]
pub fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = mask.trailing_zeros() as usize;
        (mask != 0).then(|| {
            mask &= mask - 1;
            bit
        })
    })
}

/// The pairs of pieces between two leaves: a row of bits for each piece of the first.
#[derive(Clone, Copy, Default)]
pub struct Table {
    leaves: [u32; 2],
    bits: u64,
}

impl Table {
    pub const MOST_PAIRS: usize = FANOUT * FANOUT;

    #[inline]
    pub fn pairs(&self) -> impl Iterator<Item = [u32; 2]> {
        let [first, second] = self.leaves.map(|leaf| leaf * FANOUT as u32);
        bits(self.bits)
            .map(move |bit| [first + (bit / FANOUT) as u32, second + (bit % FANOUT) as u32])
    }
}

/// What is left of the pieces under a node once the closed rings are taken out: the end of one ring
/// and the start of another, each by its first and last point and its weight.
pub type LooseEnds = [(Point, Point, Winding); 2];

fn loose_ends(pieces: &Pieces, first: u32, last: u32) -> LooseEnds {
    let (head, tail) = (pieces.ring_of(first), pieces.ring_of(last));
    let start_of = |piece| pieces.get(piece).curve.start();
    [
        (start_of(first), start_of(head.pieces.start), head.weight),
        (start_of(tail.pieces.start), pieces.get(last).curve.end(), tail.weight),
    ]
}

/// Lane `l` of leaf `n` is the box of piece `8n + l`. Lane `l` of node `n` is the box of leaf
/// `8n + l` at level 0, and above that of node `8n + l` of the level below.
#[derive(Default)]
pub struct Tree {
    pub cells: Cells,
    leaves: Vec<Leaf>,
    nodes: Vec<Node>,
    /// The first node of each level.
    levels: Vec<usize>,
    /// For each node but the roots.
    loose_ends: Vec<LooseEnds>,
}

impl Tree {
    /// Boxes meet if they do after each is widened by `margin`.
    pub fn build(&mut self, rings: &Pieces, margin: f64, scale: Scale) {
        let pieces = rings.all.as_slice();
        let origin = pieces.first().map_or(Point::ZERO, |piece| piece.curve.start());
        self.cells = Cells::new(origin, scale.extent, margin);
        self.leaves.clear();
        self.nodes.clear();
        self.levels.clear();
        self.levels.push(0);
        let margin = margin + scale.magnitude * F32_ERROR;
        for group in pieces.chunks(FANOUT * FANOUT) {
            self.nodes.push(Node::of(group.chunks(FANOUT).map(|pieces| {
                let (leaf, [low, high]) = Leaf::of(pieces, &self.cells);
                self.leaves.push(leaf);
                Bounds {
                    low: low.map(|side| (side - margin) as f32),
                    high: high.map(|side| (side + margin) as f32),
                }
            })));
        }
        self.loose_ends.clear();
        let (mut level, mut width) = (0..self.nodes.len(), FANOUT * FANOUT);
        while level.len() > MAX_ROOTS {
            let ends = |first: usize| {
                loose_ends(rings, first as u32, (first + width).min(pieces.len()) as u32 - 1)
            };
            self.loose_ends.extend((0..pieces.len()).step_by(width).map(ends));
            self.levels.push(level.end);
            for first in level.clone().step_by(FANOUT) {
                let children = &self.nodes[first..level.end.min(first + FANOUT)];
                self.nodes.push(Node::of(children.iter().map(Node::bounds)));
            }
            (level, width) = (level.end..self.nodes.len(), width * FANOUT);
        }
    }

    /// The leaves under some nodes of level 0.
    #[inline]
    pub fn leaves(&self, nodes: Range<usize>) -> &[Leaf] {
        &self.leaves[nodes.start * FANOUT..self.leaves.len().min(nodes.end * FANOUT)]
    }

    /// The bits that `select` gives for each of some nodes of level 0, in one word.
    #[inline(always)]
    pub fn lanes(&self, nodes: Range<usize>, select: impl Fn(&Node) -> u64) -> u64 {
        self.nodes[nodes].iter().rev().fold(0, |lanes, node| lanes << FANOUT | select(node))
    }

    #[inline]
    pub fn loose_ends(&self, level: usize, index: usize) -> &LooseEnds {
        &self.loose_ends[self.levels[level] + index]
    }

    /// Visits the pieces whose widened boxes meet the box from `low` to `high`, and maybe others
    /// close by.
    pub fn pieces_between(&self, low: Point, high: Point, mut visit: impl FnMut(u32)) {
        let place = |point: Point| [point.x as f32, point.y as f32];
        let cell = |point: Point| [self.cells.of(0, point.x), self.cells.of(1, point.y)];
        let spread = Spread {
            low: cell(low).map(|side| side - self.cells.margin()),
            high: cell(high).map(|side| side + self.cells.margin()),
        };
        self.leaves_meeting(Bounds { low: place(low), high: place(high) }, 0, |leaf| {
            let lanes = bits(self.leaves[leaf].meeting([&spread; 2]) & 0xff);
            lanes.for_each(|lane| visit((leaf * FANOUT + lane) as u32));
        });
    }

    pub fn pieces_in(&self, area: Rect, visit: impl FnMut(u32)) {
        self.pieces_between(Point::new(area.x0, area.y0), Point::new(area.x1, area.y1), visit);
    }

    /// Visits the pairs `a + 1 < b` whose boxes meet, and maybe others close to that, until `visit`
    /// returns false.
    #[inline]
    pub fn pairs(
        &self,
        tables: &mut BranchlessVec<Table>,
        mut visit: impl FnMut(&[Table]) -> bool,
    ) {
        /// Row `r` of a leaf against itself keeps the lanes from `r + 2`.
        const BEYOND_NEIGHBOURS: u64 = 0x0000_80c0_e0f0_f8fc;
        const LAST_WITH_FIRST: u64 = 1 << 56;
        const KEPT_BY_DISTANCE: [u64; 3] = [BEYOND_NEIGHBOURS, !LAST_WITH_FIRST, !0];
        let both_margins = self.cells.margin() + self.cells.margin();
        tables.clear();
        for (index, leaf) in self.leaves.iter().enumerate() {
            let rows = leaf.spread(both_margins);
            self.leaves_meeting(
                self.nodes[index / FANOUT].lane(index % FANOUT),
                index,
                #[inline(always)]
                |other| {
                    let two = |row: usize| {
                        self.leaves[other].meeting([&rows[row], &rows[row + 1]]) << (FANOUT * row)
                    };
                    let table = (two(0) | two(2) | two(4) | two(6))
                        & KEPT_BY_DISTANCE[(other - index).min(2)];
                    tables.make_room(1);
                    tables.push_if(
                        table != 0,
                        Table { leaves: [index as u32, other as u32], bits: table },
                    );
                },
            );
            if tables.items().len() >= TABLES_AT_ONCE {
                if !visit(tables.items()) {
                    return;
                }
                tables.clear();
            }
        }
        visit(tables.items());
    }

    /// Visits the leaves, from `first` on, whose boxes meet `bounds`.
    #[inline(always)]
    fn leaves_meeting(&self, bounds: Bounds, first: usize, mut visit: impl FnMut(usize)) {
        let from_first_on = |lanes: u64, level: usize, node: usize| {
            let first_child = first >> (FANOUT.ilog2() as usize * level);
            let skipped = first_child.saturating_sub(node * FANOUT).min(MAX_ROOTS * FANOUT);
            lanes >> skipped << skipped
        };
        self.walk(
            |node, level, index| from_first_on(node.meeting(bounds), level, index),
            #[inline(always)]
            |nodes| {
                let lanes = self.lanes(nodes.clone(), |node| node.meeting(bounds));
                for lane in bits(from_first_on(lanes, 0, nodes.start)) {
                    visit(nodes.start * FANOUT + lane);
                }
            },
        );
    }

    /// Visits the nodes of level 0 that `select` leads to, up to [`MAX_ROOTS`] at once. Given a node
    /// above that level, with its level and index, `select` returns the children to go on to.
    #[inline(always)]
    pub fn walk(
        &self,
        mut select: impl FnMut(&Node, usize, usize) -> u64,
        mut visit: impl FnMut(Range<usize>),
    ) {
        let top = self.levels.len() - 1;
        let roots = self.nodes.len() - self.levels[top];
        if top == 0 {
            return visit(0..roots);
        }
        // For each level: a node, and a bit for each one from there on that is still to be visited.
        let mut pending = [(0, 0u64); MAX_LEVELS];
        pending[top].1 = (1 << roots) - 1;
        let mut level = top;
        while level <= top {
            let (first, lanes) = pending[level];
            if lanes == 0 {
                level += 1;
                continue;
            }
            let index = first + lanes.trailing_zeros() as usize;
            pending[level].1 &= lanes - 1;
            if level == 0 {
                visit(index..index + 1);
            } else {
                let node = &self.nodes[self.levels[level] + index];
                pending[level - 1] = (index * FANOUT, select(node, level, index));
                level -= 1;
            }
        }
    }
}

#[cfg(test)]
mod tests;
