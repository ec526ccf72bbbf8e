//! Turns the ranges in which two pieces cannot be told apart into meeting points.

use super::{Finder, Hit, HitKind};
use crate::arrange::pieces::Piece;
use crate::geometry::curve::{length, max, mix};
use crate::geometry::tolerance::Tolerance;

impl Finder {
    pub(super) fn resolve_zones(&mut self, a: &Piece, b: &Piece, tolerance: &Tolerance) {
        self.zones.sort_unstable_by(|first, second| first[0].total_cmp(&second[0]));
        let mut zone = self.zones[0];
        for index in 1..self.zones.len() {
            let next = self.zones[index];
            // Where the gap hovers at the limit, a zone comes in fragments.
            let bridged = |share| {
                b.nearest(a.curve.at(mix([zone[1], next[0]], share))).1 <= 2.0 * tolerance.contact
            };
            if next[0] <= zone[1] || [0.5, 0.2, 0.8].into_iter().all(bridged) {
                zone[1] = max(zone[1], next[1]);
            } else {
                self.resolve(a, b, zone, tolerance);
                zone = next;
            }
        }
        self.resolve(a, b, zone, tolerance);
    }

    fn resolve(&mut self, a: &Piece, b: &Piece, zone: [f64; 2], tolerance: &Tolerance) {
        let hit_at = |t: f64, kind| {
            let point = a.curve.at(t);
            let (u, gap) = b.nearest(point);
            Hit { t: [t, u], point, gap, kind }
        };
        if length(a.curve.at(zone[1]) - a.curve.at(zone[0])) > tolerance.contact_length {
            for t in zone {
                self.add_unless_known(hit_at(t, HitKind::Parting), tolerance);
            }
        } else if !self.hits.iter().any(|hit| (zone[0]..=zone[1]).contains(&hit.t[0])) {
            self.add_unless_known(
                hit_at(closest(a, b, zone, tolerance.contact), HitKind::Grazing),
                tolerance,
            );
        }
    }
}

/// Where in a short zone the pieces cross or, failing that, are parallel.
fn closest(a: &Piece, b: &Piece, zone: [f64; 2], accuracy: f64) -> f64 {
    let side_and_turn = |t: f64| {
        let (point, along_a) = a.curve.at_with_derivative(t);
        let (foot, along_b) = b.curve.at_with_derivative(b.nearest(point).0);
        [along_b.cross(point - foot) < 0.0, along_b.cross(along_a) < 0.0]
    };
    let [mut low, mut high] = zone;
    let (at_low, at_high) = (side_and_turn(low), side_and_turn(high));
    if let Some(changing) = (0..2).find(|&index| at_low[index] != at_high[index]) {
        let step = (accuracy / a.curve.polygon_length()).max(f64::EPSILON);
        while high - low > step {
            let middle = 0.5 * (low + high);
            let same = side_and_turn(middle)[changing] == at_low[changing];
            (low, high) = if same { (middle, high) } else { (low, middle) };
        }
    }
    0.5 * (low + high)
}
