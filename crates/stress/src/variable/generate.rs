//! A design space, and one drawing for each of its masters. Each case is a function of its seed alone.

use std::fmt;

use fastrand::Rng;
use kurbo::{Affine, BezPath, PathEl, Point};
use overlap_core::{Direction, FillRule, Region, VariableOptions, VariablePath};

use super::letters::FAMILIES;
use crate::contour::{Contour, as_quadratics, path_of, reversed, rounded, transformed};
use crate::shapes::between;

#[derive(Clone)]
pub struct VariableCase {
    pub seed: u64,
    pub family: &'static str,
    pub path: VariablePath,
    pub options: VariableOptions,
}

/// The numbers that one master is drawn from.
pub struct Dials {
    /// Runs the same way for each master, so that they are compatible.
    pub shared: Rng,
    own: Rng,
    /// How far this master is from the default: 0 for the default itself.
    reach: f64,
}

impl Dials {
    /// A whole number that is in this range at the default, and up to `swing` off in other masters.
    pub fn number(&mut self, low: f64, high: f64, swing: f64) -> f64 {
        let default = between(&mut self.shared, low, high).round();
        default + (self.reach * between(&mut self.own, -swing, swing)).round()
    }

    /// In the square from `low` to `high`.
    pub fn point(&mut self, low: f64, high: f64, swing: f64) -> Point {
        Point::new(self.number(low, high, swing), self.number(low, high, swing))
    }
}

impl VariableCase {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let (family, draw) = FAMILIES[rng.usize(0..FAMILIES.len())];
        // Each further axis multiplies the work, and near copies have events all along their rim.
        let axes = match rng.u8(0..100) {
            _ if family == "near copies" => 1,
            0..90 => 1,
            90..99 => 2,
            _ => 3,
        };
        let lows = Vec::from_iter((0..axes).map(|_| if rng.u8(0..3) == 0 { -1.0 } else { 0.0 }));
        let (quadratic, clockwise, shared) = (rng.bool(), rng.bool(), rng.u64(..));
        let slant = Affine::skew(if rng.u8(0..8) == 0 { 0.2 } else { 0.0 }, 0.0);
        let master = |own: u64, reach: f64| {
            let finish = |contour: &Contour| {
                let contour = rounded(&transformed(contour, slant), 1.0);
                let contour = if clockwise { reversed(&contour) } else { contour };
                if quadratic { as_quadratics(&contour) } else { contour }
            };
            let mut dials =
                Dials { shared: Rng::with_seed(shared), own: Rng::with_seed(own), reach };
            path_of(&Vec::from_iter(draw(&mut dials).iter().map(finish)))
        };
        let default = master(0, 0.0);
        let variation = |(region, reach): (Region, f64)| {
            let moved = points_of(&master(rng.u64(..), reach));
            (region, moved.iter().zip(points_of(&default)).map(|(to, from)| *to - from).collect())
        };
        let regions = regions(&mut Rng::with_seed(!shared), &lows);
        let variations = Vec::from_iter(regions.into_iter().map(variation));
        let path = VariablePath::new(default, variations).expect("the masters are compatible");

        let mut options = VariableOptions::new(lows.iter().map(|&low| low..=1.0));
        options.implied_points = quadratic;
        options.few_regions = !quadratic && seed.is_multiple_of(2);
        options.tolerance = [2.0, 2.0, 2.0, 3.0, 3.0, 6.0][rng.usize(0..6)];
        match rng.u8(0..32) {
            0 => options.fill_rule = FillRule::EvenOdd,
            1 => options.direction = Direction::Clockwise,
            2 => options.switching = false,
            _ => {}
        }
        Self { seed, family, path, options }
    }
}

/// The regions of the masters, each with how far its master strays. `lows` are where the axes start.
fn regions(rng: &mut Rng, lows: &[f64]) -> Vec<(Region, f64)> {
    const UPPER: [f64; 3] = [0.0, 1.0, 1.0];
    let on = |axes: &[usize], extent: [f64; 3]| {
        Region::new((0..lows.len()).map(|at| if axes.contains(&at) { extent } else { [0.0; 3] }))
    };
    let mut regions = Vec::new();
    for (axis, &low) in lows.iter().enumerate() {
        // As in fonts, the first axis does the most.
        let reach = if axis == 0 { 1.0 } else { 0.4 };
        regions.push((on(&[axis], UPPER), reach));
        if low < 0.0 {
            regions.push((on(&[axis], [-1.0, -1.0, 0.0]), reach));
        }
        if rng.u8(0..4) == 0 {
            regions.push((on(&[axis], [0.0, between(rng, 0.2, 0.8), 1.0]), 0.3 * reach));
        }
        if axis > 0 && rng.bool() {
            regions.push((on(&[0, axis], UPPER), 0.2));
        }
    }
    regions
}

pub fn points_of(path: &BezPath) -> Vec<Point> {
    let points = |element: &PathEl| match *element {
        PathEl::MoveTo(end) | PathEl::LineTo(end) => vec![end],
        PathEl::QuadTo(handle, end) => vec![handle, end],
        PathEl::CurveTo(first, second, end) => vec![first, second, end],
        PathEl::ClosePath => Vec::new(),
    };
    path.elements().iter().flat_map(points).collect()
}

/// All that it takes to rebuild the case without the generator.
impl fmt::Display for VariableCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "seed {} ({}) with {:?}", self.seed, self.family, self.options)?;
        write!(f, "  {}", self.path.default_path().to_svg())?;
        for (region, deltas) in self.path.variations() {
            let extents = (0..self.options.ranges.len()).map(|axis| region.extent(axis));
            write!(f, "\n  {:?}:", Vec::from_iter(extents))?;
            deltas.iter().try_for_each(|delta| write!(f, " {},{}", delta.x, delta.y))?;
        }
        Ok(())
    }
}
