//! Many rays at once.
//!
//! A single ray is one long chain of arithmetic with unpredictable branches at its end. Here each
//! step is done for all rays before the next, without such branches, so the processor overlaps them.

use super::Ray;
use super::exact::{count, is_behind};
use crate::arrange::candidates::Tree;
use crate::arrange::pieces::Pieces;
use crate::collections::branchless_vec::BranchlessVec;
use crate::geometry::fill::Winding;

#[derive(Default)]
pub struct RayBatch {
    windings: Vec<[Winding; 2]>,
    /// A ray, a node, and the pieces under it that the tree left in doubt.
    in_doubt: BranchlessVec<(u32, u32, u64)>,
    /// A ray, a piece that has to be solved, and its step in winding.
    unsolved: BranchlessVec<(u32, u32, Winding)>,
}

impl RayBatch {
    /// [`Ray::windings`] for each ray, with its offset.
    pub fn cast(&mut self, rays: &[(Ray, f64)], pieces: &Pieces, tree: &Tree) -> &[[Winding; 2]] {
        self.count_coarsely(rays, tree);
        self.count_by_strips(rays, pieces);
        for &(index, piece, step) in self.unsolved.items() {
            let (ray, offset) = rays[index as usize];
            let ahead = ray.meeting(pieces.get(piece)) - ray.start;
            count(step, is_behind(ahead, offset), &mut self.windings[index as usize]);
        }
        &self.windings
    }

    #[inline(always)]
    fn count_coarsely(&mut self, rays: &[(Ray, f64)], tree: &Tree) {
        self.windings.clear();
        self.in_doubt.clear();
        for (index, &(ray, offset)) in (0..).zip(rays) {
            let plain = ray.count_coarsely(
                offset,
                tree,
                #[inline(always)]
                |first, words| {
                    self.in_doubt.make_room(words.len());
                    for (node, lanes) in (first as u32..).zip(words) {
                        self.in_doubt.push_if(lanes != 0, (index, node, lanes));
                    }
                },
            );
            self.windings.push([plain; 2]);
        }
    }

    #[inline(always)]
    fn count_by_strips(&mut self, rays: &[(Ray, f64)], pieces: &Pieces) {
        self.unsolved.clear();
        for &(index, node, lanes) in self.in_doubt.items() {
            let ((ray, offset), windings) =
                (rays[index as usize], &mut self.windings[index as usize]);
            ray.visit_passed(
                node as usize,
                lanes,
                pieces,
                #[inline(always)]
                |number, piece, step| {
                    let (least, most) = ray.bounds_ahead(piece);
                    let [first, last] = [is_behind(least, offset), is_behind(most, offset)];
                    let is_certain = (first[0] == last[0]) & (first[1] == last[1]);
                    count(step * Winding::from(is_certain), first, windings);
                    self.unsolved.make_room(1);
                    self.unsolved.push_if(!is_certain, (index, number, step));
                },
            );
        }
    }
}
