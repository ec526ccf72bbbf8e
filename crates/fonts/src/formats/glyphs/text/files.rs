//! The text files of a source: one, or those of a package.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::plist::{Tokens, Value};
use crate::Error;
use crate::storage::{Text, read_text};

pub struct File {
    pub path: PathBuf,
    pub text: Text,
    tokens: Tokens,
}

impl File {
    pub fn new(path: PathBuf, text: Text) -> Result<Self, Error> {
        if text.as_str().trim_start().starts_with("<?xml") {
            let cause = "this is an XML property list: open it in Glyphs and save it again";
            return Err(Error::malformed(&path, cause));
        }
        let tokens = Tokens::scan(text.as_str()).map_err(|cause| Error::malformed(&path, cause))?;
        Ok(Self { path, text, tokens })
    }

    fn read(path: PathBuf) -> Result<Self, Error> {
        let text = read_text(&path)?;
        Self::new(path, text)
    }

    pub fn root(&self) -> Value<'_> {
        self.tokens.root(self.text.as_str())
    }
}

pub struct Files {
    pub path: PathBuf,
    /// The source itself, or a package's `fontinfo.plist`.
    pub main: File,
    pub package: Option<Package>,
}

pub struct Package {
    /// By file name.
    pub glyphs: Vec<File>,
    pub order: Option<File>,
}

impl Files {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let (main, package) = if path.is_dir() {
            (File::read(path.join("fontinfo.plist"))?, Some(Package::read(path)?))
        } else {
            (File::read(path.to_owned())?, None)
        };
        Ok(Self { path: path.to_owned(), main, package })
    }
}

impl Package {
    fn read(package: &Path) -> Result<Self, Error> {
        let folder = package.join("glyphs");
        let listing = fs::read_dir(&folder)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = match listing {
            // Git does not keep an empty folder.
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            listing => listing.map_err(Error::reading(&folder))?,
        };
        paths.retain(|path| is_glyph_file(path));
        paths.sort();
        // Collected whole, so that the error is the same for any number of threads.
        let glyphs: Vec<_> = paths.into_par_iter().map(File::read).collect();
        let glyphs = glyphs.into_iter().collect::<Result<_, _>>()?;
        // The order only sorts the report, so a broken one is no reason to stop.
        Ok(Self { glyphs, order: File::read(package.join("order.plist")).ok() })
    }
}

/// macOS leaves a `._` file beside each file that it copies to another file system.
fn is_glyph_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("glyph"))
        && !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
}
