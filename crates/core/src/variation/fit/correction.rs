//! The deltas on new regions: what the points need on top of their bases.

use kurbo::{Point, Vec2};

use super::Problem;
use super::needs::{Knots, Need, Needs, Tie};
use super::tracks::Tracks;
use super::tuples::Chooser;
use crate::geometry::curve::{length, min};
use crate::variation::space::path::VariablePoints;
use crate::variation::space::region::location;
use crate::variation::tolerance::SAME_POINT;

/// A point may miss its place by this share of the distance to its neighbours, which keeps their order.
const SLACK_PER_LENGTH: f64 = 0.15;

/// Neighbours that come within this many times [`near`](crate::variation::tolerance::Limits::near)
/// get the same knots, so that they err alike.
const CLOSE: f64 = 3.0;

/// Beyond this many, fewer regions matter more than fewer deltas, even where they are not scarce.
const MANY_REGIONS: usize = 300;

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
        let runs = tracks.runs();
        let needs = |(targets, base, slack): &(&Vec<Point>, Vec<Point>, f64)| {
            let mut all = Vec::new();
            runs.iter().for_each(|run| add_needs(run, tracks, targets, base, *slack, &mut all));
            all
        };
        let needs = Needs { all: nodes.iter().map(needs).collect(), axes: self.grid.axes() };
        let free = runs.concat();
        let are_close = |node: usize, [a, b]: [usize; 2]| {
            let targets = nodes[node].0;
            (targets[free[a]] - targets[free[b]]).hypot2() < (CLOSE * self.limits.near()).powi(2)
        };
        let choose = |groups: Vec<(Knots, Vec<usize>)>| {
            let mut chooser = Chooser::new(self.input.regions(), self.few_regions);
            let tuples =
                |(knots, group): (_, Vec<_>)| (chooser.cheapest(&needs.of(&group), knots), group);
            (Vec::from_iter(groups.into_iter().map(tuples)), chooser.region_count())
        };
        let mut chosen = choose(needs.groups(are_close));
        if self.few_regions || chosen.1 > MANY_REGIONS {
            let together = choose(vec![(needs.knots_in_use(), Vec::from_iter(0..free.len()))]);
            chosen = std::cmp::min_by_key(chosen, together, |(_, regions)| *regions);
        }
        for (tuples, group) in chosen.0 {
            for (region, deltas) in tuples {
                for (point, delta) in group.iter().map(|&index| free[index]).zip(deltas) {
                    match region.spans.is_empty() {
                        true => points.default[point] += delta,
                        false => points.deltas_mut(&region)[point] += delta,
                    }
                }
            }
        }
    }
}

fn add_needs(
    run: &[usize],
    tracks: &Tracks,
    targets: &[Point],
    base: &[Point],
    slack: f64,
    all: &mut Vec<Need>,
) {
    let first = all.len();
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
            earlier
                .find(|&at| meets(run[at], point))
                .map_or(Tie::Nothing, |at| Tie::Point(first + at))
        };
        let offset = if tie == Tie::Base { Vec2::ZERO } else { targets[point] - base[point] };
        Need::new(offset, min(slack, SLACK_PER_LENGTH * gap), tie)
    };
    all.extend(run.iter().enumerate().map(need));
}
