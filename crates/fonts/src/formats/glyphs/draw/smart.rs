//! The layers between which a smart component is interpolated, and how much each counts.
//!
//! <https://glyphsapp.com/learn/smart-components>

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::formats::glyphs::source::fault::Fault;
use crate::formats::glyphs::source::font::Font;
use crate::formats::glyphs::source::layer::{Layer, poles_in};
use crate::formats::glyphs::source::version::Version;
use crate::formats::glyphs::source::vet;
use crate::formats::glyphs::text::plist::Value;
use crate::formats::weights::{check_size, weights};

/// A weighted sum of layers of one glyph. The first is the one that interpolation starts from.
#[derive(Clone, PartialEq)]
pub struct Blend {
    pub parts: Vec<(usize, f64)>,
    /// Otherwise it is the glyph at the location of a brace layer.
    pub is_smart: bool,
}

struct Axis<'a> {
    name: Cow<'a, str>,
    bottom: f64,
    top: f64,
}

/// A layer and, for the axes that it names, whether it draws the top or the bottom.
struct Pole<'a> {
    layer: usize,
    is_top: HashMap<Cow<'a, str>, bool>,
}

/// The layers of a smart glyph that may take part in its interpolation, `master_layer` first.
pub fn poles(font: &Font, master_layer: usize) -> Vec<usize> {
    let Layer { glyph, master, .. } = font.layers[master_layer];
    let is_smart = !font.glyphs[glyph].smart_axes.is_empty();
    let others = font.layers_of(glyph).filter(|(_, layer)| {
        is_smart && layer.master == master && layer.poles.is_some() && !layer.is_exported()
    });
    std::iter::once(master_layer).chain(others.map(|(index, _)| index)).collect()
}

/// `piece` holds the component's value for each axis. `None` if there is nothing to interpolate.
pub fn blend(
    font: &Font,
    master_layer: usize,
    piece: Option<Value>,
) -> Result<Option<Blend>, Fault> {
    let glyph = font.glyph_of(master_layer);
    if glyph.has_own_axes {
        return Err(unsupported("axes of its own, which only Glyphs can interpolate"));
    }
    let layers = poles(font, master_layer);
    if layers.len() == 1 {
        return check_version(font, master_layer).map(|()| None);
    }
    check_size(layers.len(), glyph.smart_axes.len())?;
    let axes = axes(&glyph.smart_axes)?;
    let poles = layers.iter().map(|&layer| Pole::read(font, layer));
    let mut poles = poles.collect::<Result<Vec<_>, _>>()?;

    // A master layer that names no pole is at the top of each axis. If another layer is there, the
    // master layer is only a preview, and interpolation starts from the first layer that has poles.
    let is_at_top = |pole: &Pole| pole.is_top.values().all(|&is_top| is_top);
    if poles[0].is_top.is_empty() && poles[1..].iter().any(is_at_top) {
        poles.remove(0);
        let has_both_ends = |axis: &Axis| {
            let Some(&first) = poles[0].is_top.get(&axis.name) else { return false };
            poles.iter().any(|pole| pole.is_top.get(&axis.name) == Some(&!first))
        };
        if !axes.iter().all(has_both_ends) {
            return Err(unsupported("no layer that its interpolation could start from"));
        }
    }
    let places = places(font, &axes, &poles)?;
    let wanted = axes.iter().map(|axis| axis.normalize(piece, poles[0].starts_at_top(&axis.name)));
    let weights = weights(&places, &wanted.collect::<Result<Vec<_>, _>>()?, true)?;
    let parts = poles.iter().map(|pole| pole.layer).zip(weights).collect();
    Ok(Some(Blend { parts, is_smart: true }))
}

/// Poles under the key of another format are passed over by the compilers, but maybe not by Glyphs.
fn check_version(font: &Font, master_layer: usize) -> Result<(), Fault> {
    let Layer { glyph, master, .. } = font.layers[master_layer];
    let other = if font.version == Version::Two { Version::Three } else { Version::Two };
    let is_stray = |(_, layer): (usize, &Layer)| {
        layer.master == master && !layer.is_exported() && poles_in(layer.value, other).is_some()
    };
    match font.layers_of(glyph).any(is_stray) {
        true => Err(unsupported(&format!("its poles as in {other}, not {}", font.version))),
        false => Ok(()),
    }
}

