//! Writes a CFF table by replacing parts of the input. Everything between them, known or not, is
//! copied, and the offsets in the DICTs follow the bytes that they pointed to.

use std::ops::Range;

use read_fonts::MinByteRange;

use super::dict::{self, Dict};
use super::structure::{Located, Structure, Subfont, TOP_DICT_LENGTH};
use crate::formats::binary::bytes::set_u16;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::tables::metrics::Bounds;

/// The Top DICT's offsets. Values up to the second number name a predefined table instead.
const TOP_OFFSETS: [(dict::Key, usize); 6] = [
    (dict::CHARSET, 2),
    (dict::ENCODING, 1),
    (dict::CHAR_STRINGS, 0),
    (dict::FD_ARRAY, 0),
    (dict::FD_SELECT, 0),
    (dict::VARIATION_STORE, 0),
];

/// New bytes for a range of the input.
#[derive(PartialEq, Eq)]
pub struct Piece {
    range: Range<usize>,
    data: Vec<u8>,
}

impl Piece {
    pub fn new(range: Range<usize>, data: Vec<u8>) -> Self {
        Self { range, data }
    }

    pub fn index<T: AsRef<[u8]>>(cff: &Structure, old: &Located, items: &[T]) -> Self {
        Self { range: old.range.clone(), data: encode_index(items, cff.is_cff2()) }
    }
}

fn encode_index<T: AsRef<[u8]>>(items: &[T], is_cff2: bool) -> Vec<u8> {
    let mut out = (items.len() as u32).to_be_bytes()[if is_cff2 { 0 } else { 2 }..].to_vec();
    if items.is_empty() {
        return out;
    }
    let end = 1 + items.iter().map(|item| item.as_ref().len()).sum::<usize>();
    let width = (end.ilog2() as usize / 8 + 1).min(4);
    out.reserve(end + width * (items.len() + 1));
    out.push(width as u8);
    let mut offset = 1;
    for length in items.iter().map(|item| item.as_ref().len()).chain([0]) {
        out.extend_from_slice(&(offset as u32).to_be_bytes()[4 - width..]);
        offset += length;
    }
    items.iter().for_each(|item| out.extend_from_slice(item.as_ref()));
    out
}

/// Where the pieces put the bytes of the input.
#[derive(Default)]
struct Moves {
    /// The end of each piece in the input, and how far what follows it moves.
    shifts: Vec<(usize, isize)>,
}

impl Moves {
    fn of(pieces: &[&Piece]) -> Self {
        let mut shift = 0;
        let after = |piece: &&Piece| {
            shift += piece.data.len() as isize - piece.range.len() as isize;
            (piece.range.end, shift)
        };
        Self { shifts: pieces.iter().map(after).collect() }
    }

    fn offset(&self, old: usize) -> i32 {
        let before = self.shifts.partition_point(|(end, _)| *end <= old);
        old.saturating_add_signed(before.checked_sub(1).map_or(0, |i| self.shifts[i].1)) as i32
    }
}

/// The table with these parts replaced, and with a new `FontBBox` if one is given.
pub fn splice(
    cff: &Structure,
    indexes: &[Piece],
    font_box: Option<Bounds>,
) -> Result<Vec<u8>, Fault> {
    // The DICTs have the same size whatever their offsets, so a draft shows where everything goes.
    let draft = dicts(cff, &Moves::default(), font_box);
    let moves = Moves::of(&in_order(cff, indexes, &draft)?);
    let dicts = dicts(cff, &moves, font_box);

    let mut out = Vec::with_capacity(moves.offset(cff.table.len()).max(0) as usize);
    let mut copied = 0;
    for piece in in_order(cff, indexes, &dicts)? {
        out.extend_from_slice(&cff.table[copied..piece.range.start]);
        out.extend_from_slice(&piece.data);
        copied = piece.range.end;
    }
    out.extend_from_slice(&cff.table[copied..]);
    if cff.is_cff2() {
        let length = dicts[0].data.len().try_into().map_err(|_| Fault::truncated(cff.tag))?;
        set_u16(&mut out, TOP_DICT_LENGTH, length);
    }
    match Structure::read(cff.tag, &out) {
        Ok(new) if copied_parts_survive(cff, &new, indexes) => Ok(out),
        _ => Err(overlapping(cff)),
    }
}

