//! Many rays at once.
//!
//! To solve a curve is one long chain of arithmetic. Here the curves are solved after all rays have
//! been cast, one after the other, so the processor overlaps them.

use super::exact::{count, is_behind};
use super::{Axis, Ray};
use crate::arrange::candidates::Tree;
use crate::arrange::pieces::Pieces;
use crate::collections::branchless_vec::BranchlessVec;
use crate::geometry::fill::Winding;

#[derive(Default)]
pub struct RayBatch {
    windings: Vec<[Winding; 2]>,
    /// A ray, a piece that has to be solved, and its step in winding.
    unsolved: BranchlessVec<(u32, u32, Winding)>,
}

impl RayBatch {
    /// [`Ray::windings`] for each ray, with its offset.
    pub fn cast(&mut self, rays: &[(Ray, f64)], pieces: &Pieces, tree: &Tree) -> &[[Winding; 2]] {
        self.windings.clear();
        self.unsolved.clear();
        for (index, &(ray, offset)) in (0..).zip(rays) {
            // Each axis gets code of its own, without the cost of choosing coordinates.
            let windings = match ray.axis {
                Axis::X => self.count(index, Ray { axis: Axis::X, ..ray }, offset, pieces, tree),
                Axis::Y => self.count(index, Ray { axis: Axis::Y, ..ray }, offset, pieces, tree),
            };
            self.windings.push(windings);
        }
        for &(index, piece, step) in self.unsolved.items() {
            let (ray, offset) = rays[index as usize];
            let ahead = ray.meeting(pieces.get(piece)) - ray.start;
            count(step, is_behind(ahead, offset), &mut self.windings[index as usize]);
        }
        &self.windings
    }

    /// The windings from the pieces that need not be solved.
    #[inline(always)]
    fn count(
        &mut self,
        index: u32,
        ray: Ray,
        offset: f64,
        pieces: &Pieces,
        tree: &Tree,
    ) -> [Winding; 2] {
        let mut windings = [0; 2];
        let plain = ray.visit_doubtful(
            offset,
            pieces,
            tree,
            #[inline(always)]
            |number, piece, step| {
                let (least, most) = ray.bounds_ahead(piece);
                let [first, last] = [is_behind(least, offset), is_behind(most, offset)];
                let is_certain = (first[0] == last[0]) & (first[1] == last[1]);
                count(step * Winding::from(is_certain), first, &mut windings);
                self.unsolved.make_room(1);
                self.unsolved.push_if(!is_certain, (index, number, step));
            },
        );
        windings.map(|winding| winding + plain)
    }
}
