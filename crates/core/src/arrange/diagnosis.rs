//! Reads the overlaps off an arrangement.

use std::collections::BTreeMap;

use kurbo::Point;

use super::arrangement::Arrangement;
use super::bundles::Bundle;
use super::crossings::HitKind;
use super::graph::Edge;
use super::ray::{Axis, Ray};
use crate::collections::disjoint_sets::DisjointSets;
use crate::geometry::curve::{length, mix};
use crate::geometry::fill::Winding;
use crate::geometry::shape::Shape;
use crate::{Overlap, OverlapKind};

/// Naming the contour around a nested one costs a full ray, so it stops after this many overlaps.
const NAMED_NESTINGS: usize = 1000;

#[derive(Clone, Copy)]
struct Vertex {
    /// The least and the greatest winding around it.
    windings: [Winding; 2],
    parting: bool,
    /// An edge that is not fused with another ends here.
    opens: bool,
    reported: bool,
}

#[derive(Default)]
pub struct Diagnosis {
    /// Their `segments` index the shape.
    pub overlaps: Vec<Overlap>,
    vertices: Vec<Vertex>,
    /// Vertices that only a touch lies between count as one.
    touching: DisjointSets,
    reported_rings: Vec<bool>,
}

impl Diagnosis {
    pub fn examine(&mut self, arrangement: &Arrangement) {
        self.overlaps.clear();
        self.reported_rings.clear();
        self.reported_rings.resize(arrangement.pieces.rings.len(), false);
        if !arrangement.contacts.all.is_empty() {
            self.find_shared_edges(arrangement);
            self.find_crossings(arrangement);
        }
        self.find_nested_ink(arrangement);
    }

    /// The overlaps of an input shape, with segments named by their elements.
    pub fn by_element(&self, shape: &Shape) -> Vec<Overlap> {
        let rename = |overlap: &Overlap| {
            let [a, b] = overlap.segments.map(|segment| shape.elements[segment] as usize);
            let keep_order = a <= b || overlap.kind == OverlapKind::WoundTwice;
            Overlap { segments: if keep_order { [a, b] } else { [b, a] }, ..*overlap }
        };
        self.overlaps.iter().map(rename).collect()
    }

    fn report(&mut self, arrangement: &Arrangement, kind: OverlapKind, at: Point, pair: [u32; 2]) {
        let pair = pair.map(|piece| arrangement.pieces.get(piece));
        self.reported_rings[pair[0].ring as usize] = true;
        self.reported_rings[pair[1].ring as usize] |= kind != OverlapKind::WoundTwice;
        let segments = pair.map(|piece| piece.segment as usize);
        let continues =
            |last: &Overlap| kind == OverlapKind::SharedEdge && last.segments == segments;
        if !self.overlaps.last().is_some_and(continues) {
            self.overlaps.push(Overlap { kind, position: at, segments });
        }
    }

    fn find_shared_edges(&mut self, arrangement: &Arrangement) {
        let count = arrangement.graph.vertex_count;
        let unseen = Vertex {
            windings: [Winding::MAX, Winding::MIN],
            parting: false,
            opens: false,
            reported: false,
        };
        self.vertices.clear();
        self.vertices.resize(count, unseen);
        self.touching.reset(count);
        if !arrangement.contacts.may_share {
            return;
        }
        for (contact, &vertex) in arrangement.contacts.all.iter().zip(&arrangement.graph.vertex_of)
        {
            self.vertices[vertex as usize].parting |= contact.hit.kind == HitKind::Parting;
        }
        for bundle in arrangement.bundles.all.iter().filter(|bundle| bundle.members.len() == 1) {
            bundle.vertices.iter().for_each(|&end| self.vertices[end as usize].opens = true);
        }
        for bundle in &arrangement.bundles.all {
            let [first, others @ ..] = arrangement.members(bundle) else { continue };
            if others.is_empty() {
                continue;
            }
            let edge = arrangement.edge(*first);
            if self.is_touch(arrangement, bundle, edge) {
                self.touching.join(bundle.vertices[0], bundle.vertices[1]);
                continue;
            }
            let middle = arrangement.pieces.get(edge.pieces[0]).curve.at(mix(edge.t, 0.5));
            for &other in others {
                let pair = [edge.pieces[0], arrangement.edge(other).pieces[0]];
                self.report(arrangement, OverlapKind::SharedEdge, middle, pair);
            }
            bundle.vertices.iter().for_each(|&end| self.vertices[end as usize].reported = true);
        }
    }

