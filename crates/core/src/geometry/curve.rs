//! Arithmetic on cubics, to which lines and quadratics are raised.
//!
//! Only `+ - * /` and `sqrt` are used: they round alike on every platform.

use kurbo::{Point, Vec2};
use wide::f64x2;

use super::tolerance::FINAL_STEP;

/// Bisection alone exhausts a parameter's digits in fewer steps than this.
const MAX_STEPS: usize = 64;

/// Adding this rounds to an integer without a library call, and leaves it in the lowest bits.
pub const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Exact where `a` and `b` agree, so that an upright edge stays upright.
#[inline]
pub fn lerp(a: Point, b: Point, t: f64) -> Point {
    a + (b - a) * t
}

#[inline]
pub fn mix([from, to]: [f64; 2], t: f64) -> f64 {
    from * (1.0 - t) + to * t
}

#[inline]
pub fn length(v: Vec2) -> f64 {
    v.hypot2().sqrt()
}

/// Between the length and √2 times the length, without a root.
#[inline]
pub fn taxicab(v: Vec2) -> f64 {
    v.x.abs() + v.y.abs()
}

/// The smaller of two numbers, neither NaN. One instruction, unlike `f64::min`.
#[inline]
pub fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
pub fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Equality without a branch on x alone, which upright edges would make unpredictable.
#[inline]
pub fn same(a: Point, b: Point) -> bool {
    lanes(a).simd_eq(lanes(b)).all()
}

/// A point as one vector.
#[inline]
pub fn lanes(point: Point) -> f64x2 {
    f64x2::from_array([point.x, point.y])
}

#[inline]
pub fn point_of(lanes: f64x2) -> Point {
    Point::new(lanes.as_array()[0], lanes.as_array()[1])
}

/// The least and the greatest of four numbers.
#[inline]
pub fn span([a, b, c, d]: [f64; 4]) -> (f64, f64) {
    (min(min(a, b), min(c, d)), max(max(a, b), max(c, d)))
}

/// A cubic in one dimension, by its Bernstein coefficients.
#[derive(Clone, Copy)]
pub struct Cubic1(pub [f64; 4]);

impl Cubic1 {
    #[inline]
    fn powers(self) -> [f64; 4] {
        let [a, b, c, d] = self.0;
        [a, 3.0 * (b - a), 3.0 * ((c - b) - (b - a)), (d - a) - 3.0 * (c - b)]
    }

    #[inline]
    pub fn at(self, t: f64) -> f64 {
        let [c0, c1, c2, c3] = self.powers();
        c0 + t * (c1 + t * (c2 + t * c3))
    }

    /// The parameters inside (0, 1) at which it turns back, in order, and how many there are.
    pub fn turns(self) -> ([f64; 2], usize) {
        let [_, c1, c2, c3] = self.powers();
        let discriminant = c2 * c2 - 3.0 * c3 * c1;
        if discriminant <= 0.0 {
            return ([0.0; 2], 0);
        }
        // This form stays exact as the derivative becomes linear: the spare root goes to infinity.
        let q = -(c2 + discriminant.sqrt().copysign(c2));
        let (first, second) = (c1 / q, q / (3.0 * c3));
        let inside = |t: f64| t > 0.0 && t < 1.0;
        match (inside(first), inside(second)) {
            (true, true) => ([min(first, second), max(first, second)], 2),
            (true, false) => ([first, 0.0], 1),
            (false, true) => ([second, 0.0], 1),
            (false, false) => ([0.0; 2], 0),
        }
    }

    /// Where it reaches `level` within a range on which it is monotone, or the nearer end.
    pub fn solve(self, level: f64, [mut low, mut high]: [f64; 2]) -> f64 {
        let [c0, c1, c2, c3] = self.powers();
        let value = |t: f64| (c0 - level) + t * (c1 + t * (c2 + t * c3));
        let (at_low, at_high) = (value(low), value(high));
        if at_low == 0.0 || at_high == 0.0 || (at_low < 0.0) == (at_high < 0.0) {
            return if at_low.abs() <= at_high.abs() { low } else { high };
        }
        let mut t = mix([low, high], parabola_root([at_low, value(0.5 * (low + high)), at_high]));
        for _ in 0..MAX_STEPS {
            let here = value(t);
            if here == 0.0 {
                break;
            }
            let step = here / (c1 + t * (2.0 * c2 + t * 3.0 * c3));
            if step.abs() < FINAL_STEP {
                return min(max(t - step, low), high);
            }
            (low, high) = if (here < 0.0) == (at_low < 0.0) { (t, high) } else { (low, t) };
            let next = t - step;
            t = if next > low && next < high { next } else { 0.5 * (low + high) };
        }
        t
    }
}

/// Where the parabola through values at 0, ½ and 1 changes sign. For a raised quadratic this leaves
/// Newton's method nothing to do.
#[inline]
fn parabola_root([first, middle, last]: [f64; 3]) -> f64 {
    let (slope, bend) = (4.0 * middle - 3.0 * first - last, 2.0 * (first + last) - 4.0 * middle);
    let root = -2.0 * first / (slope + (slope * slope - 4.0 * bend * first).sqrt().copysign(last));
    if root > 0.0 && root < 1.0 { root } else { 0.5 }
}

/// A cubic in the plane.
#[derive(Clone, Copy, Debug, Default)]
pub struct Curve(pub [Point; 4]);

impl Curve {
    #[inline]
    pub fn line(start: Point, end: Point) -> Self {
        let third = (end - start) * (1.0 / 3.0);
        Self([start, start + third, end - third, end])
    }

