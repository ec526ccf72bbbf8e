//! How each point of the template moves: with a point of the input, between two handles, or freely.

use super::Problem;
use crate::collections::disjoint_sets::DisjointSets;
use crate::geometry::shape::Degree;
use crate::variation::template::placement::Placements;
use crate::variation::tolerance::{SAME_POINT, SAME_TRACK};

pub struct Tracks {
    pub is_implied: Vec<bool>,
    pub is_handle: Vec<bool>,
    /// The point of the input that it follows everywhere, if any.
    pub source: Vec<Option<usize>>,
    /// The point whose base it shares.
    pub leader: Vec<usize>,
    /// The points that are stored, contour by contour.
    pub stored: Vec<Vec<usize>>,
}

impl Problem<'_> {
    /// Whether each point is midway between two quadratic handles in every sample.
    pub(super) fn implied(&self, Placements { layout, targets, .. }: &Placements) -> Vec<bool> {
        let is_handle = |point: usize| {
            !layout.is_on_curve(point)
                && self.template.degrees[layout.points[point].0] == Degree::Quadratic
        };
        let is_implied = |(point, [before, after]): (usize, [usize; 2])| {
            self.implied_points
                && is_handle(before)
                && is_handle(after)
                && targets.iter().all(|at| {
                    (at[before].midpoint(at[after]) - at[point]).hypot2() < SAME_TRACK * SAME_TRACK
                })
        };
        layout.neighbours().into_iter().enumerate().map(is_implied).collect()
    }
}

impl Tracks {
    pub fn new(problem: &Problem, placements: &Placements, is_implied: Vec<bool>) -> Self {
        let Placements { layout, targets, rests } = placements;
        let samples = || problem.template.samples.iter().zip(targets);
        // Only the points of the input that start out level with it can be its source.
        let first = &problem.template.samples[0].input;
        let mut by_x = Vec::from_iter(first.iter().map(|point| point.x).zip(0..));
        by_x.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let source = |point: usize| {
            let x = targets[0][point].x;
            let from = &by_x[by_x.partition_point(|other| other.0 < x - SAME_TRACK)..];
            let level = from.iter().take_while(|other| other.0 <= x + SAME_TRACK);
            let is_followed = |&source: &usize| {
                samples().all(|(sample, at)| {
                    (sample.input[source] - at[point]).hypot2() < SAME_TRACK * SAME_TRACK
                })
            };
            level.map(|other| other.1).filter(is_followed).min()
        };
        let source: Vec<Option<usize>> = (0..layout.points.len()).map(source).collect();
        let stored = |contour: &std::ops::Range<usize>| {
            contour.clone().filter(|&point| !is_implied[point]).collect()
        };
        let stored: Vec<Vec<usize>> = layout.contours.iter().map(stored).collect();

        let mut clusters = DisjointSets::default();
        clusters.reset(layout.points.len());
        for points in &stored {
            for (&a, &b) in points.iter().zip(points.iter().cycle().skip(1)) {
                let reach = match (source[a], source[b]) {
                    (None, None) => problem.limits.near(),
                    (Some(_), Some(_)) => continue,
                    _ => SAME_POINT,
                };
                if targets.iter().any(|at| (at[a] - at[b]).hypot2() < reach * reach) {
                    clusters.join(a as u32, b as u32);
                }
            }
        }
        let root = Vec::from_iter((0..source.len()).map(|at| clusters.root(at as u32) as usize));
        let mut best = Vec::from_iter(0..source.len());
        let rank = |point: usize| (source[point].is_some(), layout.is_on_curve(point));
        for &point in stored.iter().flatten() {
            if rank(point) > rank(best[root[point]]) {
                best[root[point]] = point;
            }
        }
        let mut leader = Vec::from_iter(root.iter().map(|&root| best[root]));
        // At rest, a contour then needs no correction at all.
        for (contour, rest) in layout.contours.iter().zip(rests) {
            if let Some(rest) = rest.map(|rest| leader[rest]).filter(|&rest| !is_implied[rest]) {
                leader[contour.clone()].fill(rest);
            }
        }
        let is_handle = (0..source.len()).map(|point| !layout.is_on_curve(point)).collect();
        Self { is_implied, is_handle, source, leader, stored }
    }

    /// Whether the point keeps the deltas of the input, and gets no correction.
    pub fn is_fixed(&self, point: usize) -> bool {
        self.source[point].is_some() && self.leader[point] == point
    }

    /// The runs of stored points that are not fixed.
    pub fn runs(&self) -> Vec<Vec<usize>> {
        let mut runs = Vec::new();
        for points in &self.stored {
            let mut points = points.clone();
            let first_fixed = points.iter().position(|&point| self.is_fixed(point));
            points.rotate_left(first_fixed.unwrap_or(0));
            let split = points.split(|&point| self.is_fixed(point));
            runs.extend(split.filter(|run| !run.is_empty()).map(<[usize]>::to_vec));
        }
        runs
    }
}
