//! The linesweeper crate, for comparison.

use std::panic::catch_unwind;

use kurbo::BezPath;
use linesweeper::{BinaryOp, FillRule, binary_op};

/// `None` if it fails or panics.
pub fn union(path: &BezPath) -> Option<BezPath> {
    let union = || binary_op(path, &BezPath::new(), FillRule::NonZero, BinaryOp::Union);
    let contours = catch_unwind(union).ok()?.ok()?;
    Some(contours.contours().flat_map(|contour| contour.path.iter()).collect())
}
