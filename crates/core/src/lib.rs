//! Overlap removal, boolean operations and a curve toolkit on kurbo's [`BezPath`].
//!
//! A result fills what it should, has no overlap even after rounding, and is verified before it is
//! returned. Points that survive keep their coordinates, new ones appear only where edges meet, and
//! curves keep their degree. The same input gives the same bits on any platform.
//!
//! | To | Use |
//! |---|---|
//! | remove or list overlaps | [`remove_overlaps`], [`find_overlaps`], with [`Options`] |
//! | remove them from an outline that varies | [`remove_variable_overlaps`], on a [`VariablePath`] |
//! | learn what else removal would take, or mend directions first | [`foresee`], [`correct_directions`] |
//! | combine or compare two areas | [`boolean`], [`same_fill`] |
//! | intersect | [`segment_intersections`], [`path_intersections`], [`self_intersection`] |
//! | cut | [`slice()`], [`slice_at_intersections`], [`regions`] |
//! | test what is inside | [`contains_point`], [`contains_path`] |
//! | work on one curve | [`tangent`], [`lower_degree`] |
//!
//! In a path of 200 units or more, points within 0.01 of each other may be merged. In a smaller one
//! the tolerances shrink with it, unless it is a glyph: see [`Options::font_units`].
//!
//! Tight bounds and arcs come from kurbo, which is re-exported:
//!
//! ```
//! use overlap_core::kurbo::{BezPath, Shape};
//!
//! let dome = BezPath::from_svg("M100 0 A100 100 0 0 1 -100 0 Z")?;
//! assert!((dome.bounding_box().y1 - 100.0).abs() < 0.1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), warn(clippy::disallowed_methods))]
#![warn(missing_docs)]

// The way that an outline takes. Each folder uses only those above it.
mod collections;
mod geometry;

mod arrange;

mod trace;

mod round;

mod verify;

mod remove;

mod toolkit;
mod variation;

// The public types, which all of them share.
mod error;
mod options;
mod outcome;

pub use error::{Error, MAX_COORDINATE};
pub use kurbo;
pub use options::{Direction, FillRule, Operation, Options};
pub use outcome::{
    Correction, Hole, Losses, Origin, Outcome, Overlap, OverlapKind, PointOrigin, Stroke,
};
pub use toolkit::*;
pub use variation::{
    Obstacle, Region, VariableError, VariableOptions, VariableOutcome, VariablePath,
    redraw_variable, redraw_variable_from, remove_variable_overlaps, same_variable_fill,
    sample_locations,
};

use kurbo::BezPath;
use remove::engine::with_engine;

/// Removes the overlaps of a path, rounds the result and verifies it. A clean path comes back
/// unchanged, unless the options ask for another direction or read its fill differently.
///
/// ```
/// use overlap_core::kurbo::BezPath;
/// use overlap_core::{Options, remove_overlaps};
///
/// let stem_and_foot = BezPath::from_svg("M0 0 H80 V700 H0 Z M0 0 H400 V80 H0 Z")?;
/// let outcome = remove_overlaps(&stem_and_foot, &Options::default().with_grid(1.0))?;
/// assert_eq!(outcome.path.to_svg(), "M0,0 L400,0 L400,80 L80,80 L80,700 L0,700 L0,0 Z");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn remove_overlaps(path: &BezPath, options: &Options) -> Result<Outcome, Error> {
    with_engine(|engine| engine.remove(path.elements(), options, true))
}

/// Removal without the second look and the verification, so that a benchmark can time it alone.
#[cfg(feature = "bench")]
#[doc(hidden)]
pub fn remove_unverified(path: &BezPath, options: &Options) -> Result<Outcome, Error> {
    with_engine(|engine| engine.remove(path.elements(), options, false))
}

