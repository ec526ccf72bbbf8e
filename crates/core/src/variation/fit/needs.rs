//! What points need at each node of the grid, and the knots that they cannot do without.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use kurbo::Vec2;

use super::knots::{Axis, Node, Side};
use super::play::Play;
use super::rounded;
use crate::collections::disjoint_sets::DisjointSets;
use crate::variation::space::sampling::grid_size;

/// The parts of a unit, in a delta that need not be whole.
const FINE_STEPS: f64 = 16.0;

/// A point that need not jump must not, by the accident of rounding.
const SLACK_AT_JUMPS: f64 = 0.75;

/// For each axis, the numbers of some of its nodes.
pub type Knots = Vec<Vec<usize>>;

#[derive(Clone, Copy)]
pub struct Precision {
    /// A point is not corrected for missing its place by less.
    pub slack: f64,
    /// Its delta need not be whole.
    pub is_fine: bool,
}

/// What one point should get at one node.
#[derive(Clone, Copy)]
pub struct Need {
    offset: Vec2,
    precision: Precision,
    play: Play,
    pub tie: Tie,
}

impl Need {
    pub fn new(offset: Vec2, precision: Precision, play: Play, tie: Tie) -> Self {
        Self { offset, precision, play, tie }
    }

    /// The best that a delta can add to what the point is `given` already: nothing, if that will do.
    pub fn lacking(&self, given: Vec2, is_jump: bool) -> Vec2 {
        let miss = self.offset - given;
        match self.precision.is_fine {
            _ if self.is_met_by(given) => Vec2::ZERO,
            _ if is_jump && self.play.weigh(miss) <= SLACK_AT_JUMPS * SLACK_AT_JUMPS => Vec2::ZERO,
            true => rounded(miss * FINE_STEPS) / FINE_STEPS,
            false => rounded(miss),
        }
    }

    pub fn is_met_by(&self, offset: Vec2) -> bool {
        self.play.weigh(offset - self.offset) <= self.precision.slack * self.precision.slack
    }
}

/// What a point coincides with.
#[derive(Clone, Copy, PartialEq)]
pub enum Tie {
    Nothing,
    /// The fixed point that is its base.
    Base,
    /// This earlier point.
    Point(usize),
}

/// The needs of some points at all nodes of the grid.
pub struct Needs {
    /// By node, the first axis changing fastest, and then by point.
    pub all: Vec<Need>,
    pub points: usize,
    pub axes: Vec<Axis>,
}

impl Needs {
    pub fn new(all: Vec<Need>, points: usize, axes: Vec<Axis>) -> Self {
        let mut needs = Self { all, points, axes };
        (0..needs.axes.len()).for_each(|axis| needs.even_out_play(axis));
        needs
    }

    /// What a point misses at one node it misses in part up to the next, unless a jump lies between.
    fn even_out_play(&mut self, axis: usize) {
        let (nodes, step) = (&self.axes[axis].0, self.stride(axis) * self.points);
        for plane in self.all.chunks_mut((step * nodes.len()).max(1)) {
            let plays = Vec::from_iter(plane.iter().map(|need| need.play));
            for cell in (1..nodes.len()).filter(|&cell| nodes[cell - 1].knot != nodes[cell].knot) {
                for (low, high) in (cell * step..(cell + 1) * step).map(|at| (at - step, at)) {
                    plane[low].play = plane[low].play.beside(plays[high]);
                    plane[high].play = plane[high].play.beside(plays[low]);
                }
            }
        }
    }

    /// The points, grouped by the knots that they cannot do without: those with the most come first.
    /// Points that are tied stay together, and so do neighbours that `are_close` at some node.
    pub fn groups(
        &self,
        are_close: impl Fn(usize, [usize; 2]) -> bool,
    ) -> Vec<(Knots, Vec<usize>)> {
        let count = self.points;
        let mut linked = DisjointSets::default();
        linked.reset(count);
        for (node, needs) in self.all.chunks(count.max(1)).enumerate() {
            for (point, need) in needs.iter().enumerate().skip(1) {
                let other = match (need.tie, needs[point - 1].tie) {
                    (Tie::Point(other), _) => other,
                    (Tie::Base, Tie::Base) => continue,
                    _ if are_close(node, [point - 1, point]) => point - 1,
                    _ => continue,
                };
                linked.join(point as u32, other as u32);
            }
        }
        let mut chains = vec![Vec::new(); count];
        (0..count).for_each(|point| chains[linked.root(point as u32) as usize].push(point));
        let mut groups = BTreeMap::<Knots, Vec<usize>>::new();
        for chain in chains.into_iter().filter(|chain| !chain.is_empty()) {
            groups.entry(self.knots_for(&chain)).or_default().extend(chain);
        }
        let mut groups = Vec::from_iter(groups);
        groups.iter_mut().for_each(|(_, points)| points.sort_unstable());
        groups.sort_by_key(|(knots, _)| Reverse(grid_size(knots)));
        groups
    }

