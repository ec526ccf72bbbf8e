//! Glyphs sources, formats 2 and 3, as a file or a package.

use std::path::Path;

use crate::Error;
use crate::format::Format;

pub fn open(_path: &Path) -> Result<Box<dyn Format>, Error> {
    unimplemented!()
}
