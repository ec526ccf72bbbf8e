//! What a layer is for, and the shapes that it holds.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use kurbo::{Affine, Point, Vec2};

use super::fault::Fault;
use super::version::Version;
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
    /// The coordinates of a brace (intermediate) layer.
    pub brace: Option<Vec<f64>>,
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
}

impl<'a> Layer<'a> {
    /// `None` if it belongs to no master.
    pub fn new(
        value: Value<'a>,
        glyph: usize,
        version: Version,
        master_ids: &HashMap<Cow<'a, str>, usize>,
    ) -> Option<Self> {
        let master_in = |key| master_ids.get(&value.string_of(key)?).copied();
        let own = master_in("layerId");
        let mut layer = Self {
            glyph,
            master: own.or_else(|| master_in("associatedMasterId"))?,
            value,
            version,
            name: value.string_of("name").unwrap_or_default(),
            is_master: own.is_some(),
            brace: None,
            bracket: None,
            palette: None,
            painted: false,
            poles: value
                .get("partSelection")
                .or_else(|| value.get("userData")?.get("PartSelection"))
                .filter(|poles| poles.entries().next().is_some()),
            implied_by: None,
        };
        match (version, value.get("attr")) {
            (Version::Three, Some(attributes)) => layer.read_attributes(attributes),
            (Version::Two, _) if !layer.is_master => layer.read_name(),
            _ => {}
        }
        Some(layer)
    }

    fn read_attributes(&mut self, attributes: Value) {
        let bounds = |rule: Value| ["min", "max"].map(|key| rule.number_of(key));
        self.brace = attributes.get("coordinates").and_then(Value::numbers);
        self.bracket = attributes.get("axisRules").map(|rules| {
            let mut rules: Rules = rules.items().map(bounds).collect();
            while rules.pop_if(|rule| *rule == [None; 2]).is_some() {}
            rules
        });
        self.palette = attributes.string_of("colorPalette").map(Cow::into_owned);
        self.painted = attributes.flag_of("color") == Some(true);
    }

    /// Format 2 says it in the name: `Bold {120, 80}`, `Bold [120]`, `Bold ]120]` or `Color 1`.
    fn read_name(&mut self) {
        let name = self.name.trim();
        if name.contains(".background") {
            return;
        }
        let coordinates = name.split_once('{').and_then(|(_, rest)| rest.split_once('}'));
        self.brace = coordinates
            .and_then(|(inner, _)| inner.split(',').map(|part| part.trim().parse().ok()).collect());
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
        self.is_master || self.is_colour() || self.brace.is_some() || self.bracket.is_some()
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
            let coordinates: Vec<_> = brace.iter().map(f64::to_string).collect();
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
        let together = |a: &Shape<'a>, b: &Shape<'a>| {
            !is_split || matches!((a, b), (Shape::Path(a), Shape::Path(b)) if paint(a) == paint(b))
        };
        let mut end = 0;
        let mut fills: Vec<_> = (shapes.chunk_by(together))
            .map(|run| {
                end += run.len();
                end - run.len()..end
            })
            .collect();
        fills.resize(fills.len().max(1), 0..0);
        fills
    }

    /// Each anchor's name, position and dictionary.
    pub fn anchors(&self) -> impl Iterator<Item = (Cow<'a, str>, Point, Value<'a>)> + use<'a> {
        self.value.items_of("anchors").filter_map(|anchor| {
            let position = anchor.get("pos").or(anchor.get("position"));
            let [x, y] = position.map_or(Some([0.0; 2]), |at| at.numbers()?.try_into().ok())?;
            Some((anchor.string_of("name")?, Point::new(x, y), anchor))
        })
    }

    pub fn anchor(&self, name: &str) -> Option<Point> {
        self.anchors().find(|anchor| anchor.0 == name).map(|anchor| anchor.1)
    }

    pub fn origin(&self) -> Vec2 {
        self.anchor(ORIGIN_ANCHOR).unwrap_or_default().to_vec2()
    }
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

#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Path(Value<'a>),
    Component(Value<'a>),
}

