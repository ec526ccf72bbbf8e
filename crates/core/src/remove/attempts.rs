//! Draws a result, repairs what rounding breaks, and tries again until one is verified.

use kurbo::Point;

use super::job::{ATTEMPTS, Job};
use super::pen::Pen;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::arrange::diagnosis::Diagnosis;
use crate::geometry::fill::Fill;
use crate::geometry::shape::Shape;
use crate::geometry::tolerance::WIDEST_SNAP;
use crate::verify::coverage::Coverage;
use crate::verify::probes::{Comparison, Drawing, OnDifference};
use crate::{Error, Options};

mod excerpt;
mod local;
mod patchwork;

/// Times that one attempt may remove the overlaps of its own result.
const REPAIRS: u32 = 8;

/// An outline of more segments is retried place by place.
const LARGEST_RETRIED_WHOLE: usize = 500;

/// Segments that all attempts together may pass over, so that a huge outline fails in seconds.
const MAX_SEGMENT_PASSES: usize = 20_000_000;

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
            let ending = match attempt {
                0 if verify && input.shape.segments.len() > LARGEST_RETRIED_WHOLE => {
                    self.attempt_by_places(input, job)
                }
                _ => self.attempt(input, &job.varied(attempt), attempt > 0, verify),
            };
            match ending {
                Ok(()) => return Ok(()),
                Err(Failure::Near(point)) => near = point,
                Err(Failure::Final(error)) => return Err(error),
            }
        }
        Err(Error::Unverified { near })
    }

    /// Unless it is a retry, the input is arranged already.
    fn attempt(
        &mut self,
        input: &mut ArrangedShape,
        job: &Job,
        is_retry: bool,
        verify: bool,
    ) -> Result<(), Failure> {
        self.segment_passes += input.shape.segments.len();
        if is_retry {
            input.arrange_with_snap(job.snap)?;
        }
        self.pen.draw(input, job, 0, &mut self.result.shape)?;
        if !verify {
            return Ok(());
        }
        self.coverage.reset(input.shape.segments.len());
        self.repair(job)?;
        if let Some(scope) = job.scope {
            return Ok(self.compare_in(scope, input, job)?);
        }
        // A retry may have snapped widely anywhere.
        if is_retry {
            comparison(input, &self.result, job, &Err).densely()?;
        }
        Ok(self.compare(input, job, &Err)?)
    }

    fn compare(
        &mut self,
        input: &ArrangedShape,
        job: &Job,
        on_difference: OnDifference<'_>,
    ) -> Result<(), Point> {
        comparison(input, &self.result, job, on_difference).by_origins(&mut self.coverage)
    }

    /// Looks at the result as the check will, and returns its first flaw.
    fn check(&mut self, job: &Job) -> Result<Option<Point>, Error> {
        let Self { result, diagnosis, coverage, .. } = self;
        self.segment_passes += result.shape.segments.len();
        result.scale = job.scale_of(&result.shape);
        result.arrange_for_check()?;
        diagnosis.examine(&result.arrangement);
        for segment in diagnosis.overlaps.iter().flat_map(|overlap| overlap.segments) {
            coverage.suspect(result.shape.segments[segment].source);
        }
        match self.flaws(job).next() {
            Some(near) if self.segment_passes > MAX_SEGMENT_PASSES => {
                Err(Error::Unverified { near })
            }
            flaw => Ok(flaw),
        }
    }

    /// The places where the checked result overlaps or runs the wrong way.
    fn flaws(&self, job: &Job) -> impl Iterator<Item = Point> {
        let ArrangedShape { shape, arrangement, .. } = &self.result;
        let overlaps = self.diagnosis.overlaps.iter().map(|found| (found.position, found.segments));
        let wrong_way = arrangement.ink_running(-job.sign).map(|(at, segment)| (at, [segment; 2]));
        let matters = |&(at, segments): &(Point, [usize; 2])| {
            job.scope.is_none_or(|scope| {
                let in_focus = |segment: usize| shape.segments[segment].comes_near(scope.focus);
                scope.window.contains(at) && segments.into_iter().any(in_focus)
            })
        };
        overlaps.chain(wrong_way).filter(matters).map(|(at, _)| at)
    }

    /// Removes the overlaps of the result until it has none.
    fn repair(&mut self, job: &Job) -> Result<(), Failure> {
        let (mut repairs, mut snap) = (0, job.snap);
        while let Some(near) = self.check(job)? {
            if repairs == REPAIRS {
                return Err(near.into());
            }
            repairs += 1;
            // A fine pass resolves what a wide snap merges away, and a wide one what rounding
            // would only bring back.
            if repairs % 2 == 0 {
                snap = (3.0 * snap).clamp(job.tolerance / 16.0, WIDEST_SNAP * job.tolerance);
                self.result.arrange_with_snap(snap)?;
            } else if repairs == 1 && self.result.arrangement.is_crowded() {
                self.result.arrange_with_snap(job.usual_snap)?;
            }
            self.redraw(job, repairs)?;
        }
        Ok(())
    }

    /// Replaces the result by the boundary of its own ink.
    fn redraw(&mut self, job: &Job, repairs: u32) -> Result<(), Point> {
        let job = Job { fill: Fill::Signed(job.sign), ..*job };
        self.pen.draw(&self.result, &job, repairs, &mut self.spare)?;
        std::mem::swap(&mut self.result.shape, &mut self.spare);
        Ok(())
    }
}

fn comparison<'a>(
    input: &'a ArrangedShape,
    result: &'a ArrangedShape,
    job: &Job,
    on_difference: OnDifference<'a>,
) -> Comparison<'a> {
    Comparison {
        before: Drawing::of(input, job.fill),
        after: Drawing::of(result, Fill::Signed(job.sign)),
        tolerance: job.tolerance,
        on_difference,
    }
}

#[cfg(test)]
mod spoiled;
