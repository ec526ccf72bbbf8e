//! Errors that stop the work on a whole font. A single bad glyph is in the report instead.

use std::io;
use std::path::{Path, PathBuf};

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
    /// The options make no sense, whatever the font.
    #[error("{cause}")]
    #[non_exhaustive]
    Usage {
        /// What is wrong with them.
        cause: String,
    },
}

impl Error {
    /// The file that the error is about.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Read { path, .. }
            | Self::Write { path, .. }
            | Self::Malformed { path, .. }
            | Self::Refused { path, .. } => Some(path),
            Self::Usage { .. } => None,
        }
    }

    pub(crate) fn reading(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Read { path: path.into(), source }
    }

    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Write { path: path.into(), source }
    }

    pub(crate) fn malformed(path: &Path, cause: impl Into<String>) -> Self {
        Self::Malformed { path: path.into(), cause: cause.into() }
    }

    pub(crate) fn refused(path: &Path, cause: impl Into<String>) -> Self {
        Self::Refused { path: path.into(), cause: cause.into() }
    }
}
