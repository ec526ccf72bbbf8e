//! The winding number at a point, from a ray along an axis towards minus infinity.
//!
//! A piece counts if exactly one of its ends is at or below the ray, so a ray through a joint
//! counts it once. Over pieces that follow each other these counts telescope, so a whole branch of
//! the tree that lies behind the point is counted from its ends alone.

use kurbo::Point;
use wide::f32x8;

use crate::candidates::{FANOUT, Tree, bits};
use crate::curve::{max, min, span};
use crate::fill::Winding;
use crate::pieces::{Piece, Pieces};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    X = 0,
    Y = 1,
}

impl Axis {
    /// The coordinates of a point along this axis and across it.
    #[inline]
    pub fn split(self, point: Point) -> (f64, f64) {
        match self {
            Self::X => (point.x, point.y),
            Self::Y => (point.y, point.x),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Ray<'a> {
    pub axis: Axis,
    /// Where it starts, along the axis.
    pub start: f64,
    /// Where it runs, across the axis.
    pub level: f64,
    /// The piece that it starts on. It is not counted, and ties are broken by index against it.
    pub own: u32,
    /// Pieces that are expected to be near the start.
    pub companions: &'a [u32],
    /// Pieces nearer to the start than this are measured.
    pub margin: f64,
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub winding: Winding,
    /// The distance from the start to the nearest piece that is no companion, up to the margin.
    pub clearance: f64,
}

impl Ray<'_> {
    pub fn from_point(point: Point, margin: f64) -> Self {
        let (start, level) = (point.x, point.y);
        Self { axis: Axis::X, start, level, own: u32::MAX, companions: &[], margin }
    }

    /// How the winding changes on passing, against the ray, a path from `start` to `end`.
    #[inline]
    pub fn passing(&self, start: Point, end: Point) -> Winding {
        let below = |point| Winding::from(self.axis.split(point).1 <= self.level);
        match self.axis {
            Axis::X => below(end) - below(start),
            Axis::Y => below(start) - below(end),
        }
    }

    /// Where a piece meets the ray's line, along the axis.
    pub fn meeting(&self, piece: &Piece) -> f64 {
        let curve = &piece.curve;
        let ((along, across), (along_end, across_end)) =
            (self.axis.split(curve.start()), self.axis.split(curve.end()));
        if piece.straight {
            return along + (along_end - along) * ((self.level - across) / (across_end - across));
        }
        let t = curve.measured(|p| self.axis.split(p).1).solve(self.level, [0.0, 1.0]);
        curve.measured(|p| self.axis.split(p).0).at(t)
    }

    #[inline]
    pub fn cast(&self, pieces: &Pieces, tree: &Tree) -> Reading {
        let mut reading = Reading { winding: 0, clearance: self.margin };
        let (top, roots) = tree.roots();
        for root in 0..roots {
            self.descend(pieces, tree, top, root, &mut reading);
        }
        reading
    }

    fn descend(
        &self,
        pieces: &Pieces,
        tree: &Tree,
        level: usize,
        index: usize,
        reading: &mut Reading,
    ) {
        let node = tree.node(level, index);
        let (along, across) = (self.axis as usize, 1 - self.axis as usize);
        let (start, height) = (f32x8::splat(self.start as f32), f32x8::splat(self.level as f32));
        let spanned = node.low[across].simd_le(height) & height.simd_le(node.high[across]);
        let reached = (spanned & node.low[along].simd_le(start)).to_bitmask();
        let behind = reached & node.high[along].simd_lt(start).to_bitmask();
        let width = FANOUT.pow(level as u32);
        for lane in bits(behind.into()) {
            let first = (index * FANOUT + lane) * width;
            let last = (first + width).min(pieces.all.len()) - 1;
            reading.winding += self.passing_all(pieces, first as u32, last as u32);
        }
        for lane in bits((reached & !behind).into()) {
            match level {
                0 => self.count(pieces, (index * FANOUT + lane) as u32, reading),
                _ => self.descend(pieces, tree, level - 1, index * FANOUT + lane, reading),
            }
        }
    }

    /// Closed rings between the two pieces add nothing.
    #[inline]
    fn passing_all(&self, pieces: &Pieces, first: u32, last: u32) -> Winding {
        let (head, tail) = (pieces.ring_of(first), pieces.ring_of(last));
        let start_of = |piece| pieces.get(piece).curve.start();
        head.weight * self.passing(start_of(first), start_of(head.pieces.start))
            + tail.weight * self.passing(start_of(tail.pieces.start), pieces.get(last).curve.end())
    }

    #[inline]
    fn count(&self, pieces: &Pieces, index: u32, reading: &mut Reading) {
        let piece = pieces.get(index);
        let passing = self.passing(piece.curve.start(), piece.curve.end());
        if passing == 0 || index == self.own {
            return;
        }
        if self.is_behind(piece, index, &mut reading.clearance) {
            reading.winding += passing * pieces.ring_of(index).weight;
        }
    }

    /// Whether a piece that spans the ray's level does so behind its start.
    #[inline]
    pub fn is_behind(&self, piece: &Piece, index: u32, clearance: &mut f64) -> bool {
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
            if least > self.margin || most < -self.margin {
                return most < 0.0;
            }
        }
        let ahead = self.meeting(piece) - self.start;
        if ahead.abs() < *clearance && !self.companions.contains(&index) {
            *clearance = ahead.abs();
        }
        ahead < 0.0 || (ahead == 0.0 && index < self.own)
    }
}
