//! Gives each node of the grid a region, with what the points need there beyond the other regions.
//!
//! ```text
//!   adjacent tents                 nested tents     _.-^-._
//!                 _/\/\/\_                      _.-'/\   /\'-._
//! ```

use std::collections::BTreeMap;

use kurbo::Vec2;

use super::knots::{Axis, Node, Side};
use super::needs::{Knots, Needs, Tie};
use super::rounded;
use crate::variation::space::region::{Region, Span};
use crate::variation::space::sampling::grid;

/// A point that need not jump must not, by the accident of rounding.
const SLACK_AT_JUMPS: f64 = 0.75;

/// A delta that is not whole has as many parts as a 16.16 number.
const FRACTIONS: f64 = 65_536.0;

/// The deltas of a group, for each region.
pub type Tuples = BTreeMap<Region, Vec<Vec2>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Tents {
    /// Each ends at the next knots, and all deltas are whole.
    Adjacent,
    /// Each reaches over finer knots, whose tents only add what is missing. So they are alike in all glyphs,
    /// and most stay empty. Points that part between two knots need fractions to coincide before that.
    Nested,
}

/// One coordinate of a node. Its numbers add up over the axes.
struct Station {
    /// The nodes in use whose regions reach it, and their weights. Its own comes first.
    lineage: Vec<(usize, f64)>,
    /// Its number among all nodes.
    needs: usize,
    span: Option<Span>,
    is_jump: bool,
}

impl Needs {
    pub fn tuples(&self, used: &Knots, tents: Tents) -> Tuples {
        let (mut stations, mut nodes) = (Vec::new(), 1);
        for (axis, used) in used.iter().enumerate() {
            stations.push(self.stations(axis, used, nodes, tents));
            nodes *= used.len();
        }
        let (count, mut tuples) = (self.points, Tuples::new());
        let (mut deltas, mut is_idle) = (vec![Vec2::ZERO; nodes * count], vec![true; nodes]);
        let (mut given, mut own, mut lineage) = (vec![Vec2::ZERO; count], Vec::new(), Vec::new());
        for node in grid(&Vec::from_iter(stations.iter().map(Vec::from_iter))) {
            list_lineage(&node, &mut lineage);
            given.fill(Vec2::ZERO);
            for &(ancestor, weight) in lineage.iter().filter(|(ancestor, _)| !is_idle[*ancestor]) {
                let sums = given.iter_mut().zip(&deltas[ancestor * count..]);
                sums.for_each(|(sum, delta)| *sum += weight * *delta);
            }
            let slack = if node.iter().any(|at| at.is_jump) { SLACK_AT_JUMPS } else { 0.0 };
            let storable = |delta: Vec2| rounded(delta * FRACTIONS) / FRACTIONS;
            own.clear();
            for (need, &has) in self.at(node.iter().map(|at| at.needs).sum()).iter().zip(&given) {
                own.push(match need.tie {
                    Tie::Base => storable(-has),
                    Tie::Point(earlier) => storable(given[earlier] + own[earlier] - has),
                    Tie::Nothing if need.is_met_by(has, slack) => Vec2::ZERO,
                    Tie::Nothing => need.beyond(has),
                });
            }
            if own.iter().any(|delta| *delta != Vec2::ZERO) {
                let (number, spans) =
                    (lineage[0].0, node.iter().filter_map(|at| at.span).collect());
                deltas[number * count..][..count].copy_from_slice(&own);
                is_idle[number] = false;
                tuples.insert(Region { spans }, own.clone());
            }
        }
        tuples
    }

    /// The nodes in use on an axis, each after its ancestors. They are numbered in steps of `stride`.
    fn stations(&self, axis: usize, used: &[usize], stride: usize, tents: Tents) -> Vec<Station> {
        let kept = Axis(used.iter().map(|&index| self.axes[axis].0[index]).collect());
        let span = |index| match tents {
            Tents::Adjacent => kept.span(axis, index),
            Tents::Nested => kept.nested_span(axis, index),
        };
        let spans = Vec::from_iter((0..used.len()).map(span));
        let station = |index: usize| {
            let Node { knot, side, .. } = kept.0[index];
            let weight = |other: usize| match spans[other] {
                // The inner node of a jump lies before the outer's region.
                _ if side == Side::Inner && kept.0[other].knot == knot => 0.0,
                span => span.map_or(1.0, |span| span.weight(knot.into())),
            };
            let others = (0..used.len()).filter(|&other| other != index);
            let reaching = others
                .map(|other| (other * stride, weight(other)))
                .filter(|(_, weight)| *weight > 0.0);
            Station {
                lineage: [(index * stride, 1.0)].into_iter().chain(reaching).collect(),
                needs: used[index] * self.stride(axis),
                span: spans[index],
                is_jump: side == Side::Outer,
            }
        };
        let mut stations = Vec::from_iter((0..used.len()).map(station));
        stations.sort_by_key(|station| station.lineage.len());
        stations
    }
}

/// The number of a node, and then those of its ancestors, each with its weight there.
fn list_lineage(node: &[&Station], lineage: &mut Vec<(usize, f64)>) {
    lineage.clear();
    lineage.push((0, 1.0));
    for station in node {
        let known = lineage.len();
        for &(offset, weight) in &station.lineage {
            (0..known).for_each(|index| {
                lineage.push((lineage[index].0 + offset, lineage[index].1 * weight))
            });
        }
        lineage.drain(..known);
    }
}
