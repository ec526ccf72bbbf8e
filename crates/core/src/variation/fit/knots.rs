//! The grid on which corrections are given, and the regions that interpolate on it.
//!
//! ```text
//!   a knot        /\          a jump       /|          |\
//!   at b    _____/  \____     at b    ____/ |___   ____| \___
//!                a b c                    a b c      a b c
//! ```
//!
//! A jump has two nodes. The inner holds up to one step before it, the outer from there on.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::variation::space::region::{ByAxis, Place, Span, Steps};
use crate::variation::space::sampling::{grid, grid_size};

/// One place on an axis at which values are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub knot: Steps,
    pub side: Side,
    /// It only follows a bend of the tracks: it is no stop of the input, no end and no jump.
    pub is_bend: bool,
}

/// Why a knot is there. Of several reasons, the last counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Bend,
    Stop,
    Jump,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Both,
    Inner,
    Outer,
}

impl Node {
    /// The inner node of a jump has the limit from its side.
    pub fn weight_of(self, span: Span) -> f64 {
        let starts_here = self.knot == if span.peak > 0 { span.start } else { span.end };
        if self.side == Side::Inner && starts_here { 0.0 } else { span.weight(self.knot.into()) }
    }

    /// Of two knots, the rounder has the wider of the nested tents.
    fn roundness(&self) -> u32 {
        if self.is_bend { self.knot.trailing_zeros() } else { u32::MAX }
    }

    /// Where its value is sampled.
    pub fn place(self) -> Steps {
        self.knot - if self.side == Side::Inner { self.knot.signum() } else { 0 }
    }
}

/// The nodes of one axis, ascending.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis(pub Vec<Node>);

impl Axis {
    fn new(knots: &BTreeMap<Steps, Kind>) -> Self {
        let nodes = |(&knot, &kind): (&Steps, &Kind)| {
            let sides: &[Side] = match kind {
                Kind::Jump if knot > 0 => &[Side::Inner, Side::Outer],
                Kind::Jump => &[Side::Outer, Side::Inner],
                _ => &[Side::Both],
            };
            sides.iter().map(move |&side| Node { knot, side, is_bend: kind == Kind::Bend })
        };
        Self(knots.iter().flat_map(nodes).collect())
    }

    /// The numbers of the nodes, knot by knot. The two of a jump stay or go together.
    pub fn by_knot(&self) -> impl Iterator<Item = Range<usize>> {
        self.0.chunk_by(|a, b| a.knot == b.knot).scan(0, |end, nodes| {
            *end += nodes.len();
            Some(*end - nodes.len()..*end)
        })
    }

    /// How far the middle node is on the way from the first to the last.
    pub fn share(&self, nodes: [usize; 3]) -> f64 {
        let [from, at, to] = nodes.map(|index| f64::from(self.0[index].knot));
        (at - from) / (to - from)
    }

    /// The node whose region also has weight at this one: the inner side of a jump for the outer,
    /// and otherwise the default, which applies everywhere.
    pub fn parent(&self, index: usize) -> Option<usize> {
        match self.0[index] {
            Node { knot: 0, .. } => None,
            Node { side: Side::Outer, knot, .. } => {
                index.checked_add_signed(-knot.signum() as isize)
            }
            _ => self.0.iter().position(|node| node.knot == 0),
        }
    }

    /// The span of the region that carries a node's difference from its parent.
    pub fn span(&self, axis: usize, index: usize) -> Option<Span> {
        self.span_among(axis, index, |_| true)
    }

    /// As [`Self::span`], but it reaches over the bends that are less round than its own knot.
    pub fn nested_span(&self, axis: usize, index: usize) -> Option<Span> {
        self.span_among(axis, index, |other| other.roundness() >= self.0[index].roundness())
    }

