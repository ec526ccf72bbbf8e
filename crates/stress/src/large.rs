//! Single outlines of many thousands of segments.

use std::f64::consts::TAU;

use fastrand::Rng;
use kurbo::{Affine, BezPath, CubicBez, Point, QuadBez, Vec2};

use crate::contour::{Contour, path_of};
use crate::generate::Generator;
use crate::shapes::{self, between};

/// Makes an outline of about this many segments from a seed, as dense whatever their number.
pub type Maker = fn(usize, u64) -> BezPath;

pub const KINDS: [(&str, Maker); 7] = [
    ("field", field),
    ("ovals", ovals),
    ("foam", foam),
    ("strokes", strokes),
    ("thread", thread),
    ("quadratic-thread", quadratic_thread),
    ("sheet", sheet),
];

/// Shapes of four segments strewn over a square, in no order, one to each square of `spacing`.
fn strewn(
    segments: usize,
    seed: u64,
    spacing: f64,
    shape: impl Fn(&mut Rng, Point) -> Contour,
) -> BezPath {
    let (rng, count) = (&mut Rng::with_seed(seed), segments / 4);
    let side = spacing * (count as f64).sqrt();
    let place = |_| {
        let centre = Point::new(between(rng, 0.0, side), between(rng, 0.0, side));
        shape(rng, centre)
    };
    path_of(&(0..count).map(place).collect::<Vec<_>>())
}

fn radii(rng: &mut Rng, most: f64) -> Vec2 {
    Vec2::new(between(rng, 15.0, most), between(rng, 15.0, most))
}

/// Ovals and bars.
pub fn field(segments: usize, seed: u64) -> BezPath {
    strewn(segments, seed, 90.0, |rng, centre| match (radii(rng, 60.0), rng.bool()) {
        (radii, true) => shapes::oval(centre, radii, 0.55),
        (radii, false) => shapes::rectangle(centre - radii, centre + radii),
    })
}

/// 100,000 segments are 25,000 ovals in a square of 9,500 units.
pub fn ovals(segments: usize, seed: u64) -> BezPath {
    let spacing = 9500.0 / 25_000f64.sqrt();
    strewn(segments, seed, spacing, |rng, centre| shapes::oval(centre, radii(rng, 45.0), 0.5523))
}

/// Ovals so dense that they make one shape with many counters.
fn foam(segments: usize, seed: u64) -> BezPath {
    strewn(segments, seed, 40.0, |rng, centre| shapes::oval(centre, radii(rng, 45.0), 0.5523))
}

/// Long thin strokes with round caps, at any angle.
fn strokes(segments: usize, seed: u64) -> BezPath {
    strewn(segments * 2 / 3, seed, 120.0, |rng, start| {
        let along = Vec2::from_angle(between(rng, 0.0, TAU));
        shapes::stroke(start, along, between(rng, 50.0, 500.0), between(rng, 3.0, 12.0))
    })
}

/// Points that wander along the rows of a square, there and back.
fn wandering(count: usize, seed: u64) -> Vec<Point> {
    let (rng, columns) = (&mut Rng::with_seed(seed), count.isqrt());
    let point = |index: usize| {
        let (row, step) = (index / columns, index % columns);
        let column = if row % 2 == 0 { step } else { columns - 1 - step };
        let mut near = |place: usize| 80.0 * place as f64 + between(rng, -70.0, 70.0);
        Point::new(near(column), near(row))
    };
    (0..count).map(point).collect()
}

/// One contour that crosses itself all the way.
fn thread(segments: usize, seed: u64) -> BezPath {
    let curve = |four: &[Point]| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|index| four[index]);
        CubicBez::new(b, b + (c - a) / 5.0, c - (d - b) / 5.0, c).into()
    };
    path_of(&[wandering(segments, seed).windows(4).map(curve).collect()])
}

/// The same with implied points.
fn quadratic_thread(segments: usize, seed: u64) -> BezPath {
    let curve = |three: &[Point]| {
        QuadBez::new(three[0].midpoint(three[1]), three[1], three[1].midpoint(three[2])).into()
    };
    path_of(&[wandering(segments, seed).windows(3).map(curve).collect()])
}

/// The hard outlines of the stress run, side by side.
fn sheet(segments: usize, seed: u64) -> BezPath {
    const CELL: f64 = 1500.0;
    let columns = (segments / 16).isqrt().max(1);
    let cases = (seed << 32..).map(|seed| Generator::default().case(seed).path);
    let fits = |path: &BezPath| (200.0..CELL).contains(&path.control_box().size().max_side());
    let mut sheet = BezPath::new();
    for (index, path) in cases.filter(fits).enumerate() {
        if sheet.elements().len() >= segments {
            break;
        }
        let cell = Point::new((index % columns) as f64, (index / columns) as f64);
        let shift = cell.to_vec2() * (CELL + 100.0) - path.control_box().origin().floor().to_vec2();
        sheet.extend(Affine::translate(shift) * path);
    }
    sheet
}
