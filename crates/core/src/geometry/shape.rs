//! The engine's form of an outline: contours of segments that remember where they came from.

use std::hint::select_unpredictable;
use std::ops::Range;

use kurbo::{PathEl, Point, Rect};
use wide::f64x2;

use super::curve::{Curve, lanes, lerp, max, mix, same, span};
use super::fill::Winding;
use super::tolerance::{Scale, Units};
use crate::{Error, MAX_COORDINATE};

/// Keeps the number of pieces, five at most to a segment, within the levels of the tree.
const MAX_ELEMENTS: usize = 1 << 21;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Degree {
    Line,
    Quadratic,
    Cubic,
}

/// Where an on-curve point came from. The order ranks points as starts of a contour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Joint {
    /// The first point of an input contour, by its element.
    Start(u32),
    /// Another input point, by its element.
    Input(u32),
    /// A new point on two input segments.
    Crossing(u32, u32),
}

impl Joint {
    pub fn is_new(self) -> bool {
        matches!(self, Self::Crossing(..))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// Start, two handles, end. A quadratic holds its handle twice; a line's handles mean nothing.
    pub points: [Point; 4],
    /// The part of `source` that this is.
    pub range: [f64; 2],
    /// The index of a segment of the input shape.
    pub source: u32,
    pub end: Joint,
    /// At its end, the latest pass changed over to another stretch of the outline.
    pub spliced: bool,
    pub degree: Degree,
}

impl Segment {
    #[inline]
    pub fn curve(&self) -> Curve {
        let [start, handle, _, end] = self.points;
        match self.degree {
            Degree::Line => Curve::line(start, end),
            Degree::Quadratic => Curve::quadratic(start, handle, end),
            Degree::Cubic => Curve(self.points),
        }
    }

    /// Its points, with the opposite ends of a line for handles. Lines and curves alternate at
    /// random, so this does not branch.
    #[inline]
    fn hull(&self) -> [Point; 4] {
        let [start, first, second, end] = &self.points;
        let or_end =
            |handle, end| *select_unpredictable::<&Point>(self.degree == Degree::Line, end, handle);
        [*start, or_end(first, end), or_end(second, start), *end]
    }

    /// The box around its points and handles.
    pub fn bounds(&self) -> Rect {
        let (x0, x1) = span(self.hull().map(|point| point.x));
        let (y0, y1) = span(self.hull().map(|point| point.y));
        Rect { x0, y0, x1, y1 }
    }

    /// Whether it enters `area`, or passes closer to it than about half its size.
    pub fn comes_near(&self, area: Rect) -> bool {
        let bounds = self.bounds();
        let is_small = || bounds.size().max_side() <= area.size().max_side() / 2.0;
        let half_is_near = |half| self.part(half).comes_near(area);
        bounds.overlaps(area)
            && (is_small() || [[0.0, 0.5], [0.5, 1.0]].into_iter().any(half_is_near))
    }

    #[inline]
    pub fn is_whole(&self) -> bool {
        self.has_range([0.0, 1.0]) | self.has_range([1.0, 0.0])
    }

    #[inline]
    pub fn has_range(&self, range: [f64; 2]) -> bool {
        f64x2::from_array(self.range).simd_eq(f64x2::from_array(range)).all()
    }

    /// Whether it never leaves its start.
    #[inline]
    pub fn is_point(&self) -> bool {
        let [start, first, second, end] = self.points;
        same(start, end) && (self.degree == Degree::Line || (start == first && start == second))
    }

    /// The part between two parameters, of the same degree. The caller sets its `end`.
    #[inline]
    pub fn part(&self, [from, to]: [f64; 2]) -> Self {
        let [a, b, c, d] = self.points;
        let points = match self.degree {
            _ if [from, to] == [0.0, 1.0] => self.points,
            _ if [from, to] == [1.0, 0.0] => [d, c, b, a],
            Degree::Line => [lerp(a, d, from), a, d, lerp(a, d, to)],
            Degree::Quadratic => {
                let (near, far) = (lerp(a, b, from), lerp(b, d, from));
                let handle = lerp(near, far, to);
                [lerp(near, far, from), handle, handle, lerp(lerp(a, b, to), lerp(b, d, to), to)]
            }
            Degree::Cubic => Curve(self.points).part([from, to]).0,
        };
        Self { points, range: [mix(self.range, from), mix(self.range, to)], ..*self }
    }

