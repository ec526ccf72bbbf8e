//! Errors that stop the work on a whole font. A single bad glyph is in the report instead.

use std::io;
use std::path::PathBuf;

/// Why a font could not be processed or saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read.
    #[error("{path}: cannot read: {source}")]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        source: io::Error,
    },
    /// A file could not be written.
    #[error("{path}: cannot write: {source}")]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        source: io::Error,
    },
    /// A file is not what its format requires, or is past a limit.
    #[error("{path}: {cause}")]
    #[non_exhaustive]
    Malformed {
        /// The file.
        path: PathBuf,
        /// What is wrong, with the table or the line.
        cause: String,
    },
    /// The options do not fit this font.
    #[error("{path}: {cause}")]
    #[non_exhaustive]
    Refused {
        /// The font.
        path: PathBuf,
        /// Why not, and what to do instead.
        cause: String,
    },
}
