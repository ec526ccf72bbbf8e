//! Single contours of the kinds that fonts are drawn from.

use fastrand::Rng;
use kurbo::{Affine, CubicBez, Line, ParamCurve, PathSeg, Point, QuadBez, Vec2};

use crate::contour::{Contour, polygon, transformed};

/// The handle length that makes a cubic a quarter circle.
const CIRCLE: f64 = 0.552_284_749_8;

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// Evenly spread over the orders of magnitude from `10^low` to `10^high`.
pub fn magnitude(rng: &mut Rng, low: f64, high: f64) -> f64 {
    10f64.powf(between(rng, low, high))
}

pub fn direction(rng: &mut Rng) -> Vec2 {
    match rng.u8(0..3) {
        0 => [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][rng.usize(0..4)].into(),
        _ => Vec2::from_angle(between(rng, 0.0, std::f64::consts::TAU)),
    }
}

pub fn grid_point(rng: &mut Rng, step: u32) -> Point {
    let mut coordinate = || f64::from(rng.u32(0..=600 / step) * step);
    Point::new(coordinate(), coordinate())
}

pub fn oval(centre: Point, radii: Vec2, tension: f64) -> Contour {
    let arms = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)];
    let arm = |index: usize| Vec2::new(arms[index % 4].0 * radii.x, arms[index % 4].1 * radii.y);
    let quarter = |index: usize| {
        let (from, to) = (arm(index), arm(index + 1));
        let (start, end) = (centre + from, centre + to);
        CubicBez::new(start, start + to * tension, end + from * tension, end).into()
    };
    (0..4).map(quarter).collect()
}

pub fn circle(centre: Point, radius: f64) -> Contour {
    oval(centre, Vec2::new(radius, radius), CIRCLE)
}

pub fn random_oval(rng: &mut Rng) -> Contour {
    let radii = Vec2::new(f64::from(rng.u32(20..300)), f64::from(rng.u32(20..300)));
    let tension = if rng.bool() { CIRCLE } else { between(rng, 0.45, 1.0) };
    oval(grid_point(rng, 50), radii, tension)
}

pub fn rectangle(low: Point, high: Point) -> Contour {
    polygon(&[low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)])
}

pub fn random_rectangle(rng: &mut Rng, step: u32) -> Contour {
    let low = grid_point(rng, step);
    let mut side = || f64::from(rng.u32(1..=300 / step) * step);
    rectangle(low, low + Vec2::new(side(), side()))
}

/// A straight stroke with round caps.
pub fn stroke(start: Point, along: Vec2, length: f64, radius: f64) -> Contour {
    let (near, far) = (circle(Point::ZERO, radius), circle(Point::new(length, 0.0), radius));
    let side = |from: PathSeg, to: PathSeg| Line::new(from.end(), to.start()).into();
    let level =
        vec![near[1], near[2], side(near[2], far[3]), far[3], far[0], side(far[0], near[1])];
    transformed(&level, Affine::new([along.x, along.y, -along.y, along.x, start.x, start.y]))
}

/// Lines and curves through points of a coarse grid, with handles on it too: loops, cusps,
/// retraced edges and handles of no length all come about by chance.
pub fn scribble(rng: &mut Rng, step: u32) -> Contour {
    let start = grid_point(rng, step);
    let (count, kinds) = (rng.usize(1..7), [0..1, 0..2, 1..2, 0..5, 2..5][rng.usize(0..5)].clone());
    let mut from = start;
    let segment = |index: usize| {
        let to = if index + 1 == count && rng.bool() { start } else { grid_point(rng, step) };
        let from = std::mem::replace(&mut from, to);
        match rng.u8(kinds.clone()) {
            0 => Line::new(from, to).into(),
            1 => QuadBez::new(from, grid_point(rng, step), to).into(),
            2 => CubicBez::new(from, from, grid_point(rng, step), to).into(),
            _ => CubicBez::new(from, grid_point(rng, step), grid_point(rng, step), to).into(),
        }
    };
    (0..count).map(segment).collect()
}

/// A smooth closed curve with no points at its extremes.
pub fn blob(rng: &mut Rng) -> Contour {
    let (centre, count) = (grid_point(rng, 100), rng.usize(3..9));
    let corner = |index: usize| {
        let angle = std::f64::consts::TAU * (index as f64 + rng.f64()) / count as f64;
        centre + Vec2::from_angle(angle) * between(rng, 40.0, 300.0)
    };
    let points: Vec<_> = (0..count).map(corner).collect();
    let segment = |index: usize| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|offset| points[(index + offset) % count]);
        CubicBez::new(b, b + (c - a) / 5.0, c - (d - b) / 5.0, c).into()
    };
    (0..count).map(segment).collect()
}

/// One cubic with a cusp, a tiny loop or a near cusp.
pub fn cusp(rng: &mut Rng) -> Contour {
    let (width, height) = (f64::from(rng.u32(20..400)), f64::from(rng.u32(20..400)));
    let excess = if rng.bool() { 0.0 } else { magnitude(rng, -7.0, 1.5) * direction(rng).x };
    let cubic =
        CubicBez::new((width, 0.0), (-excess, height), (width + excess, height), (0.0, 0.0));
    transformed(&vec![cubic.into()], Affine::translate(grid_point(rng, 50).to_vec2()))
}

/// A rectangle with one side a straight cubic whose handles may overshoot its ends.
pub fn overshooting(rng: &mut Rng) -> Contour {
    let mut contour = random_rectangle(rng, 50);
    let side = &mut contour[rng.usize(0..4)];
    let (start, end) = (side.start(), side.end());
    let mut handle = || start.lerp(end, f64::from(rng.i8(-6..12)) / 5.0);
    *side = CubicBez::new(start, handle(), handle(), end).into();
    contour
}

pub fn any(rng: &mut Rng) -> Contour {
    match rng.u8(0..12) {
        0..4 => random_oval(rng),
        4..6 => blob(rng),
        6 => random_rectangle(rng, 50),
        7 => stroke(
            grid_point(rng, 50),
            direction(rng),
            between(rng, 0.0, 400.0),
            between(rng, 10.0, 60.0),
        ),
        8 => cusp(rng),
        9 => overshooting(rng),
        _ => scribble(rng, 100),
    }
}
