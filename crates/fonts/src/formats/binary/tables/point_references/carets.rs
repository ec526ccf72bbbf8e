//! `GDEF` carets and attachment points are bare point numbers, which glyphs of different shapes
//! share. So the table is rebuilt if any is stale.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/gdef>

use read_fonts::{FontData, FontRead};
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::gdef::{AttachList, CaretValue, Gdef};

use super::{OldPoint, WITH_POINT, Walker};
use crate::formats::binary::bytes::u16_at;
use crate::formats::binary::tables::notes::Notes;

const ATTACH_LIST: usize = 6;
const CARET_LIST: usize = 8;
/// What it costs to hold one caret or point, so that the bound on steps bounds memory too.
const STEPS_PER_ENTRY: usize = 256;

pub fn update(
    table: &mut Vec<u8>,
    is_stale: &dyn Fn(usize) -> bool,
    old_point: OldPoint,
    notes: &mut Notes,
) -> Option<()> {
    let mut walker = Walker::new(table);
    let attached = stale_entries(&mut walker, ATTACH_LIST, is_stale)?;
    let ligatures = stale_entries(&mut walker, CARET_LIST, is_stale)?;
    if attached.is_empty() && ligatures.is_empty() {
        return Some(());
    }

    let stored = read_fonts::tables::gdef::Gdef::read(FontData::new(table)).ok()?;
    let mut gdef: Gdef = stored.to_owned_table();
    if let Some(list) = gdef.attach_list.as_ref().filter(|_| !attached.is_empty()) {
        // Browsers refuse an entry without points, so the glyph leaves the list.
        let entries = list.coverage.iter().zip(&list.attach_points);
        let kept = entries.filter(|(glyph, _)| !is_stale(u32::from(*glyph) as usize));
        let (glyphs, points): (Vec<_>, Vec<_>) =
            kept.map(|(g, points)| (g, (**points).clone())).unzip();
        let list =
            (!glyphs.is_empty()).then(|| AttachList::new(glyphs.into_iter().collect(), points));
        gdef.attach_list = list.into();
    }
    for (_, glyph) in attached {
        notes.about(glyph, "dropped its attachment points from 'GDEF'");
    }
    for (entry, glyph) in ligatures {
        for caret in &mut gdef.lig_caret_list.as_mut()?.lig_glyphs.get_mut(entry)?.caret_values {
            if let CaretValue::Format2(by_point) = &**caret {
                let point = old_point(glyph, by_point.caret_value_point_index.into());
                **caret = CaretValue::format_1(point.map_or(0, |point| point.x.round() as i16));
            }
        }
        notes.about(glyph, "its carets in 'GDEF' keep their place, but no longer follow a point");
    }
    *table = write_fonts::dump_table(&gdef).ok()?;
    Some(())
}

/// The places in a list, and the glyphs, of the entries that name a point of a stale glyph.
fn stale_entries(
    walker: &mut Walker,
    list_field: usize,
    is_stale: &dyn Fn(usize) -> bool,
) -> Option<Vec<(usize, usize)>> {
    let mut stale = Vec::new();
    let Some(list) = walker.follow(0, list_field)? else { return Some(stale) };
    let count = walker.count(list + 2)?;
    let glyphs = walker.coverage(list, 0, count)?;
    for i in 0..count {
        let Some(entry) = walker.follow(list, 4 + 2 * i)? else { continue };
        let length = walker.count(entry)?;
        walker.spend(length * STEPS_PER_ENTRY)?;
        let Some(&glyph) = glyphs.get(i).filter(|glyph| is_stale(**glyph)) else { continue };
        let names_a_point = match list_field {
            ATTACH_LIST => length > 0,
            _ => (walker.list(entry, 0, 2, 1)?.into_iter())
                .any(|caret| u16_at(walker.table, caret) == Some(WITH_POINT)),
        };
        stale.extend(names_a_point.then_some((i, glyph)));
    }
    Some(stale)
}
