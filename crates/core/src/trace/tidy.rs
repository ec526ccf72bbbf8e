//! Takes out what merging and rounding leave behind: stubs, segments of no length, points in the middle
//! of a straight edge, and specks.

use std::f64::consts::FRAC_PI_4;

use crate::geometry::curve::{length, same, taxicab};
use crate::geometry::shape::{Degree, Segment, Shape};

/// Shrinks each cut segment shorter than `stub` to the better of its two ends.
pub fn collapse_stubs(shape: &mut Shape, stub: f64) {
    for contour in &shape.contours {
        let segments = &mut shape.segments[contour.segments.clone()];
        for index in 0..segments.len() {
            let segment = &segments[index];
            let [start, .., end] = segment.points;
            if (end - start).hypot2() >= stub * stub
                || segment.is_whole()
                || segment.curve().polygon_length() >= stub
            {
                continue;
            }
            let (before, after) =
                ((index + segments.len() - 1) % segments.len(), (index + 1) % segments.len());
            let joint = segments[before].end.min(segment.end);
            let point = if joint == segments[before].end { start } else { end };
            (segments[before].points[3], segments[before].end) = (point, joint);
            (segments[index].points, segments[index].end) = ([point; 4], joint);
            segments[after].points[0] = point;
        }
    }
}

/// A spliced point within `straightness` of the line between its neighbours goes. Returns whether
/// any point went.
pub fn remove_idle_points(shape: &mut Shape, straightness: f64) -> bool {
    let mut removed = false;
    for contour in &mut shape.contours {
        let segments = &mut shape.segments[contour.segments.clone()];
        if !has_idle_point(segments, straightness) {
            continue;
        }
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
        removed |= kept < contour.segments.len();
        contour.segments.end = contour.segments.start + kept;
    }
    shape.contours.retain(|contour| !contour.segments.is_empty());
    removed
}

/// A quick look, which may err towards yes. Most contours have none.
#[inline]
fn has_idle_point(segments: &[Segment], straightness: f64) -> bool {
    let Some(mut before) = segments.last() else { return false };
    segments.iter().any(|segment| {
        let before = std::mem::replace(&mut before, segment);
        let joins_lines =
            u8::from(!before.spliced) | before.degree as u8 | segment.degree as u8 == 0;
        same(segment.points[0], segment.points[3])
            || (joins_lines && is_straight(before, segment, straightness))
    })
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

/// Drops the contours that were spliced together and are too small to hold a disc `size` wide, or
/// are hairlines, on average thinner than `hairline`.
pub fn remove_specks(shape: &mut Shape, size: f64, hairline: f64) {
    let Shape { segments, contours, .. } = shape;
    contours.retain(|contour| {
        let segments = &segments[contour.segments.clone()];
        if !segments.iter().any(|segment| segment.spliced) {
            return true;
        }
        let (area, perimeter) = area_and_perimeter(segments);
        area >= FRAC_PI_4 * size * size && 2.0 * area >= hairline * perimeter
    });
}

/// The perimeter is an upper bound.
fn area_and_perimeter(segments: &[Segment]) -> (f64, f64) {
    let origin = segments[0].points[0];
    let (mut area, mut perimeter) = (0.0, 0.0);
    for segment in segments {
        let [a, b, _, d] = segment.points;
        let (a, b, d) = (a - origin, b - origin, d - origin);
        let (own_area, own_length) = match segment.degree {
            Degree::Line => (a.cross(d) / 2.0, taxicab(d - a)),
            Degree::Quadratic => (
                (a.cross(b) + b.cross(d)) / 3.0 + a.cross(d) / 6.0,
                (2.0 * (taxicab(b - a) + taxicab(d - b)) + taxicab(d - a)) / 3.0,
            ),
            Degree::Cubic => (
                segment.curve().area_around(origin),
                segment.curve().legs().into_iter().map(taxicab).sum(),
            ),
        };
        area += own_area;
        perimeter += own_length;
    }
    (area.abs(), perimeter)
}
