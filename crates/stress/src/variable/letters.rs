//! Small drawings whose parts move: first the joins of letters, then what no designer would draw.

use kurbo::{CubicBez, Line, Point, Vec2};

use super::generate::Dials;
use crate::contour::{Contour, moved, polygon, reversed};
use crate::shapes::{self, oval, rectangle};

const TENSION: f64 = 0.56;

pub type Family = (&'static str, fn(&mut Dials) -> Vec<Contour>);

pub const FAMILIES: [Family; 12] = [
    ("flush bar", flush_bar),
    ("diagonals", diagonals),
    ("bowl", bowl),
    ("shoulder", shoulder),
    ("open corner", open_corner),
    ("sliding", sliding),
    ("joining", joining),
    ("closing counter", closing_counter),
    ("abutting", abutting),
    ("near copies", near_copies),
    ("triangles", triangles),
    ("scribble", scribble),
];

fn bar(left: f64, bottom: f64, right: f64, top: f64) -> Contour {
    rectangle(Point::new(left, bottom), Point::new(right, top))
}

fn thickness(dials: &mut Dials) -> f64 {
    dials.number(55.0, 90.0, 35.0)
}

fn disc(dials: &mut Dials, centre: Point, low: f64, high: f64) -> Contour {
    oval(centre, dials.point(low, high, 0.3 * low).to_vec2(), TENSION)
}

/// A T or an L. The edges that are flush may part by a unit or two.
fn flush_bar(dials: &mut Dials) -> Vec<Contour> {
    let slip = if dials.shared.bool() { 0.0 } else { 2.0 };
    let left = if dials.shared.bool() { 0.0 } else { dials.number(100.0, 200.0, 50.0) };
    let stem = bar(left, 0.0, left + thickness(dials), 500.0 + dials.number(0.0, slip, slip));
    vec![stem, bar(0.0, 500.0 - thickness(dials), dials.number(350.0, 450.0, 40.0), 500.0)]
}

/// An X, a V or something between.
fn diagonals(dials: &mut Dials) -> Vec<Contour> {
    let spread = if dials.shared.bool() { 0.0 } else { 150.0 };
    let stroke = |side: f64| {
        let foot = side * dials.number(0.0, spread, 10.0);
        let (head, half) = (-side * dials.number(100.0, 250.0, 40.0), thickness(dials) / 2.0);
        let corners =
            [(foot - half, 0.0), (foot + half, 0.0), (head + half, 500.0), (head - half, 500.0)];
        polygon(&corners.map(Point::from))
    };
    [1.0, -1.0].map(stroke).into()
}

/// A ring on a stem, as in a geometric b.
fn bowl(dials: &mut Dials) -> Vec<Contour> {
    let (radii, width) = (dials.point(170.0, 220.0, 20.0).to_vec2(), thickness(dials));
    let centre = Point::new(radii.x + dials.number(0.0, 25.0, 8.0), 220.0);
    let counter = oval(centre, radii - Vec2::new(width, 0.8 * width), TENSION);
    vec![bar(0.0, 0.0, width, 600.0), oval(centre, radii, TENSION), reversed(&counter)]
}

/// An arch that leaves a stem at a sharp angle, as in an r.
fn shoulder(dials: &mut Dials) -> Vec<Contour> {
    let (width, depth) = (thickness(dials), thickness(dials));
    let (x, y) = (width - dials.number(0.0, 20.0, 8.0), dials.number(200.0, 280.0, 30.0));
    let (end, lift) = (dials.number(250.0, 320.0, 40.0), dials.number(40.0, 70.0, 20.0));
    let arc = |y: f64, top: f64| {
        CubicBez::new((x, y), (x, y + 0.6 * (top - y)), (0.5 * (x + end), top), (end, top))
    };
    let (lower, upper) = (arc(y, 500.0 - depth), arc(y + lift, 500.0));
    let back = CubicBez::new(upper.p3, upper.p2, upper.p1, upper.p0);
    let arch = vec![lower.into(), Line::new(lower.p3, upper.p3).into(), back.into()];
    vec![bar(0.0, 0.0, width, 490.0), arch]
}

/// One contour whose inner corner is a small loop.
fn open_corner(dials: &mut Dials) -> Vec<Contour> {
    let (x, y) = (thickness(dials), thickness(dials));
    let (past, tilt) = (dials.point(4.0, 20.0, 8.0), dials.point(-30.0, 30.0, 15.0));
    let outer = [(0.0, 500.0), (0.0, 0.0), (400.0, 0.0), (400.0, y + tilt.y)];
    let inner = [(x - past.x, y), (x, y - past.y), (x + tilt.x, 500.0)];
    vec![polygon(&Vec::from_iter(outer.into_iter().chain(inner).map(Point::from)))]
}

/// A bar whose crossings slide past the nodes of a disc.
fn sliding(dials: &mut Dials) -> Vec<Contour> {
    let y = dials.number(-70.0, 20.0, 50.0);
    vec![disc(dials, Point::ZERO, 150.0, 200.0), bar(0.0, y, 400.0, y + thickness(dials))]
}

/// A dot or a block that meets a stem in a part of the space.
fn joining(dials: &mut Dials) -> Vec<Contour> {
    let centre = Point::new(dials.number(120.0, 160.0, 50.0), dials.number(100.0, 400.0, 40.0));
    let other = match dials.shared.bool() {
        true => disc(dials, centre, 50.0, 80.0),
        false => bar(centre.x - 65.0, centre.y, centre.x + 100.0, centre.y + thickness(dials)),
    };
    vec![bar(0.0, 0.0, thickness(dials), 500.0), other]
}

/// An A whose bar may cover its counter.
fn closing_counter(dials: &mut Dials) -> Vec<Contour> {
    let (width, apex) = (thickness(dials), dials.number(270.0, 330.0, 50.0));
    let corners = [
        (0.0, 0.0),
        (width, 0.0),
        (200.0, apex),
        (400.0 - width, 0.0),
        (400.0, 0.0),
        (200.0, 550.0),
    ];
    let y = dials.number(170.0, 230.0, 30.0);
    vec![polygon(&corners.map(Point::from)), bar(135.0, y, 265.0, y + thickness(dials))]
}

/// Blocks that share an edge exactly, in some masters or in all.
fn abutting(dials: &mut Dials) -> Vec<Contour> {
    let (seam, slip) = (thickness(dials), [0.0, 1.0, 4.0][dials.shared.usize(0..3)]);
    let (left, y) = (seam + dials.number(0.0, 0.0, slip), dials.number(-20.0, 100.0, 40.0));
    vec![bar(0.0, 0.0, seam, 300.0), bar(left, y, 300.0, y + thickness(dials))]
}

/// A shape, and a copy that drifts a few units off.
fn near_copies(dials: &mut Dials) -> Vec<Contour> {
    let first = disc(dials, Point::ZERO, 60.0, 200.0);
    let drift = dials.point(-2.0, 2.0, 8.0).to_vec2();
    vec![moved(&first, |point| point + drift), first]
}

/// Any two, of either direction. They may turn inside out.
fn triangles(dials: &mut Dials) -> Vec<Contour> {
    Vec::from_iter((0..2).map(|_| polygon(&[(); 3].map(|()| dials.point(0.0, 300.0, 30.0)))))
}

/// Loops, cusps and retraced edges, each point of which goes its own way.
fn scribble(dials: &mut Dials) -> Vec<Contour> {
    let mut contour = shapes::scribble(&mut dials.shared, 100);
    contour.truncate(3);
    vec![moved(&contour, |point| point + dials.point(0.0, 0.0, 15.0).to_vec2())]
}
