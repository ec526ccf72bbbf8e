//! Lowering the degree of a curve that is really simpler. Nothing else in the crate does so.

use kurbo::{CubicBez, Line, ParamCurve, ParamCurveNearest, PathSeg, QuadBez};

use crate::geometry::curve::length;

/// A cubic is at most this share of its third difference away from the nearest quadratic: √3 / 36.
const QUADRATIC_ERROR: f64 = 0.048_112_522_432_468_82;

/// The segment of the lowest degree that has the same ends and stays within `tolerance`.
///
/// ```
/// use overlap_core::kurbo::{PathSeg, QuadBez};
///
/// let arch = QuadBez::new((0.0, 0.0), (60.0, 90.0), (120.0, 0.0));
/// assert_eq!(overlap_core::lower_degree(arch.raise().into(), 1e-9), PathSeg::Quad(arch));
/// ```
pub fn lower_degree(segment: PathSeg, tolerance: f64) -> PathSeg {
    let chord = Line::new(segment.start(), segment.end());
    let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
    let on_chord = |handle| chord.nearest(handle, 0.0).distance_sq <= tolerance * tolerance;
    match segment {
        _ if on_chord(p1) && on_chord(p2) => chord.into(),
        PathSeg::Cubic(_) if QUADRATIC_ERROR * length((p3 - p0) - (p2 - p1) * 3.0) <= tolerance => {
            let handle =
                (p1.to_vec2() + p2.to_vec2()) * 0.75 - (p0.to_vec2() + p3.to_vec2()) * 0.25;
            QuadBez::new(p0, handle.to_point(), p3).into()
        }
        _ => segment,
    }
}
