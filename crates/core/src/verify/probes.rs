//! Probes that compare the fill of two outlines beside an edge.
//!
//! A probe looks at one point on each side, by fresh rays into both outlines. Where they differ, it
//! fails if the whole disc around that point differs.

use foldhash::HashSet;
use kurbo::{Point, Vec2};

use crate::arrange::arranged_shape::ArrangedShape;
use crate::arrange::arrangement::Arrangement;
use crate::arrange::ray::batch::RayBatch;
use crate::arrange::ray::{Axis, Ray};
use crate::geometry::curve::{Curve, length, max, min, mix};
use crate::geometry::fill::{FIRST, Fill, SECOND, Winding};
use crate::geometry::shape::{Segment, Shape};

/// The radius of a probe's disc, and its distance from the edge, as shares of the tolerance.
const DISC_RADIUS: f64 = 0.45;
const DISC_OFFSET: f64 = 0.47;

/// Where along a stretch it is probed. An odd share misses the points of symmetry.
pub const OFF_CENTRE: f64 = 0.47;

/// Evenly spaced probes along a segment that is probed densely.
const DENSE_PROBES: u32 = 8;

/// Further dense probes, at these multiples of the tolerance from each end: the fill changes most
/// beside a point that moved.
const END_PROBES: [f64; 5] = [0.7, 2.0, 6.0, 18.0, 54.0];

/// Probes between the neighbours of one that found a thin difference, in search of a thicker one.
const FINE_PROBES: u32 = 48;

/// Points along each radius of a disc across the edge.
const STRIPE_PROBES: u32 = 24;

/// An outline that rays can be cast into, and the rule it is read by.
#[derive(Clone, Copy)]
pub struct Drawing<'a> {
    pub shape: &'a Shape,
    pub arrangement: &'a Arrangement,
    pub fill: Fill,
}

impl<'a> Drawing<'a> {
    pub fn of(ArrangedShape { shape, arrangement, .. }: &'a ArrangedShape, fill: Fill) -> Self {
        Self { shape, arrangement, fill }
    }

    #[inline]
    fn windings(&self, ray: Ray, offset: f64) -> [Winding; 2] {
        ray.windings(offset, &self.arrangement.pieces, &self.arrangement.tree)
    }

    #[inline]
    fn cast<'v>(&self, rays: &[(Ray, f64)], batch: &'v mut RayBatch) -> &'v [[Winding; 2]] {
        batch.cast(rays, &self.arrangement.pieces, &self.arrangement.tree)
    }

    fn is_ink(&self, point: Point) -> bool {
        self.fill.is_ink(self.windings(Ray::new(Axis::X, point), 0.0)[0])
    }
}

/// What a probe that passed has seen, from the least suspect to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sight {
    /// One input edge, and no difference.
    Plain,
    /// Several input edges, between which there may be a sliver.
    Crowded,
    /// A difference, too thin to fail.
    Difference,
}

pub enum Role {
    /// The fill is the same on both sides.
    Buried,
    /// Another edge lies on it, as in a seam.
    Doubled,
    Boundary,
}

/// Buffers for many probes at once.
#[derive(Default)]
pub struct Batch {
    rays: Vec<(Ray, f64)>,
    tangents: Vec<Vec2>,
    casts: [RayBatch; 2],
}

/// Is told each point where the outlines differ. `&Err` makes the comparison fail at the first.
pub type OnDifference<'a> = &'a dyn Fn(Point) -> Result<(), Point>;

/// All probes fail with a point where the outlines differ.
pub struct Comparison<'a> {
    pub before: Drawing<'a>,
    pub after: Drawing<'a>,
    /// The widest strip that may differ.
    pub tolerance: f64,
    pub on_difference: OnDifference<'a>,
}

