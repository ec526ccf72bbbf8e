//! A designspace, which stands for the layers of the UFOs that it names.

mod axes;
pub mod document;
mod sparse;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

use quick_xml::escape::escape;

use self::document::Source;
use self::sparse::Sources;
use super::format::Format;
use super::ufo::{DEFAULT_LAYER, Listing, Ufo};
use super::xml::Splices;
use crate::model::changes::Changes;
use crate::process::check_patterns;
use crate::storage::{self, Text, inner_path};
use crate::{Error, FontReport, Layers, Mode, Options, Progress, Remedy};

pub struct Designspace {
    path: PathBuf,
    text: Text,
    masters: Vec<Master>,
}

/// A UFO, and the sources that are in it, each with its layer.
struct Master {
    ufo: Ufo,
    sources: Vec<(Source, usize)>,
}

impl Designspace {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let text = storage::read_text(path)?;
        let sources =
            document::sources(text.as_str()).map_err(|cause| Error::malformed(path, cause))?;
        let (mut masters, mut indices) = (Vec::<Master>::new(), HashMap::new());
        for source in sources {
            let file = path.with_file_name("").join(&source.filename);
            let file = file.components().as_path();
            let index = *indices.entry(storage::resolve(file)).or_insert(masters.len());
            if index == masters.len() {
                if !matches!(Format::detect(file)?, Format::Ufo | Format::ZippedUfo) {
                    let cause = format!("the source '{}' is not a UFO", source.filename);
                    return Err(Error::malformed(path, cause));
                }
                masters.push(Master { ufo: Ufo::open(file)?, sources: Vec::new() });
            }
            let master = &mut masters[index];
            let layer =
                source.layer.as_ref().map_or(Ok(DEFAULT_LAYER), |name| master.ufo.layer(name))?;
            master.sources.push((source, layer));
        }
        Ok(Self { path: path.into(), text, masters })
    }

    /// The result for each UFO.
    pub fn process(
        &self,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<Vec<(FontReport, Changes)>, Error> {
        if options.mode == Mode::Remove && !options.per_master {
            let cause = "without their overlaps, its masters would no longer interpolate. Compile \
                the variable font, then run overlap-remove on that; or use --check, or --per-master \
                to give up interpolation";
            return Err(Error::refused(&self.path, cause));
        }
        if let Layers::Named(names) = &options.layers {
            let is_missing = |name: &&String| self.masters.iter().all(|m| !m.ufo.has_layer(name));
            if let Some(name) = names.iter().find(is_missing) {
                return Err(Error::refused(&self.path, format!("no source has a layer '{name}'")));
            }
        }
        let listings = self.masters.iter().map(|master| master.list(&options.layers));
        let listings = listings.collect::<Result<Vec<_>, _>>()?;
        // A sparse source need not have every glyph.
        let names = listings.iter().flat_map(|listing| listing.selected_names());
        check_patterns(&self.path, names, options)?;

        let sources = Sources::new(&self.masters)?;
        let process = |(index, (master, listing)): (usize, (&Master, _))| {
            let start = Instant::now();
            let family = sources.seen_from(index);
            let (mut report, changes) =
                master.ufo.process_listing(listing, &family, options, progress)?;
            for glyph in &mut report.glyphs {
                let mut sources = master.sources.iter();
                let source = sources
                    .find(|(_, layer)| master.ufo.layer_label(listing, *layer) == glyph.layer);
                glyph.location = source.and_then(|(source, _)| source.location.clone());
            }
            report.remedy = Remedy::PerMaster;
            report.designspace = Some(self.path.clone());
            report.elapsed = start.elapsed();
            Ok((report, changes))
        };
        self.masters.iter().zip(&listings).enumerate().map(process).collect()
    }

    /// For a copy of the document at `target`: where each UFO goes, and the copy's content. A UFO
    /// from outside the document's folder goes beside the copy, which is changed to find it there.
    pub fn relocate(&self, target: &Path) -> (Vec<PathBuf>, Vec<u8>) {
        let inside = |master: &Master| inner_path(&master.sources[0].0.filename);
        let mut taken: HashSet<_> = self.masters.iter().filter_map(inside).collect();
        let (mut targets, mut splices) = (Vec::new(), Splices::default());
        for master in &self.masters {
            let relative = inside(master).unwrap_or_else(|| {
                let name = Path::new(&master.sources[0].0.filename)
                    .file_name()
                    .unwrap_or("source.ufo".as_ref());
                let (mut path, mut count) = (PathBuf::from(name), 1);
                while !taken.insert(path.clone()) {
                    count += 1;
                    path = format!("{count}-{}", name.display()).into();
                }
                path
            });
            for (source, _) in &master.sources {
                if inner_path(&source.filename).as_ref() != Some(&relative) {
                    let name = relative.to_string_lossy().replace('\\', "/");
                    splices.replace(source.filename_span.clone(), escape(name));
                }
            }
            targets.push(target.with_file_name(relative));
        }
        let text = self.text.as_str();
        (targets, self.text.encode(splices.apply(text, 0..text.len())))
    }
}

impl Master {
    fn list(&self, choice: &Layers) -> Result<Listing, Error> {
        let ufo = &self.ufo;
        match choice {
            Layers::Default => ufo.list_exported(&Vec::from_iter(self.sources.iter().map(|s| s.1))),
            Layers::Named(names) => {
                let present = names.iter().filter(|name| ufo.has_layer(name));
                ufo.list(&present.map(|name| ufo.layer(name)).collect::<Result<Vec<_>, _>>()?)
            }
            Layers::All => ufo.list(&ufo.all_layers()),
        }
    }
}
