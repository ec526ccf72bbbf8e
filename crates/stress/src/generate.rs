//! Hard, font-like outlines. Each is a function of its seed alone.

use fastrand::Rng;
use kurbo::{Affine, BezPath, CubicBez, Line, Point, Vec2};
use overlap_core::{FillRule, Options};

use crate::contour::{
    Contour, as_quadratics, contours_of, path_of, polygon, reversed, rounded, transformed,
};
use crate::shapes::{self, between, direction, grid_point, magnitude};
use crate::twins;

#[derive(Clone)]
pub struct Case {
    pub family: &'static str,
    pub path: BezPath,
    pub options: Options,
}

#[derive(Default)]
pub struct Generator {
    /// Real outlines to mix in, if any.
    pub glyphs: Vec<BezPath>,
}

type Family = (&'static str, fn(&mut Rng) -> Vec<Contour>);

const FAMILIES: [Family; 10] = [
    ("copies", |rng| derived(rng, &[twins::copy])),
    ("tangents", |rng| derived(rng, &[twins::touching])),
    ("shared arcs", |rng| derived(rng, &[twins::sharing_an_arc])),
    ("mixed twins", |rng| derived(rng, &[twins::copy, twins::touching, twins::sharing_an_arc])),
    ("round caps", round_caps),
    ("one point", through_one_point),
    ("scribbles", scribbles),
    ("bars", bars),
    ("retraced", retraced),
    ("interpolated", interpolated),
];

impl Generator {
    pub fn case(&self, seed: u64) -> Case {
        let rng = &mut Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let (family, contours) = if !self.glyphs.is_empty() && rng.u8(0..8) == 0 {
            ("real glyphs", self.real_glyphs(rng))
        } else {
            let (family, draw) = FAMILIES[rng.usize(0..FAMILIES.len())];
            (family, draw(rng))
        };
        let (quadratic, transform) = (rng.u8(0..4) == 0, transform(rng));
        let grid = match rng.u8(0..32) {
            0..7 => None,
            7..15 => Some(0.001),
            15..30 => Some(1.0),
            _ => Some([0.01, 0.1, 0.5, 2.0, 10.0][rng.usize(0..5)]),
        };
        let integers = rng.u8(0..if grid == Some(1.0) { 2 } else { 8 }) == 0;
        let finish = |contour: &Contour| {
            let mut contour = transformed(contour, transform);
            if integers {
                contour = rounded(&contour, 1.0);
            }
            if quadratic { as_quadratics(&contour) } else { contour }
        };
        let path = path_of(&contours.iter().map(finish).collect::<Vec<_>>());
        let mut options = Options::default().in_font_units();
        options.grid = grid;
        options.implied_points = rng.bool();
        options.keep_input_points = rng.u8(0..if grid == Some(1.0) { 8 } else { 2 }) == 0;
        options.fill_rule = match rng.u8(0..16) {
            0 => FillRule::EvenOdd,
            1 => FillRule::Positive,
            _ => FillRule::NonZero,
        };
        Case { family, path, options }
    }

    /// A glyph alone, on another, or on a near copy of itself.
    fn real_glyphs(&self, rng: &mut Rng) -> Vec<Contour> {
        let pick = |rng: &mut Rng| contours_of(&self.glyphs[rng.usize(0..self.glyphs.len())]);
        let mut contours = pick(rng);
        let (more, shift) = match rng.u8(0..5) {
            0 => (Vec::new(), Vec2::ZERO),
            1 => (contours.iter().map(|contour| twins::copy(rng, contour)).collect(), Vec2::ZERO),
            2 => (contours.clone(), direction(rng) * f64::from(rng.u8(1..80))),
            _ => (pick(rng), direction(rng) * f64::from(rng.u8(0..2) * rng.u8(0..200))),
        };
        contours.extend(more.iter().map(|contour| transformed(contour, Affine::translate(shift))));
        contours
    }
}

fn transform(rng: &mut Rng) -> Affine {
    match rng.u8(0..16) {
        0 | 1 => Affine::skew(between(rng, 0.1, 0.3), 0.0),
        2 | 3 => Affine::rotate(between(rng, 0.0, 6.3)),
        4 => Affine::rotate(magnitude(rng, -9.0, -2.0)),
        5 => Affine::scale(magnitude(rng, -4.0, -0.3)),
        6 => Affine::scale(magnitude(rng, 0.3, 2.5)),
        7 => Affine::translate(direction(rng) * magnitude(rng, 3.0, 6.0)),
        _ => Affine::IDENTITY,
    }
}

fn either_way(rng: &mut Rng, contour: Contour) -> Contour {
    if rng.u8(0..3) == 0 { reversed(&contour) } else { contour }
}

/// A shape, and others that are each made from one of those before.
fn derived(rng: &mut Rng, makers: &[fn(&mut Rng, &Contour) -> Contour]) -> Vec<Contour> {
    let mut contours = vec![shapes::any(rng)];
    for _ in 0..[1, 1, 1, 2, 2, 3, 5][rng.usize(0..7)] {
        let (make, model) = (makers[rng.usize(0..makers.len())], rng.usize(0..contours.len()));
        let twin = make(rng, &contours[model]);
        contours.push(either_way(rng, twin));
    }
    if rng.u8(0..3) == 0 {
        contours.push(shapes::any(rng));
    }
    contours
}

fn round_caps(rng: &mut Rng) -> Vec<Contour> {
    let (centre, radius) = (grid_point(rng, 1), f64::from(rng.u8(8..90)));
    let step = [1.0, 0.01, 0.001, 1e-9][rng.usize(0..4)];
    let stroke = |_| {
        let length = f64::from(rng.u16(0..500));
        rounded(&shapes::stroke(centre, direction(rng), length, radius), step)
    };
    (0..2 + centre.x as usize % 4).map(stroke).collect()
}

fn through_one_point(rng: &mut Rng) -> Vec<Contour> {
    let (centre, count) = (Point::new(300.0, 300.0), rng.usize(3..12));
    let blur = if rng.u8(0..3) == 0 { 0.0 } else { twins::nudge(rng) };
    let fan = if rng.u8(0..3) == 0 { magnitude(rng, -4.0, 0.0) } else { 6.3 };
    let blade = |_| {
        let centre = centre + direction(rng) * blur * rng.f64();
        let arm = Vec2::from_angle(between(rng, 0.0, fan)) * between(rng, 50.0, 300.0);
        let (side, bend) = (arm.turn_90() * between(rng, 0.05, 0.6), arm.turn_90() * rng.f64());
        let contour = match rng.u8(0..3) {
            0 => polygon(&[centre, centre + arm, centre + arm + side]),
            1 => polygon(&[centre - arm, centre + arm, centre + side]),
            _ => {
                let wave = CubicBez::new(centre - arm, centre - bend, centre + bend, centre + arm);
                vec![wave.into(), Line::new(centre + arm, centre + arm + side).into()]
            }
        };
        either_way(rng, contour)
    };
    (0..count).map(blade).collect()
}

fn scribbles(rng: &mut Rng) -> Vec<Contour> {
    let step = [1, 50, 100, 200, 300][rng.usize(0..5)];
    (0..rng.usize(1..4)).map(|_| shapes::scribble(rng, step)).collect()
}

fn bars(rng: &mut Rng) -> Vec<Contour> {
    let count = rng.usize(2..9);
    let bar = |_| {
        let bar = if rng.u8(0..6) == 0 {
            shapes::overshooting(rng)
        } else {
            shapes::random_rectangle(rng, 100)
        };
        either_way(rng, bar)
    };
    (0..count).map(bar).collect()
}

/// One contour that goes back over a part of itself, or round twice.
fn retraced(rng: &mut Rng) -> Vec<Contour> {
    let mut contour = shapes::any(rng);
    let tail = contour[rng.usize(0..contour.len())..].to_vec();
    let again = if rng.u8(0..4) == 0 { contour.clone() } else { reversed(&tail) };
    contour.extend(twins::copy(rng, &again));
    if rng.bool() {
        contour.extend(tail);
    }
    contours_of(&path_of(&[contour]))
}

/// Shapes that abut exactly, blurred as the instance of a variable font is.
fn interpolated(rng: &mut Rng) -> Vec<Contour> {
    let exact = if rng.bool() {
        bars(rng)
    } else {
        derived(rng, &[twins::touching, twins::sharing_an_arc])
    };
    exact.iter().map(|contour| twins::jittered(rng, contour)).collect()
}
