//! Looks for the places at which a result fails.

use super::{Attempt, Failures};
use crate::variation::error::VariableError;
use crate::variation::inspector::{Flaw, fill_samples, fills_alike_at};
use crate::variation::space::path::VariablePath;
use crate::variation::space::region::{END, Place, Steps, moved};
use crate::variation::space::sampling::{CHECK_GRID, Cells, grid_size};

/// The largest grid of places that a result is inspected on.
const MAX_PROBES: usize = 8192;
/// The rounds of the default, the peaks and the stops.
const STOP_ROUNDS: usize = 3;
/// Places that a result is tried at last, for each pair of axes. No fit has seen them.
const FRESH_PLACES: usize = 16;
const MAX_FRESH_PLACES: usize = 400;

/// A failure may hide beside a place that nearly fails. So many of those get a closer look, at each of
/// these distances.
const NEAR_FAILURES: usize = 3;
const CLOSER_LOOKS: [Steps; 3] = [END / 32, END / 64, END / 128];

impl Attempt<'_, '_> {
    /// The failures that the first of ever closer searches finds, if any does.
    pub(super) fn failures(&mut self, result: &VariablePath) -> Result<Failures, VariableError> {
        let cells = Cells::new(result.regions().chain(self.original.regions()), self.ranges);
        self.worst.clear();
        self.visits.clear();
        let searches: [&dyn Fn(&mut Self) -> _; 5] = [
            &|attempt| attempt.failures_on_grids(result, &cells),
            &|attempt| attempt.failures_off_grids(result, &cells),
            &|attempt| attempt.failures_at_events(result),
            &|attempt| attempt.failures_around_worst(result),
            &|attempt| attempt.failure_of_fill(result),
        ];
        first_found(searches.iter().map(|search| search(self)))
    }

    /// Goes from coarse to fine.
    fn failures_on_grids(
        &mut self,
        result: &VariablePath,
        cells: &Cells,
    ) -> Result<Failures, VariableError> {
        let halved_once = grid_size(&cells.stops).saturating_mul(1 << cells.dimensions().min(16));
        let mut rounds = cells.rounds(halved_once.clamp(CHECK_GRID, MAX_PROBES)).into_iter();
        let mut failures =
            self.failures_among(result, rounds.by_ref().take(STOP_ROUNDS).flatten())?;
        // Nodes are mended before all else. Knots are chosen with the middles of the cells in view.
        if !failures.iter().any(|(place, _)| self.grid.is_node(place)) {
            failures.extend(self.failures_among(result, rounds.next().unwrap_or_default())?);
        }
        let later = rounds.map(|round| self.failures_among(result, round));
        first_found([Ok(failures)].into_iter().chain(later))
    }

    /// Takes in all that a later check will look at, and ends with places that no fit has seen.
    fn failures_off_grids(
        &mut self,
        result: &VariablePath,
        cells: &Cells,
    ) -> Result<Failures, VariableError> {
        let fresh = (FRESH_PLACES * cells.dimensions().pow(2)).min(MAX_FRESH_PLACES);
        let rounds = [
            Cells::new(result.regions(), self.ranges).rounds(CHECK_GRID).concat(),
            cells.uneven_places(MAX_PROBES),
            cells.anywhere(fresh, &mut self.random),
        ];
        first_found(rounds.into_iter().map(|round| self.failures_among(result, round)))
    }

    fn failures_around_worst(&mut self, result: &VariablePath) -> Result<Failures, VariableError> {
        first_found(
            CLOSER_LOOKS
                .into_iter()
                .map(|step| self.failures_among(result, self.around_worst(step))),
        )
    }

    fn failure_of_fill(&mut self, result: &VariablePath) -> Result<Failures, VariableError> {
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
        places: impl IntoIterator<Item = Place>,
    ) -> Result<Failures, VariableError> {
        let mut failures = Failures::new();
        for place in places {
            let flaw = self.visit(result, &place)?;
            self.visits.push((place.clone(), flaw.course));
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

/// Later searches are not run.
fn first_found(
    mut searches: impl Iterator<Item = Result<Failures, VariableError>>,
) -> Result<Failures, VariableError> {
    searches.find(|found| !found.as_ref().is_ok_and(Vec::is_empty)).unwrap_or(Ok(Failures::new()))
}
