//! The anchors that a layer inherits from its components on export, and must be given as its own
//! when those become paths.
//!
//! The rules are those of Glyphs, which glyphsLib and fontc follow as `propagate_anchors`.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use indexmap::IndexMap;
use kurbo::{Affine, Point};

use crate::formats::glyphs::draw::resolve::{Target, resolve};
use crate::formats::glyphs::source::category;
use crate::formats::glyphs::source::font::Font;
use crate::formats::glyphs::source::layer::{Layer, ORIGIN_ANCHOR};
use crate::formats::glyphs::source::shape::{Shape, placement};
use crate::formats::glyphs::source::version::Version;
use crate::formats::glyphs::text::plist::Value;
use crate::formats::glyphs::text::splice::{self, Splices};
use crate::model::limits::COMPONENT_DEPTH;

#[derive(Clone, Copy)]
struct Anchor<'a> {
    position: Point,
    /// Its dictionary, which holds the context of a contextual anchor.
    value: Value<'a>,
}

/// In order, because of two that come to have one name the later counts.
type Anchors<'a> = IndexMap<String, Anchor<'a>>;

/// For each layer that loses components, their indices among its components.
pub type Decompositions = HashMap<usize, Vec<usize>>;

/// What a layer hands to those that use it, measured from its origin.
#[derive(Clone, Default)]
struct Offer<'a> {
    anchors: Anchors<'a>,
    /// How many letters of a ligature it stands for.
    letters: usize,
}

/// What decomposing some components means for the anchors of a layer.
#[derive(Default)]
pub struct Rescue<'a> {
    /// To be added to the layer.
    added: Anchors<'a>,
    /// Even so, the components that stay would make the export differ.
    pub falls_short: bool,
}

impl<'a> Rescue<'a> {
    /// `decomposed` are indices among the layer's components.
    pub fn plan(font: &Font<'a>, layer: &Layer<'a>, decomposed: &[usize]) -> Self {
        if decomposed.is_empty() || !font.propagates_anchors || !has_anchors_exported(layer) {
            return Self::default();
        }
        let mut heritage = Heritage::new(font, None);
        let own = own_anchors(layer);
        let before = heritage.combine(layer, &own, &[]).anchors;
        let mut added = Anchors::new();
        // One explicit anchor can keep others from being inherited, so look again after each round.
        loop {
            let explicit = merged(&own, &added);
            let after = heritage.combine(layer, &explicit, decomposed).anchors;
            let is_lost = |name: &String| {
                after.get(name).is_none_or(|anchor| anchor.position != before[name].position)
            };
            let lost =
                before.iter().filter(|(name, _)| is_lost(name) && !explicit.contains_key(*name));
            let count = added.len();
            added.extend(lost.map(|(name, anchor)| (name.clone(), *anchor)));
            added.sort_keys();
            if added.len() == count {
                // A mark that is now the first component hands on its `_top`, for one.
                let falls_short = after.len() != before.len() || before.keys().any(is_lost);
                return Self { added, falls_short };
            }
        }
    }

    pub fn write(&self, layer: &Layer, splices: &mut Splices) {
        if self.added.is_empty() {
            return;
        }
        let mut added = self.added.iter().peekable();
        let text = |(name, anchor): (&String, &Anchor)| anchor_text(layer, name, anchor);
        let mut slots = Vec::new();
        for existing in layer.value.items_of("anchors") {
            let name = existing.string_of("name").unwrap_or_default();
            let earlier = std::iter::from_fn(|| added.next_if(|(other, _)| ***other < *name));
            slots.push(earlier.map(text).chain([existing.raw().into()]).collect());
        }
        slots.push(added.map(text).collect());
        splices.fill(layer.value, "anchors", 0, &slots);
    }
}

/// The ligatures among `layers` whose anchors would be numbered differently: a component stands for
/// as many letters as it has components, so for only one once it is decomposed.
pub fn renumbered(font: &Font, layers: &[usize], decompositions: &Decompositions) -> Vec<usize> {
    if !font.propagates_anchors || !decompositions.keys().any(|&l| font.glyph_of(l).is_used) {
        return Vec::new();
    }
    let mut states = [None, Some(decompositions)].map(|state| Heritage::new(font, state));
    let is_renumbered = |&index: &usize| {
        let layer = &font.layers[index];
        let mut differs = || {
            let [before, after] = states.each_mut().map(|heritage| heritage.of_layer(index));
            before.numbered() != after.numbered()
        };
        has_anchors_exported(layer)
            && layer.base_names().next().is_some()
            && category::of(font.glyph_of(index), font.version).is_ligature
            && differs()
    };
    layers.iter().copied().filter(is_renumbered).collect()
}

