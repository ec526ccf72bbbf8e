//! What the engine returns.
//!
//! Input segments and points are named by their index in [`BezPath::elements`]: a segment by the
//! element that draws it (`ClosePath` draws the closing line), a point by an element that ends on it.

use kurbo::{BezPath, Point};

/// The ways in which an outline can overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OverlapKind {
    /// Two edges cross, or one crosses itself.
    Crossing,
    /// Two edges run along each other: a seam, a duplicate or a spike of no width.
    SharedEdge,
    /// An area is wound more than once.
    WoundTwice,
}

/// One place where an outline overlaps.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap {
    /// What is wrong there.
    pub kind: OverlapKind,
    /// A point on the edges involved.
    pub position: Point,
    /// The element indices of the two segments involved. For [`OverlapKind::WoundTwice`], one
    /// segment of the inner contour and one of a contour around it (past the first 1,000 overlaps, the
    /// inner one twice).
    pub segments: [usize; 2],
}

/// Where an on-curve point of a result came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointOrigin {
    /// The end point of this input element. A contour's first point is named by its `MoveTo`.
    Input(usize),
    /// A new point where these two input segments meet.
    Crossing(usize, usize),
}

/// Where one element of a result came from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Origin {
    /// The point that the element ends on.
    pub point: PointOrigin,
    /// The input segment that the element is a part of (the first, for straight edges that were
    /// joined). For `MoveTo` and `ClosePath`, the `MoveTo` of the input contour that this contour
    /// continues.
    pub segment: usize,
    /// The parameters on `segment` at which the element starts and ends: `[0, 1]` if it is whole,
    /// `[1, 0]` if it is whole and reversed.
    pub range: [f64; 2],
}

/// An outline without overlaps, and how it relates to the input.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The result. If it changed, each closed contour draws its way back to its first point before
    /// its `ClosePath`. Open contours and lone points pass through as they were.
    pub path: BezPath,
    /// One entry for each element of `path`.
    pub origins: Vec<Origin>,
    /// False if `path` is the input, element for element.
    pub changed: bool,
    /// The overlaps that the input had.
    pub overlaps: Vec<Overlap>,
}
