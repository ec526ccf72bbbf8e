//! Overlap removal from an outline that varies, such that it goes on varying.
//!
//! A path with deltas comes in, and one goes out that has the same fill and no overlap, wherever in
//! the design space it was looked at. Its points and deltas are whole numbers, unless fractions are allowed.
//!
//! | Step | In |
//! |---|---|
//! | trace the boundary at some locations | `space`, `boundary` |
//! | find one list of segments that can draw all of those | `template` |
//! | give its points deltas | `fit` |
//! | hold it against the true boundary | `inspector`: `truth`, `drawing`, `check`, `rim`, `matcher`, `deviation` |
//! | look for the worst location, and mend it | `refine` |

mod boundary;
mod check;
mod deviation;
mod drawing;
mod error;
mod fit;
mod inspector;
mod matcher;
mod options;
mod refine;
mod rim;
mod space;
mod template;
mod tolerance;
mod truth;

use std::ops::RangeInclusive;

pub use self::error::{Obstacle, VariableError};
pub use self::options::VariableOptions;
pub use self::space::path::VariablePath;
pub use self::space::region::Region;
use self::space::region::{location, steps};
use self::space::sampling::{CHECK_GRID, Cells};
use crate::{Direction, Error, FillRule, Options};

/// A variable outline without overlaps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VariableOutcome {
    /// Each closed contour draws its way back to its first point. Segments that are needed only in a
    /// part of the space have no length elsewhere. Open contours and lone points come last.
    pub path: VariablePath,
    /// Where its edges were seen farthest from the true ones. `None` if they are close everywhere.
    pub worst_location: Option<Vec<f64>>,
}

/// Removes the overlaps of a variable outline and keeps it variable. `None` if it needs no change.
///
/// Points that survive keep their deltas. New points get deltas on the input's regions, and on new
/// ones where they do not move linearly. All are whole numbers, but with
/// [`few_regions`](VariableOptions::few_regions), and are verified as such.
///
/// ```
/// use overlap_core::kurbo::{BezPath, Shape, Vec2};
/// use overlap_core::{Region, VariableOptions, VariablePath, remove_variable_overlaps};
///
/// // A cross whose stem grows 40 units wider.
/// let cross = BezPath::from_svg("M80 0 H120 V200 H80 Z M0 80 H200 V120 H0 Z")?;
/// let bold = [-20.0, 20.0, 20.0, -20.0, 0.0, 0.0, 0.0, 0.0].map(|x| Vec2::new(x, 0.0));
/// let cross = VariablePath::new(cross, [(Region::new([[0.0, 1.0, 1.0]]), bold.to_vec())])?;
///
/// let options = VariableOptions::new([0.0..=1.0]);
/// let merged = remove_variable_overlaps(&cross, &options)?.expect("it overlaps");
/// assert_eq!(merged.path.at(&[0.5]).area(), 60.0 * 200.0 + 140.0 * 40.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn remove_variable_overlaps(
    path: &VariablePath,
    options: &VariableOptions,
) -> Result<Option<VariableOutcome>, VariableError> {
    options.validate()?;
    let needs_change = is_read_otherwise(path, options)? || overlaps_anywhere(path, options)?;
    needs_change.then(|| redraw_variable(path, options)).transpose()
}

/// As [`remove_variable_overlaps`], for a caller that knows that the outline has to be redrawn.
#[doc(hidden)]
pub fn redraw_variable(
    path: &VariablePath,
    options: &VariableOptions,
) -> Result<VariableOutcome, VariableError> {
    redraw_variable_from(path, path, options)
}

/// Redraws a `draft`, which is close to `original`, and verifies the result against that original.
#[doc(hidden)]
pub fn redraw_variable_from(
    draft: &VariablePath,
    original: &VariablePath,
    options: &VariableOptions,
) -> Result<VariableOutcome, VariableError> {
    options.validate()?;
    refine::redraw(draft, original, options)
}

/// Whether two variable outlines fill the same area, within the tolerance, at their masters and
/// between them. `before` is read by the fill rule of the options, `after` by the nonzero rule.
pub fn same_variable_fill(
    before: &VariablePath,
    after: &VariablePath,
    options: &VariableOptions,
) -> Result<bool, VariableError> {
    options.validate()?;
    inspector::fills_alike(before, after, options)
}

/// The locations at which an outline with these regions is checked, the default first.
///
/// `ranges` are the normalized coordinates that users can reach on each axis.
pub fn sample_locations<'a>(
    regions: impl IntoIterator<Item = &'a Region>,
    ranges: &[RangeInclusive<f64>],
) -> Vec<Vec<f64>> {
    let ranges =
        Vec::from_iter(ranges.iter().map(|range| [*range.start(), *range.end()].map(steps)));
    let rounds = Cells::new(regions, &ranges).rounds(CHECK_GRID);
    rounds.iter().flatten().map(|place| location(place)).collect()
}

impl VariablePath {
    /// Whether it overlaps at a location.
    ///
    /// Away from the default, where points lie between whole units, an overlap thinner than half a unit
    /// is passed over, unless it is a seam between two contours.
    pub fn overlaps_at(&self, location: &[f64]) -> Result<bool, Error> {
        let is_default = location.iter().all(|at| *at == 0.0);
        let drawn = drawing::without_collapsed_segments(self.at(location));
        Ok(check::overlap_in(&drawn, is_default)?.is_some())
    }
}

fn overlaps_anywhere(
    path: &VariablePath,
    options: &VariableOptions,
) -> Result<bool, VariableError> {
    for location in sample_locations(path.regions(), &options.ranges) {
        if path.overlaps_at(&location).map_err(|error| VariableError::at(&location, error))? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the options ask for a change even if nothing overlaps.
fn is_read_otherwise(
    path: &VariablePath,
    options: &VariableOptions,
) -> Result<bool, VariableError> {
    let VariableOptions { fill_rule, direction, .. } = *options;
    if (fill_rule, direction) == (FillRule::NonZero, Direction::Keep) {
        return Ok(false);
    }
    let options = Options { fill_rule, direction, font_units: true, ..Options::default() };
    let outcome = crate::remove_overlaps(path.default_path(), &options);
    Ok(outcome.map_err(|error| VariableError::at(&[], error))?.changed)
}
