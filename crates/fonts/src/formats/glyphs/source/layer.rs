//! What a layer is for, and the shapes that it holds.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use kurbo::{Point, Vec2};

use super::fault::Fault;
use super::shape::{Shape, numbers_of, shapes};
use super::version::Version;
use super::vet;
use crate::formats::glyphs::text::plist::Value;

/// The anchor that compilers move to (0, 0), with the whole layer.
pub const ORIGIN_ANCHOR: &str = "*origin";

/// Shapes in a painted layer. Each of its fills is read and written on its own.
pub const MOST_PAINTED_SHAPES: usize = 4096;

/// For each axis, the least and the greatest coordinate at which a bracket layer is used.
pub type Rules = Vec<[Option<f64>; 2]>;

#[derive(Clone)]
pub struct Layer<'a> {
    pub glyph: usize,
    pub master: usize,
    pub value: Value<'a>,
    pub version: Version,
    pub name: Cow<'a, str>,
    pub is_master: bool,
    /// Format 4 can switch a layer off.
    pub is_active: bool,
    /// The coordinates of a brace (intermediate) layer. Format 4 can leave one to its default.
    pub brace: Option<Vec<Option<f64>>>,
    /// The rules of a bracket (alternate) layer.
    pub bracket: Option<Rules>,
    /// The index of a colour palette layer.
    pub palette: Option<String>,
    /// It is a colour layer in which each path has a paint of its own.
    pub painted: bool,
    /// In a smart glyph, the end of each axis that this layer draws.
    pub poles: Option<Value<'a>>,
    /// It is not in the file: compilers copy the master layer for a component that has this layer.
    pub implied_by: Option<Value<'a>>,
    /// Why it is not certain what the layer is for. It then counts as exported, and is not drawn.
    pub flaw: Option<Box<Fault>>,
}

/// The index of each master, by its ID.
pub type MasterIds<'a> = HashMap<Cow<'a, str>, usize>;

impl<'a> Layer<'a> {
    /// `None` if it belongs to no master.
    pub fn new(value: Value<'a>, glyph: usize, version: Version, ids: &MasterIds) -> Option<Self> {
        let master_in = |key| ids.get(&*value.string_of(key)?).copied();
        let own = master_in("layerId");
        let master = own.or_else(|| master_in("associatedMasterId"))?;
        Some(Self::in_master(value, glyph, version, master, own.is_some()))
    }

    pub fn in_master(
        value: Value<'a>,
        glyph: usize,
        version: Version,
        master: usize,
        is_master: bool,
    ) -> Self {
        let mut layer = Self {
            glyph,
            master,
            value,
            version,
            name: value.string_of("name").unwrap_or_default(),
            is_master,
            is_active: value.flag_of("active") != Some(false),
            brace: None,
            bracket: None,
            palette: None,
            painted: false,
            poles: poles_in(value, version),
            implied_by: None,
            flaw: None,
        };
        if version == Version::Two && !layer.is_master {
            layer.read_name();
        }
        let read = value.get("attr").map_or(Ok(()), |all| match version {
            Version::Two => layer.refuse_attributes(all),
            _ => layer.read_attributes(all),
        });
        // No spec has this spelling, but both compilers read it as `attr`.
        let misspelled =
            value.get("attributes").map(|_| vet::unknown("the key", "attributes", version));
        layer.flaw = read.err().or(misspelled).map(Box::new);
        layer
    }

