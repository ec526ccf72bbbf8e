//! A designspace, which stands for the layers of the UFOs that it names.

pub mod document;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

use quick_xml::escape::escape;

use self::document::Source;
use super::format::Format;
use super::ufo::{DEFAULT_LAYER, Ufo};
use super::xml::Splices;
use crate::process::check_patterns;
use crate::storage::{self, Changes, Text, inner_path};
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
            let cause = "without their overlaps, its masters would no longer interpolate. Remove \
                overlaps from the instances, or pass --per-master to give up interpolation";
            return Err(Error::refused(&self.path, cause));
        }
        if let Layers::Named(names) = &options.layers {
            let is_missing =
                |name: &&String| self.masters.iter().all(|m| m.ufo.layer(name).is_err());
            if let Some(name) = names.iter().find(is_missing) {
                return Err(Error::refused(&self.path, format!("no source has a layer '{name}'")));
            }
        }
        let listings = self.masters.iter().map(|master| master.ufo.list(&master.layers(options)));
        let listings = listings.collect::<Result<Vec<_>, _>>()?;
        // A sparse source need not have every glyph.
        let names = listings.iter().flat_map(|listing| listing.selected_names());
        check_patterns(&self.path, names, options)?;

        let process = |(master, listing): (&Master, _)| {
            let start = Instant::now();
            let (mut report, changes) = master.ufo.process_listing(listing, options, progress)?;
            for glyph in &mut report.glyphs {
                let mut sources = master.sources.iter();
                let source = sources
                    .find(|(_, layer)| master.ufo.layer_label(listing, *layer) == glyph.layer);
                glyph.location = source.map(|(source, _)| source.location.clone());
            }
            report.remedy = Remedy::PerMaster;
            report.designspace = Some(self.path.clone());
            report.elapsed = start.elapsed();
            Ok((report, changes))
        };
        self.masters.iter().zip(&listings).map(process).collect()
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
    fn layers(&self, options: &Options) -> Vec<usize> {
        match &options.layers {
            Layers::Default => self.sources.iter().map(|(_, layer)| *layer).collect(),
            Layers::Named(names) => {
                names.iter().filter_map(|name| self.ufo.layer(name).ok()).collect()
            }
            Layers::All => self.ufo.all_layers(),
        }
    }
}
