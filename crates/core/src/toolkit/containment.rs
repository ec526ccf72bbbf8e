//! Whether a point or a path lies inside a path.

use kurbo::{BezPath, Point};

use crate::arrange::ray::{Axis, Ray};
use crate::geometry::fill::Fill;
use crate::geometry::shape::{OpenContours, validate};
use crate::geometry::tolerance::{Tolerance, Units};
use crate::remove::engine::with_engine;
use crate::{Error, FillRule, Operation};

/// Where a point lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Containment {
    /// In the filled area.
    Inside,
    /// Outside it.
    Outside,
    /// On an edge, buried or not, to within 10⁻⁹ of the size of the path.
    OnEdge,
}

/// Where a point lies in the area that the closed contours of `path` fill. It makes no difference
/// whether the point is level with a vertex, an extreme or a straight edge.
///
/// ```
/// use overlap_core::kurbo::{BezPath, Point};
/// use overlap_core::{Containment, FillRule, contains_point};
///
/// let diamond = BezPath::from_svg("M0 50 L50 0 L100 50 L50 100 Z")?;
/// let at = |x, y| contains_point(&diamond, Point::new(x, y), FillRule::NonZero);
/// assert_eq!(at(70.0, 50.0)?, Containment::Inside);
/// assert_eq!(at(70.0, 100.0)?, Containment::Outside);
/// assert_eq!(at(75.0, 75.0)?, Containment::OnEdge);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn contains_point(path: &BezPath, point: Point, rule: FillRule) -> Result<Containment, Error> {
    validate(&[point])?;
    with_engine(|engine| {
        let arranged = &mut engine.input;
        arranged.read(&[path.elements()], OpenContours::SetAside, Units::Drawing)?;
        let tolerance = Tolerance::toolkit(arranged.scale);
        arranged.arrangement.index(&arranged.shape, arranged.scale, tolerance);
        let (pieces, tree) = (&arranged.arrangement.pieces, &arranged.arrangement.tree);
        let mut on_edge = false;
        tree.pieces_between(point, point, |piece| {
            on_edge |= pieces.get(piece).nearest(point).1 <= tolerance.snap
        });
        Ok(match Fill::Rule(rule).is_ink(Ray::new(Axis::X, point).winding(pieces, tree)) {
            _ if on_edge => Containment::OnEdge,
            true => Containment::Inside,
            false => Containment::Outside,
        })
    })
}

/// Whether `outer` fills all that `inner` fills. The two may touch and share edges.
pub fn contains_path(outer: &BezPath, inner: &BezPath, rule: FillRule) -> Result<bool, Error> {
    with_engine(|engine| {
        let arranged = &mut engine.input;
        arranged.read(
            &[inner.elements(), outer.elements()],
            OpenContours::SetAside,
            Units::Drawing,
        )?;
        arranged.arrange_for_check()?;
        let uncovered = Fill::Boolean(Operation::Difference, rule);
        Ok(arranged.arrangement.ink_directions(uncovered) == (false, false))
    })
}
