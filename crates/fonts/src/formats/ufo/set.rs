//! The layers of a UFO as one set of glyphs.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::anchors::{self, Anchors};
use super::bases::Bases;
use super::family::Family;
use super::glif::{File, Glif, Shapes};
use super::layers::Listed;
use super::outline::{Erasure, in_stored_terms};
use super::{DEFAULT_LAYER, Listing, Ufo};
use crate::Options;
use crate::formats::xml::Element;
use crate::model::glyph_set::{Conventions, Encoded, GlyphError, GlyphSet, Role};
use crate::model::outline::{Component, Edit, Glyph};

/// Glyphs that Glyphs attaches to the paths of others. They are not drawn as they stand.
const HELPER_PREFIXES: [&str; 4] = ["_corner.", "_cap.", "_segment.", "_brush."];

const HAS_OWN_SOURCES: &str = "it has sources of its own, which would no longer interpolate";

/// The listed glyphs, and after them the stand-ins for bases that a sparse source lacks.
pub struct Set<'a> {
    pub ufo: &'a Ufo,
    listing: &'a Listing,
    family: &'a dyn Family,
    keep_components: bool,
    bases: Bases<'a>,
    /// The glyphs with a base that cannot be known, and why.
    lacking_bases: HashMap<usize, String>,
    /// Each file is read once, when it is first needed.
    files: Vec<OnceLock<Result<File, String>>>,
    outlines: Vec<OnceLock<Result<Outline, String>>>,
}

struct Outline {
    /// As the compiler sees it.
    glyph: Glyph,
    /// As the file has them.
    components: Vec<(String, kurbo::Affine)>,
    erasure: Option<Erasure>,
}

/// A changed glyph.
pub struct Rewritten {
    pub bytes: Vec<u8>,
    /// What became of the stored outline, if it changed and the font is held in memory.
    pub edit: Option<Edit>,
}

impl<'a> Set<'a> {
    pub fn new(
        ufo: &'a Ufo,
        listing: &'a Listing,
        family: &'a dyn Family,
        options: &Options,
    ) -> Self {
        let mut set = Self {
            ufo,
            listing,
            family,
            keep_components: options.keep_components,
            bases: Bases::new(ufo, listing),
            lacking_bases: HashMap::new(),
            files: listing.glyphs.iter().map(|_| OnceLock::new()).collect(),
            outlines: listing.glyphs.iter().map(|_| OnceLock::new()).collect(),
        };
        set.provide_bases();
        set
    }

    fn provide_bases(&mut self) {
        let may_lack =
            |glyph: &Listed| glyph.layer != DEFAULT_LAYER || self.family.has_source(glyph.layer);
        let users: Vec<_> = (self.listing.glyphs.par_iter().enumerate())
            .filter(|(_, glyph)| may_lack(glyph))
            .filter_map(|(index, glyph)| {
                let mut names = self.glif_file(index).ok()?.base_names();
                names.retain(|name| self.bases.listed(glyph.layer, name).is_none());
                (!names.is_empty()).then_some((index, glyph.layer, names))
            })
            .collect();
        let wanted =
            users.iter().flat_map(|(_, layer, names)| names.iter().map(|n| (*layer, n.clone())));
        self.bases.provide(wanted.collect(), self.family);
        for (index, layer, names) in users {
            let cause = self.bases.unknown_among(layer, names);
            self.lacking_bases.extend(cause.map(|cause| (index, cause.into())));
        }
    }

    /// `index` must be that of a listed glyph.
    pub fn glif_file(&self, index: usize) -> Result<&File, &String> {
        self.files[index].get_or_init(|| self.ufo.glif(&self.listing.glyphs[index])).as_ref()
    }

    pub fn listed_count(&self) -> usize {
        self.files.len()
    }

    fn name_and_layer(&self, index: usize) -> (&str, usize) {
        match self.listing.glyphs.get(index) {
            Some(listed) => (&listed.name, listed.layer),
            None => {
                let stand_in = &self.bases.stand_ins[index - self.listed_count()];
                (&stand_in.name, stand_in.layer)
            }
        }
    }

