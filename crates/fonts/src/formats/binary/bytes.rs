//! Big-endian numbers at known places, for the tables that are patched rather than rebuilt.

use rayon::prelude::*;

fn array_at<const N: usize>(data: &[u8], at: usize) -> Option<[u8; N]> {
    data.get(at..)?.first_chunk().copied()
}

pub fn u16_at(data: &[u8], at: usize) -> Option<u16> {
    array_at(data, at).map(u16::from_be_bytes)
}

pub fn i16_at(data: &[u8], at: usize) -> Option<i16> {
    array_at(data, at).map(i16::from_be_bytes)
}

pub fn u32_at(data: &[u8], at: usize) -> Option<u32> {
    array_at(data, at).map(u32::from_be_bytes)
}

/// A 16-bit count or offset.
pub fn size16_at(data: &[u8], at: usize) -> Option<usize> {
    u16_at(data, at).map(usize::from)
}

/// A 32-bit count or offset.
pub fn size32_at(data: &[u8], at: usize) -> Option<usize> {
    u32_at(data, at).map(|size| size as usize)
}

pub fn slice_at(data: &[u8], at: usize, length: usize) -> Option<&[u8]> {
    data.get(at..)?.get(..length)
}

/// The caller has read the field, or checked the table's length.
pub fn set_u16(data: &mut [u8], at: usize, value: u16) {
    data[at..at + 2].copy_from_slice(&value.to_be_bytes());
}

/// Like [`set_u16`]. A value that does not fit becomes the nearest that does.
pub fn set_i16(data: &mut [u8], at: usize, value: i32) {
    set_u16(data, at, value.clamp(i16::MIN.into(), i16::MAX.into()) as u16);
}

pub fn set_u32(data: &mut [u8], at: usize, value: u32) {
    data[at..at + 4].copy_from_slice(&value.to_be_bytes());
}

/// Appends to a table that is being built.
pub trait Append {
    fn push_u16(&mut self, value: u16);
    fn push_u32(&mut self, value: u32);
    fn pad_to(&mut self, alignment: usize);
}

impl Append for Vec<u8> {
    fn push_u16(&mut self, value: u16) {
        self.extend_from_slice(&value.to_be_bytes());
    }

    fn push_u32(&mut self, value: u32) {
        self.extend_from_slice(&value.to_be_bytes());
    }

    fn pad_to(&mut self, alignment: usize) {
        self.resize(self.len().next_multiple_of(alignment), 0);
    }
}

/// The parts one after the other, each padded to a multiple of `alignment`. In a large font the
/// time goes to touching fresh memory, so the threads share that.
pub fn concat_padded(parts: &[impl AsRef<[u8]>], alignment: usize) -> Vec<u8> {
    const SHARE: usize = 1 << 20;
    let padded = |part: &[u8]| part.len().next_multiple_of(alignment);
    let mut whole = vec![0; parts.iter().map(|part| padded(part.as_ref())).sum()];
    let (mut copies, mut rest) = (Vec::with_capacity(parts.len()), whole.as_mut_slice());
    for part in parts.iter().map(AsRef::as_ref) {
        let (own, later) = rest.split_at_mut(padded(part));
        copies.extend(own[..part.len()].chunks_mut(SHARE).zip(part.chunks(SHARE)));
        rest = later;
    }
    let copy = |(to, from): (&mut [u8], &[u8])| to.copy_from_slice(from);
    // Opening a font may run outside the job's pool, and the global one hangs after a fork.
    match rayon::current_thread_index() {
        Some(_) => copies.into_par_iter().for_each(copy),
        None => copies.into_iter().for_each(copy),
    }
    whole
}

/// Appends WOFF2's `255UInt16`.
pub fn push_short(out: &mut Vec<u8>, value: u16) {
    match value {
        0..253 => out.push(value as u8),
        253..506 => out.extend([255, (value - 253) as u8]),
        506..762 => out.extend([254, (value - 506) as u8]),
        _ => {
            out.push(253);
            out.push_u16(value);
        }
    }
}
