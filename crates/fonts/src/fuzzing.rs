//! Entry points for the targets in `.ci/fuzz`. Each takes any bytes, and panics only on a bug.

pub use crate::formats::binary::fuzzing::{cff, cff2, gvar, sfnt};
pub use crate::formats::glyphs::fuzzing::{glyphs_source, glyphs_text};
pub use crate::formats::ufo::fuzzing::{glif, property_lists, zipped};

/// Decoded text encodes to the bytes that it came from.
pub fn text(data: &[u8]) {
    if let Ok(text) = crate::storage::Text::decode(data.to_vec()) {
        assert_eq!(text.encode(text.as_str().into()), data);
    }
}

/// A source's file name is where the reader says that it is.
pub fn designspace(data: &[u8]) {
    let Ok(text) = crate::storage::Text::decode(data.to_vec()) else { return };
    for source in crate::formats::designspace::document::sources(text.as_str()).unwrap_or_default()
    {
        let (before, name) =
            text.as_str()[..source.filename_span.end].split_at(source.filename_span.start);
        assert!(before.ends_with(['"', '\'']) && !name.is_empty());
    }
}