    fn components(&self, layer: usize, named: &[(String, kurbo::Affine)]) -> Vec<Component> {
        let component = |(name, transform): &(String, _)| Component {
            base: self.bases.find(layer, name),
            transform: *transform,
        };
        named.iter().map(component).collect()
    }

    fn outline(&self, index: usize) -> Result<(&File, &Outline), GlyphError> {
        let listed = &self.listing.glyphs[index];
        let file = self.glif_file(index).map_err(|cause| GlyphError(cause.clone()))?;
        let outline = self.outlines[index].get_or_init(|| {
            let (Shapes { contours, components }, erasure) = self.ufo.outline(listed, file)?;
            let mut placed = self.components(listed.layer, &components);
            // Such a glyph is not examined, but the bases that it has must not change under it.
            if self.beyond_reach(index).is_some() {
                placed.extend(self.components(listed.layer, &file.traits.variable_components));
                placed.retain(|component| component.base.is_ok());
            }
            Ok(Outline { glyph: Glyph { contours, components: placed }, components, erasure })
        });
        Ok((file, outline.as_ref().map_err(|cause| GlyphError(cause.clone()))?))
    }

    /// Why what a listed glyph draws cannot be known.
    fn beyond_reach(&self, index: usize) -> Option<&str> {
        let is_stroked = || {
            let stroke = &self.ufo.lib.filters.stroke;
            !stroke.is_everything() && stroke.includes(&self.listing.glyphs[index].name)
        };
        (self.glif_file(index).ok()?.traits.beyond_outline)
            .or_else(|| self.lacking_bases.get(&index).map(String::as_str))
            .or_else(|| is_stroked().then_some("a filter in lib.plist strokes its contours"))
    }

    /// Only the file in the default source says so, for all of the glyph's layers.
    fn has_own_sources(&self, index: usize) -> bool {
        let name = &self.listing.glyphs[index].name;
        let says_so = |index| self.glif_file(index).is_ok_and(|file| file.traits.has_own_sources);
        says_so(index)
            || self.bases.listed(DEFAULT_LAYER, name).is_some_and(says_so)
            || self.family.has_own_sources(name)
    }

    /// A filter that reshapes a base but not its user changes what the user draws.
    fn reshaped_base(&self, index: usize) -> Option<String> {
        let name = &self.listing.glyphs[index].name;
        let mut filters = self.ufo.lib.filters.reshaping.iter().filter(|f| !f.scope.includes(name));
        filters.find_map(|filter| {
            let components = &self.outline(index).ok()?.1.components;
            let (base, _) = components.iter().find(|(base, _)| filter.scope.includes(base))?;
            Some(format!("the filter '{}' reshapes its component '{base}'", filter.name))
        })
    }

    /// A glyph's own anchors. A stand-in is given those of its namesake in the default layer.
    pub fn anchors(&self, index: usize) -> Anchors {
        let anchor = |tag: &Element| {
            let number = |name| tag.attribute(name)?.trim().parse().ok();
            Some((tag.attribute("name")?.into(), kurbo::Point::new(number("x")?, number("y")?)))
        };
        let all = |glif: &Glif| Ok(glif.anchors.iter().filter_map(anchor).collect());
        let index = (index < self.listed_count())
            .then_some(index)
            .or_else(|| self.bases.listed(DEFAULT_LAYER, self.name_and_layer(index).0));
        index.and_then(|index| self.glif_file(index).ok()?.with_glif(all).ok()).unwrap_or_default()
    }
}

