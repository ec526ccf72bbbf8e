//! The calls into the engine, with the run's settings, and with failures as a glyph's status.

use std::panic::{AssertUnwindSafe, catch_unwind};

use kurbo::BezPath;
use overlap_core::{Correction, Direction, FillRule, Losses, Outcome, Overlap, correct_directions};

use super::drawing::Drawing;
use super::grid::Grid;
use crate::model::glyph_set::Conventions;
use crate::{Options, Status};

/// How far a fill may move with free coordinates, in ems.
const FILL_TOLERANCE: f64 = 0.25 / 1000.0;

/// The same in steps of a grid: two edges, each rounded by up to half a diagonal.
const GRID_TOLERANCE: f64 = 1.45;

/// How far a fill may move on any grid that the user did not name, in ems.
pub const MOST_MOVEMENT: f64 = 0.01;

/// A stray of one step of the format's grid is a speck, up to this size in ems.
const LARGEST_SPECK: f64 = 1.0 / 1000.0;

/// A stretch this small is the noise of a stored rotation.
pub(super) const STRETCH_NOISE: f64 = 1e-3;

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
    /// None, if the outline has no ink.
    pub overlaps: Vec<Overlap>,
    pub losses: Losses,
    /// Nothing: there is no overlap, and the fill rule and the direction ask for no change.
    pub settled: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Remover {
    options: overlap_core::Options,
    pub grid: Grid,
    tolerance: f64,
    speck: f64,
    magnification: f64,
    fixes_directions: bool,
}

impl Remover {
    pub fn new(options: &Options, conventions: &Conventions) -> Self {
        let grid = Grid::new(options.grid, conventions);
        let em = conventions.units_per_em;
        let most = if options.grid.is_some() { f64::INFINITY } else { MOST_MOVEMENT * em };
        Self {
            options: overlap_core::Options::default()
                .in_font_units()
                .with_fill_rule(options.fill_rule)
                .with_direction(options.direction),
            grid,
            tolerance: (GRID_TOLERANCE * grid.step).min(most).max(FILL_TOLERANCE * em),
            speck: conventions.grid.min(LARGEST_SPECK * em).max(FILL_TOLERANCE * em),
            magnification: 1.0,
            fixes_directions: options.fix_directions,
        }
    }

    /// For a glyph that is drawn at `scale` times its size.
    pub fn magnified(self, scale: f64) -> Self {
        if scale > 1.0 + STRETCH_NOISE {
            let (tolerance, speck) = (self.tolerance / scale, self.speck / scale);
            Self { tolerance, speck, magnification: scale, ..self }
        } else {
            self
        }
    }

    pub fn keeping_direction(self) -> Self {
        Self { options: self.options.with_direction(Direction::Keep), ..self }
    }

    /// The size up to which a contour is too small to see, and counts as a lone point.
    pub fn speck(&self) -> f64 {
        self.speck
    }

    pub fn reads_nonzero(&self) -> bool {
        self.options.fill_rule == FillRule::NonZero
    }

    /// Whether an outline without overlaps is sure to stay as it is.
    pub fn only_overlaps_count(&self) -> bool {
        self.reads_nonzero() && self.options.direction == Direction::Keep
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
        let (overlaps, losses) = call(|| overlap_core::foresee(path, &self.options))?;
        if losses.everything {
            return Ok(Survey { overlaps: Vec::new(), losses, settled: true });
        }
        let settled = overlaps.is_empty()
            && (self.only_overlaps_count() || !self.remove_exactly(path)?.changed);
        Ok(Survey { overlaps, losses, settled })
    }

    /// What `--fix-directions` does to the outline. Nothing, if the run does not ask for it.
    pub fn corrections(&self, path: &BezPath) -> Result<Vec<Correction>, Failure> {
        if self.fixes_directions {
            call(|| correct_directions(path, &self.options))
        } else {
            Ok(Vec::new())
        }
    }

    /// Refuses a whole glyph's result that the engine's own verification lets through.
    pub fn check_result(&self, before: &BezPath, after: &BezPath) -> Result<(), Failure> {
        self.check_ink_remains(before, after)?;
        self.check_movement(before, after)
    }

    /// Only the even-odd rule may empty a glyph: whoever chose it sees nothing there.
    fn check_ink_remains(&self, before: &BezPath, after: &BezPath) -> Result<(), Failure> {
        if !after.elements().is_empty() {
            return Ok(());
        }
        let rule = self.options.fill_rule;
        let is_blank = call(|| overlap_core::same_fill_with(before, after, 0.0, &self.options))?;
        let cause = match rule {
            FillRule::EvenOdd if is_blank => return Ok(()),
            FillRule::Positive if is_blank => {
                "it runs clockwise, and the positive fill rule fills only counter-clockwise".into()
            }
            _ => format!("it is too thin to keep on a grid of {}", self.grid.step),
        };
        Err(Failure::Left(format!("it would lose all its ink: {cause}")))
    }

    /// The engine allows what the grid needs, which is too much in a small em or a magnified glyph.
    pub fn check_movement(&self, before: &BezPath, after: &BezPath) -> Result<(), Failure> {
        if !self.is_strict() || self.draws_the_same(before, after)? {
            return Ok(());
        }
        let (step, scale) = (self.grid.step, (self.magnification * 100.0).round() / 100.0);
        Err(Failure::Left(if self.magnification > 1.0 {
            format!(
                "it is painted at {scale} times its size, where rounding would move its outline"
            )
        } else {
            format!(
                "the em is so small that rounding would move its outline by more than \
                 {MOST_MOVEMENT} em; --grid {step} accepts that"
            )
        }))
    }

    /// Whether less may move than the engine allows.
    pub fn is_strict(&self) -> bool {
        self.magnification > 1.0 || self.tolerance < GRID_TOLERANCE * self.grid.step
    }

    /// Whether the clean outline `after` fills what `before` does.
    pub fn same_fill(&self, before: &BezPath, after: &BezPath) -> Result<bool, Failure> {
        call(|| overlap_core::same_fill_with(before, after, self.tolerance, &self.options))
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
