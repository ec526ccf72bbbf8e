//! Gives each node of the grid a region, with what the points need there beyond the other regions.
//!
//! ```text
//!   adjacent tents                 nested tents     _.-^-._
//!                 _/\/\/\_                      _.-'/\   /\'-._
//! ```

use std::collections::BTreeMap;

use kurbo::Vec2;

use super::knots::{Axis, Side};
use super::needs::{Knots, Need, Needs, Tie};
use super::rounded;
use crate::collections::disjoint_sets::DisjointSets;
use crate::geometry::curve::length;
use crate::variation::space::region::{ByAxis, Place, Region, Span};
use crate::variation::space::sampling::grid;

/// A delta that is not whole has as many parts as a 16.16 number.
const FRACTIONS: f64 = 65_536.0;

/// A wide region with smaller deltas than this costs more than it saves the finer ones.
const LEAST_COMMON_PART: f64 = 10.0;

/// The deltas of a group, for each region.
pub type Tuples = BTreeMap<Region, Vec<Vec2>>;

/// How far the region of a node reaches.
#[derive(Clone, Copy, PartialEq)]
pub enum Tents {
    /// To the next knots.
    Adjacent,
    /// Over finer knots, whose tents only add what is missing. So most of those stay empty, and the rest are
    /// alike in all glyphs. Points that part between two knots need fractions to coincide before that.
    Nested,
    /// As far for what points that meet have in common. The rest ends before nodes that would need fractions.
    Clipped,
}

/// The nodes in use on one axis. Numbers add up over the axes.
struct Line {
    axis: usize,
    nodes: Axis,
    /// For each, its number among the nodes in use, and among all nodes.
    numbers: Vec<[usize; 2]>,
}

/// A node that a region reaches.
struct Reached {
    /// As in a [`Line`].
    numbers: [usize; 2],
    weight: f64,
    knots: Place,
}

impl Needs {
    pub fn tuples(&self, used: &Knots, tents: Tents) -> Tuples {
        let (mut lines, mut nodes) = (Vec::new(), 1);
        for (axis, used) in used.iter().enumerate() {
            let numbers =
                (0..).zip(used).map(|(own, index)| [own * nodes, index * self.stride(axis)]);
            let kept = Axis(used.iter().map(|&index| self.axes[axis].0[index]).collect());
            lines.push(Line { axis, nodes: kept, numbers: numbers.collect() });
            nodes *= used.len();
        }
        let (count, mut own) = (self.points, Vec::new());
        let mut sums = Sums { tuples: Tuples::new(), given: vec![Vec2::ZERO; nodes * count] };
        for node in grid(&Vec::from_iter(lines.iter().map(|line| line.nodes.widest_first()))) {
            let stations = || lines.iter().zip(node.iter().copied());
            let [number, among_all] =
                [0, 1].map(|kind| stations().map(|(line, at)| line.numbers[at][kind]).sum());
            let is_jump = stations().any(|(line, at)| line.nodes.0[at].side == Side::Outer);
            surplus(self.at(among_all), &sums.given[number * count..], is_jump, &mut own);
            if own.iter().all(|delta| *delta == Vec2::ZERO) {
                continue;
            }
            let span = |(line, at): (&Line, usize)| match tents {
                Tents::Adjacent => line.nodes.span(line.axis, at),
                _ => line.nodes.nested_span(line.axis, at),
            };
            let mut region = Region { spans: stations().filter_map(span).collect() };
            let mut reached = reach(&lines, &region);
            if tents == Tents::Clipped {
                let would_part = |node: &&Reached| {
                    node.weight < 1.0 && parts_a_tie(self.at(node.numbers[1]), &own)
                };
                let obstacles = Vec::from_iter(reached.iter().filter(would_part));
                if !obstacles.is_empty() {
                    if let Some(common) = self.common_part(&own, &reached) {
                        own.iter_mut().zip(&common).for_each(|(own, common)| *own -= *common);
                        sums.add(region.clone(), &common, &reached);
                    }
                    clip(&mut region, obstacles);
                    reached = reach(&lines, &region);
                }
            }
            sums.add(region, &own, &reached);
        }
        sums.tuples
    }

