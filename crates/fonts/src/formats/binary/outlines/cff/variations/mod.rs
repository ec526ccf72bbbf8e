//! CFF2 glyphs as paths that vary.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/cff2#opentype-font-variations-in-cff2>
//!
//! A charstring names one list of regions in the `store`, and each operand that it blends has a delta
//! for every region of that list. `trace` reads such a charstring, and `encode` writes one.

mod encode;
mod store;
mod trace;
mod zero_runs;

use std::collections::{BTreeMap, BTreeSet};

use overlap_core::{Region, VariablePath};

use self::store::Additions;
pub use self::store::Store;
pub use self::trace::{path, stored_path};
pub use self::zero_runs::share_zero_runs;
use super::draw::draw;
use super::splice::splice;
use super::structure::Structure;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::outlines::{Redrawn, Revisions, Rewrite};
use crate::model::glyph_set::GlyphError;

const STORE_IS_FULL: &str =
    "the font's variation store has no room for its regions: CFF2 limits it to 65,535 bytes";

/// A charstring that lacks its `vsindex`, and the records of its regions. Both have been read back.
pub fn redraw(
    cff: &Structure,
    store: &Store,
    glyph: usize,
    path: &VariablePath,
) -> Result<Redrawn, GlyphError> {
    let regions = store.arrange(BTreeSet::from_iter(path.variations().map(|(region, _)| region)));
    let outline = encode::checked(cff, glyph, path, &regions, store.axes)?;
    Ok(Redrawn { outline, deltas: store.records(&regions) })
}

/// The glyph's own outline and deltas, in a charstring without hints.
pub fn without_hints(
    cff: &Structure,
    store: &Store,
    glyph: usize,
    program: &[u8],
) -> Option<Vec<u8>> {
    let list = draw(cff, glyph, program, &[]).ok()?.region_list?;
    let path = path(cff, store, glyph, program).ok()?;
    let body = encode::checked(cff, glyph, &path, &store.list(list)?, store.axes).ok()?;
    Some([encode::choice_of_list(cff, glyph, list)?, body].concat())
}

/// The glyphs whose regions do not fit into the store. The `favoured` get room first, and then those
/// that need the least of it each, so that few are left.
pub fn without_room(
    store: &Store,
    revisions: &Revisions,
    favoured: &BTreeSet<usize>,
) -> Vec<(usize, String)> {
    let mut users = BTreeMap::<&[u8], Vec<usize>>::new();
    for (index, redrawn) in revisions.iter().filter(|(_, redrawn)| !redrawn.deltas.is_empty()) {
        users.entry(&redrawn.deltas).or_default().push(*index);
    }
    let mut users = Vec::from_iter(users);
    users.sort_by_cached_key(|(records, glyphs)| {
        let new = store.regions_in(records).filter(|region| !store.has(region)).count();
        let can_wait = glyphs.iter().all(|glyph| !favoured.contains(glyph));
        (can_wait, new / glyphs.len(), glyphs[0])
    });
    let mut additions = Additions::to(store);
    let left = users.into_iter().filter(|(records, _)| additions.add(records).is_none());
    left.flat_map(|(_, glyphs)| glyphs).map(|index| (index, STORE_IS_FULL.into())).collect()
}

/// Gives each new charstring its `vsindex`, and returns the table with a store that has their regions.
pub fn with_regions(
    cff: &Structure,
    store: &Store,
    rewrite: &mut Rewrite,
) -> Result<Vec<u8>, Fault> {
    let mut additions = Additions::to(store);
    let mut chosen: Vec<(usize, u16, Vec<Region>)> = Vec::new();
    let changes = rewrite.changes.iter_mut().zip(&rewrite.deltas);
    for (change, records) in changes.filter(|(_, records)| !records.is_empty()) {
        let wrong = || Fault::not_read_back(cff.tag, change.index);
        let list = additions.add(records).ok_or_else(wrong)?;
        let choice = encode::choice_of_list(cff, change.index, list).ok_or_else(wrong)?;
        change.stored.splice(..0, choice);
        chosen.push((change.index, list, store.regions_in(records).collect()));
    }
    let table = match additions.into_piece() {
        Some(piece) => splice(cff, &[piece], None)?,
        None => cff.table.to_vec(),
    };
    let written = Store::read(&Structure::read(cff.tag, &table)?);
    let written = written.filter(|written| store.survives_in(written));
    let is_wrong = |(_, list, regions): &&(usize, u16, Vec<Region>)| {
        written.as_ref().and_then(|store| store.list(*list)).as_ref() != Some(regions)
    };
    match chosen.iter().find(is_wrong) {
        Some((glyph, ..)) => Err(Fault::not_read_back(cff.tag, *glyph)),
        None => Ok(table),
    }
}
