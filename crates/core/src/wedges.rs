//! The last resort for a gap so sharp that its tip is a seam.
//!
//! Removal closes such a tip, but what remains of a long wedge is hardly less sharp. Giving the tip
//! a width ends that, at the price of one short segment.

use kurbo::Vec2;

use crate::curve::{Curve, length, taxicab};
use crate::shape::{Degree, Joint, Segment, Shape};
use crate::tolerance::Tolerance;

/// Widens each spliced tip whose sides are still in contact at the contact length. `width` is a
/// multiple of the grid.
pub fn blunt(shape: &mut Shape, width: f64, tolerance: &Tolerance) {
    let Shape { segments, contours, .. } = shape;
    for contour in contours {
        let (old, start) = (contour.segments.clone(), segments.len());
        for index in old.clone() {
            let mut segment = segments[index];
            let next = segments[if index + 1 == old.end { old.start } else { index + 1 }];
            let Some(away) = opening(&segment, &next, tolerance) else {
                segments.push(segment);
                continue;
            };
            let tip = segment.points[3];
            let moved = tip + away * width;
            let range = [segment.range[1]; 2];
            let stub = Segment {
                points: [moved, moved, tip, tip],
                range,
                degree: Degree::Line,
                ..segment
            };
            (segment.points[3], segment.end) =
                (moved, Joint::Crossing(segment.source, next.source));
            segments.extend([segment, stub]);
        }
        contour.segments = start..segments.len();
    }
}

/// If the two segments make a wedge, the axis along which the first moves away from the second.
fn opening(arriving: &Segment, leaving: &Segment, tolerance: &Tolerance) -> Option<Vec2> {
    if !arriving.spliced {
        return None;
    }
    let sides = [arriving.curve().part([1.0, 0.0]), leaving.curve()];
    let tip = leaving.points[0];
    let direction = sides[0].at(NEAR_TIP) - tip;
    let direction = direction / length(direction);
    let offset = |side: &Curve, distance: f64| {
        let t = side.measured(|point| direction.dot(point - tip)).solve(distance, [0.0, 0.5]);
        side.at(t) - tip
    };
    let gap = |distance: f64| offset(&sides[0], distance) - offset(&sides[1], distance);
    let is_wedge = taxicab(gap(tolerance.contact_length)) <= tolerance.clearance();
    let far = sides.iter().map(|side| direction.dot(side.at(0.5) - tip)).fold(f64::MAX, f64::min);
    let away = direction.turn_90() * direction.cross(gap(far)).signum();
    is_wedge.then(|| match away.x.abs() > away.y.abs() {
        true => Vec2::new(away.x.signum(), 0.0),
        false => Vec2::new(0.0, away.y.signum()),
    })
}

/// The parameter at which a side's direction is taken. Its handle may have no length.
const NEAR_TIP: f64 = 0.01;
