//! The outline model that every format reads into and writes from.

use kurbo::Affine;

/// The role of a point, as in a UFO: an on-curve point is typed by the segment that ends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointKind {
    /// The first point of an open contour.
    Move,
    /// Ends a straight segment.
    Line,
    /// Ends a cubic.
    Curve,
    /// Ends a run of quadratics, with on-curve points implied between its handles.
    QCurve,
    /// A handle.
    OffCurve,
}

/// A point of a contour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub kind: PointKind,
    pub smooth: bool,
}

/// A cycle of points, or an open run if the first is a [`PointKind::Move`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contour {
    pub points: Vec<Point>,
}

/// A placed copy of another glyph of the same set.
#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    /// The base glyph's index, or its name if the set has no such glyph.
    pub base: Result<usize, String>,
    pub transform: Affine,
}

/// One glyph of one layer, as the compiler or the rasterizer sees it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Glyph {
    pub contours: Vec<Contour>,
    pub components: Vec<Component>,
}

/// A point of a changed glyph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EditedPoint {
    pub point: Point,
    /// The (contour, point) of the glyph's own outline that survives as this point. `None` for new
    /// points and for those that came from a component. Each is named at most once.
    pub source: Option<(u32, u32)>,
}

/// A contour of a changed glyph.
#[derive(Clone, Debug, PartialEq)]
pub struct EditedContour {
    pub points: Vec<EditedPoint>,
    /// The glyph's own contour that this one continues. Each is named at most once.
    pub source: Option<usize>,
    /// The contour is `source`, point for point, so its stored form can be kept.
    pub untouched: bool,
}

/// The new outline of a glyph.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    /// Replaces all of the glyph's own contours, open ones included.
    pub contours: Vec<EditedContour>,
    /// The components, in ascending order, that became contours and must go.
    pub decomposed: Vec<usize>,
}
