//! Has glyphs-reader, the reader of fontc, draw each smart component too.
//!
//! It gives up on a whole source for one glyph that it cannot draw. So each smart glyph is handed to
//! it on its own, a master at a time, in a small source with a glyph for each use.

use std::collections::{BTreeMap, HashSet};

use glyphs_reader::NodeType;
use kurbo::Affine;
use rayon::prelude::*;

use super::compare::same_contours;
use super::instance::draw_unfinished;
use super::resolve::Target;
use super::smart;
use crate::formats::glyphs::source::font::{Font, SmartUse};
use crate::formats::glyphs::source::layer::Layer;
use crate::formats::glyphs::source::quiet::quietly;
use crate::formats::glyphs::source::shape::{Shape, base_name};
use crate::formats::glyphs::source::version::Version;
use crate::formats::glyphs::text::plist::Value;
use crate::formats::glyphs::text::splice::string;
use crate::formats::weights::check_size;
use crate::model::limits::COMPONENT_DEPTH;
use crate::model::outline::{Contour, Point, PointKind};

/// In font units. The two add the same terms in another order.
const TOLERANCE: f64 = 1e-3;
/// What it may be asked to draw at once, in bytes of source text. It has no limit of its own.
const MOST_WORK: usize = 1 << 24;
/// Stating these spares it a look into its glyph database, which can panic.
const GLYPH_INFO: &str = "category = Letter; production = a; subCategory = Ligature;";

/// The uses of smart glyphs that both readers can draw, and draw differently.
pub fn disputes<'a>(font: &Font<'a>) -> HashSet<SmartUse<'a>> {
    let compare = |(master_layer, pieces): (usize, Vec<_>)| {
        let disputed = Excerpt::new(font, master_layer).map(|excerpt| excerpt.disputes(&pieces));
        disputed.unwrap_or_default()
    };
    uses(font).into_par_iter().flat_map_iter(compare).collect()
}

/// For each master layer of a smart glyph, the different values at which it is used.
fn uses<'a>(font: &Font<'a>) -> BTreeMap<usize, Vec<Option<Value<'a>>>> {
    let (mut uses, mut seen) = (BTreeMap::<_, Vec<_>>::new(), HashSet::new());
    if font.glyphs.iter().all(|glyph| glyph.smart_axes.is_empty()) {
        return uses;
    }
    for layer in &font.layers {
        for component in layer.shapes().into_iter().filter_map(Shape::component) {
            let glyph = font.glyph_named(&base_name(component));
            let glyph = glyph.filter(|&glyph| !font.glyphs[glyph].smart_axes.is_empty());
            let piece = component.get("piece");
            if let Some(master_layer) = glyph.and_then(|g| font.master_layer(g, layer.master))
                && seen.insert((master_layer, piece.map(Value::raw)))
            {
                uses.entry(master_layer).or_default().push(piece);
            }
        }
    }
    uses
}

/// One master of a smart glyph, and of the glyphs that it uses.
struct Excerpt<'f, 'a> {
    font: &'f Font<'a>,
    master_layer: usize,
    /// The text of each glyph.
    text: String,
    /// For each of those glyphs, a bound on what drawing it takes.
    work: BTreeMap<usize, usize>,
}

impl<'f, 'a> Excerpt<'f, 'a> {
    /// `None` if it is too large, circular or incomplete.
    fn new(font: &'f Font<'a>, master_layer: usize) -> Option<Self> {
        let mut excerpt = Self { font, master_layer, text: String::new(), work: BTreeMap::new() };
        excerpt.add(font.layers[master_layer].glyph, 0)?;
        let total = excerpt.work.values().fold(0, |sum: usize, &work| sum.saturating_add(work));
        (total <= MOST_WORK).then_some(excerpt)
    }

    fn master(&self) -> usize {
        self.font.layers[self.master_layer].master
    }

    /// Returns its work. A plain glyph needs no layers, since it stays a component.
    fn add(&mut self, index: usize, depth: usize) -> Option<usize> {
        if let Some(&work) = self.work.get(&index) {
            return Some(work);
        } else if depth > COMPONENT_DEPTH {
            return None;
        }
        let (font, glyph) = (self.font, &self.font.glyphs[index]);
        let takes_part = |layer: &&Layer| {
            let is_drawn = layer.is_master || (layer.poles.is_some() && layer.bracket.is_none());
            !glyph.smart_axes.is_empty() && layer.master == self.master() && is_drawn
        };
        let layers: Vec<_> =
            font.layers_of(index).map(|found| found.1).filter(takes_part).collect();
        check_size(layers.len(), glyph.smart_axes.len()).ok()?;
        let texts: Vec<_> = layers.iter().map(|layer| layer_text(layer)).collect();
        let mut work: usize = texts.iter().map(String::len).sum();
        for name in layers.iter().flat_map(|layer| layer.base_names()) {
            work = work.saturating_add(self.add(font.glyph_named(&name)?, depth + 1)?);
        }
        let axes = entry(glyph.value, "partsSettings");
        self.text += &glyph_text(&glyph.name, &texts.join(","), &axes);
        self.work.insert(index, work);
        Some(work)
    }

