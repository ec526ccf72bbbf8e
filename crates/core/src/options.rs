//! How an outline is read, and how its result is stored.

use crate::geometry::tolerance::Units;
use crate::{Error, MAX_COORDINATE};

/// Which winding numbers count as ink. Counter-clockwise, with y up, is positive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FillRule {
    /// Any winding number but zero: how fonts are drawn.
    #[default]
    NonZero,
    /// Odd winding numbers.
    EvenOdd,
    /// Winding numbers above zero.
    Positive,
}

impl FillRule {
    pub(crate) fn fills(self, winding: i32) -> bool {
        match self {
            Self::NonZero => winding != 0,
            Self::EvenOdd => winding % 2 != 0,
            Self::Positive => winding > 0,
        }
    }
}

/// The way the outer contours of a result run, with y up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// The way most of the ink ran before. A clean outline is not rewound.
    #[default]
    Keep,
    /// As in PostScript outlines. Also rewinds a clean outline.
    CounterClockwise,
    /// As in TrueType outlines. Also rewinds a clean outline.
    Clockwise,
}

/// How [`boolean`](crate::boolean) combines two paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// What either fills.
    Union,
    /// What both fill.
    Intersection,
    /// What the first fills and the second does not.
    Difference,
    /// What exactly one fills.
    Xor,
}

/// Settings for removal, the check and the boolean operations.
///
/// ```
/// use overlap_core::{Direction, Options};
///
/// let options = Options::default().with_grid(1.0).with_direction(Direction::Clockwise);
/// assert_eq!(options.grid, Some(1.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How the input is read. The result draws the same under every rule that fills it.
    pub fill_rule: FillRule,
    /// The way the result runs.
    pub direction: Direction,
    /// Rounds a changed outline to multiples of this. It is clean *after* rounding.
    pub grid: Option<f64>,
    /// Rounds only new points: input points that survive stay put, on the grid or not.
    pub keep_input_points: bool,
    /// A point midway between two quadratic handles is not stored, as in TrueType, so it follows
    /// its handles instead of being rounded.
    pub implied_points: bool,
    /// The path is a glyph, so a small one keeps the tolerances of a large one, down to a size of 8
    /// units. Otherwise they shrink with it below 200.
    pub font_units: bool,
}

impl Options {
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let usable = |grid: f64| grid.is_normal() && grid > 0.0 && grid <= MAX_COORDINATE;
        if self.grid.is_none_or(usable) { Ok(()) } else { Err(Error::BadGrid) }
    }

    pub(crate) fn units(&self) -> Units {
        if self.font_units { Units::Font } else { Units::Drawing }
    }

    /// Sets [`font_units`](Self::font_units).
    #[must_use]
    pub fn in_font_units(self) -> Self {
        Self { font_units: true, ..self }
    }

    /// Sets [`fill_rule`](Self::fill_rule).
    #[must_use]
    pub fn with_fill_rule(self, fill_rule: FillRule) -> Self {
        Self { fill_rule, ..self }
    }

    /// Sets [`direction`](Self::direction).
    #[must_use]
    pub fn with_direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Sets [`grid`](Self::grid).
    #[must_use]
    pub fn with_grid(self, grid: f64) -> Self {
        Self { grid: Some(grid), ..self }
    }
}
