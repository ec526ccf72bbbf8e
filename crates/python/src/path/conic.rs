//! Rational quadratic curves, which draw an elliptical arc exactly.

use std::f64::consts::TAU;

use kurbo::{Affine, Arc, PathEl, Point, QuadBez, SvgArc, Vec2};

use super::outline::Element;

/// The widest arc that one conic draws. The margin keeps a third of a turn in one piece.
const WIDEST_ARC: f64 = TAU / 3.0 * (1.0 + 1e-6);

/// A coordinate that is this share of the radius is zero, but for the error of a sine.
const SINE_NOISE: f64 = 1e-12;

/// How often a conic is halved on the user's request, as in Skia, and how often to measure it.
const MOST_EQUAL_HALVINGS: u32 = 5;
const MOST_HALVINGS: u32 = 10;

#[derive(Clone, Copy)]
pub struct Conic {
    pub start: Point,
    pub handle: Point,
    pub end: Point,
    pub weight: f64,
}

impl Conic {
    /// Quadratics within `tolerance`. To get as many as Skia does, a halving is taken to quarter
    /// the error, though it does better.
    pub fn in_equal_parts(self, tolerance: f64) -> Vec<QuadBez> {
        let (mut parts, mut error) = (vec![self], self.error());
        for _ in 0..MOST_EQUAL_HALVINGS {
            if tolerance >= 0.0 && error > tolerance {
                parts = parts.into_iter().flat_map(Self::halves).collect();
                error /= 4.0;
            }
        }
        parts.into_iter().map(Self::quadratic).collect()
    }

    /// Quadratics within `share` of the length of its legs.
    pub fn within(self, share: f64) -> Vec<QuadBez> {
        let tolerance = share * (self.start.distance(self.handle) + self.handle.distance(self.end));
        let (mut parts, mut pending) = (Vec::new(), vec![(self, 0)]);
        while let Some((conic, depth)) = pending.pop() {
            if depth < MOST_HALVINGS && conic.error() > tolerance {
                pending.extend(conic.halves().into_iter().rev().map(|half| (half, depth + 1)));
            } else {
                parts.push(conic.quadratic());
            }
        }
        parts
    }

    fn quadratic(self) -> QuadBez {
        QuadBez::new(self.start, self.handle, self.end)
    }

    /// How far its middle is from that of the quadratic on the same points.
    fn error(self) -> f64 {
        let height = self.handle.distance(self.start.midpoint(self.end));
        height * (self.pull() - 0.5).abs()
    }

    /// The share of the way from the chord to the handle at which its middle lies.
    fn pull(self) -> f64 {
        self.weight / (1.0 + self.weight)
    }

    fn halves(self) -> [Self; 2] {
        let [first, second] = [self.start, self.end].map(|end| end.lerp(self.handle, self.pull()));
        let (middle, weight) = (first.midpoint(second), ((1.0 + self.weight) / 2.0).sqrt());
        [
            Self { start: self.start, handle: first, end: middle, weight },
            Self { start: middle, handle: second, end: self.end, weight },
        ]
    }
}

/// The conics of an arc, or a line if it has no radius or no length.
pub fn of_arc(svg: &SvgArc) -> Vec<Element> {
    let Some(arc) = Arc::from_svg_arc(svg).filter(|arc| arc.sweep_angle.is_normal()) else {
        return vec![PathEl::LineTo(svg.to).into()];
    };
    let count = (arc.sweep_angle.abs() / WIDEST_ARC).ceil() as u32;
    let step = arc.sweep_angle / f64::from(count);
    let weight = (step / 2.0).cos();
    let ellipse = Affine::scale_non_uniform(arc.radii.x, arc.radii.y)
        .then_rotate(arc.x_rotation)
        .then_translate(arc.center.to_vec2());
    let at = |steps: f64, radius: f64| {
        let point =
            ellipse * (radius * Vec2::from_angle(arc.start_angle + steps * step)).to_point();
        let clean = |value: f64| if value.abs() < SINE_NOISE * arc.radii.x { 0.0 } else { value };
        Point::new(clean(point.x), clean(point.y))
    };
    let conic = |index: u32| {
        let end = if index == count { svg.to } else { at(index.into(), 1.0) };
        Element::Conic(at(f64::from(index) - 0.5, weight.recip()), end, weight)
    };
    (1..=count).map(conic).collect()
}
