//! Which glyph a component draws, if its own layer lacks the base.
//!
//! The spec confines a component to its layer. Two uses go beyond that: in a sparse source of a
//! designspace the compiler interpolates the base, and in a background editors show that of the
//! default layer.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::Ufo;
use super::family::Family;
use super::glif::Shapes;
use super::layers::{DEFAULT_LAYER, Listing};

/// An interpolated base. Its index follows those of the listed glyphs.
pub struct StandIn {
    pub name: String,
    pub layer: usize,
    pub shapes: Shapes,
}

pub struct Bases<'a> {
    ufo: &'a Ufo,
    /// By layer and name.
    listed: HashMap<(usize, &'a str), usize>,
    pub stand_ins: Vec<StandIn>,
    /// By layer and name: the index of the stand-in, or why the base cannot be known.
    lacking: HashMap<(usize, String), Result<usize, String>>,
}

impl<'a> Bases<'a> {
    pub fn new(ufo: &'a Ufo, listing: &'a Listing) -> Self {
        let keys = listing.glyphs.iter().map(|glyph| (glyph.layer, glyph.name.as_str()));
        Self {
            ufo,
            listed: keys.zip(0..).collect(),
            stand_ins: Vec::new(),
            lacking: HashMap::new(),
        }
    }

    pub fn listed(&self, layer: usize, name: &str) -> Option<usize> {
        self.listed.get(&(layer, name)).copied()
    }

    /// Provides for the bases that are `wanted`, by layer and name, and for their bases in turn.
    pub fn provide(&mut self, mut wanted: Vec<(usize, String)>, family: &dyn Family) {
        while !wanted.is_empty() {
            wanted.retain(|key| {
                self.listed(key.0, &key.1).is_none() && !self.lacking.contains_key(key)
            });
            wanted.sort();
            wanted.dedup();
            let find = |(layer, name): (usize, String)| {
                let shapes = self.stand_in(layer, &name, family)?;
                Some((layer, name, shapes))
            };
            let found: Vec<_> =
                std::mem::take(&mut wanted).into_par_iter().filter_map(find).collect();
            for (layer, name, shapes) in found {
                let index = shapes.map(|shapes| {
                    wanted.extend(shapes.components.iter().map(|(base, _)| (layer, base.clone())));
                    self.stand_ins.push(StandIn { name: name.clone(), layer, shapes });
                    self.listed.len() + self.stand_ins.len() - 1
                });
                self.lacking.insert((layer, name), index);
            }
        }
    }

    fn stand_in(
        &self,
        layer: usize,
        name: &str,
        family: &dyn Family,
    ) -> Option<Result<Shapes, String>> {
        if family.has_source(layer) {
            let failed = |cause| {
                format!(
                    "its source lacks the component '{name}', which cannot be interpolated: {cause}"
                )
            };
            return Some(family.interpolate(layer, name)?.map_err(failed));
        }
        self.listed(DEFAULT_LAYER, name).filter(|_| !self.ufo.layers[layer].is_background())?;
        Some(Err(format!(
            "its layer lacks the component '{name}', and is not a source of a named designspace"
        )))
    }

    /// The index of a base, or its name if there is none.
    pub fn find(&self, layer: usize, name: &str) -> Result<usize, String> {
        let other = || match self.lacking.get(&(layer, name.into())) {
            Some(index) => index.as_ref().ok().copied(),
            None => {
                self.listed(DEFAULT_LAYER, name).filter(|_| self.ufo.layers[layer].is_background())
            }
        };
        self.listed(layer, name).or_else(other).ok_or_else(|| name.into())
    }

    /// Why one of these bases, or one that its stand-in uses, cannot be known.
    pub fn unknown_among(&self, layer: usize, mut names: Vec<String>) -> Option<&str> {
        let mut seen = HashSet::new();
        names.reverse();
        while let Some(name) = names.pop() {
            match self.lacking.get(&(layer, name)) {
                Some(Err(cause)) => return Some(cause),
                Some(&Ok(index)) if seen.insert(index) => {
                    let components = &self.stand_ins[index - self.listed.len()].shapes.components;
                    names.extend(components.iter().map(|(base, _)| base.clone()));
                }
                _ => {}
            }
        }
        None
    }
}
