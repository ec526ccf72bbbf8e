//! The edges of an outline, and the room that they leave around a point.

use kurbo::{BezPath, PathEl, Point, Rect, Vec2};
use wide::f64x2;

use super::boundary::nearest::{is_off_strip, nearest, rough_parameter};
use super::tolerance::Limits;
use crate::geometry::curve::{Curve, lanes, length, max, min, span};

/// The cosine below which two edges do not hem in what lies between them.
const OPPOSED: f64 = 0.1;

/// The cosine above which they make a sharp tip.
const SHARP: f64 = 0.7;

/// A disc fits if no edge comes nearer to its centre than this share of its radius.
const FREE_RADIUS: f64 = 0.93;

/// A curved side strays by less than this share of a disc's radius from where a straight one touches it.
const TOUCH: f64 = 0.25;

/// How far into a wedge a disc is tried. At 1 it touches straight sides; curved ones push it further.
const DISC_DEPTHS: [f64; 2] = [1.0, 1.15];

/// How often a disc is pushed off the edges that it cuts, and by what share of how deep it cuts them.
const MAX_ROLLS: usize = 8;
const ROLL_SHARE: f64 = 0.7;

/// A point that has no curve close by has the nearest within this many times as far, mostly.
const NEXT_REACH: f64 = 6.0;

/// What is left of a hairpin after this many is too short to matter.
const MAX_HALVINGS: usize = 5;

#[derive(Default)]
pub struct Rim {
    pub curves: Vec<(Curve, Rect)>,
}

impl Rim {
    pub fn new(curves: impl Iterator<Item = Curve>) -> Self {
        let mut rim = Self { curves: Vec::with_capacity(curves.size_hint().0) };
        curves.for_each(|curve| rim.add(curve, MAX_HALVINGS));
        rim
    }

    /// Takes the contours of a result, all of which draw their way back to their start.
    pub fn read(&mut self, path: &BezPath) {
        self.curves.clear();
        let (mut current, mut first) = (Point::ZERO, 0);
        for element in path.elements() {
            let curve = match *element {
                PathEl::MoveTo(start) => {
                    (current, first) = (start, self.curves.len());
                    continue;
                }
                PathEl::LineTo(end) => Curve::line(current, end),
                PathEl::QuadTo(handle, end) => Curve::quadratic(current, handle, end),
                PathEl::CurveTo(first, second, end) => Curve([current, first, second, end]),
                // A contour that has collapsed must lie on the rim too.
                PathEl::ClosePath if self.curves.len() == first => Curve([current; 4]),
                PathEl::ClosePath => continue,
            };
            current = curve.end();
            self.add(curve, MAX_HALVINGS);
        }
    }

    /// A curve that turns back goes in as parts that do not, since only those have one nearest point.
    #[inline(always)]
    fn add(&mut self, curve: Curve, halvings: usize) {
        let [first, middle, last] = curve.legs();
        let turns_back = |a: Vec2, b: Vec2| -a.dot(b) > OPPOSED * a.cross(b).abs();
        let is_hairpin =
            turns_back(first, middle) | turns_back(middle, last) | turns_back(first, last);
        if is_hairpin && halvings > 0 {
            self.add_halves(&curve, halvings - 1);
        } else {
            let [a, b, c, d] = curve.0.map(lanes);
            let [x0, y0] = a.fast_min(b).fast_min(c.fast_min(d)).to_array();
            let [x1, y1] = a.fast_max(b).fast_max(c.fast_max(d)).to_array();
            self.curves.push((curve, Rect { x0, y0, x1, y1 }));
        }
    }

    #[cold]
    fn add_halves(&mut self, curve: &Curve, halvings: usize) {
        self.add(curve.part([0.0, 0.5]), halvings);
        self.add(curve.part([0.5, 1.0]), halvings);
    }

    /// Those that have collapsed do not count.
    pub fn contour_count(&self) -> usize {
        let contours = self.curves.chunk_by(|(a, _), (b, _)| a.end() == b.start());
        contours.filter(|curves| curves.len() > 1).count()
    }

    /// The distance to a point. Once it is found to be below `enough`, that is returned. `hint` is the
    /// curve to try first, and becomes the nearest.
    pub fn distance(&self, point: Point, enough: f64, hint: &mut usize) -> f64 {
        let (mut least, mut measured) = (f64::INFINITY, -1.0);
        // Most points have a curve close by, and then no other needs measuring.
        for reach in [enough, NEXT_REACH * enough, f64::INFINITY] {
            let mut limit = min(least, reach) * min(least, reach);
            for range in [*hint..self.curves.len(), 0..*hint] {
                for (index, (curve, bounds)) in range.clone().zip(&self.curves[range]) {
                    let gap = gap_squared(bounds, point);
                    if gap >= limit || gap < measured || is_off_strip(curve, point, least) {
                        continue;
                    }
                    let mut distance = length(point - curve.at(rough_parameter(curve, point)));
                    if distance >= enough {
                        distance = min(distance, nearest(curve, point).1);
                    }
                    if distance < least {
                        (least, *hint) = (distance, index);
                    }
                    if least < enough {
                        return least;
                    }
                    limit = min(limit, least * least);
                }
            }
            if least <= reach {
                break;
            }
            measured = reach * reach;
        }
        least
    }

