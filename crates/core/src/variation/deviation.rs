//! How far an outline is from the true boundary, as a share of what is allowed.

use kurbo::{Point, Rect, Vec2};

use super::boundary::nearest::nearest;
use super::tolerance::Limits;
use crate::geometry::curve::{Curve, length, max, min};

/// Where along a curve its distance is measured.
const SHARES: [f64; 7] = [0.0, 0.08, 0.29, 0.5, 0.71, 0.92, 1.0];

/// Curves whose control points are all within this share of the allowed distance need no measuring.
const PLAINLY_CLOSE: f64 = 0.7;

/// The cosine below which two edges do not hem in what lies between them.
const OPPOSED: f64 = 0.1;

/// The cosine above which they make a sharp tip.
const SHARP: f64 = 0.7;

/// A disc fits if no edge comes nearer to its centre than this share of its radius.
const FREE_RADIUS: f64 = 0.93;

/// What is left of a hairpin after this many is too short to matter.
const MAX_HALVINGS: usize = 5;

/// The worst spot of an outline. Above 1 it is too far off.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deviation {
    pub share: f64,
    pub near: Point,
}

pub struct Rim {
    curves: Vec<(Curve, Rect)>,
}

impl Rim {
    pub fn new(curves: impl Iterator<Item = Curve>) -> Self {
        let mut rim = Self { curves: Vec::with_capacity(curves.size_hint().0) };
        curves.for_each(|curve| rim.add(curve, MAX_HALVINGS));
        rim
    }

    /// A curve that turns back goes in as parts that do not, since only those have one nearest point.
    fn add(&mut self, curve: Curve, halvings: usize) {
        let [first, middle, last] = curve.legs();
        let pairs = [(first, middle), (middle, last), (first, last)];
        let turns_back =
            |(a, b): (Vec2, Vec2)| a.dot(b) < 0.0 && a.dot(b).abs() > OPPOSED * a.cross(b).abs();
        if halvings > 0 && pairs.into_iter().any(turns_back) {
            self.add(curve.part([0.0, 0.5]), halvings - 1);
            self.add(curve.part([0.5, 1.0]), halvings - 1);
        } else {
            let [a, b, c, d] = curve.0;
            self.curves.push((curve, Rect::from_points(a, b).union(Rect::from_points(c, d))));
        }
    }

    /// The distance to a point. Once it is found to be below `enough`, that is returned. `hint` is the
    /// curve to try first, and becomes the nearest.
    fn distance(&self, point: Point, enough: f64, hint: &mut usize) -> f64 {
        let mut least = f64::INFINITY;
        // Most points have a curve close by, and then no other needs measuring.
        for reach in [enough, f64::INFINITY] {
            for index in (*hint..self.curves.len()).chain(0..*hint) {
                let (curve, bounds) = &self.curves[index];
                if gap_squared(bounds, point) < min(least, reach) * min(least, reach) {
                    least = min(least, nearest(curve, point).1);
                    if least < enough {
                        *hint = index;
                        return least;
                    }
                }
            }
        }
        least
    }

    /// The nearest point, the direction there and the distance, of each edge within `reach` of a point.
    fn passing(&self, point: Point, reach: f64) -> Vec<(Point, Vec2, f64)> {
        let passing = |(curve, bounds): &(Curve, Rect)| {
            let is_near = gap_squared(bounds, point) < reach * reach;
            let (t, distance) = is_near.then(|| nearest(curve, point))?;
            (distance < reach).then(|| (curve.at(t), direction(curve, t), distance))
        };
        self.curves.iter().filter_map(passing).collect()
    }

    /// Whether two edges that run against each other pass within `width` of a point, as in a crack, a
    /// speck or the tip of a wedge.
    fn is_narrow_at(&self, point: Point, width: f64) -> bool {
        let edges = self.passing(point, width);
        edges.iter().any(|a| edges.iter().any(|b| a.1.dot(b.1) < -OPPOSED && a.2 + b.2 < width))
    }

    /// How far apart the closest two edges are that run against each other within `reach` of a point.
    fn width_at(&self, point: Point, reach: f64) -> Option<f64> {
        let edges = self.passing(point, reach);
        let pairs = edges.iter().flat_map(|a| edges.iter().map(move |b| (a, b)));
        let opposed = pairs.filter(|(a, b)| a.1.dot(b.1) < -OPPOSED);
        opposed.map(|(a, b)| length(a.0 - b.0)).reduce(min)
    }

