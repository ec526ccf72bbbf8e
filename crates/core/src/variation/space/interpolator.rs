//! Moves points to many places, quickly.
//!
//! A result has up to hundreds of regions. Few apply at one place, and most move only a short run of points.

use std::ops::Range;

use kurbo::{Point, Vec2};
use wide::i32x8;

use super::path::VariablePoints;
use super::region::{Region, Steps};

/// On so many axes, one comparison tells whether a region reaches a place.
const SIFTED_AXES: usize = 4;

/// So many points that stay still part two runs.
const LEAST_PAUSE: usize = 12;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Interpolator {
    default: Vec<Point>,
    /// For each region, its starts on the first axes, and then its ends, negated.
    reaches: Vec<i32x8>,
    /// Each with its runs.
    regions: Vec<(Region, Range<usize>)>,
    /// Each by its first point and its deltas.
    runs: Vec<(usize, Range<usize>)>,
    deltas: Vec<Vec2>,
}

impl Interpolator {
    pub fn new(points: &VariablePoints) -> Self {
        let mut own = Self { default: points.default.clone(), ..Self::default() };
        let mut moving = Vec::new();
        for (region, deltas) in &points.variations {
            moving.clear();
            moving.extend((0..deltas.len()).filter(|&point| deltas[point] != Vec2::ZERO));
            let first_run = own.runs.len();
            for run in moving.chunk_by(|a, b| b - a <= LEAST_PAUSE) {
                let first_delta = own.deltas.len();
                own.deltas.extend_from_slice(&deltas[run[0]..=run[run.len() - 1]]);
                own.runs.push((run[0], first_delta..own.deltas.len()));
            }
            let mut reach = [Steps::MIN; 2 * SIFTED_AXES];
            for span in region.spans.iter().filter(|span| span.axis < SIFTED_AXES) {
                (reach[span.axis], reach[SIFTED_AXES + span.axis]) = (span.start, -span.end);
            }
            own.reaches.push(i32x8::from_array(reach));
            own.regions.push((region.clone(), first_run..own.runs.len()));
        }
        own
    }

    pub fn at(&self, location: &[f64]) -> Vec<Point> {
        self.sum(self.regions.iter().map(|(region, runs)| (region.weight(location), runs)))
    }

    pub fn at_place(&self, place: &[Steps]) -> Vec<Point> {
        let mut both_ways = [0; 2 * SIFTED_AXES];
        for (axis, &at) in place.iter().enumerate().take(SIFTED_AXES) {
            (both_ways[axis], both_ways[SIFTED_AXES + axis]) = (at, -at);
        }
        let is_reached = |reach: &i32x8| !reach.simd_gt(i32x8::from_array(both_ways)).any();
        let near = self.reaches.iter().zip(&self.regions).filter(|(reach, _)| is_reached(reach));
        self.sum(near.map(|(_, (region, runs))| (region.weight_at(place), runs)))
    }

    fn sum<'a>(&self, weighted_runs: impl Iterator<Item = (f64, &'a Range<usize>)>) -> Vec<Point> {
        let mut points = self.default.clone();
        for (weight, runs) in weighted_runs {
            if weight == 0.0 {
                continue;
            }
            for (first, deltas) in &self.runs[runs.clone()] {
                let moves = points[*first..].iter_mut().zip(&self.deltas[deltas.clone()]);
                moves.for_each(|(point, delta)| *point += weight * *delta);
            }
        }
        points
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_plain_sum_across_pauses() {
        let mut points =
            VariablePoints { default: vec![Point::new(1.0, 2.0); 40], ..Default::default() };
        for (extent, moving) in [([0.0, 0.5, 1.0], [0, 13, 39]), ([0.0, 1.0, 1.0], [5, 6, 18])] {
            let deltas = points.deltas_mut(&Region::new([extent]));
            moving.into_iter().for_each(|point| deltas[point] = Vec2::new(point as f64, -3.0));
        }
        for place in [[0], [5000], [16384]] {
            assert_eq!(Interpolator::new(&points).at_place(&place), points.at_place(&place));
        }
    }
}
