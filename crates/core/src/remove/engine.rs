//! The jobs that the engine does, and the buffers that it keeps between them.

use std::cell::Cell;

use kurbo::PathEl;

use super::attempts::Solver;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::arrange::diagnosis::Diagnosis;
use crate::arrange::{holes, nesting, strokes};
use crate::geometry::fill::Fill;
use crate::geometry::shape::OpenContours;
use crate::geometry::tolerance::{Tolerance, Units};
use crate::trace::output;
use crate::verify::probes::{Comparison, Drawing};
use crate::{
    Correction, Direction, Error, FillRule, Losses, Operation, Options, Outcome, Overlap,
    OverlapKind,
};

/// Buffers are not kept after an outline of more segments than this.
const LARGEST_KEPT: usize = 20_000;

thread_local! {
    static WORKSPACE: Cell<Option<Box<Engine>>> = const { Cell::new(None) };
}

/// Runs a job with this thread's buffers, so that a glyph allocates little but its result.
pub fn with_engine<T>(job: impl FnOnce(&mut Engine) -> T) -> T {
    let mut engine = WORKSPACE.take().unwrap_or_default();
    let result = job(&mut engine);
    if engine.input.shape.segments.len() + engine.input.arrangement.contacts.all.len()
        <= LARGEST_KEPT
    {
        WORKSPACE.set(Some(engine));
    }
    result
}

#[derive(Default)]
pub struct Engine {
    pub input: ArrangedShape,
    diagnosis: Diagnosis,
    solver: Solver,
}

impl Engine {
    pub fn find(&mut self, path: &[PathEl], units: Units) -> Result<Vec<Overlap>, Error> {
        self.input.read(&[path], OpenContours::SetAside, units)?;
        self.input.arrange_for_check()?;
        Ok(self.overlaps())
    }

    /// `overlaps` are those of the latest pass over the input.
    pub fn losses(&self, overlaps: &[Overlap]) -> Losses {
        if overlaps.is_empty() {
            return Losses::default();
        }
        let arrangement = &self.input.arrangement;
        let shares = overlaps.iter().any(|overlap| overlap.kind == OverlapKind::SharedEdge);
        Losses {
            everything: !arrangement.has_ink(),
            strokes: if shares { strokes::find(arrangement) } else { Vec::new() },
            holes: holes::find(arrangement),
        }
    }

    pub fn corrections(&mut self, path: &[PathEl], units: Units) -> Result<Vec<Correction>, Error> {
        if self.find(path, units)?.is_empty() {
            return Ok(Vec::new());
        }
        nesting::corrections(&self.input.arrangement, &self.input.shape)
    }

    fn overlaps(&mut self) -> Vec<Overlap> {
        self.diagnosis.examine(&self.input.arrangement);
        self.diagnosis.by_element(&self.input.shape)
    }

    pub fn remove(
        &mut self,
        path: &[PathEl],
        options: &Options,
        verify: bool,
    ) -> Result<Outcome, Error> {
        options.validate()?;
        self.input.read(&[path], OpenContours::SetAside, options.units())?;
        self.input.arrange_for_removal()?;
        // The wider snap of removal must not make a clean outline look dirty, nor the reverse.
        let in_doubt = !self.input.arrangement.reads_alike_at_any_snap();
        if in_doubt {
            self.input.arrange_for_check()?;
        }
        let overlaps = self.overlaps();
        if overlaps.is_empty() && self.runs_as_asked(options) {
            return Ok(output::unchanged(path));
        }
        let losses = self.losses(&overlaps);
        if in_doubt {
            self.input.arrange_for_removal()?;
        }
        self.solver.solve(&mut self.input, Fill::Rule(options.fill_rule), options, verify)?;
        let outcome = output::changed(&self.solver.result.shape, &self.input.shape, path, overlaps);
        Ok(Outcome { losses, ..outcome })
    }

    pub fn combine(
        &mut self,
        paths: [&[PathEl]; 2],
        operation: Operation,
        options: &Options,
    ) -> Result<Outcome, Error> {
        options.validate()?;
        self.input.read(&paths, OpenContours::SetAside, options.units())?;
        self.input.shape.set_aside.clear();
        self.input.arrange_for_removal()?;
        self.solver.solve(
            &mut self.input,
            Fill::Boolean(operation, options.fill_rule),
            options,
            true,
        )?;
        Ok(output::changed(&self.solver.result.shape, &self.input.shape, &[], Vec::new()))
    }

    pub fn same_fill(
        &mut self,
        before: &[PathEl],
        after: &[PathEl],
        tolerance: f64,
        options: &Options,
    ) -> Result<bool, Error> {
        for (arranged, path) in [(&mut self.input, before), (&mut self.solver.result, after)] {
            arranged.read(&[path], OpenContours::SetAside, options.units())?;
            arranged.arrangement.index(
                &arranged.shape,
                arranged.scale,
                Tolerance::check(arranged.scale),
            );
            arranged.arrangement.refuse_piles()?;
        }
        let comparison = Comparison {
            before: Drawing::of(&self.input, Fill::Rule(options.fill_rule)),
            after: Drawing::of(&self.solver.result, Fill::Rule(FillRule::NonZero)),
            tolerance: tolerance.max(self.input.arrangement.tolerance.contact),
            on_difference: &Err,
        };
        Ok(comparison.densely().is_ok())
    }

    /// Whether a clean input has only ink, running the way that the options ask for.
    fn runs_as_asked(&self, options: &Options) -> bool {
        let (counter_clockwise, clockwise) =
            self.input.arrangement.ink_directions(Fill::Rule(FillRule::NonZero));
        let clockwise_allowed = options.direction != Direction::CounterClockwise
            && options.fill_rule != FillRule::Positive;
        (!clockwise || clockwise_allowed)
            && (!counter_clockwise || options.direction != Direction::Clockwise)
    }
}
