//! What the page must know to set text in a font: its axes and its characters.

use read_fonts::tables::cmap::{CmapIterLimits, CmapSubtable};
use read_fonts::types::NameId;
use read_fonts::{FontRef, TableProvider};
use serde_json::{Value, json};

const US_ENGLISH: u16 = 0x409;

/// Of the first face. What cannot be read is left out, since only the preview depends on it.
pub fn describe(sfnt: &[u8]) -> Value {
    let font = FontRef::from_index(sfnt, 0).ok();
    json!({
        "axes": font.as_ref().and_then(axes).unwrap_or_default(),
        "characters": font.as_ref().and_then(characters).unwrap_or_default(),
    })
}

fn axes(font: &FontRef) -> Option<Vec<Value>> {
    let axes = font.fvar().ok()?.axes().ok()?.iter().map(|axis| {
        json!({
            "tag": axis.axis_tag().to_string(),
            "name": name(font, axis.axis_name_id()),
            "min": axis.min_value().to_f64(),
            "default": axis.default_value().to_f64(),
            "max": axis.max_value().to_f64(),
        })
    });
    Some(axes.collect())
}

fn name(font: &FontRef, id: NameId) -> Option<String> {
    let table = font.name().ok()?;
    let records = table.name_record().iter().filter(|record| record.name_id() == id);
    let best = records.min_by_key(|record| record.language_id() != US_ENGLISH)?;
    Some(best.string(table.string_data()).ok()?.chars().collect())
}

fn characters(font: &FontRef) -> Option<String> {
    let cmap = font.cmap().ok()?;
    let mappings: Box<dyn Iterator<Item = _>> = match cmap.best_subtable()?.2 {
        CmapSubtable::Format12(table) => {
            Box::new(table.iter_with_limits(CmapIterLimits::default_for_font(font)))
        }
        CmapSubtable::Format4(table) => Box::new(table.iter()),
        CmapSubtable::Format6(table) => Box::new(table.iter()),
        _ => return None,
    };
    let drawn = mappings.take(char::MAX as usize).filter(|(_, glyph)| glyph.to_u32() != 0);
    Some(drawn.filter_map(|(code, _)| char::from_u32(code)).collect())
}