    fn read_attributes(&mut self, attributes: Value) -> Result<(), Fault> {
        if !attributes.is_dictionary() {
            return Err(Fault::at(attributes, "attr is not a dictionary"));
        }
        vet::no_repeats(attributes, |_| true)?;
        if let Some(list) = attributes.get("coordinates") {
            let coordinate = |value: Value| match value.unquoted()? {
                "-" if self.version == Version::Four => Some(None),
                _ => value.number().map(Some),
            };
            let brace = list_of(list, coordinate);
            self.brace = Some(brace.ok_or_else(|| Fault::at(list, "coordinates are not numbers"))?);
        }
        if let Some(list) = attributes.get("axisRules") {
            let bounds = |rule: Value| {
                let bound =
                    |key| rule.get(key).map_or(Some(None), |value| value.number().map(Some));
                Some([bound("min")?, bound("max")?]).filter(|_| rule.is_dictionary())
            };
            let mut rules =
                list_of(list, bounds).ok_or_else(|| Fault::at(list, "axisRules are not ranges"))?;
            while rules.pop_if(|rule| *rule == [None; 2]).is_some() {}
            self.bracket = Some(rules);
        }
        if let Some(index) = attributes.get("colorPalette") {
            let text =
                index.string().ok_or_else(|| Fault::at(index, "colorPalette is no index"))?;
            self.palette = Some(text.into());
        }
        if let Some(color) = attributes.get("color") {
            self.painted =
                color.flag().ok_or_else(|| Fault::at(color, "color is neither 0 nor 1"))?;
        }
        Ok(())
    }

    /// In format 2, fontc goes by these and glyphsLib does not, so they must add nothing to the name.
    fn refuse_attributes(&self, attributes: Value) -> Result<(), Fault> {
        let roles = [
            ("axisRules", self.is_master || self.bracket.is_some()),
            ("color", false),
            ("colorPalette", self.is_master || self.palette.is_some()),
            ("coordinates", self.is_master || self.brace.is_some()),
        ];
        let added = roles.iter().find(|(key, is_told)| !is_told && attributes.get(key).is_some());
        added.map_or(Ok(()), |(key, _)| Err(vet::unknown("the layer attribute", key, self.version)))
    }

    /// Format 2 says it in the name: `Bold {120, 80}`, `Bold [120]`, `Bold ]120]` or `Color 1`.
    fn read_name(&mut self) {
        let name = self.name.trim();
        if name.contains(".background") {
            return;
        }
        let coordinates = name.split_once('{').and_then(|(_, rest)| rest.split_once('}'));
        self.brace = coordinates.and_then(|(inner, _)| {
            inner.split(',').map(|part| part.trim().parse().ok().map(Some)).collect()
        });
        self.bracket = name.rsplit_once(']').and_then(|(start, _)| {
            let opening = start.rfind(['[', ']'])?;
            let bound = Some(start[opening + 1..].trim().parse().ok()?);
            Some(vec![if start[opening..].starts_with('[') {
                [bound, None]
            } else {
                [None, bound]
            }])
        });
        let index = name.strip_prefix("Color ");
        self.palette = index.filter(|i| *i == "*" || i.parse::<u32>().is_ok()).map(Into::into);
    }

    /// False for a backup.
    pub fn is_exported(&self) -> bool {
        self.is_master
            || self.is_colour()
            || self.brace.is_some()
            || self.bracket.is_some()
            || self.flaw.is_some()
    }

    /// Neither a brace layer nor a colour layer.
    pub fn is_plain(&self) -> bool {
        self.brace.is_none() && !self.is_colour()
    }

    pub fn is_colour(&self) -> bool {
        self.painted || self.palette.is_some()
    }

    /// What tells it from the other layers of its master. Format 3 names say only when it was made.
    pub fn title(&self) -> String {
        let mut parts = Vec::new();
        if self.is_master {
            return String::new();
        } else if self.is_colour() {
            parts.push(self.palette.as_ref().map_or("Color".into(), |i| format!("Color {i}")));
        }
        if let Some(brace) = &self.brace {
            let text = |value: &Option<f64>| value.map_or("-".into(), |value| value.to_string());
            let coordinates: Vec<_> = brace.iter().map(text).collect();
            parts.push(format!("{{{}}}", coordinates.join(", ")));
        }
        parts.extend(self.bracket.iter().flatten().map(|rule| match rule {
            [Some(least), Some(greatest)] => format!("[{least}..{greatest}]"),
            [Some(least), None] => format!("[{least}]"),
            [None, Some(greatest)] => format!("]{greatest}]"),
            [None, None] => "[]".into(),
        }));
        if parts.is_empty() { self.name.to_string() } else { parts.join(" ") }
    }

