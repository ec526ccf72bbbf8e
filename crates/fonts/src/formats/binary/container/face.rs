//! One font of a file, as a list of tables that can be replaced without copying the rest.

use std::sync::Arc;

use read_fonts::types::Tag;
use read_fonts::{FontData, TableProvider};

use crate::formats::binary::fault::Fault;

#[derive(Clone)]
pub struct Table<'a> {
    pub tag: Tag,
    /// Where the input has it. Faces that share a table have the same origin.
    pub origin: usize,
    input: &'a [u8],
    replacement: Option<Arc<Vec<u8>>>,
}

impl<'a> Table<'a> {
    pub fn new(tag: Tag, origin: usize, input: &'a [u8]) -> Self {
        Self { tag, origin, input, replacement: None }
    }

    pub fn data(&self) -> &[u8] {
        self.replacement.as_deref().map_or(self.input, Vec::as_slice)
    }

    fn holds(&self, data: &[u8]) -> bool {
        std::ptr::eq(self.data(), data) || self.data() == data
    }
}

#[derive(Clone)]
pub struct Face<'a> {
    /// The sfnt version: `OTTO`, `true` or 1.0.
    pub flavor: u32,
    /// By ascending tag.
    pub tables: Vec<Table<'a>>,
    changed: bool,
}

impl<'a> Face<'a> {
    pub fn new(flavor: u32, mut tables: Vec<Table<'a>>) -> Result<Self, Fault> {
        tables.sort_by_key(|table| table.tag);
        match tables.windows(2).find(|pair| pair[0].tag == pair[1].tag) {
            Some(pair) => Err(Fault::in_table(pair[0].tag, "is listed twice")),
            None => Ok(Self { flavor, tables, changed: false }),
        }
    }

    pub fn table(&self, tag: Tag) -> Option<&Table<'a>> {
        self.tables.iter().find(|table| table.tag == tag)
    }

    pub fn get(&self, tag: Tag) -> Option<&[u8]> {
        self.table(tag).map(Table::data)
    }

    /// A table that must be there, and at least `length` bytes long.
    pub fn require(&self, tag: Tag, length: usize) -> Result<&[u8], Fault> {
        match self.get(tag) {
            None => Err(Fault::in_table(tag, "is missing")),
            Some(data) if data.len() < length => Err(Fault::in_table(
                tag,
                format!("is truncated: it has {} bytes and needs {length}", data.len()),
            )),
            Some(data) => Ok(data),
        }
    }

    pub fn is_changed(&self) -> bool {
        self.changed
    }

    /// Replaces a table that the face has.
    pub fn replace(&mut self, tag: Tag, data: impl Into<Arc<Vec<u8>>>) {
        let data = data.into();
        if let Some(table) = self.tables.iter_mut().find(|t| t.tag == tag && !t.holds(&data)) {
            table.replacement = Some(data);
            self.changed = true;
        }
    }

    /// Changes a copy of the table, if the face has it. `None` from `change` means it is malformed.
    pub fn patch(
        &mut self,
        tag: Tag,
        change: impl FnOnce(&mut Vec<u8>) -> Option<()>,
    ) -> Result<(), Fault> {
        if let Some(mut data) = self.get(tag).map(<[u8]>::to_vec) {
            change(&mut data).ok_or_else(|| Fault::truncated(tag))?;
            self.replace(tag, data);
        }
        Ok(())
    }

    /// Returns whether the face had the table.
    pub fn remove(&mut self, tag: Tag) -> bool {
        let had = self.table(tag).is_some();
        self.tables.retain(|table| table.tag != tag);
        self.changed |= had;
        had
    }
}

/// The tables as the input has them.
impl<'a> TableProvider<'a> for Face<'a> {
    fn data_for_tag(&self, tag: Tag) -> Option<FontData<'a>> {
        self.table(tag).map(|table| FontData::new(table.input))
    }
}

/// The tables of some faces, each once.
pub struct Pool<'a> {
    /// In the input's order.
    pub tables: Vec<&'a Table<'a>>,
    /// For each face, the place in `tables` of each of its own.
    pub members: Vec<Vec<usize>>,
}

impl<'a> Pool<'a> {
    /// Tables that were shared stay shared, unless their faces changed them in different ways.
    pub fn new(faces: &'a [Face<'a>]) -> Self {
        let mut members: Vec<_> = faces.iter().map(|face| vec![0; face.tables.len()]).collect();
        let mut uses = Vec::new();
        for (face_index, face) in faces.iter().enumerate() {
            uses.extend(face.tables.iter().enumerate().map(|(i, table)| (table, face_index, i)));
        }
        uses.sort_by_key(|(table, ..)| (table.origin, table.tag));

        let mut tables: Vec<&Table> = Vec::new();
        for sharers in uses.chunk_by(|a, b| (a.0.origin, a.0.tag) == (b.0.origin, b.0.tag)) {
            let first = tables.len();
            for &(table, face, slot) in sharers {
                let known = (first..tables.len()).find(|&i| tables[i].holds(table.data()));
                members[face][slot] = known.unwrap_or_else(|| {
                    tables.push(table);
                    tables.len() - 1
                });
            }
        }
        Self { tables, members }
    }
}