    #[inline]
    pub fn quadratic(start: Point, handle: Point, end: Point) -> Self {
        Self([start, lerp(start, handle, 2.0 / 3.0), lerp(end, handle, 2.0 / 3.0), end])
    }

    #[inline]
    pub fn start(&self) -> Point {
        self.0[0]
    }

    #[inline]
    pub fn end(&self) -> Point {
        self.0[3]
    }

    #[inline]
    pub fn chord(&self) -> Vec2 {
        self.0[3] - self.0[0]
    }

    /// Whether the two chords run about the same way.
    pub fn runs_along(&self, other: &Self) -> bool {
        const LEAST_COSINE: f64 = 0.8;
        let (own, other) = (self.chord(), other.chord());
        let along = own.dot(other);
        along > 0.0 && along * along > LEAST_COSINE * LEAST_COSINE * own.hypot2() * other.hypot2()
    }

    /// The sides of the control polygon. Every tangent is a positive mix of them.
    #[inline]
    pub fn legs(&self) -> [Vec2; 3] {
        let [a, b, c, d] = self.0;
        [b - a, c - b, d - c]
    }

    /// No less than the length of the curve.
    pub fn polygon_length(&self) -> f64 {
        self.legs().into_iter().map(length).sum()
    }

    /// Its length, to a percent if it is monotone: the mean of its chord and its control polygon.
    pub fn rough_length(&self) -> f64 {
        (length(self.chord()) + self.polygon_length()) / 2.0
    }

    /// One number for each control point, which is a cubic if `measure` is affine.
    #[inline]
    pub fn measured(&self, measure: impl Fn(Point) -> f64) -> Cubic1 {
        let [a, b, c, d] = self.0;
        Cubic1([measure(a), measure(b), measure(c), measure(d)])
    }

    #[inline]
    fn last_leg(&self, t: f64) -> (Point, Point) {
        let [a, b, c, d] = self.0;
        let middle = lerp(b, c, t);
        (lerp(lerp(a, b, t), middle, t), lerp(middle, lerp(c, d, t), t))
    }

    #[inline]
    pub fn at(&self, t: f64) -> Point {
        if t == 1.0 { self.end() } else { self.at_with_derivative(t).0 }
    }

    #[inline]
    pub fn at_with_derivative(&self, t: f64) -> (Point, Vec2) {
        let (from, to) = self.last_leg(t);
        (lerp(from, to, t), (to - from) * 3.0)
    }

    /// The part between two parameters, reversed if they descend.
    #[inline]
    pub fn part(&self, [from, to]: [f64; 2]) -> Self {
        let ((a, b), (c, d)) = (self.last_leg(from), self.last_leg(to));
        Self([lerp(a, b, from), lerp(a, b, to), lerp(c, d, from), lerp(c, d, to)])
    }

    /// The signed area between the curve and the lines from its ends to `origin`.
    #[inline]
    pub fn area_around(&self, origin: Point) -> f64 {
        let [a, b, c, d] = self.0;
        let (a, b, c, d) = (a - origin, b - origin, c - origin, d - origin);
        let near = 6.0 * (a.cross(b) + c.cross(d));
        (near + 3.0 * (a.cross(c) + b.cross(c) + b.cross(d)) + a.cross(d)) / 20.0
    }

    /// The parameter nearest to `point`, and the distance. The curve must be monotone in x and y.
    /// The distance is exact when it is small against the radius, and never too small.
    pub fn nearest(&self, point: Point) -> (f64, f64) {
        // Along this diagonal a monotone curve advances at no less than its own speed.
        let chord = self.chord();
        let diagonal = Vec2::new(1f64.copysign(chord.x), 1f64.copysign(chord.y));
        let mut t = self.measured(|p| diagonal.dot(p - point)).solve(0.0, [0.0, 1.0]);
        let (mut here, mut derivative) = self.at_with_derivative(t);
        for _ in 0..4 {
            let step = (point - here).dot(derivative) / derivative.hypot2();
            if !step.is_finite() {
                break;
            }
            let next = min(max(t + step, 0.0), 1.0);
            let (there, next_derivative) = self.at_with_derivative(next);
            if (point - there).hypot2() >= (point - here).hypot2() {
                break;
            }
            (t, here, derivative) = (next, there, next_derivative);
            if step.abs() < FINAL_STEP {
                break;
            }
        }
        (t, length(point - here))
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{CubicBez, ParamCurveArea};

    use super::*;

    const ARC: Curve = Curve([
        Point::new(100.0, 0.0),
        Point::new(100.0, 55.0),
        Point::new(55.0, 100.0),
        Point::new(0.0, 100.0),
    ]);

    #[test]
    fn a_linear_derivative_has_its_one_turn() {
        assert_eq!(Cubic1([0.0, 2.0, 2.0, 0.0]).turns(), ([0.5, 0.0], 1));
    }

    #[test]
    fn a_root_is_found_where_the_derivative_vanishes() {
        let t = Cubic1([0.0, 0.0, 0.0, 1.0]).solve(1e-12, [0.0, 1.0]);
        assert!((t - 1e-4).abs() < 1e-12, "{t}");
    }

    #[test]
    fn the_nearest_point_lies_along_the_normal() {
        let (point, derivative) = ARC.at_with_derivative(0.2);
        let (t, distance) = ARC.nearest(point + derivative.turn_90().normalize() * 0.01);
        assert!((t - 0.2).abs() < 1e-9 && (distance - 0.01).abs() < 1e-12);
    }

    #[test]
    fn the_area_agrees_with_kurbo() {
        let [a, b, c, d] = ARC.0;
        let expected = CubicBez::new(a, b, c, d).signed_area();
        assert!((ARC.area_around(Point::ZERO) - expected).abs() < 1e-9);
    }
}
