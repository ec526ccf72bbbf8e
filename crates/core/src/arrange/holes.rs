//! The white that would be ink if every contour ran as it nests.

use std::collections::BTreeMap;

use kurbo::Vec2;

use super::arrangement::Arrangement;
use super::cells::{may_be_twisted, swept_area};
use super::nesting::Nesting;
use crate::collections::disjoint_sets::DisjointSets;
use crate::geometry::fill::Fill;
use crate::{FillRule, Hole};

/// The holes of an outline that overlaps. None are found in one that is past the work limit.
pub fn find(arrangement: &Arrangement) -> Vec<Hole> {
    let may_cancel = arrangement.pieces.rings.len() > 1
        && (arrangement.ink_directions(Fill::Rule(FillRule::NonZero)) == (true, true)
            || may_be_twisted(arrangement));
    let nesting = may_cancel.then(|| Nesting::of(arrangement).ok()).flatten();
    nesting.map_or_else(Vec::new, |nesting| measure(&nesting, arrangement))
}

fn measure(nesting: &Nesting, arrangement: &Arrangement) -> Vec<Hole> {
    let bundles = &arrangement.bundles.all;
    // For each cell that is a hole, its bundles, each with 1 if the cell is on its left, or -1.
    let mut borders = BTreeMap::<usize, Vec<(usize, f64)>>::new();
    let is_hole: Vec<bool> = (nesting.cells.all.iter())
        .map(|cell| cell.winding() == 0 && nesting.corrected(cell) > 0)
        .collect();
    for (bundle, sides) in nesting.cells.sides.iter().enumerate() {
        for (cell, side) in [(sides[0], 1.0), (sides[1], -1.0)] {
            if is_hole[cell] && sides[0] != sides[1] {
                borders.entry(cell).or_default().push((bundle, side));
            }
        }
    }
    let mut holes = Vec::new();
    for border in borders.into_values() {
        let mut vertices: Vec<u32> =
            border.iter().flat_map(|&(bundle, _)| bundles[bundle].vertices).collect();
        vertices.sort_unstable();
        let ends = |bundle: usize| {
            let place = |vertex| vertices.partition_point(|&other| other < vertex) as u32;
            bundles[bundle].vertices.map(place)
        };
        let mut joined = DisjointSets::default();
        joined.reset(vertices.len());
        border.iter().for_each(|&(bundle, _)| joined.join(ends(bundle)[0], ends(bundle)[1]));
        let mut rims = BTreeMap::<u32, Rim>::new();
        for &(bundle, side) in &border {
            let rim = rims.entry(joined.root(ends(bundle)[0])).or_default();
            let bundle = &bundles[bundle];
            rim.area += side * swept_area(arrangement, bundle);
            let edge = arrangement.edge(arrangement.members(bundle)[0]);
            for curve in edge.curves(&arrangement.pieces) {
                let length = curve.rough_length();
                rim.length += length;
                rim.moment += curve.at(0.5).to_vec2() * length;
            }
        }
        holes.extend(Rim::holes(rims.into_values().collect()));
    }
    holes
}

/// A closed part of the border of a cell.
#[derive(Default)]
struct Rim {
    /// Negative around an island.
    area: f64,
    length: f64,
    /// The sum of its points, each weighted by the length that it stands for.
    moment: Vec2,
}

impl Rim {
    /// Islands are charged to the largest hole of their cell, which nearly always is its only one.
    fn holes(mut rims: Vec<Self>) -> impl Iterator<Item = Hole> {
        rims.sort_by(|a, b| b.area.total_cmp(&a.area));
        let islands: f64 = rims.iter().map(|rim| rim.area.min(0.0)).sum();
        rims[0].area += islands;
        rims.into_iter().filter(|rim| rim.area > 0.0).map(|rim| Hole {
            position: (rim.moment / rim.length).to_point(),
            area: rim.area,
            perimeter: rim.length,
        })
    }
}
