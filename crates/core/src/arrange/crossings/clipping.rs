//! Bézier clipping (Sederberg and Nishita, 1990), with a fat line along each chord and one across.

use kurbo::Vec2;
use wide::f64x2;

use super::coincidence::{self, Verdict};
use super::{Finder, Hit, lines, strip, transversal};
use crate::geometry::curve::{Cubic1, Curve, length, max, min, mix, span, taxicab};
use crate::geometry::tolerance::Tolerance;

/// A step that leaves more than this share of both curves has stalled, and one curve is halved.
const STALLED: f64 = 0.8;

/// By this depth a part is far smaller than any tolerance.
const MAX_DEPTH: usize = 200;

impl Finder {
    pub(super) fn clip(
        &mut self,
        a: &Curve,
        b: &Curve,
        [mut range_a, mut range_b]: [[f64; 2]; 2],
        tolerance: &Tolerance,
        mut depth: usize,
    ) {
        let (mut part_a, mut part_b) = (a.part(range_a), b.part(range_b));
        loop {
            self.work += 1;
            depth += 1;
            if transversal::meet_once_at_most(&part_a, &part_b, tolerance)
                && let Some([t, u]) = transversal::cross_curves(&part_a, &part_b)
            {
                let t = [mix(range_a, t), mix(range_b, u)];
                let hit = Hit::crossing(t, a.at(t[0]), part_a.chord().cross(part_b.chord()));
                return self.add_unless_known(hit, tolerance);
            }
            if depth > MAX_DEPTH || is_flat(&part_b, tolerance.flatness()) {
                return lines::zones(&part_a, range_a, &part_b, tolerance.contact, &mut self.zones);
            }
            let Some(kept_a) = near(&part_a, &part_b, tolerance.contact) else { return };
            range_a = kept_a.map(|t| mix(range_a, t));
            part_a = a.part(range_a);
            let Some(kept_b) = near(&part_b, &part_a, tolerance.contact) else { return };
            range_b = kept_b.map(|t| mix(range_b, t));
            part_b = b.part(range_b);
            if min(kept_a[1] - kept_a[0], kept_b[1] - kept_b[0]) > STALLED {
                break;
            }
        }
        match coincidence::compare(&part_a, b, tolerance.contact) {
            Verdict::Together => self.zones.push(range_a),
            Verdict::Apart => {}
            Verdict::Unsure => {
                let halve_a = taxicab(part_a.chord()) * 2.0 > taxicab(part_b.chord());
                for half in [[0.0, 0.5], [0.5, 1.0]] {
                    let ranges = match halve_a {
                        true => [half.map(|t| mix(range_a, t)), range_b],
                        false => [range_a, half.map(|t| mix(range_b, t))],
                    };
                    self.clip(a, b, ranges, tolerance, depth);
                }
            }
        }
    }
}

fn is_flat(curve: &Curve, flatness: f64) -> bool {
    let (low, high) = strip(curve, 0.0);
    let size = length(curve.chord());
    max(-low, high) <= flatness * size || size <= flatness
}

/// The range of `curve` outside which it is further than `margin` from the monotone `other`.
fn near(curve: &Curve, other: &Curve, margin: f64) -> Option<[f64; 2]> {
    let start = other.start();
    let chord = if other.chord() == Vec2::ZERO { Vec2::new(1.0, 0.0) } else { other.chord() };
    let margin = margin * taxicab(chord);
    let between = |direction: Vec2| {
        let measure = |point| direction.dot(point - start);
        let (low, high) = span(other.measured(measure).0);
        hull_between(curve.measured(measure), low - margin, high + margin)
    };
    let (across, along) = (between(chord.turn_90())?, between(chord)?);
    let range = [max(across[0], along[0]), min(across[1], along[1])];
    (range[0] <= range[1]).then_some(range)
}

/// The range in which the convex hull of a cubic's graph is between two levels.
#[inline]
fn hull_between(Cubic1([a, b, c, d]): Cubic1, low: f64, high: f64) -> Option<[f64; 2]> {
    let entry = |[a, b, c, d]: [f64; 4]| match a {
        _ if a < low => hull_reaches_zero([low - a, low - b, low - c, low - d]),
        _ if a > high => hull_reaches_zero([a - high, b - high, c - high, d - high]),
        _ => Some(0.0),
    };
    Some([entry([a, b, c, d])?, 1.0 - entry([d, c, b, a])?])
}

/// Where the hull of a graph that starts above zero first comes down to it.
#[inline]
fn hull_reaches_zero(values: [f64; 4]) -> Option<f64> {
    let reach = |from: [usize; 2], to: [usize; 2]| {
        let [above, below] = [from, to].map(|ends| f64x2::from_array(ends.map(|end| values[end])));
        let [from, to] = [from, to].map(|ends| f64x2::from_array(ends.map(|end| end as f64)));
        let comes_down = above.simd_gt(f64x2::splat(0.0)) & below.simd_le(f64x2::splat(0.0));
        comes_down
            .select(from + (to - from) * (above / (above - below)), f64x2::splat(f64::INFINITY))
    };
    let both =
        reach([0, 0], [1, 2]).fast_min(reach([0, 1], [3, 2])).fast_min(reach([1, 2], [3, 3]));
    let first = min(both.as_array()[0], both.as_array()[1]);
    (first < f64::INFINITY).then_some(first / 3.0)
}