impl Comparison<'_> {
    /// Probes every segment of both outlines densely.
    pub fn densely(&self) -> Result<(), Point> {
        self.densely_where(|_| true)
    }

    pub fn densely_where(&self, is_wanted: impl Fn(&Segment) -> bool) -> Result<(), Point> {
        let (mut seen, mut spots, mut batch) = (HashSet::default(), Vec::new(), Batch::default());
        for shape in [self.before.shape, self.after.shape] {
            let segments = shape.contours.iter().flat_map(|contour| shape.segments_of(contour));
            for curve in segments.filter(|segment| is_wanted(segment)).map(Segment::curve) {
                // A segment that both have would get the same probes twice.
                if !seen.insert(curve.0.map(|point| [point.x.to_bits(), point.y.to_bits()])) {
                    continue;
                }
                spots.clear();
                spots.extend(self.dense_spots(&curve));
                let sights = self.probe_all(spots.iter().map(|&(t, _)| (curve, t)), &mut batch);
                for (sight, &(_, range)) in sights.zip(&spots) {
                    self.follow_up(sight?, &curve, range)?;
                }
            }
        }
        Ok(())
    }

    pub fn probe_densely(&self, curve: &Curve) -> Result<Sight, Point> {
        self.dense_spots(curve).try_fold(Sight::Plain, |worst, (t, range)| {
            Ok(worst.max(self.follow_up(self.probe(curve, t)?, curve, range)?))
        })
    }

    /// The parameters of dense probes, each with the range that it stands for.
    fn dense_spots(&self, curve: &Curve) -> impl Iterator<Item = (f64, [f64; 2])> + use<> {
        let unit = self.tolerance / curve.polygon_length();
        let count = ((2.0 / unit) as u32).clamp(1, DENSE_PROBES);
        let step = 1.0 / f64::from(count);
        let even = (0..count).map(move |index| (f64::from(index) + OFF_CENTRE) * step);
        let near_ends =
            END_PROBES.map(|multiple| multiple * unit).into_iter().filter(move |&t| t < step / 2.0);
        let at_both = |t: f64| [(t, [0.0, 3.0 * t]), (1.0 - t, [1.0 - 3.0 * t, 1.0])];
        even.map(move |t| (t, [t - step, t + step])).chain(near_ends.flat_map(at_both))
    }

    /// Probes all over `range` if a probe there has seen a difference.
    fn follow_up(&self, sight: Sight, curve: &Curve, range: [f64; 2]) -> Result<Sight, Point> {
        if sight == Sight::Difference {
            let unit = self.tolerance / curve.polygon_length();
            let range = [max(range[0], 0.0), min(range[1], 1.0)];
            let count = ((6.0 * (range[1] - range[0]) / unit) as u32).clamp(1, FINE_PROBES);
            for index in 0..count {
                self.probe(curve, mix(range, (f64::from(index) + 0.5) / f64::from(count)))?;
            }
        }
        Ok(sight)
    }

    /// Both sides of a point lie on one ray, each as far from the edge as the disc needs. Returns the
    /// ray with that offset, and the tangent.
    #[inline(always)]
    fn sides(&self, curve: &Curve, t: f64) -> ((Ray, f64), Vec2) {
        let (point, mut tangent) = curve.at_with_derivative(t);
        if tangent.hypot2() == 0.0 {
            tangent = Vec2::new(1.0, 0.0);
        }
        let offset = DISC_OFFSET * self.tolerance / max(tangent.x.abs(), tangent.y.abs());
        ((Ray::new(Axis::across(tangent), point), offset * length(tangent)), tangent)
    }

    #[inline(always)]
    fn aim(&self, places: impl Iterator<Item = (Curve, f64)>, batch: &mut Batch) {
        batch.rays.clear();
        batch.tangents.clear();
        for (curve, t) in places {
            let (ray, tangent) = self.sides(&curve, t);
            batch.rays.push(ray);
            batch.tangents.push(tangent);
        }
    }

    pub fn probe(&self, curve: &Curve, t: f64) -> Result<Sight, Point> {
        let ((ray, offset), tangent) = self.sides(curve, t);
        let windings = [self.before.windings(ray, offset), self.after.windings(ray, offset)];
        self.sight((ray, offset), tangent, windings)
    }

    /// [`Self::probe`] for each of many places.
    #[inline(always)]
    pub fn probe_all<'b>(
        &'b self,
        places: impl Iterator<Item = (Curve, f64)>,
        batch: &'b mut Batch,
    ) -> impl Iterator<Item = Result<Sight, Point>> {
        self.aim(places, batch);
        let Batch { rays, tangents, casts: [before, after] } = batch;
        let (before, after) = (self.before.cast(rays, before), self.after.cast(rays, after));
        (0..rays.len()).map(|at| self.sight(rays[at], tangents[at], [before[at], after[at]]))
    }

    #[inline(always)]
    fn sight(
        &self,
        (ray, offset): (Ray, f64),
        tangent: Vec2,
        [before, after]: [[Winding; 2]; 2],
    ) -> Result<Sight, Point> {
        let mut sight = if is_one_edge(before) { Sight::Plain } else { Sight::Crowded };
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            if self.before.fill.is_ink(before[side]) != self.after.fill.is_ink(after[side]) {
                let centre =
                    ray.axis.split(&Point::new(ray.start + sign * offset, ray.level)).into();
                if self.disc_differs(centre, tangent / length(tangent)) {
                    (self.on_difference)(centre)?;
                }
                sight = Sight::Difference;
            }
        }
        Ok(sight)
    }

    /// For each of many places on the result, whether the input has ink on just the proper side. That
    /// result has passed the check, so it is known to have the same.
    #[inline(always)]
    pub fn are_plain_boundaries<'b>(
        &'b self,
        places: impl Iterator<Item = (Curve, f64)>,
        batch: &'b mut Batch,
    ) -> impl Iterator<Item = bool> {
        self.aim(places, batch);
        let Batch { rays, tangents, casts: [before, _] } = batch;
        let windings = self.before.cast(rays, before);
        (0..rays.len()).map(|at| {
            let Fill::Signed(sign) = self.after.fill else { return false };
            let ink_is_ahead = rays[at].0.axis.has_left_ahead(tangents[at]) == (sign > 0);
            let [behind, ahead] = windings[at].map(|winding| self.before.fill.is_ink(winding));
            (behind != ink_is_ahead) & (ahead == ink_is_ahead)
        })
    }

    /// What a point of an input edge is, seen from right beside it.
    pub fn role(&self, curve: &Curve, t: f64) -> Role {
        let (point, tangent) = curve.at_with_derivative(t);
        let ray = Ray::new(Axis::across(tangent), point);
        let windings = self.before.windings(ray, self.before.arrangement.tolerance.overshoot());
        match windings.map(|winding| self.before.fill.is_ink(winding)) {
            _ if !is_one_edge(windings) => Role::Doubled,
            [behind, ahead] if behind == ahead => Role::Buried,
            _ => Role::Boundary,
        }
    }

    fn disc_differs(&self, centre: Point, along: Vec2) -> bool {
        let differs = |point| self.before.is_ink(point) != self.after.is_ink(point);
        let along = along * (DISC_RADIUS * self.tolerance);
        let diagonal = (along + along.turn_90()) * std::f64::consts::FRAC_1_SQRT_2;
        let spokes = [along.turn_90(), along, diagonal, diagonal.turn_90()];
        let both_ways = |spoke: Vec2| differs(centre + spoke) && differs(centre - spoke);
        // Slivers side by side change in stripes, which the rim alone could take for a solid area.
        let across = |step: u32| along.turn_90() * (f64::from(step) / f64::from(STRIPE_PROBES));
        spokes.into_iter().all(both_ways) && (1..STRIPE_PROBES).map(across).all(both_ways)
    }
}

#[inline]
fn is_one_edge([behind, ahead]: [Winding; 2]) -> bool {
    matches!((ahead - behind).abs(), FIRST | SECOND)
}
