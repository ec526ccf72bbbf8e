//! Stage 8: round to the grid.

use std::hint::select_unpredictable;

use kurbo::{Point, Rect};
use wide::f64x2;

use crate::Options;
use crate::geometry::curve::{ROUNDER, lanes, point_of, taxicab};
use crate::geometry::shape::{Degree, Segment, Shape};

/// Halves round up, so that a shape rounds alike wherever it stands.
#[inline]
pub fn nearest_integers(values: f64x2) -> f64x2 {
    let nearest = (values + ROUNDER) - ROUNDER;
    nearest + ((values - nearest).simd_eq(f64x2::splat(0.5)) & f64x2::splat(1.0))
}

#[derive(Clone, Copy, PartialEq)]
pub struct Grid {
    step: f64,
    /// Steps in a unit, if that is a whole number. Dividing by it gives the shortest decimals.
    steps_per_unit: Option<f64>,
    keep_input_points: bool,
    implied_points: bool,
    /// Moves the threshold between rounding down and up, in steps, to find a cleaner result.
    pub bias: [f64; 2],
    /// Unless 0, the bias also changes sign from place to place, in a pattern that this picks. The
    /// two sides of a sliver can then round apart.
    pub pattern: u64,
    /// If set, the bias applies only in this box, and only there may points slide.
    pub focus: Option<Rect>,
}

impl Grid {
    pub fn new(options: &Options) -> Option<Self> {
        let step = options.grid?;
        let steps = (1.0 / step).round();
        Some(Self {
            step,
            steps_per_unit: (1.0 / steps == step).then_some(steps),
            keep_input_points: options.keep_input_points,
            implied_points: options.implied_points,
            bias: [0.0; 2],
            pattern: 0,
            focus: None,
        })
    }

    pub fn step(&self) -> f64 {
        self.step
    }

    #[inline(always)]
    pub fn round_point(&self, point: Point) -> Point {
        let is_even = self.pattern == 0 && self.focus.is_none();
        let bias = f64x2::from_array(if is_even { self.bias } else { self.bias_at(point) });
        let value = lanes(point);
        let rounded = if self.step == 1.0 {
            nearest_integers(value + bias)
        } else {
            let steps = self.steps_per_unit.map_or(value / self.step, |steps| value * steps) + bias;
            let nearest = nearest_integers(steps);
            let rounded = self.steps_per_unit.map_or(nearest * self.step, |steps| nearest / steps);
            steps.abs().simd_ge(f64x2::splat(ROUNDER / 4.0)).select(value, rounded)
        };
        point_of(rounded)
    }

    pub fn is_in_focus(&self, point: Point) -> bool {
        self.focus.is_none_or(|focus| focus.contains(point))
    }

    #[cold]
    fn bias_at(&self, point: Point) -> [f64; 2] {
        if !self.is_in_focus(point) {
            return [0.0; 2];
        }
        if self.pattern == 0 {
            return self.bias;
        }
        const SCRAMBLE: u64 = 0x9e37_79b9_7f4a_7c15;
        // In eighths of a step, so that points which differ only by noise mostly round alike.
        let cell = |value: f64| (8.0 * value / self.step + 0.37) as i64 as u64;
        let stir = |hash: u64, value: u64| (hash.rotate_left(29) ^ value).wrapping_mul(SCRAMBLE);
        let hash = [self.pattern, cell(point.x), cell(point.y)].into_iter().fold(0, stir);
        [0, 1].map(
            |axis| if hash >> (62 + axis) & 1 == 0 { self.bias[axis] } else { -self.bias[axis] },
        )
    }

    /// Points within `noise` of the middle of their handles count as implied.
    pub fn round(&self, shape: &mut Shape, noise: f64) {
        // The first attempt on an integer grid gets a loop of its own, without the other settings.
        let plain = Self {
            step: 1.0,
            keep_input_points: false,
            bias: [0.0; 2],
            pattern: 0,
            focus: None,
            ..*self
        };
        if *self == plain {
            plain.round_contours(shape, noise)
        } else {
            self.round_contours(shape, noise)
        }
    }

    #[inline(always)]
    fn round_contours(&self, shape: &mut Shape, noise: f64) {
        for contour in &shape.contours {
            let segments = &mut shape.segments[contour.segments.clone()];
            // The segment before the current one, and its handle before rounding.
            let mut previous = segments.len() - 1;
            let mut old_handle = segments[previous].points[2];
            self.round_handles(&mut segments[previous]);
            let last_handle = old_handle;
            for index in 0..segments.len() {
                let [_, handle, next_old_handle, _] = segments[index].points;
                let handle = if index + 1 == segments.len() { last_handle } else { handle };
                self.round_handles(&mut segments[index]);
                let (before, after) = (&segments[previous], &segments[index]);
                let point = before.points[3];
                let implied = self.implied_points
                    & (before.degree == Degree::Quadratic)
                    & (after.degree == Degree::Quadratic)
                    & !before.end.is_new()
                    & (taxicab(old_handle.midpoint(handle) - point) <= noise);
                let stays = self.keep_input_points && !before.end.is_new();
                let stored = if stays { point } else { self.round_point(point) };
                let midpoint = before.points[2].midpoint(after.points[1]);
                let point = select_unpredictable(implied, midpoint, stored);
                (segments[previous].points[3], segments[index].points[0]) = (point, point);
                (previous, old_handle) = (index, next_old_handle);
            }
        }
    }

    #[inline(always)]
    fn round_handles(&self, segment: &mut Segment) {
        // Rounding the idle handles of a line costs less than a branch on the degree.
        if self.keep_input_points && (segment.degree == Degree::Line || segment.is_whole()) {
            return;
        }
        let [start, first, second, end] = segment.points;
        // A handle of no length stays on a point that stays.
        let round = |handle: Point, anchor: Point, t: f64| {
            let stays = self.keep_input_points && handle == anchor && (t == 0.0 || t == 1.0);
            if stays && segment.degree == Degree::Cubic { handle } else { self.round_point(handle) }
        };
        let handles = [round(first, start, segment.range[0]), round(second, end, segment.range[1])];
        segment.points[1..3].copy_from_slice(&handles);
    }
}
