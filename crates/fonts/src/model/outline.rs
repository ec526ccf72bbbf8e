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
    /// In font units.
    pub x: f64,
    /// In font units, upwards.
    pub y: f64,
    /// Its role.
    pub kind: PointKind,
    /// The designer wants no corner here.
    pub smooth: bool,
}

/// A cycle of points, or an open run if the first is a [`PointKind::Move`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contour {
    /// In the order in which they are stored.
    pub points: Vec<Point>,
}

/// A placed copy of another glyph of the same set.
#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    /// The base glyph's index, or its name if the set has no such glyph.
    pub base: Result<usize, String>,
    /// From the base glyph to this one.
    pub transform: Affine,
}

/// One glyph of one layer, as the compiler or the rasterizer sees it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Glyph {
    /// Its own outline.
    pub contours: Vec<Contour>,
    /// The other glyphs that it draws.
    pub components: Vec<Component>,
}

/// A point of a changed glyph.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EditedPoint {
    /// The point as it is to be stored.
    pub point: Point,
    /// The (contour, point) of the glyph's own outline that survives as this point. `None` for new
    /// points and for those that came from a component. Each is named at most once.
    pub source: Option<(u32, u32)>,
}

/// A contour of a changed glyph.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EditedContour {
    /// May begin with a handle and, if quadratic, have no on-curve point.
    pub points: Vec<EditedPoint>,
    /// The glyph's own contour that this one continues. Each is named at most once.
    pub source: Option<usize>,
    /// The contour is `source`, point for point, so its stored form can be kept.
    pub untouched: bool,
}

/// The new outline of a glyph.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edit {
    /// Replaces all of the glyph's own contours, open ones included.
    pub contours: Vec<EditedContour>,
    /// The components, in ascending order, that became contours and must go.
    pub decomposed: Vec<usize>,
}
