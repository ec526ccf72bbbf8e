//! Retries a large outline place by place.
//!
//! The chance that one attempt suits all places falls with their number. So each place that fails is
//! taken out as an [`Excerpt`], which gets attempts of its own, and the one that holds is patched in.
//! The whole result is then checked and compared like any other.

use std::cell::RefCell;

use kurbo::{Point, Rect};

use super::excerpt::Excerpt;
use super::patchwork::Patchwork;
use super::{Failure, Solver, comparison};
use crate::arrange::arranged_shape::ArrangedShape;
use crate::geometry::tolerance::REDRAWN_MARGIN;
use crate::remove::job::{ATTEMPTS, Job, Scope};
use crate::verify::coverage::Coverage;

/// Times that all places which fail are patched. A patch seldom spoils its neighbour.
const ROUNDS: u32 = 12;

/// Patching one place costs about as much as a repair of this many segments.
const SEGMENTS_PER_PLACE: usize = 200;

/// After the first attempt at a place, and then after this many, more of what is around it may change.
const ATTEMPTS_PER_FOCUS: u32 = 12;

/// A window that must grow more often than this is given up.
const MOST_WIDENINGS: u32 = 24;

impl Solver {
    pub(super) fn attempt_by_places(
        &mut self,
        input: &ArrangedShape,
        job: Job,
    ) -> Result<(), Failure> {
        self.pen.draw(input, &job, 0, &mut self.result.shape)?;
        self.coverage.reset(input.shape.segments.len());
        self.check(&job)?;
        let is_common =
            self.flaws(&job).count() * SEGMENTS_PER_PLACE > self.result.shape.segments.len();
        if is_common && self.redraw(&job, 1).is_ok() {
            self.check(&job)?;
        }
        let (mut round, mut tolerance) = (0, job.tolerance);
        loop {
            let places = self.failing_places(input, &Job { tolerance, ..job })?;
            let Some(&near) = places.first() else { return Ok(()) };
            if round == ROUNDS {
                return Err(near.into());
            }
            tolerance = tolerance.max(self.patch(input, job, &places, round)?);
            self.check(&job)?;
            round += 1;
        }
    }

    /// The flaws of the checked result or, if it has none, where its fill differs.
    fn failing_places(&mut self, input: &ArrangedShape, job: &Job) -> Result<Vec<Point>, Point> {
        let places = RefCell::new(self.flaws(job).collect::<Vec<_>>());
        if places.borrow().is_empty() {
            self.compare(input, job, &|place| {
                places.borrow_mut().push(place);
                Ok(())
            })?;
        }
        Ok(places.into_inner())
    }

    /// Returns the widest tolerance that a patch was held to.
    fn patch(
        &mut self,
        input: &ArrangedShape,
        job: Job,
        places: &[Point],
        round: u32,
    ) -> Result<f64, Failure> {
        let mut mender = Mender {
            input,
            job,
            round,
            patchwork: Patchwork::new(&self.result),
            coverage: &mut self.coverage,
            excerpt: Excerpt::default(),
            solver: Solver { segment_passes: self.segment_passes, ..Solver::default() },
            tolerance: job.tolerance,
        };
        let mut settled: Vec<Rect> = Vec::new();
        let ending = places.iter().try_for_each(|&place| {
            if !settled.iter().rev().any(|focus| focus.contains(place)) {
                settled.push(mender.mend(place)?);
            }
            Ok::<_, Failure>(())
        });
        let Mender { patchwork, solver, tolerance, .. } = mender;
        self.segment_passes = solver.segment_passes;
        ending?;
        patchwork.write(&input.shape, &mut self.spare)?;
        std::mem::swap(&mut self.result.shape, &mut self.spare);
        Ok(tolerance)
    }

    /// Compares an excerpt with its result.
    pub(super) fn compare_in(
        &mut self,
        scope: Scope,
        input: &ArrangedShape,
        job: &Job,
    ) -> Result<(), Point> {
        let fail_in = |area: Rect| move |at| if area.contains(at) { Err(at) } else { Ok(()) };
        self.compare(input, job, &fail_in(scope.focus))?;
        comparison(input, &self.result, job, &fail_in(scope.window))
            .densely_where(|segment| segment.comes_near(scope.focus))
    }
}

/// One round of patches.
struct Mender<'a> {
    input: &'a ArrangedShape,
    job: Job,
    round: u32,
    patchwork: Patchwork<'a>,
    coverage: &'a mut Coverage,
    excerpt: Excerpt,
    /// For the excerpt.
    solver: Solver,
    tolerance: f64,
}

impl Mender<'_> {
    /// Returns a box around the place in which all is now right.
    fn mend(&mut self, place: Point) -> Result<Rect, Failure> {
        let spot = Rect::from_points(place, place);
        let mut scope = Scope { focus: spot, window: spot, scale: self.input.scale };
        self.focus_on(spot.inflate(self.margin(), self.margin()), &mut scope);
        // Places that keep spoiling each other are drawn together.
        for _ in 0..self.round {
            self.focus_on(scope.window, &mut scope);
        }
        let (mut attempt, mut widenings) = (0, 0);
        while attempt < 2 * ATTEMPTS && widenings <= MOST_WIDENINGS {
            let job = Job { scope: Some(scope), ..self.job }.varied(attempt + self.round);
            self.excerpt.take(self.input, scope.window, self.margin());
            match self.solver.attempt(&mut self.excerpt.arranged, &job, true, true) {
                Ok(()) => {
                    match self.patchwork.mend(&self.solver.result.shape, &self.excerpt, scope) {
                        Ok(sources) => {
                            self.suspect(&sources, scope.focus);
                            self.tolerance = self.tolerance.max(job.tolerance);
                            return Ok(scope.focus);
                        }
                        Err(needed) => {
                            (scope.window, widenings) = (self.around(needed), widenings + 1);
                            continue;
                        }
                    }
                }
                Err(Failure::Near(at))
                    if scope.window.contains(at) && !scope.focus.contains(at) =>
                {
                    self.focus_on(self.around(Rect::from_points(at, at)), &mut scope);
                }
                Err(Failure::Near(_)) => {}
                Err(failure) => return Err(failure),
            }
            if attempt % ATTEMPTS_PER_FOCUS == 0 {
                self.focus_on(self.around(scope.focus), &mut scope);
            }
            attempt += 1;
        }
        Err(place.into())
    }

    fn margin(&self) -> f64 {
        REDRAWN_MARGIN * self.job.tolerance
    }

    /// The box around an area and the segments near it.
    fn around(&self, area: Rect) -> Rect {
        let widen = |area: Rect| area.inflate(self.margin(), self.margin());
        widen(self.patchwork.around(widen(area)))
    }

    fn focus_on(&self, area: Rect, scope: &mut Scope) {
        scope.focus = scope.focus.union(area);
        scope.window = scope.window.union(self.around(scope.focus));
    }

    /// Has all that changed, and all in the focus, probed densely when the whole is compared.
    fn suspect(&mut self, sources: &[u32], focus: Rect) {
        let (pieces, tree) = (&self.input.arrangement.pieces, &self.input.arrangement.tree);
        sources.iter().for_each(|&source| self.coverage.suspect(source));
        tree.pieces_in(focus, |piece| self.coverage.suspect(pieces.get(piece).segment));
    }
}
