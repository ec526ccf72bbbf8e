//! The area, the bounds and the convexity of an outline.

use std::f64::consts::TAU;

use kurbo::{ParamCurveExtrema, Point, Rect, Shape, Vec2};

use super::outline::Outline;

/// Conics are measured to this share of their size, which is all that single precision holds.
const CONIC_ERROR: f64 = 1e-8;

/// Edges that meet at a smaller sine than this are one straight edge, in single precision.
const STRAIGHT_SINE: f64 = 1e-6;

/// Positive if it runs counter-clockwise with y up.
pub fn signed_area(outline: &Outline) -> f64 {
    outline.filled(CONIC_ERROR).area()
}

/// Around the curves and the moves. `None` if a coordinate is not finite.
pub fn bounds(outline: &Outline) -> Option<Rect> {
    outline.control_box()?;
    let path = outline.with_quadratics(|conic| conic.within(CONIC_ERROR));
    let ends = path.iter().filter_map(|element| element.end_point());
    let all = (ends.map(|end| Rect::from_points(end, end)))
        .chain(path.segments().map(|segment| ParamCurveExtrema::bounding_box(&segment)))
        .reduce(|all, next| all.union(next))
        .unwrap_or_default();
    let [x0, y0, x1, y1] = [all.x0, all.y0, all.x1, all.y1].map(|side| f64::from(side as f32));
    Some(Rect { x0, y0, x1, y1 })
}

/// Whether there is at most one contour, whose points and handles go round once and turn one way.
pub fn is_convex(outline: &Outline) -> bool {
    let mut contours = outline.drawn_contours();
    let Some(contour) = contours.next() else { return true };
    if contours.next().is_some() || outline.control_box().is_none() {
        return false;
    }
    let points: Vec<Point> = contour.iter().flat_map(|element| element.points()).collect();
    let edges: Vec<Vec2> =
        around(&points).map(|(from, to)| to - from).filter(|edge| *edge != Vec2::ZERO).collect();
    let (mut left, mut right, mut turned) = (false, false, 0.0);
    for (before, after) in around(&edges) {
        let sine = before.normalize().cross(after.normalize());
        (left, right) = (left || sine > STRAIGHT_SINE, right || sine < -STRAIGHT_SINE);
        turned += before.cross(after).atan2(before.dot(after)).abs();
    }
    !(left && right) && turned < 1.25 * TAU
}

/// Each item with the next, and the last with the first.
fn around<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    items.iter().copied().zip(items.iter().copied().cycle().skip(1))
}
