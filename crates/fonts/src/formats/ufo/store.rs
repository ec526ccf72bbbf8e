//! The files of a UFO, in a folder, in a zip file or in memory.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use super::archive::Archive;
use super::plist;
use crate::Error;
use crate::formats::xml::{Document, Element};
use crate::model::changes::Changes;
use crate::storage::{self, Text};

pub struct Store {
    pub path: PathBuf,
    files: Files,
}

enum Files {
    Folder,
    Zip(Archive),
    Memory(HashMap<PathBuf, Vec<u8>>),
}

impl Store {
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path.is_dir() {
            return Ok(Self { path: path.into(), files: Files::Folder });
        }
        Self::zipped(path, storage::read(path)?)
    }

    pub fn zipped(path: &Path, bytes: Vec<u8>) -> Result<Self, Error> {
        let archive = Archive::new(bytes).map_err(|cause| Error::malformed(path, cause))?;
        Ok(Self { path: path.into(), files: Files::Zip(archive) })
    }

    pub fn in_memory(path: &Path, files: HashMap<PathBuf, Vec<u8>>) -> Self {
        Self { path: path.into(), files: Files::Memory(files) }
    }

    pub fn is_in_memory(&self) -> bool {
        matches!(self.files, Files::Memory(_))
    }

    /// Where a file is on disk, if the UFO is a folder.
    pub fn file(&self, inner: &Path) -> Option<PathBuf> {
        matches!(self.files, Files::Folder).then(|| self.path.join(inner))
    }

    pub fn contains(&self, inner: &Path) -> bool {
        match &self.files {
            Files::Folder => self.path.join(inner).exists(),
            Files::Zip(archive) => archive.contains(inner),
            Files::Memory(files) => files.contains_key(inner),
        }
    }

    pub fn read(&self, inner: &Path) -> Result<Vec<u8>, Error> {
        let path = self.path.join(inner);
        let bytes = match &self.files {
            Files::Folder => return storage::read(&path),
            Files::Zip(archive) => archive.read(inner),
            Files::Memory(files) => files.get(inner).cloned().ok_or(io::ErrorKind::NotFound.into()),
        };
        bytes.map_err(Error::reading(&path))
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
        let Files::Zip(archive) = &self.files else { return Ok(Changes::Folder(stages)) };
        let files: Vec<_> = stages.into_iter().flatten().collect();
        let zip = archive.with_changes(&files);
        zip.map(Changes::File).map_err(|error| Error::writing(&self.path)(error.into()))
    }
}
