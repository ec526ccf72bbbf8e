//! Which layers a UFO has, and which file holds each glyph.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::store::Store;
use super::{Ufo, plist};
use crate::formats::xml::{Element, is_broken_tag};
use crate::storage::inner_path;
use crate::{Error, Layers};

/// The index of the default layer.
pub const DEFAULT_LAYER: usize = 0;
const DEFAULT_NAME: &str = "public.default";
const LAYER_LIST: &str = "layercontents.plist";
const DEFAULT_FOLDER: &str = "glyphs";

pub struct Layer {
    pub name: String,
    folder: PathBuf,
}

impl Layer {
    /// Whether editors show it behind the default layer. It is never compiled.
    pub fn is_background(&self) -> bool {
        matches!(&*self.name, "public.background" | "background")
    }
}

/// A glyph of a layer.
pub struct Listed {
    pub name: String,
    pub layer: usize,
    /// Within the UFO.
    pub file: PathBuf,
}

/// The glyphs of the selected layers, and those of the default layer, which any layer may use.
pub struct Listing {
    pub glyphs: Vec<Listed>,
    selected: BTreeSet<usize>,
    /// The glyphs of other layers that are selected because they are exported in colour.
    in_colour: HashSet<(usize, String)>,
    pub warnings: Vec<String>,
}

impl Listing {
    pub fn selects(&self, glyph: &Listed) -> bool {
        self.selected.contains(&glyph.layer)
            || (!self.in_colour.is_empty()
                && self.in_colour.contains(&(glyph.layer, glyph.name.clone())))
    }

    pub fn selected_names(&self) -> impl Iterator<Item = &str> {
        let selected = self.glyphs.iter().filter(|glyph| self.selects(glyph));
        selected.map(|glyph| glyph.name.as_str())
    }
}

/// The layers, the default one first.
pub fn read(store: &Store) -> Result<Vec<Layer>, Error> {
    let has_layers = store.plist(Path::new("metainfo.plist"), "dict", |info| {
        let version = plist::get(info, "formatVersion").ok_or("it has no formatVersion")?;
        match plist::number(version) {
            Some(1.0 | 2.0) => Ok(false),
            Some(3.0) => Ok(true),
            _ => Err(version.error(format!("UFO version {} is not known", version.text()))),
        }
    })?;
    let path = Path::new(LAYER_LIST);
    if !has_layers || !store.contains(path) {
        return Ok(vec![Layer { name: DEFAULT_NAME.into(), folder: DEFAULT_FOLDER.into() }]);
    }
    store.plist(path, "array", |list| {
        let (mut layers, mut folders) = (Vec::new(), HashSet::new());
        list.check_loose_text(is_broken_tag)?;
        for pair in list.children() {
            let [name, folder] = pair.children().collect::<Vec<_>>()[..] else {
                return Err(pair.error("expected a layer's name and its folder"));
            };
            let folder = unique_path(folder, &mut folders)?;
            layers.push(Layer { name: name.text().into(), folder });
        }
        let default = layers.iter().position(|layer| layer.folder == Path::new(DEFAULT_FOLDER));
        layers[..=default.ok_or("no layer is in the folder 'glyphs'")?].rotate_right(1);
        Ok(layers)
    })
}

/// The path in a `<string>`, which must stay inside the font and not be among `seen`.
fn unique_path(value: Element, seen: &mut HashSet<PathBuf>) -> Result<PathBuf, String> {
    let name = value.text();
    match inner_path(&name).filter(|_| value.name() == "string") {
        None => Err(value.error(format!("'{name}' is not the name of a file inside the font"))),
        Some(path) if seen.insert(path.clone()) => Ok(path),
        Some(_) => Err(value.error(format!("'{name}' is listed twice"))),
    }
}

impl Ufo {
    pub fn all_layers(&self) -> Vec<usize> {
        (0..self.layers.len()).collect()
    }

    pub fn has_layer(&self, name: &str) -> bool {
        name == DEFAULT_NAME || self.layers.iter().any(|layer| layer.name == name)
    }

