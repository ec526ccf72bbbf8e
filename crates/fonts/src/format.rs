//! What each format gives to the code that opens and saves fonts.

use std::path::PathBuf;

use crate::{Error, FontReport, Options};

/// Told how much work there is and how much is done, from any thread.
pub trait Progress: Sync {
    /// `glyphs` more glyphs are to be processed.
    fn add_work(&self, _glyphs: usize) {}
    /// `glyphs` more glyphs are done.
    fn advance(&self, _glyphs: usize) {}
}

/// Shows nothing.
impl Progress for () {}

/// What must be written for a font to hold its result. A format never writes by itself.
#[derive(PartialEq)]
pub enum Changes {
    /// Nothing: the input is the result.
    None,
    /// The new content of a font that is one file.
    File(Vec<u8>),
    /// The new content of some files of a font that is a folder, by relative path, in stages. Files
    /// of one stage may be written in any order; the font draws the same after any of the writes.
    Folder(Vec<Vec<(PathBuf, Vec<u8>)>>),
}

/// An opened font.
pub trait Format: Send + Sync {
    /// An extension of the same kind of file that promises other outlines than this font has.
    fn wrong_extension(&self) -> Option<&'static str> {
        None
    }

    /// Does the job in memory.
    fn process(
        &self,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<(FontReport, Changes), Error>;
}
