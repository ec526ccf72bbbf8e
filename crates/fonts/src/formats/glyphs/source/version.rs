//! The versions of the file format.

use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    /// Files that name no version, from Glyphs 1 and 2.
    Two = 2,
    Three,
    /// Format 3 with hidden shapes, groups, images, and axes of a glyph's own.
    Four,
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "format {}", *self as u8)
    }
}
