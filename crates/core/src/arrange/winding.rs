//! Stage 6: the winding on both sides of each edge.
//!
//! An edge is read by a ray from a *witness*: a point of it that is clear of all other curves. Only
//! over a lone, clear crossing is a reading carried on to the next edge. So edges are never ordered
//! by their tangents, a buried contour needs no special case, and a wrong reading shows up as a
//! vertex with more edges in than out.
//!
//! The members of a bundle may be too close to order, so they are all read on one line. Whatever
//! order they fall into there, their readings add up to the truth about the bundle.

use super::bundles::Bundles;
use super::candidates::Tree;
use super::graph::Edge;
use super::pieces::Pieces;
use super::ray::{Axis, Ray};
use crate::geometry::curve::{mix, taxicab};
use crate::geometry::fill::Winding;
use crate::geometry::tolerance::Tolerance;

/// Where along an edge to look for a witness, in turn. Odd shares miss the points of symmetry.
const WITNESSES: [f64; 9] = [0.47, 0.23, 0.79, 0.09, 0.93, 0.35, 0.63, 0.015, 0.987];

#[derive(Default)]
pub struct Windings {
    companions: Vec<u32>,
    rights: Vec<Winding>,
}

impl Windings {
    pub fn assign(
        &mut self,
        pieces: &Pieces,
        tree: &Tree,
        edges: &mut [Edge],
        bundles: &mut Bundles,
        tolerance: &Tolerance,
    ) {
        let reader = Reader { pieces, tree, margin: tolerance.clearance() };
        // The edge before, if it was read alone. Bundles come in the order of their first edges.
        let mut known: Option<(u32, Edge)> = None;
        for index in 0..bundles.all.len() {
            let members = bundles.members(&bundles.all[index]);
            if let [member] = *members {
                let edge = &mut edges[member as usize];
                let follows = |(before, earlier): &(u32, Edge)| {
                    before + 1 == member
                        && pieces.get(earlier.pieces[0]).ring == pieces.get(edge.pieces[0]).ring
                };
                edge.right = match known.filter(|known| edge.step != 0 && follows(known)) {
                    Some((_, earlier)) => earlier.right + edge.step,
                    None => reader.read_alone(edge),
                };
                known = Some((member, *edge));
                bundles.all[index].sides = [edge.left(pieces), edge.right];
                continue;
            }
            let together = self.read_together(&reader, edges, members);
            bundles.all[index].sides = together.unwrap_or_else(|| {
                for &member in members {
                    edges[member as usize].right = reader.read_alone(&edges[member as usize]);
                }
                let first = &edges[members[0] as usize];
                [first.left(pieces), first.right]
            });
        }
    }

    /// Returns the bundle's sides, or `None` if no line passes through all its members.
    fn read_together(
        &mut self,
        reader: &Reader<'_>,
        edges: &mut [Edge],
        members: &[u32],
    ) -> Option<[Winding; 2]> {
        let pieces = reader.pieces;
        self.companions.clear();
        self.companions.extend(members.iter().map(|&edge| edges[edge as usize].pieces[0]));
        let length = |&edge: &u32| {
            let edge = &edges[edge as usize];
            taxicab(edge.point(pieces, 1) - edge.point(pieces, 0))
        };
        let shortest = members.iter().min_by(|a, b| length(a).total_cmp(&length(b)))?;
        let shortest = edges[*shortest as usize];
        let mut best: Option<(f64, [Winding; 2])> = None;
        for share in WITNESSES {
            let curve = &pieces.get(shortest.pieces[0]).curve;
            let (point, tangent) = curve.at_with_derivative(mix(shortest.t, share));
            let line = Ray::new(Axis::across(tangent), point);
            let spans = |edge: &Edge| line.passing(&edge.point(pieces, 0), &edge.point(pieces, 1));
            if members.iter().any(|&edge| spans(&edges[edge as usize]) == 0) {
                continue;
            }
            self.rights.clear();
            let mut clearance = reader.margin;
            let (mut nearest, mut total) = ((f64::INFINITY, 0, 0), 0);
            for &own in &self.companions {
                let ray = Ray { start: line.meeting(pieces.get(own)), ..line };
                let reading = ray.read(own, &self.companions, reader.margin, pieces, reader.tree);
                let step = reader.step(ray, own);
                clearance = clearance.min(reading.clearance);
                self.rights.push(reading.winding + step.min(0));
                total += step;
                if (ray.start, own) < (nearest.0, nearest.1) {
                    nearest = (ray.start, own, reading.winding);
                }
            }
            if best.is_none_or(|(known, _)| clearance > known) {
                let (behind, ahead) = (nearest.2, nearest.2 + total);
                let left_is_ahead = spans(&edges[members[0] as usize]) > 0;
                best = Some((
                    clearance,
                    if left_is_ahead { [ahead, behind] } else { [behind, ahead] },
                ));
                for (&edge, &right) in members.iter().zip(&self.rights) {
                    edges[edge as usize].right = right;
                }
            }
            if clearance >= reader.margin {
                break;
            }
        }
        best.map(|(_, sides)| sides)
    }
}

struct Reader<'a> {
    pieces: &'a Pieces,
    tree: &'a Tree,
    margin: f64,
}

impl Reader<'_> {
    /// How much greater the winding is ahead of the ray's own piece than behind it.
    #[inline]
    fn step(&self, ray: Ray, own: u32) -> Winding {
        let piece = self.pieces.get(own);
        ray.passing_piece(piece) * piece.weight()
    }

    /// The winding on the right of an edge.
    #[inline]
    fn read_alone(&self, edge: &Edge) -> Winding {
        let (mut clearest, mut right) = (-1.0, 0);
        for (attempt, share) in (0..).zip(WITNESSES) {
            let middle = edge.joints.div_ceil(2);
            let index = if attempt == 0 { middle } else { (middle + attempt) % (edge.joints + 1) };
            let (own, range) = edge.stretch(self.pieces, index);
            let (point, tangent) = self.pieces.get(own).curve.at_with_derivative(mix(range, share));
            let ray = Ray::new(Axis::across(tangent), point);
            let (reading, step) =
                (ray.read(own, &[], self.margin, self.pieces, self.tree), self.step(ray, own));
            if step != 0 && reading.clearance > clearest {
                (clearest, right) = (reading.clearance, reading.winding + step.min(0));
                if clearest >= self.margin {
                    break;
                }
            }
        }
        right
    }
}
