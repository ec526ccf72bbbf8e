//! WOFF2: all tables in one Brotli stream. `wuff` decodes it; the encoder is here.
//!
//! <https://www.w3.org/TR/WOFF2/>

use std::collections::BTreeMap;

use brotli::enc::BrotliEncoderParams;
use brotli::enc::backward_references::BrotliEncoderMode;
use read_fonts::types::Tag;

use super::extras::{Extras, FILE_LENGTH};
use super::face::Face;
use super::sfnt::{COLLECTION, Layout};
use crate::formats::binary::bytes::{
    Append, push_short, set_u16, set_u32, size16_at, size32_at, u32_at,
};
use crate::formats::binary::fault::Fault;
use crate::formats::binary::tags::{GLYF, LOCA};

pub const SIGNATURE: u32 = u32::from_be_bytes(*b"wOF2");
const HEADER_SIZE: usize = 48;
/// The tags that a directory entry names by their place in this list.
const KNOWN_TAGS: &[u8; 63 * 4] = b"cmapheadhheahmtxmaxpnameOS/2postcvt fpgmglyflocaprepCFF VORGEBDT\
    EBLCgasphdmxkernLTSHPCLTVDMXvheavmtxBASEGDEFGPOSGSUBEBSCJSTFMATHCBDTCBLCCOLRCPALSVG sbixacnt\
    avarbdatblocbslncvarfdscfeatfmtxfvargvarhstyjustlcarmortmorxopbdproptrakZapfSilfGlatGlocFeatSill";
const OTHER_TAG: u8 = 63;
/// For `glyf` and `loca`, version 0 is the transform and this one is none. Elsewhere 0 is none.
const PLAIN_GLYF: u8 = 3 << 6;
/// The decoder's limits, which are checked first so that the message can say which was passed.
const MAX_UNPACKED_BYTES: u64 = 128 << 20;
const MAX_COMPRESSION_RATIO: u64 = 100;
/// The highest, as other WOFF2 encoders use. It would take all of a fuzzer's time.
const BROTLI_QUALITY: i32 = if cfg!(feature = "fuzzing") { 2 } else { 11 };

/// A face's `glyf` in the transformed form, if it has one. It takes knowing the table, so the caller
/// brings it.
pub type GlyfTransform = fn(&Face) -> Option<Vec<u8>>;

pub struct Woff2 {
    pub extras: Extras,
    /// The transform does not keep a glyph's bytes, so it is used only if the input used it.
    pub transforms_glyf: bool,
}

struct Entry {
    tag: Tag,
    transformed: bool,
    stored_length: u32,
}

/// Returns the font as an sfnt.
pub fn unpack(file: &[u8]) -> Result<(Vec<u8>, Woff2), Fault> {
    let entries = read_directory(file)
        .ok_or_else(|| Fault::new("the WOFF2 table directory is truncated or malformed"))?;
    if let Some(length) = size32_at(file, FILE_LENGTH).filter(|length| *length > file.len()) {
        let size = file.len();
        return Err(Fault(format!(
            "the compressed tables are truncated: the WOFF2 header declares {length} bytes, the \
             file has {size}"
        )));
    }
    let limit = MAX_UNPACKED_BYTES.min(MAX_COMPRESSION_RATIO * file.len() as u64);
    let mut total = 0;
    for entry in &entries {
        total += u64::from(entry.stored_length);
        if total > limit {
            let cause = format!("unpacks to more than the limit of {limit} bytes for this file");
            return Err(Fault::in_table(entry.tag, cause));
        }
    }
    let extras = Extras::read(file, HEADER_SIZE)?;
    let sfnt = wuff::decompress_woff2(file).map_err(|_| {
        Fault::new(
            "the compressed WOFF2 tables are damaged, or 'glyf', 'loca' or 'hmtx' is malformed",
        )
    })?;
    let transforms_glyf = entries.iter().any(|entry| entry.tag == GLYF && entry.transformed);
    Ok((sfnt, Woff2 { extras, transforms_glyf }))
}

fn read_directory(file: &[u8]) -> Option<Vec<Entry>> {
    let mut rest = file.get(HEADER_SIZE..)?;
    let entry = |_| {
        let flags = *rest.split_off_first()?;
        let tag = match flags & OTHER_TAG {
            OTHER_TAG => rest.split_off(..4)?,
            known => &KNOWN_TAGS[4 * usize::from(known)..],
        };
        let tag = Tag::from_u32(u32_at(tag, 0)?);
        let transformed = flags & !OTHER_TAG != plain_version(tag);
        let length = take_base128(&mut rest)?;
        let stored_length = if transformed { take_base128(&mut rest)? } else { length };
        Some(Entry { tag, transformed, stored_length })
    };
    (0..size16_at(file, 12)?).map(entry).collect()
}

fn plain_version(tag: Tag) -> u8 {
    if tag == GLYF || tag == LOCA { PLAIN_GLYF } else { 0 }
}

