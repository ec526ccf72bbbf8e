//! Stage 5: merge the meeting points into vertices, and cut the contours into edges between them.
//!
//! Merging only contracts short stretches of the true arrangement of the curves. No curve is moved,
//! so each edge keeps a true winding on either side, whatever the snap distance.

use kurbo::Point;

use super::candidates::Tree;
use super::contacts::{Contact, Contacts, MAX_CONTACTS};
use super::crossings::HitKind;
use super::pieces::{Pieces, Ring};
use crate::Error;
use crate::collections::disjoint_sets::DisjointSets;
use crate::collections::sorting::Sorter;
use crate::geometry::curve::{Curve, taxicab};
use crate::geometry::fill::Winding;
use crate::geometry::tolerance::Tolerance;

/// A place on a piece at which a vertex lies.
#[derive(Clone, Copy)]
struct Stop {
    piece: u32,
    vertex: u32,
    t: f64,
    point: Point,
}

/// A stretch of one contour from a vertex to the next, over any number of pieces.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub vertices: [u32; 2],
    /// The first and the last piece.
    pub pieces: [u32; 2],
    /// Where it starts on the first piece and ends on the last.
    pub t: [f64; 2],
    /// How many joints between pieces it passes.
    pub joints: u32,
    /// If it starts at one clear crossing: how much greater the winding is beside it than beside the
    /// edge before. Otherwise 0.
    pub step: Winding,
    /// The winding on its right. That on its left is greater by its ring's weight.
    pub right: Winding,
}

impl Edge {
    /// Its `index`th piece, and the range of that piece which it covers.
    #[inline]
    pub fn stretch(&self, pieces: &Pieces, index: u32) -> (u32, [f64; 2]) {
        let from = if index == 0 { self.t[0] } else { 0.0 };
        let to = if index == self.joints { self.t[1] } else { 1.0 };
        (pieces.ring_of(self.pieces[0]).advance(self.pieces[0], index), [from, to])
    }

    pub fn curves<'a>(&'a self, pieces: &'a Pieces) -> impl Iterator<Item = Curve> + 'a {
        (0..=self.joints).map(|index| {
            let (piece, range) = self.stretch(pieces, index);
            pieces.get(piece).curve.part(range)
        })
    }

    /// Its start (0) or its end (1).
    #[inline]
    pub fn point(&self, pieces: &Pieces, end: usize) -> Point {
        pieces.get(self.pieces[end]).curve.at(self.t[end])
    }

    #[inline]
    pub fn left(&self, pieces: &Pieces) -> Winding {
        self.right + pieces.get(self.pieces[0]).weight()
    }
}

/// A vertex has the number of its first contact. Higher numbers stand for loose ends and for the
/// starts of contours that meet nothing.
#[derive(Default)]
pub struct Graph {
    /// In order along each ring.
    pub edges: Vec<Edge>,
    pub vertex_count: usize,
    /// The vertex of each contact.
    pub vertex_of: Vec<u32>,
    /// Two stops were a borderline distance apart.
    pub saw_near_miss: bool,
    stops: Vec<Stop>,
    sorter: Sorter<Stop>,
    /// How many stops each vertex has.
    degrees: Vec<u32>,
    sets: DisjointSets,
}

impl Graph {
    pub fn build(
        &mut self,
        pieces: &Pieces,
        tree: &Tree,
        contacts: &Contacts,
        tolerance: &Tolerance,
    ) -> Result<(), Error> {
        self.stops.clear();
        self.edges.clear();
        self.saw_near_miss = false;
        self.vertex_count = contacts.all.len();
        for (vertex, contact) in (0..).zip(&contacts.all) {
            self.add_stop(pieces, contact.pieces[0], contact.hit.t[0], vertex);
            self.add_stop(pieces, contact.pieces[1], contact.hit.t[1], vertex);
        }
        for ring in pieces.rings.iter().filter(|ring| !ring.closed) {
            for (piece, t) in [(ring.pieces.start, 0.0), (ring.pieces.end - 1, 1.0)] {
                self.add_stop(pieces, piece, t, self.vertex_count as u32);
                self.vertex_count += 1;
            }
        }
        self.sets.reset(self.vertex_count);
        self.merge_stops(pieces, tolerance);
        if contacts.may_share && self.split_passers_by(pieces, tree, contacts, tolerance)? {
            self.merge_stops(pieces, tolerance);
        }
        self.degrees.clear();
        self.degrees.resize(self.vertex_count, 0);
        for stop in &mut self.stops {
            stop.vertex = self.sets.root(stop.vertex);
            self.degrees[stop.vertex as usize] += 1;
        }
        self.vertex_of.clear();
        self.vertex_of
            .extend((0..contacts.all.len() as u32).map(|contact| self.sets.root(contact)));
        self.cut_edges(pieces, contacts);
        Ok(())
    }

    /// A joint is always named as the start of the later piece.
    #[inline]
    fn add_stop(&mut self, pieces: &Pieces, mut piece: u32, mut t: f64, vertex: u32) {
        if t == 1.0 {
            let ring = pieces.ring_of(piece);
            if ring.closed || piece + 1 < ring.pieces.end {
                (piece, t) = (ring.advance(piece, 1), 0.0);
            }
        }
        // Adding zero turns -0.0 into 0.0, so that parameters sort by their bits.
        self.stops.push(Stop { piece, vertex, t: t + 0.0, point: pieces.get(piece).curve.at(t) });
    }

