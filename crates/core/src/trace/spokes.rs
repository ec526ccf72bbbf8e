//! The order of the edges around a vertex.

use kurbo::Vec2;

use super::step::Step;
use crate::arrange::arrangement::Arrangement;
use crate::geometry::curve::{Curve, length, min, taxicab};

/// An edge as it leaves a vertex.
pub struct Spoke {
    vertex: u32,
    pub label: u32,
    curve: Curve,
    angle: f64,
}

impl Spoke {
    pub fn leaving(arrangement: &Arrangement, step: Step, label: u32) -> Self {
        let bundle = &arrangement.bundles.all[step.bundle as usize];
        Self::along(arrangement, arrangement.members(bundle)[0], step.backward, label)
    }

    pub fn along(arrangement: &Arrangement, edge: u32, backward: bool, label: u32) -> Self {
        let (pieces, edge) = (&arrangement.pieces, arrangement.edge(edge));
        let (piece, [from, to]) = edge.stretch(pieces, if backward { edge.joints } else { 0 });
        let curve = pieces.get(piece).curve.part(if backward { [to, from] } else { [from, to] });
        Self { vertex: edge.vertices[usize::from(backward)], label, curve, angle: 0.0 }
    }
}

/// The spokes of each vertex, counter-clockwise.
pub fn stars(spokes: &mut [Spoke]) -> impl Iterator<Item = &mut [Spoke]> {
    spokes.sort_by_key(|spoke| spoke.vertex);
    let together = |a: &Spoke, b: &Spoke| a.vertex == b.vertex;
    spokes.chunk_by_mut(together).for_each(sort_counter_clockwise);
    spokes.chunk_by_mut(together)
}

/// Edges often leave a vertex with one tangent, so they are ordered where they leave a diamond
/// around it, as large as the shortest allows. Inside it they do not cross.
pub fn sort_counter_clockwise(star: &mut [Spoke]) {
    let radius =
        0.9 * star.iter().map(|spoke| length(spoke.curve.chord())).fold(f64::INFINITY, min);
    for spoke in star.iter_mut() {
        let (start, chord) = (spoke.curve.start(), spoke.curve.chord());
        let diagonal = Vec2::new(1f64.copysign(chord.x), 1f64.copysign(chord.y));
        let t = spoke.curve.measured(|point| diagonal.dot(point - start)).solve(radius, [0.0, 1.0]);
        let offset = spoke.curve.at(t) - start;
        let cosine = offset.x / taxicab(offset);
        spoke.angle = if offset.y >= 0.0 { 1.0 - cosine } else { 3.0 + cosine };
    }
    star.sort_by(|a, b| a.angle.total_cmp(&b.angle));
}