fn take_base128(data: &mut &[u8]) -> Option<u32> {
    let mut value = 0u32;
    for _ in 0..5 {
        let byte = *data.split_off_first()?;
        value = value.checked_mul(128)? | u32::from(byte & 0x7F);
        if byte < 0x80 {
            return Some(value);
        }
    }
    None
}

fn push_base128(out: &mut Vec<u8>, value: usize) {
    for group in (0..=value.max(1).ilog2() / 7).rev() {
        out.push((value >> (7 * group)) as u8 & 0x7F | if group > 0 { 0x80 } else { 0 });
    }
}

fn push_entry(out: &mut Vec<u8>, tag: Tag, length: usize, transformed_length: Option<usize>) {
    let known = KNOWN_TAGS.chunks(4).position(|known| known == tag.to_be_bytes());
    let version = if transformed_length.is_some() { 0 } else { plain_version(tag) };
    out.push(version | known.map_or(OTHER_TAG, |place| place as u8));
    if known.is_none() {
        out.extend(tag.to_be_bytes());
    }
    for length in [Some(length), transformed_length].into_iter().flatten() {
        push_base128(out, length);
    }
}

pub fn pack(
    faces: &[Face],
    layout: &Layout,
    collection_version: Option<u32>,
    input: &Woff2,
    transform: GlyfTransform,
) -> Result<Vec<u8>, Fault> {
    let pool = &layout.pool;
    let mut file = vec![0; HEADER_SIZE];
    let mut stream = Vec::new();
    // Each `glyf` is followed at once by its `loca`, so the two are shared only as a pair.
    let mut places: BTreeMap<(usize, Option<usize>), usize> = BTreeMap::new();
    let mut entry_count = 0;
    let mut face_entries = Vec::new();
    for (face, members) in faces.iter().zip(&pool.members) {
        let find = |tag| members.iter().copied().find(|&member| pool.tables[member].tag == tag);
        let paired_loca = find(GLYF).and(find(LOCA));
        let mut entries = Vec::new();
        for &member in members.iter().filter(|&&member| Some(member) != paired_loca) {
            let table = pool.tables[member];
            let loca = paired_loca.filter(|_| table.tag == GLYF);
            let width = 1 + usize::from(loca.is_some());
            let place = *places.entry((member, loca)).or_insert_with(|| {
                let transformed =
                    (loca.is_some() && input.transforms_glyf).then(|| transform(face)).flatten();
                for (i, table) in
                    [member].into_iter().chain(loca).map(|m| pool.tables[m]).enumerate()
                {
                    // The decoder makes `loca` from the transformed `glyf`.
                    let stored = transformed.as_deref().map(|glyf| if i == 0 { glyf } else { &[] });
                    push_entry(&mut file, table.tag, table.data().len(), stored.map(<[u8]>::len));
                    match stored {
                        Some(stored) => stream.extend_from_slice(stored),
                        None => stream.extend_from_slice(&layout.stored(table)),
                    }
                }
                entry_count += width;
                entry_count - width
            });
            entries.extend(place..place + width);
        }
        face_entries.push(entries);
    }
    let entry_count = u16::try_from(entry_count)
        .map_err(|_| Fault::new("the collection has more tables than WOFF2 can list"))?;

    if let Some(version) = collection_version {
        file.push_u32(version);
        push_short(&mut file, faces.len() as u16);
        for (face, entries) in faces.iter().zip(face_entries) {
            push_short(&mut file, entries.len() as u16);
            file.push_u32(face.flavor);
            entries.into_iter().for_each(|entry| push_short(&mut file, entry as u16));
        }
    }

    let start = file.len();
    let settings = BrotliEncoderParams {
        mode: BrotliEncoderMode::BROTLI_MODE_FONT,
        quality: BROTLI_QUALITY,
        size_hint: stream.len(),
        ..Default::default()
    };
    let compressed = brotli::BrotliCompress(&mut stream.as_slice(), &mut file, &settings);
    compressed.map_err(|error| Fault(format!("the tables cannot be compressed: {error}")))?;
    let compressed_length = (file.len() - start) as u32;

    set_u32(&mut file, 0, SIGNATURE);
    set_u32(&mut file, 4, if collection_version.is_some() { COLLECTION } else { faces[0].flavor });
    set_u16(&mut file, 12, entry_count);
    set_u32(&mut file, 16, layout.size as u32);
    set_u32(&mut file, 20, compressed_length);
    input.extras.finish(&mut file, HEADER_SIZE);
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn base128_matches_the_specification_at_each_length() {
        let cases: [(u32, &[u8]); 4] = [
            (0, &[0]),
            (127, &[0x7F]),
            (128, &[0x81, 0]),
            (u32::MAX, &[0x8F, 0xFF, 0xFF, 0xFF, 0x7F]),
        ];
        for (value, mut bytes) in cases {
            let mut written = Vec::new();
            push_base128(&mut written, value as usize);
            assert_eq!(written, bytes);
            assert_eq!(take_base128(&mut bytes), Some(value));
        }
        assert_eq!(take_base128(&mut &[0x90, 0x80, 0x80, 0x80, 0][..]), None);
    }
}
