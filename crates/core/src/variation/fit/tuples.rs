//! Finds few regions, with whole deltas, that give groups of points what they need at each node.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::successors;

use kurbo::Vec2;

use super::knots::{Axis, Side};
use super::needs::{Knots, Needs, Tie};
use crate::variation::space::region::{Region, Span};
use crate::variation::space::sampling::grid;

/// About the bytes that a font takes for a region, and for each delta in it.
const REGION_COST: usize = 16;
const DELTA_COST: usize = 3;
/// Where regions are scarce, one outweighs any likely number of deltas.
const SCARCE_REGION_COST: usize = 1000;

/// A point that need not jump must not, by the accident of rounding.
const SLACK_AT_JUMPS: f64 = 0.75;

/// The deltas of a group, for each region.
type Tuples = BTreeMap<Region, Vec<Vec2>>;

/// Fewer tuples than this are not worth trying row by row.
const FEWEST_FOR_ROWS: usize = 13;

/// Chooses tuples for one group after another. A region costs little once some group has it.
pub struct Chooser {
    regions: BTreeSet<Region>,
    knots: Vec<Knots>,
    region_cost: usize,
}

impl Chooser {
    pub fn new<'a>(regions: impl Iterator<Item = &'a Region>, are_scarce: bool) -> Self {
        let region_cost = if are_scarce { SCARCE_REGION_COST } else { REGION_COST };
        Self { regions: regions.cloned().collect(), knots: Vec::new(), region_cost }
    }

    /// `own` are the knots that the group cannot do without.
    pub fn cheapest(&mut self, needs: &Needs, own: Knots) -> Tuples {
        let plain = needs.tuples(&own);
        if plain.keys().all(|region| self.regions.contains(region)) {
            return plain;
        }
        let has_more = |other: &&Knots| {
            let holds = |(own, other): (&Vec<_>, &Vec<_>)| own.iter().all(|at| other.contains(at));
            **other != own && own.iter().zip(*other).all(holds)
        };
        let on_shared = self.knots.iter().filter(has_more).map(|knots| needs.tuples(knots));
        let long_axes = (0..own.len()).filter(|&axis| needs.axes[axis].0.len() > 2);
        // Row by row, each region but those of the first row has a twin that takes its parent's away.
        let may_gain = long_axes.clone().count() > 1 && plain.len() >= FEWEST_FOR_ROWS;
        let by_rows =
            long_axes.filter(|_| may_gain).map(|axis| needs.tuples_by_rows(axis, &own[axis]));
        let candidates = [plain].into_iter().chain(on_shared).chain(by_rows);
        let cheapest = candidates.min_by_key(|tuples| self.cost(tuples)).unwrap_or_default();
        self.regions.extend(cheapest.keys().cloned());
        if !self.knots.contains(&own) {
            self.knots.push(own);
        }
        cheapest
    }

    pub fn region_count(&self) -> usize {
        self.regions.len()
    }

    fn cost(&self, tuples: &Tuples) -> usize {
        let new = tuples.keys().filter(|region| !self.regions.contains(region)).count();
        let moved = tuples.values().flatten().filter(|delta| **delta != Vec2::ZERO).count();
        self.region_cost * new + DELTA_COST * moved
    }
}

impl Needs {
    /// Each node of one axis gets its own knots on the others, which suits a staircase.
    fn tuples_by_rows(&self, axis: usize, used: &[usize]) -> Tuples {
        let kept = Axis(used.iter().map(|&index| self.axes[axis].0[index]).collect());
        let rows = used.iter().map(|&index| self.row(axis, index));
        let rows = Vec::from_iter(rows.map(|row| row.tuples(&row.knots_in_use())));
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

    /// For each node in use, what it needs beyond the regions of its ancestors.
    fn tuples(&self, used: &Knots) -> Tuples {
        let (mut stations, mut nodes) = (Vec::new(), 1);
        for (axis, used) in used.iter().enumerate() {
            stations.push(self.stations(axis, used, nodes));
            nodes *= used.len();
        }
        let (count, mut tuples) = (self.points, Tuples::new());
        let (mut deltas, mut is_idle) = (vec![Vec2::ZERO; nodes * count], vec![true; nodes]);
        let (mut given, mut values) = (vec![Vec2::ZERO; count], Vec::with_capacity(count));
        let mut lineage = Vec::new();
        for node in grid(&stations) {
            list_lineage(&node, &mut lineage);
            given.fill(Vec2::ZERO);
            for ancestor in lineage.iter().filter(|&&ancestor| !is_idle[ancestor]) {
                given.iter_mut().zip(&deltas[ancestor * count..]).for_each(|(sum, d)| *sum += *d);
            }
            let slack = if node.iter().any(|at| at.is_jump) { SLACK_AT_JUMPS } else { 0.0 };
            values.clear();
            for (need, &given) in self.at(node.iter().map(|at| at.needs).sum()).iter().zip(&given) {
                values.push(match need.tie {
                    Tie::Base => Vec2::ZERO,
                    Tie::Point(earlier) => values[earlier],
                    Tie::Nothing if need.is_met_by(given, slack) => given,
                    Tie::Nothing => need.whole,
                });
            }
            if values != given {
                let own =
                    Vec::from_iter(values.iter().zip(&given).map(|(value, given)| *value - *given));
                deltas[lineage[0] * count..][..count].copy_from_slice(&own);
                is_idle[lineage[0]] = false;
                tuples
                    .insert(Region { spans: node.iter().filter_map(|at| at.span).collect() }, own);
            }
        }
        tuples
    }

    /// The nodes in use on an axis, each after its ancestors. They are numbered in steps of `stride`.
    fn stations(&self, axis: usize, used: &[usize], stride: usize) -> Vec<Station> {
        let kept = Axis(used.iter().map(|&index| self.axes[axis].0[index]).collect());
        let station = |index: usize| {
            let mut chain = successors(Some(index), |&index| kept.parent(index));
            Station {
                lineage: std::array::from_fn(|_| chain.next().map(|index| index * stride)),
                needs: used[index] * self.stride(axis),
                span: kept.span(axis, index),
                is_jump: kept.0[index].side == Side::Outer,
            }
        };
        let mut stations = Vec::from_iter((0..used.len()).map(station));
        stations.sort_by_key(|station| station.lineage.iter().flatten().count());
        stations
    }
}

/// One coordinate of a node. Its numbers add up over the axes.
#[derive(Clone, Copy)]
struct Station {
    /// Among the nodes in use: its own number, its parent's, and that one's parent's.
    lineage: [Option<usize>; 3],
    /// Its number among all nodes.
    needs: usize,
    span: Option<Span>,
    is_jump: bool,
}

/// The number of a node, and then those of its ancestors.
fn list_lineage(node: &[Station], lineage: &mut Vec<usize>) {
    lineage.clear();
    lineage.push(0);
    for station in node {
        let known = lineage.len();
        for offset in station.lineage.into_iter().flatten() {
            (0..known).for_each(|index| lineage.push(lineage[index] + offset));
        }
        lineage.drain(..known);
    }
}
