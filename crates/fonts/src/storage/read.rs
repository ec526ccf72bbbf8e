//! Reading, within the limits.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Text;
use crate::Error;
use crate::model::limits::FILE_BYTES;

/// Reads a whole file, unless it is past [`FILE_BYTES`].
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    read_up_to(path, FILE_BYTES, size_within_limit(path)?)
}

/// Like [`read`], on all threads of the job: for a large file the time goes to touching fresh memory.
/// The thread may take up other work meanwhile, so it must hold no lock.
pub fn read_in_parallel(path: &Path) -> Result<Vec<u8>, Error> {
    #[cfg(unix)]
    if rayon::current_thread_index().is_some() {
        use rayon::prelude::*;
        use std::os::unix::fs::FileExt;
        const SHARE: usize = 1 << 20;
        let mut bytes = vec![0; size_within_limit(path)? as usize];
        let file = File::open(path).map_err(Error::reading(path))?;
        let read = |(index, share)| file.read_exact_at(share, (index * SHARE) as u64);
        bytes.par_chunks_mut(SHARE).enumerate().try_for_each(read).map_err(Error::reading(path))?;
        return Ok(bytes);
    }
    read(path)
}

fn size_within_limit(path: &Path) -> Result<u64, Error> {
    let size = regular_file_size(path)?;
    if size > FILE_BYTES {
        let cause = format!("the file has {size} bytes, and the limit is {FILE_BYTES}");
        return Err(Error::malformed(path, cause));
    }
    Ok(size)
}

/// Reads the first `count` bytes of a file, or all of a shorter one.
pub fn read_start(path: &Path, count: u64) -> Result<Vec<u8>, Error> {
    read_up_to(path, count, regular_file_size(path)?.min(count))
}

/// Reads and decodes a text file.
pub fn read_text(path: &Path) -> Result<Text, Error> {
    Text::decode(read(path)?).map_err(|cause| Error::malformed(path, cause))
}

/// Asked before opening, because opening a pipe can block for ever.
fn regular_file_size(path: &Path) -> Result<u64, Error> {
    let metadata = fs::metadata(path).map_err(Error::reading(path))?;
    if !metadata.is_file() {
        return Err(Error::reading(path)(io::Error::other("it is not a regular file")));
    }
    Ok(metadata.len())
}

fn read_up_to(path: &Path, limit: u64, expected: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    File::open(path)
        .and_then(|file| file.take(limit).read_to_end(&mut bytes))
        .map_err(Error::reading(path))?;
    Ok(bytes)
}

/// A name found inside a font as a relative path, or `None` if on any platform it could lead out of
/// the folder that it is joined to.
pub fn inner_path(name: &str) -> Option<PathBuf> {
    // Joining a part that names a drive drops all before it.
    let has_drive = name
        .split(['/', '\\'])
        .any(|part| matches!(part.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic()));
    let leads_out = name.starts_with(['/', '\\'])
        || name.contains('\0')
        || name.split(['/', '\\']).any(|part| part == "..");
    let path: PathBuf = name.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
    (!has_drive && !leads_out && path.file_name().is_some()).then_some(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_of_several_shares_is_read_whole_and_in_order() {
        let content: Vec<u8> = (0..900_001u32).flat_map(u32::to_be_bytes).collect();
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, &content).unwrap();
        let in_pool = crate::Options::default().install(|| read_in_parallel(file.path())).unwrap();
        assert!(in_pool.unwrap() == content && read_in_parallel(file.path()).unwrap() == content);
    }

    #[test]
    fn names_that_lead_out_are_refused() {
        for name in ["../a", "a/../../b", "/a", "\\a", "..\\a", "C:\\a", "c:a", "", ".", "a\0"] {
            assert_eq!(inner_path(name), None, "{name:?}");
        }
        assert_eq!((inner_path("./c:a"), inner_path("glyphs/C:\\a")), (None, None));
        assert_eq!(inner_path("./glyphs//a..glif"), Some(Path::new("glyphs").join("a..glif")));
    }
}
