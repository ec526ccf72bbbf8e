//! The grid on which corrections are given, and the regions that interpolate on it.
//!
//! ```text
//!   a knot        /\          a jump       /|          |\
//!   at b    _____/  \____     at b    ____/ |___   ____| \___
//!                a b c                    a b c      a b c
//! ```
//!
//! A jump has two nodes. The inner holds up to one step before it, the outer from there on.

use std::collections::BTreeMap;

use crate::variation::space::region::{ByAxis, Place, Span, Steps};
use crate::variation::space::sampling::{grid, grid_size};

/// One place on an axis at which values are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub knot: Steps,
    pub side: Side,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Both,
    Inner,
    Outer,
}

impl Node {
    /// Where its value is sampled.
    pub fn place(self) -> Steps {
        self.knot - if self.side == Side::Inner { self.knot.signum() } else { 0 }
    }
}

/// The nodes of one axis, ascending.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis(pub Vec<Node>);

impl Axis {
    fn new(knots: &BTreeMap<Steps, bool>) -> Self {
        let nodes = |(&knot, &jumps): (&Steps, &bool)| {
            let sides: &[Side] = match jumps {
                false => &[Side::Both],
                true if knot > 0 => &[Side::Inner, Side::Outer],
                true => &[Side::Outer, Side::Inner],
            };
            sides.iter().map(move |&side| Node { knot, side })
        };
        Self(knots.iter().flat_map(nodes).collect())
    }

    /// The node whose region also has weight at this one: the inner side of a jump for the outer,
    /// and otherwise the default, which applies everywhere.
    pub fn parent(&self, index: usize) -> Option<usize> {
        match self.0[index] {
            Node { knot: 0, .. } => None,
            Node { side: Side::Outer, knot } => index.checked_add_signed(-knot.signum() as isize),
            _ => self.0.iter().position(|node| node.knot == 0),
        }
    }

    /// The span of the region that carries a node's difference from its parent.
    pub fn span(&self, axis: usize, index: usize) -> Option<Span> {
        let Node { knot: peak, side } = self.0[index];
        let knots = || self.0.iter().map(|node| node.knot);
        let mut start = knots().rfind(|&knot| knot < peak).unwrap_or(peak);
        let mut end = knots().find(|&knot| knot > peak).unwrap_or(peak);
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
    /// For each axis, its knots, and whether values jump at each.
    knots: Vec<BTreeMap<Steps, bool>>,
    ranges: Vec<[Steps; 2]>,
}

impl Grid {
    /// The default alone.
    pub fn new(ranges: &[[Steps; 2]]) -> Self {
        Self { knots: vec![BTreeMap::from([(0, false)]); ranges.len()], ranges: ranges.into() }
    }

    /// The end of that side of the axis becomes a knot too. Returns whether anything changed.
    pub fn add(&mut self, axis: usize, knot: Steps, jumps: bool) -> bool {
        let [low, high] = self.ranges[axis];
        if knot == 0 || knot < low || knot > high {
            return false;
        }
        let knots = &mut self.knots[axis];
        let before = knots.get(&knot).copied();
        *knots.entry(knot).or_default() |= jumps;
        knots.entry(if knot < 0 { low } else { high }).or_default();
        before != knots.get(&knot).copied()
    }

    pub fn has_node(&self, axis: usize, at: Steps) -> bool {
        let knots = &self.knots[axis];
        knots.contains_key(&at) || knots.get(&(at + at.signum())) == Some(&true)
    }

    pub fn jump_count(&self) -> usize {
        self.knots.iter().flat_map(|knots| knots.values()).filter(|jumps| **jumps).count()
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
        let node = |(&knot, &jumps): (&Steps, &bool)| {
            knot - if jumps && knot.abs() > at.abs() { knot.signum() } else { 0 }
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
