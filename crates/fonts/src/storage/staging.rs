//! The hidden folder in which files are written before they take their place.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Metadata, Permissions};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use tempfile::TempDir;

use crate::Error;

/// How much of the target's name goes into a staging folder's name, which must fit in 255 bytes.
const NAME_CHARACTERS: usize = 48;

/// The waits for another program to close a file, in milliseconds: about two seconds in all.
const WAITS: [u64; 8] = [5, 10, 25, 50, 100, 250, 500, 1000];

/// Makes a staging folder in `folder`, for the target `name`, and clears away those of killed runs.
pub fn create(folder: &Path, name: &OsStr) -> io::Result<TempDir> {
    let abandoned = abandoned(folder, name);
    let staging = tempfile::Builder::new().prefix(&prefix(name)).tempdir_in(folder)?;
    // Moved first: if its run is in fact alive, it fails instead of publishing half a folder.
    let moved = staging.path().join("abandoned");
    for path in abandoned {
        let _ = fs::rename(path, &moved).and_then(|()| fs::remove_dir_all(&moved));
    }
    Ok(staging)
}

/// Puts `from` in the place of `to`. Windows refuses while another program has either open, as a
/// virus scanner has for a moment after each write.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    let is_in_use = |error: &io::Error| {
        cfg!(windows) && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION))
    };
    let mut waits = WAITS.into_iter();
    loop {
        match fs::rename(from, to) {
            Err(error) if is_in_use(&error) => match waits.next() {
                Some(wait) => std::thread::sleep(Duration::from_millis(wait)),
                None => {
                    let cause = format!("is it open in another program? {error}");
                    return Err(io::Error::new(error.kind(), cause));
                }
            },
            other => return other,
        }
    }
}

/// Clears away what a killed run left in or beside a font.
pub fn sweep_font(font: &Path) {
    let font = resolve(font);
    let folder = if font.is_dir() { Some(font.as_path()) } else { font.parent() };
    if let (Some(folder), Some(name)) = (folder, font.file_name())
        && !abandoned(folder, name).is_empty()
    {
        let _ = create(folder, name);
    }
}

/// Whether `entry`, in the top folder of the font `name`, is a staging folder.
pub fn is_staging(entry: &OsStr, name: &OsStr) -> bool {
    entry.as_encoded_bytes().starts_with(prefix(name).as_encoded_bytes())
}

fn prefix(name: &OsStr) -> OsString {
    let mut short: String = name.to_string_lossy().chars().take(NAME_CHARACTERS).collect();
    if *short != *name {
        // Runs on fonts whose names start alike must not clear away each other's work.
        short += &format!("{:x}", BuildHasherDefault::<DefaultHasher>::default().hash_one(name));
    }
    format!(".{short}.overlap-remove-").into()
}

fn abandoned(folder: &Path, name: &OsStr) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter(|entry| is_staging(&entry.file_name(), name)).map(|entry| entry.path()).collect()
}

/// The absolute path without links, of a file that need not exist yet.
pub fn resolve(path: &Path) -> PathBuf {
    if let Ok(real) = fs::canonicalize(path) {
        return real;
    }
    let mut real = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.into()).components() {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
            real = fs::canonicalize(&real).unwrap_or(real);
        }
    }
    real
}

/// Refuses a read-only target, which a rename would replace all the same. Returns the target's
/// metadata if it exists.
pub fn check_replaceable(target: &Path) -> Result<Option<Metadata>, Error> {
    let metadata = match fs::metadata(target) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        other => other.map_err(Error::writing(target))?,
    };
    let cause = if !metadata.is_file() && !metadata.is_dir() {
        "it is not a regular file"
    // On Windows a folder's read-only attribute means something else.
    } else if metadata.permissions().readonly() && (cfg!(unix) || metadata.is_file()) {
        "it is read-only"
    } else {
        return Ok(Some(metadata));
    };
    Err(Error::writing(target)(io::Error::new(io::ErrorKind::PermissionDenied, cause)))
}

/// Writes a new file that is to replace one with the metadata `old`.
pub fn write_new(path: &Path, content: &[u8], old: Option<&Metadata>) -> io::Result<File> {
    let mut file = File::create_new(path)?;
    file.write_all(content)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, but anyone may keep a group that they are in.
            let _ = fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())));
        }
        // A file system without permissions refuses to set them.
        let _ = file.set_permissions(old.permissions());
    }
    Ok(file)
}

/// The permissions for a copy: the original's, but its owner may write it.
#[cfg(unix)]
pub fn copy_permissions(original: &Metadata) -> Option<Permissions> {
    use std::os::unix::fs::PermissionsExt;
    // On a folder the special bits say who owns and who may delete what is in it.
    let kept = if original.is_dir() { 0o3777 } else { 0o777 };
    Some(Permissions::from_mode(original.permissions().mode() & kept | 0o200))
}

#[cfg(not(unix))]
pub fn copy_permissions(_original: &Metadata) -> Option<Permissions> {
    None
}

/// Creates files with [`copy_permissions`], in one call to the system where it can.
pub struct FileMaker {
    /// The permission bits that the umask lets through.
    #[cfg(unix)]
    granted: u32,
}

#[cfg(unix)]
impl FileMaker {
    /// Leaves a file in `staging`: reading the umask directly would change it for other threads.
    pub fn new(staging: &Path) -> io::Result<Self> {
        use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
        let trial =
            File::options().write(true).create_new(true).mode(0o777).open(staging.join("trial"))?;
        Ok(Self { granted: trial.metadata()?.permissions().mode() })
    }

    pub fn create(&self, path: &Path, original: &Metadata) -> io::Result<File> {
        use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
        let permissions = copy_permissions(original);
        let mode = permissions.as_ref().map_or(0o666, Permissions::mode);
        let file = File::options().write(true).create_new(true).mode(mode).open(path)?;
        if let Some(permissions) = permissions.filter(|_| mode & !self.granted != 0) {
            let _ = file.set_permissions(permissions);
        }
        Ok(file)
    }
}

#[cfg(not(unix))]
impl FileMaker {
    pub fn new(_staging: &Path) -> io::Result<Self> {
        Ok(Self {})
    }

    pub fn create(&self, path: &Path, _original: &Metadata) -> io::Result<File> {
        File::create_new(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_staging_of_the_same_target_is_cleared_away() {
        let folder = TempDir::new().unwrap();
        let [roman, italic] = ["Roman", "Italic"].map(|style| "字".repeat(80) + style);
        let stage = |name: &str| create(folder.path(), name.as_ref()).unwrap();
        let (abandoned, other) = (stage(&roman), stage(&italic));
        stage(&roman);
        assert!(!abandoned.path().exists() && other.path().exists());
    }
}
