//! What can be wrong with a binary font, and the limits on what is read.

use std::fmt::Display;

use read_fonts::types::Tag;

/// Faces in a collection. The largest published ones have about two hundred.
pub const MAX_FACES: usize = 1024;
/// Tables in a face. OpenType and AAT together define about a hundred.
pub const MAX_TABLES: usize = 512;
/// Glyphs that may run into a limit before the font is refused whole. Each costs a limit's worth of
/// work, and a font can hold 65,535 of them.
pub const MAX_GLYPHS_PAST_LIMIT: usize = 256;
/// Deltas of a glyph and its components, over all regions. Fonts of 13 axes stay under 100,000.
pub const MAX_DELTAS: usize = 1 << 22;
pub const TOO_MANY_DELTAS: GlyphFault = GlyphFault::PastLimit("it has too many variation deltas");

/// Why a glyph is left whose stored form a second reader takes for another outline.
pub const NOT_READ_BACK: &str =
    "internal error, please report it: its new outline does not read back as it was verified";

/// Why the whole font is refused. The caller adds the file's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault(pub String);

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self(cause.into())
    }

    pub fn in_table(tag: Tag, cause: impl Display) -> Self {
        Self(format!("table '{}': {cause}", tag.to_string().trim_end()))
    }

    pub fn not_read_back(tag: Tag, glyph: usize) -> Self {
        let cause = format!("glyph {glyph} does not read back from the result as it was verified");
        Self::in_table(tag, format!("internal error, please report it: {cause}"))
    }

    pub fn truncated(tag: Tag) -> Self {
        Self::in_table(tag, "is truncated or malformed")
    }
}

/// Why one glyph cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GlyphFault {
    /// Its bytes are damaged. So is the table, then, and the font is refused.
    Damaged(&'static str),
    /// It takes too much work to draw. The rest of the font is still processed.
    PastLimit(&'static str),
    /// It is well formed, but has no shape. The rest of the font is still processed.
    Undrawable(&'static str),
    /// How it is drawn is not known, or depends on the rasterizer. It is unchecked.
    Unsupported(&'static str),
}
