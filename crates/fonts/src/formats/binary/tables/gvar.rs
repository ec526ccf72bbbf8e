//! Puts the new deltas of some glyphs into `gvar`. The others keep their bytes.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/gvar>

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use read_fonts::tables::gvar::{GlyphDelta, Gvar};
use read_fonts::tables::variations::{TupleIndex, TupleVariation};
use read_fonts::types::GlyphId;
use read_fonts::{FontData, FontRead};

use crate::formats::binary::bytes::{Append, set_u16, set_u32, size16_at, u16_at};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::Fault;
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};
use crate::formats::binary::tags::GVAR;

const HEADER_SIZE: usize = 20;
/// A tuple names a shared peak in 12 bits, and a glyph counts its tuples in as many.
const TWELVE_BITS: u16 = 0x0FFF;
const MAX_SHORT_OFFSET: usize = 2 * u16::MAX as usize;

/// A glyph's data, taken apart as far as its peaks.
struct Entry<'a> {
    tuple_count: u16,
    headers: Vec<Header<'a>>,
    serialized: &'a [u8],
}

struct Header<'a> {
    size: u16,
    flags: u16,
    peak: &'a [u8],
    /// Empty unless the region is an intermediate one.
    start_and_end: &'a [u8],
}

/// Gives the faces a table in which each of the `new` glyphs has the deltas of a table of its own.
pub fn store(
    old: &Gvar,
    new: &BTreeMap<usize, &[u8]>,
    faces: &mut [&mut Face],
) -> Result<(), Fault> {
    let table = spliced(old, new).ok_or_else(|| Fault::truncated(GVAR))?;
    #[cfg(test)]
    let table = spoiled::flipped(Encoder::Gvar, table, 4);
    let read = |table| Gvar::read(FontData::new(table)).ok();
    let is_right = |index: usize| {
        let (written, glyph) = (read(&table)?, GlyphId::new(index as u32));
        Some(match new.get(&index) {
            Some(own) => tuples(&written, glyph)? == tuples(&read(own)?, GlyphId::NOTDEF)?,
            None => {
                data(&written, index)?.starts_with(data(old, index)?)
                    && shared_peaks(&written)?.starts_with(shared_peaks(old)?)
            }
        })
    };
    let glyphs = (0..old.glyph_count() as usize).into_par_iter();
    if let Some(index) = glyphs.find_first(|&index| is_right(index) != Some(true)) {
        return Err(Fault::not_read_back(GVAR, index));
    }
    let table = Arc::new(table);
    faces.iter_mut().for_each(|face| face.replace(GVAR, table.clone()));
    Ok(())
}

fn data<'a>(table: &Gvar<'a>, index: usize) -> Option<&'a [u8]> {
    let data = table.data_for_gid(GlyphId::new(index as u32)).ok()?;
    Some(data.map_or(&[], |data| data.as_bytes()))
}

fn shared_peaks<'a>(table: &Gvar<'a>) -> Option<&'a [u8]> {
    let size = 2 * usize::from(table.axis_count()) * usize::from(table.shared_tuple_count());
    let start = if size == 0 { 0 } else { table.shared_tuples_offset().to_u32() as usize };
    table.offset_data().as_bytes().get(start..start + size)
}

/// A glyph's tuples as `read-fonts` decodes them.
fn tuples(table: &Gvar, glyph: GlyphId) -> Option<Vec<impl PartialEq + use<>>> {
    let decode = |tuple: TupleVariation<GlyphDelta>| {
        let corners = [Some(tuple.peak()), tuple.intermediate_start(), tuple.intermediate_end()];
        let corners =
            corners.map(|corner| Some(Vec::from_iter(corner?.values().iter().map(|at| at.get()))));
        (
            corners,
            Vec::from_iter(
                tuple.deltas().map(|delta| (delta.position, delta.x_delta, delta.y_delta)),
            ),
        )
    };
    let data = table.glyph_variation_data(glyph).ok()?;
    Some(data.iter().flat_map(|data| data.tuples()).map(decode).collect())
}

