//! Stage 5, continued: fuse edges that run along each other between the same two vertices.

use std::ops::Range;

use super::graph::{Edge, Graph};
use super::pieces::Pieces;
use crate::collections::sorting::Sorter;
use crate::geometry::curve::{max, mix};
use crate::geometry::fill::Winding;
use crate::geometry::tolerance::Tolerance;

/// Where the gap between two edges is measured. It varies as slowly as a cubic does.
const SAMPLES: [f64; 5] = [0.5, 0.3, 0.7, 0.12, 0.88];

/// One edge, or several that count as one. It runs the way of its first member.
#[derive(Clone, Debug)]
pub struct Bundle {
    pub members: Range<u32>,
    pub vertices: [u32; 2],
    /// The winding to the left of all members, and to the right.
    pub sides: [Winding; 2],
}

#[derive(Default)]
pub struct Bundles {
    pub all: Vec<Bundle>,
    /// Two edges were a borderline distance apart.
    pub saw_near_miss: bool,
    /// Edge numbers, bundle by bundle.
    members: Vec<u32>,
    /// For each edge, the first member of its bundle.
    leaders: Vec<u32>,
    by_vertices: Vec<([u32; 2], u32)>,
    vertex_sorter: Sorter<([u32; 2], u32)>,
    member_sorter: Sorter<u32>,
}

impl Bundles {
    #[inline]
    pub fn members(&self, bundle: &Bundle) -> &[u32] {
        &self.members[bundle.members.start as usize..bundle.members.end as usize]
    }

    pub fn build(
        &mut self,
        pieces: &Pieces,
        graph: &Graph,
        may_share: bool,
        tolerance: &Tolerance,
    ) {
        let count = graph.edges.len() as u32;
        self.saw_near_miss = false;
        self.leaders.clear();
        self.leaders.extend(0..count);
        self.members.clear();
        self.members.extend(0..count);
        if may_share && self.choose_leaders(pieces, graph, tolerance) {
            let place = |&edge: &u32| (self.leaders[edge as usize], 0.0);
            self.member_sorter.sort(&mut self.members, graph.edges.len(), place);
        }
        self.all.clear();
        let mut first = 0;
        let same = |a: &u32, b: &u32| self.leaders[*a as usize] == self.leaders[*b as usize];
        for group in self.members.chunk_by(same) {
            let members = first..first + group.len() as u32;
            first = members.end;
            let vertices = graph.edges[group[0] as usize].vertices;
            self.all.push(Bundle { members, vertices, sides: [0; 2] });
        }
    }

    /// Returns whether any edges were fused. An edge of several pieces has a joint that is near
    /// nothing, or that joint would be a vertex.
    fn choose_leaders(&mut self, pieces: &Pieces, graph: &Graph, tolerance: &Tolerance) -> bool {
        let edges = &graph.edges;
        self.by_vertices.clear();
        for (index, edge) in (0..).zip(edges).filter(|(_, edge)| edge.joints == 0) {
            let [from, to] = edge.vertices;
            self.by_vertices.push(([from.min(to), from.max(to)], index));
        }
        let place = |&([low, high], _): &([u32; 2], u32)| (low, f64::from(high));
        self.vertex_sorter.sort(&mut self.by_vertices, graph.vertex_count, place);
        let mut fused = false;
        for group in self.by_vertices.chunk_by(|a, b| a.0 == b.0) {
            for (position, &(_, edge)) in group.iter().enumerate().skip(1) {
                for &(_, earlier) in &group[..position] {
                    let (own, other) =
                        (self.leaders[edge as usize], self.leaders[earlier as usize]);
                    if own == other {
                        continue;
                    }
                    let pair = [edge, earlier].map(|edge| &edges[edge as usize]);
                    let gap = gap(pieces, pair, tolerance.reach);
                    self.saw_near_miss |= tolerance.is_borderline(gap);
                    if gap > tolerance.snap {
                        continue;
                    }
                    fused = true;
                    for &(_, member) in &group[..=position] {
                        let leader = &mut self.leaders[member as usize];
                        if *leader == own.max(other) {
                            *leader = own.min(other);
                        }
                    }
                }
            }
        }
        fused
    }
}

/// The widest gap between two edges of one piece each, or any figure above `limit`.
fn gap(pieces: &Pieces, [a, b]: [&Edge; 2], limit: f64) -> f64 {
    let (first, second) = (pieces.get(a.pieces[0]), pieces.get(b.pieces[0]));
    if first.straight && second.straight {
        return 0.0;
    }
    let mut widest = 0.0;
    for share in SAMPLES {
        widest = max(widest, second.nearest(first.curve.at(mix(a.t, share))).1);
        if widest > limit {
            break;
        }
    }
    widest
}
