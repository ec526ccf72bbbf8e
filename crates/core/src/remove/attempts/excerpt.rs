//! A small outline that is wound like a large one inside a window.
//!
//! The segments that meet the window are taken whole, so they cross and round as they did. Lines that
//! go around the window close their contours. That changes the winding by the same number all over
//! it, which frames make up for.

use kurbo::{Point, Rect};

use crate::arrange::arranged_shape::ArrangedShape;
use crate::arrange::ray::{Axis, Ray};
use crate::geometry::fill::{FIRST, SECOND, Winding, operands};
use crate::geometry::shape::{Contour, Degree, Joint, Segment};
use crate::geometry::tolerance::Tolerance;

#[derive(Default)]
pub struct Excerpt {
    pub arranged: ArrangedShape,
    /// For each segment, the one of the large outline that it is. `None` for the lines around.
    originals: Vec<Option<u32>>,
    /// The latest lines went along this box. Each takes a wider one, to stay clear of the others.
    lane: Rect,
    spacing: f64,
}

impl Excerpt {
    /// Lines around the window keep `spacing` apart.
    pub fn take(&mut self, whole: &ArrangedShape, window: Rect, spacing: f64) {
        let (pieces, tree) = (&whole.arrangement.pieces, &whole.arrangement.tree);
        self.arranged.shape.clear();
        self.originals.clear();
        (self.lane, self.spacing) = (window, spacing);
        let mut near = Vec::new();
        tree.pieces_in(window, |piece| near.push(piece));
        near.sort_unstable();
        near.dedup_by_key(|piece| pieces.get(*piece).segment);
        for ring in near.chunk_by(|a, b| pieces.get(*a).ring == pieces.get(*b).ring) {
            let first = self.originals.len();
            let segments = ring.iter().map(|&piece| pieces.get(piece).segment);
            for (number, next) in segments.clone().zip(segments.cycle().skip(1)) {
                let [segment, next] = [number, next].map(|at| whole.shape.segments[at as usize]);
                self.push(segment, Some(number));
                self.go_around(window, segment.points[3], next.points[0]);
            }
            let contour = &whole.shape.contours[pieces.ring_of(ring[0]).contour as usize];
            let segments = first..self.originals.len();
            self.arranged.shape.contours.push(Contour { segments, ..*contour });
        }
        self.measure(whole);
        let ArrangedShape { shape, scale, arrangement } = &mut self.arranged;
        arrangement.index(shape, *scale, Tolerance::check(*scale));
        let ray = Ray::new(Axis::X, window.center());
        let missing =
            ray.winding(pieces, tree) - ray.winding(&arrangement.pieces, &arrangement.tree);
        let (first, second) = operands(missing);
        for (turns, weight) in [(first, FIRST), (second, SECOND)] {
            (0..turns.abs()).for_each(|_| self.add_frame(turns > 0, weight));
        }
        self.measure(whole);
    }

    /// A segment of the excerpt's result, with the origins that it has in the large outline.
    pub fn restore(&self, segment: &Segment) -> Option<Segment> {
        let original = |number: u32| self.originals[number as usize];
        let end = match segment.end {
            Joint::Crossing(a, b) => Joint::Crossing(original(a)?, original(b)?),
            joint => joint,
        };
        Some(Segment { source: original(segment.source)?, end, ..*segment })
    }

    fn measure(&mut self, whole: &ArrangedShape) {
        self.arranged.scale = self.arranged.shape.scale(whole.scale.units).at_least(whole.scale);
    }

    fn push(&mut self, segment: Segment, original: Option<u32>) {
        let source = self.originals.len() as u32;
        self.arranged.shape.segments.push(Segment { source, ..segment });
        self.originals.push(original);
    }

    fn push_line(&mut self, from: Point, to: Point) {
        if from != to {
            let (points, end) = ([from, from, to, to], Joint::Input(u32::MAX));
            let (range, degree) = ([0.0, 1.0], Degree::Line);
            self.push(Segment { points, range, source: 0, end, spliced: false, degree }, None);
        }
    }

    /// The corners of a new lane, counter-clockwise from the lower left.
    fn next_lane(&mut self) -> [Point; 4] {
        self.lane = self.lane.inflate(self.spacing, self.spacing);
        let Rect { x0, y0, x1, y1 } = self.lane;
        [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from)
    }

    /// Joins two points outside the window. Each line has both ends beyond one of its sides.
    fn go_around(&mut self, window: Rect, mut from: Point, to: Point) {
        let beyond = |Point { x, y }| [x < window.x0, y < window.y0, x > window.x1, y > window.y1];
        let in_sight = |from| (0..4).any(|side| beyond(from)[side] && beyond(to)[side]);
        if from != to && !in_sight(from) {
            let side = beyond(from).iter().position(|&is_beyond| is_beyond).unwrap_or(0);
            for corner in self.next_lane().into_iter().cycle().skip(side).take(4) {
                self.push_line(from, corner);
                from = corner;
                if in_sight(from) {
                    break;
                }
            }
        }
        self.push_line(from, to);
    }

    fn add_frame(&mut self, counter_clockwise: bool, weight: Winding) {
        let (mut corners, first) = (self.next_lane(), self.originals.len());
        if !counter_clockwise {
            corners.reverse();
        }
        (0..4).for_each(|side| self.push_line(corners[side], corners[(side + 1) % 4]));
        let segments = first..self.originals.len();
        self.arranged.shape.contours.push(Contour { segments, move_to: 0, weight, closed: true });
    }
}
