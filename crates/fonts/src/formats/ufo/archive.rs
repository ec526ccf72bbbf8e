//! A zipped UFO: <https://unifiedfontobject.org/versions/ufo3/#ufo-zip>.

use std::collections::HashMap;
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use zip::result::ZipResult;
use zip::{ZipArchive, ZipWriter};

use crate::model::limits::UNPACKED_BYTES;
use crate::storage::inner_path;

/// Where the Finder's "Compress" puts file attributes.
const FINDER_FOLDER: &str = "__MACOSX";

pub struct Archive {
    zip: ZipArchive<Cursor<Arc<[u8]>>>,
    /// The entries of the UFO, by their path within it.
    entries: HashMap<PathBuf, usize>,
}

impl Archive {
    /// The error is a cause for the user.
    pub fn new(bytes: Vec<u8>) -> Result<Self, String> {
        let broken = |error| format!("not a readable zip file: {error}");
        let zip = ZipArchive::new(Cursor::new(Arc::from(bytes))).map_err(broken)?;
        if zip.has_duplicate_names() {
            return Err("two entries of the zip file have the same name".into());
        }
        let (mut paths, mut unpacked) = (Vec::new(), 0_u64);
        for index in 0..zip.len() {
            let entry = zip.by_index_data(index).map_err(broken)?;
            unpacked = unpacked.saturating_add(entry.size());
            // Many tools write UTF-8 without saying so, and some on Windows write backslashes.
            let name = match str::from_utf8(entry.name_raw()) {
                Ok(name) => name.replace('\\', "/"),
                Err(_) => entry.name().map_err(broken)?.replace('\\', "/"),
            };
            match inner_path(&name) {
                Some(path) => paths.push((path, index)),
                None if matches!(&*name, "/" | "./") => {}
                None => return Err(format!("the entry '{name}' leads out of the font")),
            }
        }
        if unpacked > UNPACKED_BYTES {
            return Err(format!(
                "it unpacks to {unpacked} bytes, and the limit is {UNPACKED_BYTES}"
            ));
        }
        let root = root(paths.iter().map(|(path, _)| path.as_path()))?;
        let inside =
            |(path, index): &(PathBuf, _)| Some((path.strip_prefix(root).ok()?.into(), *index));
        Ok(Self { entries: paths.iter().filter_map(inside).collect(), zip })
    }

    pub fn contains(&self, path: &Path) -> bool {
        self.entries.contains_key(path)
    }

    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let missing = || io::Error::new(io::ErrorKind::NotFound, "the zip file has no such entry");
        let mut zip = self.zip.clone();
        let entry = zip.by_index(*self.entries.get(path).ok_or_else(missing)?)?;
        let (size, mut bytes) = (entry.size(), Vec::new());
        entry.take(size + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > size {
            return Err(io::Error::other("the entry is larger than the zip file says"));
        }
        Ok(bytes)
    }

    /// The zip file with these files replaced. The others are copied without being unpacked.
    pub fn with_changes(&self, changes: &[(PathBuf, Vec<u8>)]) -> ZipResult<Vec<u8>> {
        let changes: HashMap<usize, &[u8]> =
            changes.iter().map(|(path, content)| (self.entries[path], &content[..])).collect();
        let mut zip = self.zip.clone();
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        writer.set_raw_comment(zip.comment().into())?;
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index)?;
            match changes.get(&index) {
                Some(content) => {
                    let name = str::from_utf8(entry.name_raw()).map(Into::into);
                    writer.start_file(name.or_else(|_| entry.name())?, entry.options())?;
                    writer.write_all(content)?;
                }
                None => writer.raw_copy_file(entry)?,
            }
        }
        Ok(writer.finish()?.into_inner())
    }
}

/// The folder of the outermost `metainfo.plist`.
fn root<'a>(paths: impl Iterator<Item = &'a Path>) -> Result<&'a Path, String> {
    let marks =
        paths.filter(|path| path.ends_with("metainfo.plist") && !path.starts_with(FINDER_FOLDER));
    let mut roots: Vec<&Path> = marks.filter_map(Path::parent).collect();
    roots.sort_by_key(|root| root.iter().count());
    match roots[..] {
        [] => Err("the zip file holds no UFO: it has no metainfo.plist".into()),
        [first, ..] if roots.iter().all(|root| root.starts_with(first)) => Ok(first),
        _ => Err("the zip file holds several UFOs: unpack it".into()),
    }
}
