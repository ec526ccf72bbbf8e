//! All the places where the pieces of an outline meet.

use std::mem::take;

use super::candidates::{Table, Tree};
use super::crossings::{Finder, Hit, are_apart, only_joined};
use super::pieces::Pieces;
use crate::Error;
use crate::collections::branchless_vec::BranchlessVec;
pub use crate::error::MAX_CONTACTS;
use crate::geometry::tolerance::Tolerance;

/// Pairs tested and steps of clipping, which bounds the time of one pass to seconds.
const MAX_WORK: usize = 30_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub pieces: [u32; 2],
    pub hit: Hit,
}

#[derive(Default)]
pub struct Contacts {
    pub all: Vec<Contact>,
    pub finder: Finder,
    /// Some pair met more than once, or over a zone: edges may run along each other.
    pub may_share: bool,
    /// For each piece, whether it is in such a pair.
    pub sharing: Vec<bool>,
    tables: BranchlessVec<Table>,
    close: BranchlessVec<[u32; 2]>,
}

impl Contacts {
    /// The plain joint between a piece and the next is no contact.
    pub fn find(
        &mut self,
        pieces: &Pieces,
        tree: &Tree,
        tolerance: &Tolerance,
    ) -> Result<(), Error> {
        self.all.clear();
        self.finder.reset();
        self.may_share = false;
        self.sharing.clear();
        self.sharing.resize(pieces.all.len(), false);
        for ring in &pieces.rings {
            let (first, last) = (ring.pieces.start, ring.pieces.end - 1);
            let run = &pieces.all[first as usize..=last as usize];
            for (index, pair) in (first..).zip(run.windows(2)) {
                if !only_joined(&pair[0], &pair[1], tolerance) {
                    self.add_neighbours(pieces, [index, index + 1], tolerance);
                }
            }
            if ring.closed && run.len() > 2 && !only_joined(pieces.get(last), &run[0], tolerance) {
                self.add_neighbours(pieces, [last, first], tolerance);
            }
            // The tree leaves out all pairs of consecutive pieces, also those of two rings.
            if first > 0 && !are_apart(pieces.get(first - 1), &run[0], tolerance) {
                self.add_pair(pieces, [first - 1, first], tolerance);
            }
        }
        let (mut tables, mut close) = (take(&mut self.tables), take(&mut self.close));
        tree.pairs(&mut tables, |tables| {
            self.finder.work += sift(tables, pieces, tolerance, &mut close);
            close.items().iter().all(|&pair| {
                self.add_pair(pieces, pair, tolerance);
                self.within_limits()
            }) && self.within_limits()
        });
        (self.tables, self.close) = (tables, close);
        if self.within_limits() { Ok(()) } else { Err(Error::TooComplex) }
    }

    #[inline]
    fn within_limits(&self) -> bool {
        self.finder.work <= MAX_WORK && self.all.len() <= MAX_CONTACTS
    }

    fn add_neighbours(&mut self, pieces: &Pieces, pair: [u32; 2], tolerance: &Tolerance) {
        let known = self.all.len();
        self.add_pair(pieces, pair, tolerance);
        if self.all.len() == known + 1 {
            self.all.pop();
        }
    }

    #[inline]
    fn add_pair(&mut self, pieces: &Pieces, pair: [u32; 2], tolerance: &Tolerance) {
        self.finder.meet(pieces.get(pair[0]), pieces.get(pair[1]), tolerance);
        for &hit in &self.finder.hits {
            self.all.push(Contact { pieces: pair, hit });
        }
        if self.finder.hits.len() > 1 || self.finder.saw_zone {
            self.may_share = true;
            pair.iter().for_each(|&piece| self.sharing[piece as usize] = true);
        }
    }
}

/// Leaves in `close` the pairs that a quick test cannot part, and returns how many it tested.
#[inline]
fn sift(
    tables: &[Table],
    pieces: &Pieces,
    tolerance: &Tolerance,
    close: &mut BranchlessVec<[u32; 2]>,
) -> usize {
    let mut tested = 0;
    close.clear();
    for table in tables {
        close.make_room(Table::MOST_PAIRS);
        for [a, b] in table.pairs() {
            let ring = pieces.ring_of(a);
            let are_neighbours =
                ring.closed & (ring.pieces.start == a) & (ring.pieces.end == b + 1);
            close.push_if(
                !(are_neighbours | are_apart(pieces.get(a), pieces.get(b), tolerance)),
                [a, b],
            );
            tested += 1;
        }
    }
    tested
}