impl GlyphSet for Set<'_> {
    type Stored = Rewritten;

    fn conventions(&self) -> Conventions {
        Conventions::ufo(self.ufo.units_per_em)
    }

    fn glyph_count(&self) -> usize {
        self.listed_count() + self.bases.stand_ins.len()
    }

    fn name(&self, index: usize) -> Cow<'_, str> {
        self.name_and_layer(index).0.into()
    }

    fn layer(&self, index: usize) -> Option<String> {
        self.ufo.layer_label(self.listing, self.name_and_layer(index).1)
    }

    fn file(&self, index: usize) -> Option<PathBuf> {
        self.ufo.store.file(&self.listing.glyphs.get(index)?.file)
    }

    fn role(&self, index: usize) -> Role {
        let listed = self.listing.glyphs.get(index).filter(|glyph| self.listing.selects(glyph));
        let Some(Listed { name, .. }) = listed else { return Role::Helper };
        let Ok(file) = self.glif_file(index) else { return Role::Editable };
        let is_exported = || !name.starts_with('_') && !self.ufo.lib.not_exported.contains(name);
        if HELPER_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
            || (file.traits.is_smart && !is_exported())
        {
            Role::Helper
        } else if let Some(cause) = self.beyond_reach(index) {
            Role::Unsupported(cause.into())
        } else if file.traits.is_smart || self.has_own_sources(index) {
            Role::Unsupported(HAS_OWN_SOURCES.into())
        } else {
            self.reshaped_base(index).map_or(Role::Editable, Role::Unsupported)
        }
    }

    fn says_stroked(&self) -> Option<String> {
        let is_stroked = self.ufo.lib.filters.stroke.is_everything();
        is_stroked.then(|| "its lib.plist has ufostroker stroke every glyph".into())
    }

    fn magnification(&self, index: usize) -> f64 {
        let name = self.name_and_layer(index).0;
        let filters = self.ufo.lib.filters.reshaping.iter().filter(|f| f.scope.includes(name));
        let filtered: f64 = filters.filter_map(|filter| filter.scale).product();
        (filtered * self.ufo.lib.magnifications.get(name).unwrap_or(&1.0)).max(1.0)
    }

    fn may_have_components(&self, index: usize) -> bool {
        index >= self.listed_count()
            || self.glif_file(index).is_ok_and(|file| {
                file.may_have_components() || !file.traits.variable_components.is_empty()
            })
    }

    fn read(&self, index: usize) -> Result<Cow<'_, Glyph>, GlyphError> {
        if let Some(at) = index.checked_sub(self.listed_count()) {
            let stand_in = &self.bases.stand_ins[at];
            let mut components = self.components(stand_in.layer, &stand_in.shapes.components);
            // Its users are unchecked for the want of these.
            components.retain(|component| {
                let Err(name) = &component.base else { return true };
                self.bases.unknown_among(stand_in.layer, vec![name.clone()]).is_none()
            });
            return Ok(Cow::Owned(Glyph {
                contours: stand_in.shapes.contours.clone(),
                components,
            }));
        }
        let (_, outline) = self.outline(index)?;
        // A helper's role cannot also say that it is unsupported, and no user may be drawn without it.
        match self.beyond_reach(index).filter(|_| self.role(index) == Role::Helper) {
            Some(cause) => Err(GlyphError(cause.into())),
            None => Ok(Cow::Borrowed(&outline.glyph)),
        }
    }

    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Rewritten>, GlyphError> {
        let (file, Outline { glyph, components, erasure }) = self.outline(index)?;
        let contours = erasure.as_ref().map_or(&glyph.contours, |erasure| &erasure.stored);
        let edit = in_stored_terms(edit, erasure.as_ref());
        let Encoded { data: bytes, mut dropped } =
            file.edited(contours, components, &edit, self.keep_components).map_err(GlyphError)?;
        if !edit.decomposed.is_empty()
            && self.ufo.lib.filters.propagate_anchors.includes(&self.name(index))
        {
            dropped.extend(anchors::warning(self, index, &edit.decomposed).map(String::from));
        }
        let edit = self.ufo.store.is_in_memory().then(|| edit.into_owned());
        Ok(Encoded { data: Rewritten { bytes, edit }, dropped })
    }
}
