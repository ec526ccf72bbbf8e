//! The layers of a UFO as one set of glyphs.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::OnceLock;

use super::glif::Glif;
use super::glyph_lib::{self, Traits};
use super::splice::Writer;
use super::{DEFAULT_LAYER, Listing, Ufo};
use crate::Options;
use crate::formats::open_corners;
use crate::formats::xml::{Document, Splices};
use crate::model::glyph_set::{Conventions, Encoded, GlyphError, GlyphSet, Role};
use crate::model::outline::{Component, Contour, Edit, Glyph};
use crate::storage::Text;

/// Glyphs that Glyphs attaches to the paths of others. They are not drawn as they stand.
const HELPER_PREFIXES: [&str; 4] = ["_corner.", "_cap.", "_segment.", "_brush."];

const HAS_CORNERS: &str = "its lib attaches corner or cap components";

pub struct Set<'a> {
    ufo: &'a Ufo,
    listing: &'a Listing,
    keep_components: bool,
    /// By layer and name.
    indices: HashMap<(usize, &'a str), usize>,
    /// Each file is read once, when it is first needed.
    files: Vec<OnceLock<Result<File, String>>>,
}

pub struct File {
    pub text: Text,
    traits: Traits,
    outline: OnceLock<Result<Outline, String>>,
}

struct Outline {
    /// As the compiler sees it.
    glyph: Glyph,
    /// Present if open corners were erased.
    erasure: Option<Erasure>,
}

struct Erasure {
    /// The contours that the file holds.
    stored: Vec<Contour>,
    /// For each contour that lost a corner, the stored point that each of its points is.
    sources: Vec<Option<Vec<Option<usize>>>>,
}

impl File {
    pub fn new(text: Text) -> Self {
        let traits =
            || Some(Traits::of(Glif::new(&Document::parse(text.as_str()).ok()?).ok()?.lib()?));
        let traits = Traits::may_be_in(text.as_str()).then(traits).flatten().unwrap_or_default();
        Self { text, traits, outline: OnceLock::new() }
    }

    /// Gives the parts of the file to `look`.
    pub fn with_glif<T>(&self, look: impl FnOnce(&Glif) -> Result<T, String>) -> Result<T, String> {
        look(&Glif::new(&Document::parse(self.text.as_str())?)?)
    }

    pub fn spliced(&self, splices: Splices) -> Vec<u8> {
        let text = self.text.as_str();
        self.text.encode(splices.apply(text, 0..text.len()))
    }

    /// The file with `edit` made to its `stored` contours, and with its lib brought up to date.
    pub fn edited(
        &self,
        stored: &[Contour],
        edit: &Edit,
        keep_components: bool,
    ) -> Result<Encoded<Vec<u8>>, String> {
        self.with_glif(|glif| {
            let (mut splices, mut dropped) = (Splices::default(), Vec::new());
            let writer = Writer::new(self.text.as_str(), glif, stored);
            writer.ok_or("it has no outline to replace")?.outline(edit, &mut splices);
            if let Some(lib) = glif.lib() {
                dropped = glyph_lib::drop_hints(lib, &mut splices);
                dropped.extend(glyph_lib::follow(glif, stored, edit, &mut splices));
                if !keep_components || glif.components.is_empty() {
                    glyph_lib::clear_overlap_flag(lib, &mut splices);
                }
            }
            Ok(Encoded { data: self.spliced(splices), dropped })
        })
    }
}

