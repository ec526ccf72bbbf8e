//! Takes out what merging and rounding leave behind: segments of no length, points in the middle
//! of a straight edge, and specks.

use kurbo::Point;

use crate::curve::{length, taxicab};
use crate::shape::{Degree, Segment, Shape};

/// A spliced point within `straightness` of the line between its neighbours goes.
pub fn remove_idle_points(shape: &mut Shape, straightness: f64) {
    for contour in &mut shape.contours {
        let segments = &mut shape.segments[contour.segments.clone()];
        let mut kept = 0;
        for index in 0..segments.len() {
            let (done, rest) = segments.split_at_mut(index);
            if kept == 0 || !absorb(&mut done[kept - 1], &rest[0], straightness) {
                if kept != index {
                    segments[kept] = segments[index];
                }
                kept += 1;
            }
        }
        while let [first, .., last] = &mut segments[..kept]
            && absorb(last, first, straightness)
        {
            *first = *last;
            kept -= 1;
        }
        if kept == 1 && segments[0].is_point() {
            kept = 0;
        }
        contour.segments.end = contour.segments.start + kept;
    }
    shape.contours.retain(|contour| !contour.segments.is_empty());
}

/// Makes `segment` stand for `next` as well, if one segment can.
#[inline]
fn absorb(segment: &mut Segment, next: &Segment, straightness: f64) -> bool {
    if next.is_point() {
        (segment.end, segment.spliced) =
            (segment.end.min(next.end), segment.spliced | next.spliced);
    } else if segment.is_point() {
        *segment = *next;
    } else if segment.spliced && is_straight(segment, next, straightness) {
        (segment.points[3], segment.end, segment.spliced) =
            (next.points[3], next.end, next.spliced);
    } else {
        return false;
    }
    true
}

fn is_straight(first: &Segment, second: &Segment, straightness: f64) -> bool {
    let (before, after) = (first.points[3] - first.points[0], second.points[3] - second.points[0]);
    first.degree == Degree::Line
        && second.degree == Degree::Line
        && before.dot(after) > 0.0
        && before.cross(after).abs() <= straightness * length(before + after)
}

/// Drops the contours that were spliced together and are thinner, on average, than `width`.
pub fn remove_specks(shape: &mut Shape, width: f64) {
    let Shape { segments, contours, .. } = shape;
    contours.retain(|contour| {
        let segments = &segments[contour.segments.clone()];
        !segments.iter().any(|segment| segment.spliced) || mean_width(segments) >= width
    });
}

fn mean_width(segments: &[Segment]) -> f64 {
    let origin: Point = segments[0].points[0];
    let (mut area, mut perimeter) = (0.0, 0.0);
    for curve in segments.iter().map(Segment::curve) {
        area += curve.area_around(origin);
        perimeter += curve.legs().into_iter().map(taxicab).sum::<f64>();
    }
    2.0 * area.abs() / perimeter
}
