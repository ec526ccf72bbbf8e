//! The tree against a look at every piece.

use std::collections::BTreeSet;

use kurbo::{Rect, Shape};
use overlap_stress::large::field;

use super::Table;
use crate::arrange::arranged_shape::ArrangedShape;
use crate::arrange::arrangement::Arrangement;
use crate::arrange::ray::batch::RayBatch;
use crate::arrange::ray::{Axis, Ray};
use crate::collections::branchless_vec::BranchlessVec;
use crate::geometry::fill::Winding;
use crate::geometry::shape::OpenContours;
use crate::geometry::tolerance::{Tolerance, Units};

/// Trees of one to three levels over two operands. A far speck crowds all else into a few cells.
fn arrangements() -> impl Iterator<Item = Arrangement> {
    [(8, 0.0), (120, 0.0), (120, 9e6), (600, 0.0), (1400, 9e6)].into_iter().map(
        |(segments, far)| {
            let (mut first, second) = (field(segments, 1), field(segments, 2));
            first.extend(Rect::new(far, far, far + 1.0, far + 1.0).path_elements(0.1));
            let mut arranged = ArrangedShape::default();
            arranged
                .read(&[first.elements(), second.elements()], OpenContours::SetAside, Units::Font)
                .unwrap();
            arranged.arrangement.index(
                &arranged.shape,
                arranged.scale,
                Tolerance::repair(arranged.scale, 0.5),
            );
            arranged.arrangement
        },
    )
}

#[test]
fn every_pair_of_boxes_that_meet_is_found_once() {
    for Arrangement { pieces, tree, tolerance, .. } in arrangements() {
        let mut found = BTreeSet::new();
        tree.pairs(&mut BranchlessVec::default(), |tables| {
            for [a, b] in tables.iter().flat_map(Table::pairs) {
                assert!(a + 1 < b && found.insert((a, b)));
            }
            true
        });
        let count = pieces.all.len() as u32;
        for (a, b) in (0..count).flat_map(|a| (a + 2..count).map(move |b| (a, b))) {
            let meet = pieces.get(a).box_meets(pieces.get(b), 2.0 * tolerance.reach);
            assert!(!meet || found.contains(&(a, b)), "{a} and {b} of {count}");
        }
    }
}

#[test]
fn a_ray_counts_each_piece_behind_it_once() {
    for Arrangement { pieces, tree, .. } in arrangements() {
        // Level with joints, where cells cannot decide, and beyond the cells.
        let starts = pieces.all.iter().map(|piece| piece.curve.start());
        for (point, axis) in starts.zip([Axis::X, Axis::Y, Axis::Y].into_iter().cycle()) {
            for shift in [0.37, -0.011, 1e9] {
                let mut ray = Ray::new(axis, point);
                ray.start += shift;
                let passed = pieces.all.iter().filter(|piece| ray.passing_piece(piece) != 0);
                let behind = passed.filter(|piece| ray.meeting(piece) < ray.start);
                let expected: Winding =
                    behind.map(|piece| ray.passing_piece(piece) * piece.weight()).sum();
                assert_eq!(ray.winding(&pieces, &tree), expected, "{point:?} {axis:?} {shift}");
            }
        }
    }
}

#[test]
fn a_volley_finds_what_its_rays_find_one_by_one() {
    for Arrangement { pieces, tree, .. } in arrangements() {
        let on_pieces = pieces.all.iter().map(|piece| piece.curve.at_with_derivative(0.3));
        let rays = on_pieces.map(|(point, tangent)| Ray::new(Axis::across(tangent), point));
        let rays: Vec<_> = rays.zip([0.001, 0.7, 25.0].into_iter().cycle()).collect();
        let alone = |&(ray, offset): &(Ray, f64)| ray.windings(offset, &pieces, &tree);
        let expected: Vec<_> = rays.iter().map(alone).collect();
        assert_eq!(RayBatch::default().cast(&rays, &pieces, &tree), expected);
    }
}
