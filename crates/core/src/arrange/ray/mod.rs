//! The winding number at a point, from a ray along an axis towards minus infinity.
//!
//! A piece counts if exactly one of its ends is at or below the ray, so a ray through a joint
//! counts it once. The tree counts most pieces (`coarse`), and the rest are solved, for one ray
//! (`exact`) or for many (`batch`).

pub mod batch;
mod coarse;
mod exact;

use std::hint::select_unpredictable;

use kurbo::{Point, Vec2};

use super::pieces::Piece;
use crate::geometry::curve::Cubic1;
use crate::geometry::fill::Winding;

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
}
