//! `glyf` and `loca` as one record for each glyph, so that untouched glyphs keep their bytes.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/loca>

use std::borrow::Cow;
use std::sync::Arc;

use super::composite::{Composite, Part};
use super::shape::{Shape, Shapes};
use super::simple::Simple;
use crate::formats::binary::bytes::{
    Append, concat_padded, i16_at, set_u16, size16_at, size32_at, u16_at,
};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::{Fault, GlyphFault};
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};
use crate::formats::binary::tables::metrics::{self, Bounds, HEAD_SIZE};
use crate::formats::binary::tags::{GLYF, HEAD, LOCA};
use crate::model::limits::COMPONENT_DEPTH;

/// The contour count and the box.
pub const HEADER_SIZE: usize = 10;
pub const BOUNDS: usize = 2;
const HEAD_LOCA_FORMAT: usize = 50;
const HEAD_GLYF_FORMAT: usize = 52;
const MAX_SHORT_OFFSET: usize = 2 * u16::MAX as usize;
pub const TRUNCATED: GlyphFault = GlyphFault::Damaged("its data is truncated");

pub enum Record<'a> {
    Empty,
    Simple(Simple<'a>),
    Composite(Composite<'a>),
}

#[derive(Clone)]
pub struct Records<'a> {
    records: Vec<Cow<'a, [u8]>>,
    pub long_offsets: bool,
    /// What the input pads its records to.
    alignment: usize,
}

impl<'a> Records<'a> {
    /// Also refuses a `head` that names formats which cannot be read.
    pub fn has_long_offsets(face: &Face) -> Result<bool, Fault> {
        let head = face.require(HEAD, HEAD_SIZE)?;
        let long_offsets = match u16_at(head, HEAD_LOCA_FORMAT) {
            Some(format @ 0..=1) => format == 1,
            _ => return Err(Fault::in_table(HEAD, "names an unknown format for 'loca'")),
        };
        if u16_at(head, HEAD_GLYF_FORMAT) != Some(0) {
            return Err(Fault::in_table(
                HEAD,
                "names a 'glyf' format other than 0, the quadratic one",
            ));
        }
        Ok(long_offsets)
    }

    pub fn read(face: &'a Face) -> Result<Self, Fault> {
        let long_offsets = Self::has_long_offsets(face)?;
        let count = metrics::glyph_count(face)?;
        let loca = face.require(LOCA, (count + 1) * if long_offsets { 4 } else { 2 })?;
        let glyf = face.require(GLYF, 0)?;
        let offset = |i: usize| match long_offsets {
            true => size32_at(loca, 4 * i),
            false => size16_at(loca, 2 * i).map(|half| 2 * half),
        };
        let offsets: Vec<usize> = (0..=count).map_while(offset).collect();
        let record = |(i, span): (usize, &[usize])| match glyf.get(span[0]..span[1]) {
            Some(record) => Ok(Cow::Borrowed(record)),
            None if span[0] > span[1] => {
                Err(Fault::in_table(LOCA, format!("runs backwards at glyph {i}")))
            }
            None => Err(Fault::in_table(LOCA, format!("puts glyph {i} past the end of 'glyf'"))),
        };
        Ok(Self {
            records: offsets.windows(2).enumerate().map(record).collect::<Result<_, _>>()?,
            long_offsets,
            alignment: 1 << offsets.iter().fold(4, |bits, offset| bits | offset).trailing_zeros(),
        })
    }

    pub fn single(record: &'a [u8]) -> Self {
        Self { records: vec![record.into()], long_offsets: true, alignment: 1 }
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn bytes(&self, index: usize) -> &[u8] {
        &self.records[index]
    }

    /// Negative for a composite.
    pub fn contour_count(&self, index: usize) -> i16 {
        i16_at(&self.records[index], 0).unwrap_or(0)
    }

    pub fn parse(&self, index: usize) -> Result<Record<'_>, GlyphFault> {
        let record = &*self.records[index];
        match self.contour_count(index) {
            0 => Some(Record::Empty),
            ..0 => Composite::parse(record).map(Record::Composite),
            contours => Simple::parse(record, contours as usize).map(Record::Simple),
        }
        .ok_or(TRUNCATED)
    }