    /// The ends of these curves at which the rim turns back.
    fn tips<'a>(&'a self, curves: &'a [usize]) -> impl Iterator<Item = Point> + 'a {
        curves.iter().filter_map(|&index| {
            let arriving = &self.curves[index].0;
            let later =
                (index + 1..self.curves.len()).chain(0..=index).map(|at| &self.curves[at].0);
            let leaving = later.into_iter().find(|curve| curve.start() == arriving.end())?;
            (direction(arriving, 1.0).dot(direction(leaving, 0.0)) < -SHARP)
                .then_some(arriving.end())
        })
    }

    /// Whether a disc of this diameter can touch the rim at a point of one of its curves, from both sides.
    fn has_room_beside(&self, curve: &Curve, t: f64, diameter: f64) -> bool {
        let across = direction(curve, t).turn_90() * (diameter / 2.0);
        let free = FREE_RADIUS * diameter / 2.0;
        // A disc would not notice the other side of a hairline.
        !self.is_narrow_at(curve.at(t), free)
            && [across, -across]
                .into_iter()
                .all(|to| self.distance(curve.at(t) + to, free, &mut 0) >= free)
    }

    /// Our edges must all be near the true rim, and so must the true edges be near ours, but for
    /// specks and tips that are too narrow to count.
    pub fn deviation(&self, truth: &Self, limits: &Limits) -> Deviation {
        let allowed = limits.distance();
        let close = PLAINLY_CLOSE * allowed;
        let mut is_matched = vec![false; truth.curves.len()];
        let mut worst = Deviation::default();
        let mut measure =
            |curve: &Curve, other: &Self, allowed_at: &dyn Fn(f64) -> f64, hint: &mut _| {
                let points = if curve.polygon_length() < close { 1 } else { SHARES.len() };
                for t in SHARES.into_iter().take(points) {
                    let near = curve.at(t);
                    let enough = max(close, worst.share * allowed);
                    let distance = other.distance(near, enough, hint);
                    if distance > enough {
                        let share = distance / allowed_at(t);
                        if share > worst.share {
                            worst = Deviation { share, near };
                        }
                    }
                }
            };
        let (mut hint, mut unlike) = (0, Vec::new());
        for (number, (curve, _)) in self.curves.iter().enumerate() {
            let is_twin = |&index: &usize| {
                let mut pairs = curve.0.iter().zip(&truth.curves[index].0.0);
                pairs.all(|(a, b)| (*a - *b).hypot2() < close * close)
            };
            match (hint..truth.curves.len()).chain(0..hint).find(is_twin) {
                Some(twin) => (is_matched[twin], hint) = (true, twin),
                None => {
                    let allowed_at = |t| match self.is_narrow_at(curve.at(t), allowed) {
                        true => limits.tip_distance(),
                        false => allowed,
                    };
                    measure(curve, truth, &allowed_at, &mut hint);
                    unlike.push(number);
                }
            }
        }
        hint = 0;
        for ((curve, _), _) in truth.curves.iter().zip(is_matched).filter(|(_, matched)| !matched) {
            let has_room = |t| truth.has_room_beside(curve, t, limits.speck());
            // No disc fits beside a corner.
            let counts = |t| match t {
                0.0 | 1.0 => !truth.is_narrow_at(curve.at(t), allowed) && has_room(0.5),
                _ => has_room(t),
            };
            measure(curve, self, &|t| if counts(t) { allowed } else { f64::INFINITY }, &mut hint);
        }
        // A tip in the middle of a wedge is near both its sides, however much of it is cut off.
        for near in self.tips(&unlike) {
            let share =
                truth.width_at(near, limits.tolerance).map_or(0.0, |width| width / limits.speck());
            if share > max(worst.share, PLAINLY_CLOSE) {
                worst = Deviation { share, near };
            }
        }
        worst
    }
}

fn gap_squared(bounds: &Rect, point: Point) -> f64 {
    let dx = max(max(bounds.x0 - point.x, point.x - bounds.x1), 0.0);
    let dy = max(max(bounds.y0 - point.y, point.y - bounds.y1), 0.0);
    dx * dx + dy * dy
}

/// Not a number for a curve that is a point.
fn direction(curve: &Curve, t: f64) -> Vec2 {
    // Just off its end, a curve still has a direction.
    let tangent = curve.at_with_derivative(t.clamp(0.01, 0.99)).1;
    tangent / length(tangent)
}
