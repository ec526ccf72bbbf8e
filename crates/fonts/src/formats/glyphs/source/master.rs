//! The masters of a source.

use std::borrow::Cow;

use super::version::Version;
use crate::formats::glyphs::text::plist::Value;

/// The axis coordinates of a format 2 master, with their defaults.
const FORMAT_2_AXES: [(&str, f64); 6] = [
    ("weightValue", 100.0),
    ("widthValue", 100.0),
    ("customValue", 0.0),
    ("customValue1", 0.0),
    ("customValue2", 0.0),
    ("customValue3", 0.0),
];

pub struct Master<'a> {
    pub id: Cow<'a, str>,
    pub name: String,
    /// Format 4 can switch a master off.
    pub is_active: bool,
    /// Empty if the master does not state it.
    pub location: Vec<f64>,
    pub erases_open_corners: bool,
}

impl<'a> Master<'a> {
    pub fn new(value: Value<'a>, version: Version) -> Result<Self, String> {
        let id = value.string_of("id");
        let id = id.ok_or_else(|| format!("line {}: a master has no id", value.line()))?;
        let location = match value.get("axesValues") {
            Some(list) => list.numbers(),
            None if version > Version::Two => Some(Vec::new()),
            None => (FORMAT_2_AXES.iter())
                .map(|&(key, default)| value.get(key).map_or(Some(default), Value::number))
                .collect(),
        };
        let location = location.ok_or_else(|| {
            format!("line {}: the axis values of a master are not numbers", value.line())
        })?;
        let is_active = value.flag_of("active") != Some(false);
        // A master's own list of filters replaces the compilers' default one.
        let filters =
            value.get("userData").and_then(|data| data.get("com.github.googlei18n.ufo2ft.filters"));
        let erases =
            |filter: Value| filter.string_of("name").is_some_and(|n| n == "eraseOpenCorners");
        let erases_open_corners = filters.is_none_or(|filters| filters.items().any(erases));
        Ok(Self { id, name: master_name(value), is_active, location, erases_open_corners })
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

pub fn parameter<'a>(owner: Value<'a>, name: &str) -> Option<Value<'a>> {
    owner.items_of("customParameters").find(|parameter| {
        parameter.string_of("name").is_some_and(|other| other == name)
            && parameter.flag_of("disabled") != Some(true)
    })
}

/// The master that interpolation starts from, as the compilers choose it: the one that the font
/// names, or else the one that has only the words that all names share, or else the first.
pub fn origin(root: Value, masters: &[Master]) -> usize {
    let named = |key| {
        let wanted = parameter(root, key)?.string_of("value")?;
        masters.iter().position(|master| master.id == wanted || master.name == wanted)
    };
    let mut shared: Vec<_> = masters[0].name.split_whitespace().collect();
    for master in masters {
        shared.retain(|&word| master.name.split_whitespace().any(|other| other == word));
    }
    let plain = if shared.is_empty() { vec!["Regular"] } else { shared };
    let is_plain_but_for = |extra| {
        masters.iter().position(|master| {
            master.name.split_whitespace().filter(|&word| word != extra).eq(plain.iter().copied())
        })
    };
    (named("Variable Font Origin").or_else(|| named("Variation Font Origin")))
        .or_else(|| is_plain_but_for(""))
        .or_else(|| is_plain_but_for("Regular"))
        .unwrap_or(0)
}
