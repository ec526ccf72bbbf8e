//! Stage 2: a tree of boxes over the pieces, and the pairs whose boxes meet.
//!
//! Pieces that follow each other lie close together, so the tree simply groups them in eights, and
//! those groups in eights, without sorting. The eight boxes of a node are tested at once.

use kurbo::Point;
use wide::f32x8;

use crate::curve::{max, min};
use crate::fill::Winding;
use crate::pieces::{Piece, Pieces};

pub const FANOUT: usize = 8;

/// Scanning this many roots is quicker than descending through one more level.
const MAX_ROOTS: usize = 4;

/// Enough for the most segments that a shape may have.
const MAX_LEVELS: usize = 8;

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
    fn meeting(&self, other: Bounds) -> u32 {
        let on = |axis: usize| {
            self.low[axis].simd_le(f32x8::splat(other.high[axis]))
                & f32x8::splat(other.low[axis]).simd_le(self.high[axis])
        };
        (on(0) & on(1)).to_bitmask()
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

/// A bit for each piece of a leaf.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    /// By the axis of a ray: the winding is greater ahead of the piece than behind it.
    pub counts_up: [u8; 2],
    pub second: u8,
}

impl Marks {
    #[inline]
    fn of(pieces: &[Piece]) -> Self {
        let mut marks = Self::default();
        for (lane, piece) in pieces.iter().enumerate() {
            marks.counts_up[0] |= u8::from(piece.curve.chord().y < 0.0) << lane;
            marks.counts_up[1] |= u8::from(piece.curve.chord().x > 0.0) << lane;
            marks.second |= u8::from(piece.second) << lane;
        }
        marks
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

/// Lane `l` of node `n` is the box of piece `8n + l` at level 0, and above that of node `8n + l` of
/// the level below.
#[derive(Default)]
pub struct Tree {
    nodes: Vec<Node>,
    /// The first node of each level.
    levels: Vec<usize>,
    marks: Vec<Marks>,
    /// For the nodes above the leaves, but for the roots.
    loose_ends: Vec<LooseEnds>,
    slack: f64,
}

impl Tree {
    /// Each box is widened by `margin`.
    pub fn build(&mut self, rings: &Pieces, margin: f64, magnitude: f64) {
        let pieces = rings.all.as_slice();
        self.nodes.clear();
        self.levels.clear();
        self.levels.push(0);
        let margin = margin + magnitude * F32_ERROR;
        self.slack = margin + 2.0 * magnitude * F32_ERROR + margin / 16.0;
        self.marks.clear();
        self.marks.extend(pieces.chunks(FANOUT).map(Marks::of));
        let bounds = |piece: &Piece| {
            let (a, b) = (piece.curve.start(), piece.curve.end());
            Bounds {
                low: [(min(a.x, b.x) - margin) as f32, (min(a.y, b.y) - margin) as f32],
                high: [(max(a.x, b.x) + margin) as f32, (max(a.y, b.y) + margin) as f32],
            }
        };
        self.nodes.extend(pieces.chunks(FANOUT).map(|group| Node::of(group.iter().map(bounds))));
        let mut level = 0..self.nodes.len();
        while level.len() > if self.levels.len() == 1 { 1 } else { MAX_ROOTS } {
            self.levels.push(level.end);
            for first in level.clone().step_by(FANOUT) {
                let children = &self.nodes[first..level.end.min(first + FANOUT)];
                self.nodes.push(Node::of(children.iter().map(Node::bounds)));
            }
            level = level.end..self.nodes.len();
        }
        self.loose_ends.clear();
        for level in 1..self.levels.len() - 1 {
            let width = FANOUT.pow(level as u32 + 1);
            let ends = |first: usize| {
                loose_ends(rings, first as u32, (first + width).min(pieces.len()) as u32 - 1)
            };
            self.loose_ends.extend((0..pieces.len()).step_by(width).map(ends));
        }
    }

    #[inline]
    pub fn leaf(&self, index: usize) -> &Node {
        &self.nodes[index]
    }

    #[inline]
    fn node(&self, level: usize, index: usize) -> &Node {
        &self.nodes[self.levels[level] + index]
    }

    #[inline]
    pub fn marks(&self, leaf: usize) -> Marks {
        self.marks[leaf]
    }

    #[inline]
    pub fn loose_ends(&self, level: usize, index: usize) -> &LooseEnds {
        &self.loose_ends[self.levels[level] - self.levels[1] + index]
    }

    /// What is further than this inside the box of a piece is inside its tight box.
    #[inline]
    pub fn slack(&self) -> f64 {
        self.slack
    }

    /// Visits the pieces whose widened boxes meet the box from `low` to `high`.
    pub fn pieces_between(&self, low: Point, high: Point, mut visit: impl FnMut(u32)) {
        let place = |point: Point| [point.x as f32, point.y as f32];
        let bounds = Bounds { low: place(low), high: place(high) };
        self.walk(
            |node, _, _| node.meeting(bounds),
            |leaf| {
                let lanes = bits(self.nodes[leaf].meeting(bounds).into());
                lanes.for_each(|lane| visit((leaf * FANOUT + lane) as u32));
            },
        );
    }

    /// Visits the pairs `a + 1 < b` whose boxes meet, until `visit` returns false.
    #[inline]
    pub fn pairs(&self, mut visit: impl FnMut(u32, u32) -> bool) {
        /// Row `r` of a leaf against itself keeps the lanes from `r + 2`.
        const BEYOND_NEIGHBOURS: u64 = 0x0000_80c0_e0f0_f8fc;
        const LAST_WITH_FIRST: u64 = 1 << 56;
        let leaves = self.levels.get(1).copied().unwrap_or(self.nodes.len());
        let mut going = true;
        for (index, leaf) in self.nodes[..leaves].iter().enumerate() {
            let bounds = match self.levels.len() {
                1 => leaf.bounds(),
                _ => self.node(1, index / FANOUT).lane(index % FANOUT),
            };
            let from_here_on = |node: &Node, level: usize, parent: usize| {
                let first_child = index >> (FANOUT.ilog2() as usize * (level - 1));
                let skipped = first_child.saturating_sub(parent * FANOUT).min(FANOUT);
                node.meeting(bounds) >> skipped << skipped
            };
            self.walk(from_here_on, |other| {
                let row = |lane| u64::from(self.nodes[other].meeting(leaf.lane(lane)));
                let mut table = (0..FANOUT).fold(0, |all, lane| all | row(lane) << (FANOUT * lane));
                table &= match other - index {
                    0 => BEYOND_NEIGHBOURS,
                    1 => !LAST_WITH_FIRST,
                    _ => !0,
                };
                for bit in bits(table) {
                    let (a, b) = (index * FANOUT + bit / FANOUT, other * FANOUT + bit % FANOUT);
                    going = going && visit(a as u32, b as u32);
                }
            });
            if !going {
                return;
            }
        }
    }

    /// Visits the leaves that `select` leads to. Given a node above the leaves, with its level and
    /// index, it returns the children to go on to.
    #[inline(always)]
    pub fn walk(
        &self,
        mut select: impl FnMut(&Node, usize, usize) -> u32,
        mut visit: impl FnMut(usize),
    ) {
        let mut top = self.levels.len() - 1;
        let roots = self.nodes.len() - self.levels[top];
        // For each level: a node, and a bit for each one from there on that is still to be visited.
        let mut pending = [(0u32, 0u32); MAX_LEVELS];
        if top == 1 {
            // Most glyphs: all their leaves fit in one word.
            let children = |root| select(self.node(1, root), 1, root) << (FANOUT * root);
            (top, pending[0].1) = (0, (0..roots).map(children).fold(0, |all, more| all | more));
        } else {
            pending[top].1 = (1 << roots) - 1;
        }
        let mut level = top;
        loop {
            let (first, lanes) = pending[level];
            if level == 0 {
                for lane in bits(lanes.into()) {
                    visit(first as usize + lane);
                }
            } else if lanes != 0 {
                let index = (first + lanes.trailing_zeros()) as usize;
                pending[level].1 &= lanes - 1;
                pending[level - 1] =
                    ((index * FANOUT) as u32, select(self.node(level, index), level, index));
                level -= 1;
                continue;
            }
            if level == top {
                return;
            }
            level += 1;
        }
    }
}
