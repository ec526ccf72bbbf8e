//! The table directory of a font, and the header of a collection.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/otff>

use std::borrow::Cow;

use read_fonts::tables::compute_checksum;
use read_fonts::types::Tag;

use super::face::{Face, Pool, Table};
use crate::formats::binary::bytes::{
    Append, concat_padded, set_u32, size16_at, size32_at, slice_at, u32_at,
};
use crate::formats::binary::fault::{Fault, MAX_FACES, MAX_TABLES};
use crate::formats::binary::tags::HEAD;
use crate::model::limits::UNPACKED_BYTES;

pub const COLLECTION: u32 = u32::from_be_bytes(*b"ttcf");
pub const FLAVORS: [u32; 3] =
    [0x0001_0000, u32::from_be_bytes(*b"OTTO"), u32::from_be_bytes(*b"true")];
const SIGNED_COLLECTION_VERSION: u32 = 0x0002_0000;
const HEADER_SIZE: usize = 12;
const RECORD_SIZE: usize = 16;
/// Where `head` has the number that makes the whole font sum to [`FONT_CHECKSUM`].
const CHECKSUM_ADJUSTMENT: usize = 8;
const FONT_CHECKSUM: u32 = 0xB1B0_AFBA;

/// The version of the collection, if the data is one.
pub fn collection_version(data: &[u8]) -> Option<u32> {
    u32_at(data, 4).filter(|_| u32_at(data, 0) == Some(COLLECTION))
}

/// Whether the data is a collection with a digital signature of its own.
pub fn is_signed_collection(data: &[u8]) -> bool {
    let signature_length = || size32_at(data, HEADER_SIZE + 4 * size32_at(data, 8)? + 4);
    collection_version(data) == Some(SIGNED_COLLECTION_VERSION) && signature_length() > Some(0)
}

pub fn read(data: &[u8]) -> Result<Vec<Face<'_>>, Fault> {
    if u32_at(data, 0) != Some(COLLECTION) {
        return Ok(vec![read_face(data, 0)?]);
    }
    let truncated = || Fault::new("the collection's 'ttcf' header is truncated");
    let count = size32_at(data, 8).ok_or_else(truncated)?;
    if !(1..=MAX_FACES).contains(&count) {
        let cause = format!("the 'ttcf' header lists {count} faces; 1 to {MAX_FACES} are allowed");
        return Err(Fault(cause));
    }
    (0..count)
        .map(|i| read_face(data, size32_at(data, HEADER_SIZE + 4 * i).ok_or_else(truncated)?))
        .collect()
}

fn read_face(data: &[u8], start: usize) -> Result<Face<'_>, Fault> {
    let truncated = || Fault::new("the table directory is truncated");
    let directory = data.get(start..).ok_or_else(truncated)?;
    let flavor = u32_at(directory, 0).ok_or_else(truncated)?;
    check_flavor(flavor)?;
    let count = check_table_count(size16_at(directory, 4).ok_or_else(truncated)?)?;
    let record = |i: usize| {
        let record = directory.get(HEADER_SIZE + RECORD_SIZE * i..)?;
        Some((Tag::from_u32(u32_at(record, 0)?), size32_at(record, 8)?, size32_at(record, 12)?))
    };
    let mut records: Vec<_> =
        (0..count).map(record).collect::<Option<_>>().ok_or_else(truncated)?;
    // In file order, so that a cut file is blamed on the table that was cut.
    records.sort_by_key(|&(_, offset, _)| offset);
    let tables = records.into_iter().map(|(tag, offset, length)| {
        Ok(Table::new(tag, offset, table_bytes(data, tag, offset, length)?))
    });
    Face::new(flavor, tables.collect::<Result<_, _>>()?)
}

pub fn check_flavor(flavor: u32) -> Result<(), Fault> {
    if !FLAVORS.contains(&flavor) {
        return Err(Fault(format!("the table directory has the unknown version {flavor:#010x}")));
    }
    Ok(())
}

pub fn check_table_count(count: usize) -> Result<usize, Fault> {
    if count > MAX_TABLES {
        let cause = format!("the table directory lists {count} tables; the limit is {MAX_TABLES}");
        return Err(Fault(cause));
    }
    Ok(count)
}

