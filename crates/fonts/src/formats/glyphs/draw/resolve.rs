//! Which layer of its base glyph a component draws.

use kurbo::Affine;

use super::smart::{self, Blend};
use crate::formats::glyphs::source::fault::Fault;
use crate::formats::glyphs::source::font::Font;
use crate::formats::glyphs::source::layer::Layer;
use crate::formats::glyphs::source::shape::base_name;
use crate::formats::glyphs::text::plist::Value;
use crate::formats::weights::{check_size, weights};

/// What a component draws.
pub enum Target {
    Layer(usize),
    Blend(Blend),
    /// The name of a glyph that is not there, or not in this master.
    Missing(String),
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
    let target = if font.glyphs[glyph].is_smart() {
        smart_target(font, host, master, component)
    } else {
        plain_target(font, host, master)
    };
    target.and_then(|target| check_active(font, host, target)).map_err(|fault| fault.within(&name))
}

fn smart_target(
    font: &Font,
    host: &Layer,
    master: usize,
    component: Value,
) -> Result<Target, Fault> {
    let piece = component.get("piece");
    if font.disputed.contains(&(master, piece.map(Value::raw))) {
        let cause = "fontc would draw this smart component in another way";
        return Err(Fault::Unsupported(cause.into()));
    }
    let Some(blend) = smart::blend(font, master, piece)? else {
        return plain_target(font, host, master);
    };
    // Compilers interpolate the poles of the master even here, and Glyphs does not.
    let is_switched = host.bracket.is_some() || host.palette.is_some();
    if is_switched && !matches!(plain_target(font, host, master)?, Target::Layer(l) if l == master)
    {
        return Err(Fault::Unsupported("it is a smart glyph with bracket or colour layers".into()));
    }
    Ok(Target::Blend(blend))
}

/// The spec does not say what is drawn in the place of a layer that is switched off.
fn check_active(font: &Font, host: &Layer, target: Target) -> Result<Target, Fault> {
    let is_active = |layer: &Layer| layer.is_active && font.masters[layer.master].is_active;
    let all_active = match &target {
        Target::Layer(layer) => is_active(&font.layers[*layer]),
        Target::Blend(blend) => blend.parts.iter().all(|part| is_active(&font.layers[part.0])),
        Target::Missing(_) => true,
    };
    match all_active || !is_active(host) {
        true => Ok(target),
        false => Err(Fault::Unsupported("a layer that it would draw is not active".into())),
    }
}

/// `master` is the base glyph's layer for the master of `host`.
fn plain_target(font: &Font, host: &Layer, master: usize) -> Result<Target, Fault> {
    let glyph = font.layers[master].glyph;
    let sibling = |wanted: &dyn Fn(&Layer) -> bool| {
        let mut layers = font.layers_of(glyph);
        layers.find(|(_, layer)| layer.master == host.master && wanted(layer)).map(|found| found.0)
    };
    let alike = |layer: &Layer| {
        (&layer.palette, &layer.bracket, &layer.brace)
            == (&host.palette, &host.bracket, &host.brace)
    };
    // A layer whose role is not known may be the one that is wanted.
    if !host.is_master
        && let Some(flaw) = font.layers_of(glyph).find_map(|(_, layer)| layer.flaw.as_deref())
    {
        return Err(flaw.clone());
    }
    let special = if host.palette.is_some() {
        let same_colour = |layer: &Layer| layer.palette == host.palette && layer.brace.is_none();
        let found = sibling(&alike).or_else(|| sibling(&same_colour));
        found.filter(|&layer| !font.layers[layer].shapes().is_empty())
    } else if host.is_master {
        None
    } else if host.bracket.is_some() {
        sibling(&alike)
    } else if host.brace.is_some() {
        match sibling(&alike) {
            None => return brace_target(font, host, master),
            found => found,
        }
    } else {
        sibling(&|layer| !layer.is_exported() && layer.name == host.name)
    };
    Ok(Target::Layer(special.unwrap_or(master)))
}

/// The base glyph at the location of the brace layer `host`.
fn brace_target(font: &Font, host: &Layer, master: usize) -> Result<Target, Fault> {
    let layers = interpolated_layers(font, font.layers[master].glyph);
    if layers.len() == 1 {
        return Ok(Target::Layer(master));
    }
    let source = |index: usize| Ok((index, location(font, &font.layers[index])?));
    let sources = layers.into_iter().map(source).collect::<Result<Vec<_>, Fault>>()?;
    let place = location(font, host)?;
    match sources.iter().find(|(_, other)| *other == place) {
        Some(&(layer, _)) => Ok(Target::Layer(layer)),
        None => brace_blend(&sources, &place).map(Target::Blend),
    }
}

/// A brace layer may leave out its last axes, which are then those of its master.
fn location(font: &Font, layer: &Layer) -> Result<Vec<f64>, Fault> {
    let mut location = font.masters[layer.master].location.clone();
    if location.is_empty() {
        let cause = "it is interpolated here, and a master has no axis values";
        return Err(Fault::Unsupported(cause.into()));
    }
    for (axis, (coordinate, stated)) in
        location.iter_mut().zip(layer.brace.iter().flatten()).enumerate()
    {
        // The spec does not say whose default a `-` stands for, so all must be the same.
        let defaults = [
            font.masters[font.origin].location.get(axis).copied(),
            font.axis_defaults.get(axis).copied().flatten(),
        ];
        if let Some(stated) = stated {
            *coordinate = *stated;
        } else if defaults.iter().flatten().any(|default| default != coordinate) {
            let cause = "a brace layer leaves an axis to a default that is not its master's";
            return Err(Fault::Unsupported(cause.into()));
        }
    }
    Ok(location)
}

/// The master and brace layers of a glyph, that of the origin master first.
fn interpolated_layers(font: &Font, glyph: usize) -> Vec<usize> {
    let is_intermediate =
        |layer: &Layer| layer.brace.is_some() && layer.bracket.is_none() && !layer.is_colour();
    let mut layers: Vec<_> = font.layers_of(glyph).collect();
    layers.retain(|(_, layer)| layer.is_master || is_intermediate(layer));
    layers.sort_by_key(|(_, layer)| (!layer.is_master, layer.master != font.origin));
    layers.into_iter().map(|(index, _)| index).collect()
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
    check_size(sources.len(), sources[0].1.len())?;
    let places: Vec<_> = sources.iter().map(|(_, location)| normalized(location)).collect();
    let weights = weights(&places, &normalized(wanted), false)?;
    Ok(Blend {
        parts: sources.iter().map(|source| source.0).zip(weights).collect(),
        is_smart: false,
    })
}
