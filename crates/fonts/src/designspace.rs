//! A designspace document: a list of UFO layers.

use std::path::{Path, PathBuf};

use crate::format::Changes;
use crate::{Error, FontReport, Options, Progress};

pub struct Designspace;

impl Designspace {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Err(Error::refused(path, "designspace documents are not read yet"))
    }

    pub fn process(
        &self,
        _options: &Options,
        _progress: &dyn Progress,
    ) -> Result<Vec<(FontReport, Changes)>, Error> {
        unimplemented!()
    }

    pub fn relocate(&self, _target: &Path) -> (Vec<PathBuf>, Vec<u8>) {
        unimplemented!()
    }
}
