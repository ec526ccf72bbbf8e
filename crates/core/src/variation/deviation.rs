//! How far an outline is from the true boundary, as a share of what is allowed.

use kurbo::{Point, Vec2};

use super::matcher::{Likeness, Matcher};
use super::rim::Rim;
use super::tolerance::Limits;
use crate::geometry::curve::{Curve, max, min};

/// Where along a curve its distance is measured.
const SHARES: [f64; 7] = [0.0, 0.08, 0.29, 0.5, 0.71, 0.92, 1.0];

/// Curves whose control points are all within this share of the allowed distance need no measuring.
const PLAINLY_CLOSE: f64 = 0.7;

/// The share that stands for a disc in which the fills differ.
const DIFFERING_DISC: f64 = 1.1;

/// Our edges are measured this many times as far past a true tip as they may run.
const PAST_TIP: f64 = 1.05;

/// The worst spot of an outline. Above 1 it is too far off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deviation {
    pub share: f64,
    pub near: Point,
}

impl Rim {
    /// Our edges must all be near the true rim, and so must the true edges be near ours, but for
    /// specks and tips that are too narrow to count. The search ends once a share is above `ceiling`.
    pub fn deviation(&self, truth: &Self, limits: &Limits, ceiling: f64) -> Deviation {
        let (allowed, worst) = (limits.distance(), Deviation::default());
        let mut survey = Survey { ours: self, truth, limits, allowed, ceiling, worst, hint: 0 };
        let (mut matcher, mut unlike) = (Matcher::new(truth, PLAINLY_CLOSE * allowed), Vec::new());
        let (is_rejoined, mut unmeasured) = (self.contour_count() != truth.contour_count(), 0);
        for (number, (curve, _)) in self.curves.iter().enumerate() {
            let (expected, likeness) = (matcher.latest + 1, matcher.find(curve));
            if likeness != Likeness::Twin {
                unlike.push(number);
            }
            if is_rejoined && (likeness != Likeness::Twin || matcher.latest != expected) {
                let around = &self.curves[number.saturating_sub(1).max(unmeasured)..=number];
                around.iter().for_each(|(curve, _)| survey.measure_ends(curve));
                unmeasured = number + 1;
            }
            if likeness == Likeness::None {
                survey.hint = matcher.latest;
                survey.measure_ours(curve);
                matcher.latest = survey.hint;
            }
        }
        survey.hint = unlike.first().copied().unwrap_or(0);
        matcher.unmatched().for_each(|curve| survey.measure_true(curve));
        if survey.worst.share <= ceiling {
            self.tips(&unlike).for_each(|tip| survey.measure_tip(tip));
            matcher.unmatched().for_each(|curve| survey.measure_past(curve.end()));
        }
        survey.worst
    }
}

/// The search for the worst spot between two rims.
struct Survey<'a> {
    ours: &'a Rim,
    truth: &'a Rim,
    limits: &'a Limits,
    /// The distance that is allowed, mostly.
    allowed: f64,
    ceiling: f64,
    worst: Deviation,
    /// The curve of the other rim that was nearest last.
    hint: usize,
}

