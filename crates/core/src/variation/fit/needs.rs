//! Finds few regions, with whole deltas, that give a run of points what it needs at each node.

use std::collections::BTreeMap;

use kurbo::Vec2;

use super::knots::{Axis, Node, Side};
use super::rounded;
use crate::geometry::curve::length;
use crate::variation::space::region::Region;
use crate::variation::space::sampling::grid;

/// About the bytes that a font takes for a region, and for each delta in it.
const REGION_COST: usize = 16;
const DELTA_COST: usize = 3;

/// A point that need not jump must not, by the accident of rounding.
const SLACK_AT_JUMPS: f64 = 0.75;

/// The deltas of a run, for each region.
type Tuples = BTreeMap<Region, Vec<Vec2>>;

/// What one point should get at one node.
#[derive(Clone, Copy)]
pub struct Need {
    pub offset: Vec2,
    pub slack: f64,
    pub tie: Tie,
}

/// What a point coincides with.
#[derive(Clone, Copy, PartialEq)]
pub enum Tie {
    Nothing,
    /// The fixed point that is its base.
    Base,
    /// This earlier point of its run.
    Point(usize),
}

/// The needs of a run at all nodes of the grid.
pub struct Needs {
    /// By node, the first axis changing fastest, and then by point.
    pub all: Vec<Vec<Need>>,
    pub axes: Vec<Axis>,
}

impl Needs {
    pub fn cheapest_tuples(&self) -> Tuples {
        let whole = self.tuples();
        let long_axes = (0..self.axes.len()).filter(|&axis| self.axes[axis].0.len() > 2);
        // Row by row, each region but those of the first row has a twin that takes its parent's away.
        let may_gain = long_axes.clone().count() > 1 && whole.len() > 12;
        let by_rows = long_axes.filter(|_| may_gain).map(|axis| self.tuples_by_rows(axis));
        [whole].into_iter().chain(by_rows).min_by_key(cost).unwrap_or_default()
    }

    /// Each node of one axis gets its own knots on the others, which suits a staircase.
    fn tuples_by_rows(&self, axis: usize) -> Tuples {
        let used = self.knots_in_use().swap_remove(axis);
        let kept = Axis(used.iter().map(|&index| self.axes[axis].0[index]).collect());
        let rows = Vec::from_iter(used.iter().map(|&index| self.row(axis, index).tuples()));
        let mut tuples = Tuples::new();
        for index in 0..rows.len() {
            let parent = kept.parent(index).map(|parent| (&rows[parent], -1.0));
            for (row, sign) in [(&rows[index], 1.0)].into_iter().chain(parent) {
                for (region, deltas) in row {
                    let mut region = region.clone();
                    region.spans.extend(kept.span(axis, index));
                    region.spans.sort_unstable();
                    let sums =
                        tuples.entry(region).or_insert_with(|| vec![Vec2::ZERO; deltas.len()]);
                    sums.iter_mut().zip(deltas).for_each(|(sum, delta)| *sum += sign * *delta);
                }
            }
        }
        tuples.retain(|_, deltas| deltas.iter().any(|delta| *delta != Vec2::ZERO));
        tuples
    }

    /// The needs at one node of an axis, as if that were its only one.
    fn row(&self, axis: usize, index: usize) -> Self {
        let mut nodes = self.all_nodes();
        nodes[axis] = vec![index];
        let mut axes = self.axes.clone();
        axes[axis] = Axis(vec![Node { knot: 0, side: Side::Both }]);
        Self { all: grid(&nodes).map(|node| self.at(&node).to_vec()).collect(), axes }
    }

    fn all_nodes(&self) -> Vec<Vec<usize>> {
        self.axes.iter().map(|axis| Vec::from_iter(0..axis.0.len())).collect()
    }

    fn at(&self, node: &[usize]) -> &[Need] {
        let digits = node.iter().zip(&self.axes).rev();
        &self.all[digits.fold(0, |number, (index, axis)| number * axis.0.len() + index)]
    }

    /// For each axis, the nodes that the run cannot do without.
    fn knots_in_use(&self) -> Vec<Vec<usize>> {
        let used = |(number, axis): (usize, &Axis)| {
            let mut lines = self.all_nodes();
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

    /// For each node in use, what it needs beyond the regions of its ancestors.
    fn tuples(&self) -> Tuples {
        let (used, count, mut tuples) = (&self.knots_in_use(), self.all[0].len(), Tuples::new());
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
            let mut given = vec![Vec2::ZERO; count];
            for ancestor in grid(&lineage(&node)) {
                given.iter_mut().zip(&deltas[number(&ancestor)]).for_each(|(sum, d)| *sum += *d);
            }
            let needs = self.at(&Vec::from_iter(node.iter().zip(used).map(|(&i, used)| used[i])));
            let is_jump = node.iter().zip(&axes).any(|(&i, axis)| axis.0[i].side == Side::Outer);
            let mut values: Vec<Vec2> = Vec::with_capacity(count);
            for (need, &given) in needs.iter().zip(&given) {
                let slack = if is_jump { need.slack.max(SLACK_AT_JUMPS) } else { need.slack };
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
            if own.iter().any(|delta| *delta != Vec2::ZERO) {
                tuples.insert(region, own.clone());
            }
            deltas[number(&node)] = own;
        }
        tuples
    }
}

fn cost(tuples: &Tuples) -> usize {
    let moved = tuples.values().flatten().filter(|delta| **delta != Vec2::ZERO).count();
    REGION_COST * tuples.len() + DELTA_COST * moved
}