fn has_anchors_exported(layer: &Layer) -> bool {
    layer.is_master || (layer.is_exported() && !layer.is_colour())
}

fn anchor_text(layer: &Layer, name: &str, anchor: &Anchor) -> String {
    let position = anchor.position + layer.origin();
    let [x, y] = [position.x, position.y].map(splice::number);
    let (name, pair, old_pair) =
        (splice::string(name), format!("({x},{y})"), format!("\"{{{x}, {y}}}\""));
    let carried = |key| anchor.value.get(key).map(|data| (key, data.raw()));
    let mut entries = Vec::from_iter(carried("attr"));
    entries.push(("name", &name));
    match layer.version {
        Version::Two => entries.push(("position", &old_pair)),
        _ if pair != "(0,0)" => entries.push(("pos", &pair)),
        _ => {}
    }
    entries.extend(carried("userData"));
    splice::dictionary(&entries, splice::line_end(layer.value))
}

/// In the order in which [`Rescue::write`] stores them.
fn merged<'a>(own: &Anchors<'a>, added: &Anchors<'a>) -> Anchors<'a> {
    let mut added = added.clone().into_iter().peekable();
    let mut all = Anchors::new();
    for (name, anchor) in own {
        all.extend(std::iter::from_fn(|| added.next_if(|(other, _)| other < name)));
        all.insert(name.clone(), *anchor);
    }
    all.extend(added);
    all
}

fn own_anchors<'a>(layer: &Layer<'a>) -> Anchors<'a> {
    let origin = layer.origin();
    let anchors = layer.anchors().filter(|(name, ..)| name != ORIGIN_ANCHOR);
    let anchor = |at: Point, value: Value<'a>| Anchor { position: at - origin, value };
    anchors.map(|(name, at, value)| (name.into(), anchor(at, value))).collect()
}

struct Heritage<'f, 'a> {
    font: &'f Font<'a>,
    offers: HashMap<usize, Rc<Offer<'a>>>,
    depth: usize,
    /// The font is seen as it will be after these.
    decompositions: Option<&'f Decompositions>,
}

impl<'f, 'a> Heritage<'f, 'a> {
    fn new(font: &'f Font<'a>, decompositions: Option<&'f Decompositions>) -> Self {
        Self { font, offers: HashMap::new(), depth: 0, decompositions }
    }

