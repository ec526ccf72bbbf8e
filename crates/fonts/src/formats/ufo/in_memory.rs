//! A `norad::Font`. Its glyphs are written to memory and take the same way as those on disk; what
//! changed is then carried over, so that nothing else passes through XML.

use std::collections::HashMap;
use std::io;
use std::path::Path;
use std::sync::Mutex;

use norad::{Contour, ContourPoint, Font, Glyph, Plist, WriteOptions};

use super::Ufo;
use super::glif::{File, point_type};
use super::set::Rewritten;
use super::store::Store;
use crate::model::outline::{Edit, EditedContour, EditedPoint};
use crate::process::check_patterns;
use crate::storage::Text;
use crate::{Error, FontReport, Options};

/// `path` only names the font. On an error it is as it was.
pub fn process(path: &Path, font: &mut Font, options: &Options) -> Result<FontReport, Error> {
    let malformed = |cause| Error::malformed(path, cause);
    let ufo = Ufo::new(Store::in_memory(path, files(font).map_err(malformed)?))?;
    let listing = ufo.list_chosen(&options.layers)?;
    check_patterns(path, listing.selected_names(), options)?;
    let (report, changes) = ufo.examine(&listing, &(), options, &())?;
    let mut revised = Vec::new();
    for change in changes {
        let listed = &listing.glyphs[change.index];
        let layer = &ufo.layers[listed.layer].name;
        let old = font.layers.get(layer).and_then(|layer| layer.get_glyph(&listed.name));
        let old = old.ok_or_else(|| format!("norad does not keep the name '{}'", listed.name));
        let new = old.and_then(|old| revise(old, &ufo.glif(listed)?, change.stored));
        revised.push((layer, new.map_err(malformed)?));
    }
    for (layer, glyph) in revised {
        let old = font.layers.get_mut(layer).and_then(|layer| layer.get_glyph_mut(glyph.name()));
        if let Some(old) = old {
            *old = glyph;
        }
    }
    Ok(report)
}

/// The files of the parts of `font` that bear on outlines. The rest need not be valid.
fn files(font: &Font) -> Result<HashMap<std::path::PathBuf, Vec<u8>>, String> {
    let mut part = Font::new();
    part.font_info.units_per_em = font.font_info.units_per_em;
    part.lib = font.lib.clone();
    let (old, new) = (part.default_layer().name().clone(), font.default_layer().name());
    if old != *new {
        part.layers.rename_layer(&old, new, false).map_err(explain)?;
    }
    for layer in font.layers.iter() {
        let copy = part.layers.get_or_create_layer(layer.name()).map_err(explain)?;
        layer.iter().for_each(|glyph| copy.insert_glyph(glyph.clone()));
    }
    let files = Mutex::new(HashMap::new());
    let sink = |path: &Path, bytes: &[u8]| {
        let mut files = files.lock().map_err(|_| io::Error::other("a thread has panicked"))?;
        files.insert(path.into(), bytes.into());
        Ok(())
    };
    part.save_to_sink(&sink, &WriteOptions::default()).map_err(explain)?;
    files.into_inner().map_err(explain)
}

/// norad leaves the cause to an error's sources.
fn explain(error: impl std::error::Error) -> String {
    let sources = std::iter::successors(error.source(), |error| error.source());
    sources.fold(error.to_string(), |text, source| format!("{text}: {source}"))
}

/// `glyph`, whose file was `before`, with the changes of `after`.
fn revise(glyph: &Glyph, before: &File, after: Rewritten) -> Result<Glyph, String> {
    let mut glyph = glyph.clone();
    if let Some(edit) = &after.edit {
        edit_outline(&mut glyph, edit);
    }
    let after = File::new(Text::decode(after.bytes)?);
    edit_lib(&mut glyph.lib, &lib_of(before)?, lib_of(&after)?);
    Ok(glyph)
}

/// A surviving point or contour is the one it was, with its name, identifier and lib.
fn edit_outline(glyph: &mut Glyph, edit: &Edit) {
    let (old, empty): (Vec<_>, Vec<_>) =
        glyph.contours.drain(..).partition(|contour| !contour.points.is_empty());
    let point = |&EditedPoint { point, source }: &EditedPoint| {
        let typ = point_type(point.kind);
        let mut new = match source {
            Some((contour, at)) => old[contour as usize].points[at as usize].clone(),
            None => ContourPoint::new(0.0, 0.0, typ, false, None, None),
        };
        (new.x, new.y, new.typ, new.smooth) = (point.x + 0.0, point.y + 0.0, typ, point.smooth);
        new
    };
    let contour = |edited: &EditedContour| {
        let mut new = edited.source.map_or_else(Contour::default, |index| old[index].clone());
        if !edited.untouched {
            new.points = edited.points.iter().map(point).collect();
        }
        new
    };
    glyph.contours.extend(edit.contours.iter().map(contour).chain(empty));
    for &index in edit.decomposed.iter().rev() {
        glyph.components.remove(index);
    }
}

fn lib_of(file: &File) -> Result<Plist, String> {
    file.with_glif(|glif| {
        let Some(dict) = glif.lib() else { return Ok(Plist::new()) };
        let alone = format!("<glyph name='lib' format='2'><lib>{}</lib></glyph>", dict.raw());
        Ok(Glyph::parse_raw(alone.as_bytes()).map_err(explain)?.lib)
    })
}

/// Makes the changes from `before` to `after` in `lib`. norad indents the lines of a string as it
/// writes them, so a value that only moved to another key is taken from `lib`.
fn edit_lib(lib: &mut Plist, before: &Plist, after: Plist) {
    let original = lib.clone();
    lib.retain(|key, _| after.contains_key(key) || !before.contains_key(key));
    for (key, value) in after.into_iter().filter(|(key, value)| before.get(key) != Some(value)) {
        let moved = before.iter().find(|(_, old)| **old == value);
        lib.insert(key, moved.and_then(|(old, _)| original.get(old)).cloned().unwrap_or(value));
    }
}
