//! Mends failures between the nodes of the grid, with a knot close to each.

use std::collections::BTreeSet;

use super::Attempt;
use crate::variation::error::{Obstacle, VariableError};
use crate::variation::fit::knots::Kind;
use crate::variation::inspector::Flaw;
use crate::variation::space::path::VariablePath;
use crate::variation::space::region::{END, Place, Steps, moved};

/// A knot may lie off the failing place by this percentage of the way to the nearest node.
const KNOT_PLAY: Steps = 40;

/// A cell narrower than this that still fails holds a jump.
const NARROWEST_CELL: Steps = 24;

/// Knots that one fit gains, at most. A later failure may be mended by an earlier knot.
const MAX_NEW_KNOTS: usize = 2;

impl Attempt<'_, '_> {
    pub(super) fn add_knots(
        &mut self,
        result: &VariablePath,
        failures: &[&(Place, Flaw)],
    ) -> Result<(), VariableError> {
        let grid = self.grid.clone();
        let cell_of = |place: &Place| {
            let around = |(axis, &at): (usize, &Steps)| Some((axis, grid.around(axis, at)?));
            Vec::from_iter(place.iter().enumerate().filter_map(around))
        };
        // A failure on an edge of a cell tells the axis that is at fault.
        let mut failures = failures.to_vec();
        failures.sort_by_cached_key(|(place, _)| cell_of(place).len());
        let mut split = BTreeSet::new();
        for (place, flaw) in failures {
            let cell = cell_of(place);
            if split.len() == MAX_NEW_KNOTS || cell.iter().any(|side| split.contains(side)) {
                continue;
            }
            let (axis, ends) = self.most_bent(result, place, &cell)?;
            split.insert((axis, ends));
            // An axis without nodes on this side gets its end first.
            let bare_end = ends.into_iter().find(|&end| !self.grid.has_node(axis, end));
            let knot =
                moved(place, axis, bare_end.unwrap_or_else(|| roundest_near(place[axis], ends)));
            self.sample(&knot)?;
            if ends[1] - ends[0] < NARROWEST_CELL && self.options.switching {
                self.add_jump_at_greatest_change(&knot, axis, ends)?;
            } else if !self.add_bend(axis, knot[axis], ends) {
                return Err(VariableError::at_place(
                    place,
                    Obstacle::Unverified { near: flaw.near },
                ));
            }
        }
        Ok(())
    }

    /// Where regions are to be shared, the cell is halved until that gives the knot.
    fn add_bend(&mut self, axis: usize, knot: Steps, [mut below, mut above]: [Steps; 2]) -> bool {
        while self.options.few_regions && below < knot && knot < above {
            let middle = roundest_near(below.midpoint(above), [below, above]);
            self.grid.add(axis, middle, Kind::Bend);
            if middle == knot {
                return true;
            }
            *if middle < knot { &mut below } else { &mut above } = middle;
        }
        self.grid.add(axis, knot, Kind::Bend)
    }

    /// The axis along which the result strays most when all others are at their nearest node.
    fn most_bent(
        &mut self,
        result: &VariablePath,
        place: &Place,
        cell: &[(usize, [Steps; 2])],
    ) -> Result<(usize, [Steps; 2]), VariableError> {
        let mut corner = place.clone();
        for &(axis, [below, above]) in cell {
            corner[axis] = if place[axis] - below < above - place[axis] { below } else { above };
        }
        let mut most = (f64::NEG_INFINITY, cell[0]);
        for &(axis, ends) in cell.iter().filter(|_| cell.len() > 1) {
            let mut on_edge = corner.clone();
            // An axis without nodes on this side has not been corrected at all.
            on_edge[axis] = match self.grid.has_node(axis, corner[axis]) {
                true => ends[0].midpoint(ends[1]),
                false => corner[axis],
            };
            // Of two that stray alike, the longer.
            let length = f64::from(ends[1] - ends[0]) * 1e-5;
            let badness = self.inspector.flaw(result, &on_edge, &self.limits)?.badness() + length;
            if badness > most.0 {
                most = (badness, (axis, ends));
            }
        }
        Ok(most.1)
    }
}

/// The coordinate with the fewest binary digits that is about as good a knot as `at`. Glyphs then share
/// more regions, which a font stores once.
fn roundest_near(at: Steps, [below, above]: [Steps; 2]) -> Steps {
    let reach = (at - below).min(above - at) * KNOT_PLAY / 100;
    let rounded = |digits: u32| (at + (1 << digits >> 1)) >> digits << digits;
    (0..END.ilog2()).rev().map(rounded).find(|knot| (knot - at).abs() <= reach).unwrap_or(at)
}
