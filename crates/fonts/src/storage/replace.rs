//! Replacing files where they are.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::staging::{self, check_replaceable, resolve};
use crate::Error;

/// The new content of some files of a folder, by relative path, in the order of writing.
pub type Stages = [Vec<(PathBuf, Vec<u8>)>];

/// Replaces or creates one file, through a link if `target` is one. A new file takes the
/// permissions of `original`.
pub fn file(target: &Path, content: &[u8], original: Option<&Path>) -> Result<(), Error> {
    let old = check_replaceable(target)?;
    let real = resolve(target);
    let write = || {
        let (folder, name) = make_parent(&real)?;
        let staging = staging::create(folder, name)?;
        let staged = staging.path().join("new");
        let file = staging::write_new(&staged, content, old.as_ref())?;
        if let (None, Some(original)) = (&old, original)
            && let Some(permissions) = staging::copy_permissions(&fs::metadata(original)?)
        {
            let _ = file.set_permissions(permissions);
        }
        // The whole font is in this file, so it must outlast a power cut too.
        file.sync_all()?;
        drop(file);
        staging::rename(&staged, &real)
    };
    write().map_err(Error::writing(target))
}

/// Creates the folder that `path` is to be in. Returns it and the name within it.
pub fn make_parent(path: &Path) -> io::Result<(&Path, &OsStr)> {
    let (folder, name) = path.parent().zip(path.file_name()).ok_or(io::ErrorKind::InvalidInput)?;
    fs::create_dir_all(folder)?;
    Ok((folder, name))
}

/// A file of a folder that is about to be replaced.
pub struct Target<'a> {
    /// As the user knows it.
    named: PathBuf,
    real: PathBuf,
    old: Option<Metadata>,
    content: &'a [u8],
    /// It is a link that leads out of the font, so the link itself is replaced.
    unlinked: bool,
}

/// Finds where each file really is, and refuses if one is read-only or outside the font.
pub fn targets<'a>(font: &Path, stages: &'a Stages) -> Result<Vec<Vec<Target<'a>>>, Error> {
    let root = resolve(font);
    check_replaceable(font)?;
    let files = stages.iter().flatten();
    let mut checked = HashSet::new();
    for folder in files.filter_map(|(path, _)| path.parent()).filter(|path| checked.insert(*path)) {
        let folder = font.join(folder);
        if !resolve(&folder).starts_with(&root) {
            let cause = "this link leads out of the font, where nothing is written: use --output";
            return Err(Error::refused(&folder, cause));
        }
        check_replaceable(&folder)?;
    }
    let target = |(relative, content): &'a (PathBuf, Vec<u8>)| {
        let named = font.join(relative);
        let linked = named.is_symlink().then(|| resolve(&named));
        let unlinked = linked.as_ref().is_some_and(|linked| !linked.starts_with(&root));
        let real = linked.filter(|_| !unlinked).unwrap_or_else(|| root.join(relative));
        Ok(Target { old: check_replaceable(&named)?, named, real, content, unlinked })
    };
    stages.iter().map(|stage| stage.iter().map(target).collect()).collect()
}

/// Writes every new file before it renames the first, so a full disk changes nothing. Returns
/// warnings.
pub fn files_of_folder(font: &Path, stages: &Stages) -> Result<Vec<String>, Error> {
    let stages = targets(font, stages)?;
    let root = resolve(font);
    let staging = staging::create(&root, root.file_name().unwrap_or_default())
        .map_err(Error::writing(font))?;
    let staged = |stage: usize, index: usize| staging.path().join(format!("{stage}-{index}"));
    let for_each = |step: &(dyn Fn(&Path, &Target) -> io::Result<()> + Sync)| {
        stages.iter().enumerate().try_for_each(|(stage, targets)| {
            targets.par_iter().enumerate().try_for_each(|(index, target)| {
                step(&staged(stage, index), target).map_err(Error::writing(&target.named))
            })
        })
    };
    for_each(&|path, target| {
        staging::write_new(path, target.content, target.old.as_ref()).map(drop)
    })?;
    for_each(&|path, target| staging::rename(path, &target.real))?;

    let unlinked = stages.iter().flatten().filter(|target| target.unlinked);
    let warning = "was a link out of the font and is now a file; what it led to is unchanged";
    Ok(unlinked.map(|target| format!("{} {warning}", target.named.display())).collect())
}
