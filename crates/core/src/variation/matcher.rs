//! Finds the curves of a result that plainly lie on the true rim, and so need no measuring.
//!
//! Two curves whose control points are close, pair by pair, are as close all along.

use super::boundary::nearest::rough_parameter;
use super::rim::Rim;
use crate::geometry::curve::Curve;

/// How many curves after the latest match are tried for a part of them.
const LOOK_AHEAD: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    Twin,
    Part,
    None,
}

pub struct Matcher<'a> {
    truth: &'a Rim,
    close: f64,
    /// For each true curve, the parameter up to which ours lie on it.
    covered: Vec<f64>,
    /// The true curve that was matched last. Ours mostly come in the same order.
    pub latest: usize,
}

impl<'a> Matcher<'a> {
    pub fn new(truth: &'a Rim, close: f64) -> Self {
        Self { truth, close, covered: vec![0.0; truth.curves.len()], latest: 0 }
    }

    pub fn find(&mut self, curve: &Curve) -> Likeness {
        let (curves, limit) = (&self.truth.curves, self.close * self.close);
        let is_like =
            |other: &Curve| curve.0.iter().zip(&other.0).all(|(a, b)| (*a - *b).hypot2() < limit);
        let (earlier, later) = curves.split_at(self.latest);
        let twin_in = |curves: &[(Curve, _)]| curves.iter().position(|(other, _)| is_like(other));
        if let Some(twin) = twin_in(later).map(|at| self.latest + at).or_else(|| twin_in(earlier)) {
            (self.covered[twin], self.latest) = (1.0, twin);
            return Likeness::Twin;
        }
        for (index, (other, bounds)) in (self.latest..).zip(later).take(LOOK_AHEAD) {
            let reach = bounds.inflate(self.close, self.close);
            if !reach.contains(curve.start()) || !reach.contains(curve.end()) {
                continue;
            }
            let covered = &mut self.covered[index];
            let parameter =
                |end: usize, usual: f64| match (curve.0[end] - other.at(usual)).hypot2() < limit {
                    true => usual,
                    false => rough_parameter(other, curve.0[end]),
                };
            let [from, to] = [parameter(0, *covered), parameter(3, 1.0)];
            if from <= to && is_like(&other.part([from, to])) {
                *covered = if from == *covered { to } else { *covered };
                self.latest = index;
                return Likeness::Part;
            }
        }
        Likeness::None
    }

    /// The true curves that ours have not covered all along.
    pub fn unmatched(&self) -> impl Iterator<Item = &'a Curve> {
        let all = self.truth.curves.iter().zip(&self.covered);
        all.filter(|(_, covered)| **covered < 1.0).map(|((curve, _), _)| curve)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn likenesses(parts: &[[f64; 2]]) -> (Vec<Likeness>, usize) {
        let arc = Curve::quadratic((0.0, 0.0).into(), (100.0, 0.0).into(), (100.0, 100.0).into());
        let truth = Rim::new([arc].into_iter());
        let mut matcher = Matcher::new(&truth, 1.0);
        (
            parts.iter().map(|&range| matcher.find(&arc.part(range))).collect(),
            matcher.unmatched().count(),
        )
    }

    #[test]
    fn parts_cover_a_curve_only_if_they_leave_no_gap() {
        assert!(likenesses(&[[0.0, 1.0]]) == (vec![Likeness::Twin], 0));
        assert!(likenesses(&[[0.0, 0.4], [0.4, 1.0]]) == (vec![Likeness::Part; 2], 0));
        assert!(likenesses(&[[0.0, 0.4], [0.5, 1.0]]) == (vec![Likeness::Part; 2], 1));
        assert!(likenesses(&[[1.0, 0.0]]) == (vec![Likeness::None], 1));
    }
}
