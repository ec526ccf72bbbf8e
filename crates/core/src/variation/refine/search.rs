//! Looks for the places at which a result fails.

use super::events::Visit;
use super::{Attempt, Failures};
use crate::variation::error::VariableError;
use crate::variation::inspector::{Flaw, fill_samples, fills_alike_at};
use crate::variation::space::path::VariablePath;
use crate::variation::space::region::{END, Place, Steps, moved};
use crate::variation::space::sampling::{CHECK_GRID, Cells, grid_size};

/// The largest grid of places that a result is inspected on.
const MAX_PROBES: usize = 8192;
/// Places that a result is tried at last, for each pair of axes. No fit has seen them.
const FRESH_PLACES: usize = 16;
const MAX_FRESH_PLACES: usize = 400;

/// A failure may hide beside a place that nearly fails. So many of those get a closer look, at each of
/// these distances.
const NEAR_FAILURES: usize = 3;
const CLOSER_LOOKS: [Steps; 3] = [END / 32, END / 64, END / 128];

impl Attempt<'_, '_> {
    /// The failures in the first round of places that has any. Rounds go from coarse to fine, take in
    /// all that a later check will look at, and end with places that no fit has seen.
    pub(super) fn failures(&mut self, result: &VariablePath) -> Result<Failures, VariableError> {
        let cells = Cells::new(result.regions().chain(self.original.regions()), self.ranges);
        let dimensions = cells.dimensions();
        let halved_once = grid_size(&cells.stops).saturating_mul(1 << dimensions.min(16));
        let mut rounds = cells.rounds(halved_once.clamp(CHECK_GRID, MAX_PROBES));
        // The first fit is mended everywhere at once.
        let first: Vec<Place> = rounds.drain(..rounds.len().min(4)).flatten().collect();
        rounds.insert(0, first);
        rounds.push(Cells::new(result.regions(), self.ranges).rounds(CHECK_GRID).concat());
        rounds.push(cells.uneven_places(MAX_PROBES));
        let fresh = (FRESH_PLACES * dimensions * dimensions).min(MAX_FRESH_PLACES);
        rounds.push(cells.anywhere(fresh, &mut self.random));
        self.worst.clear();
        let mut visits = Vec::new();
        for round in rounds {
            let failures = self.failures_among(result, round, &mut visits)?;
            if !failures.is_empty() {
                return Ok(failures);
            }
        }
        let failures = self.failures_at_events(result, &mut visits)?;
        if !failures.is_empty() {
            return Ok(failures);
        }
        for step in CLOSER_LOOKS {
            let failures = self.failures_among(result, self.around_worst(step), &mut visits)?;
            if !failures.is_empty() {
                return Ok(failures);
            }
        }
        for place in fill_samples(self.original, self.ranges, &mut self.random) {
            if !fills_alike_at(self.original, result, &place, self.options)? {
                let flaw = self.inspector.flaw(result, &place, &self.limits)?;
                return Ok(vec![(place, flaw)]);
            }
        }
        Ok(Failures::new())
    }

    fn failures_among(
        &mut self,
        result: &VariablePath,
        places: Vec<Place>,
        visits: &mut Vec<Visit>,
    ) -> Result<Failures, VariableError> {
        let mut failures = Failures::new();
        for place in places {
            let flaw = self.visit(result, &place)?;
            visits.push((place.clone(), flaw.course));
            failures.extend(flaw.fails().then_some((place, flaw)));
        }
        Ok(failures)
    }

    /// Inspects a place, and notes it if it is among the worst.
    pub(super) fn visit(
        &mut self,
        result: &VariablePath,
        place: &Place,
    ) -> Result<Flaw, VariableError> {
        let flaw = self.inspector.flaw(result, place, &self.limits)?;
        if flaw.share > 0.0 && self.worst.iter().all(|(_, known)| known != place) {
            let rank = self.worst.partition_point(|(share, _)| *share >= flaw.share);
            self.worst.insert(rank, (flaw.share, place.clone()));
            self.worst.truncate(NEAR_FAILURES);
        }
        Ok(flaw)
    }

    fn around_worst(&self, step: Steps) -> Vec<Place> {
        let mut places = Vec::new();
        for (_, worst) in &self.worst {
            for (axis, &[low, high]) in
                self.ranges.iter().enumerate().filter(|(_, range)| **range != [0; 2])
            {
                let beside =
                    |step: Steps| moved(worst, axis, (worst[axis] + step).clamp(low, high));
                places.extend([-step, step].map(beside));
            }
        }
        places
    }
}
