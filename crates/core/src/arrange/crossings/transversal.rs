//! Curves whose directions never agree. They meet once at most, and Newton's method finds where.

use super::Hit;
use crate::geometry::curve::{Curve, lerp, max, min, taxicab};
use crate::geometry::tolerance::{FINAL_STEP, TRANSVERSAL_SINE, Tolerance};

/// From a fair guess Newton's method needs four or five steps.
const NEWTON_STEPS: usize = 8;

/// Whether every tangent of `b` points well to the same side of every tangent of `a`. Two common
/// points would give both curves a tangent parallel to the line through them.
#[inline]
pub fn meet_once_at_most(a: &Curve, b: &Curve, tolerance: &Tolerance) -> bool {
    let side = 1f64.copysign(a.chord().cross(b.chord()));
    // A handle of no length has no direction, only noise.
    let slack = tolerance.noise * (taxicab(a.chord()) + taxicab(b.chord()));
    let mut apart = a.chord().cross(b.chord()).abs() > 16.0 * slack;
    for first in a.legs() {
        let least = TRANSVERSAL_SINE * taxicab(first);
        for second in b.legs() {
            apart &= side * first.cross(second) + slack >= least * taxicab(second);
        }
    }
    apart
}

/// The crossing of a curve with a line that is transversal to it.
#[inline]
pub fn cross_line(curve: &Curve, line: &Curve) -> Option<Hit> {
    let (start, chord) = (line.start(), line.chord());
    let across = curve.measured(|point| chord.cross(point - start));
    if across.0[0] * across.0[3] >= 0.0 {
        return None;
    }
    let t = across.solve(0.0, [0.0, 1.0]);
    let u = (curve.at(t) - start).dot(chord) / chord.hypot2();
    let point = lerp(start, line.end(), u);
    (0.0..=1.0).contains(&u).then_some(Hit::crossing([t, u], point, curve.chord().cross(chord)))
}

/// The parameters at which two transversal curves cross, if Newton's method finds them.
#[inline]
pub fn cross_curves(a: &Curve, b: &Curve) -> Option<[f64; 2]> {
    let clamp = |t: f64| min(max(t, 0.0), 1.0);
    let (offset, turn) = (b.start() - a.start(), a.chord().cross(b.chord()));
    let mut t = clamp(offset.cross(b.chord()) / turn);
    let mut u = clamp(offset.cross(a.chord()) / turn);
    let mut strayed = false;
    for _ in 0..NEWTON_STEPS {
        let ((on_a, along_a), (on_b, along_b)) = (a.at_with_derivative(t), b.at_with_derivative(u));
        let (offset, inverse) = (on_b - on_a, 1.0 / along_a.cross(along_b));
        let (step_t, step_u) = (offset.cross(along_b) * inverse, offset.cross(along_a) * inverse);
        let (next_t, next_u) = (t + step_t, u + step_u);
        (t, u) = (clamp(next_t), clamp(next_u));
        if step_t.abs() + step_u.abs() < FINAL_STEP {
            return Some([t, u]);
        }
        let outside = t != next_t || u != next_u;
        if !inverse.is_finite() || (outside && strayed) {
            return None;
        }
        strayed = outside;
    }
    None
}
