//! The variation store of CFF2: regions, and the lists of them that charstrings choose from.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/otvarcommonformats#item-variation-store>
//!
//! It only grows, so that the numbers in untouched charstrings and Private DICTs keep their meaning.

use std::collections::{BTreeMap, BTreeSet};

use overlap_core::Region;
use read_fonts::MinByteRange;
use read_fonts::tables::variations::{ItemVariationData, ItemVariationStore};
use read_fonts::types::F2Dot14;

use super::encode::MAX_REGIONS;
use crate::formats::binary::bytes::{Append, i16_at};
use crate::formats::binary::outlines::cff::dict;
use crate::formats::binary::outlines::cff::splice::Piece;
use crate::formats::binary::outlines::cff::structure::Structure;
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};

/// Its length is stored in 16 bits, and the sanitizer of browsers reads no further.
const MAX_SIZE: usize = u16::MAX as usize;
const LENGTH_SIZE: usize = 2;
const HEADER_SIZE: usize = 8;
const OFFSET_SIZE: usize = 4;
const REGIONS_HEADER_SIZE: usize = 4;
const LIST_HEADER_SIZE: usize = 6;
/// A start, a peak and an end.
const SPAN_SIZE: usize = 6;

pub struct Store<'a> {
    table: ItemVariationStore<'a>,
    /// Where its length is in the CFF2 table.
    start: usize,
    pub axes: usize,
    records: &'a [u8],
    regions: Vec<Region>,
    /// Of equal regions, the first.
    numbers: BTreeMap<Region, usize>,
}

impl<'a> Store<'a> {
    /// `None` if there is none, or its regions cannot be read.
    pub fn read(cff: &Structure<'a>) -> Option<Self> {
        let table = cff.variation_store.clone()?;
        let list = table.variation_region_list().ok()?;
        let axes = usize::from(list.axis_count());
        let size = SPAN_SIZE * axes * usize::from(list.region_count());
        let records = list.offset_data().as_bytes().get(REGIONS_HEADER_SIZE..)?.get(..size)?;
        let start = cff.top.offset(dict::VARIATION_STORE)?;
        let mut store =
            Self { table, start, axes, records, regions: Vec::new(), numbers: BTreeMap::new() };
        store.regions = store.regions_in(records).collect();
        for (number, region) in store.regions.iter().enumerate() {
            store.numbers.entry(region.clone()).or_insert(number);
        }
        Some(store)
    }

    pub fn has_regions(&self) -> bool {
        !self.regions.is_empty()
    }

    pub fn has(&self, region: &Region) -> bool {
        self.numbers.contains_key(region)
    }

    fn stored_list(&self, number: u16) -> Option<ItemVariationData<'a>> {
        self.table.item_variation_data().get(number.into())?.ok()
    }

    /// The regions that a `vsindex` stands for.
    pub fn list(&self, number: u16) -> Option<Vec<Region>> {
        let members = self.stored_list(number)?.region_indexes().iter();
        members.map(|member| self.regions.get(usize::from(member.get())).cloned()).collect()
    }

    /// The lists that a new charstring can name and blend with.
    fn usable_lists(&self) -> impl Iterator<Item = (u16, Vec<&Region>)> {
        (0..self.table.item_variation_data_count().min(i16::MAX as u16)).filter_map(|number| {
            let members = self.stored_list(number)?.region_indexes();
            let regions = members.iter().map(|member| self.regions.get(usize::from(member.get())));
            (members.len() <= MAX_REGIONS)
                .then(|| Some((number, regions.collect::<Option<_>>()?)))?
        })
    }

    /// In the order of a list that has just these. Otherwise new regions come last: few points move
    /// in them, and so the zeros of the others stand together.
    pub fn arrange(&self, regions: BTreeSet<&Region>) -> Vec<Region> {
        let has_just_these = |list: &Vec<&Region>| {
            list.len() == regions.len() && BTreeSet::from_iter(list.iter().copied()) == regions
        };
        let known = self.usable_lists().map(|(_, list)| list).find(has_just_these);
        let list = known.unwrap_or_else(|| {
            let mut list = Vec::from_iter(regions.iter().copied());
            list.sort_by_key(|region| self.numbers.get(region).copied().unwrap_or(usize::MAX));
            list
        });
        list.into_iter().cloned().collect()
    }

    pub fn records(&self, regions: &[Region]) -> Vec<u8> {
        let corners = regions.iter().flat_map(|r| (0..self.axes).flat_map(|axis| r.extent(axis)));
        corners.flat_map(|at| F2Dot14::from_f32(at as f32).to_be_bytes()).collect()
    }

    pub fn regions_in(&self, records: &[u8]) -> impl Iterator<Item = Region> {
        let span = |span: &[u8]| {
            [0, 2, 4].map(|at| F2Dot14::from_bits(i16_at(span, at).unwrap_or(0)).to_f32().into())
        };
        let records = records.chunks_exact(SPAN_SIZE * self.axes.max(1));
        records.map(move |record| Region::new(record.chunks_exact(SPAN_SIZE).map(span)))
    }

    /// The bytes of each list, which are none for a null offset. `None` if one is cut short.
    fn list_tables(&self) -> Option<Vec<&'a [u8]>> {
        let bytes = |list: ItemVariationData<'a>| {
            list.offset_data().as_bytes().get(..list.delta_sets_byte_range().end)
        };
        let lists = self.table.item_variation_data();
        lists.iter().map(|list| list.map_or(Some(&[][..]), |list| bytes(list.ok()?))).collect()
    }

    /// Whether `later` has all its regions and lists, under the same numbers.
    pub fn survives_in(&self, later: &Store) -> bool {
        self.axes == later.axes
            && later.records.starts_with(self.records)
            && later
                .list_tables()
                .unwrap_or_default()
                .starts_with(&self.list_tables().unwrap_or_default())
    }
}

