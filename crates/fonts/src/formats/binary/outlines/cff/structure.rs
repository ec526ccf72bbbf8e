//! Where the parts of a `CFF ` or `CFF2` table are.
//!
//! <https://adobe-type-tools.github.io/font-tech-notes/pdfs/5176.CFF.pdf>,
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/cff2>

use std::ops::Range;

use read_fonts::ps::cff::charset::Charset;
use read_fonts::ps::cff::fd_select::FdSelect;
use read_fonts::ps::cff::index::Index;
use read_fonts::tables::variations::ItemVariationStore;
use read_fonts::types::{GlyphId, Tag};
use read_fonts::{FontData, FontRead};

use super::dict::{self, Dict};
use crate::formats::binary::bytes::{size16_at, size32_at};
use crate::formats::binary::fault::Fault;
use crate::formats::binary::tags::CFF2;

/// Where the header of CFF2 has the length of its Top DICT.
pub const TOP_DICT_LENGTH: usize = 3;
/// Bytes of Private DICTs plus local subroutines, over all Font DICTs, which may share them. Large
/// CJK fonts have under 100,000.
const MAX_SUBFONT_ENTRIES: usize = 1 << 22;

/// An INDEX, and the bytes that it takes.
#[derive(Clone, Default)]
pub struct Located<'a> {
    pub index: Index<'a>,
    pub range: Range<usize>,
}

impl<'a> Located<'a> {
    fn read(table: &'a [u8], start: usize, is_cff2: bool) -> Option<Self> {
        let data = table.get(start..)?;
        let (count, width) =
            if is_cff2 { (size32_at(data, 0)?, 4) } else { (size16_at(data, 0)?, 2) };
        if count == 0 {
            return Some(Self { index: Index::Empty, range: start..start + width });
        }
        let size = Index::new(data, is_cff2).ok()?.size_in_bytes()?;
        let index = Index::new(data.get(..size)?, is_cff2).ok()?;
        (0..count)
            .all(|i| index.get(i).is_some())
            .then(|| Self { index, range: start..start + size })
    }

    pub fn len(&self) -> usize {
        self.index.count() as usize
    }

    pub fn items(&self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.len()).map_while(|i| self.index.get(i))
    }
}

/// A Private DICT and its subroutines. A name-keyed font has one.
#[derive(Default)]
pub struct Subfont<'a> {
    /// The Font DICT that leads here; empty in a name-keyed font.
    pub font_dict: Dict<'a>,
    pub private: Dict<'a>,
    pub private_range: Range<usize>,
    pub subrs: Located<'a>,
}

pub struct Structure<'a> {
    pub tag: Tag,
    pub table: &'a [u8],
    pub top: Dict<'a>,
    /// In CFF, of the INDEX around it.
    pub top_range: Range<usize>,
    pub strings: Located<'a>,
    pub global_subrs: Located<'a>,
    pub char_strings: Located<'a>,
    pub font_dicts: Option<Located<'a>>,
    pub subfonts: Vec<Subfont<'a>>,
    font_dict_select: Option<FdSelect<'a>>,
    pub variation_store: Option<ItemVariationStore<'a>>,
}

