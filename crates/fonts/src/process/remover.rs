//! The calls into the engine, with the run's settings, and with failures as a glyph's status.

use std::panic::{AssertUnwindSafe, catch_unwind};

use kurbo::BezPath;
use overlap_core::{Direction, FillRule, Outcome, Overlap};

use super::drawing::Drawing;
use super::grid::Grid;
use crate::model::glyph_set::Conventions;
use crate::{Options, Status};

/// How far a fill may move with free coordinates, in ems.
const FILL_TOLERANCE: f64 = 0.25 / 1000.0;

/// The same in steps of a grid: two edges, each rounded by up to half a diagonal.
const GRID_TOLERANCE: f64 = 1.45;

/// Ink no wider than this, in ems, is a speck: rounding to whole units of a common em may lose it.
const SPECK: f64 = 1.5 / 1000.0;

/// Why the work on one glyph ended.
#[derive(Clone, Debug)]
pub(super) enum Failure {
    Left(String),
    Unreadable(String),
}

impl From<Failure> for Status {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Left(cause) => Self::Left(cause),
            Failure::Unreadable(cause) => Self::Unreadable(cause),
        }
    }
}

/// What removal would have to do to an outline.
pub(super) struct Survey {
    pub overlaps: Vec<Overlap>,
    /// Nothing: there is no overlap, and the fill rule and the direction ask for no change.
    pub settled: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Remover {
    options: overlap_core::Options,
    pub grid: Grid,
    tolerance: f64,
    speck: f64,
}

impl Remover {
    pub fn new(options: &Options, conventions: &Conventions) -> Self {
        let grid = Grid::new(options.grid, conventions);
        Self {
            options: overlap_core::Options::default()
                .with_fill_rule(options.fill_rule)
                .with_direction(options.direction),
            grid,
            tolerance: (GRID_TOLERANCE * grid.step).max(FILL_TOLERANCE * conventions.units_per_em),
            speck: SPECK * conventions.units_per_em,
        }
    }

    pub fn reads_nonzero(&self) -> bool {
        self.options.fill_rule == FillRule::NonZero
    }

    pub fn find(&self, path: &BezPath) -> Result<Vec<Overlap>, Failure> {
        call(|| overlap_core::find_overlaps(path, &self.options))
    }

    pub fn remove(&self, drawing: &Drawing, grid: Grid) -> Result<Outcome, Failure> {
        let mut options = self.options.with_grid(grid.step);
        options.keep_input_points = !grid.rounds_all;
        options.implied_points = drawing.has_implied_points;
        call(|| overlap_core::remove_overlaps(&drawing.path, &options))
    }

    /// Removal without rounding, for a result that is not stored.
    pub fn remove_exactly(&self, path: &BezPath) -> Result<Outcome, Failure> {
        call(|| overlap_core::remove_overlaps(path, &self.options))
    }

    pub fn survey(&self, path: &BezPath) -> Result<Survey, Failure> {
        let overlaps = self.find(path)?;
        let only_overlaps_count = self.reads_nonzero() && self.options.direction == Direction::Keep;
        let settled =
            overlaps.is_empty() && (only_overlaps_count || !self.remove_exactly(path)?.changed);
        Ok(Survey { overlaps, settled })
    }

    /// Refuses a whole glyph's result that draws nothing, if the positive rule or the grid took
    /// visible ink. Strays, specks and outlines that cancel themselves may go.
    pub fn check_ink_remains(&self, before: &BezPath, after: &BezPath) -> Result<(), Failure> {
        let is_blank = |rule| call(|| overlap_core::same_fill(before, rule, after, self.speck));
        if !after.elements().is_empty() || is_blank(FillRule::NonZero)? {
            return Ok(());
        }
        let cause = if !is_blank(self.options.fill_rule)? {
            format!("the grid of {} is too coarse for it", self.grid.step)
        } else if self.options.fill_rule == FillRule::Positive {
            "it runs clockwise, and the positive fill rule fills only counter-clockwise".into()
        } else {
            return Ok(());
        };
        Err(Failure::Left(format!("it would lose all its ink: {cause}")))
    }

    /// Whether the clean outline `after` fills what `before` does.
    pub fn same_fill(&self, before: &BezPath, after: &BezPath) -> Result<bool, Failure> {
        call(|| overlap_core::same_fill(before, self.options.fill_rule, after, self.tolerance))
    }

    /// The same for an `after` that may still overlap, and is then read like the input.
    pub fn draws_the_same(&self, before: &BezPath, after: &BezPath) -> Result<bool, Failure> {
        if self.reads_nonzero() {
            self.same_fill(before, after)
        } else {
            self.same_fill(before, &self.remove_exactly(after)?.path)
        }
    }
}

pub(super) fn call<T>(work: impl FnOnce() -> Result<T, overlap_core::Error>) -> Result<T, Failure> {
    contain_panic(work).map_err(Failure::Left)?.map_err(|error| match error {
        overlap_core::Error::BadCoordinate { .. } => Failure::Unreadable(error.to_string()),
        _ => Failure::Left(error.to_string()),
    })
}

/// A bug that one glyph brings out must not cost the user the rest of the font.
pub fn contain_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let message = text.or_else(|| payload.downcast_ref::<&str>().copied());
        format!("internal error, please report it: {}", message.unwrap_or("no message"))
    })
}
