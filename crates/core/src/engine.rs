//! Runs the stages, repairs what rounding breaks, and tries again until a result is verified.

use std::cell::Cell;

use kurbo::{PathEl, Point};

use crate::arrangement::Arrangement;
use crate::contours::Loops;
use crate::diagnosis::Diagnosis;
use crate::fill::{FIRST, Fill, SECOND, Winding};
use crate::grid::Grid;
use crate::rejoin::{Rejoiner, Source};
use crate::shape::{OpenContours, Shape};
use crate::tolerance::{HAIRLINE, SPECK, Scale, Tolerance, WIDEST_SNAP};
use crate::verify::{Comparison, Coverage, Drawing};
use crate::{
    Direction, Error, FillRule, Operation, Options, Outcome, Overlap, output, tidy, wedges,
};

/// Attempts before giving up. Each snaps and rounds a little differently.
const ATTEMPTS: u32 = 48;

/// Times that one attempt may remove the overlaps of its own result.
const REPAIRS: u32 = 8;

/// The repair from which on wedges are given a width.
const BLUNT_FROM: u32 = 3;

/// Segments that all attempts together may pass over, so that a huge outline fails in seconds.
const MAX_SEGMENT_PASSES: usize = 20_000_000;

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

/// An outline and the latest pass over it.
#[derive(Default)]
pub struct Stage {
    pub shape: Shape,
    pub scale: Scale,
    pub arrangement: Arrangement,
}

impl Stage {
    /// Later paths are the second operand.
    pub fn read(&mut self, paths: &[&[PathEl]], open: OpenContours) -> Result<(), Error> {
        self.shape.clear();
        let mut offset = 0;
        for (index, path) in paths.iter().enumerate() {
            self.shape.read(path, offset, if index == 0 { FIRST } else { SECOND }, open)?;
            offset += path.len();
        }
        self.scale = self.shape.scale();
        Ok(())
    }

    fn arrange_for_check(&mut self) -> Result<(), Error> {
        self.arrangement.build(&self.shape, self.scale, Tolerance::check(self.scale))
    }

    fn arrange_with_snap(&mut self, snap: f64) -> Result<(), Error> {
        self.arrangement.build(&self.shape, self.scale, Tolerance::repair(self.scale, snap))
    }

    pub fn source(&self) -> Source<'_> {
        Source { shape: &self.shape, arrangement: &self.arrangement }
    }

    fn drawing(&self, fill: Fill) -> Drawing<'_> {
        Drawing { shape: &self.shape, arrangement: &self.arrangement, fill }
    }
}

/// What stays the same over the attempts on one outline.
#[derive(Clone, Copy)]
struct Job {
    fill: Fill,
    /// 1 if outer contours are to run counter-clockwise, else -1.
    sign: Winding,
    grid: Option<Grid>,
    /// The widest strip of fill that may change.
    tolerance: f64,
    /// The least snap distance that tidies a result.
    snap: f64,
    /// Spliced contours smaller than this are dropped.
    speck: f64,
}

