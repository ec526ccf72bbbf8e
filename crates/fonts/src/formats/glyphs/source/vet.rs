//! What keeps a layer from being drawn: what only Glyphs can draw, and what no spec explains.
//!
//! A key of a shape or of its attributes may change the drawing, so each must be a known one.

use std::collections::HashMap;

use super::fault::Fault;
use super::font::Font;
use super::hints::{self, Kind};
use super::layer::Layer;
use super::shape::{GROUP_DEPTH, Groups, Shape, attribute, group_of};
use super::version::Version;
use crate::formats::glyphs::text::plist::Value;

/// The keys of a layer that decide what it draws, and where it is used.
const LAYER_KEYS: [&str; 10] = [
    "active",
    "anchors",
    "associatedMasterId",
    "attr",
    "components",
    "hints",
    "layerId",
    "partSelection",
    "paths",
    "shapes",
];

const SHAPE_KEYS: [&str; 3] = ["attr", "locked", "userData"];
const PATH_KEYS: [&str; 2] = ["closed", "nodes"];
/// Both compilers take a `transform` in any format.
const COMPONENT_KEYS: [&str; 10] = [
    "alignment",
    "anchor",
    "anchorTo",
    "disableAlignment",
    "keepWeight",
    "masterId",
    "orientation",
    "piece",
    "transform",
    "traverseAnchors",
];
/// What format 3 has in the place of `transform`.
const PLACEMENT_KEYS: [&str; 4] = ["angle", "pos", "scale", "slant"];

/// Attributes that leave the outline as it is, as long as the shape has no stroke.
const INERT_ATTRIBUTES: [&str; 16] = [
    "color",
    "fill",
    "fillColor",
    "gradient",
    "group",
    "identifier",
    "lineCapEnd",
    "lineCapStart",
    "lineJoin",
    "name",
    "shadow",
    "shadowIn",
    "strokeColor",
    "strokeGradient",
    "strokePos",
    "userData",
];

/// All but the shapes themselves.
pub fn layer(layer: &Layer) -> Result<(), Fault> {
    if let Some(flaw) = &layer.flaw {
        return Err(Fault::clone(flaw));
    }
    let value = layer.value;
    no_repeats(value, |key| LAYER_KEYS.contains(&key))?;
    let foreign: &[&str] =
        if layer.version == Version::Two { &["shapes"] } else { &["components", "paths"] };
    for key in ["anchors", "components", "hints", "paths", "shapes"] {
        let Some(list) = value.get(key) else { continue };
        if !list.is_list() {
            return Err(Fault::at(list, &format!("{key} is not a list")));
        } else if foreign.contains(&key) && list.items().next().is_some() {
            return Err(unknown("the key", key, layer.version));
        }
    }
    for anchor in value.items_of("anchors") {
        super::layer::anchor_position(anchor)?;
    }
    for hint in value.items_of("hints") {
        match hints::kind(hint) {
            Kind::Drawn(what) => return Err(has(what)),
            Kind::Unknown => {
                let name = hint.get("type").map_or("", Value::raw);
                return Err(unknown("the hint type", name, layer.version));
            }
            Kind::Corner => no_repeats(hint, |_| true)?,
            Kind::Hint => {}
        }
    }
    if layer.version == Version::Four { groups(layer) } else { Ok(()) }
}

/// What is set on a group holds for its members, wherever they stand in the layer.
fn groups(layer: &Layer) -> Result<(), Fault> {
    let groups = Groups::of(layer.value);
    for member in layer.shapes().into_iter().filter(|shape| !matches!(shape, Shape::Hidden(_))) {
        if groups.lineage(member.value()).last().and_then(group_of).is_some() {
            let cause = format!("a group is missing, circular or more than {GROUP_DEPTH} deep");
            return Err(Fault::at(member.value(), &cause));
        } else if let Shape::Group(_) = member {
            shape(layer, member)?;
        }
    }
    Ok(())
}

pub fn shape(layer: &Layer, shape: Shape) -> Result<(), Fault> {
    let (value, version) = (shape.value(), layer.version);
    if !value.is_dictionary() {
        return Err(Fault::at(value, "a shape is not a dictionary"));
    }
    no_repeats(value, |_| true)?;
    match shape {
        Shape::Hidden(_) => return Ok(()),
        Shape::Path(_) => path(value, version)?,
        Shape::Component(_) => component(value, version)?,
        Shape::Group(_) => only_keys(value, version, |key| key == "groupId")?,
        Shape::Image(_) => {}
    }
    attributes(layer, shape)
}

fn path(path: Value, version: Version) -> Result<(), Fault> {
    match (path.get("closed"), path.get("nodes")) {
        (None, None) => Err(has("a shape that is neither a path nor a component")),
        (_, Some(nodes)) if !nodes.is_list() => Err(Fault::at(nodes, "nodes is not a list")),
        (Some(closed), _) if closed.flag().is_none() => {
            Err(Fault::at(closed, "closed is neither 0 nor 1"))
        }
        // glyphsLib closes it, and fontc leaves it open.
        (None, Some(nodes)) if nodes.items().next().is_some() => {
            Err(has("a path that does not say whether it is closed"))
        }
        _ => only_keys(path, version, |key| PATH_KEYS.contains(&key)),
    }
}

