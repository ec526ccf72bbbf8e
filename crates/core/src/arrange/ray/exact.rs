//! The winding at the start of one ray: the coarse count, with the pieces in doubt solved.

use super::Ray;
use crate::arrange::candidates::{FANOUT, Tree, bits};
use crate::arrange::pieces::{Piece, Pieces};
use crate::geometry::curve::{Cubic1, max, min, span};
use crate::geometry::fill::Winding;

/// What a ray from a point on a piece finds.
#[derive(Clone, Copy)]
pub struct Reading {
    pub winding: Winding,
    /// The distance from the start to the nearest piece that is no companion, up to the margin.
    pub clearance: f64,
}

impl Ray {
    /// The winding at the start.
    pub fn winding(self, pieces: &Pieces, tree: &Tree) -> Winding {
        self.windings(0.0, pieces, tree)[0]
    }

    /// The windings at `offset` behind the start and ahead of it.
    pub fn windings(self, offset: f64, pieces: &Pieces, tree: &Tree) -> [Winding; 2] {
        let mut windings = [0; 2];
        let behind = self.visit_doubtful(
            offset,
            pieces,
            tree,
            #[inline(always)]
            |_, piece, step| {
                count(step, is_behind(self.ahead(piece, offset), offset), &mut windings)
            },
        );
        windings.map(|winding| winding + behind)
    }

    /// Reads from a point on the piece `own`, which is not counted. A tie with it is broken by
    /// index. `companions` are expected near, and `margin` is within that of the tree.
    pub fn read(
        self,
        own: u32,
        companions: &[u32],
        margin: f64,
        pieces: &Pieces,
        tree: &Tree,
    ) -> Reading {
        let (mut winding, mut clearance) = (0, margin);
        let behind = self.visit_doubtful(
            0.0,
            pieces,
            tree,
            #[inline(always)]
            |index, piece, step| {
                if index == own {
                    return;
                }
                let ahead = self.ahead(piece, margin);
                if ahead.abs() < clearance && !companions.contains(&index) {
                    clearance = ahead.abs();
                }
                winding += if ahead < 0.0 || (ahead == 0.0 && index < own) { step } else { 0 };
            },
        );
        Reading { winding: winding + behind, clearance }
    }

    /// How far ahead of the start a piece passes. Beyond `margin`, only the sign is right.
    #[inline(always)]
    fn ahead(self, piece: &Piece, margin: f64) -> f64 {
        if !piece.straight {
            let (least, most) = self.bounds_ahead(piece);
            if least > margin || most < -margin {
                return if most < 0.0 { most } else { least };
            }
        }
        self.meeting(piece) - self.start
    }

    /// The least and the most that a piece may pass ahead of the start, from the strip around its chord.
    #[inline(always)]
    pub fn bounds_ahead(self, piece: &Piece) -> (f64, f64) {
        let (Cubic1(along), Cubic1(across)) = self.view(piece);
        let slope = (along[3] - along[0]) / (across[3] - across[0]);
        let ahead = |index: usize| along[index] - self.start + slope * (self.level - across[index]);
        let (least, most) = span([0, 1, 2, 3].map(ahead));
        (
            max(least, min(along[0], along[3]) - self.start),
            min(most, max(along[0], along[3]) - self.start),
        )
    }

    /// Like [`Self::count_coarsely`], but visits each piece in doubt that the ray's line passes, with its step
    /// in winding.
    #[inline(always)]
    pub fn visit_doubtful(
        self,
        offset: f64,
        pieces: &Pieces,
        tree: &Tree,
        mut visit: impl FnMut(u32, &Piece, Winding),
    ) -> Winding {
        self.count_coarsely(
            offset,
            tree,
            #[inline(always)]
            |leaf, lanes| {
                for index in bits(lanes).map(|lane| (leaf * FANOUT + lane) as u32) {
                    let piece = pieces.get(index);
                    let passing = self.passing_piece(piece);
                    if passing != 0 {
                        visit(index, piece, passing * piece.weight());
                    }
                }
            },
        )
    }
}

/// Whether a piece that passes this far ahead of a ray's start is behind the point at `offset` behind
/// the start, and behind the one at `offset` ahead of it.
#[inline(always)]
pub fn is_behind(ahead: f64, offset: f64) -> [bool; 2] {
    [ahead < -offset, ahead < offset]
}

#[inline(always)]
pub fn count(step: Winding, is_behind: [bool; 2], windings: &mut [Winding; 2]) {
    windings[0] += step * Winding::from(is_behind[0]);
    windings[1] += step * Winding::from(is_behind[1]);
}