    fn disputes(&self, pieces: &[Option<Value<'a>>]) -> Vec<SmartUse<'a>> {
        let work = self.work[&self.font.layers[self.master_layer].glyph];
        let mut disputed = Vec::new();
        for pieces in pieces.chunks((MOST_WORK / work.max(1)).max(1)) {
            let text = self.source(pieces);
            let Some(Ok(theirs)) = quietly(|| glyphs_reader::Font::load_from_string(&text)) else {
                continue;
            };
            for (index, &piece) in pieces.iter().enumerate() {
                let layer =
                    theirs.glyphs.get(&*self.user_name(index)).and_then(|g| g.layers.first());
                if layer.and_then(|layer| self.agrees(piece, &layer.shapes)) == Some(false) {
                    disputed.push((self.master_layer, piece.map(Value::raw)));
                }
            }
        }
        disputed
    }

    fn user_name(&self, index: usize) -> String {
        format!("use {index} of {}", self.font.glyph_of(self.master_layer).name)
    }

    fn source(&self, pieces: &[Option<Value>]) -> String {
        let id = string(&self.font.masters[self.master()].id);
        let base = string(&self.font.glyph_of(self.master_layer).name);
        let (format, list, key) = match self.font.version {
            Version::Two => ("", "components", "name"),
            _ => (".formatVersion = 3;", "shapes", "ref"),
        };
        let user = |(index, piece): (usize, &Option<Value>)| {
            let component = format!("{{{key} = {base}; piece = {{{}}};}}", axis_values(*piece));
            let layer = format!("{{layerId = {id}; {list} = ({component});}}");
            glyph_text(&self.user_name(index), &layer, "")
        };
        let glyphs = self.text.clone() + &pieces.iter().enumerate().map(user).collect::<String>();
        format!(
            "{{{format} familyName = a; fontMaster = ({{id = {id};}}); glyphs = ({glyphs}); unitsPerEm = 1000;}}"
        )
    }

    /// `None` if we cannot draw it.
    fn agrees(&self, piece: Option<Value>, shapes: &[glyphs_reader::Shape]) -> Option<bool> {
        let blend = smart::blend(self.font, self.master_layer, piece).ok()?;
        let target = blend.map_or(Target::Layer(self.master_layer), Target::Blend);
        let ours = draw_unfinished(self.font, &target).ok()?;
        let mut theirs = Vec::new();
        for shape in shapes {
            match shape {
                glyphs_reader::Shape::Path(path) => theirs.extend(contour(path)),
                glyphs_reader::Shape::Component(plain) => {
                    theirs.extend(self.plain(&plain.name, plain.transform)?);
                }
            }
        }
        Some(same_contours(&drawn(ours), &drawn(theirs), TOLERANCE))
    }

    fn plain(&self, name: &str, transform: Affine) -> Option<Vec<Contour>> {
        let layer = self.font.master_layer(self.font.glyph_named(name)?, self.master())?;
        let contours = draw_unfinished(self.font, &Target::Layer(layer)).ok()?;
        let is_mirrored = transform.determinant() < 0.0;
        Some(contours.iter().map(|contour| contour.placed(transform, is_mirrored)).collect())
    }
}

fn glyph_text(name: &str, layers: &str, more: &str) -> String {
    format!("{{{GLYPH_INFO} glyphname = {}; layers = ({layers}); {more}}},", string(name))
}

/// Only what interpolation needs, so that nothing else can make the reader fail. It does not know
/// that a hidden shape is not ink.
fn layer_text(layer: &Layer) -> String {
    let ids = ["associatedMasterId", "layerId"].map(|key| entry(layer.value, key)).concat();
    let poles = layer.poles.map_or("{}".into(), Value::tidied);
    if layer.version == Version::Two {
        let shapes = ["components", "paths"].map(|key| entry(layer.value, key)).concat();
        return format!("{{{ids} {shapes} userData = {{PartSelection = {poles};}};}}");
    }
    let shapes = layer.shapes().into_iter().filter_map(|shape| shape.path().or(shape.component()));
    let shapes = Vec::from_iter(shapes.map(Value::tidied)).join(",");
    format!("{{{ids} partSelection = {poles}; shapes = ({shapes});}}")
}

/// Only the numbers, so that one bad use does not keep the others from being compared.
fn axis_values(piece: Option<Value>) -> String {
    let entry = |(axis, value): (Value, Value)| {
        let number = value.number().filter(|number| number.is_finite())?;
        Some(format!("{} = {number};", axis.raw()))
    };
    piece.into_iter().flat_map(Value::entries).filter_map(entry).collect()
}

fn entry(dictionary: Value, key: &str) -> String {
    dictionary.get(key).map_or(String::new(), |value| format!("{key} = {};", value.tidied()))
}

fn contour(path: &glyphs_reader::Path) -> Option<Contour> {
    let point = |node: &glyphs_reader::Node| {
        let kind = if node.node_type == NodeType::OffCurve {
            PointKind::OffCurve
        } else {
            PointKind::Line
        };
        Point { x: node.pt.x, y: node.pt.y, kind, smooth: false }
    };
    let mut points: Vec<_> = path.nodes.iter().map(point).collect();
    if !path.closed {
        points.first_mut()?.kind = PointKind::Move;
    }
    Some(Contour { points })
}

/// The contours that fill, by their points alone: the readers keep the types of a mirrored path in
/// different ways.
fn drawn(mut contours: Vec<Contour>) -> Vec<Contour> {
    contours.retain(Contour::fills);
    for point in contours.iter_mut().flat_map(|contour| &mut contour.points) {
        point.kind = if point.is_on_curve() { PointKind::Line } else { PointKind::OffCurve };
    }
    contours
}