    /// The needs of one of the [`groups`](Self::groups).
    pub fn of(&self, points: &[usize]) -> Self {
        let renumbered = |need: Need| match need.tie {
            Tie::Point(other) => {
                Need { tie: Tie::Point(points.partition_point(|&at| at < other)), ..need }
            }
            _ => need,
        };
        let mut all = Vec::with_capacity(self.node_count() * points.len());
        for needs in (0..self.node_count()).map(|node| self.at(node)) {
            all.extend(points.iter().map(|&point| renumbered(needs[point])));
        }
        Self { all, points: points.len(), axes: self.axes.clone() }
    }

    /// The needs at one node of an axis, as if that were its only one.
    pub fn row(&self, axis: usize, index: usize) -> Self {
        let (stride, mut all) = (self.stride(axis), Vec::new());
        self.lines(axis).for_each(|first| all.extend_from_slice(self.at(first + index * stride)));
        let mut axes = self.axes.clone();
        axes[axis] = Axis(vec![Node { knot: 0, side: Side::Both, is_bend: false }]);
        Self { all, points: self.points, axes }
    }

    fn node_count(&self) -> usize {
        self.stride(self.axes.len())
    }

    /// How much the number of a node grows with each step along an axis.
    pub fn stride(&self, axis: usize) -> usize {
        self.axes[..axis].iter().map(|axis| axis.0.len()).product()
    }

    /// The first node of each line along an axis.
    fn lines(&self, axis: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        let stride = self.stride(axis);
        let planes = (0..self.node_count()).step_by(self.stride(axis + 1));
        planes.flat_map(move |first| first..first + stride)
    }

    pub fn at(&self, node: usize) -> &[Need] {
        &self.all[node * self.points..][..self.points]
    }

    pub fn all_knots(&self) -> Knots {
        self.axes.iter().map(|axis| Vec::from_iter(0..axis.0.len())).collect()
    }

    pub fn knots_in_use(&self) -> Knots {
        self.knots_for(&Vec::from_iter(0..self.points))
    }

    /// For each axis, the nodes that these points cannot do without.
    fn knots_for(&self, points: &[usize]) -> Knots {
        let used = |(number, axis): (usize, &Axis)| {
            let (stride, lines) = (self.stride(number), self.lines(number));
            let mut used = Vec::new();
            for at_knot in axis.by_knot() {
                let is_idle = axis.0[at_knot.start].knot != 0
                    && at_knot.start > 0
                    && at_knot.end < axis.0.len()
                    && lines.clone().all(|first| {
                        let line = |index: usize| self.at(first + index * stride);
                        is_linear(&line, axis, [used[used.len() - 1], at_knot.end], points)
                    });
                if !is_idle {
                    used.extend(at_knot);
                }
            }
            used
        };
        self.axes.iter().enumerate().map(used).collect()
    }
}

/// Whether the nodes between two, on a line of the grid, can be left to interpolation.
fn is_linear<'a>(
    line: &impl Fn(usize) -> &'a [Need],
    axis: &Axis,
    [from, to]: [usize; 2],
    points: &[usize],
) -> bool {
    (from + 1..to).all(|index| {
        let share = axis.share([from, index, to]);
        points.iter().all(|&point| {
            let [first, need, last] = [from, index, to].map(|index| &line(index)[point]);
            need.is_met_by(rounded(first.offset).lerp(rounded(last.offset), share))
                && (need.tie == Tie::Nothing || (need.tie == first.tie && need.tie == last.tie))
        })
    })
}
