//! Overlap removal and boolean operations on Bézier outlines.

mod arrangement;
mod attempts;
mod bundles;
mod candidates;
mod contacts;
mod contours;
mod crossings;
mod curve;
mod diagnosis;
mod engine;
mod error;
mod fill;
mod graph;
mod grid;
mod options;
mod outcome;
mod output;
mod pieces;
mod ray;
mod rejoin;
mod sets;
mod shape;
mod stage;
mod tidy;
mod tolerance;
mod verify;
mod wedges;
mod winding;

pub use error::{Error, MAX_COORDINATE};
pub use kurbo;
pub use options::{Direction, FillRule, Operation, Options};
pub use outcome::{Origin, Outcome, Overlap, OverlapKind, PointOrigin};

use engine::with_engine;
use kurbo::BezPath;

/// Removes the overlaps, rounds and verifies. A clean outline comes back unchanged.
pub fn remove_overlaps(path: &BezPath, options: &Options) -> Result<Outcome, Error> {
    with_engine(|engine| engine.remove(path.elements(), options, true))
}

/// Lists the overlaps. Empty exactly when the outline is clean.
pub fn find_overlaps(path: &BezPath, options: &Options) -> Result<Vec<Overlap>, Error> {
    options.validate()?;
    with_engine(|engine| engine.find(path.elements()))
}

/// Combines the areas that two paths fill.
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
pub fn same_fill(
    before: &BezPath,
    rule: FillRule,
    after: &BezPath,
    tolerance: f64,
) -> Result<bool, Error> {
    with_engine(|engine| engine.same_fill(before.elements(), rule, after.elements(), tolerance))
}
