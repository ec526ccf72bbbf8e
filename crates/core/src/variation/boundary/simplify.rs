//! Takes out of a boundary what is too small to survive rounding.

use super::Edge;
use super::nearest::nearest;
use crate::geometry::curve::{length, min};
use crate::geometry::fill::Winding;
use crate::geometry::shape::{Degree, Segment};
use crate::variation::tolerance::Limits;

/// Sides that part more slowly than this make a sharp wedge.
const SHARP_SINE: f64 = 0.2;

/// Where along an edge a disc is tried.
const DISC_SHARES: [f64; 7] = [0.5, 0.35, 0.65, 0.2, 0.8, 0.07, 0.93];

/// Whether a contour is a counter, where ink is wound the way of `sign`. `None` for a speck or a sliver
/// that crossings have made.
pub fn is_counter(segments: &[Segment], sign: Winding, limits: &Limits) -> Option<bool> {
    let (area, perimeter) = area_and_perimeter(segments);
    let is_counter = area * (sign as f64) < 0.0;
    let is_new = segments.iter().any(|segment| segment.spliced);
    // The widest disc in a convex contour has between half this diameter and all of it.
    let width = 4.0 * area.abs() / perimeter;
    let is_thin = width < if is_counter { 2.0 * limits.sliver } else { limits.snap };
    (!is_new || !is_thin || holds_disc(segments, area, limits.sliver)).then_some(is_counter)
}

pub fn simplify(mut edges: Vec<Edge>, limits: &Limits) -> Vec<Edge> {
    blunt_tips(&mut edges, limits.tip);
    collapse_stubs(&mut edges, limits.stub);
    join_lines(&mut edges, limits.straightness);
    edges
}

fn area_and_perimeter(segments: &[Segment]) -> (f64, f64) {
    let origin = segments[0].points[0];
    let measures = segments.iter().map(|segment| match (segment.degree, segment.points) {
        (Degree::Line, [start, .., end]) => {
            ((start - origin).cross(end - origin) / 2.0, length(end - start))
        }
        _ => (segment.curve().area_around(origin), segment.curve().rough_length()),
    });
    measures.fold((0.0, 0.0), |(area, perimeter), own| (area + own.0, perimeter + own.1))
}

/// Whether a disc fits into a contour, beside one of its edges.
fn holds_disc(segments: &[Segment], area: f64, diameter: f64) -> bool {
    let curves = || segments.iter().map(Segment::curve);
    let mut spots = curves().flat_map(|curve| DISC_SHARES.map(|t| curve.at_with_derivative(t)));
    spots.any(|(point, tangent)| {
        let centre = point + tangent.turn_90() * (diameter / 2.0 / length(tangent)).copysign(area);
        curves().all(|other| nearest(&other, centre).1 > 0.49 * diameter)
    })
}

/// Moves the tip of each sharp wedge at a crossing back to where the wedge is `width` wide.
fn blunt_tips(edges: &mut [Edge], width: f64) {
    for index in (0..edges.len()).filter(|_| width > 0.0) {
        let next = (index + 1) % edges.len();
        if !edges[index].segment.spliced || next == index {
            continue;
        }
        let sides = [edges[index].segment.curve().part([1.0, 0.0]), edges[next].segment.curve()];
        let reach = min(length(sides[0].chord()), length(sides[1].chord()));
        // Both sides at one distance from the tip.
        let at = |distance: f64| {
            let first = distance / length(sides[0].chord());
            let point = sides[0].at(first);
            let (second, gap) = nearest(&sides[1], point);
            ([first, second], gap, length(point - sides[0].start()))
        };
        let (mut low, mut high) = (0.0, 0.9 * reach);
        for _ in 0..16 {
            let middle = (low + high) / 2.0;
            if at(middle).1 < width { low = middle } else { high = middle }
        }
        let ([first, second], gap, distance) = at(low);
        if gap < SHARP_SINE * distance && second < 1.0 {
            edges[index].trim([0.0, 1.0 - first]);
            edges[next].trim([second, 1.0]);
            // A straight side stays where it is.
            let tip = match [index, next].map(|side| edges[side].segment.degree == Degree::Line) {
                [true, false] => edges[index].end(),
                [false, true] => edges[next].start(),
                _ => edges[index].end().midpoint(edges[next].start()),
            };
            (edges[index].segment.points[3], edges[next].segment.points[0]) = (tip, tip);
        }
    }
}

fn collapse_stubs(edges: &mut Vec<Edge>, stub: f64) {
    let mut index = 0;
    while index < edges.len() && edges.len() > 2 {
        let count = edges.len();
        let (before, after) = ((index + count - 1) % count, (index + 1) % count);
        let segment = edges[index].segment;
        let is_cut = segment.spliced || edges[before].segment.spliced;
        if !is_cut || segment.curve().polygon_length() >= stub {
            index += 1;
            continue;
        }
        // A point of the input stays in preference to a crossing.
        let (point, end) = match edges[before].segment.end <= segment.end {
            true => (segment.points[0], edges[before].segment.end),
            false => (segment.points[3], segment.end),
        };
        let arriving = &mut edges[before].segment;
        (arriving.points[3], arriving.end, arriving.spliced) = (point, end, true);
        edges[after].segment.points[0] = point;
        edges.remove(index);
    }
}

fn join_lines(edges: &mut Vec<Edge>, straightness: f64) {
    let mut index = 0;
    while index < edges.len() && edges.len() > 3 {
        let next = (index + 1) % edges.len();
        let (first, second) = (edges[index], edges[next]);
        let (before, after) = (first.end() - first.start(), second.end() - second.start());
        let is_straight = first.segment.spliced
            && [first, second].iter().all(|edge| edge.segment.degree == Degree::Line)
            && before.dot(after) > 0.0
            && before.cross(after).abs() <= straightness * length(before + after);
        if is_straight {
            edges[next].segment.points[0] = first.start();
            edges[next].marks[0] = first.marks[0];
            edges.remove(index);
        } else {
            index += 1;
        }
    }
}
