//! Writing a font that is a folder to another place.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::replace::{Stages, make_parent};
use super::staging::{self, FileMaker, check_replaceable, copy_permissions, resolve};
use crate::Error;

/// Up to this size, reading and writing takes fewer calls than having the system copy.
const SMALL_FILE_BYTES: u64 = 1 << 16;

/// Builds the copy beside `output`, and then puts it in the place of whatever was there.
pub fn folder(font: &Path, stages: &Stages, output: &Path) -> Result<(), Error> {
    let old = check_replaceable(output)?;
    let real = resolve(output);
    let staging = make_parent(&real)
        .and_then(|(folder, name)| staging::create(folder, name))
        .map_err(Error::writing(output))?;
    let changed = || stages.iter().flatten().map(|(path, new)| (path.as_path(), &new[..]));
    let mut folders: Vec<_> = changed().filter_map(|(path, _)| path.parent()).collect();
    folders.dedup();
    let copy = Copy {
        font,
        root: resolve(font),
        output,
        staged: staging.path().join("new"),
        changed: changed().collect(),
        changed_folders: folders.into_iter().flat_map(Path::ancestors).collect(),
        maker: FileMaker::new(staging.path()).map_err(Error::writing(output))?,
    };
    let mut files = Vec::new();
    copy.make_folders(Path::new(""), &mut files)?;
    files.par_iter().try_for_each(|relative| copy.file(relative))?;
    match old {
        Some(_) => exchange(&copy.staged, &real, &staging.path().join("old")),
        None => staging::rename(&copy.staged, &real),
    }
    .map_err(Error::writing(output))
}

/// Swaps two folders in one step where the system can, so that `target` is never missing.
fn exchange(new: &Path, target: &Path, aside: &Path) -> io::Result<()> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if renameat_with(CWD, new, CWD, target, RenameFlags::EXCHANGE).is_ok() {
            return Ok(());
        }
    }
    staging::rename(target, aside)?;
    staging::rename(new, target).inspect_err(|_| drop(staging::rename(aside, target)))
}

struct Copy<'a> {
    font: &'a Path,
    /// `font` without links.
    root: PathBuf,
    output: &'a Path,
    staged: PathBuf,
    changed: HashMap<&'a Path, &'a [u8]>,
    /// The folders that hold those, at any depth.
    #[cfg_attr(not(unix), expect(dead_code))]
    changed_folders: HashSet<&'a Path>,
    maker: FileMaker,
}

impl Copy<'_> {
    /// Makes the folders and links from `relative` down, and lists the files.
    fn make_folders(&self, relative: &Path, files: &mut Vec<PathBuf>) -> Result<(), Error> {
        let (from, to) = (self.font.join(relative), self.staged.join(relative));
        let permissions = copy_permissions(&fs::metadata(&from).map_err(Error::reading(&from))?);
        fs::create_dir(&to).map_err(Error::writing(&self.output.join(relative)))?;
        if let Some(permissions) = permissions {
            let _ = fs::set_permissions(&to, permissions);
        }
        let is_top = relative.as_os_str().is_empty();
        for entry in fs::read_dir(&from).map_err(Error::reading(&from))? {
            let entry = entry.map_err(Error::reading(&from))?;
            let name = entry.file_name();
            if is_top && staging::is_staging(&name, self.root.file_name().unwrap_or_default()) {
                continue;
            }
            let inner = relative.join(name);
            let mut kind = entry.file_type().map_err(Error::reading(&from))?;
            if kind.is_symlink() {
                #[cfg(unix)]
                if !self.holds_change(&inner) {
                    self.link(&inner).map_err(Error::writing(&self.output.join(&inner)))?;
                    continue;
                }
                let path = entry.path();
                kind = fs::metadata(&path).map_err(Error::reading(&path))?.file_type();
            }
            // Pipes and sockets hold no data.
            if kind.is_dir() {
                self.make_folders(&inner, files)?;
            } else if kind.is_file() {
                files.push(inner);
            }
        }
        Ok(())
    }

    /// Whether this file, or one in this folder, changed.
    #[cfg(unix)]
    fn holds_change(&self, relative: &Path) -> bool {
        self.changed.contains_key(relative) || self.changed_folders.contains(relative)
    }

    /// Copies a link so that it leads to the same file, or to that file's copy.
    #[cfg(unix)]
    fn link(&self, relative: &Path) -> io::Result<()> {
        let link = self.root.join(relative);
        let target = match fs::canonicalize(&link) {
            Err(_) => fs::read_link(&link)?,
            Ok(real) => match real.strip_prefix(&self.root) {
                Err(_) => real,
                Ok(inner) => {
                    let folder = relative.parent().unwrap_or(relative);
                    let shared = folder.iter().zip(inner).take_while(|(a, b)| a == b).count();
                    let up = folder.iter().skip(shared).map(|_| "..".as_ref());
                    let path: PathBuf = up.chain(inner.iter().skip(shared)).collect();
                    if path.as_os_str().is_empty() { ".".into() } else { path }
                }
            },
        };
        std::os::unix::fs::symlink(target, self.staged.join(relative))
    }

    fn file(&self, relative: &Path) -> Result<(), Error> {
        let from = self.font.join(relative);
        let metadata = fs::metadata(&from).map_err(Error::reading(&from))?;
        let changed = self.changed.get(relative);
        let original = changed.is_none().then(|| File::open(&from));
        let original = original.transpose().map_err(Error::reading(&from))?;
        let write = || {
            let mut file = self.maker.create(&self.staged.join(relative), &metadata)?;
            match original {
                Some(original) if metadata.len() <= SMALL_FILE_BYTES => {
                    let mut content = Vec::with_capacity(metadata.len() as usize + 1);
                    // A plain `File` would ask the system for its size again.
                    original.take(u64::MAX).read_to_end(&mut content)?;
                    file.write_all(&content)
                }
                // The system copies it, without passing it through this process.
                Some(mut original) => io::copy(&mut original, &mut file).map(drop),
                None => file.write_all(changed.copied().unwrap_or_default()),
            }
        };
        write().map_err(|error| Error::writing(&self.output.join(relative))(error))
    }
}
