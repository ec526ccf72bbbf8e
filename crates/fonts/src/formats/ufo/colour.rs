//! The glyphs of other layers that ufo2ft exports as the layers of colour glyphs.

use std::collections::{BTreeMap, HashMap, HashSet};

use rayon::prelude::*;

use super::font_lib::{LAYER_MAPPING, mapped_layers};
use super::layers::{DEFAULT_LAYER, Listed};
use super::{Ufo, plist};
use crate::Error;

impl Ufo {
    /// By the name of each colour layer, the glyphs of the default layer that are drawn from it.
    pub(super) fn colour_layers(
        &self,
        glyphs: &[Listed],
    ) -> Result<BTreeMap<String, Vec<String>>, Error> {
        let mut layers = BTreeMap::<_, Vec<_>>::new();
        let Some(common) = &self.lib.colour_layers else { return Ok(layers) };
        let glyphs: Vec<_> = glyphs.iter().filter(|glyph| glyph.layer == DEFAULT_LAYER).collect();
        let own: Vec<_> = glyphs.par_iter().map(|glyph| self.own_colour_layers(glyph)).collect();
        for (glyph, own) in glyphs.into_iter().zip(own) {
            for layer in own?.as_ref().unwrap_or(common) {
                layers.entry(layer.clone()).or_default().push(glyph.name.clone());
            }
        }
        Ok(layers)
    }

    /// A file that cannot be read names none. It is reported when its turn comes.
    fn own_colour_layers(&self, glyph: &Listed) -> Result<Option<Vec<String>>, Error> {
        let file = self.glif(glyph).ok().filter(|file| file.text.as_str().contains(LAYER_MAPPING));
        let layers = file.and_then(|file| {
            let mapping = file.with_glif(|glif| {
                Ok(glif.lib().and_then(|lib| plist::get(lib, LAYER_MAPPING)).map(mapped_layers))
            });
            mapping.ok()?
        });
        layers.transpose().map_err(|cause| self.store.malformed(&glyph.file, cause))
    }

    /// Those of `names` that `layer` has, and all that they use.
    pub(super) fn with_bases(&self, layer: &[Listed], mut names: Vec<String>) -> HashSet<String> {
        let mut unseen: HashMap<_, _> = layer.iter().map(|glyph| (&*glyph.name, glyph)).collect();
        let mut found = HashSet::new();
        while let Some(name) = names.pop() {
            if let Some(glyph) = unseen.remove(&*name) {
                names.extend(self.glif(glyph).map(|file| file.base_names()).unwrap_or_default());
                found.insert(name);
            }
        }
        found
    }
}