    fn of_layer(&mut self, index: usize) -> Rc<Offer<'a>> {
        if !self.offers.contains_key(&index) && self.depth <= COMPONENT_DEPTH {
            // The placeholder ends a cycle.
            self.offers.insert(index, Rc::default());
            let layer = &self.font.layers[index];
            self.depth += 1;
            let gone =
                self.decompositions.and_then(|all| all.get(&index)).map_or(&[][..], |gone| gone);
            let own = merged(&own_anchors(layer), &Rescue::plan(self.font, layer, gone).added);
            let offer = self.combine(layer, &own, gone);
            self.depth -= 1;
            self.offers.insert(index, offer.into());
        }
        self.offers.get(&index).cloned().unwrap_or_default()
    }

    fn of_component(&mut self, host: &Layer, component: Value) -> Option<Offer<'a>> {
        let parts = match resolve(self.font, host, component).ok()? {
            Target::Layer(layer) => vec![(layer, 1.0)],
            Target::Blend(blend) => blend.parts,
            Target::Missing(_) => return None,
        };
        let mut offer = Offer::clone(&self.of_layer(parts[0].0));
        let others: Vec<_> =
            parts[1..].iter().map(|&(layer, weight)| (self.of_layer(layer), weight)).collect();
        for (name, anchor) in &mut offer.anchors {
            let start = anchor.position;
            for (other, weight) in &others {
                let position = other.anchors.get(name).map_or(start, |other| other.position);
                anchor.position += (position - start) * *weight;
            }
        }
        Some(offer)
    }

    /// The anchors of the layer if it had `own`, and all its components but the `skipped`.
    fn combine(&mut self, layer: &Layer<'a>, own: &Anchors<'a>, skipped: &[usize]) -> Offer<'a> {
        let category = category::of(&self.font.glyphs[layer.glyph], layer.version);
        if category.is_mark && !own.is_empty() {
            return Offer { anchors: own.clone(), letters: 0 };
        }
        let components = layer.shapes().into_iter().filter_map(Shape::component).enumerate();
        let kept = components.filter(|(index, component)| {
            !skipped.contains(index) && component.flag_of("traverseAnchors") != Some(false)
        });
        let mut whole = Offer::default();
        for (place, (_, component)) in kept.enumerate() {
            let Some(mut offer) = self.of_component(layer, component) else { continue };
            if let Some(attachment) = component.string_of("anchor").filter(|_| place > 0) {
                offer.attach_at(&attachment);
            }
            let is_mark = offer.anchors.keys().any(|name| name.len() > 1 && name.starts_with('_'));
            if !is_mark && !offer.anchors.keys().any(|name| name.starts_with("exit")) {
                whole.anchors.retain(|name, _| !name.starts_with("exit"));
            }
            let transform =
                Affine::translate(-layer.origin()) * placement(component).unwrap_or_default();
            let mut attaches = place > 0 || own.keys().any(|name| name.starts_with('_'));
            for (name, anchor) in offer.anchors {
                if (attaches && name.starts_with('_')) || (place > 0 && name.starts_with("entry")) {
                    continue;
                }
                attaches |= name.starts_with('_');
                let mut name = flipped(name, transform);
                if category.is_ligature && offer.letters > 0 && is_numbered_in_ligatures(&name) {
                    let (stem, number) = name.split_once('_').unwrap_or((&name, "1"));
                    name = format!(
                        "{stem}_{}",
                        whole.letters.saturating_add(number.parse().unwrap_or(1))
                    );
                }
                whole
                    .anchors
                    .insert(name, Anchor { position: transform * anchor.position, ..anchor });
            }
            whole.letters = whole.letters.saturating_add(offer.letters);
        }
        whole.anchors.extend(own.clone());
        if whole.letters == 0 {
            whole.letters = letters_by_anchors(&whole.anchors, category.is_ligature);
        }
        for (attachment, opposite) in [("_top", "bottom"), ("_bottom", "top")] {
            if own.contains_key(attachment) {
                whole.anchors.retain(|name, _| name.trim_start_matches('_') != opposite);
            }
        }
        whole
    }
}

impl Offer<'_> {
    fn numbered(&self) -> BTreeMap<&String, Point> {
        let anchors = self.anchors.iter().filter(|(name, _)| is_numbered_in_ligatures(name));
        anchors.map(|(name, anchor)| (name, anchor.position)).collect()
    }

    /// A mark that is attached at `top_2` hands on its `top` under that name.
    fn attach_at(&mut self, attachment: &str) {
        if let Some((stem, _)) = attachment.split_once('_')
            && self.anchors.contains_key(&format!("_{stem}"))
            && let Some((index, _, anchor)) = self.anchors.shift_remove_full(stem)
        {
            self.anchors.shift_remove(attachment);
            self.anchors.shift_insert(index.min(self.anchors.len()), attachment.into(), anchor);
        }
    }
}

fn is_numbered_in_ligatures(name: &str) -> bool {
    !["_", "entry", "exit"].iter().any(|prefix| name.starts_with(prefix))
}

fn letters_by_anchors(anchors: &Anchors, is_ligature: bool) -> usize {
    let is_base = !anchors.keys().any(|name| name.starts_with('_'))
        && anchors.keys().any(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()));
    let numbered = anchors.keys().filter(|name| !is_ligature && is_numbered_in_ligatures(name));
    // Carets stand between letters, so there is one fewer of them.
    let count = |name: &String| {
        name.split_once('_')?.1.parse::<usize>().ok()?.checked_add(name.starts_with("caret").into())
    };
    numbered.filter_map(count).fold(is_base.into(), usize::max)
}

/// A half turn swaps both pairs of sides, and a mirror image one.
fn flipped(mut name: String, transform: Affine) -> String {
    const HALF_TURN_SLOPE: f64 = 1e-5;
    let [a, b, ..] = transform.as_coeffs();
    let half_turn = a < 0.0 && (b / a).abs() < HALF_TURN_SLOPE;
    let upside_down = (transform.determinant() < 0.0) != half_turn;
    let pairs = [
        (half_turn, "left", "right"),
        (half_turn, "exit", "entry"),
        (upside_down, "bottom", "top"),
    ];
    for (_, one, other) in pairs.into_iter().filter(|pair| pair.0) {
        name = if name.contains(one) { name.replace(one, other) } else { name.replace(other, one) };
    }
    name
}