    /// Whether fused edges are only a touch, or the tip of a knife edge.
    fn is_touch(&self, arrangement: &Arrangement, bundle: &Bundle, edge: &Edge) -> bool {
        let Arrangement { pieces, tolerance, .. } = arrangement;
        let size = length(edge.point(pieces, 1) - edge.point(pieces, 0));
        let mut ends = bundle.vertices.iter().map(|&end| self.vertices[end as usize]);
        let tapers = bundle.members.len() == 2 && ends.any(|end| end.parting && end.opens);
        size < tolerance.shortest_seam() || (tapers && bundle.sides == [0, 0])
    }

    /// Around a crossing the winding goes n, n + 1, n + 2, n + 1; around a touch it has two values.
    fn find_crossings(&mut self, arrangement: &Arrangement) {
        for bundle in &arrangement.bundles.all {
            let [left, right] = bundle.sides;
            for end in bundle.vertices {
                let [least, most] = &mut self.vertices[self.touching.root(end) as usize].windings;
                (*least, *most) = (left.min(right).min(*least), left.max(right).max(*most));
            }
        }
        for (contact, &vertex) in arrangement.contacts.all.iter().zip(&arrangement.graph.vertex_of)
        {
            let vertex = &mut self.vertices[self.touching.root(vertex) as usize];
            if !vertex.reported && vertex.windings[1].saturating_sub(vertex.windings[0]) >= 2 {
                vertex.reported = true;
                self.report(arrangement, OverlapKind::Crossing, contact.hit.point, contact.pieces);
            }
        }
    }

    fn find_nested_ink(&mut self, arrangement: &Arrangement) {
        let pieces = &arrangement.pieces;
        for bundle in &arrangement.bundles.all {
            let [left, right] = bundle.sides;
            let deepest = if left.abs() > right.abs() { left } else { right };
            if deepest.abs() < 2 {
                continue;
            }
            let edge = arrangement.edge(arrangement.members(bundle)[0]);
            let (own, range) = edge.stretch(pieces, 0);
            if !self.reported_rings[pieces.get(own).ring as usize] {
                let point = pieces.get(own).curve.at(mix(range, 0.5));
                let around = match self.overlaps.len() {
                    ..NAMED_NESTINGS => piece_around(arrangement, point, own, deepest.signum()),
                    _ => own,
                };
                self.report(arrangement, OverlapKind::WoundTwice, point, [own, around]);
            }
        }
    }
}

/// A piece of another ring that winds around `point` the way of `sign`.
fn piece_around(arrangement: &Arrangement, point: Point, own: u32, sign: Winding) -> u32 {
    let Arrangement { pieces, tree, .. } = arrangement;
    let ray = Ray::new(Axis::X, point);
    let mut rings: BTreeMap<u32, (Winding, u32)> = BTreeMap::new();
    tree.pieces_between(Point::new(f64::from(f32::MIN), point.y), point, |index| {
        let piece = pieces.get(index);
        let passing = ray.passing_piece(piece);
        if passing != 0 && piece.ring != pieces.get(own).ring && ray.meeting(piece) < point.x {
            rings.entry(piece.ring).or_insert((0, index)).0 += passing;
        }
    });
    rings.values().find(|(winding, _)| winding.signum() == sign).map_or(own, |&(_, piece)| piece)
}
