//! Fits a result, looks for the places where it fails, and mends those, until it finds none.
//!
//! A failure between the nodes of the grid gains a knot (`knots`), or a jump where the contours differ
//! (`switches`). One at a node comes from rounding, and moves a point (`nudge`).

mod budget;
mod knots;
mod nodes;
mod nudge;
mod switches;

use std::collections::BTreeMap;

use self::budget::{Budget, LARGEST_SEED, MAX_FITS};
use self::nodes::Node;
use super::VariableOutcome;
use super::boundary::{Topology, Tracer};
use super::error::{Obstacle, VariableError};
use super::fit::knots::Grid;
use super::fit::{Fit, Problem, Repairs};
use super::inspector::{Flaw, Inspector, fill_samples, fills_alike_at};
use super::options::VariableOptions;
use super::space::path::VariablePath;
use super::space::region::{Place, Steps, location};
use super::space::sampling::{CHECK_GRID, Cells, Random, grid_size};
use super::template::Template;
use super::tolerance::Limits;
use crate::Direction;
use crate::geometry::fill::Fill;

/// The largest grid of places that a result is inspected on.
const MAX_PROBES: usize = 8192;
/// Places that a result is tried at last, for each pair of axes. No fit has seen them.
const FRESH_PLACES: usize = 16;
const MAX_FRESH_PLACES: usize = 400;

type Failures = Vec<(Place, Flaw)>;