    pub fn shapes(&self) -> Vec<Shape<'a>> {
        shapes(self.value, self.version)
    }

    pub fn base_names(&self) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
        self.shapes().into_iter().filter_map(Shape::base_name)
    }

    /// The ranges of shapes that are filled as one: all of them, or in a painted layer each
    /// component and each run of paths with the same paint.
    pub fn fills(&self) -> Vec<Range<usize>> {
        let shapes = self.shapes();
        let is_split = self.painted && shapes.len() <= MOST_PAINTED_SHAPES;
        let paint = |path: &Value<'a>| path.get("attr").map(Value::raw);
        let mut fills: Vec<Range<usize>> = Vec::new();
        let mut last_seen = None;
        for (index, &shape) in shapes.iter().enumerate() {
            let continues = match (last_seen, shape) {
                (None, _) | (_, Shape::Hidden(_)) => true,
                (Some(Shape::Path(a)), Shape::Path(b)) if is_split => paint(&a) == paint(&b),
                _ => !is_split,
            };
            match fills.last_mut().filter(|_| continues) {
                Some(fill) => fill.end += 1,
                None => fills.push(index..index + 1),
            }
            last_seen = if matches!(shape, Shape::Hidden(_)) { last_seen } else { Some(shape) };
        }
        fills.resize(fills.len().max(1), 0..0);
        fills
    }

    /// Each anchor's name, position and dictionary.
    pub fn anchors(&self) -> impl Iterator<Item = (Cow<'a, str>, Point, Value<'a>)> + use<'a> {
        self.value.items_of("anchors").filter_map(|anchor| {
            Some((anchor.string_of("name")?, anchor_position(anchor).ok()?, anchor))
        })
    }

    pub fn anchor(&self, name: &str) -> Option<Point> {
        self.anchors().find(|anchor| anchor.0 == name).map(|anchor| anchor.1)
    }

    pub fn origin(&self) -> Vec2 {
        self.anchor(ORIGIN_ANCHOR).unwrap_or_default().to_vec2()
    }
}

/// Both compilers take the key of either format.
pub fn anchor_position(anchor: Value) -> Result<Point, Fault> {
    let key = if anchor.get("pos").is_some() { "pos" } else { "position" };
    numbers_of(anchor, key, [0.0; 2]).map(|[x, y]| Point::new(x, y))
}

/// The poles of a layer, where this version of the format keeps them.
pub fn poles_in(layer: Value<'_>, version: Version) -> Option<Value<'_>> {
    let poles = match version {
        Version::Two => layer.get("userData")?.get("PartSelection"),
        _ => layer.get("partSelection"),
    };
    poles.filter(|poles| !poles.is_dictionary() || poles.entries().next().is_some())
}

fn list_of<T>(list: Value, item: impl Fn(Value) -> Option<T>) -> Option<Vec<T>> {
    list.items().map(item).collect::<Option<_>>().filter(|_| list.is_list())
}

/// Where the master layer has rules and a bracket layer has none, the two are exported in each
/// other's place. Any other layer without rules is a backup.
pub fn swap_reversed_brackets(layers: &mut [Layer]) {
    let is_blank = |layer: &Layer| layer.bracket.as_ref().is_some_and(Vec::is_empty);
    for master in 0..layers.len() {
        if !layers[master].is_master
            || layers[master].bracket.is_none()
            || is_blank(&layers[master])
        {
            continue;
        }
        let mut blanks = (0..layers.len()).filter(|&index| {
            let layer = &layers[index];
            layer.master == layers[master].master && is_blank(layer) && layer.is_plain()
        });
        if let (Some(blank), None) = (blanks.next(), blanks.next()) {
            (layers[master].is_master, layers[blank].is_master) = (false, true);
        }
    }
    layers.iter_mut().filter(|layer| is_blank(layer)).for_each(|layer| layer.bracket = None);
}
