//! What a format hands to `storage`.

use std::path::PathBuf;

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
