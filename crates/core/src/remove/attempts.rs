//! Draws a result, repairs what rounding breaks, and tries again until one is verified.
//!
//! What defeats one attempt is a coincidence between the outline and the tolerances or the grid.
//! Each further attempt therefore snaps and rounds a little differently.

use kurbo::Point;

use crate::arrange::arranged_shape::ArrangedShape;
use crate::arrange::diagnosis::Diagnosis;
use crate::geometry::fill::{Fill, Winding};
use crate::geometry::shape::Shape;
use crate::geometry::tolerance::{FULL_TOLERANCE, HAIRLINE, SPECK, Tolerance, Units, WIDEST_SNAP};
use crate::round::grid::Grid;
use crate::round::{sliding, wedges};
use crate::trace::loops::Loops;
use crate::trace::rejoin::{Rejoiner, Source};
use crate::trace::{output, tidy};
use crate::verify::coverage::Coverage;
use crate::verify::probes::{Comparison, Drawing};
use crate::{Direction, Error, Options};

const ATTEMPTS: u32 = 48;

/// Times that one attempt may remove the overlaps of its own result.
const REPAIRS: u32 = 8;

/// The repairs from which on the remedies for wedges are used, the gentler one first.
const SPREAD_FROM: u32 = 2;
const BLUNT_FROM: u32 = 3;

/// How far an attempt may move the threshold of rounding, in grid steps.
const MAX_BIAS: f64 = 0.3;

/// Segments that all attempts together may pass over, so that a huge outline fails in seconds.
const MAX_SEGMENT_PASSES: usize = 20_000_000;

/// The settings of one attempt.
#[derive(Clone, Copy)]
struct Job {
    fill: Fill,
    units: Units,
    /// 1 if outer contours are to run counter-clockwise, else -1.
    sign: Winding,
    grid: Option<Grid>,
    /// The widest strip of fill that may change.
    tolerance: f64,
    snap: f64,
    /// New points may slide along their curves to a closer grid point.
    slides: bool,
    /// The snap distance of the first attempt.
    usual_snap: f64,
    /// Spliced contours smaller than this are dropped.
    speck: f64,
    /// Cut segments shorter than this are dropped.
    stub: f64,
}

impl Job {
    fn new(input: &ArrangedShape, fill: Fill, options: &Options) -> Self {
        let clockwise = match (options.direction, input.arrangement.ink_directions(fill)) {
            (Direction::Keep, (true, true)) => input.arrangement.signed_ink(fill) < 0.0,
            (Direction::Keep, (_, clockwise)) => clockwise,
            (direction, _) => direction == Direction::Clockwise,
        };
        let (tolerance, snap) =
            (input.scale.fill_tolerance(options.grid), input.scale.repair_snap());
        Self {
            fill,
            units: input.scale.units,
            sign: if clockwise { -1 } else { 1 },
            grid: Grid::new(options),
            tolerance,
            snap,
            slides: false,
            usual_snap: snap,
            speck: SPECK * tolerance,
            stub: input.scale.stub(),
        }
    }

    fn varied(mut self, attempt: u32) -> Self {
        if attempt > 0 {
            self.snap =
                geometric(self.snap / 8.0, WIDEST_SNAP * self.tolerance, scatter(attempt, 0));
            if attempt >= ATTEMPTS / 3 {
                self.tolerance *= FULL_TOLERANCE;
            }
            self.slides = attempt % 4 != 3 && attempt % 8 != 5;
            self.speck *= scatter(attempt, 1);
            self.stub *= scatter(attempt, 1);
            if let Some(grid) = &mut self.grid {
                grid.pattern = if attempt > 4 && attempt % 8 != 7 { attempt.into() } else { 0 };
                let most = if self.slides && attempt % 4 != 2 { MAX_BIAS / 4.0 } else { MAX_BIAS };
                grid.bias = [2, 3].map(|axis| most * (2.0 * scatter(attempt, axis) - 1.0));
            }
        }
        self
    }

    fn round(&self, shape: &mut Shape, noise: f64) {
        let Some(grid) = &self.grid else { return };
        grid.round(shape, noise);
        // A point that was implied by a segment which has now gone needs its own place on the grid.
        while tidy::remove_idle_points(shape, self.usual_snap) {
            grid.round(shape, noise);
        }
    }
}

/// Why an attempt ended without a result.
enum Failure {
    /// Another attempt may do better.
    Near(Point),
    Final(Error),
}

impl From<Point> for Failure {
    fn from(point: Point) -> Self {
        Self::Near(point)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}

#[derive(Default)]
pub struct Solver {
    pub result: ArrangedShape,
    spare: Shape,
    diagnosis: Diagnosis,
    pen: Pen,
    coverage: Coverage,
    segment_passes: usize,
}

impl Solver {
    /// Leaves a verified result in `self.result`. The input has been arranged for removal.
    pub fn solve(
        &mut self,
        input: &mut ArrangedShape,
        fill: Fill,
        options: &Options,
        verify: bool,
    ) -> Result<(), Error> {
        let job = Job::new(input, fill, options);
        self.segment_passes = 0;
        let mut near = Point::ZERO;
        for attempt in 0..ATTEMPTS {
            match self.attempt(input, &job.varied(attempt), attempt, verify) {
                Ok(()) => return Ok(()),
                Err(Failure::Near(point)) => near = point,
                Err(Failure::Final(error)) => return Err(error),
            }
        }
        Err(Error::Unverified { near })
    }

