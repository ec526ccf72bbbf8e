//! Stage 9: does the result fill what the input filled?
//!
//! Nothing that removal decided is trusted: not its crossings, its graph or its windings. The area
//! that changed is bounded by edges of the input and of the result, so both are probed on either
//! side, with fresh rays into each outline. A probe that differs fails the result if the whole
//! disc around it does.
//!
//! The origins of the result only save work. A segment that is *shown* to lie on the part of the
//! input that it names needs no probe of its own: one stands for its whole run.

use kurbo::{Point, Vec2};

use crate::arrangement::Arrangement;
use crate::curve::{Curve, length, max, mix, taxicab};
use crate::fill::{FIRST, Fill, SECOND, Winding};
use crate::ray::{Axis, Ray};
use crate::shape::{Degree, Segment, Shape};

/// The radius of a probe's disc, and its distance from the edge, as shares of the tolerance.
const DISC_RADIUS: f64 = 0.45;
const DISC_OFFSET: f64 = 0.47;

/// Evenly spaced probes along a segment that is probed densely.
const DENSE_PROBES: u32 = 8;

/// Further dense probes, at these multiples of the tolerance from each end: a moved point changes
/// the fill most beside it.
const END_PROBES: [f64; 3] = [0.7, 2.0, 6.0];

/// An outline that rays can be cast into, and the rule it is read by.
#[derive(Clone, Copy)]
pub struct Drawing<'a> {
    pub shape: &'a Shape,
    pub arrangement: &'a Arrangement,
    pub fill: Fill,
}

impl Drawing<'_> {
    #[inline]
    fn windings(&self, ray: Ray, offset: f64) -> [Winding; 2] {
        ray.windings(offset, &self.arrangement.pieces, &self.arrangement.tree)
    }

    fn is_ink(&self, point: Point) -> bool {
        self.fill.is_ink(self.windings(Ray::new(Axis::X, point), 0.0)[0])
    }
}

pub struct Comparison<'a> {
    pub before: Drawing<'a>,
    pub after: Drawing<'a>,
    /// The widest strip that may differ.
    pub tolerance: f64,
}

/// Buffers for [`Comparison::by_origins`].
#[derive(Default)]
pub struct Coverage {
    whole: Vec<bool>,
    parts: Vec<(u32, [f64; 2])>,
    suspects: Vec<bool>,
}

impl Coverage {
    /// Prepares for an input of this many segments.
    pub fn reset(&mut self, segments: usize) {
        for flags in [&mut self.whole, &mut self.suspects] {
            flags.clear();
            flags.resize(segments, false);
        }
        self.parts.clear();
    }

    /// Has an input segment, and what became of it, probed densely.
    pub fn suspect(&mut self, segment: u32) {
        self.suspects[segment as usize] = true;
    }
}

