//! The glyphs that a sparse source lacks, interpolated from the others as ufo2ft does it.

use std::collections::{HashMap, HashSet};

use kurbo::Affine;
use rayon::prelude::*;

use super::Master;
use super::axes::Place;
use super::document::Source;
use crate::Error;
use crate::formats::ufo::{Family, Listed, Shapes, Ufo};
use crate::formats::weights::weights;
use crate::model::outline::Contour;

/// Every source of a designspace, as it is before any changes.
pub struct Sources<'a> {
    layers: Vec<SourceLayer<'a>>,
    with_own_sources: HashSet<String>,
}

struct SourceLayer<'a> {
    master: usize,
    ufo: &'a Ufo,
    layer: usize,
    source: &'a Source,
    glyphs: HashMap<String, Listed>,
}

pub struct View<'a> {
    sources: &'a Sources<'a>,
    master: usize,
}

impl<'a> Sources<'a> {
    pub fn new(masters: &'a [Master]) -> Result<Self, Error> {
        let mut layers = Vec::new();
        for (master, Master { ufo, sources }) in masters.iter().enumerate() {
            for (source, layer) in sources {
                let glyphs = ufo.contents(*layer)?.into_iter().map(|g| (g.name.clone(), g));
                layers.push(SourceLayer {
                    master,
                    ufo,
                    layer: *layer,
                    source,
                    glyphs: glyphs.collect(),
                });
            }
        }
        let mut with_own_sources = HashSet::new();
        // A source whose place is not known may be the default.
        for layer in layers.iter().filter(|l| l.source.place.as_ref().ok().is_none_or(is_default)) {
            let says_so =
                |glyph| layer.ufo.glif(glyph).is_ok_and(|file| file.traits.has_own_sources);
            let glyphs = layer.glyphs.par_iter().filter(|(_, glyph)| says_so(glyph));
            with_own_sources.par_extend(glyphs.map(|(name, _)| name.clone()));
        }
        Ok(Self { layers, with_own_sources })
    }

    pub fn seen_from(&self, master: usize) -> View<'_> {
        View { sources: self, master }
    }

    /// `None` if the default source lacks the glyph too.
    fn interpolate(&self, name: &str, wanted: &Place) -> Result<Option<Shapes>, String> {
        let mut family = Vec::new();
        for layer in &self.layers {
            let place = layer.source.place.as_ref()?;
            family.extend((place.discrete == wanted.discrete).then_some((layer, place)));
        }
        let default = family.iter().position(|(_, place)| is_default(place));
        family[..=default.ok_or("no source is at the default location")?].rotate_right(1);
        if !family[0].0.glyphs.contains_key(name) {
            return Ok(None);
        }
        let (mut places, mut masters) = (Vec::new(), Vec::<Shapes>::new());
        let is_empty = |shapes: &Shapes| *shapes == Shapes::default();
        for (layer, place) in family {
            let Some((shapes, is_meant_empty)) = layer.draw(name)? else { continue };
            // An empty glyph stands for none, unless it is empty by default or on purpose.
            if is_empty(&shapes) && !is_meant_empty && !masters.first().is_none_or(is_empty) {
                continue;
            }
            if places.contains(&place.normalized) {
                return Err("two sources are at one location".into());
            }
            if masters.first().is_some_and(|default| !are_compatible(default, &shapes)) {
                return Err("its masters are not compatible".into());
            }
            places.push(place.normalized.clone());
            masters.push(shapes);
        }
        let weights = weights(&places, &wanted.normalized, false).map_err(|cause| cause.0)?;
        Ok(Some(blend(&masters, &weights)))
    }
}

fn is_default(place: &Place) -> bool {
    place.normalized.iter().all(|&at| at == 0.0)
}

impl SourceLayer<'_> {
    /// The glyph if the source has it, and whether it counts even if it is empty.
    fn draw(&self, name: &str) -> Result<Option<(Shapes, bool)>, String> {
        let Some(glyph) = self.glyphs.get(name) else { return Ok(None) };
        let in_source = |cause: &str| format!("in {}, {cause}", self.source.filename);
        if self.source.muted.iter().any(|muted| muted == name) {
            return Err(in_source("it is muted, which only some compilers honour"));
        }
        let file = self.ufo.glif(glyph)?;
        if let Some(cause) = file.traits.beyond_outline {
            return Err(in_source(cause));
        } else if file.traits.has_own_sources {
            return Err(in_source("it has sources of its own"));
        }
        let (shapes, _) = self.ufo.outline(glyph, &file).map_err(|cause| in_source(&cause))?;
        Ok(Some((shapes, file.traits.is_meant_empty)))
    }
}

fn are_compatible(one: &Shapes, other: &Shapes) -> bool {
    let kinds = |contour: &Contour| Vec::from_iter(contour.points.iter().map(|point| point.kind));
    one.contours.iter().map(kinds).eq(other.contours.iter().map(kinds))
        && one.components.iter().map(|c| &c.0).eq(other.components.iter().map(|c| &c.0))
}

/// Adds differences to the first master, so that what all masters share stays exact.
fn blend(masters: &[Shapes], weights: &[f64]) -> Shapes {
    let mix = |value: &dyn Fn(&Shapes) -> f64| {
        let first = value(&masters[0]);
        let moves = masters.iter().zip(weights).map(|(m, weight)| weight * (value(m) - first));
        first + moves.sum::<f64>()
    };
    let mut blended = masters[0].clone();
    for (index, contour) in blended.contours.iter_mut().enumerate() {
        for (at, point) in contour.points.iter_mut().enumerate() {
            point.x = mix(&|master| master.contours[index].points[at].x);
            point.y = mix(&|master| master.contours[index].points[at].y);
        }
    }
    for (index, (_, transform)) in blended.components.iter_mut().enumerate() {
        let coefficient = |at: usize| mix(&|master| master.components[index].1.as_coeffs()[at]);
        *transform = Affine::new(std::array::from_fn(coefficient));
    }
    blended
}

impl View<'_> {
    fn sources_in(&self, layer: usize) -> impl Iterator<Item = &Source> {
        let layers = self.sources.layers.iter();
        layers.filter(move |l| (l.master, l.layer) == (self.master, layer)).map(|l| l.source)
    }
}

impl Family for View<'_> {
    fn has_source(&self, layer: usize) -> bool {
        self.sources_in(layer).next().is_some()
    }

    fn interpolate(&self, layer: usize, name: &str) -> Option<Result<Shapes, String>> {
        self.sources.layers.iter().find(|layer| layer.glyphs.contains_key(name))?;
        let mut results = self
            .sources_in(layer)
            .map(|source| self.sources.interpolate(name, source.place.as_ref()?));
        let first = results.next()?;
        if first.is_ok() && results.any(|other| other != first) {
            return Some(Err("the layer is a source at several locations".into()));
        }
        first.transpose()
    }

    fn has_own_sources(&self, name: &str) -> bool {
        self.sources.with_own_sources.contains(name)
    }
}