    /// Whether no edge comes nearer to a point than `radius`.
    fn is_clear_of(&self, point: Point, radius: f64) -> bool {
        !self.curves.iter().any(|(curve, bounds)| {
            may_pass(curve, bounds, point, radius) && nearest(curve, point).1 < radius
        })
    }

    /// The nearest point, the direction there and the distance, of each edge within `reach` of a point.
    fn passing(&self, point: Point, reach: f64) -> Vec<(Point, Vec2, f64)> {
        let mut passing = Vec::new();
        for (curve, _) in self.curves.iter().filter(|(c, bounds)| may_pass(c, bounds, point, reach))
        {
            let (t, distance) = nearest(curve, point);
            if distance < reach {
                passing.push((curve.at(t), direction(curve, t), distance));
            }
        }
        passing
    }

    /// Whether two edges that run against each other pass within `width` of a point, as in a crack, a
    /// speck or the tip of a wedge.
    pub fn is_narrow_at(&self, point: Point, width: f64) -> bool {
        self.sides_at(point, width).is_some()
    }

    /// The directions of the two such edges that make the sharpest wedge.
    fn sides_at(&self, point: Point, width: f64) -> Option<[Vec2; 2]> {
        let edges = self.passing(point, width);
        let pairs = edges.iter().flat_map(|a| edges.iter().map(move |b| (a, b)));
        let narrow = pairs.filter(|(a, b)| a.1.dot(b.1) < -OPPOSED && a.2 + b.2 < width);
        let (a, b) = narrow.min_by(|p, q| p.0.1.dot(p.1.1).total_cmp(&q.0.1.dot(q.1.1)))?;
        Some([a.1, b.1])
    }

    /// The width of the gap in which a tip of another rim lies, if that gap goes on without it.
    pub fn width_past(
        &self,
        (tip, ahead): (Point, Vec2),
        other: &Self,
        limits: &Limits,
    ) -> Option<f64> {
        let edges = self.passing(tip, limits.tolerance);
        let pairs = edges.iter().flat_map(|a| edges.iter().map(move |b| [a, b]));
        let width = |[a, b]: &[&(Point, Vec2, f64); 2]| length(a.0 - b.0);
        let opposed = pairs.filter(|[a, b]| a.1.dot(b.1) < -OPPOSED);
        let walls = opposed.min_by(|p, q| width(p).total_cmp(&width(q)))?;
        // Spare points can make a tiny tip on an edge that follows its wall all the same.
        let is_forsaken = |&(foot, along, _): &(Point, Vec2, f64)| {
            let (step, radius) = (limits.speck().copysign(along.dot(ahead)), limits.speck() / 2.0);
            other.is_clear_of(foot + along * step, radius)
        };
        walls.into_iter().all(is_forsaken).then(|| width(&walls))
    }

    /// Spots on the edges that pass near a point: the nearest of each, and one to either side of that.
    pub fn spots_around(&self, point: Point, reach: f64) -> impl Iterator<Item = (&Curve, f64)> {
        let near =
            self.curves.iter().filter(move |(curve, bounds)| may_pass(curve, bounds, point, reach));
        near.flat_map(move |(curve, _)| {
            let (t, distance) = nearest(curve, point);
            let step = reach / length(curve.at_with_derivative(t).1);
            let spots = [t - step, t, t + step].into_iter();
            spots.filter(move |&t| distance < reach && 0.0 < t && t < 1.0).map(move |t| (curve, t))
        })
    }

    /// The ends of these curves at which the rim turns back, and the way that each points.
    pub fn tips<'a>(&'a self, curves: &'a [usize]) -> impl Iterator<Item = (Point, Vec2)> + 'a {
        curves.iter().filter_map(|&index| {
            let arriving = &self.curves[index].0;
            let later =
                (index + 1..self.curves.len()).chain(0..=index).map(|at| &self.curves[at].0);
            let leaving = later.into_iter().find(|curve| curve.start() == arriving.end())?;
            let ahead = direction(arriving, 1.0);
            (ahead.dot(direction(leaving, 0.0)) < -SHARP).then_some((arriving.end(), ahead))
        })
    }

    /// Whether a disc of this diameter can touch the rim at a point of one of its curves, from both sides.
    pub fn has_room_beside(&self, curve: &Curve, t: f64, diameter: f64) -> bool {
        let across = direction(curve, t).turn_90() * (diameter / 2.0);
        let free = FREE_RADIUS * diameter / 2.0;
        // A disc would not notice the other side of a hairline.
        !self.is_narrow_at(curve.at(t), free)
            && [across, -across].into_iter().all(|to| self.is_clear_of(curve.at(t) + to, free))
    }