pub fn table_bytes(file: &[u8], tag: Tag, offset: usize, length: usize) -> Result<&[u8], Fault> {
    slice_at(file, offset, length).ok_or_else(|| {
        let (end, size) = (offset as u64 + length as u64, file.len());
        Fault::in_table(tag, format!("is truncated: it ends at byte {end}, the file at {size}"))
    })
}

/// The offsets and checksums that the tables have in an uncompressed file.
pub struct Layout<'a> {
    pub pool: Pool<'a>,
    pub checksums: Vec<u32>,
    /// Everything before the first table.
    directories: Vec<u8>,
    is_collection: bool,
    pub size: usize,
}

impl<'a> Layout<'a> {
    pub fn new(faces: &'a [Face<'a>], collection_version: Option<u32>) -> Result<Self, Fault> {
        let pool = Pool::new(faces);
        let directory_size = |face: &Face| HEADER_SIZE + RECORD_SIZE * face.tables.len();
        let header_size = match collection_version {
            None => 0,
            // The three fields of the signature follow, and stay zero.
            Some(SIGNED_COLLECTION_VERSION) => HEADER_SIZE + 4 * faces.len() + 12,
            Some(_) => HEADER_SIZE + 4 * faces.len(),
        };
        let mut size = header_size + faces.iter().map(directory_size).sum::<usize>();
        let mut offsets = Vec::new();
        for table in &pool.tables {
            offsets.push(size as u32);
            size += table.data().len().next_multiple_of(4);
            // Tables that lie over each other in the input are written one after the other.
            if size as u64 > UNPACKED_BYTES {
                let cause = format!("takes the font past the limit of {UNPACKED_BYTES} bytes");
                return Err(Fault::in_table(table.tag, cause));
            }
        }
        let checksums: Vec<u32> = pool.tables.iter().map(|table| checksum(table)).collect();

        let mut out = vec![0; header_size];
        if let Some(version) = collection_version {
            set_u32(&mut out, 0, COLLECTION);
            set_u32(&mut out, 4, version);
            set_u32(&mut out, 8, faces.len() as u32);
        }
        for (i, (face, members)) in faces.iter().zip(&pool.members).enumerate() {
            if collection_version.is_some() {
                let start = out.len() as u32;
                set_u32(&mut out, HEADER_SIZE + 4 * i, start);
            }
            let count = members.len() as u16;
            let search_steps = count.max(1).ilog2() as u16;
            let search_range = 16 << search_steps;
            out.push_u32(face.flavor);
            for field in
                [count, search_range, search_steps, (16 * count).saturating_sub(search_range)]
            {
                out.push_u16(field);
            }
            for &member in members {
                out.extend(pool.tables[member].tag.to_be_bytes());
                out.push_u32(checksums[member]);
                out.push_u32(offsets[member]);
                out.push_u32(pool.tables[member].data().len() as u32);
            }
        }
        let is_collection = collection_version.is_some();
        Ok(Self { pool, checksums, directories: out, is_collection, size })
    }

    /// A table as the file stores it, without padding.
    pub fn stored<'t>(&self, table: &'t Table) -> Cow<'t, [u8]> {
        let mut data = Cow::from(table.data());
        // A collection does not use the adjustment.
        if adjustment(table).is_some() && !self.is_collection {
            let directory = compute_checksum(&self.directories);
            let sum = self.checksums.iter().fold(directory, |sum, table| sum.wrapping_add(*table));
            set_u32(data.to_mut(), CHECKSUM_ADJUSTMENT, FONT_CHECKSUM.wrapping_sub(sum));
        }
        data
    }

    pub fn write(&self) -> Vec<u8> {
        let tables = self.pool.tables.iter().map(|table| self.stored(table));
        concat_padded(&Vec::from_iter([Cow::from(&self.directories)].into_iter().chain(tables)), 4)
    }
}

fn adjustment(table: &Table) -> Option<u32> {
    u32_at(table.data(), CHECKSUM_ADJUSTMENT).filter(|_| table.tag == HEAD)
}

fn checksum(table: &Table) -> u32 {
    compute_checksum(table.data()).wrapping_sub(adjustment(table).unwrap_or(0))
}
