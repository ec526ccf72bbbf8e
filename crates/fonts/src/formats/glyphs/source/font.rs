//! An index of a source: its settings, masters, glyphs and layers. Outlines stay in the text.
//!
//! <https://github.com/schriftgestalt/GlyphsSDK/tree/Glyphs3/GlyphsFileFormat>

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::fault::Fault;
use super::layer::{Layer, MasterIds, swap_reversed_brackets};
use super::master::{self, Master, parameter};
use super::shape::shapes;
use super::version::Version;
use super::{grid, vet};
use crate::Error;
use crate::formats::glyphs::text::files::{File, Files};
use crate::formats::glyphs::text::plist::Value;

const DEFAULT_UNITS_PER_EM: f64 = 1000.0;
/// Layers in one glyph. Finding the layer that a component draws looks at each.
const MOST_LAYERS: usize = 4096;

/// Glyphs that exist only to be built into others.
const HELPER_PREFIXES: [&str; 7] =
    ["_corner.", "_cap.", "_head.", "_brush.", "_segment.", "_part.", "_smart."];

pub struct FontGlyph<'a> {
    pub name: Cow<'a, str>,
    pub value: Value<'a>,
    pub file: &'a File,
    /// Indices into [`Font::layers`], in the order of the file.
    pub layers: Vec<usize>,
    /// The axes that make it a smart glyph.
    pub smart_axes: Vec<Value<'a>>,
    /// It is a smart glyph in the manner of format 4, with layers on axes of its own.
    pub has_own_axes: bool,
    /// It is only drawn through the glyphs that use it.
    pub is_helper: bool,
    /// Another glyph has it as a component.
    pub is_used: bool,
}

pub struct Font<'a> {
    pub version: Version,
    pub grid: f64,
    pub units_per_em: f64,
    pub propagates_anchors: bool,
    pub masters: Vec<Master<'a>>,
    /// The master that interpolation starts from.
    pub origin: usize,
    /// For each axis, the default that it declares.
    pub axis_defaults: Vec<Option<f64>>,
    pub glyphs: Vec<FontGlyph<'a>>,
    pub layers: Vec<Layer<'a>>,
    /// The smart components that the compilers would not draw as we do.
    pub disputed: HashSet<SmartUse<'a>>,
    by_name: HashMap<Cow<'a, str>, usize>,
}

/// The master layer of a smart glyph, and the text of the axis values at which it is used.
pub type SmartUse<'a> = (usize, Option<&'a str>);

impl FontGlyph<'_> {
    pub fn is_smart(&self) -> bool {
        self.has_own_axes || !self.smart_axes.is_empty()
    }
}

impl<'a> Font<'a> {
    pub fn read(files: &'a Files) -> Result<Self, Error> {
        let malformed = |cause| Error::malformed(&files.main.path, cause);
        let mut font = Self::without_glyphs(files.main.root()).map_err(malformed)?;
        let masters = font.masters.iter().enumerate();
        let master_ids = masters.map(|(index, master)| (master.id.clone(), index)).collect();
        for (file, value) in glyph_values(files) {
            let keys = ["axes", "glyphname", "layers", "partsSettings"];
            (vet::no_repeats(value, |key| keys.contains(&key)).map_err(Fault::into_cause))
                .and_then(|()| check_list(value, "layers"))
                .and_then(|()| check_list(value, "partsSettings"))
                .and_then(|()| {
                    let added = font.add_glyph(file, value, &master_ids);
                    added.map_err(|cause| format!("line {}: {cause}", value.line()))
                })
                .map_err(|cause| Error::malformed(&file.path, cause))?;
        }
        font.mark_uses();
        Ok(font)
    }

    pub fn glyph_named(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    pub fn glyph_of(&self, layer: usize) -> &FontGlyph<'a> {
        &self.glyphs[self.layers[layer].glyph]
    }

    pub fn layers_of(&self, glyph: usize) -> impl Iterator<Item = (usize, &Layer<'a>)> {
        self.glyphs[glyph].layers.iter().map(|&index| (index, &self.layers[index]))
    }

