//! Telling the formats apart.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Error, storage};

/// Enough of a file to see past the comments at its start.
const SNIFFED_BYTES: u64 = 1 << 14;

/// The ways in which a font is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Ufo,
    ZippedUfo,
    Designspace,
    Glyphs,
    GlyphsPackage,
    Sfnt,
    Collection,
    Woff,
    Woff2,
}

impl Format {
    /// Goes by the content. If that says nothing it goes by the name, so that the reader of the
    /// format that was meant can say what is wrong.
    pub fn detect(path: &Path) -> Result<Self, Error> {
        let is_folder = fs::metadata(path).map_err(Error::reading(path))?.is_dir();
        let by_content = if is_folder {
            Self::of_folder(path)
        } else {
            Self::of_file(&storage::read_start(path, SNIFFED_BYTES)?)
        };
        let by_name = Self::of_name(path).filter(|format| format.is_folder() == is_folder);
        by_content.or(by_name).ok_or_else(|| {
            let cause = match enclosing_font(path) {
                Some(font) => format!("this is only a part of a font: name {}", font.display()),
                None if is_folder => "this folder is neither a UFO nor a Glyphs package".into(),
                None => "not a UFO, designspace, Glyphs, OpenType or WOFF file".into(),
            };
            Error::malformed(path, cause)
        })
    }

    pub fn of_folder(path: &Path) -> Option<Self> {
        let has = |name: &str| path.join(name).exists();
        if has("metainfo.plist") || has("glyphs/contents.plist") {
            Some(Self::Ufo)
        } else {
            (has("fontinfo.plist") && has("glyphs")).then_some(Self::GlyphsPackage)
        }
    }

    fn of_file(start: &[u8]) -> Option<Self> {
        match start.first_chunk()? {
            b"PK\x03\x04" => return Some(Self::ZippedUfo),
            b"\0\x01\0\0" | b"OTTO" | b"true" => return Some(Self::Sfnt),
            b"ttcf" => return Some(Self::Collection),
            b"wOFF" => return Some(Self::Woff),
            b"wOF2" => return Some(Self::Woff2),
            _ => {}
        }
        // Keeping only visible ASCII reads through any byte-order mark and through UTF-16.
        let text: String =
            start.iter().filter(|byte| byte.is_ascii_graphic()).map(|&byte| byte as char).collect();
        let glyphs_keys =
            [".appVersion=", ".formatVersion=", "familyName=", "fontMaster=", "glyphs="];
        if text.starts_with('<') {
            text.contains("<designspace").then_some(Self::Designspace)
        } else {
            (text.starts_with(['{', '/']) && glyphs_keys.iter().any(|key| text.contains(key)))
                .then_some(Self::Glyphs)
        }
    }

    /// What the extension promises.
    pub fn of_name(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
            "ufo" => Self::Ufo,
            "ufoz" => Self::ZippedUfo,
            "designspace" => Self::Designspace,
            "glyphs" => Self::Glyphs,
            "glyphspackage" => Self::GlyphsPackage,
            "ttf" | "otf" => Self::Sfnt,
            "ttc" | "otc" => Self::Collection,
            "woff" => Self::Woff,
            "woff2" => Self::Woff2,
            _ => return None,
        })
    }

    pub fn is_folder(self) -> bool {
        matches!(self, Self::Ufo | Self::GlyphsPackage)
    }
}

/// The UFO or Glyphs package that `path` is a glyph or a property list of.
pub fn enclosing_font(path: &Path) -> Option<PathBuf> {
    let extension = path.extension()?.to_ascii_lowercase();
    if !["glif", "glyph", "plist"].contains(&extension.to_str()?) {
        return None;
    }
    let folders = path.ancestors().skip(1).take(2);
    let mut folders = folders.map(|path| if path == Path::new("") { Path::new(".") } else { path });
    folders.find(|folder| Format::of_folder(folder).is_some()).map(Path::to_path_buf)
}
