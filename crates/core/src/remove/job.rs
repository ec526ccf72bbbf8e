//! The settings of one attempt.
//!
//! What defeats one attempt is a coincidence between the outline and the tolerances or the grid.
//! Each further attempt therefore snaps and rounds a little differently.

use kurbo::Rect;

use crate::arrange::arranged_shape::ArrangedShape;
use crate::geometry::fill::{Fill, Winding};
use crate::geometry::shape::Shape;
use crate::geometry::tolerance::{FULL_TOLERANCE, SPECK, Scale, Units, WIDEST_SNAP};
use crate::round::grid::Grid;
use crate::trace::tidy;
use crate::{Direction, Options};

pub const ATTEMPTS: u32 = 48;

/// How far an attempt may move the threshold of rounding, in grid steps.
const MAX_BIAS: f64 = 0.3;

/// The part of a large outline that an attempt answers for.
#[derive(Clone, Copy)]
pub struct Scope {
    /// The segments that meet this must come right. Only here does a retry round differently.
    pub focus: Rect,
    /// Holds those segments. Outside it the drawing means nothing.
    pub window: Rect,
    /// That of the whole outline.
    pub scale: Scale,
}

#[derive(Clone, Copy)]
pub struct Job {
    pub fill: Fill,
    pub units: Units,
    /// 1 if outer contours are to run counter-clockwise, else -1.
    pub sign: Winding,
    pub grid: Option<Grid>,
    /// The widest strip of fill that may change.
    pub tolerance: f64,
    pub snap: f64,
    /// New points may slide along their curves to a closer grid point.
    pub slides: bool,
    /// The snap distance of the first attempt.
    pub usual_snap: f64,
    /// Spliced contours smaller than this are dropped.
    pub speck: f64,
    /// Cut segments shorter than this are dropped.
    pub stub: f64,
    /// Set if only one place of a large outline is drawn.
    pub scope: Option<Scope>,
}

impl Job {
    pub fn new(input: &ArrangedShape, fill: Fill, options: &Options) -> Self {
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
            scope: None,
        }
    }

    pub fn varied(mut self, attempt: u32) -> Self {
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
                grid.focus = self.scope.map(|scope| scope.focus);
                grid.pattern = if attempt > 4 && attempt % 8 != 7 { attempt.into() } else { 0 };
                let most = if self.slides && attempt % 4 != 2 { MAX_BIAS / 4.0 } else { MAX_BIAS };
                grid.bias = [2, 3].map(|axis| most * (2.0 * scatter(attempt, axis) - 1.0));
            }
        }
        self
    }

    /// An excerpt has the tolerances of its outline.
    pub fn scale_of(&self, shape: &Shape) -> Scale {
        let own = shape.scale(self.units);
        self.scope.map_or(own, |scope| own.at_least(scope.scale))
    }

    pub fn round(&self, shape: &mut Shape, noise: f64) {
        let Some(grid) = &self.grid else { return };
        grid.round(shape, noise);
        // A point that was implied by a segment which has now gone needs its own place on the grid.
        while tidy::remove_idle_points(shape, self.usual_snap) {
            grid.round(shape, noise);
        }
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