    pub fn master_layer(&self, glyph: usize, master: usize) -> Option<usize> {
        let mut layers = self.layers_of(glyph);
        layers.find(|(_, layer)| layer.is_master && layer.master == master).map(|found| found.0)
    }

    /// What messages call a layer.
    pub fn label(&self, layer: &Layer) -> String {
        format!("{} {}", self.masters[layer.master].name, layer.title()).trim_end().into()
    }

    pub fn names(&self, glyphs: impl IntoIterator<Item = usize>) -> String {
        Vec::from_iter(glyphs.into_iter().map(|glyph| &*self.glyphs[glyph].name)).join(", ")
    }

    fn without_glyphs(root: Value<'a>) -> Result<Self, String> {
        let version = match root.string_of(".formatVersion").as_deref() {
            None | Some("1" | "2") => Version::Two,
            Some("3") => Version::Three,
            Some("4") => Version::Four,
            Some(other) => {
                return Err(format!("format {other} is unknown: save it as format 3 or 4"));
            }
        };
        let keys = [".formatVersion", "fontMaster", "glyphs"];
        vet::no_repeats(root, |key| keys.contains(&key)).map_err(Fault::into_cause)?;
        check_list(root, "glyphs")?;
        let masters = root.items_of("fontMaster").map(|value| Master::new(value, version));
        let masters = masters.collect::<Result<Vec<_>, _>>()?;
        if masters.is_empty() {
            return Err("this is not a Glyphs source: it has no master".into());
        }
        let mut ids = HashSet::new();
        if let Some(master) = masters.iter().find(|master| !ids.insert(&master.id)) {
            return Err(format!("two masters have the id '{}'", master.id));
        }
        let units_per_em = root.get("unitsPerEm").map_or(Ok(DEFAULT_UNITS_PER_EM), |value| {
            let number = value.number().filter(|&number| number.is_finite() && number > 0.0);
            number.ok_or_else(|| format!("line {}: unitsPerEm must be above 0", value.line()))
        })?;
        Ok(Self {
            version,
            grid: grid::declared(root)?,
            units_per_em,
            propagates_anchors: parameter(root, "Propagate Anchors")
                .and_then(|parameter| parameter.flag_of("value"))
                .unwrap_or(true),
            origin: master::origin(root, &masters),
            axis_defaults: root.items_of("axes").map(|axis| axis.number_of("default")).collect(),
            masters,
            glyphs: Vec::new(),
            layers: Vec::new(),
            disputed: HashSet::new(),
            by_name: HashMap::new(),
        })
    }

    fn add_glyph(
        &mut self,
        file: &'a File,
        value: Value<'a>,
        master_ids: &MasterIds,
    ) -> Result<(), String> {
        let name = value.string_of("glyphname").ok_or("a glyph has no name")?;
        let glyph = self.glyphs.len();
        if self.by_name.insert(name.clone(), glyph).is_some() {
            return Err(format!("two glyphs are named '{name}'"));
        }
        if value.items_of("layers").nth(MOST_LAYERS).is_some() {
            return Err(format!("'{name}' has more than the limit of {MOST_LAYERS} layers"));
        }
        // A layer of no master was pasted from another font, and nothing ever draws it.
        let first = self.layers.len();
        let layer = |value| Layer::new(value, glyph, self.version, master_ids);
        self.layers.extend(value.items_of("layers").filter_map(layer));
        self.layers.extend(self.stray_layer(value, glyph, first, master_ids));
        let own = &mut self.layers[first..];
        let has_own_axes = value.items_of("axes").next().is_some()
            && own
                .iter()
                .any(|layer| !layer.is_master && (layer.brace.is_some() || layer.poles.is_some()));
        mark_flaws(own, has_own_axes);
        swap_reversed_brackets(own);
        let smart_axes: Vec<_> = value.items_of("partsSettings").collect();
        let has_poles = own.iter().any(|layer| !layer.is_master && layer.poles.is_some());
        let is_helper = HELPER_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
            || ((has_own_axes || (has_poles && !smart_axes.is_empty()))
                && value.flag_of("export") == Some(false));
        let layers = (first..self.layers.len()).collect();
        let is_used = false;
        self.glyphs.push(FontGlyph {
            name,
            value,
            file,
            layers,
            smart_axes,
            has_own_axes,
            is_helper,
            is_used,
        });
        Ok(())
    }

