//! Finds few regions, with whole deltas, that give groups of points what they need at each node.

use std::collections::BTreeSet;

use kurbo::Vec2;

use super::knots::Axis;
use super::needs::{Knots, Needs};
use super::surplus::{Tents, Tuples};
use crate::variation::space::region::Region;

/// About the bytes that a font takes for a region, and for each delta in it.
const REGION_COST: usize = 16;
const DELTA_COST: usize = 3;

/// Fewer tuples than this are not worth trying row by row.
const FEWEST_FOR_ROWS: usize = 13;

/// Chooses tuples for one group after another. A region costs little once some group has it.
pub struct Chooser {
    regions: BTreeSet<Region>,
    knots: Vec<Knots>,
}

impl Chooser {
    pub fn new<'a>(regions: impl Iterator<Item = &'a Region>) -> Self {
        Self { regions: regions.cloned().collect(), knots: Vec::new() }
    }

    /// `own` are the knots that the group cannot do without.
    pub fn cheapest(&mut self, needs: &Needs, own: Knots) -> Tuples {
        let plain = needs.tuples(&own, Tents::Adjacent);
        if plain.keys().all(|region| self.regions.contains(region)) {
            return plain;
        }
        let has_more = |other: &&Knots| {
            let holds = |(own, other): (&Vec<_>, &Vec<_>)| own.iter().all(|at| other.contains(at));
            **other != own && own.iter().zip(*other).all(holds)
        };
        let on_shared =
            self.knots.iter().filter(has_more).map(|knots| needs.tuples(knots, Tents::Adjacent));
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
        REGION_COST * new + DELTA_COST * moved
    }
}

impl Needs {
    /// Each node of one axis gets its own knots on the others, which suits a staircase.
    fn tuples_by_rows(&self, axis: usize, used: &[usize]) -> Tuples {
        let kept = Axis(used.iter().map(|&index| self.axes[axis].0[index]).collect());
        let rows = used.iter().map(|&index| self.row(axis, index));
        let rows = Vec::from_iter(rows.map(|row| row.tuples(&row.knots_in_use(), Tents::Adjacent)));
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
}
