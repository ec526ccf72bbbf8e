//! Draws the boundary at one location with the contours of another, close by.
//!
//! Just before two shapes meet, or a counter closes, the contours that they are about to have draw
//! nearly the same shape. That leaves some room for where a switch between the two is put.

use kurbo::Point;

use super::{Edge, Ring, Tracer};
use crate::geometry::curve::length;
use crate::variation::tolerance::{Limits, SAME_POINT};

/// A crossing of the same two segments within this many tolerances is the same crossing.
const FARTHEST_SLIDE: f64 = 12.0;

/// The `lent` rings, moved to where the input has these points and the boundary is `own`.
pub fn borrow(
    lent: &[Ring],
    own: &[Ring],
    points: &[Point],
    tracer: &Tracer,
    limits: &Limits,
) -> Vec<Ring> {
    let borrow_ring = |ring: &Ring| {
        let mut edges = ring.edges.clone();
        let count = edges.len();
        let mut joints = Vec::with_capacity(count);
        for (index, next) in (0..count).map(|index| (index, (index + 1) % count)) {
            let elements = [edges[index].marks[1].element, edges[next].marks[0].element];
            let distance =
                |[arriving, _]: &[&Edge; 2]| length(arriving.end() - ring.edges[index].end());
            let same = joints_of(own)
                .filter(|[a, b]| [a.marks[1].element, b.marks[0].element] == elements)
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .filter(|joint| distance(joint) < FARTHEST_SLIDE * limits.tolerance);
            if let Some([arriving, leaving]) = same {
                (edges[index].marks[1], edges[next].marks[0]) =
                    (arriving.marks[1], leaving.marks[0]);
            }
            joints.push(same.map(|[arriving, _]| arriving.end()));
        }
        for edge in &mut edges {
            edge.segment.points = tracer.between(edge.marks, points).points;
        }
        for (index, joint) in joints.into_iter().enumerate() {
            let (end, start) = (edges[index].end(), edges[(index + 1) % count].start());
            let between = if length(end - start) < SAME_POINT { end } else { end.midpoint(start) };
            edges[index].segment.points[3] = joint.unwrap_or(between);
            edges[(index + 1) % count].segment.points[0] = joint.unwrap_or(between);
        }
        Ring { edges, ..*ring }
    };
    lent.iter().map(borrow_ring).collect()
}

/// Each edge, with the one that follows it.
fn joints_of(rings: &[Ring]) -> impl Iterator<Item = [&Edge; 2]> {
    rings
        .iter()
        .flat_map(|ring| ring.edges.iter().zip(ring.edges.iter().cycle().skip(1)).map(Into::into))
}