/// The regions and lists that new charstrings need, as far as they fit.
pub struct Additions<'a> {
    store: &'a Store<'a>,
    numbers: BTreeMap<Region, usize>,
    choices: BTreeMap<Vec<Region>, u16>,
    regions: Vec<Region>,
    lists: Vec<Vec<u8>>,
    /// In bytes.
    room: usize,
}

impl<'a> Additions<'a> {
    pub fn to(store: &'a Store<'a>) -> Self {
        let mut choices = BTreeMap::new();
        for (number, list) in store.usable_lists() {
            choices.entry(list.into_iter().cloned().collect()).or_insert(number);
        }
        let room = store.list_tables().map_or(0, |lists| {
            let lists: usize = lists.iter().map(|list| OFFSET_SIZE + list.len()).sum();
            MAX_SIZE.saturating_sub(HEADER_SIZE + REGIONS_HEADER_SIZE + store.records.len() + lists)
        });
        let numbers = store.numbers.clone();
        Self { store, numbers, choices, regions: Vec::new(), lists: Vec::new(), room }
    }

    /// The `vsindex` for the regions with these records. `None` if there is no room for them.
    pub fn add(&mut self, records: &[u8]) -> Option<u16> {
        let wanted = Vec::from_iter(self.store.regions_in(records));
        if let Some(number) = self.choices.get(&wanted) {
            return Some(*number);
        }
        let new_regions = wanted.iter().filter(|region| !self.numbers.contains_key(region)).count();
        let list_size = OFFSET_SIZE + LIST_HEADER_SIZE + 2 * wanted.len();
        self.room = self.room.checked_sub(list_size + SPAN_SIZE * self.store.axes * new_regions)?;

        // It has no items: the deltas are in the charstrings.
        let mut list = vec![0; 4];
        list.push_u16(wanted.len() as u16);
        for region in &wanted {
            let number = self.numbers.entry(region.clone()).or_insert_with(|| {
                self.regions.push(region.clone());
                self.store.regions.len() + self.regions.len() - 1
            });
            list.push_u16(*number as u16);
        }
        let number = self.store.table.item_variation_data_count() + self.lists.len() as u16;
        self.lists.push(list);
        self.choices.insert(wanted, number);
        Some(number)
    }

    /// The new store. `None` if the old one will do.
    pub fn into_piece(self) -> Option<Piece> {
        let store = self.store;
        let mut lists = store.list_tables().filter(|_| !self.lists.is_empty())?;
        // The stored length is not to be trusted, since most readers pass over it.
        let offsets = store.table.item_variation_data_offsets().iter();
        let list_ends =
            offsets.zip(&lists).map(|(at, list)| at.get().offset().to_u32() as usize + list.len());
        let regions_at = store.table.variation_region_list_offset().to_u32() as usize;
        let regions_end = regions_at + REGIONS_HEADER_SIZE + store.records.len();
        let old_size =
            list_ends.fold(regions_end.max(store.table.min_byte_range().end), usize::max);
        lists.extend(self.lists.iter().map(Vec::as_slice));

        let mut regions = Vec::new();
        regions.push_u16(store.axes as u16);
        regions.push_u16((store.regions.len() + self.regions.len()) as u16);
        regions.extend([store.records, &store.records(&self.regions)].concat());
        let regions_at = HEADER_SIZE + OFFSET_SIZE * lists.len();
        let mut end = regions_at + regions.len();
        let mut data = Vec::new();
        data.push_u16((end + lists.iter().map(|list| list.len()).sum::<usize>()) as u16);
        data.push_u16(store.table.format());
        data.push_u32(regions_at as u32);
        data.push_u16(lists.len() as u16);
        for list in &lists {
            data.push_u32(if list.is_empty() { 0 } else { end as u32 });
            end += list.len();
        }
        data.extend(regions.into_iter().chain(lists.concat()));
        #[cfg(test)]
        let data = spoiled::flipped(Encoder::VariationStore, data, 1);
        Some(Piece::new(store.start..store.start + LENGTH_SIZE + old_size, data))
    }
}
