//! Point contours as a path for the engine, with the way back from its elements to the points.

use std::ops::Range;

use kurbo::{BezPath, PathEl};

use crate::model::outline::{Contour, Point, PointKind};

/// The points of a contour that one path element stands for. `None` where a point is implied.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub contour: u32,
    pub end: Option<u32>,
    pub handles: [Option<u32>; 2],
}

/// The contours that fill, each drawn all the way back to its first point. Reusable.
#[derive(Default)]
pub(super) struct Drawing {
    pub path: BezPath,
    /// One for each element of `path`.
    pub elements: Vec<Element>,
    /// For each contour, its elements from `MoveTo` to `ClosePath`. Empty if it does not fill.
    pub spans: Vec<Range<usize>>,
    /// Whether some quadratics meet at a point that is not stored.
    pub has_implied_points: bool,
    /// A contour no larger than this is passed over like a lone point.
    pub speck: f64,
}

impl Drawing {
    pub fn of(contours: &[Contour]) -> Self {
        let mut drawing = Self::default();
        drawing.extend(contours);
        drawing
    }

    pub fn clear(&mut self) {
        self.path.truncate(0);
        self.elements.clear();
        self.spans.clear();
        self.has_implied_points = false;
    }

    /// The contours must have passed [`Contour::count_segments`].
    pub fn extend(&mut self, contours: &[Contour]) {
        for contour in contours {
            let start = self.elements.len();
            if contour.fills() && !contour.is_within(self.speck) {
                self.contour(&contour.points);
            }
            self.spans.push(start..self.elements.len());
        }
    }

    /// The contour that an element belongs to.
    pub fn contour_of(&self, element: usize) -> usize {
        self.elements[element].contour as usize
    }

    fn contour(&mut self, points: &[Point]) {
        let count = points.len();
        let first = points.iter().position(|point| point.is_on_curve());
        if let Some(first) = first {
            self.push(PathEl::MoveTo(points[first].position()), Some(first), [None; 2]);
            let mut run = Run { points, start: first + 1, handles: 0 };
            for end in (first + 1..count).chain(0..=first) {
                if points[end].is_on_curve() {
                    self.segment(run, end);
                    run = Run { points, start: end + 1, handles: 0 };
                } else {
                    run.handles += 1;
                }
            }
        } else {
            let start = points[count - 1].position().midpoint(points[0].position());
            self.push(PathEl::MoveTo(start), None, [None; 2]);
            self.quadratics(Run { points, start: 0, handles: count }, start, None);
        }
        self.push(PathEl::ClosePath, first, [None; 2]);
    }

    fn segment(&mut self, run: Run, end: usize) {
        let point = run.points[end];
        match (point.kind, run.handles) {
            (_, 0) => self.push(PathEl::LineTo(point.position()), Some(end), [None; 2]),
            (PointKind::Curve, 2..) => self.cubics(run, point.position(), end),
            _ => self.quadratics(run, point.position(), Some(end)),
        }
    }

    fn quadratics(&mut self, run: Run, to: kurbo::Point, end: Option<usize>) {
        let last = run.handles - 1;
        for i in 0..last {
            let implied = run.position(i).midpoint(run.position(i + 1));
            self.push(PathEl::QuadTo(run.position(i), implied), None, [Some(run.index(i)), None]);
        }
        self.push(PathEl::QuadTo(run.position(last), to), end, [Some(run.index(last)), None]);
        self.has_implied_points |= last > 0;
    }

    /// More than two handles make a "super Bézier", a uniform cubic B-spline: the outermost legs
    /// between handles are halved, the inner ones cut in three, and cubics meet midway between
    /// the cuts next to each inner handle.
    fn cubics(&mut self, run: Run, to: kurbo::Point, end: usize) {
        let last = run.handles - 1;
        let cut = |from: usize, towards: usize| {
            let outermost = towards == 0 || towards == last;
            run.position(from).lerp(run.position(towards), if outermost { 0.5 } else { 1.0 / 3.0 })
        };
        let (mut leaving, mut stored) = (run.position(0), Some(run.index(0)));
        for i in 1..last {
            let (before, after) = (cut(i, i - 1), cut(i, i + 1));
            let joint = before.midpoint(after);
            self.push(PathEl::CurveTo(leaving, before, joint), None, [stored, None]);
            (leaving, stored) = (after, None);
        }
        let element = PathEl::CurveTo(leaving, run.position(last), to);
        self.push(element, Some(end), [stored, Some(run.index(last))]);
    }

    fn push(&mut self, element: PathEl, end: Option<usize>, handles: [Option<usize>; 2]) {
        let narrow = |index: Option<usize>| index.map(|index| index as u32);
        self.path.push(element);
        self.elements.push(Element {
            contour: self.spans.len() as u32,
            end: narrow(end),
            handles: handles.map(narrow),
        });
    }
}

/// Consecutive handles, which may wrap around the end of their contour.
#[derive(Clone, Copy)]
struct Run<'a> {
    points: &'a [Point],
    start: usize,
    handles: usize,
}

impl Run<'_> {
    fn index(self, handle: usize) -> usize {
        let index = self.start + handle;
        if index < self.points.len() { index } else { index - self.points.len() }
    }

    fn position(self, handle: usize) -> kurbo::Point {
        self.points[self.index(handle)].position()
    }
}
