//! TTF, OTF, WOFF, WOFF2 and collections.

use std::path::Path;

use crate::Error;
use crate::format::Format;

pub fn open(_path: &Path) -> Result<Box<dyn Format>, Error> {
    unimplemented!()
}