fn component(component: Value, version: Version) -> Result<(), Fault> {
    only_keys(component, version, |key| {
        COMPONENT_KEYS.contains(&key)
            || match version {
                Version::Two => key == "name",
                _ => key == "ref" || PLACEMENT_KEYS.contains(&key),
            }
    })?;
    let has_key = |key: &str| component.get(key).is_some();
    if let Some(piece) = component.get("piece") {
        if !piece.is_dictionary() {
            return Err(Fault::at(piece, "piece is not a dictionary"));
        }
        no_repeats(piece, |_| true)?;
    }
    if has_key("transform") && PLACEMENT_KEYS.into_iter().any(has_key) {
        Err(has("a component that is placed as in both format 2 and format 3"))
    } else if has_key("masterId") {
        Err(has("a component from another master"))
    } else if version == Version::Four && component.get("orientation").is_some_and(is_set) {
        Err(has("a component that is placed from the centre or the right edge"))
    } else {
        Ok(())
    }
}

fn attributes(layer: &Layer, shape: Shape) -> Result<(), Fault> {
    let value = shape.value();
    if let Some(all) = value.get("attr") {
        if !all.is_dictionary() {
            return Err(Fault::at(all, "attr is not a dictionary"));
        }
        no_repeats(all, |_| true)?;
        for (key, setting) in all.entries() {
            one_attribute(layer, key.unquoted().unwrap_or(key.raw()), setting)?;
        }
    }
    let Shape::Path(path) = shape else { return Ok(()) };
    let states = |key| attribute(path, key).is_some();
    // In a colour layer, a path without a fill is drawn as a thin line.
    let is_outlined = states("strokeColor")
        || states("strokeGradient")
        || !(states("fillColor") || states("gradient"));
    if layer.painted && is_outlined {
        Err(has("a stroke"))
    } else if attribute(path, "fill").is_some_and(is_set) && !super::nodes::is_closed(path) {
        Err(has("an open path that is filled"))
    } else {
        Ok(())
    }
}

fn one_attribute(layer: &Layer, key: &str, setting: Value) -> Result<(), Fault> {
    let (is_active, what) = match key {
        "strokeWidth" | "strokeHeight" => (is_set(setting), "a stroke"),
        "mask" => (is_set(setting), "a mask"),
        "reversePaths" => (is_set(setting), "a component with reversed paths"),
        "compositing" => (true, "a compositing mode"),
        // In a colour layer it is a part of the paint.
        "opacity" => (!layer.painted && setting.number() != Some(1.0), "a shape with an opacity"),
        // Before format 4, compilers export it and Glyphs may not.
        "hidden" if is_set(setting) => return Err(unknown("the attribute", key, layer.version)),
        _ if key == "hidden" || INERT_ATTRIBUTES.contains(&key) || is_private(key) => return Ok(()),
        _ => return Err(unknown("the attribute", key, layer.version)),
    };
    if is_active { Err(has(what)) } else { Ok(()) }
}

/// Anything but a plain zero: a size may be an expression.
fn is_set(setting: Value) -> bool {
    setting.flag() != Some(false) && setting.number() != Some(0.0)
}

/// Scripts keep their own data under reverse domain names.
fn is_private(key: &str) -> bool {
    key.contains('.')
}

fn only_keys(shape: Value, version: Version, is_known: impl Fn(&str) -> bool) -> Result<(), Fault> {
    let mut keys = shape.entries().map(|(key, _)| key.unquoted().unwrap_or(key.raw()));
    let other = keys.find(|key| !(is_known(key) || SHAPE_KEYS.contains(key) || is_private(key)));
    other.map_or(Ok(()), |key| Err(unknown("the shape key", key, version)))
}

/// A key with two values is what a bad merge leaves, and editing one would lose the other.
pub fn no_repeats(dictionary: Value, matters: impl Fn(&str) -> bool) -> Result<(), Fault> {
    let named = dictionary.entries().filter_map(|(key, value)| Some((key.unquoted()?, value)));
    let mut entries: Vec<_> = named.filter(|entry| matters(entry.0)).collect();
    entries.sort_by_key(|entry| entry.0);
    let clash =
        |pair: &&[(&str, Value)]| pair[0].0 == pair[1].0 && pair[0].1.raw() != pair[1].1.raw();
    match entries.windows(2).find(clash) {
        Some([_, (key, value)]) => {
            Err(Fault::Unreadable(format!("line {}: {key} is given twice", value.line())))
        }
        _ => Ok(()),
    }
}

/// The glyphs that a component strokes, reverses or the like, each with a glyph that does so. What
/// that draws depends on their paths, and not just on their fill.
pub fn drawn_with_effects(font: &Font) -> HashMap<usize, usize> {
    let has_effect = |layer: &&Layer| {
        let is_refused = |member| {
            matches!(member, Shape::Component(_) | Shape::Group(_))
                && matches!(shape(layer, member), Err(Fault::Unsupported(_)))
        };
        layer.is_exported() && layer.shapes().into_iter().any(is_refused)
    };
    let mut pending: Vec<_> = font.layers.iter().filter(has_effect).map(|l| (l, l.glyph)).collect();
    let mut users = HashMap::new();
    while let Some((layer, user)) = pending.pop() {
        for base in layer.base_names().filter_map(|name| font.glyph_named(&name)) {
            users.entry(base).or_insert_with(|| {
                let layers = font.layers_of(base).filter(|(_, layer)| layer.is_exported());
                pending.extend(layers.map(|(_, layer)| (layer, user)));
                user
            });
        }
    }
    users
}

fn has(what: &str) -> Fault {
    Fault::Unsupported(format!("it has {what}"))
}

pub fn unknown(what: &str, name: &str, version: Version) -> Fault {
    has(&format!("{what} '{name}', which is not known in {version}"))
}
