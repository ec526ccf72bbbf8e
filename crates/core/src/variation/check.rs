//! Whether a variable outline overlaps at one location.
//!
//! At the default this is the static check. Elsewhere points lie between the whole units at which
//! deltas are stored, so the sides of a sharp wedge can cross by a hair. Such an overlap is passed over
//! if it is thinner than [`THINNEST_OVERLAP`], unless it draws a line through the ink.

use kurbo::{BezPath, PathEl, Point};

use super::tolerance::{LONGEST_HAIRLINE, THINNEST_OVERLAP};
use crate::arrange::arrangement::Arrangement;
use crate::arrange::bundles::Bundle;
use crate::arrange::ray::{Axis, Ray};
use crate::collections::disjoint_sets::DisjointSets;
use crate::geometry::curve::{Curve, length};
use crate::geometry::fill::{Fill, Winding};
use crate::geometry::tolerance::Units;
use crate::remove::engine::{Engine, with_engine};
use crate::{Error, FillRule, Overlap, OverlapKind};

/// Where along each piece the width of the area beside it is measured.
const SHARES: [f64; 5] = [0.5, 0.28, 0.72, 0.08, 0.92];

/// What is passed over away from the default.
#[derive(Clone, Copy)]
struct Leniency {
    thickness: f64,
    seam: f64,
}

const OF_THE_CHECK: Leniency = Leniency { thickness: THINNEST_OVERLAP, seam: LONGEST_HAIRLINE };
/// A result is held to less where it is looked at, so that it passes between those places too.
const OF_RESULTS: Leniency =
    Leniency { thickness: 0.8 * THINNEST_OVERLAP, seam: 0.4 * LONGEST_HAIRLINE };

/// Where the path overlaps. With `exactly`, however thinly.
pub fn overlap_in(path: &BezPath, exactly: bool) -> Result<Option<Point>, Error> {
    with_engine(|engine| overlap(engine, path, (!exactly).then_some(OF_THE_CHECK)))
}

/// As [`overlap_in`], but stricter, and ink that is not wound the way of `sign` counts too.
pub fn fault_in(result: &BezPath, exactly: bool, sign: Winding) -> Result<Option<Point>, Error> {
    with_engine(|engine| {
        let overlap = overlap(engine, result, (!exactly).then_some(OF_RESULTS))?;
        let arrangement = &engine.input.arrangement;
        Ok(overlap.or_else(|| match exactly {
            true => arrangement.ink_running(-sign).next().map(|(point, _)| point),
            false => arrangement.bundles.all.iter().find_map(|bundle| {
                thick(arrangement, bundle, OF_RESULTS.thickness, &|winding| winding * sign < 0)
            }),
        }))
    })
}

fn overlap(
    engine: &mut Engine,
    path: &BezPath,
    leniency: Option<Leniency>,
) -> Result<Option<Point>, Error> {
    let overlaps = engine.find(path.elements(), Units::Font)?;
    let Some(first) = overlaps.first() else { return Ok(None) };
    let Some(leniency) = leniency else { return Ok(Some(first.position)) };
    let arrangement = &engine.input.arrangement;
    Ok(seam(arrangement, path, &overlaps, leniency.seam)
        .or_else(|| thick_overlap(arrangement, leniency.thickness)))
}

/// A long edge that bounds no ink, where two contours meet or edges coincide.
fn seam(
    arrangement: &Arrangement,
    path: &BezPath,
    overlaps: &[Overlap],
    longest: f64,
) -> Option<Point> {
    let joins_contours = |overlap: &Overlap| {
        let [a, b] = overlap.segments;
        path.elements()[a.min(b)..a.max(b)].iter().any(|el| matches!(el, PathEl::MoveTo(_)))
    };
    let between_contours = overlaps.iter().any(joins_contours);
    let shared = overlaps.iter().any(|overlap| overlap.kind == OverlapKind::SharedEdge);
    let is_seam = |bundle: &&Bundle| {
        let is_inner = (bundle.sides[0] == 0) == (bundle.sides[1] == 0);
        // On the rim, one of the edges is the rim itself.
        ((is_inner && between_contours)
            || (shared && bundle.members.len() > 1 + usize::from(!is_inner)))
            && curves(arrangement, bundle).map(|curve| length(curve.chord())).sum::<f64>() > longest
    };
    let bundle = arrangement.bundles.all.iter().find(is_seam)?;
    curves(arrangement, bundle).next().map(|curve| curve.at(0.5))
}

/// Thick ink that is wound twice, or that runs against thick ink to which it is joined.
fn thick_overlap(arrangement: &Arrangement, thickness: f64) -> Option<Point> {
    let bundles = &arrangement.bundles.all;
    let thick = |bundle: &Bundle, holds: &dyn Fn(Winding) -> bool| {
        thick(arrangement, bundle, thickness, holds)
    };
    let doubled = bundles.iter().find_map(|bundle| thick(bundle, &|winding| winding.abs() > 1));
    doubled.or_else(|| {
        let mut joined = DisjointSets::default();
        joined.reset(arrangement.graph.vertex_count);
        bundles.iter().for_each(|bundle| joined.join(bundle.vertices[0], bundle.vertices[1]));
        let mut seen = vec![[None; 2]; arrangement.graph.vertex_count];
        bundles.iter().find_map(|bundle| {
            let seen = &mut seen[joined.root(bundle.vertices[0]) as usize];
            for (seen, sign) in seen.iter_mut().zip([1, -1]) {
                *seen = seen.or_else(|| thick(bundle, &|winding| winding * sign > 0));
            }
            // The lesser of the two is the loop, and so the place to name.
            seen[0].zip(seen[1]).map(|(positive, negative)| {
                let area = arrangement.signed_ink(Fill::Rule(FillRule::NonZero));
                if area > 0.0 { negative } else { positive }
            })
        })
    })
}

fn curves<'a>(arrangement: &'a Arrangement, bundle: &Bundle) -> impl Iterator<Item = Curve> + 'a {
    arrangement.edge(arrangement.members(bundle)[0]).curves(&arrangement.pieces)
}

/// The centre of a disc beside a bundle, all over which `holds` is true.
fn thick(
    arrangement: &Arrangement,
    bundle: &Bundle,
    thickness: f64,
    holds: &dyn Fn(Winding) -> bool,
) -> Option<Point> {
    let side = bundle.sides.iter().position(|&winding| holds(winding))?;
    let winding = |point| Ray::new(Axis::X, point).winding(&arrangement.pieces, &arrangement.tree);
    let mut spots =
        curves(arrangement, bundle).flat_map(|curve| SHARES.map(|t| curve.at_with_derivative(t)));
    spots.find_map(|(point, tangent)| {
        let along = tangent * (thickness / 2.0 / length(tangent));
        let across = along.turn_90() * if side == 0 { 1.0 } else { -1.0 };
        let centre = point + across;
        let disc = [centre + across, centre, centre + along, centre - along];
        (along.is_finite() && disc.into_iter().all(|point| holds(winding(point)))).then_some(centre)
    })
}
