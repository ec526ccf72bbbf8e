//! Remedies for a sharp wedge that comes back each time it is repaired.
//!
//! Rounding can push the sides of a wedge across each other, and the tip of a very sharp gap is a
//! seam. Removal then moves the tip, but what remains of a long wedge is hardly less sharp.

use kurbo::Vec2;

use super::grid::Grid;
use super::sliding;
use crate::geometry::curve::{Curve, length, min, taxicab};
use crate::geometry::fill::Winding;
use crate::geometry::shape::{Degree, Joint, Segment, Shape};
use crate::geometry::tolerance::{TRANSVERSAL_SINE, Tolerance};

/// The parameter at which a side's direction is taken. Its handle may have no length.
const NEAR_TIP: f64 = 0.01;

/// Two segments that meet at a spliced point, seen from there.
struct Wedge {
    sides: [Curve; 2],
    direction: Vec2,
}

impl Wedge {
    fn new(arriving: &Segment, leaving: &Segment) -> Option<Self> {
        let sides = [arriving.curve().part([1.0, 0.0]), leaving.curve()];
        let [first, second] = sides.map(|side| side.at(NEAR_TIP) - side.start());
        let is_acute = arriving.spliced && first.dot(second) > 0.0;
        is_acute.then(|| Self { sides, direction: first / length(first) })
    }

    /// From the second side to the first, at a distance from the tip that both reach by `limit`.
    fn gap(&self, distance: f64, limit: f64) -> Vec2 {
        let [first, second] = self.sides.map(|side| {
            let along = side.measured(|point| self.direction.dot(point - side.start()));
            side.at(along.solve(distance, [0.0, limit]))
        });
        first - second
    }

    /// The unit normal along which the first side moves away from the second. It is read where they
    /// have plainly parted, but no further on, where they may have turned back.
    fn normal(&self) -> Vec2 {
        let (mut across, mut reached) = (1.0, 0.0);
        for t in [1.0 / 64.0, 1.0 / 16.0, 0.125, 0.25, 0.375, 0.5] {
            let [first, second] =
                self.sides.map(|side| self.direction.dot(side.at(t) - side.start()));
            if min(first, second) <= reached {
                break;
            }
            reached = min(first, second);
            across = self.direction.cross(self.gap(reached, t));
            if across.abs() > TRANSVERSAL_SINE * reached {
                break;
            }
        }
        self.direction.turn_90() * across.signum()
    }

    /// The axis nearest to the normal.
    fn opening(&self) -> Vec2 {
        let Vec2 { x, y } = self.normal();
        if x.abs() > y.abs() { Vec2::new(x.signum(), 0.0) } else { Vec2::new(0.0, y.signum()) }
    }

    /// Whether it is a gap so thin at its tip as to be a seam. Ink is on the left if `sign` is 1.
    fn is_seam(&self, sign: Winding, tolerance: &Tolerance) -> bool {
        taxicab(self.gap(tolerance.contact_length, 0.25)) <= tolerance.clearance()
            && (self.direction.cross(self.normal()) < 0.0) == (sign > 0)
    }
}

/// Moves new handles apart by `shift` where they are within `2 · shift` of the other side, so that
/// rounding opens the wedge rather than closing it.
pub fn spread_handles(shape: &mut Shape, shift: f64) {
    for contour in &shape.contours {
        let segments = &mut shape.segments[contour.segments.clone()];
        for index in 0..segments.len() {
            let next = (index + 1) % segments.len();
            let Some(wedge) = Wedge::new(&segments[index], &segments[next]) else { continue };
            for (side, (index, handle, sign)) in
                [(index, 2, 1.0), (next, 1, -1.0)].into_iter().enumerate()
            {
                let (segment, other) = (&mut segments[index], &wedge.sides[1 - side]);
                let tangent = other.at(NEAR_TIP) - other.start();
                let distance =
                    tangent.cross(segment.points[handle] - other.start()).abs() / length(tangent);
                if segment.degree == Degree::Line || segment.is_whole() || distance > 2.0 * shift {
                    continue;
                }
                segment.points[handle] += wedge.opening() * (sign * shift);
                if segment.degree == Degree::Quadratic {
                    segment.points[3 - handle] = segment.points[handle];
                }
            }
        }
    }
}

/// Gives a width to each tip that is a seam, at the price of one short segment. On a grid, a point
/// further down the side will often do that is less than a step away from it.
pub fn blunt_tips(
    shape: &mut Shape,
    width: f64,
    grid: Option<&Grid>,
    sign: Winding,
    tolerance: &Tolerance,
) {
    let Shape { segments, contours, .. } = shape;
    for contour in contours {
        let (old, start) = (contour.segments.clone(), segments.len());
        for index in old.clone() {
            let mut segment = segments[index];
            let next = segments[if index + 1 == old.end { old.start } else { index + 1 }];
            let is_seam = |wedge: &Wedge| wedge.is_seam(sign, tolerance);
            let Some(wedge) = Wedge::new(&segment, &next).filter(is_seam) else {
                segments.push(segment);
                continue;
            };
            let tip = segment.points[3];
            let beside =
                |grid| sliding::step_aside(&wedge.sides[0], wedge.normal(), tolerance.reach, grid);
            let moved = grid.and_then(beside).unwrap_or(tip + wedge.opening() * width);
            let (points, range) = ([moved, moved, tip, tip], [segment.range[1]; 2]);
            let stub = Segment { points, range, degree: Degree::Line, ..segment };
            (segment.points[3], segment.end) =
                (moved, Joint::Crossing(segment.source, next.source));
            segments.extend([segment, stub]);
        }
        contour.segments = start..segments.len();
    }
}
