//! Mends what rounding has spoiled at a node, by moving a point to the next whole unit.

use kurbo::{Point, Vec2};

use super::Attempt;
use crate::variation::fit::Fit;
use crate::variation::inspector::Flaw;
use crate::variation::space::path::VariablePath;
use crate::variation::space::region::Place;
use crate::variation::tolerance::SAME_POINT;

/// How many of the points nearest to a flaw are tried.
const CANDIDATES: usize = 5;
/// How often the points at one node may be moved.
const MAX_MOVED: usize = 8;
const STEPS: [(f64, f64); 8] =
    [(1., 0.), (0., 1.), (-1., 0.), (0., -1.), (1., 1.), (-1., 1.), (-1., -1.), (1., -1.)];

impl Attempt<'_, '_> {
    /// Returns whether it found a move that mends the flaw, though another may remain elsewhere.
    pub(super) fn nudge(
        &mut self,
        fit: &Fit,
        result: &VariablePath,
        place: &Place,
        flaw: &Flaw,
    ) -> bool {
        let nudges = self.repairs.nudges.entry(place.clone()).or_default();
        *nudges += 1;
        if *nudges > MAX_MOVED {
            return false;
        }
        let now = fit.points.at_place(place);
        let stored = || (0..now.len()).filter(|&point| !fit.is_implied[point]);
        let mut spots = Vec::from_iter(stored().map(|point| now[point]));
        spots.sort_by(|a, b| (*a - flaw.near).hypot2().total_cmp(&(*b - flaw.near).hypot2()));
        spots.dedup_by(|a, b| meet(*a, *b));
        let mut best: Option<(f64, Point, Vec2)> = None;
        for &spot in spots.iter().take(CANDIDATES) {
            let is_kept = stored().any(|point| fit.is_kept[point] && meet(now[point], spot));
            for step in STEPS.map(Vec2::from) {
                let mut moved = now.clone();
                stored()
                    .filter(|&point| meet(now[point], spot))
                    .for_each(|point| moved[point] += step);
                let drawn = fit.as_drawn(moved);
                let Ok(after) = self.inspector.flaw_of(result, &drawn, place, &self.limits) else {
                    continue;
                };
                let is_elsewhere =
                    (after.near - flaw.near).hypot2() > (8.0 * self.limits.near()).powi(2);
                // A point of the input is moved last.
                let cost = after.badness() + if is_kept { 0.3 } else { 0.0 } + step.hypot2() / 20.0;
                let cost = cost + if after.fails() { 10.0 } else { 0.0 };
                if (!after.fails() || is_elsewhere) && best.is_none_or(|best| cost < best.0) {
                    best = Some((cost, spot, step));
                }
            }
        }
        let Some((_, spot, step)) = best else { return false };
        for point in stored().filter(|&point| meet(now[point], spot)) {
            self.repairs.moved.insert((place.clone(), fit.layout.points[point]), spot + step);
        }
        true
    }
}

fn meet(a: Point, b: Point) -> bool {
    (a - b).hypot2() < SAME_POINT * SAME_POINT
}
