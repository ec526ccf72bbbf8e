//! How far a point may slide along the outline, which changes the shape far less than a move across it.
//!
//! ```text
//!                                  (o)
//!   ----(=====o=====)----         /   \
//!   on an edge, it may miss       at a corner, by no more
//!   its place by far              than its slack
//! ```

use kurbo::{Point, Vec2};

use super::tracks::Tracks;
use crate::geometry::curve::{length, max, min};
use crate::variation::tolerance::SAME_POINT;

/// A point may slide by this share of the distance to its neighbours, which keeps their order.
const SLIDE_PER_LENGTH: f64 = 0.4;

/// A curve follows a point by less than this share where it runs the way of its next leg.
const PULL_PAST_HANDLE: f64 = 0.5;

/// The square of how much farther a point may slide than at the next node. Both misses blend between them.
const GROWTH: f64 = 2.0;

/// The way in which a point may slide. Its square is the share of a squared miss that is forgiven there.
#[derive(Clone, Copy, Default)]
pub struct Play(Vec2);

impl Play {
    /// The square of what counts of a miss.
    pub fn weigh(self, miss: Vec2) -> f64 {
        miss.hypot2() - miss.dot(self.0) * miss.dot(self.0)
    }

    /// What is left of it beside a node where the point has `other`.
    pub fn beside(self, other: Self) -> Self {
        let (own, most) = (self.0.hypot2(), 1.0 - (1.0 - other.0.hypot2()) / GROWTH);
        if own > most { Self(self.0 * (most / own).sqrt()) } else { self }
    }

    /// `legs` lead to the point and from it. `beyond` go on from those that end in a handle.
    fn new(legs: [Vec2; 2], beyond: [Option<Vec2>; 2], slack: f64) -> Self {
        let lengths = legs.map(length);
        let [arriving, leaving] = [legs[0] / lengths[0], legs[1] / lengths[1]];
        if arriving.dot(leaving) <= 0.0 {
            return Self::default();
        }
        let along = (arriving + leaving) / length(arriving + leaving);
        let pull = |leg: Vec2| PULL_PAST_HANDLE * along.cross(leg).abs() / length(leg);
        let sine = beyond.into_iter().flatten().map(pull).fold(along.cross(leaving).abs(), max);
        let stiffness = max(sine, slack / (SLIDE_PER_LENGTH * min(lengths[0], lengths[1])));
        Self(along * max(1.0 - stiffness * stiffness, 0.0).sqrt())
    }
}

impl Tracks {
    /// The play of each point that is not fixed, when all are at their `targets`.
    pub fn plays(&self, targets: &[Point], slack: f64) -> Vec<Play> {
        let meet =
            |a: usize, b: usize| (targets[a] - targets[b]).hypot2() < SAME_POINT * SAME_POINT;
        let (mut plays, mut piles) = (vec![Play::default(); targets.len()], Vec::new());
        for points in self.stored.iter().filter(|_| slack > 0.0) {
            piles.clear();
            piles.extend(points.chunk_by(|&a, &b| meet(a, b)));
            // A pile around the start of the contour is in two parts.
            let is_parted = piles.len() > 1 && meet(points[0], points[points.len() - 1]);
            let count = piles.len() - usize::from(is_parted);
            let is_free =
                |(_, pile): &(usize, &&[usize])| !pile.iter().any(|&at| self.is_fixed(at));
            for (index, pile) in piles.iter().enumerate().filter(is_free).filter(|_| count > 2) {
                let around = [0, 1, 2, 3, 4].map(|step| piles[(index + count + step - 2) % count]);
                let leg = |from: usize| targets[around[from + 1][0]] - targets[around[from][0]];
                let is_handle = |at: usize| around[at].iter().all(|&point| self.is_handle[point]);
                let beyond = [is_handle(1).then(|| leg(0)), is_handle(3).then(|| leg(3))];
                let play = Play::new([leg(1), leg(2)], beyond, slack);
                pile.iter().for_each(|&point| plays[point] = play);
            }
        }
        plays
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EAST: Vec2 = Vec2::new(100.0, 0.0);
    const NORTH: Vec2 = Vec2::new(0.0, 100.0);

    /// How far a point with a slack of 1 may miss its place, to the east and to the north.
    fn reach(play: Play) -> [f64; 2] {
        [EAST, NORTH].map(|way| (1000.0 / play.weigh(way).sqrt()).round() / 10.0)
    }

    #[test]
    fn a_point_slides_along_an_edge_but_not_off_it_nor_past_a_neighbour() {
        assert_eq!(reach(Play::new([EAST, EAST], [None; 2], 1.0)), [40.0, 1.0]);
        assert_eq!(reach(Play::new([EAST, EAST / 50.0], [None; 2], 1.0)), [1.0, 1.0]);
    }

    #[test]
    fn a_corner_and_a_tight_curve_hold_a_point() {
        assert_eq!(reach(Play::new([EAST, NORTH], [None; 2], 1.0)), [1.0, 1.0]);
        assert_eq!(reach(Play::new([EAST, -EAST], [None; 2], 1.0)), [1.0, 1.0]);
        assert_eq!(reach(Play::new([EAST, EAST], [None, Some(NORTH)], 1.0)), [2.0, 1.0]);
    }

    #[test]
    fn a_point_that_is_about_to_become_a_corner_is_held_already() {
        let on_edge = Play::new([EAST, EAST], [None; 2], 1.0);
        assert_eq!(reach(on_edge.beside(Play::default())), [1.4, 1.0]);
        assert_eq!(reach(on_edge.beside(on_edge)), [40.0, 1.0]);
    }
}
