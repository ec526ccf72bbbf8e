//! Whether a glyph is a mark or a ligature, which decides the anchors that it inherits.

use std::collections::BTreeSet;

use glyphs_reader::glyphdata::{self, GlyphData, Subcategory};

use super::font::FontGlyph;
use super::quiet::quietly;
use super::version::Version;
use crate::formats::glyphs::text::plist::Value;

#[derive(Clone, Copy)]
pub struct Category {
    pub is_mark: bool,
    pub is_ligature: bool,
}

/// What the glyph says of itself, or else what the glyph database of Glyphs says of it.
pub fn of(glyph: &FontGlyph, version: Version) -> Category {
    // The database panics on some made-up names.
    let known =
        quietly(|| GlyphData::default().query(&glyph.name, Some(&code_points(glyph, version))));
    let known = known.flatten();
    let says = |key, wanted| glyph.value.string_of(key).map(|value| value == wanted);
    Category {
        is_mark: says("category", "Mark")
            .unwrap_or(known.as_ref().is_some_and(|k| k.category == glyphdata::Category::Mark)),
        is_ligature: says("subCategory", "Ligature")
            .unwrap_or(known.is_some_and(|k| k.subcategory == Some(Subcategory::Ligature))),
    }
}

fn code_points(glyph: &FontGlyph, version: Version) -> BTreeSet<u32> {
    let radix = if version == Version::Two { 16 } else { 10 };
    let values = glyph.value.get("unicode").into_iter().chain(glyph.value.items_of("unicode"));
    let parts = values.filter_map(Value::unquoted).flat_map(|text| text.split(','));
    parts.filter_map(|part| u32::from_str_radix(part.trim(), radix).ok()).collect()
}
