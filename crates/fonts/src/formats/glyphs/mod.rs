//! Glyphs sources, formats 2 to 4, as a file or a package.
//!
//! No library writes the format back as it was, so the text is scanned for where each value stands,
//! and only what changed is spliced into it.
//!
//! `text` -> `source` -> `draw` -> `edit` -> `set`, `pass`

mod draw;
mod edit;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod pass;
mod set;
mod source;
mod text;

use std::collections::BTreeSet;
use std::path::Path;

use self::edit::save;
use self::pass::Pass;
use self::source::font::Font;
use self::source::layer::Layer;
use self::text::files::Files;
use super::opened::OpenedFont;
use crate::model::changes::Changes;
use crate::model::progress::Progress;
use crate::process::check_patterns;
use crate::{Error, FontReport, Layers, Mode, Options, Remedy};

pub fn open(path: &Path) -> Result<Box<dyn OpenedFont>, Error> {
    let files = Files::read(path)?;
    source::index(&files)?;
    Ok(Box::new(files))
}

impl OpenedFont for Files {
    fn process(
        &self,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<(FontReport, Changes), Error> {
        let mut font = source::index(self)?;
        let refused = |cause| Error::refused(&self.path, cause);
        check_mode(&font, options).map_err(refused)?;
        check_patterns(&self.path, font.glyphs.iter().map(|glyph| &glyph.name), options)?;
        let layers = chosen_layers(&font, &options.layers).map_err(refused)?;
        font.disputed = draw::second_reader::disputes(&font);
        let Pass { mut report, edits, redrawn, renumbered, .. } =
            Pass::settle(&font, layers, self.package.is_some(), options, progress)
                .map_err(|refusal| refusal.of_font(&self.path))?;
        let glyphs_of = |layers: &[usize]| layers.iter().map(|&l| font.layers[l].glyph).collect();
        let mut warn = |what: &str, glyphs: BTreeSet<usize>| {
            if !glyphs.is_empty() {
                report.warnings.push(format!("{what}: {}", font.names(glyphs)));
            }
        };
        warn(
            "these ligatures now inherit their anchors under other numbers",
            glyphs_of(&renumbered),
        );
        if !options.per_master {
            // A font with one master can still interpolate, through brace layers.
            let mut changed: BTreeSet<_> = glyphs_of(&redrawn);
            changed.retain(|&glyph| font.layers_of(glyph).any(|(_, layer)| layer.brace.is_some()));
            warn("the brace layers of these glyphs may no longer interpolate", changed);
        }
        let (changes, extended) = save::changes(self, &font, &edits)?;
        warn("these glyphs now have the bracket layers that their components gave them", extended);
        report.path = self.path.clone();
        report.remedy = if font.masters.len() > 1 { Remedy::PerMaster } else { Remedy::Remove };
        Ok((report, changes))
    }
}

fn check_mode(font: &Font, options: &Options) -> Result<(), String> {
    match (options.mode, font.masters.len()) {
        (Mode::SetFlags, _) => {
            Err("--set-flags is for TrueType fonts, and this is a source".into())
        }
        (Mode::Remove, count @ 2..) if !options.per_master => Err(format!(
            "it has {count} masters, which would no longer interpolate: compile the variable \
             font, then run overlap-remove on that; or use --check, or --per-master to treat each \
             master on its own"
        )),
        _ => Ok(()),
    }
}

/// A master's name stands for all its exported layers.
fn chosen_layers(font: &Font, wanted: &Layers) -> Result<Vec<usize>, String> {
    let has_name = |layer: &Layer, name: &String| {
        (layer.is_exported() && font.masters[layer.master].name == *name)
            || (!layer.is_master && (layer.name == *name || layer.title() == *name))
            || font.label(layer) == *name
    };
    if let Layers::Named(names) = wanted
        && let Some(name) = names.iter().find(|&n| !font.layers.iter().any(|l| has_name(l, n)))
    {
        let masters: Vec<_> = font.masters.iter().map(|master| &*master.name).collect();
        return Err(format!("no layer is named '{name}'; the masters are {}", masters.join(", ")));
    }
    let is_chosen = |&index: &usize| match (wanted, &font.layers[index]) {
        (Layers::Default, layer) => layer.is_master || (layer.is_exported() && layer.is_active),
        (Layers::Named(names), layer) => names.iter().any(|name| has_name(layer, name)),
        (Layers::All, _) => true,
    };
    let glyphs = font.glyphs.iter().filter(|glyph| !glyph.is_helper);
    Ok(glyphs.flat_map(|glyph| glyph.layers.iter().copied()).filter(is_chosen).collect())
}
