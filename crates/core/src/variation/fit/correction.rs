//! The deltas on new regions: what a run of points needs on top of its base.

use kurbo::{Point, Vec2};

use super::knots::{Axis, Side};
use super::tracks::Tracks;
use super::{Problem, rounded};
use crate::geometry::curve::{length, min};
use crate::variation::space::path::VariablePoints;
use crate::variation::space::region::{Region, location};
use crate::variation::space::sampling::grid;
use crate::variation::tolerance::SAME_POINT;

/// A point may miss its place by this share of the distance to its neighbours, which keeps their order.
const SLACK_PER_LENGTH: f64 = 0.15;

/// At a master of the input, only as far as rounding would take it.
const SLACK_AT_MASTERS: f64 = 0.5;

/// What one point should get at one node.
#[derive(Clone, Copy)]
struct Need {
    offset: Vec2,
    slack: f64,
    tie: Tie,
}

/// What a point coincides with.
#[derive(Clone, Copy, PartialEq)]
enum Tie {
    Nothing,
    /// The fixed point that is its base.
    Base,
    /// This earlier point of its run.
    Point(usize),
}

/// The needs of a run at all nodes of the grid.
struct Needs {
    /// By node, the first axis changing fastest, and then by point.
    all: Vec<Vec<Need>>,
    axes: Vec<Axis>,
}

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
            needs.store(&needs.knots_in_use(), &run, points);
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

impl Needs {
    fn at(&self, node: &[usize]) -> &[Need] {
        let digits = node.iter().zip(&self.axes).rev();
        &self.all[digits.fold(0, |number, (index, axis)| number * axis.0.len() + index)]
    }

    /// For each axis, the nodes that the run cannot do without.
    fn knots_in_use(&self) -> Vec<Vec<usize>> {
        let all = Vec::from_iter(self.axes.iter().map(|axis| Vec::from_iter(0..axis.0.len())));
        let used = |(number, axis): (usize, &Axis)| {
            let mut lines = all.clone();
            lines[number] = vec![0];
            let lines = Vec::from_iter(grid(&lines));
            let (mut used, mut index) = (vec![0], 1);
            while index < axis.0.len() {
                // The two nodes of a jump stay or go together.
                let knot = axis.0[index].knot;
                let next = index + axis.0[index..].iter().take_while(|n| n.knot == knot).count();
                let is_idle = knot != 0
                    && knot != axis.0[0].knot
                    && next < axis.0.len()
                    && lines
                        .iter()
                        .all(|line| self.is_linear(line, number, used[used.len() - 1], next));
                if !is_idle {
                    used.extend(index..next);
                }
                index = next;
            }
            used
        };
        self.axes.iter().enumerate().map(used).collect()
    }

    /// Whether the nodes between two on a line of the grid can be left to interpolation.
    fn is_linear(&self, line: &[usize], axis: usize, from: usize, to: usize) -> bool {
        let mut node = line.to_vec();
        let mut at = |index: usize| {
            node[axis] = index;
            (self.at(&node), f64::from(self.axes[axis].0[index].knot))
        };
        let ((first, start), (last, end)) = (at(from), at(to));
        (from + 1..to).all(|index| {
            let (needs, knot) = at(index);
            let share = (knot - start) / (end - start);
            needs.iter().zip(first.iter().zip(last)).all(|(need, (first, last))| {
                let offset = rounded(first.offset).lerp(rounded(last.offset), share);
                length(offset - need.offset) <= need.slack
                    && (need.tie == Tie::Nothing || (need.tie == first.tie && need.tie == last.tie))
            })
        })
    }

    /// Adds the run's deltas: for each node, what it needs beyond the regions of its ancestors.
    fn store(&self, used: &[Vec<usize>], run: &[usize], points: &mut VariablePoints) {
        let own =
            |(axis, used): (&Axis, &Vec<usize>)| Axis(used.iter().map(|&i| axis.0[i]).collect());
        let axes: Vec<Axis> = self.axes.iter().zip(used).map(own).collect();
        let lineage = |node: &[usize]| -> Vec<Vec<usize>> {
            let chain = |(axis, &index): (&Axis, &usize)| {
                std::iter::successors(Some(index), |&index| axis.parent(index)).collect()
            };
            axes.iter().zip(node).map(chain).collect()
        };
        let number = |node: &[usize]| {
            node.iter()
                .zip(&axes)
                .rev()
                .fold(0, |number, (index, axis)| number * axis.0.len() + index)
        };
        let indices = Vec::from_iter(used.iter().map(|used| Vec::from_iter(0..used.len())));
        let mut nodes = Vec::from_iter(grid(&indices));
        nodes.sort_by_cached_key(|node| lineage(node).iter().map(Vec::len).sum::<usize>());
        let mut deltas: Vec<Vec<Vec2>> = vec![Vec::new(); nodes.len()];
        for node in nodes {
            let mut given = vec![Vec2::ZERO; run.len()];
            for ancestor in grid(&lineage(&node)) {
                given.iter_mut().zip(&deltas[number(&ancestor)]).for_each(|(sum, d)| *sum += *d);
            }
            let needs = self.at(&Vec::from_iter(node.iter().zip(used).map(|(&i, used)| used[i])));
            let is_jump = node.iter().zip(&axes).any(|(&i, axis)| axis.0[i].side == Side::Outer);
            let mut values: Vec<Vec2> = Vec::with_capacity(run.len());
            for (need, &given) in needs.iter().zip(&given) {
                // A point that need not jump must not, by the accident of rounding.
                let slack = if is_jump { need.slack.max(0.75) } else { need.slack };
                values.push(match need.tie {
                    Tie::Base => Vec2::ZERO,
                    Tie::Point(earlier) => values[earlier],
                    Tie::Nothing if length(need.offset - given) <= slack => given,
                    Tie::Nothing => rounded(need.offset),
                });
            }
            let own =
                Vec::from_iter(values.iter().zip(&given).map(|(value, given)| *value - *given));
            let spans = node.iter().enumerate().filter_map(|(axis, &i)| axes[axis].span(axis, i));
            let region = Region { spans: spans.collect() };
            for (&point, &delta) in run.iter().zip(&own).filter(|(_, d)| **d != Vec2::ZERO) {
                match region.spans.is_empty() {
                    true => points.default[point] += delta,
                    false => points.deltas_mut(&region)[point] += delta,
                }
            }
            deltas[number(&node)] = own;
        }
    }
}
