//! The shapes of a layer, and where a component is placed.

use std::borrow::Cow;
use std::collections::HashMap;

use kurbo::Affine;

use super::fault::Fault;
use super::version::Version;
use crate::formats::glyphs::text::plist::Value;

/// Groups within groups.
pub const GROUP_DEPTH: usize = 64;

#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Path(Value<'a>),
    Component(Value<'a>),
    /// It has no outline itself. Its members name it.
    Group(Value<'a>),
    Image(Value<'a>),
    /// Any shape that is hidden, or in a hidden group. It is not ink.
    Hidden(Value<'a>),
}

/// In the order in which hints count them.
pub fn shapes(layer: Value<'_>, version: Version) -> Vec<Shape<'_>> {
    let path_or_component =
        |shape| Value::get(shape, "ref").map_or(Shape::Path(shape), |_| Shape::Component(shape));
    match version {
        Version::Two => (layer.items_of("paths").map(Shape::Path))
            .chain(layer.items_of("components").map(Shape::Component))
            .collect(),
        Version::Three => layer.items_of("shapes").map(path_or_component).collect(),
        Version::Four => {
            let groups = Groups::of(layer);
            let classify = |shape| {
                let has = |key| Value::get(shape, key).is_some();
                if groups.lineage(shape).any(is_hidden) {
                    Shape::Hidden(shape)
                } else if has("ref") || has("nodes") {
                    path_or_component(shape)
                } else if has("groupId") {
                    Shape::Group(shape)
                } else if has("imagePath") || has("imageURL") {
                    Shape::Image(shape)
                } else {
                    Shape::Path(shape)
                }
            };
            layer.items_of("shapes").map(classify).collect()
        }
    }
}

fn is_hidden(shape: Value) -> bool {
    attribute(shape, "hidden").and_then(Value::flag) == Some(true)
}

pub fn attribute<'a>(shape: Value<'a>, key: &str) -> Option<Value<'a>> {
    shape.get("attr")?.get(key)
}

/// The ID of the group that a shape is in, unless that is the layer itself.
pub fn group_of(shape: Value<'_>) -> Option<Cow<'_, str>> {
    attribute(shape, "group")?.string().filter(|id| !id.is_empty())
}

/// The groups of a layer, by ID.
pub struct Groups<'a>(HashMap<Cow<'a, str>, Value<'a>>);

impl<'a> Groups<'a> {
    pub fn of(layer: Value<'a>) -> Self {
        let entry = |shape: Value<'a>| Some((shape.string_of("groupId")?, shape));
        Self(layer.items_of("shapes").filter_map(entry).collect())
    }

    /// The shape, then the groups around it, up to [`GROUP_DEPTH`] of them.
    pub fn lineage(&self, shape: Value<'a>) -> impl Iterator<Item = Value<'a>> {
        let parent = |member: &Value<'a>| self.0.get(&group_of(*member)?).copied();
        std::iter::successors(Some(shape), parent).take(GROUP_DEPTH + 1)
    }
}

impl<'a> Shape<'a> {
    pub fn value(self) -> Value<'a> {
        match self {
            Self::Path(value)
            | Self::Component(value)
            | Self::Group(value)
            | Self::Image(value)
            | Self::Hidden(value) => value,
        }
    }

    pub fn path(self) -> Option<Value<'a>> {
        matches!(self, Self::Path(_)).then(|| self.value())
    }

    pub fn component(self) -> Option<Value<'a>> {
        matches!(self, Self::Component(_)).then(|| self.value())
    }

    pub fn base_name(self) -> Option<Cow<'a, str>> {
        self.component().map(base_name)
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
