//! Turns, bends and slides a corner until its two ends lie on the legs of its node.

use std::f64::consts::TAU;

use kurbo::{Affine, ParamCurve, Point, Vec2};

use super::leg::Leg;
use super::{Alignment, Corner};
use crate::formats::glyphs::source::shape::rotation;

/// The sine of 30 degrees. An end that leaves at less to its leg is rotated; a steeper one, sheared.
const ALONG_THE_LEG: f64 = 0.5;
/// A shear by an angle with a smaller cosine would run off to infinity.
const LEAST_COSINE: f64 = 1e-4;
/// Unit vectors with a smaller cross product are parallel.
const PARALLEL: f64 = 1e-9;

const X_AXIS: Vec2 = Vec2::new(1.0, 0.0);
const Y_AXIS: Vec2 = Vec2::new(0.0, 1.0);

/// Moves the corner into place. Returns the parameter at which each leg is to be cut, or `None`
/// where the corner reaches past the leg's end.
pub fn fit(corner: &mut Corner, legs: [Leg; 2]) -> [Option<f64>; 2] {
    let aims = [0, 1].map(|end| legs[end].aim(corner.tip(end).length()));
    let mut fitting = Fitting::new(corner, aims);

    // Bending an end changes how far it reaches, and so where on a curved leg it must aim.
    let reaches = [0, 1].map(|end| {
        let reach =
            (fitting.bend(end, true) * fitting.corner.tip(end).to_point()).to_vec2().length();
        fitting.aims[end] = legs[end].aim(reach);
        reach
    });
    for end in [0, 1] {
        let bend = fitting.bend(end, false);
        let [tip, neighbour] = fitting.corner.end_indices(end);
        let points = &mut fitting.corner.path.points;
        let handle = (!points[neighbour].is_on_curve()).then_some(neighbour);
        for index in handle.into_iter().chain([tip]) {
            (points[index].x, points[index].y) = (bend * points[index].position()).into();
        }
    }
    let cuts = [0, 1].map(|end| fitting.corner.tip(end).length());
    let needed = [reaches[0].max(cuts[0]), reaches[1]];

    let placement = fitting.placement(legs[0].curve.start());
    corner.transform(placement);
    [0, 1].map(|end| (needed[end] < legs[end].length()).then(|| legs[end].parameter_at(cuts[end])))
}

struct Fitting<'a> {
    corner: &'a mut Corner,
    /// From the origin to each end's anchor, or else to its tip. It may be zero.
    arms: [Vec2; 2],
    /// The unit vectors that the arms must come to lie along.
    aims: [Vec2; 2],
    mirror: Option<Affine>,
    /// The corner turns against its host, and was not mirrored.
    contrary: bool,
}

impl<'a> Fitting<'a> {
    /// Mirrors a corner that turns the other way from its host.
    fn new(corner: &'a mut Corner, aims: [Vec2; 2]) -> Self {
        let arms_of = |corner: &Corner| {
            [0, 1].map(|end| corner.end_anchors[end].map_or(corner.tip(end), Point::to_vec2))
        };
        let arms = arms_of(corner);
        // A straight host counts as an inside corner, and a corner without an arm as an outside one.
        let is_straight = aims[0].cross(aims[1]) == 0.0 && aims[0].dot(aims[1]) < 0.0;
        let host_turn = if is_straight { 1.0 } else { aims[0].cross(aims[1]) };
        let own_turn = if arms.contains(&Vec2::ZERO) { -1.0 } else { arms[0].cross(arms[1]) };
        let opposed = host_turn * own_turn < 0.0;
        let contrary = opposed && corner.alignment == Alignment::Free;
        let mirror = (opposed && !contrary).then(|| {
            let angle = heading(corner.tip(0));
            rotation(angle) * Affine::FLIP_Y * rotation(-angle)
        });
        corner.transform(mirror.unwrap_or_default());
        Self { arms: arms_of(corner), corner, aims, mirror, contrary }
    }

    fn own_axis(&self, axis: Vec2) -> Vec2 {
        apply(self.mirror.unwrap_or_default(), axis)
    }