/// Lists the overlaps of a path. There are none in what [`remove_overlaps`] or [`boolean`] return.
///
/// A touch at one point, a knife-edge cusp and a separate contour that runs the other way are no
/// overlaps. What is one does not depend on the fill rule, the grid or the direction.
///
/// ```
/// use overlap_core::kurbo::{BezPath, Point};
/// use overlap_core::{Options, OverlapKind, find_overlaps};
///
/// let bow_tie = BezPath::from_svg("M0 0 L200 100 V0 L0 100 Z")?;
/// let found = find_overlaps(&bow_tie, &Options::default())?;
/// assert_eq!((found[0].kind, found[0].position), (OverlapKind::Crossing, Point::new(100.0, 50.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn find_overlaps(path: &BezPath, options: &Options) -> Result<Vec<Overlap>, Error> {
    options.validate()?;
    with_engine(|engine| engine.find(path.elements(), options.units()))
}

/// The overlaps of a path, as [`find_overlaps`] lists them, and what else removal would take.
///
/// ```
/// use overlap_core::kurbo::BezPath;
/// use overlap_core::{Options, foresee};
///
/// let stem_and_reversed_bar = BezPath::from_svg("M100 0 H200 V600 H100 Z M0 250 V350 H300 V250 Z")?;
/// let (overlaps, losses) = foresee(&stem_and_reversed_bar, &Options::default())?;
/// assert_eq!((overlaps.len(), losses.holes[0].area.round()), (4, 10_000.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn foresee(path: &BezPath, options: &Options) -> Result<(Vec<Overlap>, Losses), Error> {
    with_engine(|engine| {
        let overlaps = engine.find(path.elements(), options.units())?;
        let losses = engine.losses(&overlaps);
        Ok((overlaps, losses))
    })
}

/// What makes each contour of a path run as it nests: a counter one way, and any other contour the
/// way most of the ink does. That fills the [holes](Hole), and opens a counter that runs like its
/// outer contour. Empty if the path has no overlap, or its fill would stay the same.
pub fn correct_directions(path: &BezPath, options: &Options) -> Result<Vec<Correction>, Error> {
    with_engine(|engine| engine.corrections(path.elements(), options.units()))
}

/// Combines the areas that two paths fill, with the promises of [`remove_overlaps`].
///
/// Each path is read on its own by the fill rule, so both may have holes and overlaps, and run
/// either way. Open contours have no area and are left out. In the origins, the elements of `b` are
/// numbered on from those of `a`. The outcome always counts as changed, and lists no overlaps.
///
/// ```
/// use overlap_core::kurbo::{BezPath, Shape};
/// use overlap_core::{Operation, Options, boolean};
///
/// let plate = BezPath::from_svg("M0 0 H100 V100 H0 Z")?;
/// let notch = BezPath::from_svg("M50 50 H100 V200 H50 Z")?;
/// let rest = boolean(&plate, &notch, Operation::Difference, &Options::default())?;
/// assert_eq!(rest.path.area(), 7500.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn boolean(
    a: &BezPath,
    b: &BezPath,
    operation: Operation,
    options: &Options,
) -> Result<Outcome, Error> {
    with_engine(|engine| engine.combine([a.elements(), b.elements()], operation, options))
}

/// Whether `before`, read by `rule`, and `after`, read by the nonzero rule, fill the same area but
/// for strips no wider than `tolerance`. Either may have overlaps.
///
/// Every segment of both is probed on either side, at up to 18 places, and more finely around
/// any difference.
pub fn same_fill(
    before: &BezPath,
    rule: FillRule,
    after: &BezPath,
    tolerance: f64,
) -> Result<bool, Error> {
    same_fill_with(before, after, tolerance, &Options::default().with_fill_rule(rule))
}

/// [`same_fill`], with the fill rule and the units of `options`.
pub fn same_fill_with(
    before: &BezPath,
    after: &BezPath,
    tolerance: f64,
    options: &Options,
) -> Result<bool, Error> {
    with_engine(|engine| engine.same_fill(before.elements(), after.elements(), tolerance, options))
}
