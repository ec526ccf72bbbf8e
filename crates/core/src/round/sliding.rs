//! Finer rounding, for a retry on outlines with slivers about as thin as the grid.
//!
//! A point of a long, gently bent curve can slide some steps along it and hardly change it. Among
//! the grid points on that way there is mostly one much closer to the curve than the nearest.

use kurbo::{Point, Vec2};

use super::grid::Grid;
use crate::geometry::curve::{Curve, length, max, min};
use crate::geometry::shape::{Degree, Segment, Shape};

/// The furthest slide, in grid steps.
const MAX_STEPS: f64 = 16.0;

/// The same as a share of the segment or the handle, so that neither turns round.
const MAX_SHARE: f64 = 0.125;

/// Moves the new points and the handles of cut segments to the grid.
pub fn slide_to_grid(shape: &mut Shape, grid: &Grid) {
    for contour in &shape.contours {
        let segments = &mut shape.segments[contour.segments.clone()];
        segments.iter_mut().for_each(|segment| slide_handles(segment, grid));
        for index in 0..segments.len() {
            let next = (index + 1) % segments.len();
            if !segments[index].end.is_new() {
                continue;
            }
            let [before, after] = [index, next].map(|index| segments[index].curve());
            let way = before.legs()[2];
            let price = max(sine(way, before.chord()), sine(way, after.chord())) / 2.0
                + sine(way, after.legs()[0]);
            let room = min(length(before.chord()), length(after.chord()));
            let point = slide(before.end(), way, price, room, grid);
            (segments[index].points[3], segments[next].points[0]) = (point, point);
        }
    }
}

/// A grid point a little way along a curve, and as little beside it towards `normal` as will do.
pub fn step_aside(curve: &Curve, normal: Vec2, least: f64, grid: &Grid) -> Option<Point> {
    let (start, step) = (curve.start(), grid.step());
    let way = normal.turn_90() * normal.cross(curve.chord()).signum();
    let steps = min(MAX_SHARE * length(curve.chord()) / step, MAX_STEPS) as i32;
    let aside = |point: &Point| normal.dot(*point - start);
    let cost = |point: &Point| aside(point) + sine(way, curve.chord()) * way.dot(*point - start);
    let candidates = (1..=steps)
        .map(|along| grid.round_point(start + (way * f64::from(along) + normal / 2.0) * step));
    let best = candidates
        .filter(|point| aside(point) > 2.0 * least)
        .min_by(|a, b| cost(a).total_cmp(&cost(b)));
    best.filter(|point| cost(point) < step / 2.0)
}

fn slide_handles(segment: &mut Segment, grid: &Grid) {
    if segment.degree == Degree::Line || segment.is_whole() {
        return;
    }
    let [start, first, second, end] = segment.points;
    let (chord, legs) = (end - start, [first - start, end - second]);
    if segment.degree == Degree::Quadratic {
        let price = max(sine(legs[0], chord), sine(legs[1], chord));
        let room = min(length(legs[0]), length(legs[1]));
        segment.points[1..3].fill(slide(first, chord, price, room, grid));
        return;
    }
    for (handle, leg) in segment.points[1..3].iter_mut().zip(legs) {
        *handle = slide(*handle, leg, sine(leg, chord), length(leg), grid);
    }
}

/// 1 where there is no direction, which rules sliding out.
fn sine(a: Vec2, b: Vec2) -> f64 {
    min(a.cross(b).abs() / (length(a) * length(b)), 1.0)
}

/// The best grid point near the line through `point`, where an error along the line counts `price`
/// times as much as one across it.
fn slide(point: Point, way: Vec2, price: f64, room: f64, grid: &Grid) -> Point {
    let steps = min(MAX_SHARE * room / grid.step(), MAX_STEPS) as i32;
    if steps == 0 || way == Vec2::ZERO || !grid.is_in_focus(point) {
        return point;
    }
    let way = way / length(way);
    let cost =
        |other: &Point| way.cross(*other - point).abs() + price * way.dot(*other - point).abs();
    let candidates = (-steps..=steps)
        .map(|step| grid.round_point(point + way * (f64::from(step) * grid.step())));
    candidates.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(point)
}
