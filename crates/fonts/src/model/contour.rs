//! What a point contour is, whether it is well formed, and how a component places it.
//!
//! Point types: <https://unifiedfontobject.org/versions/ufo3/glyphs/glif/#point-types>

use kurbo::{Affine, Rect};
use overlap_core::MAX_COORDINATE;

use super::outline::{Contour, Point, PointKind};

impl Point {
    pub(crate) fn position(self) -> kurbo::Point {
        kurbo::Point::new(self.x, self.y)
    }

    pub(crate) fn is_on_curve(self) -> bool {
        self.kind != PointKind::OffCurve
    }
}

impl Contour {
    /// Whether there is nothing to draw: no point, or all in one place, like a UFO 2 anchor.
    pub(crate) fn is_lone_point(&self) -> bool {
        self.points.windows(2).all(|pair| pair[0].position() == pair[1].position())
    }

    /// Whether the box around it has a diagonal of at most `size`.
    pub(crate) fn is_within(&self, size: f64) -> bool {
        let Some(first) = self.points.first().map(|point| point.position()) else { return true };
        let mut bounds = Rect::from_points(first, first);
        self.points.iter().all(|point| {
            bounds = bounds.union_pt(point.position());
            bounds.size().to_vec2().hypot2() <= size * size
        })
    }

    pub(crate) fn is_open(&self) -> bool {
        self.starts_with_move() && !self.is_lone_point()
    }

    /// Whether it takes part in the glyph's fill.
    pub(crate) fn fills(&self) -> bool {
        !self.starts_with_move() && !self.is_lone_point()
    }

    fn starts_with_move(&self) -> bool {
        self.points.first().is_some_and(|point| point.kind == PointKind::Move)
    }

    /// The number of segments, at least 1, or why the contour cannot be drawn.
    pub(crate) fn count_segments(&self) -> Result<usize, String> {
        self.check_coordinates()?;
        if !self.fills() {
            return Ok(self.points.len().max(1));
        }
        let mut handles = self.points.iter().rev().take_while(|p| !p.is_on_curve()).count();
        if handles == self.points.len() {
            return Ok(handles);
        }
        let mut segments = 0;
        for point in &self.points {
            let misplaced = |what| Err(format!("the point at ({}, {}) {what}", point.x, point.y));
            segments += match point.kind {
                PointKind::OffCurve => {
                    handles += 1;
                    continue;
                }
                PointKind::Move => return misplaced("is a move, but does not start its contour"),
                PointKind::Line if handles > 0 => return misplaced("ends a line that has handles"),
                PointKind::Line => 1,
                PointKind::QCurve => handles.max(1),
                PointKind::Curve => handles.max(2) - 1,
            };
            handles = 0;
        }
        Ok(segments)
    }

    pub(crate) fn check_coordinates(&self) -> Result<(), String> {
        let fits =
            |point: &Point| (point.x.abs() <= MAX_COORDINATE) & (point.y.abs() <= MAX_COORDINATE);
        match self.points.iter().find(|point| !fits(point)) {
            Some(point) => check_number(point.x).and(check_number(point.y)),
            None => Ok(()),
        }
    }

    /// A transformed copy, which runs the other way from the same start point if `reverse` is set.
    pub(crate) fn placed(&self, transform: Affine, reverse: bool) -> Self {
        let moved = |point: &Point| {
            let (x, y) = (transform * point.position()).into();
            Point { x, y, ..*point }
        };
        let mut placed = Self { points: self.points.iter().map(moved).collect() };
        if reverse && !self.is_lone_point() {
            placed.reverse();
        }
        placed
    }

    fn reverse(&mut self) {
        let open = self.starts_with_move();
        if open {
            let end = self.points.iter().rposition(|point| point.is_on_curve()).unwrap_or(0);
            self.points.truncate(end + 1);
        }
        // Each on-curve point takes the kind of the segment that used to leave it. In an open
        // contour the same rotation hands `Move` to the last point.
        if let Some(mut kind) = self.points.iter().find(|p| p.is_on_curve()).map(|p| p.kind) {
            for point in self.points.iter_mut().rev().filter(|point| point.is_on_curve()) {
                kind = std::mem::replace(&mut point.kind, kind);
            }
        }
        self.points[usize::from(!open)..].reverse();
    }
}

pub(crate) fn check_number(value: f64) -> Result<(), String> {
    if value.abs() <= MAX_COORDINATE {
        Ok(())
    } else if value.is_finite() {
        Err(format!("the coordinate {value:e} is beyond the limit of {MAX_COORDINATE}"))
    } else {
        Err(format!("a coordinate is {value}"))
    }
}
