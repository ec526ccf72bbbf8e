//! All reading and writing of files.
//!
//! Nothing is written where it will stay. It is written beside its target and then renamed, so a
//! run that is killed or fills the disk leaves each file whole, old or new.

mod copy;
mod read;
mod replace;
mod staging;
mod text;

use std::path::Path;

pub use read::{inner_path, read, read_in_parallel, read_start, read_text};
pub use staging::resolve;
pub use text::{Text, line_after};

use crate::Error;
use crate::model::changes::Changes;

/// Makes the font at `font` hold its result. Returns warnings.
pub fn save_in_place(font: &Path, changes: &Changes) -> Result<Vec<String>, Error> {
    match changes {
        Changes::None => staging::sweep_font(font),
        Changes::File(content) => replace::file(font, content, None)?,
        Changes::Folder(stages) => return replace::files_of_folder(font, stages),
    }
    Ok(Vec::new())
}

/// Writes the font at `font`, with its changes, to `output`.
pub fn save_copy(font: &Path, changes: &Changes, output: &Path) -> Result<(), Error> {
    match changes {
        Changes::File(content) => replace::file(output, content, Some(font)),
        Changes::Folder(stages) => copy::folder(font, stages, output),
        Changes::None if font.is_dir() => copy::folder(font, &[], output),
        Changes::None => replace::file(output, &read(font)?, Some(font)),
    }
}

/// Fails where [`save_in_place`] or [`save_copy`] is certain to, without writing.
pub fn check_writable(font: &Path, changes: &Changes, output: Option<&Path>) -> Result<(), Error> {
    match (output, changes) {
        (Some(output), _) => staging::check_replaceable(output).map(drop),
        (None, Changes::None) => Ok(()),
        (None, Changes::File(_)) => staging::check_replaceable(font).map(drop),
        (None, Changes::Folder(stages)) => replace::targets(font, stages).map(drop),
    }
}

/// Writes a file that is not a font, such as a report: whole or not at all.
pub fn write_file(path: impl AsRef<Path>, content: &[u8]) -> Result<(), Error> {
    replace::file(path.as_ref(), content, None)
}

/// Fails where [`write_file`] is certain to, and leaves nothing behind.
pub fn check_file_writable(path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    staging::check_replaceable(path)?;
    let real = resolve(path);
    // Only trying tells whether a folder takes new entries.
    let folder = real.ancestors().skip(1).find(|folder| folder.exists()).unwrap_or(&real);
    let staging = staging::create(folder, real.file_name().unwrap_or_default());
    staging.map(drop).map_err(Error::writing(path))
}