pub fn redraw(
    input: &VariablePath,
    options: &VariableOptions,
) -> Result<VariableOutcome, VariableError> {
    let fill = Fill::Rule(options.fill_rule);
    let mut tracer = Tracer::new(input, fill);
    let clockwise = match options.direction {
        Direction::Keep => tracer.runs_clockwise(&input.points.default),
        direction => Ok(direction == Direction::Clockwise),
    };
    tracer.sign = if clockwise.map_err(|error| VariableError::at(&[], error))? { -1 } else { 1 };
    let mut inspector = Inspector::new(input, fill, tracer.sign);
    let ranges = options.ranges_of(input.regions());
    let budget = Budget::new(ranges.iter().filter(|range| **range != [0; 2]).count());
    let mut first_error = None;
    for limits in Limits::attempts(options.tolerance) {
        let mut attempt = Attempt {
            input,
            options,
            ranges: &ranges,
            limits,
            tracer: &mut tracer,
            inspector: &mut inspector,
            budget,
            nodes: BTreeMap::new(),
            topologies: BTreeMap::new(),
            template: Template::default(),
            grid: seed(input, &ranges, budget),
            repairs: Repairs::default(),
            random: Random(0),
            worst: None,
        };
        match attempt.run() {
            Ok(result) => {
                let worst_location = attempt.worst.map(|(_, place)| location(&place));
                return Ok(VariableOutcome {
                    path: result.with_inkless_contours_of(input),
                    worst_location,
                });
            }
            Err(error) if attempt.is_hopeless() => return Err(first_error.unwrap_or(error)),
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    Err(first_error.expect("there was an attempt"))
}

/// A grid of the input's own stops, or of the default alone if those are too many.
fn seed(input: &VariablePath, ranges: &[[Steps; 2]], budget: Budget) -> Grid {
    let mut grid = Grid::new(ranges);
    for span in input.regions().flat_map(|region| &region.spans).filter(|s| s.axis < ranges.len()) {
        [span.start, span.peak, span.end]
            .into_iter()
            .for_each(|at| _ = grid.add(span.axis, at, false));
        span.jumps().for_each(|at| _ = grid.add(span.axis, at, true));
    }
    // A staircase that the input has already is hard to find again.
    let largest = if grid.jump_count() > 0 { budget.nodes } else { LARGEST_SEED };
    if grid.size() <= largest { grid } else { Grid::new(ranges) }
}

/// One try, with one set of limits.
struct Attempt<'a, 'b> {
    input: &'a VariablePath,
    options: &'a VariableOptions,
    ranges: &'b [[Steps; 2]],
    limits: Limits,
    tracer: &'b mut Tracer<'a>,
    inspector: &'b mut Inspector<'a>,
    budget: Budget,
    nodes: BTreeMap<Place, Node>,
    topologies: BTreeMap<Place, Topology>,
    template: Template,
    grid: Grid,
    repairs: Repairs,
    random: Random,
    /// The greatest deviation of the latest fit, and its place.
    worst: Option<(f64, Place)>,
}

impl Attempt<'_, '_> {
    fn run(&mut self) -> Result<VariablePath, VariableError> {
        let mut place = vec![0; self.ranges.len()];
        for _ in 0..MAX_FITS {
            self.add_switches()?;
            self.sample_nodes()?;
            let fit = self.fit();
            let result = fit.path(&self.template);
            let mut failures = self.failures(&result)?;
            failures.sort_by(|a, b| b.1.badness().total_cmp(&a.1.badness()));
            let Some((worst, _)) = failures.first() else { return Ok(result) };
            place = worst.clone();
            self.mend(&fit, &result, &failures)?;
            if self.is_spent() {
                break;
            }
        }
        Err(VariableError::at_place(&place, Obstacle::TooManyRegions))
    }

    fn is_spent(&self) -> bool {
        self.grid.size() > self.budget.nodes || self.inspector.work > self.budget.work
    }

    /// Whether other limits would need as much. Only blunt tips make a staircase shorter: shapes that
    /// barely touch then get a bridge, which can stretch.
    fn is_hopeless(&self) -> bool {
        self.is_spent() || (self.limits.tip > 0.0 && self.grid.jump_count() > self.budget.jumps)
    }

    fn fit(&mut self) -> Fit {
        let placements = self.template.place(self.tracer, &self.limits);
        self.inspector.work += self.template.samples.len() * self.template.degrees.len();
        let problem = Problem {
            input: self.input,
            ranges: self.ranges,
            template: &self.template,
            grid: &self.grid,
            repairs: &self.repairs,
            limits: &self.limits,
            implied_points: self.options.implied_points,
        };
        problem.fit(placements)
    }

    /// The failures in the first round of places that has any. Rounds go from coarse to fine, take in
    /// all that a later check will look at, and end with places that no fit has seen.
    fn failures(&mut self, result: &VariablePath) -> Result<Failures, VariableError> {
        let cells = Cells::new(result.regions().chain(self.input.regions()), self.ranges);
        let dimensions = cells.dimensions();
        let halved_once = grid_size(&cells.stops).saturating_mul(1 << dimensions.min(16));
        let mut rounds = cells.rounds(halved_once.clamp(CHECK_GRID, MAX_PROBES));
        // The first fit is mended everywhere at once.
        let first: Vec<Place> = rounds.drain(..rounds.len().min(4)).flatten().collect();
        rounds.insert(0, first);
        rounds.push(Cells::new(result.regions(), self.ranges).rounds(CHECK_GRID).concat());
        let fresh = (FRESH_PLACES * dimensions * dimensions).min(MAX_FRESH_PLACES);
        rounds.push(cells.anywhere(fresh, &mut self.random));
        self.worst = None;
        for round in rounds {
            let mut failures = Failures::new();
            for place in round {
                let flaw = self.inspector.flaw(result, &place, &self.limits)?;
                if flaw.share > self.worst.as_ref().map_or(0.0, |worst| worst.0) {
                    self.worst = Some((flaw.share, place.clone()));
                }
                failures.extend(flaw.fails().then_some((place, flaw)));
            }
            if !failures.is_empty() {
                return Ok(failures);
            }
        }
        for place in fill_samples(self.input, self.ranges, &mut self.random) {
            if !fills_alike_at(self.input, result, &place, self.options)? {
                let flaw = self.inspector.flaw(result, &place, &self.limits)?;
                return Ok(vec![(place, flaw)]);
            }
        }
        Ok(Failures::new())
    }

    /// `failures` has the worst first.
    fn mend(
        &mut self,
        fit: &Fit,
        result: &VariablePath,
        failures: &Failures,
    ) -> Result<(), VariableError> {
        let is_node = |place: &Place| {
            place.iter().enumerate().all(|(axis, &at)| self.grid.around(axis, at).is_none())
        };
        let (at_nodes, between): (Vec<_>, Vec<_>) =
            failures.iter().partition(|(at, _)| is_node(at));
        // What is wrong at a node is wrong around it too.
        if at_nodes.is_empty() {
            return self.add_knots(result, &between);
        }
        for (place, flaw) in at_nodes {
            if !self.repairs.exact.insert(place.clone()) && !self.nudge(fit, result, place, flaw) {
                return Err(VariableError::at_place(
                    place,
                    Obstacle::Unverified { near: flaw.near },
                ));
            }
        }
        Ok(())
    }
}
