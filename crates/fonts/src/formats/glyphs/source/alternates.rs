//! Bracket layers that are not what the file shows.
//!
//! A composite has every bracket layer that its components have: compilers copy its master layer for
//! each one that it lacks. Those copies are exported, so they are checked like any layer, and they
//! are written out when decomposing the master layer would lose them.
//! <https://glyphsapp.com/learn/switching-shapes>

use super::font::Font;
use super::layer::Layer;
use super::version::Version;
use crate::formats::glyphs::text::plist::Value;
use crate::formats::glyphs::text::splice::{self, Splices};
use crate::model::limits::COMPONENT_DEPTH;

/// Implied layers of one master layer. Each is a glyph in the compiled font.
const MOST_IMPLIED: usize = 64;

/// Adds the implied layers to the index.
pub fn imply(font: &mut Font) -> Result<(), String> {
    if font.layers.iter().all(|layer| layer.bracket.is_none()) {
        return Ok(());
    }
    let bases = |layer: &Layer| layer.base_names().filter_map(|n| font.glyph_named(&n)).collect();
    let masters = font.layers.iter().enumerate().filter(|(_, layer)| layer.is_master);
    let mut users: Vec<(usize, Vec<usize>, usize)> =
        masters.map(|(index, layer)| (index, bases(layer), 0)).collect();
    for _ in 0..COMPONENT_DEPTH {
        let count = font.layers.len();
        for (user, bases, implied) in &mut users {
            for &base in &*bases {
                for layer in missing_layers(font, *user, base) {
                    font.glyphs[layer.glyph].layers.push(font.layers.len());
                    font.layers.push(layer);
                    *implied += 1;
                }
                if *implied > MOST_IMPLIED {
                    let name = &font.glyph_of(*user).name;
                    return Err(format!(
                        "the components of '{name}' have more than the limit of {MOST_IMPLIED} bracket layers"
                    ));
                }
            }
        }
        if font.layers.len() == count {
            break;
        }
    }
    Ok(())
}

fn missing_layers<'a>(font: &Font<'a>, user: usize, base: usize) -> Vec<Layer<'a>> {
    let user = &font.layers[user];
    let brackets = |glyph| {
        font.layers_of(glyph).map(|(_, layer)| layer).filter(|layer| {
            layer.master == user.master
                && !layer.is_master
                && layer.bracket.is_some()
                && layer.is_plain()
        })
    };
    let mut missing: Vec<Layer> = Vec::new();
    for donor in brackets(base) {
        let is_alike = |layer: &Layer| layer.bracket == donor.bracket;
        if !brackets(user.glyph).any(is_alike) && !missing.iter().any(is_alike) {
            missing.push(Layer {
                is_master: false,
                bracket: donor.bracket.clone(),
                poles: None,
                implied_by: donor.implied_by.or(Some(donor.value)),
                ..user.clone()
            });
        }
    }
    missing
}

/// The text of an implied layer, from that of the master layer with these edits.
pub fn write_out(font: &Font, layer: &Layer, donor: Value, edits: Option<&Splices>) -> String {
    let (value, master) = (layer.value, &font.masters[layer.master]);
    let name = font.label(layer);
    let mut splices = edits.cloned().unwrap_or_default();
    splices.set(value, "associatedMasterId", splice::string(&master.id));
    let rules = donor.get("attr").and_then(|attributes| attributes.get("axisRules"));
    if let Some(rules) = rules.filter(|_| font.version >= Version::Three) {
        match value.get("attr").filter(|attributes| attributes.is_dictionary()) {
            Some(attributes) => splices.set(attributes, "axisRules", rules.raw().into()),
            None => {
                let entries = [("axisRules", rules.raw())];
                splices.set(value, "attr", splice::dictionary(&entries, splice::line_end(value)));
            }
        }
    }
    splices.remove(value, "background");
    let seed = [&*font.glyphs[layer.glyph].name, &master.id, &name].join("\n");
    splices.set(value, "layerId", splice::string(&layer_id(&seed)));
    splices.set(value, "name", splice::string(&name));
    splices.applied_to(value)
}

/// Shaped like the UUIDs of Glyphs, but the same in every run: the 128-bit FNV-1a hash of `seed`.
fn layer_id(seed: &str) -> String {
    const BASIS: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    const PRIME: u128 = (1 << 88) + 0x13b;
    let hash = seed.bytes().fold(BASIS, |hash, byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME));
    let digits = format!("{hash:032X}");
    [0..8, 8..12, 12..16, 16..20, 20..32].map(|part| &digits[part]).join("-")
}