fn spliced(old: &Gvar, new: &BTreeMap<usize, &[u8]>) -> Option<Vec<u8>> {
    let entries = new.iter().map(|(&index, table)| Some((index, Entry::of(table)?)));
    let entries: BTreeMap<usize, Entry> = entries.collect::<Option<_>>()?;
    let mut peaks = Vec::from_iter(shared_peaks(old)?.chunks(2 * usize::from(old.axis_count())));
    let mut uses = BTreeMap::<&[u8], usize>::new();
    for header in entries.values().flat_map(|entry| &entry.headers) {
        *uses.entry(header.peak).or_default() += 1;
    }
    peaks.iter().for_each(|peak| _ = uses.remove(peak));
    let mut common = Vec::from_iter(uses.into_iter().filter(|(_, count)| *count > 1));
    common.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let room = usize::from(TWELVE_BITS).saturating_sub(peaks.len());
    peaks.extend(common.into_iter().take(room).map(|(peak, _)| peak));
    let numbers = BTreeMap::from_iter(peaks.iter().copied().zip(0..TWELVE_BITS));

    // The bulk of each record is copied only once, since the table can take tens of megabytes.
    let record = |index: usize| match entries.get(&index) {
        Some(entry) => Some((entry.encode_headers(&numbers)?, entry.serialized)),
        None => Some((Vec::new(), data(old, index)?)),
    };
    let records: Vec<_> = (0..old.glyph_count() as usize).map(record).collect::<Option<_>>()?;
    new.keys().all(|&index| index < records.len()).then_some(())?;
    let sizes = || records.iter().map(|(headers, rest)| headers.len() + rest.len());
    let even_size: usize = sizes().map(|size| size.next_multiple_of(2)).sum();
    let long_offsets = even_size > MAX_SHORT_OFFSET;
    let alignment = if long_offsets { 1 } else { 2 };

    let mut table = old.offset_data().as_bytes().get(..HEADER_SIZE)?.to_vec();
    let mut end = 0;
    for size in [0].into_iter().chain(sizes().map(|size| size.next_multiple_of(alignment))) {
        end += size;
        if long_offsets {
            table.push_u32(end.try_into().ok()?)
        } else {
            table.push_u16((end / 2) as u16)
        }
    }
    let peaks_at = table.len() as u32;
    table.extend(peaks.concat());
    let (data_at, flags) = (table.len() as u32, u16_at(&table, 14)? & !1 | u16::from(long_offsets));
    set_u16(&mut table, 6, peaks.len() as u16);
    set_u32(&mut table, 8, peaks_at);
    set_u16(&mut table, 14, flags);
    set_u32(&mut table, 16, data_at);
    table.reserve_exact(end);
    for ((headers, rest), size) in records.iter().zip(sizes()) {
        table.extend_from_slice(headers);
        table.extend_from_slice(rest);
        table.resize(table.len() + size % alignment, 0);
    }
    Some(table)
}

impl<'a> Entry<'a> {
    /// The one glyph of a table.
    fn of(table: &'a [u8]) -> Option<Self> {
        let table = Gvar::read(FontData::new(table)).ok()?;
        let (data, peak_size) = (data(&table, 0)?, 2 * usize::from(table.axis_count()));
        let Some(tuple_count) = u16_at(data, 0) else {
            return Some(Self { tuple_count: 0, headers: Vec::new(), serialized: &[] });
        };
        let mut rest = data.get(4..)?;
        let header = |_| {
            let (size, index) = (u16_at(rest, 0)?, u16_at(rest, 2)?);
            rest = &rest[4..];
            let peak = match index & TupleIndex::EMBEDDED_PEAK_TUPLE {
                0 => shared_peaks(&table)?.chunks(peak_size).nth((index & TWELVE_BITS).into())?,
                _ => rest.split_off(..peak_size)?,
            };
            let is_intermediate = index & TupleIndex::INTERMEDIATE_REGION != 0;
            let start_and_end = rest.split_off(..2 * peak_size * usize::from(is_intermediate))?;
            let flags = index & !(TWELVE_BITS | TupleIndex::EMBEDDED_PEAK_TUPLE);
            Some(Header { size, flags, peak, start_and_end })
        };
        let headers: Vec<_> = (0..tuple_count & TWELVE_BITS).map(header).collect::<Option<_>>()?;
        let serialized = if headers.is_empty() { &[] } else { data.get(size16_at(data, 2)?..)? };
        Some(Self { tuple_count, headers, serialized })
    }

    /// All that comes before the serialized data. `shared` has the number of each shared peak.
    fn encode_headers(&self, shared: &BTreeMap<&[u8], u16>) -> Option<Vec<u8>> {
        if self.headers.is_empty() {
            return Some(Vec::new());
        }
        let mut data = vec![0; 4];
        for Header { size, flags, peak, start_and_end } in &self.headers {
            let number = shared.get(peak);
            data.push_u16(*size);
            data.push_u16(flags | number.unwrap_or(&TupleIndex::EMBEDDED_PEAK_TUPLE));
            data.extend(if number.is_none() { *peak } else { &[] });
            data.extend(*start_and_end);
        }
        let serialized_at = data.len().try_into().ok()?;
        set_u16(&mut data, 0, self.tuple_count);
        set_u16(&mut data, 2, serialized_at);
        Some(data)
    }
}
