//! The sources of a designspace document:
//! <https://fonttools.readthedocs.io/en/latest/designspaceLib/xml.html>.

use std::ops::Range;

use super::axes::{self, Axis, Place};
use crate::formats::xml::{Document, Element, is_broken_tag};

const NEWEST_FORMAT: u32 = 5;

pub struct Source {
    pub filename: String,
    /// Where `filename` is in the document.
    pub filename_span: Range<usize>,
    pub layer: Option<String>,
    /// Axis tags and user coordinates, but for the axes that are at their default.
    pub location: Option<Vec<(String, f64)>>,
    /// Or what is wrong with it, which matters only if a glyph has to be interpolated.
    pub place: Result<Place, String>,
    /// The glyphs that some compilers leave out of the interpolation.
    pub muted: Vec<String>,
}

/// The error is a cause for the user.
pub fn sources(text: &str) -> Result<Vec<Source>, String> {
    let document = Document::parse(text)?;
    let root = document.root_named("designspace")?;
    let [format] = root.attributes_named(["format"])?;
    let major = |format: &str| format.split('.').next()?.trim().parse::<u32>().ok();
    if let Some(format) = format.filter(|format| major(format) > Some(NEWEST_FORMAT)) {
        return Err(root.error(format!("designspace format {format} is not known")));
    }
    let listed = |list, item| root.children_named(list).flat_map(move |l| l.children_named(item));
    let axes: Result<Vec<_>, _> = listed("axes", "axis").map(Axis::new).collect();
    let sources: Vec<_> =
        listed("sources", "source").map(|s| source(s, &axes)).collect::<Result<_, _>>()?;
    if sources.is_empty() {
        return Err("the designspace has no sources".into());
    }
    check_strays(root)?;
    Ok(sources)
}

/// A source that is passed over would go unchecked without a word.
fn check_strays(root: Element) -> Result<(), String> {
    for list in root.children().filter(|list| list.name() != "lib") {
        let is_read = |element: Element| {
            list.name() == "sources"
                && list.children_named("source").any(|source| source.span() == element.span())
        };
        let is_source = |element: &Element| {
            element.name() == "source"
                || (list.name() == "sources" && element.attribute("filename").is_some())
        };
        if let Some(stray) = list.with_descendants().filter(is_source).find(|&e| !is_read(e)) {
            let cause = format!("<{}> names a source, but is mistyped or misplaced", stray.name());
            return Err(stray.error(cause));
        }
    }
    root.children_named("sources").try_for_each(|list| list.check_loose_text(is_broken_tag))
}

fn source(element: Element, axes: &Result<Vec<Axis>, String>) -> Result<Source, String> {
    let [filename, layer] = element.attributes_named(["filename", "layer"])?;
    element.check_spelling(&["layer"])?;
    let (filename, (_, filename_span)) = filename
        .filter(|name| !name.is_empty())
        .zip(element.attribute_spans("filename"))
        .ok_or_else(|| element.error("a source has no filename"))?;
    let design = axes
        .as_ref()
        .map_err(String::clone)
        .and_then(|axes| Ok((axes::design_location(element, axes)?, axes)));
    let muted = element.children_named("glyph");
    let muted = muted.filter(|glyph| glyph.attribute("mute").is_some_and(|mute| mute == "1"));
    Ok(Source {
        filename: filename.replace('\\', "/"),
        filename_span,
        layer: layer.filter(|name| !name.is_empty()).map(Into::into),
        location: design.as_ref().ok().map(|(design, axes)| axes::user_location(design, axes)),
        place: design.map(|(design, axes)| axes::place(&design, axes)),
        muted: muted.filter_map(|glyph| Some(glyph.attribute("name")?.into())).collect(),
    })
}
