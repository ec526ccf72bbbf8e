//! Strokes of no width: what a contour draws there and back again.
//!
//! Walking a contour, an edge that undoes the one before it cancels that one, as brackets pair up.
//! So a spike of many segments is a stroke, and the slit that leads to a counter is not.

use std::collections::BTreeMap;

use kurbo::Point;

use super::arrangement::Arrangement;
use super::bundles::Bundle;
use super::graph::Edge;
use crate::Stroke;
use crate::collections::disjoint_sets::DisjointSets;

/// Strokes that touch count as one.
pub fn find(arrangement: &Arrangement) -> Vec<Stroke> {
    let bundles = &arrangement.bundles.all;
    let strokes = stroked_bundles(arrangement);
    if strokes.is_empty() {
        return Vec::new();
    }
    let mut touching = DisjointSets::default();
    touching.reset(arrangement.graph.vertex_count);
    for &index in strokes.keys() {
        touching.join(bundles[index].vertices[0], bundles[index].vertices[1]);
    }
    let mut found = BTreeMap::<u32, Sum>::new();
    for (index, is_buried_spike) in strokes {
        let bundle = &bundles[index];
        let sum = found.entry(touching.root(bundle.vertices[0])).or_default();
        for curve in arrangement.edge(arrangement.members(bundle)[0]).curves(&arrangement.pieces) {
            let length = curve.rough_length();
            sum.length += length;
            sum.buried += if is_buried_spike { length } else { 0.0 };
            if length > sum.longest {
                (sum.position, sum.longest) = (curve.at(0.5), length);
            }
        }
    }
    let stroke = |Sum { position, length, buried, .. }| Stroke {
        position,
        length,
        buried_spike: buried > length / 2.0,
    };
    found.into_values().map(stroke).collect()
}

/// The edges of one stroke, added up.
#[derive(Default)]
struct Sum {
    length: f64,
    buried: f64,
    longest: f64,
    /// The middle of the longest.
    position: Point,
}

/// Each with whether it is a buried spike.
fn stroked_bundles(arrangement: &Arrangement) -> BTreeMap<usize, bool> {
    let Arrangement { pieces, graph, bundles, .. } = arrangement;
    let ring = |edge: &Edge| pieces.get(edge.pieces[0]).ring;
    let mut strokes = BTreeMap::new();
    let same_ring =
        |pair: &[u32]| ring(arrangement.edge(pair[0])) == ring(arrangement.edge(pair[1]));
    let retraces = |bundle: &Bundle| arrangement.members(bundle).windows(2).any(same_ring);
    // Most shared edges are seams between two contours.
    if !bundles.all.iter().any(|bundle| bundle.sides == [0, 0] || retraces(bundle)) {
        return strokes;
    }
    let mut add = |index: usize, is_spike: bool| {
        let is_buried = bundles.all[index].sides.iter().any(|&side| side != 0);
        *strokes.entry(index).or_insert(true) &= is_spike && is_buried;
    };
    let mut bundle_of = vec![0; graph.edges.len()];
    for (index, bundle) in bundles.all.iter().enumerate() {
        let members = arrangement.members(bundle);
        members.iter().for_each(|&edge| bundle_of[edge as usize] = index);
        // With white on both sides it need not end in a tip: it may join two shapes.
        if bundle.sides == [0, 0] && retraces(bundle) {
            add(index, false);
        }
    }
    let undoes = |a: usize, b: usize| {
        bundle_of[a] == bundle_of[b] && graph.edges[a].vertices != graph.edges[b].vertices
    };
    let has_ink = arrangement.has_ink();
    let (mut open, mut undone, mut start) = (Vec::new(), Vec::new(), 0);
    for edges in graph.edges.chunk_by(|a, b| ring(a) == ring(b)) {
        let indices = start..start + edges.len();
        start = indices.end;
        // Its twin runs the other way. Without other ink, the two are just a way to draw nothing.
        let own_bundles = &bundle_of[indices.clone()];
        if has_ink && own_bundles.iter().all(|&index| bundles.all[index].sides == [0, 0]) {
            own_bundles.iter().for_each(|&index| add(index, false));
        }
        open.clear();
        for edge in indices {
            match open.pop_if(|last| undoes(*last, edge)) {
                Some(_) => undone.push(edge),
                None => open.push(edge),
            }
        }
        // The contour may start on a stroke.
        let around = open.iter().zip(open.iter().rev()).take_while(|&(&a, &b)| undoes(a, b));
        undone.extend(around.map(|(&edge, _)| edge));
        undone.drain(..).for_each(|edge| add(bundle_of[edge], !open.is_empty()));
    }
    strokes
}