    /// How the corner turns as a whole.
    fn turn(&self) -> Affine {
        let angles = [0, 1].map(|end| {
            let arm = Some(self.arms[end]).filter(|&arm| arm != Vec2::ZERO);
            angle_between(arm.unwrap_or(self.own_axis(Y_AXIS)), self.aims[end])
        });
        let midway = |[from, to]: [f64; 2]| from + libm::remainder(to - from, TAU) / 2.0;
        rotation(match self.corner.alignment {
            Alignment::Incoming => angles[0],
            Alignment::Outgoing => angles[1],
            Alignment::Both if self.arms.contains(&Vec2::ZERO) => {
                midway(self.aims.map(heading)) - heading(self.own_axis(X_AXIS))
            }
            Alignment::Both => midway(angles),
            Alignment::Neither | Alignment::Free => 0.0,
        })
    }

    /// The rest of the turn, which one end makes by itself, around its anchor.
    fn bend(&self, end: usize, is_trial: bool) -> Affine {
        let [tip, neighbour] =
            self.corner.end_indices(end).map(|index| self.corner.path.points[index].position());
        if tip == neighbour {
            return Affine::IDENTITY;
        }
        let (arm, pivot) =
            (self.arms[end], self.corner.end_anchors[end].unwrap_or_default().to_vec2());
        let (facing, runs_along) = if arm == Vec2::ZERO {
            (self.own_axis(Y_AXIS), true)
        } else {
            let drift = if is_trial { self.drift(pivot) } else { Vec2::ZERO };
            let [facing, leaving] =
                [arm, neighbour - tip].map(|vector| apply(self.turn(), vector.normalize()) + drift);
            (facing, facing.cross(leaving).abs() < ALONG_THE_LEG)
        };
        let angle = angle_between(facing, self.aims[end]) * if self.contrary { -1.0 } else { 1.0 };
        let bend = if runs_along {
            rotation(angle)
        } else if libm::cos(angle).abs() <= LEAST_COSINE {
            Affine::IDENTITY
        } else {
            let [x, y] = [X_AXIS, Y_AXIS].map(|axis| self.own_axis(axis));
            let axis = if y.dot(arm).abs() > x.dot(arm).abs() { y } else { x };
            let frame = Affine::new([axis.x, axis.y, -axis.y, axis.x, 0.0, 0.0]);
            frame * Affine::skew(0.0, libm::tan(angle)) * frame.inverse()
        };
        Affine::translate(pivot) * bend * Affine::translate(-pivot)
    }

    /// In the trial, Glyphs turns directions around the anchor as if they were points. Exported fonts
    /// show the offset that this gives them.
    fn drift(&self, anchor: Vec2) -> Vec2 {
        let Some(mirror) = self.mirror else { return anchor - apply(self.turn(), anchor) };
        let unmirrored = apply(mirror, anchor);
        unmirrored + apply(self.turn() * mirror * Affine::FLIP_X, unmirrored)
    }

    /// Onto the node, and then along the leg that it is aligned to, until the anchor of the other end
    /// lies on the other leg.
    fn placement(&self, node: Point) -> Affine {
        let slide = |aligned: usize| {
            let anchor = apply(self.turn(), self.corner.end_anchors[1 - aligned]?.to_vec2());
            let (rail, other) = (self.aims[aligned], self.aims[1 - aligned]);
            let can_slide = rail.cross(other).abs() > PARALLEL && !self.arms.contains(&Vec2::ZERO);
            can_slide.then(|| rail * (other.cross(anchor) / rail.cross(other)))
        };
        let slide = match self.corner.alignment {
            Alignment::Incoming => slide(0),
            Alignment::Outgoing => slide(1),
            _ => None,
        };
        Affine::translate(node.to_vec2() + slide.unwrap_or_default()) * self.turn()
    }
}

fn apply(linear: Affine, vector: Vec2) -> Vec2 {
    (linear * vector.to_point()).to_vec2()
}

fn heading(vector: Vec2) -> f64 {
    libm::atan2(vector.y, vector.x)
}

fn angle_between(from: Vec2, to: Vec2) -> f64 {
    libm::remainder(heading(to) - heading(from), TAU)
}
