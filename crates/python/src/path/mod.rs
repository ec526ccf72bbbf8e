//! The geometry behind `overlap_remove.pathops.Path`, with the conventions of Skia's paths.
//!
//! An [`Outline`] holds the elements. This file shows it to Python, where the fill type is kept.

mod boolean;
mod conic;
mod measure;
mod outline;
mod segments;
mod stroke;
mod transform;

use kurbo::{Cap, Join, PathEl, Point, Rect, Stroke, SvgArc, Vec2};
use overlap_core::FillRule;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use self::boolean::Area;
use self::outline::Element;
pub use self::outline::Outline;
use crate::Error;
use crate::options::{self, choose};

type Position = (f64, f64);
type Bounds = (f64, f64, f64, f64);

/// An outline, whether it is read by the even-odd rule, and whether its outside is what is filled.
type AreaIn = (Outline, bool, bool);

#[pymethods]
impl Outline {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn copy(&self) -> Self {
        self.clone()
    }

    fn move_to(&mut self, x: f64, y: f64) {
        self.push(PathEl::MoveTo(Point::new(x, y)));
    }

    fn line_to(&mut self, x: f64, y: f64) {
        self.push(PathEl::LineTo(Point::new(x, y)));
    }

    fn quad_to(&mut self, handle: Position, end: Position) {
        self.push(PathEl::QuadTo(handle.into(), end.into()));
    }

    fn conic_to(&mut self, handle: Position, end: Position, weight: f64) {
        self.push(Element::Conic(handle.into(), end.into(), weight));
    }

    fn cubic_to(&mut self, first: Position, second: Position, end: Position) {
        self.push(PathEl::CurveTo(first.into(), second.into(), end.into()));
    }

    fn arc_to(&mut self, radii: Position, degrees: f64, large: bool, sweep: bool, end: Position) {
        let arc = SvgArc {
            from: self.current_point(),
            to: end.into(),
            radii: Vec2::from(radii),
            x_rotation: degrees.to_radians(),
            large_arc: large,
            sweep,
        };
        self.extend(conic::of_arc(&arc));
    }

    fn close(&mut self) {
        self.push(PathEl::ClosePath);
    }

    fn append(&mut self, other: Self) {
        self.extend(other.elements().iter().copied());
    }

    /// Each element's verb, as Skia numbers them, with its points and then a conic's weight.
    fn verbs<'py>(&self, py: Python<'py>) -> PyResult<Vec<(u8, Bound<'py, PyTuple>)>> {
        let verb = |element: &Element| {
            let at = Position::from;
            Ok(match *element {
                Element::Plain(PathEl::MoveTo(a)) => (0, (at(a),).into_pyobject(py)?),
                Element::Plain(PathEl::LineTo(a)) => (1, (at(a),).into_pyobject(py)?),
                Element::Plain(PathEl::QuadTo(a, b)) => (2, (at(a), at(b)).into_pyobject(py)?),
                Element::Conic(a, b, weight) => (3, (at(a), at(b), weight).into_pyobject(py)?),
                Element::Plain(PathEl::CurveTo(a, b, c)) => {
                    (4, (at(a), at(b), at(c)).into_pyobject(py)?)
                }
                Element::Plain(PathEl::ClosePath) => (5, PyTuple::empty(py)),
            })
        };
        self.elements().iter().map(verb).collect()
    }

    /// `None` if there is a conic, which a pen cannot draw.
    fn pen_calls(&self) -> Option<Vec<segments::Call>> {
        segments::calls(self)
    }

    fn contour_count(&self) -> usize {
        self.contours().count()
    }

    fn split(&self) -> Vec<Self> {
        self.drawn_contours().map(|contour| contour.iter().copied().collect()).collect()
    }

    fn signed_area(&self) -> f64 {
        measure::signed_area(self)
    }

    fn bounds(&self) -> Option<Bounds> {
        measure::bounds(self).map(corners)
    }

    fn control_bounds(&self) -> Option<Bounds> {
        self.control_box().map(corners)
    }

    fn is_convex(&self) -> bool {
        measure::is_convex(self)
    }

    fn contains(&self, point: Position, even_odd: bool) -> bool {
        boolean::contains(self, rule(even_odd), point.into())
    }

    fn reversed(&self) -> Self {
        transform::reversed(self)
    }

    fn transformed(&self, rows: transform::Matrix) -> PyResult<Self> {
        transform::transformed(self, rows).map_err(Error::new_err)
    }

    fn without_conics(&self, tolerance: f64) -> Self {
        self.with_quadratics(|conic| conic.in_equal_parts(tolerance)).into_iter().collect()
    }
}

/// `ends` are the cap, the join and the miter limit, and `dashing` the lengths and their offset.
#[pyfunction]
pub fn stroke_outline(
    py: Python,
    outline: Outline,
    width: f64,
    ends: (String, String, f64),
    dashing: (Vec<f64>, f64),
) -> PyResult<Outline> {
    let ((cap, join, miter_limit), (dashes, dash_offset)) = (ends, dashing);
    let caps = [("butt", Cap::Butt), ("round", Cap::Round), ("square", Cap::Square)];
    let joins = [("miter", Join::Miter), ("round", Join::Round), ("bevel", Join::Bevel)];
    let style = Stroke::new(width)
        .with_caps(choose("cap", &cap, &caps)?)
        .with_join(choose("join", &join, &joins)?)
        .with_miter_limit(miter_limit)
        .with_dashes(dash_offset, dashes);
    py.detach(|| stroke::stroke(&outline, style)).map_err(Error::new_err)
}

/// Returns the result, and whether its outside is what is filled.
#[pyfunction]
pub fn combine_outlines(
    py: Python,
    first: AreaIn,
    second: AreaIn,
    operation: &str,
    direction: &str,
) -> PyResult<(Outline, bool)> {
    let (operation, direction) = (options::operation(operation)?, options::direction(direction)?);
    let area = |(outline, even_odd, inverse)| Area { outline, rule: rule(even_odd), inverse };
    let result = py.detach(|| boolean::combine([first, second].map(area), operation, direction));
    result.map(|area| (area.outline, area.inverse)).map_err(Error::new_err)
}

fn rule(even_odd: bool) -> FillRule {
    if even_odd { FillRule::EvenOdd } else { FillRule::NonZero }
}

fn corners(Rect { x0, y0, x1, y1 }: Rect) -> Bounds {
    (x0, y0, x1, y1)
}
