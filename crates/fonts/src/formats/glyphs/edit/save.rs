//! Gathers the edits of the layers into new files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::formats::glyphs::source::alternates;
use crate::formats::glyphs::source::font::Font;
use crate::formats::glyphs::text::files::{File, Files};
use crate::formats::glyphs::text::plist::Tokens;
use crate::formats::glyphs::text::splice::Splices;
use crate::model::changes::Changes;
use crate::model::limits::COMPONENT_DEPTH;

/// By index into [`Font::layers`].
pub type Edits = BTreeMap<usize, Splices>;

/// Files of a package that may be written in any order.
type Stage = Vec<(PathBuf, Vec<u8>)>;

/// Also returns the glyphs that gained bracket layers.
pub fn changes(
    files: &Files,
    font: &Font,
    edits: &Edits,
) -> Result<(Changes, BTreeSet<usize>), Error> {
    let mut by_glyph: BTreeMap<usize, Splices> = BTreeMap::new();
    for (&layer, splices) in edits {
        let (layer, splices) = (&font.layers[layer], splices.clone());
        let all = by_glyph.entry(layer.glyph).or_default();
        all.extend(if layer.implied_by.is_none() { splices } else { Splices::default() });
    }
    let mut extended = BTreeSet::new();
    for (&glyph, splices) in &mut by_glyph {
        let layers = layers_to_write_out(font, glyph, edits);
        if let Some(last) = font.glyphs[glyph].value.items_of("layers").last()
            && !layers.is_empty()
        {
            splices.append(last, &layers);
            extended.insert(glyph);
        }
    }
    by_glyph.retain(|_, splices| !splices.is_empty());
    let changes = if by_glyph.is_empty() {
        Changes::None
    } else if files.package.is_some() {
        Changes::Folder(stages(&files.path, font, &by_glyph)?)
    } else {
        let mut all = Splices::default();
        by_glyph.into_values().for_each(|splices| all.extend(splices));
        Changes::File(content(&files.main, &all)?)
    };
    Ok((changes, extended))
}

/// Each layer was read back on its own. This makes sure that they fit together.
fn content(file: &File, splices: &Splices) -> Result<Vec<u8>, Error> {
    let text = file.text.as_str();
    let text = splices.applied(text, 0..text.len());
    Tokens::scan(&text).map_err(|cause| {
        Error::refused(&file.path, format!("it is left, as its new text cannot be read: {cause}"))
    })?;
    Ok(file.text.encode(text))
}

/// The implied layers that a copy of the new master layer would no longer give, in every master.
fn layers_to_write_out(font: &Font, glyph: usize, edits: &Edits) -> Vec<String> {
    let implied = || font.layers_of(glyph).filter(|(_, layer)| layer.implied_by.is_some());
    let text = |index: usize| edits.get(&index).map(|s| s.applied_to(font.layers[index].value));
    let differing: Vec<_> = implied()
        .filter(|(index, layer)| {
            text(*index) != font.master_layer(glyph, layer.master).and_then(text)
        })
        .map(|(_, layer)| &layer.bracket)
        .collect();
    implied()
        .filter(|(_, layer)| differing.contains(&&layer.bracket))
        .filter_map(|(index, layer)| {
            Some(alternates::write_out(font, layer, layer.implied_by?, edits.get(&index)))
        })
        .collect()
}

/// A glyph is written before those that it uses, so that the font draws the same at any moment.
fn stages(
    package: &Path,
    font: &Font,
    by_glyph: &BTreeMap<usize, Splices>,
) -> Result<Vec<Stage>, Error> {
    let depths = depths(font);
    let mut stages: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    for (&glyph, splices) in by_glyph {
        let file = font.glyphs[glyph].file;
        let inner = file.path.strip_prefix(package).unwrap_or(&file.path);
        stages.entry(depths[glyph]).or_default().push((inner.to_owned(), content(file, splices)?));
    }
    Ok(stages.into_values().rev().collect())
}

/// How deep the components of each glyph nest, over all its layers, since they share one file.
fn depths(font: &Font) -> Vec<usize> {
    let uses: Vec<(usize, usize)> = (font.layers.iter().filter(|layer| layer.is_exported()))
        .flat_map(|layer| {
            layer.base_names().filter_map(|n| Some((layer.glyph, font.glyph_named(&n)?)))
        })
        .filter(|(user, base)| user != base)
        .collect();
    let mut depths = vec![0; font.glyphs.len()];
    for _ in 0..COMPONENT_DEPTH {
        for &(user, base) in &uses {
            depths[user] = depths[user].max(depths[base] + 1);
        }
    }
    depths
}
