//! What a UFO's `lib.plist` tells the compiler about the glyphs.

mod filters;
mod paints;

use std::collections::{HashMap, HashSet};
use std::path::Path;

pub use self::filters::Filters;
use super::plist;
use super::store::Store;
use crate::Error;
use crate::formats::xml::Element;

const PALETTES: &str = "com.github.googlei18n.ufo2ft.colorPalettes";
const COLOUR_GLYPHS: &str = "com.github.googlei18n.ufo2ft.colorLayers";
pub const LAYER_MAPPING: &str = "com.github.googlei18n.ufo2ft.colorLayerMapping";
const CATEGORIES: &str = "public.openTypeCategories";
const NOT_EXPORTED: &str = "public.skipExportGlyphs";

/// A lib that cannot be read stops the font only if it holds one of these, or a merge conflict.
const DECISIVE: [&str; 3] = [filters::KEY, PALETTES, COLOUR_GLYPHS];

#[derive(Default)]
pub struct FontLib {
    pub filters: Filters,
    /// Present if colour glyphs are made of layers: those of a glyph that names none of its own.
    pub colour_layers: Option<Vec<String>>,
    /// The glyphs that paints enlarge, and by how much.
    pub magnifications: HashMap<String, f64>,
    /// "mark", "ligature" and so on, by glyph.
    pub categories: HashMap<String, String>,
    pub not_exported: HashSet<String>,
}

impl FontLib {
    pub fn read(store: &Store) -> Result<Self, Error> {
        let path = Path::new("lib.plist");
        if !store.contains(path) {
            return Ok(Self::default());
        }
        store.plist(path, "dict", Self::of).or_else(|error| {
            let mut bytes = store.read(path)?;
            // Without its zeros, UTF-16 can be searched too.
            bytes.retain(|&byte| byte != 0);
            let text = String::from_utf8_lossy(&bytes);
            let matters = super::is_conflict(&error) || DECISIVE.iter().any(|s| text.contains(s));
            if matters { Err(error) } else { Ok(Self::default()) }
        })
    }

    fn of(lib: Element) -> Result<Self, String> {
        let get = |key| plist::get(lib, key);
        // ufo2ft makes no colour glyphs of layers if it is given them ready made.
        let uses_layers = get(PALETTES).is_some() && get(COLOUR_GLYPHS).is_none();
        let layers = || get(LAYER_MAPPING).map_or(Ok(Vec::new()), mapped_layers);
        let categories = get(CATEGORIES).into_iter().flat_map(plist::entries);
        let not_exported = get(NOT_EXPORTED).and_then(|list| names(list, NOT_EXPORTED).ok());
        Ok(Self {
            filters: get(filters::KEY).map(Filters::of).transpose()?.unwrap_or_default(),
            colour_layers: uses_layers.then(layers).transpose()?,
            magnifications: get(COLOUR_GLYPHS).map(paints::magnifications).unwrap_or_default(),
            categories: categories.map(|e| (e.name.into(), e.value.text().into())).collect(),
            not_exported: not_exported.unwrap_or_default(),
        })
    }
}

/// The layers in a list of (layer, colour) pairs.
pub fn mapped_layers(mapping: Element) -> Result<Vec<String>, String> {
    let layer = |pair: Element| {
        let name = pair.children().next().filter(|name| name.name() == "string");
        Ok(name.ok_or_else(|| pair.error("expected a layer's name and its colour"))?.text().into())
    };
    plist::items(mapping, LAYER_MAPPING)?.into_iter().map(layer).collect()
}

fn names(list: Element, key: &str) -> Result<HashSet<String>, String> {
    Ok(plist::items(list, key)?.into_iter().map(|name| name.text().into()).collect())
}
