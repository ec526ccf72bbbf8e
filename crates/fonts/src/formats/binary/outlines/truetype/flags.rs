//! The flags that tell a rasterizer that a glyph overlaps.

use crate::formats::binary::tables::glyf::records::{Record, Records};
use crate::formats::binary::tables::notes::Notes;

/// `None` if the record has the right overlap flag already.
pub fn reflagged(records: &Records, index: usize, overlaps: bool) -> Option<Vec<u8>> {
    match records.parse(index).ok()? {
        Record::Simple(simple) if simple.is_flagged() != overlaps => simple.with_flag(overlaps),
        Record::Composite(mut composite) => {
            composite.set_flag(overlaps).then(|| composite.encode())
        }
        _ => None,
    }
}

/// Returns whether any record changed.
pub fn set_flags(records: &mut Records, flags: &[(usize, bool)], notes: &mut Notes) -> bool {
    let (mut set, mut cleared) = (0, 0);
    for &(index, overlaps) in flags {
        if let Some(record) = reflagged(records, index, overlaps) {
            records.set(index, record);
            *if overlaps { &mut set } else { &mut cleared } += 1;
        }
    }
    if cleared > 0 {
        notes.about_font(format!("cleared a needless overlap flag on {cleared} of its glyphs"));
    }
    set + cleared > 0
}