impl Survey<'_> {
    fn measure_ours(&mut self, curve: &Curve) {
        let Self { ours, truth, limits, allowed, .. } = *self;
        self.measure(curve, [ours, truth], |t| match t {
            0.0 | 1.0 if ours.has_room_in_tip(curve, t, truth, limits) => allowed,
            _ if ours.is_narrow_at(curve.at(t), allowed) => limits.tip_distance(),
            _ => allowed,
        });
    }

    fn measure_true(&mut self, curve: &Curve) {
        let Self { ours, truth, limits, allowed, .. } = *self;
        let has_room = |t| truth.has_room_beside(curve, t, limits.speck());
        let counts = |t| match t {
            0.0 | 1.0 if truth.is_narrow_at(curve.at(t), allowed) => {
                truth.has_room_in_tip(curve, t, ours, limits)
            }
            // No disc fits beside a corner.
            0.0 | 1.0 => has_room(0.5),
            _ => has_room(t),
        };
        self.measure(curve, [truth, ours], |t| if counts(t) { allowed } else { f64::INFINITY });
    }

    fn measure(&mut self, curve: &Curve, [own, other]: [&Rim; 2], allowed_at: impl Fn(f64) -> f64) {
        let is_tiny = curve.polygon_length() < PLAINLY_CLOSE * self.allowed;
        for t in SHARES.into_iter().take(if is_tiny { 1 } else { SHARES.len() }) {
            if self.worst.share > self.ceiling {
                return;
            }
            let near = curve.at(t);
            if let Some(distance) = self.telling_distance(near, other) {
                self.note(distance / allowed_at(t), near);
            }
            // The end of a narrow band is near its sides, however far it has moved.
            let is_followed = |(found, _): &(Curve, _)| curve.runs_along(found);
            if self.worst.share <= 1.0
                && !matches!(t, 0.0 | 1.0)
                && !other.curves.get(self.hint).is_some_and(is_followed)
                && own.differs_beside(curve, t, other, self.limits.speck())
            {
                self.note(DIFFERING_DISC, near);
            }
        }
    }

    /// A short bridge over a gap, or a cut through a short neck, is near the true edges all round.
    fn measure_ends(&mut self, curve: &Curve) {
        let inset = min(self.limits.speck() / 2.0 / curve.polygon_length(), 0.5);
        for t in [inset, 1.0 - inset] {
            if self.worst.share <= min(self.ceiling, 1.0)
                && self.ours.differs_beside(curve, t, self.truth, self.limits.speck())
            {
                self.note(DIFFERING_DISC, curve.at(t));
            }
        }
    }

    /// A tip in the middle of a wedge is near both its sides, however much of it is cut off.
    fn measure_tip(&mut self, tip @ (near, _): (Point, Vec2)) {
        let Self { ours, truth, limits, allowed, .. } = *self;
        let share = truth.width_past(tip, ours, limits).map(|width| width / limits.speck());
        if let Some(share) = share.filter(|share| *share > PLAINLY_CLOSE) {
            self.note(share, near);
        }
        // One that hugs a side is farthest from the other right there, between the usual spots.
        for (curve, t) in truth.spots_around(near, limits.near()) {
            if let Some(distance) = self.telling_distance(curve.at(t), ours)
                && truth.has_room_beside(curve, t, limits.speck())
            {
                self.note(distance / allowed, curve.at(t));
            }
        }
    }

    /// A crack of ours can run on through a short joint, which lies between the usual spots of its sides.
    fn measure_past(&mut self, corner: Point) {
        let Self { ours, truth, limits, .. } = *self;
        if truth.is_narrow_at(corner, limits.tolerance) {
            let (allowed, mut hint) = (limits.tip_distance(), 0);
            let enough = max(PLAINLY_CLOSE, self.worst.share) * allowed;
            for near in ours.spots_around(corner, PAST_TIP * allowed).map(|(side, t)| side.at(t)) {
                let distance = truth.distance(near, enough, &mut hint);
                if distance > enough {
                    self.note(distance / allowed, near);
                }
            }
        }
    }

    /// The distance from a point to a rim, if it could be the worst.
    fn telling_distance(&mut self, point: Point, rim: &Rim) -> Option<f64> {
        let enough = max(PLAINLY_CLOSE, self.worst.share) * self.allowed;
        Some(rim.distance(point, enough, &mut self.hint)).filter(|distance| *distance > enough)
    }

    fn note(&mut self, share: f64, near: Point) {
        if share > self.worst.share {
            self.worst = Deviation { share, near };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polygon(corners: &[(f64, f64)]) -> Rim {
        let next = corners.iter().cycle().skip(1);
        Rim::new(corners.iter().zip(next).map(|(&from, &to)| Curve::line(from.into(), to.into())))
    }

    fn share(result: &Rim, truth: &Rim, tolerance: f64) -> f64 {
        result.deviation(truth, &Limits::attempts(tolerance)[0], f64::INFINITY).share
    }

    #[test]
    fn a_tip_of_any_angle_may_not_slide_along_one_side_by_a_strip_of_the_tolerance() {
        for sine in (3..=20).map(|step| f64::from(step) / 20.0) {
            let cosine = (1.0 - sine * sine).sqrt();
            let wedge = |strip: f64| {
                polygon(&[(strip / sine, 0.0), (300.0, 0.0), (300.0 * cosine, 300.0 * sine)])
            };
            for strip in [-1.7, 1.7] {
                assert!(share(&wedge(strip), &wedge(0.0), 2.0) > 1.0, "{sine}, {strip}");
                assert!(share(&wedge(strip / 4.0), &wedge(0.0), 2.0) < 1.0, "{sine}, {strip}");
            }
        }
    }

    #[test]
    fn a_tiny_tip_on_the_wall_of_a_gap_does_not_end_that_gap() {
        let slotted = |wall: &[(f64, f64)]| {
            let rest = [(1.9, 50.0), (1.9, 0.0), (90.0, 0.0), (90.0, 90.0), (-90.0, 90.0)];
            polygon(&[&[(-90.0, 0.0), (0.0, 0.0)], wall, &[(0.0, 50.0)], &rest].concat())
        };
        assert!(share(&slotted(&[(0.0, 20.0), (0.0, 19.9)]), &slotted(&[]), 2.0) < 1.0);
    }

    #[test]
    fn the_blunt_end_of_a_narrow_band_may_not_move_far() {
        let band = |end: f64| polygon(&[(0.0, 0.0), (end, 0.0), (end, 2.2), (0.0, 2.2)]);
        let beside = |end: f64| {
            let wall = polygon(&[(0.0, 2.5), (90.0, 2.5), (90.0, 9.0), (0.0, 9.0)]);
            let floor = polygon(&[(0.0, -9.0), (90.0, -9.0), (90.0, -0.3), (0.0, -0.3)]);
            Rim { curves: [band(end).curves, wall.curves, floor.curves].concat() }
        };
        assert!(share(&beside(60.0), &beside(50.0), 2.0) > 1.0);
        assert!(share(&beside(51.0), &beside(50.0), 2.0) < 1.0);
    }

    #[test]
    fn two_corners_may_be_bridged_over_a_crack_but_not_over_a_gap() {
        let shares = [1.0, 2.1].map(|gap: f64| {
            let stem = polygon(&[(-50.0, gap), (2.4, gap), (2.4, 90.0), (-50.0, 90.0)]);
            let bar = polygon(&[(0.0, -30.0), (90.0, -30.0), (90.0, 0.0), (0.0, 0.0)]);
            let right = [(0.0, -30.0), (90.0, -30.0), (90.0, 0.0), (2.4, gap / 2.0), (2.4, 90.0)];
            let left = [(-50.0, 90.0), (-50.0, gap), (0.0, gap / 2.0)];
            let apart = Rim { curves: [stem.curves, bar.curves].concat() };
            let joined = polygon(&[&right[..], &left].concat());
            [share(&joined, &apart, 2.0) > 1.0, share(&apart, &joined, 2.0) > 1.0]
        });
        assert_eq!(shares, [[false; 2], [true; 2]]);
    }

    #[test]
    fn a_crack_may_not_run_through_a_joint_wherever_that_lies_on_its_sides() {
        let [below, above] = [[(300.0, -50.0), (0.0, -50.0)], [(0.0, 50.0), (300.0, 50.0)]];
        let apart = [
            polygon(&[(0.0, -0.2), (300.0, -0.2), below[0], below[1]]).curves,
            polygon(&[(300.0, 0.2), (0.0, 0.2), above[0], above[1]]).curves,
        ];
        let apart = Rim { curves: apart.concat() };
        // The true cracks end in a tip, or bluntly.
        for (start, half) in (1..28).flat_map(|at| [0.0, 0.2].map(|w| (f64::from(at) * 10.0, w))) {
            let is_refused = |length: f64| {
                let left = [(0.0, -0.2), (start, -half), (start, half), (0.0, 0.2)];
                let right = [left[3], left[2], left[1], left[0]]
                    .map(|(x, y)| (if x == 0.0 { 300.0 } else { x + length }, y));
                let mut corners = [&left[..], &above, &right, &below].concat();
                corners.dedup();
                share(&apart, &polygon(&corners), 2.0) > 1.0
            };
            assert_eq!([5.0, 7.0].map(is_refused), [false, true], "{start}, {half}");
        }
    }

    #[test]
    fn a_tooth_beside_a_crack_may_not_be_lost() {
        let with_tooth = |tooth: [(f64, f64); 3]| {
            polygon(
                &[&[(-50.0, 90.0)], &tooth[..], &[(3.2, 0.0), (90.0, 0.0), (90.0, 90.0)]].concat(),
            )
        };
        let truth = with_tooth([(-1.7, 3.0), (0.0, 0.0), (3.1, 4.2)]);
        assert!(share(&with_tooth([(-1.7, 3.0), (0.0, 4.6), (1.6, 6.0)]), &truth, 3.0) > 1.0);
    }
}