/// For each pole and axis, 0 at the end that interpolation starts from and 1 at the other. A layer
/// that does not name an axis is at the start.
fn places(font: &Font, axes: &[Axis], poles: &[Pole]) -> Result<Vec<Vec<f64>>, Fault> {
    let mut places: Vec<Vec<f64>> = Vec::new();
    for pole in poles {
        let is_away = |name: &str| {
            pole.is_top.get(name).is_some_and(|&is_top| is_top != poles[0].starts_at_top(name))
        };
        if pole.is_top.keys().any(|name| is_away(name) && axes.iter().all(|a| a.name != *name)) {
            return Err(unsupported("a pole on an axis that it does not have"));
        }
        let place: Vec<_> = axes.iter().map(|axis| f64::from(is_away(&axis.name))).collect();
        let text = |pole: &Pole| {
            font.layers[pole.layer].shapes().into_iter().map(|shape| shape.value().raw())
        };
        let twin = places.iter().position(|other| *other == place);
        if twin.is_some_and(|twin| !text(&poles[twin]).eq(text(pole))) {
            return Err(unsupported("two different layers at the same poles"));
        }
        places.push(place);
    }
    Ok(places)
}

fn axes<'a>(settings: &[Value<'a>]) -> Result<Vec<Axis<'a>>, Fault> {
    let mut names = HashSet::new();
    let axis = |&axis: &Value<'a>| {
        vet::no_repeats(axis, |_| true)?;
        let name = axis.string_of("name").filter(|name| names.insert(name.clone()));
        let name = name.ok_or_else(|| unsupported("an axis that has no name of its own"))?;
        // Both compilers take a missing end for 0.
        let end = |key| axis.get(key).map_or(Ok(0.0), number);
        Ok(Axis { name, bottom: end("bottomValue")?, top: end("topValue")? })
    };
    settings.iter().map(axis).collect()
}

impl Axis<'_> {
    /// How far along the axis a component is. Glyphs stores no value until the slider is moved.
    fn normalize(&self, piece: Option<Value>, starts_at_top: bool) -> Result<f64, Fault> {
        let mut entries = piece.into_iter().flat_map(Value::entries);
        let Some((_, value)) = entries.find(|(key, _)| key.string().as_ref() == Some(&self.name))
        else {
            return Ok(0.0);
        };
        let [start, end] =
            if starts_at_top { [self.top, self.bottom] } else { [self.bottom, self.top] };
        let value = number(value)?;
        Ok(if start == end { 0.0 } else { (value - start) / (end - start) })
    }
}

impl<'a> Pole<'a> {
    fn read(font: &Font<'a>, layer: usize) -> Result<Self, Fault> {
        let Some(poles) = font.layers[layer].poles else {
            return Ok(Self { layer, is_top: HashMap::new() });
        };
        vet::no_repeats(poles, |_| true)?;
        let entry = |(name, end): (Value<'a>, Value)| {
            let end = end.number().filter(|&end| end == 1.0 || end == 2.0)?;
            Some((name.string()?, end == 2.0))
        };
        let is_top =
            poles.entries().map(entry).collect::<Option<_>>().filter(|_| poles.is_dictionary());
        Ok(Self {
            layer,
            is_top: is_top.ok_or_else(|| Fault::at(poles, "a pole is neither 1 nor 2"))?,
        })
    }

    /// Glyphs and glyphsLib put the first layer at the top of an axis that it does not name.
    fn starts_at_top(&self, axis: &str) -> bool {
        self.is_top.get(axis) != Some(&false)
    }
}

fn number(value: Value) -> Result<f64, Fault> {
    value.number().ok_or_else(|| Fault::at(value, "the value of an axis is not a number"))
}

fn unsupported(what: &str) -> Fault {
    Fault::Unsupported(format!("it is a smart glyph with {what}"))
}