/// They do unless they reach into a piece, which the input does not show for all of them: a charset,
/// for one, has no length of its own.
fn copied_parts_survive(old: &Structure, new: &Structure, indexes: &[Piece]) -> bool {
    let survives = |old: &Located, new: &Located| {
        indexes.iter().any(|piece| piece.range == old.range) || old.items().eq(new.items())
    };
    let names = |cff: &Structure| Vec::from_iter(cff.charset().iter().flat_map(|set| set.iter()));
    let store = old.top.offset(dict::VARIATION_STORE);
    let replaces_store = indexes.iter().any(|piece| Some(piece.range.start) == store);
    survives(&old.strings, &new.strings)
        && survives(&old.global_subrs, &new.global_subrs)
        && old.subfonts.iter().zip(&new.subfonts).all(|(old, new)| survives(&old.subrs, &new.subrs))
        && (0..old.char_strings.len()).all(|i| old.font_dict_of(i) == new.font_dict_of(i))
        && names(old) == names(new)
        && (replaces_store || variation_tables(old).eq(variation_tables(new)))
}

/// The bytes of the region list, and of each choice of regions.
fn variation_tables<'a>(cff: &Structure<'a>) -> impl Iterator<Item = Option<&'a [u8]>> {
    cff.variation_store.iter().flat_map(|store| {
        let regions = store.variation_region_list().ok().map(|list| list.min_table_bytes());
        let choices = store.item_variation_data().iter();
        [regions].into_iter().chain(choices.map(|data| Some(data?.ok()?.min_table_bytes())))
    })
}

fn overlapping(cff: &Structure) -> Fault {
    Fault::in_table(cff.tag, "its parts lie over each other")
}

fn in_order<'a>(
    cff: &Structure,
    indexes: &'a [Piece],
    dicts: &'a [Piece],
) -> Result<Vec<&'a Piece>, Fault> {
    let mut pieces: Vec<&Piece> =
        indexes.iter().chain(dicts).filter(|p| !p.range.is_empty()).collect();
    pieces.sort_by_key(|piece| piece.range.start);
    // Font DICTs may share a Private DICT.
    pieces.dedup();
    let apart = pieces.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start);
    if !apart || pieces[0].range != cff.top_range {
        return Err(overlapping(cff));
    }
    Ok(pieces)
}

/// Every DICT that holds an offset, the Top DICT first.
fn dicts(cff: &Structure, moves: &Moves, font_box: Option<Bounds>) -> Vec<Piece> {
    let privates: Vec<Piece> = cff.subfonts.iter().map(|subfont| private(subfont, moves)).collect();
    let lead_to = |owner: &mut Dict, private: &Piece| {
        owner.set(dict::PRIVATE, &[private.data.len() as i32, moves.offset(private.range.start)]);
    };

    let mut top = cff.top.clone();
    for (key, predefined) in TOP_OFFSETS {
        if let Some(offset) = top.offset(key).filter(|offset| *offset > predefined) {
            top.set(key, &[moves.offset(offset)]);
        }
    }
    if let Some(font_box) = font_box {
        top.set(dict::FONT_BBOX, &font_box.edges());
    }
    let font_dicts = cff.font_dicts.as_ref().map(|old| {
        let font_dict = |(subfont, private): (&Subfont, &Piece)| {
            let mut font_dict = subfont.font_dict.clone();
            lead_to(&mut font_dict, private);
            font_dict.encode()
        };
        Piece::index(
            cff,
            old,
            &cff.subfonts.iter().zip(&privates).map(font_dict).collect::<Vec<_>>(),
        )
    });
    if font_dicts.is_none() {
        lead_to(&mut top, &privates[0]);
    } else if let Some([size, offset @ (0..)]) = top.integers(dict::PRIVATE) {
        top.set(dict::PRIVATE, &[size, moves.offset(offset as usize)]);
    }
    let top = if cff.is_cff2() { top.encode() } else { encode_index(&[top.encode()], false) };
    let top = Piece { range: cff.top_range.clone(), data: top };
    [top].into_iter().chain(font_dicts).chain(privates).collect()
}

fn private(subfont: &Subfont, moves: &Moves) -> Piece {
    let mut private = subfont.private.clone();
    let range = subfont.private_range.clone();
    if !subfont.subrs.range.is_empty() {
        private.set(
            dict::SUBRS,
            &[moves.offset(subfont.subrs.range.start) - moves.offset(range.start)],
        );
    }
    Piece { range, data: private.encode() }
}
