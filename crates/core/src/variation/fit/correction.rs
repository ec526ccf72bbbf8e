//! The deltas on new regions: what the points need on top of their bases.

use kurbo::{Point, Vec2};

use super::Problem;
use super::needs::{Knots, Need, Needs, Precision, Tie};
use super::play::Play;
use super::surplus::{Tents, Tuples};
use super::tracks::Tracks;
use super::tuples::Chooser;
use crate::geometry::curve::min;
use crate::variation::space::interpolator::Interpolator;
use crate::variation::space::path::VariablePoints;
use crate::variation::space::region::{Place, default_place};
use crate::variation::tolerance::SAME_POINT;

/// A point may miss its place by this share of the distance to its neighbours, which keeps their order.
const SLACK_PER_LENGTH: f64 = 0.25;

/// Neighbours that come within this many times [`near`](crate::variation::tolerance::Limits::near)
/// get the same knots, so that they err alike.
const CLOSE: f64 = 3.0;

/// Beyond this many, fewer regions matter more than fewer deltas.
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
        let (places, runs) = (self.grid.places(), tracks.runs());
        let targets = Vec::from_iter(places.iter().map(|place| &targets[self.sample(place)][..]));
        let (free, bases) = (runs.concat(), Interpolator::new(points));
        let mut masters = Vec::from_iter(self.input.regions().map(|r| r.peak(self.ranges)));
        masters.push(default_place(self.ranges.len()));
        let mut all = Vec::with_capacity(places.len() * free.len());
        for (place, targets) in places.iter().zip(&targets) {
            let (base, precision) = (bases.at_place(place), self.precision(place, &masters));
            let plays = tracks.plays(targets, precision.slack);
            let (node, first) =
                (AtNode { targets, base: &base, plays: &plays, precision }, all.len());
            for run in &runs {
                all.extend(node.needs_of(run, all.len() - first, tracks));
            }
        }
        let needs = Needs::new(all, free.len(), self.grid.axes());
        let are_close = |node: usize, [a, b]: [usize; 2]| {
            let gap = targets[node][free[a]] - targets[node][free[b]];
            gap.hypot2() < (CLOSE * self.limits.near()).powi(2)
        };
        for (tuples, group) in self.choose(&needs, are_close) {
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

    fn precision(&self, node: &Place, masters: &[Place]) -> Precision {
        let is_exact = self.repairs.exact.contains(node);
        let slack = match masters.contains(node) {
            _ if is_exact => 0.0,
            true => min(SLACK_AT_MASTERS, self.limits.slack),
            false => self.limits.slack,
        };
        // Fractions take five times the bytes, so they are for where whole deltas have failed.
        let may_be_fine = self.few_regions && node.iter().any(|at| *at != 0);
        Precision { slack, is_fine: may_be_fine && (is_exact || self.limits.is_retry()) }
    }

    /// Groups of points, each with its tuples.
    fn choose(
        &self,
        needs: &Needs,
        are_close: impl Fn(usize, [usize; 2]) -> bool,
    ) -> Vec<(Tuples, Vec<usize>)> {
        let everyone = || Vec::from_iter(0..needs.points);
        if self.few_regions {
            return vec![(needs.tuples(&needs.all_knots(), Tents::Nested), everyone())];
        }
        // Jumps hardly nest, so with those it pays to give each group of points its own knots.
        if self.grid.jump_count() == 0 {
            return vec![(needs.tuples(&needs.knots_in_use(), Tents::Clipped), everyone())];
        }
        let choose = |groups: Vec<(Knots, Vec<usize>)>| {
            let mut chooser = Chooser::new(self.input.regions());
            let tuples =
                |(knots, group): (_, Vec<_>)| (chooser.cheapest(&needs.of(&group), knots), group);
            (Vec::from_iter(groups.into_iter().map(tuples)), chooser.region_count())
        };
        let apart = choose(needs.groups(are_close));
        if apart.1 <= MANY_REGIONS {
            return apart.0;
        }
        let together = choose(vec![(needs.knots_in_use(), everyone())]);
        std::cmp::min_by_key(apart, together, |(_, regions)| *regions).0
    }
}

/// All points, at one node.
#[derive(Clone, Copy)]
struct AtNode<'a> {
    targets: &'a [Point],
    base: &'a [Point],
    plays: &'a [Play],
    precision: Precision,
}

impl AtNode<'_> {
    /// `first` is the number of the run's first point among all that are free.
    fn needs_of(self, run: &[usize], first: usize, tracks: &Tracks) -> impl Iterator<Item = Need> {
        let Self { targets, base, plays, precision } = self;
        const SAME: f64 = SAME_POINT * SAME_POINT;
        let meets = move |a: usize, b: usize| {
            tracks.leader[a] == tracks.leader[b] && (targets[a] - targets[b]).hypot2() < SAME
        };
        let need = move |(index, &point): (usize, &usize)| {
            let leader = tracks.leader[point];
            let beside =
                [index.wrapping_sub(1), index + 1].map(|at| *run.get(at).unwrap_or(&point));
            let gaps = [beside[0], beside[1], leader]
                .map(|other| (targets[point] - targets[other]).hypot2());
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
            let slack = min(precision.slack, SLACK_PER_LENGTH * gap);
            Need::new(offset, Precision { slack, ..precision }, plays[point], tie)
        };
        run.iter().enumerate().map(need)
    }
}
