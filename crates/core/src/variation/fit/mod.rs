//! Turns the template's points at many places into deltas that a font can store.
//!
//! Each point is a *base*, on the input's own regions, plus a *correction* that is given at each
//! node of a grid and linear between them. Points that meet anywhere share their base, so equal
//! corrections make them coincide exactly, all over a cell.
//!
//! `tracks` -> `base` -> `correction` -> `needs`, on `knots` and with `play` -> `tuples`, by `surplus`,
//! in `rows` or point by point (`single`) -> `output`

mod base;
mod correction;
pub mod knots;
mod needs;
mod output;
mod play;
mod rows;
mod single;
mod surplus;
#[cfg(test)]
mod tests;
mod tracks;
mod tuples;

use std::collections::{BTreeMap, BTreeSet};

use kurbo::{Point, Vec2};

use self::knots::Grid;
use self::tracks::Tracks;
use super::space::path::{VariablePath, VariablePoints};
use super::space::region::{Place, Steps};
use super::template::Template;
use super::template::placement::{Layout, Placements};
use super::tolerance::Limits;
use crate::geometry::curve::{lanes, point_of};
use crate::round::grid::nearest_integers;

/// What has been learned from fits that failed.
#[derive(Default)]
pub struct Repairs {
    /// Places at which every point is to be as close to its target as rounding allows.
    pub exact: BTreeSet<Place>,
    /// Points to be moved off their targets: by place, and by their name in the [`Layout`].
    pub moved: BTreeMap<(Place, (usize, usize)), Point>,
    /// How often points have been moved at each place.
    pub nudges: BTreeMap<Place, usize>,
}

pub struct Problem<'a> {
    pub input: &'a VariablePath,
    pub ranges: &'a [[Steps; 2]],
    /// It has a sample at each node of `grid` and at each peak of the input's regions.
    pub template: &'a Template,
    pub grid: &'a Grid,
    pub repairs: &'a Repairs,
    pub limits: &'a Limits,
    pub implied_points: bool,
    pub few_regions: bool,
}

pub struct Fit {
    pub layout: Layout,
    pub points: VariablePoints,
    /// Whether a point is implied by its neighbours.
    pub is_implied: Vec<bool>,
    /// Whether a point is one of the input, with its deltas.
    pub is_kept: Vec<bool>,
}

impl Problem<'_> {
    pub fn fit(&self, mut placements: Placements) -> Fit {
        let is_implied = self.implied(&placements);
        for ((place, name), &point) in &self.repairs.moved {
            let index = placements.layout.points.iter().position(|other| other == name);
            if let Some((sample, index)) = self.template.sample_at(place).zip(index) {
                placements.targets[sample][index] = point;
            }
        }
        let tracks = Tracks::new(self, &placements, is_implied);
        let mut points = self.base(&tracks, &placements.targets);
        self.correct(&tracks, &placements.targets, &mut points);
        let neighbours = placements.layout.neighbours();
        for point in (0..neighbours.len()).filter(|&point| tracks.is_implied[point]) {
            let [before, after] = neighbours[point];
            points.default[point] = points.default[before].midpoint(points.default[after]);
            for deltas in points.variations.values_mut() {
                deltas[point] = (deltas[before] + deltas[after]) / 2.0;
            }
        }
        let is_kept = (0..neighbours.len()).map(|point| tracks.is_fixed(point)).collect();
        Fit { layout: placements.layout, points, is_implied: tracks.is_implied, is_kept }
    }

    fn sample(&self, place: &[Steps]) -> usize {
        self.template.sample_at(place).expect("nodes and peaks are sampled before a fit")
    }
}

/// Halves round up, as in font compilers.
pub fn rounded(vector: Vec2) -> Vec2 {
    point_of(nearest_integers(lanes(vector.to_point()))).to_vec2()
}