    fn merge_stops(&mut self, pieces: &Pieces, tolerance: &Tolerance) {
        self.sorter.sort(&mut self.stops, pieces.all.len(), |stop| (stop.piece, stop.t));
        let (snap, reach) = (tolerance.snap * tolerance.snap, tolerance.reach * tolerance.reach);
        let mut rest = self.stops.as_slice();
        while let Some(first) = rest.first() {
            let ring = pieces.ring_of(first.piece);
            for (from, to, wraps) in links(take_ring(&mut rest, ring), ring) {
                let distance = (to.point - from.point).hypot2();
                if distance <= reach && edge_between(from, to, wraps, ring).is_none_or(is_one_piece)
                {
                    self.saw_near_miss |= tolerance.is_borderline(distance.sqrt());
                    if distance <= snap {
                        self.sets.join(from.vertex, to.vertex);
                    }
                }
            }
        }
    }

    /// Gives each piece that passes through a vertex a stop there, so that edges which run along
    /// each other are cut alike. Returns whether it added any.
    fn split_passers_by(
        &mut self,
        pieces: &Pieces,
        tree: &Tree,
        contacts: &Contacts,
        tolerance: &Tolerance,
    ) -> Result<bool, Error> {
        let known = self.stops.len();
        for (index, contact) in (0..).zip(&contacts.all) {
            // Ends have been tested against every piece already.
            if contact.hit.is_end()
                || !contact.pieces.iter().any(|&piece| contacts.sharing[piece as usize])
            {
                continue;
            }
            let (point, vertex) = (contact.hit.point, self.sets.root(index));
            let first = &contacts.all[vertex as usize];
            if vertex != index && taxicab(first.hit.point - point) <= tolerance.contact {
                continue;
            }
            tree.pieces_between(point, point, |piece| {
                if !contact.pieces.contains(&piece) {
                    let (t, gap) = pieces.get(piece).nearest(point);
                    self.saw_near_miss |= tolerance.is_borderline(gap);
                    if gap <= tolerance.snap {
                        self.add_stop(pieces, piece, t, vertex);
                    }
                }
            });
            if self.stops.len() > 4 * MAX_CONTACTS {
                return Err(Error::TooComplex);
            }
        }
        Ok(self.stops.len() > known)
    }

    fn cut_edges(&mut self, pieces: &Pieces, contacts: &Contacts) {
        let mut rest = self.stops.as_slice();
        for ring in &pieces.rings {
            let stops = take_ring(&mut rest, ring);
            if stops.is_empty() {
                self.edges.push(Edge {
                    vertices: [self.vertex_count as u32; 2],
                    pieces: [ring.pieces.start, ring.pieces.end - 1],
                    t: [0.0, 1.0],
                    joints: ring.len() - 1,
                    step: 0,
                    right: 0,
                });
                self.vertex_count += 1;
            }
            for (from, to, wraps) in links(stops, ring) {
                // A monotone piece that returns to its vertex never left it.
                let leaves = |edge: &Edge| from.vertex != to.vertex || !is_one_piece(*edge);
                if let Some(mut edge) = edge_between(from, to, wraps, ring).filter(leaves) {
                    if self.degrees[from.vertex as usize] == 2 && from.t != 0.0 {
                        edge.step =
                            step_at(&contacts.all[from.vertex as usize], from.piece, pieces);
                    }
                    self.edges.push(edge);
                }
            }
        }
    }
}

/// How the winding beside `piece` changes at a contact, if that is a clear crossing.
#[inline]
fn step_at(contact: &Contact, piece: u32, pieces: &Pieces) -> Winding {
    let HitKind::Crossing { leftward } = contact.hit.kind else { return 0 };
    let is_first = contact.pieces[0] == piece;
    let weight = pieces.get(contact.pieces[usize::from(is_first)]).weight();
    if leftward == is_first { -weight } else { weight }
}

fn is_one_piece(edge: Edge) -> bool {
    edge.joints == 0
}

#[inline]
fn take_ring<'a>(stops: &mut &'a [Stop], ring: &Ring) -> &'a [Stop] {
    let count = stops.iter().take_while(|stop| stop.piece < ring.pieces.end).count();
    let (own, rest) = stops.split_at(count);
    *stops = rest;
    own
}

/// Each stop of a ring with the next, and whether the ring's start lies between them.
#[inline]
fn links<'a>(stops: &'a [Stop], ring: &Ring) -> impl Iterator<Item = (&'a Stop, &'a Stop, bool)> {
    let closing = stops.last().zip(stops.first()).filter(|_| ring.closed);
    let inner = stops.windows(2).map(|pair| (&pair[0], &pair[1], false));
    inner.chain(closing.map(|(last, first)| (last, first, true)))
}

/// `None` if the stops are one place.
#[inline]
fn edge_between(from: &Stop, to: &Stop, wraps: bool, ring: &Ring) -> Option<Edge> {
    let joints = to.piece + if wraps { ring.len() } else { 0 } - from.piece;
    if joints == 0 && from.t == to.t {
        return None;
    }
    let (joints, end) = if to.t == 0.0 { (joints - 1, 1.0) } else { (joints, to.t) };
    Some(Edge {
        vertices: [from.vertex, to.vertex],
        pieces: [from.piece, ring.advance(from.piece, joints)],
        t: [from.t, end],
        joints,
        step: 0,
        right: 0,
    })
}
