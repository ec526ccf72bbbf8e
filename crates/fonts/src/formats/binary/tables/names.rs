//! Glyph names. A font that stores none gets those that fontTools gives it, so that a name in a
//! report can be found in a TTX dump.

use std::borrow::Cow;

use read_fonts::tables::cmap::{Cmap, CmapIterLimits, CmapSubtable, PlatformId};
use read_fonts::tables::post::Post;
use read_fonts::{FontData, FontRead};

use crate::formats::binary::container::Face;
use crate::formats::binary::tags::{CMAP, POST};

/// Mappings read from `cmap` in all: room for several subtables that each cover Unicode.
const MAX_MAPPINGS: usize = 1 << 22;
/// There are ten Unicode encodings.
const MAX_SUBTABLES: usize = 16;
const WINDOWS_UNICODE_ENCODINGS: [u16; 3] = [0, 1, 10];

pub enum Names {
    Stored(Vec<String>),
    /// The lowest character of each glyph.
    Characters(Vec<Option<u32>>),
}

impl Names {
    /// `from_outlines` are those of a table of outlines that has any.
    pub fn read(from_outlines: Option<Vec<String>>, face: &Face, count: usize) -> Self {
        match from_outlines.or_else(|| from_post(face, count)) {
            Some(names) => Self::Stored(names),
            None => Self::Characters(from_cmap(face, count).unwrap_or_default()),
        }
    }

    pub fn get(&self, index: usize) -> Cow<'_, str> {
        match self {
            Self::Stored(names) => names.get(index).filter(|name| !name.is_empty()).map(Cow::from),
            Self::Characters(_) if index == 0 => Some(".notdef".into()),
            Self::Characters(characters) => {
                characters.get(index).copied().flatten().and_then(glyph_names::glyph_name)
            }
        }
        .unwrap_or_else(|| numbered(index).into())
    }
}

pub fn numbered(index: usize) -> String {
    format!("glyph{index:05}")
}

fn from_post(face: &Face, count: usize) -> Option<Vec<String>> {
    let post = Post::read(FontData::new(face.get(POST)?)).ok()?;
    let mut names = vec![String::new(); post.num_names().min(count)];
    for (glyph, name) in post.glyph_names() {
        if let Some(slot) = names.get_mut(glyph.to_u32() as usize) {
            name.clone_into(slot);
        }
    }
    (!names.is_empty()).then_some(names)
}

fn from_cmap(face: &Face, count: usize) -> Option<Vec<Option<u32>>> {
    let cmap = Cmap::read(FontData::new(face.get(CMAP)?)).ok()?;
    let limits = CmapIterLimits { max_char: char::MAX.into(), glyph_count: count as u32 };
    let subtables = cmap.encoding_records().iter().filter(|record| match record.platform_id() {
        PlatformId::Unicode => true,
        PlatformId::Windows => WINDOWS_UNICODE_ENCODINGS.contains(&record.encoding_id()),
        _ => false,
    });
    let mappings =
        subtables.take(MAX_SUBTABLES).flat_map(|record| -> Box<dyn Iterator<Item = _>> {
            match record.subtable(cmap.offset_data()) {
                Ok(CmapSubtable::Format12(table)) => Box::new(table.iter_with_limits(limits)),
                Ok(CmapSubtable::Format4(table)) => Box::new(table.iter()),
                Ok(CmapSubtable::Format6(table)) => Box::new(table.iter()),
                _ => Box::new(std::iter::empty()),
            }
        });
    let mut characters = vec![None; count];
    for (character, glyph) in mappings.take(MAX_MAPPINGS) {
        if let Some(lowest) = characters.get_mut(glyph.to_u32() as usize) {
            *lowest = Some(lowest.map_or(character, |other: u32| other.min(character)));
        }
    }
    Some(characters)
}
