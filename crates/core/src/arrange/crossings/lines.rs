//! Closed forms for a straight piece against another piece.

use kurbo::Point;

use super::Hit;
use crate::arrange::pieces::Piece;
use crate::geometry::curve::{Cubic1, Curve, length, lerp, max, min, mix, taxicab};
use crate::geometry::tolerance::Tolerance;

/// Whether two lines are so nearly parallel that a contact between them could be a long one.
#[inline]
pub fn may_run_together(a: &Piece, b: &Piece, tolerance: &Tolerance) -> bool {
    let (a, b) = (a.curve.chord(), b.curve.chord());
    a.cross(b).abs() * tolerance.contact_length <= 2.0 * tolerance.contact * a.dot(b).abs()
}

/// Whether the ends of two lines show them in contact all along the stretch that they have in common.
pub fn share_a_stretch(ends: &[Hit], tolerance: &Tolerance) -> bool {
    let mut touching = ends.iter().filter(|hit| hit.gap <= tolerance.contact);
    let Some(first) = touching.next() else { return false };
    touching.any(|hit| taxicab(hit.point - first.point) > tolerance.snap)
}

/// Adds the crossing of two lines to the hits of their ends, unless it is one of those.
#[inline]
pub fn cross(a: &Piece, b: &Piece, tolerance: &Tolerance, hits: &mut Vec<Hit>) {
    if hits.iter().any(|hit| hit.gap <= tolerance.noise) {
        return;
    }
    let (a, b) = (&a.curve, &b.curve);
    let parameter = |of: &Curve, line: &Curve| {
        let side = |point: Point| line.chord().cross(point - line.start());
        let (from, to) = (side(of.start()), side(of.end()));
        (from * to < 0.0).then(|| from / (from - to))
    };
    if let (Some(t), Some(u)) = (parameter(a, b), parameter(b, a)) {
        let point = lerp(a.start(), a.end(), t);
        hits.push(Hit::crossing([t, u], point, a.chord().cross(b.chord())));
    }
}

/// Adds the ranges in which `curve` is within `width` of the chord of `line`, mapped into `range`.
pub fn zones(curve: &Curve, range: [f64; 2], line: &Curve, width: f64, out: &mut Vec<[f64; 2]>) {
    let (start, size) = (line.start(), length(line.chord()));
    let direction = if size > 0.0 { line.chord() / size } else { (1.0, 0.0).into() };
    let across = curve.measured(|point| direction.cross(point - start));
    let along = curve.measured(|point| direction.dot(point - start));
    let (turns, count) = across.turns();
    let mut from = 0.0;
    for &to in turns[..count].iter().chain(&[1.0]) {
        if let Some(near) = within(across, [from, to], -width, width)
            && let Some([from, to]) = within(along, near, -width, size + width)
        {
            out.push([mix(range, from), mix(range, to)]);
        }
        from = to;
    }
}

/// The part of `range` on which a monotone `value` is between `low` and `high`.
fn within(value: Cubic1, range: [f64; 2], low: f64, high: f64) -> Option<[f64; 2]> {
    let ends = range.map(|t| value.at(t));
    if min(ends[0], ends[1]) > high || max(ends[0], ends[1]) < low {
        return None;
    }
    Some([0, 1].map(|end| match ends[end] {
        level if level < low => value.solve(low, range),
        level if level > high => value.solve(high, range),
        _ => range[end],
    }))
}