impl Comparison<'_> {
    /// Probes every segment of both outlines densely. Fails with a point where they differ.
    pub fn densely(&self) -> Result<(), Point> {
        for shape in [self.before.shape, self.after.shape] {
            for segment in shape.contours.iter().flat_map(|contour| shape.segments_of(contour)) {
                self.probe_densely(&segment.curve())?;
            }
        }
        Ok(())
    }

    /// Probes each run of the result, and each part of the input that is not in the result.
    pub fn by_origins(&self, coverage: &mut Coverage) -> Result<(), Point> {
        let (input, result) = (&self.before.shape.segments, self.after.shape);

        for contour in &result.contours {
            let segments = result.segments_of(contour);
            let mut longest: Option<(f64, &Segment)> = None;
            for (index, segment) in segments.iter().enumerate() {
                let source = segment.source as usize;
                if coverage.suspects[source] || !self.lies_on(segment, &input[source]) {
                    self.probe_densely(&segment.curve())?;
                } else if segment.is_whole() {
                    coverage.whole[source] = true;
                } else {
                    let [from, to] = segment.range;
                    coverage.parts.push((segment.source, [from.min(to), from.max(to)]));
                }
                let size = taxicab(segment.points[3] - segment.points[0]);
                longest = longest.filter(|(known, _)| *known >= size).or(Some((size, segment)));
                let runs_on = segments.get(index + 1).is_some_and(|next| follows(segment, next));
                if !runs_on && let Some((_, longest)) = longest.take() {
                    self.probe(&longest.curve(), 0.5)?;
                }
            }
        }
        coverage.parts.sort_unstable_by_key(|(source, range)| (*source, range[0].to_bits()));
        let mut parts = coverage.parts.iter().peekable();
        for (source, segment) in (0..).zip(input) {
            if coverage.suspects[source as usize] {
                self.probe_densely(&segment.curve())?;
                continue;
            }
            let mut covered = if coverage.whole[source as usize] { 1.0 } else { 0.0 };
            while let Some((_, [from, to])) = parts.next_if(|part| part.0 == source) {
                self.probe_gap(segment, [covered, *from])?;
                covered = max(covered, *to);
            }
            self.probe_gap(segment, [covered, 1.0])?;
        }
        Ok(())
    }

    /// Whether a segment is within half the tolerance of the part of `source` that it names.
    #[inline]
    fn lies_on(&self, segment: &Segment, source: &Segment) -> bool {
        if segment.points == source.points && segment.range == [0.0, 1.0] {
            return true;
        }
        let (claimed, limit) = (source.part(segment.range), 0.25 * self.tolerance * self.tolerance);
        let near = |index: usize| (segment.points[index] - claimed.points[index]).hypot2() <= limit;
        if segment.degree != Degree::Line {
            return (0..4).all(near);
        }
        // A line may run on beyond its source, where it was joined to another.
        let (start, chord) = (segment.points[0], segment.points[3] - segment.points[0]);
        let (end, size) = (claimed.points[3] - start, chord.hypot2());
        let on_chord =
            chord.cross(end) * chord.cross(end) <= limit * size && chord.dot(end) <= size;
        near(0) && (near(3) || (on_chord && chord.dot(end) >= 0.0))
    }

    /// One probe will do for an edge that is alone there. Beside another it may be the side of a
    /// sliver, which can be wider elsewhere.
    #[inline]
    fn probe_gap(&self, segment: &Segment, range: [f64; 2]) -> Result<(), Point> {
        if range[0] >= range[1] {
            return Ok(());
        }
        let curve = segment.curve();
        match (self.probe(&curve, mix(range, 0.47))?, segment.degree) {
            (true, _) => Ok(()),
            // A sliver beside a line is widest at an end, or along the curve on its other side.
            (false, Degree::Line) => self.probe_ends(&curve.part(range), &END_PROBES[1..2], 0.4),
            (false, _) => self.probe_densely(&curve.part(range)),
        }
    }

    fn probe_densely(&self, curve: &Curve) -> Result<(), Point> {
        let count = ((2.0 * curve.polygon_length() / self.tolerance) as u32).clamp(1, DENSE_PROBES);
        for index in 0..count {
            self.probe(curve, (f64::from(index) + 0.47) / f64::from(count))?;
        }
        self.probe_ends(curve, &END_PROBES, 0.5 / f64::from(count))
    }

    /// Probes at these multiples of the tolerance from each end, up to the parameter `limit`.
    fn probe_ends(&self, curve: &Curve, multiples: &[f64], limit: f64) -> Result<(), Point> {
        let unit = self.tolerance / curve.polygon_length();
        for t in multiples.iter().map(|multiple| multiple * unit).filter(|&t| t < limit) {
            self.probe(curve, t)?;
            self.probe(curve, 1.0 - t)?;
        }
        Ok(())
    }

    /// Returns whether all is plain there: nothing differs, and only one input edge passes.
    fn probe(&self, curve: &Curve, t: f64) -> Result<bool, Point> {
        let (point, tangent) = curve.at_with_derivative(t);
        let speed = length(tangent);
        let along = if speed > 0.0 { tangent / speed } else { Vec2::new(1.0, 0.0) };
        // Both sides lie on one ray, each as far from the edge as the disc needs.
        let ray = Ray::new(Axis::across(along), point);
        let offset = DISC_OFFSET * self.tolerance / max(along.x.abs(), along.y.abs());
        let (before, after) = (self.before.windings(ray, offset), self.after.windings(ray, offset));
        let mut plain = matches!((before[1] - before[0]).abs(), FIRST | SECOND);
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            if self.before.fill.is_ink(before[side]) != self.after.fill.is_ink(after[side]) {
                let (x, y) = ray.axis.split(Point::new(ray.start + sign * offset, ray.level));
                if self.disc_differs(Point::new(x, y), along) {
                    return Err(Point::new(x, y));
                }
                plain = false;
            }
        }
        Ok(plain)
    }

    #[inline]
    fn differs(&self, point: Point) -> bool {
        self.before.is_ink(point) != self.after.is_ink(point)
    }

    fn disc_differs(&self, centre: Point, along: Vec2) -> bool {
        let along = along * (DISC_RADIUS * self.tolerance);
        let diagonal = (along + along.turn_90()) * std::f64::consts::FRAC_1_SQRT_2;
        let spokes = [along.turn_90(), along, diagonal, diagonal.turn_90()];
        spokes.into_iter().all(|spoke| self.differs(centre + spoke) && self.differs(centre - spoke))
    }
}

/// Whether `next` names the input right after what `segment` names.
#[inline]
fn follows(segment: &Segment, next: &Segment) -> bool {
    match [segment.range[1], next.range[0]] {
        [1.0, 0.0] => next.source == segment.source + 1,
        [0.0, 1.0] => segment.source == next.source + 1,
        _ => false,
    }
}
