//! Curves that run side by side, where clipping would have to cut them into crumbs.
//!
//! The ends of P are projected onto Q, which gives the e and f of P(t) ≈ Q(e·t + f). The difference
//! of the two is itself a cubic, and its control points bound the gap, whatever the curvature.

use crate::geometry::curve::{Curve, length, max, span};

/// The bound holds while the curve stays within this slope of its chord.
const MAX_SLOPE: f64 = 1.0;

pub enum Verdict {
    /// All of the part is within the distance.
    Together,
    /// None of it is.
    Apart,
    Unsure,
}

/// Compares a part of one monotone piece with the whole of another.
pub fn compare(part: &Curve, other: &Curve, distance: f64) -> Verdict {
    let twin = other.part([other.nearest(part.start()).0, other.nearest(part.end()).0]);
    let difference = [0, 1, 2, 3].map(|index| part.0[index] - twin.0[index]);
    if difference.iter().all(|offset| offset.hypot2() <= distance * distance) {
        return Verdict::Together;
    }
    let size = length(twin.chord());
    if size <= distance {
        return Verdict::Unsure;
    }
    let direction = twin.chord() / size;
    let mut slope = 0.0;
    for leg in twin.legs().into_iter().chain(part.legs()).filter(|leg| leg.hypot2() > 0.0) {
        let (along, across) = (direction.dot(leg), direction.cross(leg).abs());
        if across >= MAX_SLOPE * along {
            return Verdict::Unsure;
        }
        slope = max(slope, across / along);
    }
    // An end that projects askew lies beyond the other piece, where the bound says nothing.
    let askew = |end: usize| {
        let (along, across) = (direction.dot(difference[end]), direction.cross(difference[end]));
        along.abs() > slope * across.abs() + distance
    };
    if askew(0) || askew(3) {
        return Verdict::Unsure;
    }
    // Sliding along the curve changes the gap only by the slope.
    let (back, forth) = span(difference.map(|offset| direction.dot(offset)));
    let slide = slope * max(-back, forth);
    let (least, most) = span(difference.map(|offset| direction.cross(offset)));
    if max(-least, most) + slide <= distance {
        Verdict::Together
    } else if max(least, -most) - 2.0 * slide > distance * (1.0 + slope) {
        Verdict::Apart
    } else {
        Verdict::Unsure
    }
}
