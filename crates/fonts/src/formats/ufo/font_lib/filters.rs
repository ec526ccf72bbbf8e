//! The filters that a UFO asks its compiler to run, where they bear on what a glyph is.
//! See <https://github.com/googlefonts/ufo2ft#filters>.

use std::collections::HashSet;

use crate::formats::ufo::plist;
use crate::formats::xml::Element;

pub const KEY: &str = "com.github.googlei18n.ufo2ft.filters";

/// The filters of other packages are code that we do not know.
const KNOWN_PACKAGES: [&str; 3] = ["ufo2ft", "glyphsLib", "overlap_remove"];

#[derive(Default)]
pub struct Filters {
    pub erase_open_corners: Scope,
    pub propagate_anchors: Scope,
    /// The glyphs whose contours ufostroker turns into strokes.
    pub stroke: Scope,
    /// The other filters that move or reorder points.
    pub reshaping: Vec<Reshaping>,
}

pub struct Reshaping {
    pub name: String,
    pub scope: Scope,
    /// How much it enlarges. `None` if what it does is not known.
    pub scale: Option<f64>,
}

/// The glyphs that a filter is run on, for each time that it is listed.
#[derive(Default)]
pub struct Scope(Vec<(Option<HashSet<String>>, HashSet<String>)>);

impl Scope {
    pub fn includes(&self, glyph: &str) -> bool {
        self.0.iter().any(|(included, excluded)| {
            included.as_ref().is_none_or(|names| names.contains(glyph)) && !excluded.contains(glyph)
        })
    }

    pub fn is_everything(&self) -> bool {
        self.0.iter().any(|(included, excluded)| included.is_none() && excluded.is_empty())
    }

    fn add(&mut self, filter: Element) -> Result<(), String> {
        let names = |key| plist::get(filter, key).map(|list| super::names(list, key)).transpose();
        self.0.push((names("include")?, names("exclude")?.unwrap_or_default()));
        Ok(())
    }
}

impl Filters {
    pub fn of(list: Element) -> Result<Self, String> {
        let mut filters = Self::default();
        for filter in plist::items(list, KEY)? {
            let name = plist::get(filter, "name").map(Element::text);
            let name = name.ok_or_else(|| filter.error("a filter has no name"))?;
            let namespace = plist::get(filter, "namespace").map_or("ufo2ft".into(), Element::text);
            let package = namespace.split('.').next().unwrap_or_default();
            let bare = name.replace(' ', "").to_ascii_lowercase();
            let mut reshaping = |scale| {
                let mut scope = Scope::default();
                scope.add(filter)?;
                filters.reshaping.push(Reshaping { name: name.to_string(), scope, scale });
                Ok::<_, String>(())
            };
            match (package, bare.trim_end_matches("filter")) {
                (_, "eraseopencorners") => filters.erase_open_corners.add(filter)?,
                (_, "propagateanchors") => filters.propagate_anchors.add(filter)?,
                ("ufostroker", _) | (_, "ufostroker.stroke") => filters.stroke.add(filter)?,
                ("ufo2ft", "transformations") => reshaping(transformation_scale(filter))?,
                ("ufo2ft", "reversecontourdirection") => reshaping(Some(1.0))?,
                _ if KNOWN_PACKAGES.contains(&package) => {}
                _ => reshaping(None)?,
            }
        }
        Ok(filters)
    }
}

fn transformation_scale(filter: Element) -> Option<f64> {
    let arguments = plist::get(filter, "kwargs");
    let value = |key, default| {
        arguments.and_then(|all| plist::get(all, key)).map_or(Some(default), plist::number)
    };
    let (x, y) = (value("ScaleX", 100.0)? / 100.0, value("ScaleY", 100.0)? / 100.0);
    Some(x.abs().max(y.abs()))
}
