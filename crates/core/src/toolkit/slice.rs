//! Cutting a path into open parts.

use std::cmp::Ordering;

use kurbo::{BezPath, CubicBez, Line, ParamCurve, PathEl, PathSeg, Point, QuadBez};

use super::path_intersections;
use crate::Error;

/// A place on a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    /// The index of the element that draws the segment, as [`BezPath::get_seg`] takes it.
    pub segment: usize,
    /// The parameter on that segment, from 0 to 1.
    pub t: f64,
}

impl Location {
    pub(super) fn order(self, other: Self) -> Ordering {
        self.segment.cmp(&other.segment).then(self.t.total_cmp(&other.t))
    }
}

/// Cuts a path at any number of places, given in any order. The parts keep their degree and come
/// in order along each contour. A closed contour is not also cut at its start, and one without a
/// cut stays closed.
///
/// ```
/// use overlap_core::kurbo::BezPath;
/// use overlap_core::{Location, slice};
///
/// let path = BezPath::from_svg("M0 0 L100 0 L100 100")?;
/// let parts = slice(&path, &[Location { segment: 2, t: 0.5 }, Location { segment: 1, t: 0.25 }])?;
/// let parts: Vec<_> = parts.iter().map(BezPath::to_svg).collect();
/// assert_eq!(parts, ["M0,0 L25,0", "M25,0 L100,0 L100,50", "M100,50 L100,100"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn slice(path: &BezPath, cuts: &[Location]) -> Result<Vec<BezPath>, Error> {
    let elements = path.elements();
    let draws =
        |cut: &Location| !matches!(elements.get(cut.segment), None | Some(PathEl::MoveTo(_)));
    if !cuts.iter().all(|cut| draws(cut) && (0.0..=1.0).contains(&cut.t)) {
        return Err(Error::BadLocation);
    }
    let mut cuts = cuts.to_vec();
    cuts.sort_by(|a, b| a.order(*b));
    let mut cuts = cuts.into_iter().peekable();
    let mut slicer = Slicer::default();
    let (mut start, mut current) = (Point::ZERO, Point::ZERO);
    for (index, element) in elements.iter().enumerate() {
        let segment: PathSeg = match *element {
            PathEl::MoveTo(point) => {
                slicer.finish(false);
                (start, current) = (point, point);
                continue;
            }
            PathEl::LineTo(end) => Line::new(current, end).into(),
            PathEl::QuadTo(handle, end) => QuadBez::new(current, handle, end).into(),
            PathEl::CurveTo(first, second, end) => {
                CubicBez::new(current, first, second, end).into()
            }
            PathEl::ClosePath => Line::new(current, start).into(),
        };
        let is_drawn = *element != PathEl::ClosePath || current != start;
        let mut from = 0.0;
        while let Some(cut) = cuts.next_if(|cut| cut.segment == index) {
            slicer.draw(segment, from..cut.t, is_drawn);
            slicer.parts.push(std::mem::take(&mut slicer.current));
            from = cut.t;
        }
        slicer.draw(segment, from..1.0, is_drawn);
        current = segment.end();
        if *element == PathEl::ClosePath {
            slicer.finish(true);
        }
    }
    slicer.finish(false);
    Ok(slicer.done)
}

/// Cuts `path` wherever `knife` crosses or touches it, and at both ends of each shared stretch.
pub fn slice_at_intersections(path: &BezPath, knife: &BezPath) -> Result<Vec<BezPath>, Error> {
    let found = path_intersections(path, knife)?;
    slice(path, &found.iter().flat_map(|found| found.ends_on(0)).collect::<Vec<_>>())
}

#[derive(Default)]
struct Slicer {
    done: Vec<BezPath>,
    /// The parts of this contour that a cut has ended. Some may be empty.
    parts: Vec<Vec<PathSeg>>,
    current: Vec<PathSeg>,
}

impl Slicer {
    fn draw(&mut self, segment: PathSeg, range: std::ops::Range<f64>, is_drawn: bool) {
        if is_drawn && !range.is_empty() {
            self.current.push(if range == (0.0..1.0) {
                segment
            } else {
                segment.subsegment(range)
            });
        }
    }

    fn finish(&mut self, closed: bool) {
        let (mut parts, mut last) =
            (std::mem::take(&mut self.parts), std::mem::take(&mut self.current));
        let stays_closed = closed && parts.is_empty();
        if closed && !stays_closed {
            last.append(&mut parts[0]);
        }
        for part in parts.into_iter().chain([last]).filter(|part| !part.is_empty()) {
            let mut path = BezPath::new();
            path.move_to(part[0].start());
            path.extend(
                part.iter()
                    .map(PathSeg::as_path_el)
                    .chain(stays_closed.then_some(PathEl::ClosePath)),
            );
            self.done.push(path);
        }
    }
}
