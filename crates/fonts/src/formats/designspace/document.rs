//! The axes and sources of a designspace document:
//! <https://fonttools.readthedocs.io/en/latest/designspaceLib/xml.html>.

use std::ops::Range;

use crate::formats::xml::{Document, Element};

pub struct Source {
    pub filename: String,
    /// Where `filename` is in the document.
    pub filename_span: Range<usize>,
    pub layer: Option<String>,
    /// Axis tags and user coordinates, but for the axes that are at their default.
    pub location: Vec<(String, f64)>,
}

struct Axis {
    name: String,
    tag: String,
    default: Option<f64>,
    /// (design, user) pairs, in ascending order.
    map: Vec<(f64, f64)>,
}

/// The error is a cause for the user.
pub fn sources(text: &str) -> Result<Vec<Source>, String> {
    let document = Document::parse(text)?;
    let root = document.root_named("designspace")?;
    let listed = |list, item| root.children_named(list).flat_map(move |l| l.children_named(item));
    let axes: Vec<_> = listed("axes", "axis").map(Axis::new).collect();
    let sources: Vec<_> =
        listed("sources", "source").map(|s| source(s, &axes)).collect::<Result<_, _>>()?;
    if sources.is_empty() { Err("the designspace has no sources".into()) } else { Ok(sources) }
}

fn source(element: Element, axes: &[Axis]) -> Result<Source, String> {
    let [filename] = element.attributes_named(["filename"])?;
    let (filename, (_, filename_span)) = filename
        .filter(|name| !name.is_empty())
        .zip(element.attribute_spans("filename"))
        .ok_or_else(|| element.error("a source has no filename"))?;
    let dimensions = element.child("location").into_iter().flat_map(Element::children);
    let coordinate = |dimension: Element| {
        let name = dimension.attribute("name")?;
        let axis = axes.iter().find(|axis| axis.name == name)?;
        let design = || Some(axis.to_user(number(dimension, "xvalue")?));
        let user = number(dimension, "uservalue").or_else(design)?;
        (Some(user) != axis.default).then(|| (axis.tag.clone(), user))
    };
    Ok(Source {
        filename: filename.replace('\\', "/"),
        filename_span,
        layer: element.attribute("layer").filter(|name| !name.is_empty()).map(Into::into),
        location: dimensions.filter_map(coordinate).collect(),
    })
}

fn number(element: Element, attribute: &str) -> Option<f64> {
    element.attribute(attribute)?.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

impl Axis {
    fn new(element: Element) -> Self {
        let name = element.attribute("name").unwrap_or_default();
        let pair = |map| number(map, "output").zip(number(map, "input"));
        let mut map: Vec<_> = element.children_named("map").filter_map(pair).collect();
        map.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self {
            tag: element.attribute("tag").unwrap_or_else(|| name.clone()).into(),
            name: name.into(),
            default: number(element, "default"),
            map,
        }
    }

    fn to_user(&self, design: f64) -> f64 {
        let next = self.map.partition_point(|&(mapped, _)| mapped <= design);
        match (self.map[..next].last(), self.map.get(next)) {
            (Some(&(d0, u0)), Some(&(d1, u1))) => u0 + (u1 - u0) * (design - d0) / (d1 - d0),
            (Some(&(d, u)), None) | (None, Some(&(d, u))) => u + (design - d),
            (None, None) => design,
        }
    }
}
