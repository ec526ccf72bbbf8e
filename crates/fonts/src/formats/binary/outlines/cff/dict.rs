//! A DICT whose entries keep their bytes, so that real numbers and unknown keys pass through.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/cff2#dict-data>

use std::borrow::Cow;

use crate::formats::binary::bytes::{i16_at, u32_at};

const ESCAPE: u8 = 12;
const SHORT_INTEGER: u8 = 28;
const LONG_INTEGER: u8 = 29;
const REAL: u8 = 30;

/// An operator. Those after an escape byte have it as their high byte.
pub type Key = u16;
pub const FONT_BBOX: Key = 5;
pub const CHARSET: Key = 15;
pub const ENCODING: Key = 16;
pub const CHAR_STRINGS: Key = 17;
pub const PRIVATE: Key = 18;
pub const SUBRS: Key = 19;
pub const DEFAULT_WIDTH: Key = 20;
pub const NOMINAL_WIDTH: Key = 21;
pub const VS_INDEX: Key = 22;
pub const VARIATION_STORE: Key = 24;
pub const PAINT_TYPE: Key = 0x0C05;
pub const CHARSTRING_TYPE: Key = 0x0C06;
pub const FONT_MATRIX: Key = 0x0C07;
pub const ROS: Key = 0x0C1E;
pub const FD_ARRAY: Key = 0x0C24;
pub const FD_SELECT: Key = 0x0C25;

#[derive(Clone, Default)]
pub struct Dict<'a> {
    entries: Vec<(Key, Cow<'a, [u8]>)>,
}

impl<'a> Dict<'a> {
    pub fn parse(data: &'a [u8]) -> Option<Self> {
        let (mut entries, mut start, mut at) = (Vec::new(), 0, 0);
        while let Some(&byte) = data.get(at) {
            if byte >= SHORT_INTEGER {
                at += operand(&data[at..])?.1;
                continue;
            }
            let operands = Cow::Borrowed(&data[start..at]);
            let mut key = Key::from(byte);
            if byte == ESCAPE {
                at += 1;
                key = Key::from_be_bytes([byte, *data.get(at)?]);
            }
            entries.push((key, operands));
            at += 1;
            start = at;
        }
        (start == data.len()).then_some(Self { entries })
    }

    pub fn has(&self, key: Key) -> bool {
        self.entries.iter().any(|entry| entry.0 == key)
    }

    /// The operands of an entry, if they are `N` integers.
    pub fn integers<const N: usize>(&self, key: Key) -> Option<[i32; N]> {
        self.operands(key, |integer, _| integer)
    }

    /// The same for numbers of any kind.
    pub fn numbers<const N: usize>(&self, key: Key) -> Option<[f64; N]> {
        self.operands(key, |integer, bytes| integer.map(f64::from).or_else(|| real(&bytes[1..])))
    }

    fn operands<T: Copy + Default, const N: usize>(
        &self,
        key: Key,
        convert: fn(Option<i32>, &[u8]) -> Option<T>,
    ) -> Option<[T; N]> {
        let mut rest = &*self.entries.iter().rfind(|entry| entry.0 == key)?.1;
        let mut values = [T::default(); N];
        for value in &mut values {
            let (integer, length) = operand(rest)?;
            *value = convert(integer, rest.split_off(..length)?)?;
        }
        rest.is_empty().then_some(values)
    }

    pub fn offset(&self, key: Key) -> Option<usize> {
        self.integers::<1>(key)?[0].try_into().ok()
    }

    /// Replaces the operands of an entry that exists. Each takes five bytes whatever its value, so
    /// that the size of a DICT does not depend on the offsets in it.
    pub fn set(&mut self, key: Key, values: &[i32]) {
        let encode = |value: &i32| [LONG_INTEGER].into_iter().chain(value.to_be_bytes());
        for entry in self.entries.iter_mut().filter(|entry| entry.0 == key) {
            entry.1 = values.iter().flat_map(encode).collect();
        }
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut out = Vec::new();
        for (key, operands) in &self.entries {
            out.extend_from_slice(operands);
            out.extend_from_slice(&key.to_be_bytes()[usize::from(*key <= 0xFF)..]);
        }
        out
    }
}

/// A real number has a character in each half of a byte. `read-fonts` gives it as a 16.16 number,
/// which leaves the entries of a matrix two digits.
fn real(data: &[u8]) -> Option<f64> {
    const CHARACTERS: [&str; 15] =
        ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", ".", "E", "E-", "?", "-"];
    let halves = data.iter().flat_map(|byte| [byte >> 4, byte & 0x0F]);
    let text: String =
        halves.map_while(|half| CHARACTERS.get(usize::from(half)).copied()).collect();
    if text.is_empty() { Some(0.0) } else { text.parse().ok().filter(|v: &f64| v.is_finite()) }
}

/// The value of the first operand if it is an integer, and its length.
fn operand(data: &[u8]) -> Option<(Option<i32>, usize)> {
    let first = i32::from(*data.first()?);
    let second = || data.get(1).copied().map(i32::from);
    Some(match data[0] {
        SHORT_INTEGER => (Some(i16_at(data, 1)?.into()), 3),
        LONG_INTEGER => (Some(u32_at(data, 1)? as i32), 5),
        REAL => (None, 2 + data[1..].iter().position(|b| b & 0x0F == 0x0F || b >> 4 == 0x0F)?),
        32..=246 => (Some(first - 139), 1),
        247..=250 => (Some((first - 247) * 256 + second()? + 108), 2),
        251..=254 => (Some(-(first - 251) * 256 - second()? - 108), 2),
        _ => return None,
    })
}
