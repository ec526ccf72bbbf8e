//! Layout tables can name a contour point by its number, so that an anchor or a caret follows the
//! hinted outline. A rewritten glyph has other numbers and no hints, so they become coordinates.

mod anchors;
mod carets;

use std::collections::BTreeSet;

use kurbo::Point;
use read_fonts::tables::layout::CoverageTable;
use read_fonts::types::Tag;
use read_fonts::{FontData, FontRead};

use super::notes::Notes;
use crate::formats::binary::bytes::{set_u16, size16_at, u16_at};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::tags::{BASE, GDEF, GPOS};

/// Steps through one table. Shared subtables let a few bytes describe billions of records.
const MAX_STEPS: usize = 1 << 26;
/// The format of an anchor, a caret or a baseline that names a point, and of one that does not.
const WITH_POINT: u16 = 2;
const PLAIN: u16 = 1;
/// AAT, Graphite and Visual TrueType tables that can hold point numbers too.
const NOT_UPDATED: [&[u8; 4]; 6] = [b"kerx", b"lcar", b"opbd", b"bsln", b"Glat", b"TSI1"];

/// A point of the input, by its glyph and its number.
type OldPoint<'a> = &'a dyn Fn(usize, usize) -> Option<Point>;

/// Leaves each table byte for byte as it is unless it names a point of a `renumbered` glyph.
pub fn update(
    face: &mut Face,
    renumbered: &[bool],
    old_point: OldPoint,
    notes: &mut Notes,
) -> Result<(), Fault> {
    let is_stale = |glyph: usize| renumbered.get(glyph) == Some(&true);
    face.patch(GPOS, |gpos| anchors::update(gpos, &is_stale, notes))?;
    face.patch(GDEF, |gdef| carets::update(gdef, &is_stale, old_point, notes))?;
    face.patch(BASE, |base| update_baselines(base, &is_stale, notes))?;
    for tag in NOT_UPDATED.map(Tag::new).into_iter().filter(|tag| face.get(*tag).is_some()) {
        notes.about_font(format!("table '{tag}' is kept, and may name points of changed glyphs"));
    }
    Ok(())
}

/// Follows 16-bit offsets, within a bound on the work.
struct Walker<'a> {
    table: &'a [u8],
    steps_left: usize,
}

impl<'a> Walker<'a> {
    fn new(table: &'a [u8]) -> Self {
        Self { table, steps_left: MAX_STEPS }
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }

    /// A count of records that the caller will go through.
    fn count(&mut self, at: usize) -> Option<usize> {
        let count = size16_at(self.table, at)?;
        self.spend(count).map(|()| count)
    }

    /// What the offset `field` bytes into the subtable at `from` leads to; nothing if it is null.
    fn follow(&self, from: usize, field: usize) -> Option<Option<usize>> {
        size16_at(self.table, from + field).map(|offset| (offset != 0).then_some(from + offset))
    }

    /// The targets of a count at `count_field` and its records, which are `size` bytes long and end
    /// with `offsets` offsets each.
    fn list(
        &mut self,
        from: usize,
        count_field: usize,
        size: usize,
        offsets: usize,
    ) -> Option<Vec<usize>> {
        let mut targets = Vec::new();
        for record in 1..=self.count(from + count_field)? {
            let end = count_field + 2 + record * size;
            for field in (end - 2 * offsets..end).step_by(2) {
                targets.extend(self.follow(from, field)?);
            }
        }
        Some(targets)
    }

    /// The first `count` glyphs of the coverage table that `field` leads to.
    fn coverage(&mut self, from: usize, field: usize, count: usize) -> Option<Vec<usize>> {
        let Some(start) = self.follow(from, field)? else { return Some(Vec::new()) };
        self.count(start + 2)?;
        let coverage = CoverageTable::read(FontData::new(self.table.get(start..)?)).ok()?;
        Some(coverage.iter().take(count).map(|glyph| glyph.to_u32() as usize).collect())
    }
}

/// <https://learn.microsoft.com/en-us/typography/opentype/spec/base#basecoord-format-2>
fn update_baselines(
    base: &mut [u8],
    is_stale: &dyn Fn(usize) -> bool,
    notes: &mut Notes,
) -> Option<()> {
    let mut walker = Walker::new(base);
    let mut coordinates = BTreeSet::new();
    for axis in [walker.follow(0, 4)?, walker.follow(0, 6)?].into_iter().flatten() {
        let Some(scripts) = walker.follow(axis, 2)? else { continue };
        for script in walker.list(scripts, 0, 6, 1)? {
            if let Some(values) = walker.follow(script, 0)? {
                coordinates.extend(walker.list(values, 2, 2, 1)?);
            }
            for extents in
                walker.list(script, 4, 6, 1)?.into_iter().chain(walker.follow(script, 2)?)
            {
                coordinates.extend(
                    walker.follow(extents, 0)?.into_iter().chain(walker.follow(extents, 2)?),
                );
                coordinates.extend(walker.list(extents, 4, 8, 2)?);
            }
        }
    }
    coordinates.retain(|at| u16_at(base, *at) == Some(WITH_POINT));
    for at in coordinates {
        let glyph = size16_at(base, at + 4)?;
        if is_stale(glyph) {
            set_u16(base, at, PLAIN);
            notes.about(glyph, "a baseline in 'BASE' no longer follows one of its points");
        }
    }
    Some(())
}
