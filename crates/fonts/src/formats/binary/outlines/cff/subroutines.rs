//! Reuses the subroutines that only replaced charstrings called.
//!
//! Accented letters repeat the contours of their bases, which is most of what a subroutinizer finds.
//! So contours that recur among the new charstrings move into the freed subroutines, and the rest of
//! those are emptied. No subroutine changes its number, so no other charstring has to change.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::charstring::{CALL_GLOBAL, contour_bodies, integer};
use super::draw::Subroutine;
use super::splice::Piece;
use super::structure::{Located, Structure};
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};

const CALL_LOCAL: u8 = 10;
const RETURN: u8 = 11;
/// CFF2 has no `return`, and browsers refuse an INDEX without any data, so the number 0 is left.
const CFF2_FILLER: u8 = 139;
/// The longest call: a number of three bytes and an operator.
const CALL_BYTES: usize = 4;

/// The glyph, and the bytes of its charstring.
type Use = (usize, Range<usize>);
/// Where the local subroutines of its glyphs start, and its bytes.
type Body<'a> = (usize, &'a [u8]);

/// Shortens the new `programs`, which are by glyph, and returns the INDEXes that change. The
/// `added` subroutines follow the global ones.
pub fn reuse(
    cff: &Structure,
    freed: &BTreeSet<Subroutine>,
    added: Vec<Vec<u8>>,
    programs: &mut BTreeMap<usize, Vec<u8>>,
) -> Vec<Piece> {
    if freed.is_empty() && added.is_empty() {
        return Vec::new();
    }
    let all = cff.subfonts.iter().map(|subfont| &subfont.subrs).chain([&cff.global_subrs]);
    let mut indexes: BTreeMap<usize, Slots> =
        all.map(|subrs| (subrs.range.start, Slots::new(cff, subrs, freed))).collect();
    if let Some(global) = indexes.get_mut(&cff.global_subrs.range.start) {
        global.added = added;
    }

    let mut calls: Vec<(Use, Vec<u8>)> = Vec::new();
    for ((local, body), uses) in recurring_contours(cff, programs) {
        let call = [(local, CALL_LOCAL), (cff.global_subrs.range.start, CALL_GLOBAL)]
            .into_iter()
            .find_map(|(index, operator)| {
                let number = indexes.get_mut(&index)?.fill(body, cff.is_cff2())?;
                Some([integer(number), vec![operator]].concat())
            });
        if let Some(call) = call {
            calls.extend(uses.into_iter().map(|place| (place, call.clone())));
        }
    }
    // From the end of each charstring, so that the ranges before stay right.
    calls.sort_by_key(|((glyph, range), _)| (*glyph, range.start));
    for ((glyph, range), call) in calls.into_iter().rev() {
        programs.entry(glyph).or_default().splice(range, call);
    }
    indexes.into_values().filter_map(|slots| slots.into_piece(cff)).collect()
}

/// The contours that are worth a subroutine. Those that save the most come first.
fn recurring_contours<'a>(
    cff: &Structure,
    programs: &'a BTreeMap<usize, Vec<u8>>,
) -> Vec<(Body<'a>, Vec<Use>)> {
    let mut uses: BTreeMap<Body, Vec<Use>> = BTreeMap::new();
    for (&glyph, program) in programs {
        let Some(subfont) = cff.subfont_of(glyph) else { continue };
        for range in contour_bodies(program) {
            let key = (subfont.subrs.range.start, &program[range.clone()]);
            uses.entry(key).or_default().push((glyph, range));
        }
    }
    let saving = |((_, body), uses): &(Body, Vec<Use>)| {
        ((uses.len() - 1) * body.len()).saturating_sub(uses.len() * CALL_BYTES)
    };
    let mut recurring: Vec<_> = uses.into_iter().filter(|contour| saving(contour) > 0).collect();
    recurring.sort_by_key(|contour| std::cmp::Reverse(saving(contour)));
    recurring
}

/// The freed subroutines of one INDEX.
struct Slots<'a> {
    subrs: &'a Located<'a>,
    /// The place with the shortest number is last.
    vacant: Vec<usize>,
    contents: BTreeMap<usize, Vec<u8>>,
    added: Vec<Vec<u8>>,
}

impl<'a> Slots<'a> {
    fn new(cff: &Structure, subrs: &'a Located<'a>, freed: &BTreeSet<Subroutine>) -> Self {
        let start = subrs.range.start;
        let mut vacant: Vec<usize> = freed.range((start, 0)..(start + 1, 0)).map(|s| s.1).collect();
        vacant.sort_by_key(|place| -(*place as i32 - subrs.index.subr_bias()).abs());
        let empty = if cff.is_cff2() { CFF2_FILLER } else { RETURN };
        Self {
            subrs,
            contents: vacant.iter().map(|place| (*place, vec![empty])).collect(),
            vacant,
            added: Vec::new(),
        }
    }

    /// Returns the number by which the subroutine is called.
    fn fill(&mut self, body: &[u8], is_cff2: bool) -> Option<i16> {
        #[cfg(test)]
        let body = &spoiled::flipped(Encoder::Subroutine, body.to_vec(), 2)[..];
        let place = self.vacant.pop()?;
        let number = (place as i32 - self.subrs.index.subr_bias()).try_into().ok()?;
        self.contents.insert(place, [body, if is_cff2 { &[] } else { &[RETURN] }].concat());
        Some(number)
    }

    fn into_piece(self, cff: &Structure) -> Option<Piece> {
        let item = |(place, old)| self.contents.get(&place).map_or(old, Vec::as_slice);
        let items: Vec<&[u8]> = self
            .subrs
            .items()
            .enumerate()
            .map(item)
            .chain(self.added.iter().map(Vec::as_slice))
            .collect();
        (!self.contents.is_empty() || !self.added.is_empty())
            .then(|| Piece::index(cff, self.subrs, &items))
    }
}
