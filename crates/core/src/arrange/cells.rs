//! The winding of each contour on its own, where the arrangement knows only their sum.
//!
//! A *cell* is all of the plane that every contour winds alike. Its area is the sum over the edges
//! around it, by Green's theorem, so no face need be traced.

use std::collections::BTreeMap;

use kurbo::Point;

use super::arrangement::Arrangement;
use super::bundles::Bundle;
use super::graph::Edge;
use super::ray::{Axis, Ray};
use crate::Error;
use crate::geometry::curve::mix;
use crate::geometry::fill::Winding;

/// Where along an edge its sides are read, in turn, until they add up to the known winding.
const WITNESSES: [f64; 4] = [0.47, 0.23, 0.79, 0.09];

/// Pieces that all rays together may pass, which bounds the time to a fraction of a second.
const MAX_WORK: usize = 5_000_000;

/// Rings, ascending, each with its winding. None is zero.
pub type Cover = Vec<(u32, Winding)>;

pub struct Cell {
    pub cover: Cover,
    pub area: f64,
}

impl Cell {
    pub fn winding(&self) -> Winding {
        total(&self.cover)
    }

    pub fn winding_of(&self, ring: u32) -> Winding {
        let place = self.cover.binary_search_by_key(&ring, |&(ring, _)| ring);
        place.map_or(0, |place| self.cover[place].1)
    }
}

pub struct Cells {
    pub all: Vec<Cell>,
    /// For each bundle, the cell to its left and the one to its right.
    pub sides: Vec<[usize; 2]>,
}

impl Cells {
    pub fn of(arrangement: &Arrangement) -> Result<Self, Error> {
        let mut cells = Self { all: Vec::new(), sides: Vec::new() };
        let (mut numbers, mut work) = (BTreeMap::<Cover, usize>::new(), 0);
        for bundle in &arrangement.bundles.all {
            let mut covers = [Cover::new(), Cover::new()];
            for share in WITNESSES {
                covers = read(arrangement, bundle, share, &mut work);
                if covers.each_ref().map(total) == bundle.sides {
                    break;
                }
            }
            if work > MAX_WORK {
                return Err(Error::TooComplex);
            }
            let [left, right] = covers.map(|cover| {
                *numbers.entry(cover).or_insert_with_key(|cover| {
                    cells.all.push(Cell { cover: cover.clone(), area: 0.0 });
                    cells.all.len() - 1
                })
            });
            let area = swept_area(arrangement, bundle);
            cells.all[left].area += area;
            cells.all[right].area -= area;
            cells.sides.push([left, right]);
        }
        Ok(cells)
    }
}

fn total(cover: &Cover) -> Winding {
    cover.iter().map(|(_, winding)| winding).sum()
}

/// What a bundle adds to the area on its left.
pub fn swept_area(arrangement: &Arrangement, bundle: &Bundle) -> f64 {
    let origin = arrangement.pieces.get(0).curve.start();
    let curves = arrangement.edge(arrangement.members(bundle)[0]).curves(&arrangement.pieces);
    curves.map(|curve| curve.area_around(origin)).sum()
}

/// A ray from a point of the edge, the piece that it starts on, and whether the left side is ahead.
fn witness(arrangement: &Arrangement, edge: &Edge, share: f64) -> (Ray, u32, bool) {
    let (own, range) = edge.stretch(&arrangement.pieces, edge.joints.div_ceil(2));
    let (point, tangent) = arrangement.pieces.get(own).curve.at_with_derivative(mix(range, share));
    let axis = Axis::across(tangent);
    (Ray::new(axis, point), own, axis.has_left_ahead(tangent))
}

/// The covers to the left and to the right of a bundle.
fn read(arrangement: &Arrangement, bundle: &Bundle, share: f64, work: &mut usize) -> [Cover; 2] {
    let Arrangement { pieces, tree, .. } = arrangement;
    let members = || arrangement.members(bundle).iter().map(|&edge| arrangement.edge(edge));
    let first = arrangement.edge(arrangement.members(bundle)[0]);
    let (ray, own, left_is_ahead) = witness(arrangement, first, share);
    let mut companions: Vec<u32> = members().skip(1).map(|edge| edge.pieces[0]).collect();
    companions.sort_unstable();
    let at = |along: f64| Point::from(ray.axis.split(&Point::new(along, ray.level)));
    let mut behind = Cover::new();
    tree.pieces_between(at(f64::from(f32::MIN)), at(ray.start), |index| {
        *work += 1;
        let piece = pieces.get(index);
        let passing = ray.passing_piece(piece);
        let is_other = index != own && companions.binary_search(&index).is_err();
        if passing != 0 && is_other && ray.meeting(piece) < ray.start {
            behind.push((piece.ring, passing));
        }
    });
    let mut ahead = behind.clone();
    ahead.extend(members().map(|edge| {
        let step = if (edge.vertices == bundle.vertices) == left_is_ahead { 1 } else { -1 };
        (pieces.get(edge.pieces[0]).ring, step)
    }));
    if left_is_ahead { [ahead, behind] } else { [behind, ahead] }.map(by_ring)
}

fn by_ring(mut steps: Cover) -> Cover {
    steps.sort_unstable();
    let rings = steps.chunk_by(|a, b| a.0 == b.0);
    let sums = rings.map(|steps| (steps[0].0, steps.iter().map(|step| step.1).sum()));
    sums.filter(|&(_, winding)| winding != 0).collect()
}

/// Whether some contour may wind one area one way, and another the other way. This is much cheaper
/// than the cells, and says no to the loops at inner corners that most overlapping fonts have.
pub fn may_be_twisted(arrangement: &Arrangement) -> bool {
    let Arrangement { pieces, contacts, graph, .. } = arrangement;
    let ring_of = |piece: u32| pieces.get(piece).ring;
    let mut knots: Vec<(u32, u32)> = (contacts.all.iter().zip(&graph.vertex_of))
        .filter(|(contact, _)| ring_of(contact.pieces[0]) == ring_of(contact.pieces[1]))
        .map(|(contact, &vertex)| (ring_of(contact.pieces[0]), vertex))
        .collect();
    if knots.is_empty() {
        return false;
    }
    knots.sort_unstable();
    let mut work = 0;
    graph.edges.chunk_by(|a, b| ring_of(a.pieces[0]) == ring_of(b.pieces[0])).any(|edges| {
        let (ring, own_pieces) = (ring_of(edges[0].pieces[0]), pieces.ring_of(edges[0].pieces[0]));
        let (mut least, mut most) = (0, 0);
        let leaves_knot = |edge: &&Edge| knots.binary_search(&(ring, edge.vertices[0])).is_ok();
        edges.iter().filter(leaves_knot).any(|edge| {
            let (ray, own, left_is_ahead) = witness(arrangement, edge, WITNESSES[0]);
            let others = own_pieces.pieces.clone().filter(|&index| index != own);
            let behind: Winding = (others.map(|index| pieces.get(index)))
                .filter(|piece| ray.passing_piece(piece) != 0 && ray.meeting(piece) < ray.start)
                .map(|piece| ray.passing_piece(piece))
                .sum();
            let right = behind - Winding::from(!left_is_ahead);
            (least, most) = (least.min(right), most.max(right + 1));
            work += own_pieces.len() as usize;
            (least < 0 && most > 0) || work > MAX_WORK
        })
    })
}
