//! The axes of a designspace, and where on them a source is.

use crate::formats::xml::Element;

pub struct Axis {
    name: String,
    tag: String,
    /// In user coordinates.
    default: f64,
    /// The minimum and the maximum. A discrete axis has none.
    range: Option<(f64, f64)>,
    /// (user, design) pairs.
    map: Vec<(f64, f64)>,
}

/// Where a source is, for interpolation.
#[derive(Clone, PartialEq)]
pub struct Place {
    /// On the discrete axes. Only sources that agree in these interpolate with each other.
    pub discrete: Vec<f64>,
    /// On the others, from -1 to 1.
    pub normalized: Vec<f64>,
}

impl Axis {
    pub fn new(element: Element) -> Result<Self, String> {
        let [name, tag, values] = element.attributes_named(["name", "tag", "values"])?;
        let name = name.ok_or_else(|| element.error("an axis has no name"))?;
        let range = || Ok::<_, String>((needed(element, "minimum")?, needed(element, "maximum")?));
        let pair = |map| Ok((needed(map, "input")?, needed(map, "output")?));
        Ok(Self {
            tag: tag.unwrap_or_else(|| name.clone()).into(),
            name: name.into(),
            default: needed(element, "default")?,
            range: values.is_none().then(range).transpose()?,
            map: element.children_named("map").map(pair).collect::<Result<_, String>>()?,
        })
    }

    fn to_design(&self, user: f64) -> f64 {
        piecewise(self.map.clone(), user)
    }

    fn to_user(&self, design: f64) -> f64 {
        piecewise(self.map.iter().map(|&(user, design)| (design, user)).collect(), design)
    }

    fn normalize(&self, design: f64, (minimum, maximum): (f64, f64)) -> f64 {
        let default = self.to_design(self.default);
        let ends = [self.to_design(minimum), self.to_design(maximum)];
        let end = if design < default { ends[0].min(ends[1]) } else { ends[0].max(ends[1]) };
        let reach = (end - default).abs();
        if reach == 0.0 { 0.0 } else { ((design - default) / reach).clamp(-1.0, 1.0) }
    }
}

fn piecewise(mut map: Vec<(f64, f64)>, value: f64) -> f64 {
    map.sort_by(|a, b| a.0.total_cmp(&b.0));
    let next = map.partition_point(|&(from, _)| from <= value);
    match (map[..next].last(), map.get(next)) {
        (Some(&(x0, y0)), Some(&(x1, y1))) => y0 + (y1 - y0) * (value - x0) / (x1 - x0),
        (Some(&(x, y)), None) | (None, Some(&(x, y))) => y + (value - x),
        (None, None) => value,
    }
}

/// The design coordinates of a source. On an axis that it does not name, it is at the default.
pub fn design_location(source: Element, axes: &[Axis]) -> Result<Vec<f64>, String> {
    let mut location: Vec<_> = axes.iter().map(|axis| axis.to_design(axis.default)).collect();
    for dimension in source.child("location").into_iter().flat_map(Element::children) {
        let [name] = dimension.attributes_named(["name"])?;
        let name = name.unwrap_or_default();
        let axis = axes.iter().position(|axis| axis.name == name);
        let axis = axis.ok_or_else(|| dimension.error(format!("no axis is named '{name}'")))?;
        location[axis] = match (number(dimension, "xvalue")?, number(dimension, "uservalue")?) {
            (Some(design), None) => design,
            (None, Some(user)) => axes[axis].to_design(user),
            _ => return Err(dimension.error("expected either an xvalue or a uservalue")),
        };
        if number(dimension, "yvalue")?.is_some_and(|y| y != location[axis]) {
            return Err(dimension.error("the location is anisotropic"));
        }
    }
    Ok(location)
}

/// Axis tags and user coordinates, but for the axes that are at their default.
pub fn user_location(design: &[f64], axes: &[Axis]) -> Vec<(String, f64)> {
    let moved = axes.iter().zip(design).filter(|&(axis, &at)| at != axis.to_design(axis.default));
    moved.map(|(axis, &at)| (axis.tag.clone(), axis.to_user(at))).collect()
}

pub fn place(design: &[f64], axes: &[Axis]) -> Place {
    let mut place = Place { discrete: Vec::new(), normalized: Vec::new() };
    for (axis, &at) in axes.iter().zip(design) {
        match axis.range {
            Some(range) => place.normalized.push(axis.normalize(at, range)),
            None => place.discrete.push(at),
        }
    }
    place
}

fn number(element: Element, name: &str) -> Result<Option<f64>, String> {
    let [Some(text)] = element.attributes_named([name])? else { return Ok(None) };
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.map(Some).ok_or_else(|| element.error(format!("{name}=\"{text}\" is not a number")))
}

fn needed(element: Element, name: &str) -> Result<f64, String> {
    let missing = || element.error(format!("<{}> has no {name}", element.name()));
    number(element, name)?.ok_or_else(missing)
}
