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
    /// What else the input lost with them.
    pub losses: Losses,
}

/// What removal takes from an outline although its fill stays: signs that it is not meant as it
/// fills. Empty for an outline without overlaps.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Losses {
    /// It has no ink by the nonzero rule, so nothing of it is left.
    pub everything: bool,
    /// These are deleted.
    pub strokes: Vec<Stroke>,
    /// These can no longer be told from counters.
    pub holes: Vec<Hole>,
}

/// A line of no width, which a contour draws there and back. Strokes that touch count as one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// A point on it.
    pub position: Point,
    /// One way, to about a percent.
    pub length: f64,
    /// Most of it lies in ink, and is only a spike of a contour that has an area. The loop at an
    /// inner corner becomes that when it is drawn flat.
    pub buried_spike: bool,
}

/// White where ink of opposite directions cancels, and neither contour is a counter of the other.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hole {
    /// The centre of its border.
    pub position: Point,
    /// In square units.
    pub area: f64,
    /// The length of its border, to about a percent.
    pub perimeter: f64,
}

/// What one contour needs in order to run as it nests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Correction {
    /// The element index of its `MoveTo`.
    pub contour: usize,
    /// It runs the wrong way.
    pub reverse: bool,
    /// A loop of it runs against the rest and cancels other ink. Removing the overlaps of this
    /// contour alone turns that loop.
    pub untwist: bool,
}
