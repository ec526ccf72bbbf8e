//! `GPOS` anchors that name a point also have coordinates, so they are patched where they are.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/gpos#anchor-format-2-design-units-plus-contour-point>

use std::collections::{BTreeMap, BTreeSet};

use super::{PLAIN, WITH_POINT, Walker};
use crate::formats::binary::bytes::{Append, set_u16, size32_at, slice_at, u16_at};
use crate::formats::binary::tables::notes::Notes;

const CURSIVE: u16 = 3;
const MARK_TO_BASE: u16 = 4;
const MARK_TO_LIGATURE: u16 = 5;
const MARK_TO_MARK: u16 = 6;
const EXTENSION: u16 = 9;
/// What it costs to remember one use, so that the bound on steps bounds memory too.
const STEPS_PER_USE: usize = 64;

/// An offset to an anchor that names a point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    /// The subtable that the offset counts from, and the offset's place in it.
    from: usize,
    field: usize,
    glyph: usize,
}

pub fn update(
    gpos: &mut Vec<u8>,
    is_stale: &dyn Fn(usize) -> bool,
    notes: &mut Notes,
) -> Option<()> {
    let mut search = Search { walker: Walker::new(gpos), uses: BTreeMap::new() };
    search.lookups()?;
    for (anchor, uses) in search.uses {
        let (stale, kept): (Vec<Use>, Vec<Use>) = uses.into_iter().partition(|u| is_stale(u.glyph));
        if stale.is_empty() {
            continue;
        }
        // Unchanged glyphs that share the anchor keep it, if a copy at the end is within reach.
        let copy = gpos.len().next_multiple_of(2);
        let offsets: Option<Vec<u16>> =
            stale.iter().map(|u| (copy - u.from).try_into().ok()).collect();
        let mut losers = stale.clone();
        match offsets.filter(|_| !kept.is_empty()) {
            Some(offsets) => {
                let coordinates = slice_at(gpos, anchor + 2, 4)?.to_vec();
                gpos.pad_to(2);
                gpos.push_u16(PLAIN);
                gpos.extend(coordinates);
                stale
                    .iter()
                    .zip(offsets)
                    .for_each(|(u, offset)| set_u16(gpos, u.from + u.field, offset));
            }
            None => {
                set_u16(gpos, anchor, PLAIN);
                losers.extend(kept);
            }
        }
        for Use { glyph, .. } in losers {
            notes.about(
                glyph,
                "its anchors in 'GPOS' keep their place, but no longer follow a point",
            );
        }
    }
    Some(())
}

struct Search<'a> {
    walker: Walker<'a>,
    /// By the anchor's place.
    uses: BTreeMap<usize, BTreeSet<Use>>,
}

impl Search<'_> {
    fn lookups(&mut self) -> Option<()> {
        let gpos = self.walker.table;
        let Some(list) = self.walker.follow(0, 8)? else { return Some(()) };
        let mut seen = BTreeSet::new();
        for lookup in self.walker.list(list, 0, 2, 1)? {
            for subtable in self.walker.list(lookup, 4, 2, 1)? {
                let (kind, subtable) = match u16_at(gpos, lookup)? {
                    EXTENSION => (
                        u16_at(gpos, subtable + 2)?,
                        subtable.checked_add(size32_at(gpos, subtable + 4)?)?,
                    ),
                    kind => (kind, subtable),
                };
                if u16_at(gpos, subtable)? == 1 && seen.insert((kind, subtable)) {
                    match kind {
                        CURSIVE => self.cursive(subtable)?,
                        MARK_TO_BASE | MARK_TO_LIGATURE | MARK_TO_MARK => {
                            self.marks(subtable, kind)?
                        }
                        _ => {}
                    }
                }
            }
        }
        Some(())
    }

    fn cursive(&mut self, subtable: usize) -> Option<()> {
        let count = self.walker.count(subtable + 4)?;
        for (i, glyph) in self.walker.coverage(subtable, 2, count)?.into_iter().enumerate() {
            self.anchors(subtable, 6 + 4 * i, 2, glyph)?;
        }
        Some(())
    }

    fn marks(&mut self, subtable: usize, kind: u16) -> Option<()> {
        let classes = self.walker.count(subtable + 6)?;
        if let Some(marks) = self.walker.follow(subtable, 8)? {
            let count = self.walker.count(marks)?;
            for (i, glyph) in self.walker.coverage(subtable, 2, count)?.into_iter().enumerate() {
                self.anchors(marks, 4 + 4 * i, 1, glyph)?;
            }
        }
        let Some(bases) = self.walker.follow(subtable, 10)? else { return Some(()) };
        let count = self.walker.count(bases)?;
        for (i, glyph) in self.walker.coverage(subtable, 4, count)?.into_iter().enumerate() {
            if kind != MARK_TO_LIGATURE {
                self.anchors(bases, 2 + 2 * classes * i, classes, glyph)?;
            } else if let Some(ligature) = self.walker.follow(bases, 2 + 2 * i)? {
                let components = self.walker.count(ligature)?;
                self.anchors(ligature, 2, components * classes, glyph)?;
            }
        }
        Some(())
    }

    /// Looks at `count` offsets to anchors of one glyph.
    fn anchors(
        &mut self,
        from: usize,
        first_field: usize,
        count: usize,
        glyph: usize,
    ) -> Option<()> {
        self.walker.spend(count)?;
        for field in (first_field..).step_by(2).take(count) {
            if let Some(anchor) = self.walker.follow(from, field)?
                && u16_at(self.walker.table, anchor)? == WITH_POINT
            {
                self.walker.spend(STEPS_PER_USE)?;
                self.uses.entry(anchor).or_default().insert(Use { from, field, glyph });
            }
        }
        Some(())
    }
}
