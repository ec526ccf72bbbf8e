//! The direction of a curve, also where its derivative vanishes.

use kurbo::{ParamCurve, ParamCurveDeriv, PathSeg, Vec2};

use crate::geometry::curve::{length, taxicab};
use crate::geometry::tolerance::ARITHMETIC_NOISE;

/// The unit tangent at `t`, or `None` if the segment is a point. Turn it for the normal.
///
/// Unlike kurbo's derivative it has a direction at a handle of no length, and at a cusp, where it
/// is that in which the curve leaves.
///
/// ```
/// use overlap_core::kurbo::{CubicBez, Vec2};
///
/// let retracted = CubicBez::new((0.0, 0.0), (0.0, 0.0), (0.0, 80.0), (100.0, 80.0));
/// let tangent = overlap_core::tangent(retracted.into(), 0.0).expect("it is no point");
/// assert_eq!((tangent, tangent.turn_90()), (Vec2::new(0.0, 1.0), Vec2::new(-1.0, 0.0)));
/// ```
pub fn tangent(segment: PathSeg, t: f64) -> Option<Vec2> {
    let first = segment.to_cubic().deriv();
    let second = first.deriv();
    let size =
        [first.p0, first.p1, first.p2].map(|point| taxicab(point.to_vec2())).iter().sum::<f64>();
    let arriving = if t == 1.0 { -1.0 } else { 1.0 };
    let derivatives =
        [first.eval(t).to_vec2(), second.eval(t).to_vec2() * arriving, second.p1 - second.p0];
    let direction = derivatives
        .into_iter()
        .find(|derivative| taxicab(*derivative) > ARITHMETIC_NOISE * size)?;
    Some(direction / length(direction))
}