    /// The numbers of the nodes, each after all whose regions reach it.
    pub fn widest_first(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.0.len());
        let rank =
            |node: &Node| (node.knot != 0, Reverse(node.roundness()), node.side == Side::Outer);
        order.sort_by_key(|&index| rank(&self.0[index]));
        order
    }

    fn span_among(
        &self,
        axis: usize,
        index: usize,
        ends_it: impl Fn(&Node) -> bool,
    ) -> Option<Span> {
        let Node { knot: peak, side, .. } = self.0[index];
        let is_end = |node: &&Node| node.knot != peak && ends_it(node);
        let mut start = self.0[..index].iter().rfind(is_end).map_or(peak, |node| node.knot);
        let mut end = self.0[index..].iter().find(is_end).map_or(peak, |node| node.knot);
        if side == Side::Outer {
            *if peak > 0 { &mut start } else { &mut end } = peak;
        }
        (peak != 0).then_some(Span { axis, start, peak, end })
    }
}

/// For each axis, the coordinates of some nodes.
pub type Block = ByAxis<Place>;

#[derive(Clone)]
pub struct Grid {
    /// For each axis, its knots.
    knots: Vec<BTreeMap<Steps, Kind>>,
    ranges: Vec<[Steps; 2]>,
}

impl Grid {
    /// The default alone.
    pub fn new(ranges: &[[Steps; 2]]) -> Self {
        Self { knots: vec![BTreeMap::from([(0, Kind::Stop)]); ranges.len()], ranges: ranges.into() }
    }

    /// The end of that side of the axis becomes a knot too. Returns whether anything changed.
    pub fn add(&mut self, axis: usize, knot: Steps, kind: Kind) -> bool {
        let [low, high] = self.ranges[axis];
        if knot == 0 || knot < low || knot > high {
            return false;
        }
        let knots = &mut self.knots[axis];
        let before = knots.get(&knot).copied();
        for (knot, kind) in [(knot, kind), (if knot < 0 { low } else { high }, Kind::Stop)] {
            knots.entry(knot).and_modify(|known| *known = kind.max(*known)).or_insert(kind);
        }
        before != knots.get(&knot).copied()
    }

    pub fn has_node(&self, axis: usize, at: Steps) -> bool {
        let knots = &self.knots[axis];
        knots.contains_key(&at) || knots.get(&(at + at.signum())) == Some(&Kind::Jump)
    }

    pub fn is_node(&self, place: &[Steps]) -> bool {
        place.iter().enumerate().all(|(axis, &at)| self.has_node(axis, at))
    }

    pub fn jump_count(&self) -> usize {
        self.knots
            .iter()
            .flat_map(|knots| knots.values())
            .filter(|kind| **kind == Kind::Jump)
            .count()
    }

    pub fn axes(&self) -> Vec<Axis> {
        self.knots.iter().map(Axis::new).collect()
    }

    /// For each axis, where its nodes are sampled.
    pub fn stops(&self) -> Vec<Vec<Steps>> {
        let stops = |axis: &Axis| axis.0.iter().map(|node| node.place()).collect();
        self.axes().iter().map(stops).collect()
    }

    pub fn size(&self) -> usize {
        grid_size(&self.stops())
    }

    pub fn places(&self) -> Vec<Place> {
        grid(&self.stops()).collect()
    }

    /// The nodes on either side of a coordinate, unless it is at one. Past the last, that is the end
    /// of the axis.
    pub fn around(&self, axis: usize, at: Steps) -> Option<[Steps; 2]> {
        if self.has_node(axis, at) {
            return None;
        }
        // Only a jump farther out than `at` has its inner node before its knot.
        let node = |(&knot, &kind): (&Steps, &Kind)| {
            knot - if kind == Kind::Jump && knot.abs() > at.abs() { knot.signum() } else { 0 }
        };
        let (knots, [low, high]) = (&self.knots[axis], self.ranges[axis]);
        Some([
            knots.range(..at).next_back().map_or(low, node),
            knots.range(at..).next().map_or(high, node),
        ])
    }

    /// The parts that the jumps cut the grid into.
    pub fn blocks(&self) -> Vec<Block> {
        let parts = |axis: &Axis| {
            let parts = axis.0.chunk_by(|a, b| a.knot != b.knot);
            Vec::from_iter(parts.map(|part| Place::from_iter(part.iter().map(|node| node.place()))))
        };
        let parts = Vec::from_iter(self.axes().iter().map(parts));
        let slices = Vec::from_iter(parts.iter().map(Vec::from_iter));
        grid(&slices).map(|block| block.into_iter().cloned().collect()).collect()
    }
}
