//! The deltas on new regions: what a run of points needs on top of its base.

use kurbo::{Point, Vec2};

use super::Problem;
use super::needs::{Need, Needs, Tie};
use super::tracks::Tracks;
use crate::geometry::curve::{length, min};
use crate::variation::space::path::VariablePoints;
use crate::variation::space::region::location;
use crate::variation::tolerance::SAME_POINT;

/// A point may miss its place by this share of the distance to its neighbours, which keeps their order.
const SLACK_PER_LENGTH: f64 = 0.15;

/// At a master of the input, only as far as rounding would take it.
const SLACK_AT_MASTERS: f64 = 0.5;

impl Problem<'_> {
    pub(super) fn correct(
        &self,
        tracks: &Tracks,
        targets: &[Vec<Point>],
        points: &mut VariablePoints,
    ) {
        let mut masters = Vec::from_iter(self.input.regions().map(|r| r.peak(self.ranges)));
        masters.push(vec![0; self.ranges.len()]);
        let describe = |place: &Vec<_>| {
            let slack = match masters.contains(place) {
                _ if self.repairs.exact.contains(place) => 0.0,
                true => min(SLACK_AT_MASTERS, self.limits.slack),
                false => self.limits.slack,
            };
            (&targets[self.sample(place)], points.at(&location(place)), slack)
        };
        let nodes: Vec<_> = self.grid.places().iter().map(describe).collect();
        for run in tracks.runs() {
            let needs = |(targets, base, slack): &(&Vec<Point>, Vec<Point>, f64)| {
                needs(&run, tracks, targets, base, *slack)
            };
            let needs = Needs { all: nodes.iter().map(needs).collect(), axes: self.grid.axes() };
            for (region, deltas) in needs.cheapest_tuples() {
                for (&point, delta) in run.iter().zip(deltas) {
                    match region.spans.is_empty() {
                        true => points.default[point] += delta,
                        false => points.deltas_mut(&region)[point] += delta,
                    }
                }
            }
        }
    }
}

fn needs(
    run: &[usize],
    tracks: &Tracks,
    targets: &[Point],
    base: &[Point],
    slack: f64,
) -> Vec<Need> {
    let meets = |a: usize, b: usize| {
        tracks.leader[a] == tracks.leader[b] && length(targets[a] - targets[b]) < SAME_POINT
    };
    let need = |(index, &point): (usize, &usize)| {
        let leader = tracks.leader[point];
        let beside = [index.wrapping_sub(1), index + 1].into_iter().filter_map(|at| run.get(at));
        let gaps = beside.chain([&leader]).map(|&other| length(targets[point] - targets[other]));
        let gap = gaps.filter(|&gap| gap >= SAME_POINT).fold(f64::INFINITY, min);
        let tie = if tracks.is_fixed(leader) && meets(point, leader) {
            Tie::Base
        } else {
            // The first point is the neighbour of the last in a run that is a whole contour.
            let mut earlier = [index.wrapping_sub(1), 0].into_iter().filter(|&at| at < index);
            earlier.find(|&at| meets(run[at], point)).map_or(Tie::Nothing, Tie::Point)
        };
        let offset = if tie == Tie::Base { Vec2::ZERO } else { targets[point] - base[point] };
        Need { offset, slack: min(slack, SLACK_PER_LENGTH * gap), tie }
    };
    run.iter().enumerate().map(need).collect()
}
