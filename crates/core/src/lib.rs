//! Overlap removal and boolean operations on Bézier outlines.

mod error;
mod options;
mod outcome;

pub use error::{Error, MAX_COORDINATE};
pub use kurbo;
pub use options::{Direction, FillRule, Options};
pub use outcome::{Origin, Outcome, Overlap, OverlapKind, PointOrigin};

use kurbo::BezPath;

/// Removes the overlaps, rounds and verifies. A clean outline comes back unchanged.
pub fn remove_overlaps(_path: &BezPath, _options: &Options) -> Result<Outcome, Error> {
    unimplemented!()
}

/// Lists the overlaps. Empty exactly when the outline is clean.
pub fn find_overlaps(_path: &BezPath, _options: &Options) -> Result<Vec<Overlap>, Error> {
    unimplemented!()
}

/// Whether `before`, read by `rule`, and `after`, read by the nonzero rule, fill the same area but
/// for strips no wider than `tolerance`. Either may have overlaps.
pub fn same_fill(
    _before: &BezPath,
    _rule: FillRule,
    _after: &BezPath,
    _tolerance: f64,
) -> Result<bool, Error> {
    unimplemented!()
}