    fn attempt(
        &mut self,
        input: &mut ArrangedShape,
        job: &Job,
        attempt: u32,
        verify: bool,
    ) -> Result<(), Failure> {
        self.segment_passes += input.shape.segments.len();
        if attempt > 0 {
            input.arrange_with_snap(job.snap)?;
        }
        self.pen.draw(input, job, 0, &mut self.result.shape)?;
        if !verify {
            return Ok(());
        }
        self.coverage.reset(input.shape.segments.len());
        self.repair(job)?;
        // A retry may have snapped widely anywhere.
        Ok(self.compare(input, job, attempt > 0)?)
    }

    fn compare(&mut self, input: &ArrangedShape, job: &Job, densely: bool) -> Result<(), Point> {
        let comparison = Comparison {
            before: Drawing::of(input, job.fill),
            after: Drawing::of(&self.result, Fill::Signed(job.sign)),
            tolerance: job.tolerance,
        };
        if densely {
            comparison.densely()?;
        }
        comparison.by_origins(&mut self.coverage)
    }

    /// A place where the result overlaps, as the check will see it, or runs the wrong way.
    fn flaw(&mut self, job: &Job) -> Result<Option<Point>, Error> {
        let Self { result, diagnosis, .. } = self;
        self.segment_passes += result.shape.segments.len();
        result.scale = result.shape.scale(job.units);
        result.arrange_for_check()?;
        diagnosis.examine(&result.arrangement);
        let overlap = diagnosis.overlaps.first().map(|overlap| overlap.position);
        Ok(overlap.or_else(|| result.arrangement.ink_running(-job.sign)))
    }

    /// Removes the overlaps of the result until it has none.
    fn repair(&mut self, job: &Job) -> Result<(), Failure> {
        let job = Job { fill: Fill::Signed(job.sign), ..*job };
        let (mut repairs, mut snap) = (0, job.snap);
        while let Some(near) = self.flaw(&job)? {
            let Self { pen, result, spare, diagnosis, coverage, segment_passes } = self;
            for segment in diagnosis.overlaps.iter().flat_map(|overlap| overlap.segments) {
                coverage.suspect(result.shape.segments[segment].source);
            }
            if *segment_passes > MAX_SEGMENT_PASSES {
                return Err(Error::Unverified { near }.into());
            }
            if repairs == REPAIRS {
                return Err(near.into());
            }
            repairs += 1;
            // A fine pass resolves what a wide snap merges away, and a wide one what rounding
            // would only bring back.
            if repairs % 2 == 0 {
                snap = (3.0 * snap).clamp(job.tolerance / 16.0, WIDEST_SNAP * job.tolerance);
                result.arrange_with_snap(snap)?;
            } else if repairs == 1 && result.arrangement.is_crowded() {
                result.arrange_with_snap(job.usual_snap)?;
            }
            pen.draw(result, &job, repairs, spare)?;
            std::mem::swap(&mut result.shape, spare);
        }
        Ok(())
    }
}

#[derive(Default)]
struct Pen {
    loops: Loops,
    rejoiner: Rejoiner,
}

impl Pen {
    /// Stages 7 and 8: the boundary of an arranged outline's ink, tidied and rounded.
    fn draw(
        &mut self,
        arranged: &ArrangedShape,
        job: &Job,
        repairs: u32,
        out: &mut Shape,
    ) -> Result<(), Point> {
        let Self { loops, rejoiner } = self;
        loops.trace(&arranged.arrangement, job.fill, job.sign)?;
        rejoiner.prepare(Source::of(arranged), &loops.departures);
        out.clear();
        loops.iter().for_each(|steps| rejoiner.add_contour(Source::of(arranged), steps, out));
        // Collapsing a stub can bring back the very crossing that a repair took out.
        if repairs == 0 {
            tidy::collapse_stubs(out, job.stub);
        }
        tidy::remove_idle_points(out, job.usual_snap);
        if let Some(grid) = job.grid.filter(|_| repairs >= SPREAD_FROM) {
            wedges::spread_handles(out, grid.step() / if job.slides { 6.0 } else { 2.0 });
        }
        if let Some(grid) = job.grid.filter(|_| job.slides) {
            sliding::slide_to_grid(out, &grid);
        }
        let noise = arranged.arrangement.tolerance.noise;
        job.round(out, noise);
        tidy::remove_specks(out, job.speck, HAIRLINE * job.speck);
        if repairs >= BLUNT_FROM {
            let width = job.grid.map_or(0.0, |grid| grid.step()).max(2.0 * job.usual_snap);
            wedges::blunt_tips(
                out,
                width,
                job.grid.as_ref(),
                job.sign,
                &Tolerance::check(arranged.scale),
            );
            job.round(out, noise);
        }
        output::put_in_order(out);
        Ok(())
    }
}

/// A sequence in [0, 1) that spreads evenly over the attempts, a different one for each `purpose`.
fn scatter(attempt: u32, purpose: usize) -> f64 {
    let irrational = f64::sqrt([5.0, 2.0, 3.0, 7.0][purpose]);
    (f64::from(attempt) * (irrational + 1.0) / 2.0).fract()
}

/// `low · (high / low)^share`, by square roots, which round alike everywhere.
fn geometric(mut low: f64, mut high: f64, mut share: f64) -> f64 {
    for _ in 0..8 {
        let middle = (low * high).sqrt();
        (low, high) = if share < 0.5 { (low, middle) } else { (middle, high) };
        share = (2.0 * share).fract();
    }
    low
}

#[cfg(test)]
mod spoiled;
