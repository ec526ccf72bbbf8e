//! UFO 2 and 3, as a folder or zipped: <https://unifiedfontobject.org/versions/ufo3/>.

mod archive;
mod filters;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod glif;
mod glyph_lib;
mod layers;
mod plist;
mod set;
mod splice;
mod store;
mod unhint;

use std::collections::BTreeMap;
use std::path::Path;

use self::filters::Filters;
use self::layers::Layer;
pub use self::layers::{DEFAULT_LAYER, Listing};
use self::set::Set;
use self::store::Store;
use super::opened::OpenedFont;
use crate::process::{check_patterns, process};
use crate::storage::Changes;
use crate::{Error, FontReport, Layers, Mode, Options, Progress};

/// The size of the em where `fontinfo.plist` does not give a usable one.
const USUAL_UNITS_PER_EM: f64 = 1000.0;

pub fn open(path: &Path) -> Result<Box<dyn OpenedFont>, Error> {
    Ok(Box::new(Ufo::open(path)?))
}

pub struct Ufo {
    store: Store,
    /// The default layer is the first.
    layers: Vec<Layer>,
    filters: Filters,
    units_per_em: f64,
}

impl Ufo {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::new(Store::open(path)?)
    }

    fn new(store: Store) -> Result<Self, Error> {
        let layers = layers::read(&store)?;
        let units_per_em = store.plist(Path::new("fontinfo.plist"), "dict", |info| {
            Ok(plist::get(info, "unitsPerEm").and_then(plist::number))
        });
        let units_per_em = units_per_em.ok().flatten().filter(|em| em.is_finite() && *em >= 1.0);
        Ok(Self {
            layers,
            filters: Filters::read(&store)?,
            units_per_em: units_per_em.unwrap_or(USUAL_UNITS_PER_EM),
            store,
        })
    }

    /// Does the job on the glyphs of `listing`.
    pub fn process_listing(
        &self,
        listing: &Listing,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<(FontReport, Changes), Error> {
        if options.mode == Mode::SetFlags {
            let cause = "--set-flags is for TrueType fonts: run it on the compiled font";
            return Err(Error::refused(&self.store.path, cause));
        }
        let set = Set::new(self, listing, options);
        let mut processed = process(&set, options, progress);
        if options.mode == Mode::Remove {
            unhint::unchanged_glyphs(&set, &mut processed, options);
        }
        // Composites go before their bases, so that the font draws the same after every write.
        let mut stages = BTreeMap::<usize, Vec<_>>::new();
        for change in processed.changes {
            let file = listing.glyphs[change.index].file.clone();
            stages.entry(change.depth).or_default().push((file, change.stored));
        }
        let report = FontReport {
            path: self.store.path.clone(),
            glyph_count: processed.glyph_count,
            glyphs: processed.reports.into_iter().map(|(_, report)| report).collect(),
            ..FontReport::default()
        };
        Ok((report, self.store.changes(stages.into_values().rev().collect())?))
    }
}

impl OpenedFont for Ufo {
    fn process(
        &self,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<(FontReport, Changes), Error> {
        let layers = match &options.layers {
            Layers::Default => vec![DEFAULT_LAYER],
            Layers::Named(names) => {
                names.iter().map(|name| self.layer(name)).collect::<Result<_, _>>()?
            }
            Layers::All => self.all_layers(),
        };
        let listing = self.list(&layers)?;
        check_patterns(&self.store.path, listing.selected_names(), options)?;
        self.process_listing(&listing, options, progress)
    }
}
