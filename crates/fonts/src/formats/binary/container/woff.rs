//! WOFF: each table compressed on its own with zlib.
//!
//! <https://www.w3.org/TR/WOFF/>

use std::io::Read;

use flate2::Compression;
use flate2::bufread::{ZlibDecoder, ZlibEncoder};
use rayon::prelude::*;
use read_fonts::types::Tag;

use super::extras::Extras;
use super::face::{Face, Table};
use super::sfnt::{Layout, check_flavor, check_table_count, table_bytes};
use crate::formats::binary::bytes::{Append, set_u16, set_u32, size16_at, size32_at, u32_at};
use crate::formats::binary::fault::Fault;
use crate::model::limits::UNPACKED_BYTES;

pub const SIGNATURE: u32 = u32::from_be_bytes(*b"wOFF");
const HEADER_SIZE: usize = 44;
const ENTRY_SIZE: usize = 20;

struct Entry {
    tag: Tag,
    offset: usize,
    stored_length: usize,
    length: usize,
}

/// Returns the font as an sfnt.
pub fn unpack(file: &[u8]) -> Result<(Vec<u8>, Extras), Fault> {
    let truncated = || Fault::new("the WOFF table directory is truncated");
    let flavor = u32_at(file, 4).ok_or_else(truncated)?;
    check_flavor(flavor)?;
    let count = check_table_count(size16_at(file, 12).ok_or_else(truncated)?)?;
    let entry = |i: usize| {
        let entry = file.get(HEADER_SIZE + ENTRY_SIZE * i..)?;
        Some(Entry {
            tag: Tag::from_u32(u32_at(entry, 0)?),
            offset: size32_at(entry, 4)?,
            stored_length: size32_at(entry, 8)?,
            length: size32_at(entry, 12)?,
        })
    };
    let mut entries: Vec<_> = (0..count).map(entry).collect::<Option<_>>().ok_or_else(truncated)?;
    entries.sort_by_key(|entry| entry.offset);

    let mut total = 0;
    for entry in &entries {
        total += entry.length as u64;
        if total > UNPACKED_BYTES {
            let cause = format!("unpacks to more than the limit of {UNPACKED_BYTES} bytes");
            return Err(Fault::in_table(entry.tag, cause));
        }
    }
    let contents: Vec<_> = entries.iter().map(|e| inflate(file, e)).collect::<Result<_, _>>()?;
    let tables = entries.iter().zip(&contents).map(|(e, data)| Table::new(e.tag, e.offset, data));
    let faces = [Face::new(flavor, tables.collect())?];
    Ok((Layout::new(&faces, None)?.write(), Extras::read(file, HEADER_SIZE)?))
}

fn inflate(file: &[u8], entry: &Entry) -> Result<Vec<u8>, Fault> {
    let stored = table_bytes(file, entry.tag, entry.offset, entry.stored_length)?;
    if entry.stored_length == entry.length {
        return Ok(stored.to_vec());
    }
    let mut data = Vec::new();
    // One byte more than declared shows a stream that goes on, without following it.
    match ZlibDecoder::new(stored).take(entry.length as u64 + 1).read_to_end(&mut data) {
        Ok(length) if length == entry.length => Ok(data),
        Ok(_) => Err(Fault::in_table(entry.tag, "does not unpack to its declared length")),
        Err(error) => Err(Fault::in_table(entry.tag, format!("cannot be unpacked: {error}"))),
    }
}

pub fn pack(face: &Face, layout: &Layout, extras: &Extras) -> Vec<u8> {
    let tables = &layout.pool.tables;
    let deflate = |table: &&Table| {
        let (plain, mut packed) = (layout.stored(table), Vec::new());
        match ZlibEncoder::new(&*plain, Compression::best()).read_to_end(&mut packed) {
            Ok(length) if length < plain.len() => packed,
            _ => plain.into_owned(),
        }
    };
    let stored: Vec<Vec<u8>> = tables.par_iter().map(deflate).collect();

    let mut file = vec![0; HEADER_SIZE + ENTRY_SIZE * tables.len()];
    set_u32(&mut file, 0, SIGNATURE);
    set_u32(&mut file, 4, face.flavor);
    set_u16(&mut file, 12, tables.len() as u16);
    set_u32(&mut file, 16, layout.size as u32);
    let mut offsets = Vec::new();
    for data in &stored {
        offsets.push(file.len() as u32);
        file.extend_from_slice(data);
        file.pad_to(4);
    }
    for (slot, &i) in layout.pool.members[0].iter().enumerate() {
        let tag = u32::from_be_bytes(tables[i].tag.to_be_bytes());
        let (stored_length, length) = (stored[i].len() as u32, tables[i].data().len() as u32);
        let fields = [tag, offsets[i], stored_length, length, layout.checksums[i]];
        for (field, value) in fields.into_iter().enumerate() {
            set_u32(&mut file, HEADER_SIZE + ENTRY_SIZE * slot + 4 * field, value);
        }
    }
    extras.finish(&mut file, HEADER_SIZE);
    file
}
