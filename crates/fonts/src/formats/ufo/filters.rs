//! The filters that a UFO asks its compiler to run, where they bear on what a glyph is.
//! See <https://github.com/googlefonts/ufo2ft#filters>.

use std::collections::HashSet;
use std::path::Path;

use super::plist;
use super::store::Store;
use crate::Error;
use crate::formats::xml::Element;

const FILTERS: &str = "com.github.googlei18n.ufo2ft.filters";

#[derive(Default)]
pub struct Filters {
    pub erase_open_corners: Scope,
    pub propagate_anchors: Scope,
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

    fn of(lib: Element, filter: &str) -> Self {
        let listed = plist::get(lib, FILTERS).into_iter().flat_map(Element::children);
        let named = listed.filter(|entry| {
            let name = plist::get(*entry, "name");
            name.is_some_and(|name| name.text().replace(' ', "").eq_ignore_ascii_case(filter))
        });
        let names = |entry, key| {
            Some(plist::get(entry, key)?.children().map(|name| name.text().into_owned()).collect())
        };
        Self(
            named
                .map(|entry| (names(entry, "include"), names(entry, "exclude").unwrap_or_default()))
                .collect(),
        )
    }
}

impl Filters {
    /// A lib that is broken matters only if it has filters.
    pub fn read(store: &Store) -> Result<Self, Error> {
        let path = Path::new("lib.plist");
        if !store.contains(path) {
            return Ok(Self::default());
        }
        let mut bytes = store.read(path)?;
        // Without its zeros, UTF-16 can be searched too.
        bytes.retain(|&byte| byte != 0);
        if !String::from_utf8_lossy(&bytes).contains(FILTERS) {
            return Ok(Self::default());
        }
        store.plist(path, "dict", |lib| {
            Ok(Self {
                erase_open_corners: Scope::of(lib, "eraseOpenCorners"),
                propagate_anchors: Scope::of(lib, "propagateAnchors"),
            })
        })
    }
}