/// In the order in which hints count them.
pub fn shapes(layer: Value<'_>, version: Version) -> Vec<Shape<'_>> {
    match version {
        Version::Two => (layer.items_of("paths").map(Shape::Path))
            .chain(layer.items_of("components").map(Shape::Component))
            .collect(),
        Version::Three => (layer.items_of("shapes"))
            .map(|shape| shape.get("ref").map_or(Shape::Path(shape), |_| Shape::Component(shape)))
            .collect(),
    }
}

impl<'a> Shape<'a> {
    pub fn value(self) -> Value<'a> {
        let (Self::Path(value) | Self::Component(value)) = self;
        value
    }

    pub fn component(self) -> Option<Value<'a>> {
        matches!(self, Self::Component(_)).then(|| self.value())
    }

    pub fn base_name(self) -> Option<Cow<'a, str>> {
        self.component().map(base_name)
    }

    /// Refuses what only Glyphs can draw.
    pub fn check(self, painted: bool) -> Result<(), Fault> {
        let value = self.value();
        if !value.is_dictionary() {
            return Err(Fault::at(value, "a shape is not a dictionary"));
        }
        let attributes = value.get("attr");
        let has = |key| attributes.is_some_and(|all| all.get(key).is_some());
        let is_set = |key| attributes.and_then(|all| all.flag_of(key)) == Some(true);
        let is_path = matches!(self, Self::Path(_));
        // In a colour layer, a path without a fill is drawn as a thin line.
        let is_outlined =
            painted && is_path && (has("strokeColor") || !(has("fillColor") || has("gradient")));
        let what = if is_set("strokeWidth") || is_set("strokeHeight") || is_outlined {
            "a stroke"
        } else if is_set("mask") {
            "a mask"
        } else if is_set("reversePaths") {
            "a component with reversed paths"
        } else if value.get("masterId").is_some() {
            "a component from another master"
        } else if is_path && value.get("nodes").is_none() && value.get("closed").is_none() {
            "a shape that is neither a path nor a component"
        } else {
            return Ok(());
        };
        Err(Fault::Unsupported(format!("it has {what}")))
    }
}

pub fn base_name(component: Value<'_>) -> Cow<'_, str> {
    component.string_of("ref").or_else(|| component.string_of("name")).unwrap_or_default()
}

/// The tuple under `key`, or `default` if there is none.
pub fn numbers_of<const N: usize>(
    owner: Value,
    key: &str,
    default: [f64; N],
) -> Result<[f64; N], Fault> {
    let Some(value) = owner.get(key) else { return Ok(default) };
    let numbers = value.numbers().and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or_else(|| Fault::at(value, &format!("{key} is not {N} numbers")))
}

/// Format 2 stores the matrix; format 3 scales, rotates, slants and moves, in that order.
pub fn placement(component: Value) -> Result<Affine, Fault> {
    if component.get("transform").is_some() {
        return numbers_of(component, "transform", [0.0; 6]).map(Affine::new);
    }
    let [x, y] = numbers_of(component, "pos", [0.0; 2])?;
    let [scale_x, scale_y] = numbers_of(component, "scale", [1.0; 2])?;
    let [slant_x, slant_y] = numbers_of(component, "slant", [0.0; 2])?;
    let angle = component.get("angle").map_or(Ok(0.0), |angle| {
        angle.number().ok_or_else(|| Fault::at(angle, "angle is not a number"))
    })?;
    let slope = |degrees: f64| libm::tan(degrees.to_radians());
    Ok(Affine::translate((x, y))
        * Affine::skew(slope(slant_x), slope(slant_y))
        * rotation(angle.to_radians())
        * Affine::scale_non_uniform(scale_x, scale_y))
}

/// The same on every platform, and exact for quarter turns.
pub fn rotation(radians: f64) -> Affine {
    const NOISE: f64 = 1e-15;
    let snapped = |value: f64| if value.abs() < NOISE { 0.0 } else { value };
    let (sin, cos) = (snapped(libm::sin(radians)), snapped(libm::cos(radians)));
    Affine::new([cos, sin, -sin, cos, 0.0, 0.0])
}
