//! The files of a UFO, in a folder or a zip file.

use std::path::{Path, PathBuf};

use super::archive::Archive;
use super::plist;
use crate::Error;
use crate::formats::xml::{Document, Element};
use crate::storage::{self, Changes, Text};

pub struct Store {
    pub path: PathBuf,
    archive: Option<Archive>,
}

impl Store {
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path.is_dir() {
            return Ok(Self { path: path.into(), archive: None });
        }
        Self::zipped(path, storage::read(path)?)
    }

    pub fn zipped(path: &Path, bytes: Vec<u8>) -> Result<Self, Error> {
        let archive = Archive::new(bytes).map_err(|cause| Error::malformed(path, cause))?;
        Ok(Self { path: path.into(), archive: Some(archive) })
    }

    /// Where a file is on disk, unless it is zipped.
    pub fn file(&self, inner: &Path) -> Option<PathBuf> {
        self.archive.is_none().then(|| self.path.join(inner))
    }

    pub fn contains(&self, inner: &Path) -> bool {
        match &self.archive {
            Some(archive) => archive.contains(inner),
            None => self.path.join(inner).exists(),
        }
    }

    pub fn read(&self, inner: &Path) -> Result<Vec<u8>, Error> {
        let path = self.path.join(inner);
        match &self.archive {
            Some(archive) => archive.read(inner).map_err(Error::reading(&path)),
            None => storage::read(&path),
        }
    }

    pub fn text(&self, inner: &Path) -> Result<Text, Error> {
        Text::decode(self.read(inner)?).map_err(|cause| self.malformed(inner, cause))
    }

    /// Reads a property list that holds a `kind`, and gives that value to `extract`.
    pub fn plist<T>(
        &self,
        inner: &Path,
        kind: &str,
        extract: impl FnOnce(Element) -> Result<T, String>,
    ) -> Result<T, Error> {
        let text = self.text(inner)?;
        Document::parse(text.as_str())
            .and_then(|document| extract(plist::top(&document, kind)?))
            .map_err(|cause| self.malformed(inner, cause))
    }

    pub fn malformed(&self, inner: &Path, cause: String) -> Error {
        Error::malformed(&self.path.join(inner), cause)
    }

    /// What must be written for these files to have their new content.
    pub fn changes(&self, stages: Vec<Vec<(PathBuf, Vec<u8>)>>) -> Result<Changes, Error> {
        if stages.is_empty() {
            return Ok(Changes::None);
        }
        let Some(archive) = &self.archive else { return Ok(Changes::Folder(stages)) };
        let files: Vec<_> = stages.into_iter().flatten().collect();
        let zip = archive.with_changes(&files);
        zip.map(Changes::File).map_err(|error| Error::writing(&self.path)(error.into()))
    }
}
