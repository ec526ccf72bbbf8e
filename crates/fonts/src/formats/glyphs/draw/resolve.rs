//! Which layer of its base glyph a component draws.

use kurbo::Affine;

use super::weights::weights;
use crate::formats::glyphs::source::fault::Fault;
use crate::formats::glyphs::source::font::Font;
use crate::formats::glyphs::source::layer::{Layer, base_name};
use crate::formats::glyphs::text::plist::Value;

/// What a component draws.
pub enum Target {
    Layer(usize),
    Blend(Blend),
    /// The name of a glyph that is not there, or not in this master.
    Missing(String),
}

/// A weighted sum of layers of one glyph. The first is the one that interpolation starts from.
#[derive(Clone, PartialEq)]
pub struct Blend {
    pub parts: Vec<(usize, f64)>,
    /// Otherwise it is the glyph at the location of a brace layer.
    pub is_smart: bool,
}

impl Target {
    /// Undoes the base's own origin. A blend has done so already.
    pub fn shift(&self, font: &Font) -> Affine {
        match self {
            Self::Layer(layer) => Affine::translate(-font.layers[*layer].origin()),
            _ => Affine::IDENTITY,
        }
    }
}

pub fn resolve(font: &Font, host: &Layer, component: Value) -> Result<Target, Fault> {
    let name = base_name(component);
    let glyph = font.glyph_named(&name);
    let Some((glyph, master)) = glyph.zip(glyph.and_then(|g| font.master_layer(g, host.master)))
    else {
        return Ok(Target::Missing(name.into()));
    };
    let blend = |blend: Result<_, Fault>| blend.map(Target::Blend).map_err(|f| f.within(&name));
    let poles = poles(font, master);
    if poles.len() > 1 {
        return blend(smart_blend(font, &poles, component));
    }
    let sibling = |wanted: &dyn Fn(&Layer) -> bool| {
        let mut layers = font.layers_of(glyph);
        layers.find(|(_, layer)| layer.master == host.master && wanted(layer)).map(|found| found.0)
    };
    let alike = |layer: &Layer| {
        (&layer.palette, &layer.bracket, &layer.brace)
            == (&host.palette, &host.bracket, &host.brace)
    };
    let special = if host.palette.is_some() {
        let same_colour = |layer: &Layer| layer.palette == host.palette && layer.brace.is_none();
        let found = sibling(&alike).or_else(|| sibling(&same_colour));
        found.filter(|&layer| !font.layers[layer].shapes().is_empty())
    } else if host.is_master {
        None
    } else if host.bracket.is_some() {
        sibling(&alike)
    } else if host.brace.is_some() {
        let place = location(font, host);
        let sources = sources(font, glyph);
        match sources.iter().find(|(_, other)| *other == place) {
            None if sources.len() > 1 => return blend(brace_blend(&sources, &place)),
            found => found.map(|source| source.0),
        }
    } else {
        sibling(&|layer| !layer.is_exported() && layer.name == host.name)
    };
    Ok(Target::Layer(special.unwrap_or(master)))
}

/// The layers between which a smart glyph is interpolated, `master_layer` first.
pub fn poles(font: &Font, master_layer: usize) -> Vec<usize> {
    let Layer { glyph, master, .. } = font.layers[master_layer];
    let is_smart = !font.glyphs[glyph].smart_axes.is_empty();
    let others = font.layers_of(glyph).filter(|(_, layer)| {
        is_smart && layer.master == master && layer.poles.is_some() && !layer.is_exported()
    });
    std::iter::once(master_layer).chain(others.map(|(index, _)| index)).collect()
}

/// <https://glyphsapp.com/learn/smart-components>
fn smart_blend(font: &Font, poles: &[usize], component: Value) -> Result<Blend, Fault> {
    let mut places = vec![Vec::new(); poles.len()];
    let mut wanted = Vec::new();
    for axis in &font.glyph_of(poles[0]).smart_axes {
        let name = axis.string_of("name").unwrap_or_default();
        let number_in = |dictionary: Option<Value>| {
            let mut entries = dictionary?.entries();
            entries.find(|(key, _)| key.string().as_ref() == Some(&name))?.1.number()
        };
        // 1 is the bottom of the axis and 2 the top.
        let is_top = |layer: usize| number_in(font.layers[layer].poles).map(|pole| pole != 1.0);
        let starts_at_top = is_top(poles[0]).unwrap_or(true);
        for (place, &layer) in places.iter_mut().zip(poles) {
            place.push(f64::from(is_top(layer).is_some_and(|is_top| is_top != starts_at_top)));
        }
        let mut ends = ["bottomValue", "topValue"].map(|key| axis.number_of(key).unwrap_or(0.0));
        ends.rotate_left(usize::from(starts_at_top));
        let value = number_in(component.get("piece")).filter(|_| ends[0] != ends[1]);
        wanted.push(value.map_or(0.0, |value| (value - ends[0]) / (ends[1] - ends[0])));
    }
    let parts = poles.iter().copied().zip(weights(&places, &wanted, true)?).collect();
    Ok(Blend { parts, is_smart: true })
}

/// A brace layer may leave out its last axes.
fn location(font: &Font, layer: &Layer) -> Vec<f64> {
    let mut location = font.masters[layer.master].location.clone();
    location.iter_mut().zip(layer.brace.iter().flatten()).for_each(|(axis, value)| *axis = *value);
    location
}

/// The master and brace layers of a glyph with their locations, that of the origin master first.
fn sources(font: &Font, glyph: usize) -> Vec<(usize, Vec<f64>)> {
    let is_intermediate =
        |layer: &Layer| layer.brace.is_some() && layer.bracket.is_none() && !layer.is_colour();
    let mut layers: Vec<_> = font.layers_of(glyph).collect();
    layers.retain(|(_, layer)| layer.is_master || is_intermediate(layer));
    layers.sort_by_key(|(_, layer)| (!layer.is_master, layer.master != font.origin));
    layers.into_iter().map(|(index, layer)| (index, location(font, layer))).collect()
}

fn brace_blend(sources: &[(usize, Vec<f64>)], wanted: &[f64]) -> Result<Blend, Fault> {
    let normalized = |location: &[f64]| -> Vec<f64> {
        let coordinate = |(axis, start): (usize, &f64)| {
            let offset = location.get(axis).map_or(0.0, |value| value - start);
            let others = sources.iter().filter_map(|(_, other)| Some(other.get(axis)? - start));
            let reach = others.map(|other| other * offset.signum()).fold(0.0, f64::max);
            if reach > 0.0 { (offset / reach).clamp(-1.0, 1.0) } else { 0.0 }
        };
        sources[0].1.iter().enumerate().map(coordinate).collect()
    };
    super::weights::check_size(sources.len(), sources[0].1.len())?;
    let places: Vec<_> = sources.iter().map(|(_, location)| normalized(location)).collect();
    let weights = weights(&places, &normalized(wanted), false)?;
    Ok(Blend {
        parts: sources.iter().map(|source| source.0).zip(weights).collect(),
        is_smart: false,
    })
}
