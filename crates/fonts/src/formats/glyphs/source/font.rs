//! An index of a source: its settings, masters, glyphs and layers. Outlines stay in the text.
//!
//! <https://github.com/schriftgestalt/GlyphsSDK/tree/Glyphs3/GlyphsFileFormat>

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::layer::{Layer, swap_reversed_brackets};
use super::version::Version;
use crate::Error;
use crate::formats::glyphs::text::files::{File, Files};
use crate::formats::glyphs::text::plist::Value;

/// A grid spacing of 0 turns rounding off. Glyphs then stores three decimals.
const FINEST_GRID: f64 = 0.001;
const DEFAULT_UNITS_PER_EM: f64 = 1000.0;
/// Layers in one glyph. Finding the layer that a component draws looks at each.
const MOST_LAYERS: usize = 4096;

/// The axis coordinates of a format 2 master, with their defaults.
const FORMAT_2_AXES: [(&str, f64); 6] = [
    ("weightValue", 100.0),
    ("widthValue", 100.0),
    ("customValue", 0.0),
    ("customValue1", 0.0),
    ("customValue2", 0.0),
    ("customValue3", 0.0),
];

/// Glyphs that exist only to be built into others.
const HELPER_PREFIXES: [&str; 6] =
    ["_corner.", "_cap.", "_brush.", "_segment.", "_part.", "_smart."];

pub struct Master<'a> {
    pub id: Cow<'a, str>,
    pub name: String,
    pub location: Vec<f64>,
    pub erases_open_corners: bool,
}

pub struct FontGlyph<'a> {
    pub name: Cow<'a, str>,
    pub value: Value<'a>,
    pub file: &'a File,
    /// Indices into [`Font::layers`], in the order of the file.
    pub layers: Vec<usize>,
    /// The axes that make it a smart glyph.
    pub smart_axes: Vec<Value<'a>>,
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
    pub glyphs: Vec<FontGlyph<'a>>,
    pub layers: Vec<Layer<'a>>,
    by_name: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Font<'a> {
    pub fn read(files: &'a Files) -> Result<Self, Error> {
        let malformed = |cause| Error::malformed(&files.main.path, cause);
        let mut font = Self::without_glyphs(files.main.root()).map_err(malformed)?;
        let masters = font.masters.iter().enumerate();
        let master_ids = masters.map(|(index, master)| (master.id.clone(), index)).collect();
        for (file, value) in glyph_values(files) {
            font.add_glyph(file, value, &master_ids).map_err(|cause| {
                Error::malformed(&file.path, format!("line {}: {cause}", value.line()))
            })?;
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
            Some(other) => return Err(format!("format {other} is unknown: save it as format 3")),
        };
        let masters = root.items_of("fontMaster").map(Master::new);
        let masters = masters.collect::<Result<Vec<_>, _>>()?;
        if masters.is_empty() {
            return Err("this is not a Glyphs source: it has no master".into());
        }
        let origin = parameter(root, "Variable Font Origin").and_then(|p| p.string_of("value"));
        let origin = origin.unwrap_or("Regular".into());
        let units_per_em = root.number_of("unitsPerEm").filter(|&n| n.is_finite() && n > 0.0);
        Ok(Self {
            version,
            grid: grid(root)?,
            units_per_em: units_per_em.unwrap_or(DEFAULT_UNITS_PER_EM),
            propagates_anchors: parameter(root, "Propagate Anchors")
                .and_then(|parameter| parameter.flag_of("value"))
                .unwrap_or(true),
            origin: masters.iter().position(|m| m.id == origin || m.name == origin).unwrap_or(0),
            masters,
            glyphs: Vec::new(),
            layers: Vec::new(),
            by_name: HashMap::new(),
        })
    }

    fn add_glyph(
        &mut self,
        file: &'a File,
        value: Value<'a>,
        master_ids: &HashMap<Cow<'a, str>, usize>,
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
        swap_reversed_brackets(&mut self.layers[first..]);
        let smart_axes: Vec<_> = value.items_of("partsSettings").collect();
        let is_helper = HELPER_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
            || (self.layers[first..].iter().any(|layer| !layer.is_master && layer.poles.is_some())
                && !smart_axes.is_empty()
                && value.flag_of("export") == Some(false));
        let layers = (first..self.layers.len()).collect();
        let is_used = false;
        self.glyphs.push(FontGlyph { name, value, file, layers, smart_axes, is_helper, is_used });
        Ok(())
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

impl<'a> Master<'a> {
    fn new(value: Value<'a>) -> Result<Self, String> {
        let id = value.string_of("id");
        let id = id.ok_or_else(|| format!("line {}: a master has no id", value.line()))?;
        let location = value.get("axesValues").and_then(Value::numbers).unwrap_or_else(|| {
            FORMAT_2_AXES.map(|(key, default)| value.number_of(key).unwrap_or(default)).into()
        });
        // A master's own list of filters replaces the compilers' default one.
        let filters =
            value.get("userData").and_then(|data| data.get("com.github.googlei18n.ufo2ft.filters"));
        let erases =
            |filter: Value| filter.string_of("name").is_some_and(|n| n == "eraseOpenCorners");
        let erases_open_corners = filters.is_none_or(|filters| filters.items().any(erases));
        Ok(Self { id, name: master_name(value), location, erases_open_corners })
    }
}

/// Format 2 builds the name from up to three parts.
fn master_name(master: Value) -> String {
    let named = || parameter(master, "Master Name")?.string_of("value");
    if let Some(name) = master.string_of("name").or_else(named) {
        return name.into();
    }
    let parts = ["width", "weight", "custom"].iter().filter_map(|key| master.string_of(key));
    let parts: Vec<_> = parts.filter(|part| !matches!(&**part, "" | "Regular")).collect();
    if parts.is_empty() { "Regular".into() } else { parts.join(" ") }
}

fn parameter<'a>(owner: Value<'a>, name: &str) -> Option<Value<'a>> {
    owner.items_of("customParameters").find(|parameter| {
        parameter.string_of("name").is_some_and(|other| other == name)
            && parameter.flag_of("disabled") != Some(true)
    })
}

fn grid(root: Value) -> Result<f64, String> {
    let setting = |key| {
        let Some(value) = root.get("settings").and_then(|all| all.get(key)).or(root.get(key))
        else {
            return Ok(1.0);
        };
        let number = value.number().filter(|&number| number.is_finite() && number >= 0.0);
        number.ok_or_else(|| format!("line {}: {key} must be 0 or more", value.line()))
    };
    Ok((setting("gridLength")? / setting("gridSubDivision")?.max(1.0)).max(FINEST_GRID))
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
