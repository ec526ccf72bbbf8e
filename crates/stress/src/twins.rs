//! Contours made from another, so that the two nearly or exactly coincide.

use fastrand::Rng;
use kurbo::{Affine, Line, ParamCurve, ParamCurveDeriv, PathSeg, Point, Vec2};

use crate::contour::{Contour, moved, polygon, rounded, transformed};
use crate::shapes::{between, circle, direction, grid_point, magnitude};

/// From far below any tolerance up to a unit.
pub fn nudge(rng: &mut Rng) -> f64 {
    let low = if rng.bool() { -9.0 } else { -4.0 };
    magnitude(rng, low, 0.0)
}

pub fn jittered(rng: &mut Rng, contour: &Contour) -> Contour {
    let (size, share) = (if rng.u8(0..5) == 0 { 1.0 } else { nudge(rng) }, between(rng, 0.1, 1.3));
    moved(contour, |point| if rng.f64() < share { point + direction(rng) * size } else { point })
}

fn split(rng: &mut Rng, contour: &Contour) -> Contour {
    let cut = |segment: &PathSeg| {
        let t = match rng.u8(0..8) {
            0..3 => return vec![*segment],
            3 => 0.5,
            4 => magnitude(rng, -6.0, -1.0),
            _ => rng.f64(),
        };
        vec![segment.subsegment(0.0..t), segment.subsegment(t..1.0)]
    };
    contour.iter().flat_map(cut).collect()
}

fn perhaps_rounded(rng: &mut Rng, contour: Contour) -> Contour {
    match rng.usize(0..7) {
        digits @ 0..5 => rounded(&contour, [1.0, 0.1, 0.01, 0.001, 0.0001][digits]),
        _ => contour,
    }
}

/// A point of the contour, often one of its own, and the unit tangent there.
fn place_on(rng: &mut Rng, contour: &Contour) -> (Point, Vec2) {
    let segment = contour[rng.usize(0..contour.len())];
    let t = [0.0, 0.5, rng.f64()][rng.usize(0..3)];
    let tangent = match segment {
        PathSeg::Line(line) => line.p1 - line.p0,
        curve => curve.to_cubic().deriv().eval(t).to_vec2(),
    };
    (segment.eval(t), if tangent.hypot() > 0.0 { tangent.normalize() } else { Vec2::new(1.0, 0.0) })
}

/// A copy of the whole contour.
pub fn copy(rng: &mut Rng, contour: &Contour) -> Contour {
    let pivot = if rng.bool() { place_on(rng, contour).0 } else { grid_point(rng, 100) };
    match rng.u8(0..9) {
        0 => contour.clone(),
        1 => transformed(contour, Affine::translate(direction(rng) * nudge(rng))),
        2 => transformed(contour, Affine::rotate_about(nudge(rng) / 200.0, pivot)),
        3 => transformed(contour, Affine::scale_about(1.0 + nudge(rng) / 50.0, pivot)),
        4 | 5 => jittered(rng, contour),
        6 => {
            let parts = split(rng, contour);
            jittered(rng, &parts)
        }
        _ => {
            let parts = split(rng, contour);
            perhaps_rounded(rng, parts)
        }
    }
}

/// Reuses a stretch of the contour, and closes it through a point of its own.
pub fn sharing_an_arc(rng: &mut Rng, contour: &Contour) -> Contour {
    let parts = split(rng, contour);
    let first = rng.usize(0..parts.len());
    let mut arc: Contour = parts[first..].iter().copied().take(rng.usize(1..4)).collect();
    arc.push(Line::new(arc[arc.len() - 1].end(), grid_point(rng, 10)).into());
    if rng.u8(0..4) == 0 { jittered(rng, &arc) } else { perhaps_rounded(rng, arc) }
}

/// A circle, a bar or a corner that touches the contour, or nearly.
pub fn touching(rng: &mut Rng, contour: &Contour) -> Contour {
    let (point, tangent) = place_on(rng, contour);
    let normal = if rng.bool() { tangent.turn_90() } else { -tangent.turn_90() };
    let point = point + normal * nudge(rng) * f64::from(rng.i8(-1..=1));
    let (size, width) =
        (magnitude(rng, 1.0, 3.0).round(), tangent * between(rng, 20.0, 200.0).round());
    let depth = normal * size;
    let shape = match rng.u8(0..5) {
        0 => polygon(&[point - width, point + width, point + width + depth, point - width + depth]),
        1 => polygon(&[point, point + width, point + width + depth, point + depth]),
        2 => polygon(&[point, point + width + depth, point - width + depth]),
        3 => transformed(contour, Affine::reflect(point, tangent)),
        _ => {
            let frame = Affine::new([normal.x, normal.y, -normal.y, normal.x, point.x, point.y]);
            transformed(&circle(Point::new(size, 0.0), size), frame)
        }
    };
    if rng.bool() { shape } else { perhaps_rounded(rng, shape) }
}