    /// If a glyph lacks the layer of a master, a drawing that has no place may have been meant for
    /// it, and must not pass as examined. The glyph's layers begin at `first`.
    fn stray_layer(
        &self,
        value: Value<'a>,
        glyph: usize,
        first: usize,
        master_ids: &MasterIds,
    ) -> Option<Layer<'a>> {
        let own = self.layers[first..].iter().filter(|layer| layer.is_master);
        let present: HashSet<_> = own.map(|layer| layer.master).collect();
        let master = (0..self.masters.len()).find(|master| !present.contains(master))?;
        let is_stray = |&layer: &Value<'a>| {
            let has_place = layer.get("layerId").is_some()
                && Layer::new(layer, glyph, self.version, master_ids).is_some();
            !has_place && !shapes(layer, self.version).is_empty()
        };
        let stray = value.items_of("layers").find(is_stray)?;
        let cause = "it has no layer for this master, but one that belongs to none";
        let flaw = Some(Box::new(Fault::Unsupported(cause.into())));
        Some(Layer { flaw, ..Layer::in_master(stray, glyph, self.version, master, true) })
    }

    fn mark_uses(&mut self) {
        let (mut bases, mut corners) = (HashSet::new(), HashSet::new());
        for layer in self.layers.iter().filter(|layer| layer.is_exported()) {
            bases.extend(layer.base_names());
            corners.extend(layer.value.items_of("hints").filter_map(super::hints::glyph_used));
        }
        for glyph in &mut self.glyphs {
            glyph.is_used = bases.contains(&glyph.name);
            glyph.is_helper |= corners.contains(&glyph.name);
        }
    }
}

/// What is under `key` would be passed over if it were not a list of dictionaries.
fn check_list(owner: Value, key: &str) -> Result<(), String> {
    let Some(list) = owner.get(key) else { return Ok(()) };
    let odd =
        if list.is_list() { list.items().find(|item| !item.is_dictionary()) } else { Some(list) };
    odd.map_or(Ok(()), |odd| {
        Err(format!("line {}: {key} is not a list of dictionaries", odd.line()))
    })
}

/// Marks the layers of a glyph whose place among the others is not certain.
fn mark_flaws(layers: &mut [Layer], has_own_axes: bool) {
    let mut by_master = HashMap::new();
    for index in 0..layers.len() {
        let layer = &mut layers[index];
        if !layer.is_master {
            if has_own_axes && layer.brace.is_some() {
                let cause = "it lies on the glyph's own axes, which only Glyphs can interpolate";
                layer.flaw = Some(Box::new(Fault::Unsupported(cause.into())));
            }
        } else if let Some(twin) = by_master.insert(layer.master, index)
            && layers[twin].value.raw() != layers[index].value.raw()
        {
            let cause =
                format!("line {}: it has two layers for one master", layers[index].value.line());
            layers[twin].flaw = Some(Box::new(Fault::Unreadable(cause)));
            layers[index].flaw = layers[twin].flaw.clone();
        }
    }
}

fn glyph_values(files: &Files) -> Vec<(&File, Value<'_>)> {
    let Some(package) = &files.package else {
        return files.main.root().items_of("glyphs").map(|value| (&files.main, value)).collect();
    };
    let names = package.order.iter().flat_map(|order| order.root().items());
    let places: HashMap<_, _> = names.filter_map(Value::string).zip(0..).collect();
    let mut values: Vec<_> = package.glyphs.iter().map(|file| (file, file.root())).collect();
    values.sort_by_cached_key(|(_, value)| {
        value
            .string_of("glyphname")
            .and_then(|name| places.get(&name).copied())
            .unwrap_or(usize::MAX)
    });
    values
}
