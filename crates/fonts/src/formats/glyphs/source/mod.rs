//! Scanned text comes in, and out goes an index of its masters, glyphs and layers, as compilers see
//! them. Outlines stay in the text until they are drawn.

pub mod alternates;
pub mod category;
pub mod fault;
pub mod font;
pub mod grid;
pub mod hints;
pub mod layer;
pub mod master;
pub mod nodes;
pub mod quiet;
pub mod shape;
pub mod version;
pub mod vet;

use self::font::Font;
use super::text::files::Files;
use crate::Error;

/// The layers of the files, and those that compilers add.
pub fn index(files: &Files) -> Result<Font<'_>, Error> {
    let mut font = Font::read(files)?;
    alternates::imply(&mut font).map_err(|cause| Error::malformed(&files.main.path, cause))?;
    font.grid = grid::for_new_nodes(&font);
    Ok(font)
}