impl<'a> Set<'a> {
    pub fn new(ufo: &'a Ufo, listing: &'a Listing, options: &Options) -> Self {
        let keys = listing.glyphs.iter().map(|glyph| (glyph.layer, glyph.name.as_str()));
        Self {
            ufo,
            listing,
            keep_components: options.keep_components,
            indices: keys.zip(0..).collect(),
            files: listing.glyphs.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub fn glif_file(&self, index: usize) -> Result<&File, &String> {
        let read = || self.ufo.store.text(&self.listing.glyphs[index].file);
        let file = || read().map(File::new).map_err(|error| error.to_string());
        self.files[index].get_or_init(file).as_ref()
    }

    /// A layer that lacks a component's base borrows it from the default layer, as sparse ones do.
    fn base(&self, layer: usize, name: String) -> Result<usize, String> {
        let find = |layer| self.indices.get(&(layer, name.as_str())).copied();
        find(layer).or_else(|| find(DEFAULT_LAYER)).ok_or(name)
    }

    fn outline(&self, index: usize) -> Result<(&File, &Outline), GlyphError> {
        let listed = &self.listing.glyphs[index];
        let file = self.glif_file(index).map_err(|cause| GlyphError(cause.clone()))?;
        let outline = file.outline.get_or_init(|| {
            let shapes = file.with_glif(|glif| glif.shapes());
            let shapes = shapes.map_err(|cause| format!("{}: {cause}", listed.file.display()))?;
            let component =
                |(name, transform)| Component { base: self.base(listed.layer, name), transform };
            let components = shapes.components.into_iter().map(component).collect();
            let mut glyph = Glyph { contours: shapes.contours, components };
            let erases = self.ufo.filters.erase_open_corners.includes(&listed.name);
            let erases = erases && !file.traits.corners_erased;
            let erasure = erases.then(|| erase_open_corners(&mut glyph.contours)).flatten();
            Ok(Outline { glyph, erasure })
        });
        Ok((file, outline.as_ref().map_err(|cause| GlyphError(cause.clone()))?))
    }

    /// The names of a glyph's anchors.
    fn anchors(&self, index: usize) -> HashSet<String> {
        let names = |glif: &Glif| {
            Ok(glif.anchors.iter().filter_map(|tag| Some(tag.attribute("name")?.into())).collect())
        };
        self.glif_file(index).ok().and_then(|file| file.with_glif(names).ok()).unwrap_or_default()
    }
}

fn erase_open_corners(contours: &mut [Contour]) -> Option<Erasure> {
    let erased: Vec<_> = contours.iter().map(open_corners::erase).collect();
    let stored = erased.iter().any(Option::is_some).then(|| contours.to_vec())?;
    let sources = contours.iter_mut().zip(erased).map(|(contour, erased)| {
        let erased = erased?;
        *contour = erased.contour;
        Some(erased.sources)
    });
    Some(Erasure { stored, sources: sources.collect() })
}

impl Erasure {
    /// `edit`, with its sources naming stored points. An untouched contour keeps its open corners.
    fn in_stored_terms(&self, edit: &Edit) -> Edit {
        let mut edit = edit.clone();
        for point in edit.contours.iter_mut().flat_map(|contour| &mut contour.points) {
            point.source =
                point.source.and_then(|(contour, point)| match &self.sources[contour as usize] {
                    Some(sources) => Some((contour, sources[point as usize]? as u32)),
                    None => Some((contour, point)),
                });
        }
        edit
    }
}

impl GlyphSet for Set<'_> {
    type Stored = Vec<u8>;

    fn conventions(&self) -> Conventions {
        Conventions::ufo(self.ufo.units_per_em)
    }

    fn glyph_count(&self) -> usize {
        self.files.len()
    }

    fn name(&self, index: usize) -> Cow<'_, str> {
        self.listing.glyphs[index].name.as_str().into()
    }

    fn layer(&self, index: usize) -> Option<String> {
        self.ufo.layer_label(self.listing, self.listing.glyphs[index].layer)
    }

    fn file(&self, index: usize) -> Option<PathBuf> {
        self.ufo.store.file(&self.listing.glyphs[index].file)
    }

    fn role(&self, index: usize) -> Role {
        let listed = &self.listing.glyphs[index];
        let traits = self.glif_file(index).map(|file| file.traits).unwrap_or_default();
        let is_selected = self.listing.selected.contains(&listed.layer);
        if !is_selected
            || traits.is_smart
            || HELPER_PREFIXES.iter().any(|p| listed.name.starts_with(p))
        {
            Role::Helper
        } else if traits.has_corners {
            Role::Unsupported(HAS_CORNERS.into())
        } else {
            Role::Editable
        }
    }

    fn may_have_components(&self, index: usize) -> bool {
        self.glif_file(index).is_ok_and(|file| file.text.as_str().contains("<component"))
    }

    fn read(&self, index: usize) -> Result<Cow<'_, Glyph>, GlyphError> {
        let (file, outline) = self.outline(index)?;
        // Its role cannot also say that it is unsupported, and no user may be drawn without them.
        if file.traits.has_corners && self.role(index) == Role::Helper {
            return Err(GlyphError(HAS_CORNERS.into()));
        }
        Ok(Cow::Borrowed(&outline.glyph))
    }

    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Vec<u8>>, GlyphError> {
        let (file, Outline { glyph, erasure }) = self.outline(index)?;
        let (stored, edit) = match erasure {
            Some(erasure) => (&erasure.stored, &erasure.in_stored_terms(edit)),
            None => (&glyph.contours, edit),
        };
        let mut encoded = file.edited(stored, edit, self.keep_components).map_err(GlyphError)?;
        if self.ufo.filters.propagate_anchors.includes(&self.name(index)) {
            let mut bases = edit.decomposed.iter().flat_map(|&at| &glyph.components[at].base);
            if bases.any(|&base| {
                self.may_have_components(base)
                    || !self.anchors(base).is_subset(&self.anchors(index))
            }) {
                let warning =
                    "decomposed, so propagateAnchors no longer gives it its components' anchors";
                encoded.dropped.push(warning.into());
            }
        }
        Ok(encoded)
    }
}
