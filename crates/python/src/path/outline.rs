//! The elements of a path. Coordinates have single precision, and each contour starts with a move.

use kurbo::{BezPath, PathEl, Point, QuadBez, Rect};
use pyo3::pyclass;

use super::conic::Conic;

pub const NOT_FINITE: &str = "a coordinate is NaN or infinite";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Element {
    Plain(PathEl),
    /// The handle, the end, and the weight of the handle.
    Conic(Point, Point, f64),
}

impl From<PathEl> for Element {
    fn from(element: PathEl) -> Self {
        Self::Plain(element)
    }
}

impl Element {
    pub fn map(self, to: impl Fn(Point) -> Point) -> Self {
        Self::Plain(match self {
            Self::Conic(a, b, weight) => return Self::Conic(to(a), to(b), weight),
            Self::Plain(PathEl::MoveTo(a)) => PathEl::MoveTo(to(a)),
            Self::Plain(PathEl::LineTo(a)) => PathEl::LineTo(to(a)),
            Self::Plain(PathEl::QuadTo(a, b)) => PathEl::QuadTo(to(a), to(b)),
            Self::Plain(PathEl::CurveTo(a, b, c)) => PathEl::CurveTo(to(a), to(b), to(c)),
            Self::Plain(PathEl::ClosePath) => PathEl::ClosePath,
        })
    }

    pub fn points(self) -> impl Iterator<Item = Point> {
        let (points, count) = match self {
            Self::Plain(PathEl::MoveTo(a) | PathEl::LineTo(a)) => ([a; 3], 1),
            Self::Plain(PathEl::QuadTo(a, b)) | Self::Conic(a, b, _) => ([a, b, b], 2),
            Self::Plain(PathEl::CurveTo(a, b, c)) => ([a, b, c], 3),
            Self::Plain(PathEl::ClosePath) => ([Point::ZERO; 3], 0),
        };
        points.into_iter().take(count)
    }

    pub fn end(self) -> Option<Point> {
        self.points().last()
    }

    fn is_move(self) -> bool {
        matches!(self, Self::Plain(PathEl::MoveTo(_)))
    }
}

#[pyclass(eq, from_py_object, module = "overlap_remove._native")]
#[derive(Clone, Default, PartialEq)]
pub struct Outline {
    elements: Vec<Element>,
    /// Of the latest contour. What is drawn after a close starts here again.
    start: Point,
}

impl Outline {
    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    pub fn current_point(&self) -> Point {
        self.elements.last().and_then(|last| last.end()).unwrap_or(self.start)
    }

    /// A move replaces a move before it, and a close needs something to close.
    pub fn push(&mut self, element: impl Into<Element>) {
        let element = match element.into().map(|at| Point::new(single(at.x), single(at.y))) {
            Element::Conic(a, b, weight) if single(weight) == 1.0 => PathEl::QuadTo(a, b).into(),
            Element::Conic(a, b, weight) => Element::Conic(a, b, single(weight)),
            plain => plain,
        };
        let is_open = self.elements.last().is_some_and(|last| last.end().is_some());
        match element {
            Element::Plain(PathEl::MoveTo(start)) => {
                self.elements.pop_if(|last| last.is_move());
                self.start = start;
            }
            _ if is_open => {}
            Element::Plain(PathEl::ClosePath) => return,
            _ => self.elements.push(PathEl::MoveTo(self.start).into()),
        }
        self.elements.push(element);
    }

    pub fn contours(&self) -> impl Iterator<Item = &[Element]> {
        self.elements.chunk_by(|_, next| !next.is_move())
    }

    /// Without a last move from which nothing has been drawn yet.
    pub fn drawn_contours(&self) -> impl Iterator<Item = &[Element]> {
        self.contours().filter(|contour| contour.len() > 1)
    }

    /// Each element with the point at which it starts.
    pub fn with_starts(&self) -> impl Iterator<Item = (Point, Element)> {
        self.elements.iter().scan(Point::ZERO, |at, &element| {
            Some((std::mem::replace(at, element.end().unwrap_or(*at)), element))
        })
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.elements.iter().flat_map(|element| element.points())
    }

    /// `None` if a coordinate is not finite.
    pub fn control_box(&self) -> Option<Rect> {
        let first = self.points().next().unwrap_or_default();
        let grow = |all: Rect, point: Point| point.is_finite().then(|| all.union_pt(point));
        self.points().try_fold(Rect::from_points(first, first), grow)
    }

    /// The largest coordinate, if all are finite.
    pub fn magnitude(&self) -> Option<f64> {
        let Rect { x0, y0, x1, y1 } = self.control_box()?;
        Some((-x0).max(-y0).max(x1).max(y1))
    }

    pub fn with_quadratics(&self, convert: impl Fn(Conic) -> Vec<QuadBez>) -> BezPath {
        let mut path = Vec::with_capacity(self.elements.len());
        for (start, element) in self.with_starts() {
            match element {
                Element::Plain(plain) => path.push(plain),
                // As the weight grows, a conic goes from its chord to its handle.
                Element::Conic(handle, end, f64::INFINITY) => {
                    path.extend([handle, end].map(PathEl::LineTo));
                }
                Element::Conic(handle, end, weight) if weight > 0.0 => {
                    let parts = convert(Conic { start, handle, end, weight });
                    path.extend(parts.iter().map(|part| PathEl::QuadTo(part.p1, part.p2)));
                }
                Element::Conic(_, end, _) => path.push(PathEl::LineTo(end)),
            }
        }
        BezPath::from_vec(path)
    }

    /// What is filled: every contour closed, and each conic within `share` of its size.
    pub fn filled(&self, share: f64) -> BezPath {
        let path = self.with_quadratics(|conic| conic.within(share));
        contours_of(&path).flat_map(closed).collect()
    }
}

impl<E: Into<Element>> Extend<E> for Outline {
    fn extend<I: IntoIterator<Item = E>>(&mut self, elements: I) {
        elements.into_iter().for_each(|element| self.push(element));
    }
}

impl<E: Into<Element>> FromIterator<E> for Outline {
    fn from_iter<I: IntoIterator<Item = E>>(elements: I) -> Self {
        let mut outline = Self::default();
        outline.extend(elements);
        outline
    }
}

pub fn contours_of(path: &BezPath) -> impl Iterator<Item = &[PathEl]> {
    path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
}

/// The contour up to its close, if it has one.
pub fn unclosed(contour: &[PathEl]) -> &[PathEl] {
    contour.strip_suffix(&[PathEl::ClosePath]).unwrap_or(contour)
}

fn closed(contour: &[PathEl]) -> impl Iterator<Item = PathEl> {
    unclosed(contour).iter().copied().chain([PathEl::ClosePath])
}

fn single(value: f64) -> f64 {
    f64::from(value as f32)
}
