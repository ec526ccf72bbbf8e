//! Hints. Most name nodes, by shape and node index; some are no hints at all, but corner
//! components, caps and brushes.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::formats::glyphs::text::plist::Value;
use crate::formats::glyphs::text::splice::Splices;

const NODE_KEYS: [&str; 4] = ["origin", "other1", "other2", "target"];

/// The types that draw nothing, in lower case and without the `TT` of TrueType. A stem may have none.
const PLAIN_TYPES: [&str; 17] = [
    "",
    "align",
    "anchor",
    "auto",
    "bottomghost",
    "counter",
    "delta",
    "diagonal",
    "flex",
    "ghost",
    "interpolate",
    "round",
    "shift",
    "snap",
    "stem",
    "tag",
    "topghost",
];
const FIRST_DRAWN_TYPE: i32 = 16;

/// A shape's index in its layer, and a node's in that shape.
pub type Address = [usize; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A PostScript or TrueType hint.
    Hint,
    Corner,
    /// It draws something that only Glyphs can work out.
    Drawn(&'static str),
    /// No spec has its type, so it may draw something.
    Unknown,
}

pub fn kind(hint: Value) -> Kind {
    // Early files give the type as a number.
    match hint.string_of("type").unwrap_or_default().to_ascii_lowercase().as_str() {
        "corner" | "16" => Kind::Corner,
        "cap" | "17" => Kind::Drawn("a cap"),
        "brush" | "18" => Kind::Drawn("a brush"),
        "segment" | "line" | "19" => Kind::Drawn("a segment component"),
        "head" => Kind::Drawn("a head component"),
        word if PLAIN_TYPES.contains(&word.trim_start_matches("tt")) => Kind::Hint,
        number if number.parse().is_ok_and(|number: i32| number < FIRST_DRAWN_TYPE) => Kind::Hint,
        "unknown" if hint.get("name").is_none() => Kind::Hint,
        _ => Kind::Unknown,
    }
}

/// The glyph that a corner, cap or brush draws.
pub fn glyph_used(hint: Value<'_>) -> Option<Cow<'_, str>> {
    hint.string_of("name").filter(|_| matches!(kind(hint), Kind::Corner | Kind::Drawn(_)))
}

/// `None` for `up`, `lsb` and the like, which name no node.
fn indices(value: Value) -> Option<Vec<usize>> {
    value.tuple()?.into_iter().map(|part| part.parse().ok()).collect()
}

pub fn origin(hint: Value) -> Option<Address> {
    indices(hint.get("origin")?)?.try_into().ok()
}

pub fn names_nodes(hint: Value) -> bool {
    NODE_KEYS.iter().any(|key| hint.get(key).and_then(indices).is_some())
}

/// The hint's text with the new addresses of its nodes, or `None` if one of them is gone or
/// [cannot be followed](reaches_further).
pub fn follow(hint: Value, survivors: &HashMap<Address, Address>) -> Option<String> {
    let mut splices = Splices::default();
    for value in NODE_KEYS.iter().filter_map(|key| hint.get(key)) {
        let Some(old) = indices(value) else { continue };
        let [shape, node] = *survivors.get(old.as_slice())?;
        if old != [shape, node] {
            let text = if value.is_list() {
                format!("({shape},{node})")
            } else {
                format!("\"{{{shape}, {node}}}\"")
            };
            splices.replace(value, text);
        }
    }
    Some(splices.applied_to(hint))
}

/// Whether it names a crossing or a node of a component, which takes a longer address.
pub fn reaches_further(hint: Value) -> bool {
    let mut addresses = NODE_KEYS.iter().filter_map(|key| indices(hint.get(key)?));
    addresses.any(|address| address.len() > Address::default().len())
}

/// Removes some of the PostScript and TrueType hints of a layer.
pub fn drop_those(layer: Value, is_unwanted: fn(Value) -> bool) -> Splices {
    let stays = |hint: Value| kind(hint) != Kind::Hint || !is_unwanted(hint);
    let slot = |hint: Value| Vec::from_iter(stays(hint).then(|| hint.raw().into()));
    let mut splices = Splices::default();
    splices.fill(layer, "hints", 0, &Vec::from_iter(layer.items_of("hints").map(slot)));
    splices
}
