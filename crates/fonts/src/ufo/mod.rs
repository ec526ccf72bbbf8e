//! UFO 2 and 3, as a folder or zipped.

use std::path::Path;

use crate::Error;
use crate::format::Format;

pub fn open(_path: &Path) -> Result<Box<dyn Format>, Error> {
    unimplemented!()
}