impl Job {
    fn round(&self, shape: &mut Shape, tolerance: &Tolerance) {
        let Some(grid) = &self.grid else { return };
        grid.round(shape, tolerance.noise);
        // A point that was implied by a segment which has now gone needs its own place on the grid.
        while tidy::remove_idle_points(shape, self.snap) {
            grid.round(shape, tolerance.noise);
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
pub struct Engine {
    pub input: Stage,
    result: Stage,
    spare: Shape,
    diagnosis: Diagnosis,
    loops: Loops,
    rejoiner: Rejoiner,
    coverage: Coverage,
    segment_passes: usize,
}

impl Engine {
    pub fn find(&mut self, path: &[PathEl]) -> Result<Vec<Overlap>, Error> {
        self.input.read(&[path], OpenContours::SetAside)?;
        self.input.arrange_for_check()?;
        self.diagnosis.examine(&self.input.arrangement);
        Ok(self.diagnosis.by_element(&self.input.shape))
    }

    pub fn remove(
        &mut self,
        path: &[PathEl],
        options: &Options,
        verify: bool,
    ) -> Result<Outcome, Error> {
        options.validate()?;
        let overlaps = self.find(path)?;
        if overlaps.is_empty() && self.runs_as_asked(options) {
            return Ok(output::unchanged(path));
        }
        self.solve(Fill::Rule(options.fill_rule), options, verify)?;
        Ok(output::changed(&self.result.shape, &self.input.shape, path, overlaps))
    }

    pub fn combine(
        &mut self,
        paths: [&[PathEl]; 2],
        operation: Operation,
        options: &Options,
    ) -> Result<Outcome, Error> {
        options.validate()?;
        self.input.read(&paths, OpenContours::SetAside)?;
        self.input.shape.set_aside.clear();
        self.input.arrange_for_check()?;
        self.solve(Fill::Boolean(operation, options.fill_rule), options, true)?;
        Ok(output::changed(&self.result.shape, &self.input.shape, &[], Vec::new()))
    }

    pub fn same_fill(
        &mut self,
        before: &[PathEl],
        rule: FillRule,
        after: &[PathEl],
        tolerance: f64,
    ) -> Result<bool, Error> {
        for (stage, path) in [(&mut self.input, before), (&mut self.result, after)] {
            stage.read(&[path], OpenContours::SetAside)?;
            stage.arrangement.index(&stage.shape, stage.scale, Tolerance::check(stage.scale));
        }
        let comparison = Comparison {
            before: self.input.drawing(Fill::Rule(rule)),
            after: self.result.drawing(Fill::Rule(FillRule::NonZero)),
            tolerance: tolerance.max(self.input.arrangement.tolerance.contact),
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

    fn sign(&self, fill: Fill, direction: Direction) -> Winding {
        let clockwise = match (direction, self.input.arrangement.ink_directions(fill)) {
            (Direction::Keep, (true, true)) => self.input.arrangement.signed_ink(fill) < 0.0,
            (Direction::Keep, (_, clockwise)) => clockwise,
            _ => direction == Direction::Clockwise,
        };
        if clockwise { -1 } else { 1 }
    }

    /// Leaves a verified result in `self.result`. The input has been arranged for the check.
    fn solve(&mut self, fill: Fill, options: &Options, verify: bool) -> Result<(), Error> {
        let tolerance = self.input.scale.fill_tolerance(options.grid);
        let job = Job {
            fill,
            sign: self.sign(fill, options.direction),
            grid: Grid::new(options),
            tolerance,
            snap: self.input.scale.repair_snap(),
            speck: tolerance * SPECK,
        };
        self.segment_passes = 0;
        let mut near = Point::ZERO;
        for attempt in 0..ATTEMPTS {
            match self.attempt(job, attempt, verify) {
                Ok(()) => return Ok(()),
                Err(Failure::Near(point)) => near = point,
                Err(Failure::Final(error)) => return Err(error),
            }
        }
        Err(Error::Unverified { near })
    }

    fn attempt(&mut self, mut job: Job, attempt: u32, verify: bool) -> Result<(), Failure> {
        let mut snap = job.snap;
        if attempt > 0 {
            // From below the usual snap distance to as wide as the fill allows, evenly by ratio.
            let widest = WIDEST_SNAP * job.tolerance;
            snap = geometric(job.snap / 8.0, widest, scatter(attempt, 0));
            job.speck *= scatter(attempt, 1);
            if let Some(grid) = &mut job.grid {
                grid.bias = [2, 3].map(|axis| 0.6 * (scatter(attempt, axis) - 0.5));
            }
        }
        if attempt > 0 || self.input.arrangement.is_crowded() {
            self.input.arrange_with_snap(snap)?;
        }
        let Self { loops, rejoiner, input, result, .. } = self;
        draw(loops, rejoiner, input, job.fill, &job, &mut result.shape)?;
        if !verify {
            return Ok(());
        }
        let repairs = self.repair(&job, snap)?;
        let comparison = Comparison {
            before: self.input.drawing(job.fill),
            after: self.result.drawing(Fill::Signed(job.sign)),
            tolerance: job.tolerance,
        };
        comparison.by_origins(&mut self.coverage)?;
        if attempt + repairs > 0 {
            comparison.densely()?;
        }
        Ok(())
    }

    /// Looks at the result as the check will, and removes its overlaps until it has none. Returns
    /// how many times it had to.
    fn repair(&mut self, job: &Job, mut snap: f64) -> Result<u32, Failure> {
        let Self { loops, rejoiner, input, result, spare, diagnosis, segment_passes, .. } = self;
        let mut repairs = 0;
        loop {
            *segment_passes += input.shape.segments.len() + result.shape.segments.len();
            result.scale = result.shape.scale();
            result.arrange_for_check()?;
            diagnosis.examine(&result.arrangement);
            let overlap = diagnosis.overlaps.first().map(|overlap| overlap.position);
            let Some(near) = overlap.or_else(|| result.arrangement.ink_running(-job.sign)) else {
                return Ok(repairs);
            };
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
                snap = (3.0 * snap).max(job.tolerance / 16.0).min(WIDEST_SNAP * job.tolerance);
                result.arrange_with_snap(snap)?;
            } else if repairs == 1 && result.arrangement.is_crowded() {
                result.arrange_with_snap(job.snap)?;
            }
            draw(loops, rejoiner, result, Fill::Signed(job.sign), job, spare)?;
            if repairs >= BLUNT_FROM {
                let width = job.grid.map_or(2.0 * job.snap, |grid| grid.at_least(2.0 * job.snap));
                wedges::blunt(spare, width, &Tolerance::check(result.scale));
                job.round(spare, &result.arrangement.tolerance);
            }
            std::mem::swap(&mut result.shape, spare);
        }
    }
}

/// Stages 7 and 8: the boundary of an arranged outline's ink, tidied and rounded.
fn draw(
    loops: &mut Loops,
    rejoiner: &mut Rejoiner,
    stage: &Stage,
    fill: Fill,
    job: &Job,
    out: &mut Shape,
) -> Result<(), Point> {
    loops.trace(&stage.arrangement, fill, job.sign)?;
    rejoiner.prepare(stage.source(), &loops.departures);
    out.clear();
    let mut start = 0;
    for &end in &loops.ends {
        rejoiner.add_contour(stage.source(), &loops.steps[start..end], out);
        start = end;
    }
    tidy::remove_idle_points(out, job.snap);
    job.round(out, &stage.arrangement.tolerance);
    tidy::remove_specks(out, job.speck, job.speck * HAIRLINE);
    Ok(())
}

/// A sequence in [0, 1) that spreads evenly over the attempts, a different one for each `purpose`.
fn scatter(attempt: u32, purpose: usize) -> f64 {
    let irrational = [5.0, 2.0, 3.0, 7.0][purpose];
    (f64::from(attempt) * (f64::sqrt(irrational) + 1.0) / 2.0).fract()
}

/// `low · (high / low)^share`, by square roots, which round alike everywhere.
fn geometric(mut low: f64, mut high: f64, mut share: f64) -> f64 {
    for _ in 0..8 {
        let middle = (low * high).sqrt();
        (low, high, share) = if share < 0.5 {
            (low, middle, 2.0 * share)
        } else {
            (middle, high, 2.0 * share - 1.0)
        };
    }
    low
}