    pub fn composite(&self, index: usize) -> Option<Composite<'_>> {
        (self.contour_count(index) < 0).then(|| Composite::parse(&self.records[index]))?
    }

    /// The components whose base exists.
    pub fn parts(&self, index: usize) -> impl Iterator<Item = Part> {
        let parts = self.composite(index).map(|composite| composite.parts).unwrap_or_default();
        parts.into_iter().filter(|part| part.base < self.len())
    }

    /// The box in the record's header; `None` for an empty glyph.
    pub fn bounds(&self, index: usize) -> Option<Bounds> {
        Bounds::read(&self.records[index], BOUNDS).filter(|_| self.contour_count(index) != 0)
    }

    /// The glyph whose origin and advance a rasterizer uses for this one, by `USE_MY_METRICS`.
    pub fn metrics_source(&self, index: usize) -> usize {
        let next =
            |glyph: &usize| Some(self.parts(*glyph).filter(Part::gives_metrics).last()?.base);
        std::iter::successors(Some(index), next).take(COMPONENT_DEPTH + 1).last().unwrap_or(index)
    }

    /// Marks the glyphs that are marked or use one that is, at any depth.
    pub fn with_users(&self, marked: &[bool]) -> Vec<bool> {
        let mut uses: Vec<(usize, usize)> = (0..self.len())
            .flat_map(|user| self.parts(user).map(move |part| (part.base, user)))
            .collect();
        uses.sort_unstable();
        let mut reached = marked.to_vec();
        let mut pending: Vec<usize> = (0..self.len()).filter(|index| marked[*index]).collect();
        while let Some(base) = pending.pop() {
            let from = uses.partition_point(|(other, _)| *other < base);
            for &(_, user) in uses[from..].iter().take_while(|(other, _)| *other == base) {
                if !std::mem::replace(&mut reached[user], true) {
                    pending.push(user);
                }
            }
        }
        reached
    }

    pub fn set(&mut self, index: usize, record: impl Into<Cow<'a, [u8]>>) {
        self.records[index] = record.into();
    }

    /// The record must have a header.
    pub fn set_bounds(&mut self, index: usize, bounds: Bounds) {
        bounds.write(self.records[index].to_mut(), BOUNDS);
    }

    /// Gives the faces new `glyf` and `loca` tables.
    pub fn store(&self, faces: &mut [&mut Face]) -> Result<(), Fault> {
        let padded = |record: &Cow<[u8]>| record.len().next_multiple_of(self.alignment);
        let size: usize = self.records.iter().map(padded).sum();
        let long_offsets = self.long_offsets || size > MAX_SHORT_OFFSET;
        let mut end = 0;
        let mut loca = vec![0; if long_offsets { 4 } else { 2 }];
        for record in &self.records {
            end += padded(record);
            match long_offsets {
                true => loca.push_u32(end as u32),
                false => loca.push_u16((end / 2) as u16),
            }
        }
        let mut glyf = concat_padded(&self.records, self.alignment);
        if glyf.is_empty() {
            // Browsers refuse a table of no length.
            glyf.push(0);
        }
        #[cfg(test)]
        let loca = spoiled::flipped(Encoder::Loca, loca, 3);
        let (glyf, loca) = (Arc::new(glyf), Arc::new(loca));
        for face in faces {
            face.replace(GLYF, glyf.clone());
            face.replace(LOCA, loca.clone());
            face.patch(HEAD, |head| {
                set_u16(head.get_mut(..HEAD_SIZE)?, HEAD_LOCA_FORMAT, long_offsets.into());
                Some(())
            })?;
        }
        Ok(())
    }
}

impl Shapes for Records<'_> {
    fn count(&self) -> usize {
        self.len()
    }

    fn shape(&self, index: usize) -> Result<Shape, GlyphFault> {
        match self.parse(index)? {
            Record::Empty => Ok(Shape::default()),
            Record::Simple(simple) => simple.decode(),
            Record::Composite(composite) => {
                Ok(Shape { parts: composite.parts, ..Shape::default() })
            }
        }
    }
}