    /// As much of the deltas as parts no tie at these nodes, if that is worth a region of its own.
    fn common_part(&self, deltas: &[Vec2], nodes: &[Reached]) -> Option<Vec<Vec2>> {
        let (mut tied, base) = (DisjointSets::default(), self.points as u32);
        tied.reset(self.points + 1);
        for node in nodes.iter().filter(|node| node.weight < 1.0) {
            for (point, need) in (0..).zip(self.at(node.numbers[1])) {
                match need.tie {
                    Tie::Nothing => {}
                    Tie::Base => tied.join(point, base),
                    Tie::Point(earlier) => tied.join(point, earlier as u32),
                }
            }
        }
        let mut shared = vec![None; self.points + 1];
        shared[tied.root(base) as usize] = Some(Vec2::ZERO);
        let of_first = |(point, &delta)| *shared[tied.root(point) as usize].get_or_insert(delta);
        let common = Vec::from_iter((0..).zip(deltas).map(of_first));
        let is_large = |delta: &Vec2| length(*delta) >= LEAST_COMMON_PART;
        common.iter().any(is_large).then_some(common)
    }
}

/// The tuples so far, and what they give each point at each node in use.
struct Sums {
    tuples: Tuples,
    given: Vec<Vec2>,
}

impl Sums {
    fn add(&mut self, region: Region, deltas: &[Vec2], reached: &[Reached]) {
        for &Reached { numbers: [number, _], weight, .. } in reached {
            let sums = self.given[number * deltas.len()..].iter_mut().zip(deltas);
            sums.for_each(|(sum, delta)| *sum += weight * *delta);
        }
        self.tuples.insert(region, deltas.to_vec());
    }
}

/// Replaces `deltas` with what the points need at a node beyond what they are `given`.
fn surplus(needs: &[Need], given: &[Vec2], is_jump: bool, deltas: &mut Vec<Vec2>) {
    let storable = |delta: Vec2| rounded(delta * FRACTIONS) / FRACTIONS;
    deltas.clear();
    for (need, &has) in needs.iter().zip(given) {
        deltas.push(match need.tie {
            Tie::Base => storable(-has),
            Tie::Point(earlier) => storable(given[earlier] + deltas[earlier] - has),
            Tie::Nothing => need.lacking(has, is_jump),
        });
    }
}

fn parts_a_tie(needs: &[Need], deltas: &[Vec2]) -> bool {
    needs.iter().zip(deltas).any(|(need, &delta)| match need.tie {
        Tie::Nothing => false,
        Tie::Base => delta != Vec2::ZERO,
        Tie::Point(earlier) => delta != deltas[earlier],
    })
}

fn reach(lines: &[Line], region: &Region) -> Vec<Reached> {
    let on_line = |line: &Line| {
        let span = region.spans.iter().find(|span| span.axis == line.axis);
        let weights =
            line.nodes.0.iter().map(|node| span.map_or(1.0, |&span| node.weight_of(span)));
        Vec::from_iter(weights.enumerate().filter(|(_, weight)| *weight > 0.0))
    };
    let reached = |node: ByAxis<(usize, f64)>| {
        let stations = || lines.iter().zip(&node);
        Reached {
            numbers: [0, 1]
                .map(|kind| stations().map(|(line, &(at, _))| line.numbers[at][kind]).sum()),
            weight: node.iter().map(|(_, weight)| weight).product(),
            knots: stations().map(|(line, &(at, _))| line.nodes.0[at].knot).collect(),
        }
    };
    grid(&ByAxis::from_iter(lines.iter().map(on_line))).map(reached).collect()
}

/// Ends a region at each obstacle that it still reaches, on the axis where that is nearest to its rim.
fn clip(region: &mut Region, mut obstacles: Vec<&Reached>) {
    obstacles.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    for Reached { knots, .. } in obstacles {
        let weight = |span: &Span| span.weight(knots[span.axis].into());
        let span = region.spans.iter_mut().min_by(|a, b| weight(a).total_cmp(&weight(b)));
        if let Some(span) = span.filter(|span| weight(span) > 0.0) {
            let knot = knots[span.axis];
            *if knot < span.peak { &mut span.start } else { &mut span.end } = knot;
        }
    }
}