    pub fn element(&self) -> PathEl {
        let [_, first, second, end] = self.points;
        match self.degree {
            Degree::Line => PathEl::LineTo(end),
            Degree::Quadratic => PathEl::QuadTo(first, end),
            Degree::Cubic => PathEl::CurveTo(first, second, end),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Contour {
    pub segments: Range<usize>,
    /// The `MoveTo` of the input contour that this one continues.
    pub move_to: u32,
    /// What it adds to the winding on its left.
    pub weight: Winding,
    pub closed: bool,
}

/// What to do with contours that do not close.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OpenContours {
    SetAside,
    Include,
}

/// Segments that no contour lists are dead.
#[derive(Default)]
pub struct Shape {
    pub segments: Vec<Segment>,
    pub contours: Vec<Contour>,
    /// For an input shape, the element that draws each segment.
    pub elements: Vec<u32>,
    /// The elements of the open contours and lone points that were set aside.
    pub set_aside: Vec<Range<usize>>,
}

impl Shape {
    pub fn clear(&mut self) {
        self.segments.clear();
        self.contours.clear();
        self.elements.clear();
        self.set_aside.clear();
    }

    /// Adds a path whose elements are numbered from `offset`. Segments of no length are left out.
    pub fn read(
        &mut self,
        path: &[PathEl],
        offset: usize,
        weight: Winding,
        open: OpenContours,
    ) -> Result<(), Error> {
        if offset + path.len() > MAX_ELEMENTS {
            return Err(Error::TooComplex);
        }
        self.segments.reserve(path.len());
        self.elements.reserve(path.len());
        let (mut start, mut current) = (Point::ZERO, Point::ZERO);
        let (mut first_element, mut first_segment) = (offset, self.segments.len());
        for (index, element) in (offset..).zip(path) {
            let (degree, points) = match *element {
                PathEl::MoveTo(point) => {
                    validate(&[point])?;
                    self.finish(first_element..index, first_segment, weight, false, open);
                    (first_element, first_segment) = (index, self.segments.len());
                    (start, current) = (point, point);
                    continue;
                }
                PathEl::LineTo(end) => (Degree::Line, [current, current, end, end]),
                PathEl::QuadTo(handle, end) => (Degree::Quadratic, [current, handle, handle, end]),
                PathEl::CurveTo(first, second, end) => {
                    (Degree::Cubic, [current, first, second, end])
                }
                PathEl::ClosePath => (Degree::Line, [current, current, start, start]),
            };
            validate(&points[1..])?;
            current = points[3];
            let segment = Segment {
                points,
                range: [0.0, 1.0],
                source: self.segments.len() as u32,
                end: Joint::Input(index as u32),
                spliced: false,
                degree,
            };
            if !segment.is_point() {
                self.segments.push(segment);
                self.elements.push(index as u32);
            }
            if matches!(element, PathEl::ClosePath) {
                self.finish(first_element..index + 1, first_segment, weight, true, open);
                (first_element, first_segment) = (index + 1, self.segments.len());
            }
        }
        self.finish(first_element..offset + path.len(), first_segment, weight, false, open);
        Ok(())
    }

    fn finish(
        &mut self,
        elements: Range<usize>,
        first_segment: usize,
        weight: Winding,
        closed: bool,
        open: OpenContours,
    ) {
        let segments = first_segment..self.segments.len();
        if segments.is_empty() || (!closed && open == OpenContours::SetAside) {
            self.segments.truncate(first_segment);
            self.elements.truncate(first_segment);
            if !elements.is_empty() {
                self.set_aside.push(elements);
            }
            return;
        }
        let move_to = elements.start as u32;
        if closed {
            self.segments[segments.end - 1].end = Joint::Start(move_to);
        }
        self.contours.push(Contour { segments, move_to, weight, closed });
    }

    pub fn segments_of(&self, contour: &Contour) -> &[Segment] {
        &self.segments[contour.segments.clone()]
    }

    /// Where the start of a segment of `contour` came from.
    pub fn start_joint(&self, contour: &Contour, segment: usize) -> Joint {
        match (segment > contour.segments.start, contour.closed) {
            (true, _) => self.segments[segment - 1].end,
            (false, true) => self.segments[contour.segments.end - 1].end,
            (false, false) => Joint::Start(contour.move_to),
        }
    }

    pub fn scale(&self, units: Units) -> Scale {
        let (mut low, mut high) = (f64x2::splat(f64::INFINITY), f64x2::splat(f64::NEG_INFINITY));
        for contour in &self.contours {
            for segment in self.segments_of(contour) {
                let [a, b, c, d] = segment.hull().map(lanes);
                low = low.fast_min(a.fast_min(b).fast_min(c.fast_min(d)));
                high = high.fast_max(a.fast_max(b).fast_max(c.fast_max(d)));
            }
        }
        if self.contours.is_empty() {
            return Scale { units, ..Scale::default() };
        }
        let greater = |both: f64x2| max(both.as_array()[0], both.as_array()[1]);
        Scale { extent: greater(high - low), magnitude: greater(high.fast_max(-low)), units }
    }
}

#[inline]
pub fn validate(points: &[Point]) -> Result<(), Error> {
    let valid = |value: f64| value.abs() <= MAX_COORDINATE;
    let are_valid = |point: &Point| lanes(*point).abs().simd_le(f64x2::splat(MAX_COORDINATE));
    if points.iter().map(are_valid).reduce(|all, one| all & one).is_none_or(f64x2::all) {
        return Ok(());
    }
    let mut values = points.iter().flat_map(|point| [point.x, point.y]);
    Err(Error::BadCoordinate { value: values.find(|&value| !valid(value)).unwrap_or(f64::NAN) })
}
