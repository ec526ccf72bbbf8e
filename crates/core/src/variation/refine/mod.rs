//! Fits a result, looks for the places where it fails, and mends those, until it finds none.
//!
//! `search` and `events` find them. A failure between the nodes of the grid gains a knot (`knots`), or a
//! jump where the contours differ (`switches`). One at a node comes from rounding, and moves a point
//! (`nudge`).

mod budget;
mod events;
mod knots;
mod nodes;
mod nudge;
mod search;
mod switches;

use foldhash::HashMap;

use self::budget::{Budget, LARGEST_SEED, MAX_FITS};
use self::events::Visit;
use self::nodes::Node;
use super::VariableOutcome;
use super::boundary::{Topology, Tracer};
use super::error::{Obstacle, VariableError};
use super::fit::knots::{Grid, Kind};
use super::fit::{Fit, Problem, Repairs};
use super::inspector::{Flaw, Inspector};
use super::options::VariableOptions;
use super::space::path::VariablePath;
use super::space::region::{Place, Steps, default_place, location};
use super::space::sampling::Random;
use super::template::Template;
use super::tolerance::Limits;
use crate::Direction;
use crate::geometry::fill::Fill;

/// A failure this many times as far off as is allowed should shrink quickly as knots are added.
const GROSS_SHARE: f64 = 4.0;

/// After so many fits in a row with such a failure, the samples are aligned anew.
const FIRST_PATIENCE: usize = 3;

type Failures = Vec<(Place, Flaw)>;

/// Fits a result to `input`, and holds it against `original`.
pub fn redraw(
    input: &VariablePath,
    original: &VariablePath,
    options: &VariableOptions,
) -> Result<VariableOutcome, VariableError> {
    let fill = Fill::Rule(options.fill_rule);
    let mut tracer = Tracer::new(input, fill);
    let clockwise = match options.direction {
        Direction::Keep => tracer.runs_clockwise(&input.points.default),
        direction => Ok(direction == Direction::Clockwise),
    };
    tracer.sign = if clockwise.map_err(|error| VariableError::at(&[], error))? { -1 } else { 1 };
    let mut inspector = Inspector::new(original, fill, tracer.sign);
    let ranges = options.ranges_of(input.regions().chain(original.regions()));
    let axes = ranges.iter().filter(|range| **range != [0; 2]).count();
    let (budget, mut first_error) = (Budget::new(axes, options.few_regions), None);
    for limits in Limits::attempts(options.tolerance) {
        let mut attempt = Attempt {
            input,
            original,
            options,
            ranges: &ranges,
            limits,
            tracer: &mut tracer,
            inspector: &mut inspector,
            budget,
            nodes: HashMap::default(),
            topologies: HashMap::default(),
            template: Template::default(),
            grid: seed(input, &ranges, budget),
            repairs: Repairs::default(),
            random: Random(0),
            regions: 0,
            worst: Vec::new(),
            visits: Vec::new(),
        };
        match attempt.run() {
            Ok(result) => {
                let worst_location = attempt.worst.first().map(|(_, place)| location(place));
                let path = result.with_inkless_contours_of(input);
                return Ok(VariableOutcome { path, worst_location });
            }
            Err(error) => _ = first_error.get_or_insert(error),
        }
        if attempt.is_hopeless() {
            break;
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
            .for_each(|at| _ = grid.add(span.axis, at, Kind::Stop));
        span.jumps().for_each(|at| _ = grid.add(span.axis, at, Kind::Jump));
    }
    // A staircase that the input has already is hard to find again.
    let largest = if grid.jump_count() > 0 { budget.nodes } else { LARGEST_SEED };
    if grid.size() <= largest { grid } else { Grid::new(ranges) }
}

/// One try, with one set of limits.
struct Attempt<'a, 'b> {
    input: &'a VariablePath,
    original: &'a VariablePath,
    options: &'a VariableOptions,
    ranges: &'b [[Steps; 2]],
    limits: Limits,
    tracer: &'b mut Tracer<'a>,
    inspector: &'b mut Inspector<'a>,
    budget: Budget,
    nodes: HashMap<Place, Node>,
    topologies: HashMap<Place, Topology>,
    template: Template,
    grid: Grid,
    repairs: Repairs,
    random: Random,
    /// Those that the latest fit has added.
    regions: usize,
    /// The greatest deviations of the latest fit, in that order, and their places.
    worst: Vec<(f64, Place)>,
    /// Where it has been inspected.
    visits: Vec<Visit>,
}

impl Attempt<'_, '_> {
    fn run(&mut self) -> Result<VariablePath, VariableError> {
        let mut place = default_place(self.ranges.len());
        let (mut gross_fits, mut patience) = (0, FIRST_PATIENCE);
        for _ in 0..MAX_FITS {
            self.add_switches()?;
            self.sample_nodes()?;
            let fit = self.fit();
            let result = fit.path(&self.template);
            self.regions = result.regions().count().saturating_sub(self.input.regions().count());
            if self.regions > self.budget.regions {
                break;
            }
            let mut failures = self.failures(&result)?;
            failures.sort_by(|a, b| b.1.badness().total_cmp(&a.1.badness()));
            let Some((worst, _)) = failures.first() else { return Ok(result) };
            place = worst.clone();
            self.mend(&fit, &result, &failures)?;
            if self.is_spent() {
                break;
            }
            gross_fits = if failures[0].1.share > GROSS_SHARE { gross_fits + 1 } else { 0 };
            if gross_fits == patience {
                (gross_fits, patience) = (0, 2 * patience);
                self.align_anew();
            }
        }
        Err(VariableError::at_place(&place, Obstacle::TooManyRegions))
    }

    fn is_spent(&self) -> bool {
        self.regions > self.budget.regions
            || self.grid.size() > self.budget.nodes
            || self.inspector.work > self.budget.work
    }

    /// Whether other limits would need as much. Blunt tips can need far less, so they get one try: a tip
    /// then runs less far, and shapes that barely touch get a bridge, which can stretch.
    fn is_hopeless(&self) -> bool {
        let is_too_large = self.is_spent() || self.grid.jump_count() > self.budget.jumps;
        self.inspector.work > self.budget.work || (self.limits.is_retry() && is_too_large)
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
            few_regions: self.options.few_regions,
        };
        problem.fit(placements)
    }

    /// `failures` has the worst first.
    fn mend(
        &mut self,
        fit: &Fit,
        result: &VariablePath,
        failures: &Failures,
    ) -> Result<(), VariableError> {
        let (at_nodes, between): (Vec<_>, Vec<_>) =
            failures.iter().partition(|(at, _)| self.grid.is_node(at));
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
