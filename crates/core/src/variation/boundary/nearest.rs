//! The nearest point of a curve that need not be monotone.

use kurbo::{Point, Vec2};

use crate::geometry::curve::{Curve, length, max, min, span};
use crate::variation::tolerance::SAME_POINT;

/// The parameter nearest to `point` on a gently bent curve, and the distance, which is never too small.
pub fn nearest(curve: &Curve, point: Point) -> (f64, f64) {
    const STARTS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
    let [start, first, second, end] = curve.0;
    let chord = end - start;
    // A straight curve whose parameter runs evenly.
    let is_even =
        |handle: Point, t: f64| (handle - start - t * chord).hypot2() < SAME_POINT * SAME_POINT;
    if is_even(first, 1.0 / 3.0) && is_even(second, 2.0 / 3.0) {
        let t = if chord == Vec2::ZERO {
            0.0
        } else {
            ((point - start).dot(chord) / chord.hypot2()).clamp(0.0, 1.0)
        };
        return (t, length(point - start - t * chord));
    }
    let offset = |t: f64| -> (f64, Vec2) { (t, point - curve.at(t)) };
    let closer = |a: (f64, Vec2), b: (f64, Vec2)| if b.1.hypot2() < a.1.hypot2() { b } else { a };
    let mut best = STARTS.into_iter().map(offset).fold(offset(0.0), closer);
    // The derivative may vanish at an end.
    let mut t = min(max(best.0, 0.02), 0.98);
    for _ in 0..5 {
        let (here, derivative) = curve.at_with_derivative(t);
        let step = (point - here).dot(derivative) / derivative.hypot2();
        best = closer(best, (t, point - here));
        if !step.is_finite() || step.abs() < 1e-4 {
            break;
        }
        t = min(max(t + min(max(step, -0.25), 0.25), 0.0), 1.0);
    }
    best = closer(best, offset(t));
    (best.0, length(best.1))
}

/// Close to the nearest parameter, for a point that lies on the curve, or nearly.
#[inline]
pub fn rough_parameter(curve: &Curve, point: Point) -> f64 {
    // A curve of no length gives no number, and then its start.
    let within = |t: f64| min(max(t, 0.0), 1.0);
    let chord = curve.chord();
    let first = within((point - curve.start()).dot(chord) / chord.hypot2());
    let (here, derivative) = curve.at_with_derivative(first);
    within(first + (point - here).dot(derivative) / derivative.hypot2())
}

/// Whether a point is plainly farther than `reach` from the strip along its chord that holds a curve. The box of
/// a slanted curve says little.
#[inline]
pub fn is_off_strip(curve: &Curve, point: Point, reach: f64) -> bool {
    let chord = curve.chord();
    let (least, most) = span(curve.0.map(|own| chord.cross(own - point)));
    let (gap, reach) = (max(max(least, -most), 0.0), reach + SAME_POINT);
    gap * gap > reach * reach * chord.hypot2()
}
