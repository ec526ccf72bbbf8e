//! Stage 1: cut each segment at its x and y extrema.
//!
//! A monotone piece cannot cross itself, and its ends are its tight box.

use std::ops::Range;

use kurbo::{Point, Rect};
use wide::f64x2;

use crate::geometry::curve::{Cubic1, Curve, lanes, length, max, min};
use crate::geometry::fill::{FIRST, SECOND, Winding};
use crate::geometry::shape::{Contour, Degree, Shape};
use crate::geometry::tolerance::{SAME_PARAMETER, Scale, Tolerance};

/// With more contours than this, the tree over the pieces needs them sorted by place.
const UNSORTED_CONTOURS: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub curve: Curve,
    /// The part of the segment that this is.
    pub range: [f64; 2],
    pub segment: u32,
    pub ring: u32,
    pub straight: bool,
    /// It belongs to the second operand.
    pub second: bool,
}

impl Piece {
    /// What it adds to the winding on its left.
    #[inline]
    pub fn weight(&self) -> Winding {
        if self.second { SECOND } else { FIRST }
    }
    /// The parameter nearest to `point`, and the distance.
    #[inline]
    pub fn nearest(&self, point: Point) -> (f64, f64) {
        if !self.straight {
            return self.curve.nearest(point);
        }
        let (chord, offset) = (self.curve.chord(), point - self.curve.start());
        let t = min(max(offset.dot(chord) / chord.hypot2(), 0.0), 1.0);
        (t, length(offset - chord * t))
    }

    #[inline]
    pub fn box_is_near(&self, point: Point, distance: f64) -> bool {
        let [start, end, point] = [self.curve.start(), self.curve.end(), point].map(lanes);
        let (low, high) = (start.fast_min(end) - distance, start.fast_max(end) + distance);
        (low.simd_le(point) & point.simd_le(high)).all()
    }

    pub fn box_meets(&self, other: &Self, distance: f64) -> bool {
        let bounds = |piece: &Self| Rect::from_points(piece.curve.start(), piece.curve.end());
        bounds(self).inflate(distance, distance).overlaps(bounds(other))
    }
}

/// The pieces of one contour.
#[derive(Clone, Debug)]
pub struct Ring {
    pub pieces: Range<u32>,
    pub contour: u32,
    pub weight: Winding,
    pub closed: bool,
}

impl Ring {
    pub fn len(&self) -> u32 {
        self.pieces.end - self.pieces.start
    }

    /// The piece `steps` further on, going round at most once.
    #[inline]
    pub fn advance(&self, piece: u32, steps: u32) -> u32 {
        let next = piece + steps;
        if next >= self.pieces.end { next - self.len() } else { next }
    }
}

#[derive(Default)]
pub struct Pieces {
    pub all: Vec<Piece>,
    pub rings: Vec<Ring>,
}

impl Pieces {
    pub fn cut(&mut self, shape: &Shape, scale: Scale, tolerance: &Tolerance) {
        self.all.clear();
        self.rings.clear();
        if shape.contours.len() <= UNSORTED_CONTOURS {
            (0..shape.contours.len()).for_each(|index| self.add_ring(shape, index, tolerance));
            return;
        }
        let origin = shape.segments_of(&shape.contours[0])[0].points[0];
        let place = |contour: &Contour| {
            let offset = (shape.segments_of(contour)[0].points[0] - origin) / scale.extent;
            hilbert_order(offset.x, offset.y)
        };
        let mut order: Vec<_> = shape.contours.iter().map(place).zip(0..).collect();
        order.sort_unstable();
        order.into_iter().for_each(|(_, index)| self.add_ring(shape, index, tolerance));
    }

    #[inline]
    pub fn get(&self, piece: u32) -> &Piece {
        &self.all[piece as usize]
    }

    #[inline]
    pub fn ring_of(&self, piece: u32) -> &Ring {
        &self.rings[self.get(piece).ring as usize]
    }

    fn add_ring(&mut self, shape: &Shape, index: usize, tolerance: &Tolerance) {
        let contour = &shape.contours[index];
        let (first, ring) = (self.all.len() as u32, self.rings.len() as u32);
        let second = contour.weight == SECOND;
        for (id, segment) in contour.segments.clone().zip(shape.segments_of(contour)) {
            let (curve, straight) = (segment.curve(), segment.degree == Degree::Line);
            let whole =
                Piece { curve, range: [0.0, 1.0], segment: id as u32, ring, straight, second };
            if straight || has_monotone_handles(&curve) {
                self.all.push(whole);
            } else {
                self.add_parts(&whole, tolerance.overshoot());
            }
        }
        let pieces = first..self.all.len() as u32;
        if !pieces.is_empty() {
            let Contour { weight, closed, .. } = *contour;
            self.rings.push(Ring { pieces, contour: index as u32, weight, closed });
        }
    }

    fn add_parts(&mut self, whole: &Piece, overshoot: f64) {
        let mut cuts = [1.0; 5];
        let mut count = 0;
        for axis in [whole.curve.measured(|p| p.x), whole.curve.measured(|p| p.y)] {
            for t in real_turns(axis, overshoot) {
                cuts[count] = t;
                count += 1;
            }
        }
        cuts[..count].sort_unstable_by(f64::total_cmp);
        let (mut from, mut start) = (0.0, whole.curve.start());
        for &to in &cuts[..=count] {
            let mut curve = whole.curve.part([from, to]);
            curve.0[0] = start;
            if to == 1.0 {
                curve.0[3] = whole.curve.end();
            }
            if curve.end() != start && (to == 1.0 || to - from > SAME_PARAMETER) {
                self.all.push(Piece { curve, range: [from, to], ..*whole });
                (from, start) = (to, curve.end());
            }
        }
    }
}

#[inline]
fn has_monotone_handles(curve: &Curve) -> bool {
    let [a, b, c, d] = curve.0.map(lanes);
    let (legs, zero) = ([b - a, c - b, d - c], f64x2::splat(0.0));
    let rises = legs[0].fast_min(legs[1]).fast_min(legs[2]).simd_ge(zero);
    (rises | legs[0].fast_max(legs[1]).fast_max(legs[2]).simd_le(zero)).all()
}

/// The extrema beyond which the coordinate goes back by more than `overshoot`.
fn real_turns(axis: Cubic1, overshoot: f64) -> impl Iterator<Item = f64> {
    let (turns, count) = axis.turns();
    let mut levels = [axis.0[0], axis.0[3], axis.0[3], axis.0[3]];
    for index in 0..count {
        levels[index + 1] = axis.at(turns[index]);
    }
    let moves = move |from: usize| (levels[from + 1] - levels[from]).abs() > overshoot;
    (0..count).filter(move |&index| moves(index) && moves(index + 1)).map(move |index| turns[index])
}

/// The place on a Hilbert curve of a point within ±1 of the origin. That curve never jumps, so any
/// run of places has a small box.
fn hilbert_order(x: f64, y: f64) -> u64 {
    const BITS: u32 = 22;
    let cell = |value: f64| ((value + 1.0) * f64::from(1 << (BITS - 2))) as u64;
    let (mut x, mut y, mut place) = (cell(x), cell(y), 0);
    for bit in (0..BITS).rev() {
        let (right, upper) = (x >> bit & 1, y >> bit & 1);
        place = place << 2 | right << 1 | (right ^ upper);
        // The two lower quarters hold the curve mirrored in a diagonal.
        (x, y) = match (right, upper) {
            (0, 0) => (y, x),
            (1, 0) => (!y, !x),
            _ => (x, y),
        };
    }
    place
}