    /// Whether a disc beside a point of one of its curves lies in the ink of just one of two rims.
    pub fn differs_beside(&self, curve: &Curve, t: f64, other: &Self, diameter: f64) -> bool {
        let across = direction(curve, t).turn_90() * (diameter / 2.0);
        let differs = |point: Point| self.holds([point]) != other.holds([point]);
        let fits = |mut centre: Point| {
            // Where edges crowd, it has to roll off them into the widest part.
            for _ in 0..MAX_ROLLS {
                let edges = [self, other].map(|rim| rim.passing(centre, diameter / 2.0)).concat();
                if edges.iter().all(|edge| edge.2 >= FREE_RADIUS * diameter / 2.0) {
                    return differs(centre);
                }
                let push = |&(foot, _, gap): &(Point, Vec2, f64)| {
                    (centre - foot) * (diameter / 2.0 / gap - 1.0)
                };
                centre += edges.iter().map(push).sum::<Vec2>() * ROLL_SHARE;
                if !centre.is_finite() {
                    break;
                }
            }
            false
        };
        let centres = [across, -across].map(|to| curve.at(t) + to);
        let [ours, theirs] = [self, other].map(|rim| rim.holds(centres));
        (0..2).any(|side| ours[side] != theirs[side] && fits(centres[side]))
    }

    /// Whether each of some close points is in the ink. It may err for one that is very close to an edge.
    fn holds<const N: usize>(&self, points: [Point; N]) -> [bool; N] {
        let (low, high) = points.iter().fold((points[0].y, points[0].y), |(low, high), point| {
            (min(low, point.y), max(high, point.y))
        });
        let mut windings = [0; N];
        for (curve, bounds) in &self.curves {
            if (bounds.y0 <= high) & (low < bounds.y1) {
                for (winding, &point) in windings.iter_mut().zip(&points) {
                    *winding += match (bounds.x0 < point.x) & (point.x <= bounds.x1) {
                        true => passings(curve, point, MAX_HALVINGS),
                        false => rise(curve, point) * i32::from(bounds.x1 < point.x),
                    };
                }
            }
        }
        windings.map(|winding| winding != 0)
    }

    /// Whether a disc fits into the tip of a wedge at an end of one of its curves, clear of another rim too.
    pub fn has_room_in_tip(&self, curve: &Curve, t: f64, other: &Self, limits: &Limits) -> bool {
        let (tip, radius) = (curve.at(t), limits.speck() / 2.0);
        let Some([a, b]) = self.sides_at(tip, limits.distance()) else { return false };
        let (sine, free) = (a.cross(b).abs(), FREE_RADIUS * radius);
        let inwards = ((a - b).dot(direction(curve, t)) * (0.5 - t)).signum();
        let fits = |depth: f64| {
            let sides = [a, -b].map(|side| side * (inwards * depth * radius / sine));
            let centre = tip + sides[0] + sides[1];
            // Sides that end sooner would let it slip out at the far end of a speck.
            let is_touched =
                |side: Vec2| !self.is_clear_of(tip + side * (1.0 - a.dot(b)), TOUCH * radius);
            [other, self].iter().all(|rim| rim.is_clear_of(centre, free))
                && sides.into_iter().all(is_touched)
        };
        sine > OPPOSED && DISC_DEPTHS.into_iter().any(fits)
    }
}

/// How often a curve passes upwards on the left of a point, less how often downwards.
fn passings(curve: &Curve, point: Point, halvings: usize) -> i32 {
    let ((left, right), (low, high)) = (span(curve.0.map(|at| at.x)), span(curve.0.map(|at| at.y)));
    let is_beside = low <= point.y && point.y < high && left < point.x;
    // Off its strip, a curve passes as its chord does.
    if is_beside && point.x <= right && halvings > 0 && !is_off_strip(curve, point, 0.0) {
        return [[0.0, 0.5], [0.5, 1.0]]
            .iter()
            .map(|&half| passings(&curve.part(half), point, halvings - 1))
            .sum();
    }
    let rise = rise(curve, point);
    let is_left =
        right < point.x || f64::from(rise) * curve.chord().cross(point - curve.start()) < 0.0;
    if is_beside && is_left { rise } else { 0 }
}

/// 1 if a curve ends above a point and starts below, -1 for the reverse.
fn rise(curve: &Curve, point: Point) -> i32 {
    i32::from(curve.start().y <= point.y) - i32::from(curve.end().y <= point.y)
}

/// Whether a curve may come within `reach` of a point.
#[inline]
fn may_pass(curve: &Curve, bounds: &Rect, point: Point, reach: f64) -> bool {
    gap_squared(bounds, point) < reach * reach && !is_off_strip(curve, point, reach)
}

#[inline]
fn gap_squared(bounds: &Rect, point: Point) -> f64 {
    let [low, high] = [[bounds.x0, bounds.y0], [bounds.x1, bounds.y1]].map(f64x2::from_array);
    let gap = (low - lanes(point)).fast_max(lanes(point) - high).fast_max(f64x2::ZERO);
    (gap * gap).reduce_add()
}

/// Not a number for a curve that is a point.
fn direction(curve: &Curve, t: f64) -> Vec2 {
    // Just off its end, a curve still has a direction.
    let tangent = curve.at_with_derivative(t.clamp(0.01, 0.99)).1;
    tangent / length(tangent)
}
