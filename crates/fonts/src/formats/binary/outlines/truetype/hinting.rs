//! The tables that hold or depend on TrueType instructions.

use std::collections::BTreeSet;

use read_fonts::types::Tag;

use super::maxp;
use crate::formats::binary::bytes::{i16_at, set_i16, size16_at, size32_at};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::tables::glyf::records::{Record, Records};
use crate::formats::binary::tables::metrics::{self, Bounds, Metrics};
use crate::formats::binary::tables::notes::Notes;
use crate::formats::binary::tags::{HDMX, LTSH, MAXP, VDMX};

const HINTING_TABLES: [Tag; 8] = [
    Tag::new(b"cvt "),
    Tag::new(b"cvar"),
    Tag::new(b"fpgm"),
    Tag::new(b"prep"),
    Tag::new(b"TTFA"),
    HDMX,
    LTSH,
    VDMX,
];

/// Returns how many glyphs had instructions.
pub fn drop_instructions(records: &mut Records) -> usize {
    let mut count = 0;
    for index in 0..records.len() {
        let bare = match records.parse(index) {
            Ok(Record::Simple(simple)) if !simple.instructions.is_empty() => {
                simple.without_instructions()
            }
            Ok(Record::Composite(mut composite)) => {
                composite.drop_instructions().then(|| composite.encode())
            }
            _ => None,
        };
        if let Some(bare) = bare {
            records.set(index, bare);
            count += 1;
        }
    }
    count
}

pub fn drop_tables(face: &mut Face, notes: &mut Notes) -> Result<(), Fault> {
    let dropped: Vec<String> = HINTING_TABLES
        .into_iter()
        .filter(|tag| face.remove(*tag))
        .map(|tag| tag.to_string().trim_end().to_owned())
        .collect();
    if dropped.is_empty() {
        return Ok(());
    }
    notes.about_font(format!("dropped the hinting tables: {}", dropped.join(", ")));
    face.patch(MAXP, |maxp| {
        maxp::clear_hinting(maxp);
        Some(())
    })
}

/// Corrects the recorded pixel sizes of the glyphs that are now `unhinted`. These tables only save a
/// rasterizer time, so one that is malformed is dropped.
pub fn update_device_metrics(
    face: &mut Face,
    records: &Records,
    unhinted: &[bool],
    notes: &mut Notes,
) -> Result<(), Fault> {
    if [HDMX, LTSH, VDMX].iter().all(|tag| face.get(*tag).is_none()) {
        return Ok(());
    }
    let advances = Metrics::horizontal(face)?;
    let units_per_em = f64::from(metrics::units_per_em(face)?);
    let pixels = |units: i32, size: usize| f64::from(units) * size as f64 / units_per_em;
    // A composite may take its advance from a base that is still hinted.
    let sources: Vec<(usize, usize)> = (0..records.len())
        .filter(|glyph| unhinted[*glyph])
        .map(|glyph| (glyph, records.metrics_source(glyph)))
        .collect();

    // https://learn.microsoft.com/en-us/typography/opentype/spec/hdmx
    patch_or_drop(face, HDMX, notes, |hdmx| {
        let advances = advances.as_ref()?;
        let (rows, row_size) = (size16_at(hdmx, 2)?, size32_at(hdmx, 4)?);
        let row_size = row_size.max(1);
        let rows = hdmx.get_mut(8..)?.get_mut(..rows.checked_mul(row_size)?)?;
        for row in rows.chunks_mut(row_size) {
            let ([size, widest], widths) =
                row.get_mut(..2 + records.len())?.split_first_chunk_mut()?;
            for &(glyph, source) in &sources {
                widths[glyph] = match unhinted[source] {
                    true => pixels(advances.advance(source), (*size).into()).round() as u8,
                    false => widths[source],
                };
            }
            *widest = *widths.iter().max()?;
        }
        Some(())
    });

    // https://learn.microsoft.com/en-us/typography/opentype/spec/ltsh
    patch_or_drop(face, LTSH, notes, |ltsh| {
        size16_at(ltsh, 2).filter(|count| *count == records.len())?;
        let linear_from = ltsh.get_mut(4..4 + records.len())?;
        for &(glyph, source) in &sources {
            linear_from[glyph] = if unhinted[source] { 1 } else { linear_from[source] };
        }
        Some(())
    });

    // https://learn.microsoft.com/en-us/typography/opentype/spec/vdmx
    let boxes: Vec<_> = sources.iter().map(|(glyph, _)| records.bounds(*glyph)).collect();
    let reach = Bounds::of_font(&boxes);
    patch_or_drop(face, VDMX, notes, |vdmx| {
        let ratios = size16_at(vdmx, 4)?;
        let groups = (0..ratios).map(|i| size16_at(vdmx, 6 + 4 * ratios + 2 * i));
        let mut end = 0;
        for group in groups.collect::<Option<BTreeSet<_>>>()? {
            // Groups cannot lie over each other.
            end = (group >= end).then_some(group + 4 + 6 * size16_at(vdmx, group)?)?;
            for at in (group + 4..end).step_by(6) {
                let size = size16_at(vdmx, at)?;
                let (top, bottom) = (i16_at(vdmx, at + 2)?, i16_at(vdmx, at + 4)?);
                set_i16(vdmx, at + 2, (pixels(reach.y_max, size).round() as i32).max(top.into()));
                set_i16(
                    vdmx,
                    at + 4,
                    (pixels(reach.y_min, size).round() as i32).min(bottom.into()),
                );
            }
        }
        Some(())
    });
    Ok(())
}

fn patch_or_drop(
    face: &mut Face,
    tag: Tag,
    notes: &mut Notes,
    change: impl FnOnce(&mut Vec<u8>) -> Option<()>,
) {
    if face.patch(tag, change).is_err() {
        face.remove(tag);
        notes.about_font(format!(
            "dropped table '{tag}', a cache of pixel sizes: it is truncated or malformed"
        ));
    }
}