impl<'a> Structure<'a> {
    pub fn read(tag: Tag, table: &'a [u8]) -> Result<Self, Fault> {
        let is_cff2 = tag == CFF2;
        let malformed =
            |part: &str| Fault::in_table(tag, format!("its {part} is truncated or malformed"));
        let index = |start: Option<usize>, part: &str| {
            start
                .and_then(|start| Located::read(table, start, is_cff2))
                .ok_or_else(|| malformed(part))
        };
        let header_size = match table {
            [major, _, size @ (4..), ..] if *major == 1 + u8::from(is_cff2) => usize::from(*size),
            _ => return Err(malformed("header")),
        };

        let (top, top_range, strings) = if is_cff2 {
            let length =
                size16_at(table, TOP_DICT_LENGTH).filter(|_| header_size > TOP_DICT_LENGTH + 1);
            let range = header_size..header_size + length.ok_or_else(|| malformed("header"))?;
            let strings = Located { index: Index::Empty, range: range.end..range.end };
            (table.get(range.clone()), range, strings)
        } else {
            let names = index(Some(header_size), "Name INDEX")?;
            let tops = index(Some(names.range.end), "Top DICT INDEX")?;
            let strings = index(Some(tops.range.end), "String INDEX")?;
            (tops.index.get(0).filter(|_| tops.len() == 1), tops.range, strings)
        };
        let top = top.and_then(Dict::parse).ok_or_else(|| malformed("Top DICT"))?;
        if top.has(dict::CHARSTRING_TYPE) && top.numbers(dict::CHARSTRING_TYPE) != Some([2.0]) {
            return Err(Fault::in_table(tag, "its charstrings are not of Type 2"));
        }
        let global_subrs = index(Some(strings.range.end), "Global Subr INDEX")?;
        let char_strings = index(top.offset(dict::CHAR_STRINGS), "CharStrings INDEX")?;

        let font_dicts = top
            .has(dict::FD_ARRAY)
            .then(|| index(top.offset(dict::FD_ARRAY), "FDArray"))
            .transpose()?;
        let subfonts = match &font_dicts {
            Some(font_dicts) => read_subfonts(table, font_dicts, is_cff2),
            None => Subfont::read(table, &top, is_cff2).map(|subfont| vec![subfont]),
        };
        let data_at = |key, skip: usize| table.get(top.offset(key)? + skip..).map(FontData::new);
        let font_dict_select = (top.has(dict::FD_SELECT) && font_dicts.is_some())
            .then(|| data_at(dict::FD_SELECT, 0).and_then(|data| FdSelect::read(data).ok()))
            .map(|select| select.ok_or_else(|| malformed("FDSelect")))
            .transpose()?;
        // The store follows its own length.
        let variation_store = (is_cff2 && top.has(dict::VARIATION_STORE))
            .then(|| ItemVariationStore::read(data_at(dict::VARIATION_STORE, 2)?).ok())
            .map(|store| store.ok_or_else(|| malformed("VariationStore")))
            .transpose()?;
        Ok(Self {
            tag,
            table,
            top,
            top_range,
            strings,
            global_subrs,
            char_strings,
            font_dicts,
            subfonts: subfonts.ok_or_else(|| malformed("Private DICT or Local Subr INDEX"))?,
            font_dict_select,
            variation_store,
        })
    }

    pub fn is_cff2(&self) -> bool {
        self.tag == CFF2
    }

    pub fn is_cid_keyed(&self) -> bool {
        self.top.has(dict::ROS)
    }

    pub fn font_dict_of(&self, glyph: usize) -> Option<u16> {
        match &self.font_dict_select {
            Some(select) => select.font_index(GlyphId::new(glyph as u32)),
            // Only a font with one Font DICT may do without saying.
            None => (self.subfonts.len() == 1).then_some(0),
        }
    }

    pub fn subfont_of(&self, glyph: usize) -> Option<&Subfont<'a>> {
        self.subfonts.get(usize::from(self.font_dict_of(glyph)?))
    }

    /// `None` in CFF2, which has no charset.
    pub fn charset(&self) -> Option<Charset<'a>> {
        let offset = if self.top.has(dict::CHARSET) { self.top.offset(dict::CHARSET)? } else { 0 };
        Charset::new(FontData::new(self.table), offset, self.char_strings.index.count())
            .filter(|_| !self.is_cff2())
    }
}

fn read_subfonts<'a>(
    table: &'a [u8],
    font_dicts: &Located<'a>,
    is_cff2: bool,
) -> Option<Vec<Subfont<'a>>> {
    let mut budget = MAX_SUBFONT_ENTRIES;
    let subfont = |data| {
        let font_dict = Dict::parse(data)?;
        let subfont = Subfont::read(table, &font_dict, is_cff2)?;
        budget = budget.checked_sub(1 + subfont.private_range.len() + subfont.subrs.len())?;
        Some(Subfont { font_dict, ..subfont })
    };
    font_dicts.items().map(subfont).collect()
}

impl<'a> Subfont<'a> {
    /// The list of regions for charstrings that have no `vsindex`.
    pub fn default_list(&self) -> u16 {
        self.private.offset(dict::VS_INDEX).unwrap_or(0) as u16
    }

    fn read(table: &'a [u8], owner: &Dict, is_cff2: bool) -> Option<Self> {
        if !owner.has(dict::PRIVATE) {
            return Some(Self::default());
        }
        let [size, start] = owner.integers(dict::PRIVATE)?.map(|value| usize::try_from(value).ok());
        let private_range = start?..start? + size?;
        let private = Dict::parse(table.get(private_range.clone())?)?;
        let subrs = match private.has(dict::SUBRS).then(|| private.integers(dict::SUBRS)) {
            None | Some(Some([0])) => Located::default(),
            Some(offset) => {
                Located::read(table, start?.checked_add_signed(offset?[0] as isize)?, is_cff2)?
            }
        };
        Some(Self { font_dict: Dict::default(), private, private_range, subrs })
    }
}
