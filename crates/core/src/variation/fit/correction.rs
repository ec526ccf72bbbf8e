//! The deltas on new regions: what the points need on top of their bases.

use kurbo::{Point, Vec2};

use super::Problem;
use super::needs::{Knots, Need, Needs, Tie};
use super::tracks::Tracks;
use super::tuples::Chooser;
use crate::geometry::curve::min;
use crate::variation::space::interpolator::Interpolator;
use crate::variation::space::path::VariablePoints;
use crate::variation::space::region::{Place, default_place};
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
        masters.push(default_place(self.ranges.len()));
        let bases = Interpolator::new(points);
        let describe = |place: &Place| {
            let slack = match masters.contains(place) {
                _ if self.repairs.exact.contains(place) => 0.0,
                true => min(SLACK_AT_MASTERS, self.limits.slack),
                false => self.limits.slack,
            };
            (&targets[self.sample(place)], bases.at_place(place), slack)
        };
        let nodes: Vec<_> = self.grid.places().iter().map(describe).collect();
        let runs = tracks.runs();
        let free = runs.concat();
        let mut all = Vec::with_capacity(nodes.len() * free.len());
        for (targets, base, slack) in &nodes {
            let first_of_node = all.len();
            for run in &runs {
                let first = all.len() - first_of_node;
                all.extend(needs_of(run, first, tracks, targets, base, *slack));
            }
        }
        let needs = Needs { all, points: free.len(), axes: self.grid.axes() };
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
                let moves = group.iter().map(|&index| free[index]).zip(deltas);
                if region.spans.is_empty() {
                    moves.for_each(|(point, delta)| points.default[point] += delta);
                } else {
                    let own = points.deltas_mut(&region);
                    moves.for_each(|(point, delta)| own[point] += delta);
                }
            }
        }
    }
}

/// `first` is the number of the run's first point among all that are free.
fn needs_of(
    run: &[usize],
    first: usize,
    tracks: &Tracks,
    targets: &[Point],
    base: &[Point],
    slack: f64,
) -> impl Iterator<Item = Need> {
    const SAME: f64 = SAME_POINT * SAME_POINT;
    let meets = |a: usize, b: usize| {
        tracks.leader[a] == tracks.leader[b] && (targets[a] - targets[b]).hypot2() < SAME
    };
    let need = move |(index, &point): (usize, &usize)| {
        let leader = tracks.leader[point];
        let beside = [index.wrapping_sub(1), index + 1].map(|at| *run.get(at).unwrap_or(&point));
        let gaps =
            [beside[0], beside[1], leader].map(|other| (targets[point] - targets[other]).hypot2());
        let gap = gaps.into_iter().filter(|&gap| gap >= SAME).fold(f64::INFINITY, min).sqrt();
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
    run.iter().enumerate().map(need)
}
