//! UFO 2 and 3, as a folder or zipped: <https://unifiedfontobject.org/versions/ufo3/>.

mod anchors;
mod archive;
mod bases;
mod colour;
mod family;
mod font_lib;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod glif;
pub mod in_memory;
mod layers;
mod outline;
mod plist;
mod set;
mod store;
mod unhint;

use std::collections::BTreeMap;
use std::path::Path;

pub use self::family::Family;
use self::font_lib::FontLib;
pub use self::glif::Shapes;
use self::layers::Layer;
pub use self::layers::{DEFAULT_LAYER, Listed, Listing};
use self::set::{Rewritten, Set};
use self::store::Store;
use super::opened::OpenedFont;
use super::xml;
use crate::model::changes::Changes;
use crate::process::{Change, check_patterns, process};
use crate::{Error, FontReport, Mode, Options, Progress};

/// The size of the em that compilers take where `fontinfo.plist` gives none.
const USUAL_UNITS_PER_EM: f64 = 1000.0;

pub fn open(path: &Path) -> Result<Box<dyn OpenedFont>, Error> {
    Ok(Box::new(Ufo::open(path)?))
}

pub struct Ufo {
    store: Store,
    /// The default layer is the first.
    layers: Vec<Layer>,
    lib: FontLib,
    units_per_em: f64,
    warnings: Vec<String>,
}

impl Ufo {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::new(Store::open(path)?)
    }

    fn new(store: Store) -> Result<Self, Error> {
        let layers = layers::read(&store)?;
        let mut warnings = Vec::new();
        let units_per_em = match units_per_em(&store) {
            Ok(given) => given.unwrap_or(USUAL_UNITS_PER_EM),
            Err(error) if is_conflict(&error) => return Err(error),
            // The em sets tolerances, and has no part in the drawing.
            Err(error) => {
                warnings.push(format!("tolerances are for an em of {USUAL_UNITS_PER_EM}: {error}"));
                USUAL_UNITS_PER_EM
            }
        };
        let lib = FontLib::read(&store)?;
        let unknown = lib.filters.reshaping.iter().filter(|filter| filter.scale.is_none());
        warnings.extend(unknown.map(|filter| {
            format!("the filter '{}' is not known: glyphs are examined without it", filter.name)
        }));
        Ok(Self { store, layers, lib, units_per_em, warnings })
    }

    /// Does the job on the glyphs of `listing`.
    pub fn process_listing(
        &self,
        listing: &Listing,
        family: &dyn Family,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<(FontReport, Changes), Error> {
        let (report, changes) = self.examine(listing, family, options, progress)?;
        // Composites go before their bases, so that the font draws the same after every write.
        let mut stages = BTreeMap::<usize, Vec<_>>::new();
        for change in changes {
            let file = listing.glyphs[change.index].file.clone();
            stages.entry(change.depth).or_default().push((file, change.stored.bytes));
        }
        Ok((report, self.store.changes(stages.into_values().rev().collect())?))
    }

    fn examine(
        &self,
        listing: &Listing,
        family: &dyn Family,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<(FontReport, Vec<Change<Rewritten>>), Error> {
        if options.mode == Mode::SetFlags {
            let cause = "--set-flags is for TrueType fonts: run it on the compiled font";
            return Err(Error::refused(&self.store.path, cause));
        }
        let set = Set::new(self, listing, family, options);
        let mut processed = process(&set, options, progress)
            .map_err(|refusal| refusal.of_font(&self.store.path))?;
        if options.mode == Mode::Remove {
            unhint::unchanged_glyphs(&set, &mut processed, options);
        }
        let report = FontReport {
            path: self.store.path.clone(),
            glyph_count: processed.glyph_count,
            glyphs: processed.reports.into_iter().map(|(_, report)| report).collect(),
            warnings: [&self.warnings[..], &listing.warnings].concat(),
            ..FontReport::default()
        };
        Ok((report, processed.changes))
    }
}

/// The file and the key are both optional.
fn units_per_em(store: &Store) -> Result<Option<f64>, Error> {
    let path = Path::new("fontinfo.plist");
    if !store.contains(path) {
        return Ok(None);
    }
    store.plist(path, "dict", |info| {
        let Some(value) = plist::get(info, "unitsPerEm") else { return Ok(None) };
        let em = plist::number(value).filter(|em| em.is_finite() && *em >= 1.0);
        em.map(Some).ok_or_else(|| value.error(format!("unitsPerEm is '{}'", value.text())))
    })
}

fn is_conflict(error: &Error) -> bool {
    matches!(error, Error::Malformed { cause, .. } if xml::is_conflict(cause))
}

impl OpenedFont for Ufo {
    fn process(
        &self,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<(FontReport, Changes), Error> {
        let listing = self.list_chosen(&options.layers)?;
        check_patterns(&self.store.path, listing.selected_names(), options)?;
        self.process_listing(&listing, &(), options, progress)
    }
}