    /// The index of the layer of this name. "public.default" always names the default layer.
    pub fn layer(&self, name: &str) -> Result<usize, Error> {
        let found = self.layers.iter().position(|layer| layer.name == name);
        if found != self.layers.iter().rposition(|layer| layer.name == name) {
            let cause = format!("two layers are named '{name}'");
            return Err(self.store.malformed(Path::new(LAYER_LIST), cause));
        }
        found.or((name == DEFAULT_NAME).then_some(DEFAULT_LAYER)).ok_or_else(|| {
            let names: Vec<_> =
                self.layers.iter().map(|layer| format!("'{}'", layer.name)).collect();
            let cause = format!("no layer is named '{name}'; the font has {}", names.join(", "));
            Error::refused(&self.store.path, cause)
        })
    }

    /// The name that reports give to a layer: none for the default layer, if no other was asked for.
    pub fn layer_label(&self, listing: &Listing, layer: usize) -> Option<String> {
        let is_plain = layer == DEFAULT_LAYER && listing.selected.last() == Some(&DEFAULT_LAYER);
        (!is_plain).then(|| self.layers[layer].name.clone())
    }

    /// The glyphs that `choice` asks for in a UFO that stands alone.
    pub fn list_chosen(&self, choice: &Layers) -> Result<Listing, Error> {
        match choice {
            Layers::Default => self.list_exported(&[DEFAULT_LAYER]),
            Layers::Named(names) => self
                .list(&names.iter().map(|name| self.layer(name)).collect::<Result<Vec<_>, _>>()?),
            Layers::All => self.list(&self.all_layers()),
        }
    }

    /// The glyphs of `layers` and, if the default layer is among them, its colour glyphs.
    pub fn list_exported(&self, layers: &[usize]) -> Result<Listing, Error> {
        let mut listing = self.list(layers)?;
        if !layers.contains(&DEFAULT_LAYER) {
            return Ok(listing);
        }
        for (layer_name, names) in self.colour_layers(&listing.glyphs)? {
            match self.layer(&layer_name) {
                Ok(layer) if listing.selected.contains(&layer) => {}
                Ok(layer) => {
                    let glyphs = self.contents(layer)?;
                    let names = self.with_bases(&glyphs, names);
                    listing.in_colour.extend(names.into_iter().map(|name| (layer, name)));
                    listing.glyphs.extend(glyphs);
                }
                Err(Error::Refused { .. }) => {
                    listing.warnings.push(format!("the colour layer '{layer_name}' is missing"));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(listing)
    }

    pub fn list(&self, layers: &[usize]) -> Result<Listing, Error> {
        let selected: BTreeSet<usize> = layers.iter().copied().collect();
        let mut glyphs = Vec::new();
        for layer in &selected | &BTreeSet::from([DEFAULT_LAYER]) {
            glyphs.extend(self.contents(layer)?);
        }
        Ok(Listing { glyphs, selected, in_colour: HashSet::new(), warnings: Vec::new() })
    }

    /// Of keys with the same name the last counts, as it does for the compilers.
    pub fn contents(&self, layer: usize) -> Result<Vec<Listed>, Error> {
        let folder = &self.layers[layer].folder;
        self.store.plist(&folder.join("contents.plist"), "dict", |contents| {
            contents.check_loose_text(is_broken_tag)?;
            let entries: Vec<_> = plist::entries(contents).collect();
            if entries.len() * 2 != contents.children().count() {
                return Err(contents.error("its keys and values do not pair up"));
            }
            let last: HashMap<_, _> = entries.iter().map(|entry| &entry.name).zip(0..).collect();
            let (mut files, mut glyphs) = (HashSet::new(), Vec::new());
            for (entry, _) in entries.iter().zip(0..).filter(|(e, at)| last[&e.name] == *at) {
                let file = folder.join(unique_path(entry.value, &mut files)?);
                glyphs.push(Listed { name: entry.name.to_string(), layer, file });
            }
            Ok(glyphs)
        })
    }
}
