//! Finds few regions, with whole deltas, that give groups of points what they need at each node.

use std::collections::BTreeSet;

use kurbo::Vec2;

use super::needs::{Knots, Needs};
use super::surplus::{Tents, Tuples};
use crate::variation::space::region::Region;

/// About the bytes that a font takes for a region, and for each delta in it.
const REGION_COST: usize = 20;
const DELTA_COST: usize = 3;

/// A longer run of equal deltas costs no more, since its middle is inferred.
const LONGEST_RUN_STORED: usize = 4;

/// Fewer points than this do not gain by knots of their own.
const FEWEST_TO_PART: usize = 8;

/// Fewer tuples than this are not worth trying nested, or row by row.
const FEWEST_TO_REARRANGE: usize = 13;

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
        let single_axis = needs.single_axis().filter(|_| needs.points >= FEWEST_TO_PART);
        if single_axis.is_none() && plain.keys().all(|region| self.regions.contains(region)) {
            return plain;
        }
        let has_more = |other: &&Knots| {
            let holds = |(own, other): (&Vec<_>, &Vec<_>)| own.iter().all(|at| other.contains(at));
            **other != own && own.iter().zip(*other).all(holds)
        };
        let on_shared =
            self.knots.iter().filter(has_more).map(|knots| needs.tuples(knots, Tents::Adjacent));
        let long_axes = (0..own.len()).filter(|&axis| needs.axes[axis].0.len() > 2);
        let may_gain = long_axes.clone().count() > 1 && plain.len() >= FEWEST_TO_REARRANGE;
        let by_rows =
            long_axes.filter(|_| may_gain).map(|axis| needs.tuples_by_rows(axis, &own[axis]));
        let nested = may_gain.then(|| needs.tuples(&own, Tents::Clipped));
        let by_points = single_axis.map(|axis| needs.tuples_along(axis));
        let candidates =
            [plain].into_iter().chain(nested).chain(on_shared).chain(by_rows).chain(by_points);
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
        let runs = tuples.values().flat_map(|deltas| deltas.chunk_by(|a, b| a == b));
        let moving = runs.filter(|run| run[0] != Vec2::ZERO);
        let moved: usize = moving.map(|run| run.len().min(LONGEST_RUN_STORED)).sum();
        REGION_COST * new + DELTA_COST * moved
    }
}
