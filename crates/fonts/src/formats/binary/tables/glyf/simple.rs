//! A glyph made of contours, as `glyf` stores it.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/glyf#simple-glyph-description>

use read_fonts::tables::glyf::{PointFlags, SimpleGlyph};
use read_fonts::{FontData, FontRead};

use super::records::HEADER_SIZE;
use super::shape::Shape;
use crate::formats::binary::bytes::{size16_at, slice_at};
use crate::formats::binary::fault::GlyphFault;
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};

pub const ON_CURVE: u8 = 0x01;
/// The bits for y are one higher than these two for x.
pub const X_SHORT: u8 = 0x02;
pub const X_SAME_OR_POSITIVE: u8 = 0x10;
pub const REPEAT: u8 = 0x08;
const OVERLAP_SIMPLE: u8 = 0x40;

pub struct Simple<'a> {
    record: &'a [u8],
    contour_ends: &'a [u8],
    pub instructions: &'a [u8],
    /// The flags, then the coordinates, then any padding.
    point_data: &'a [u8],
}

impl<'a> Simple<'a> {
    pub fn parse(record: &'a [u8], contour_count: usize) -> Option<Self> {
        let contour_ends = slice_at(record, HEADER_SIZE, 2 * contour_count)?;
        let rest = &record[HEADER_SIZE + contour_ends.len()..];
        let (instructions, point_data) = rest.get(2..)?.split_at_checked(size16_at(rest, 0)?)?;
        Some(Self { record, contour_ends, instructions, point_data })
    }

    pub fn contour_count(&self) -> usize {
        self.contour_ends.len() / 2
    }

    fn ends(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.contour_ends
            .chunks_exact(2)
            .map(|end| usize::from(end[0]) * 256 + usize::from(end[1]) + 1)
    }

    pub fn point_count(&self) -> usize {
        self.ends().next_back().unwrap_or(0)
    }

    pub fn is_flagged(&self) -> bool {
        self.point_data.first().is_some_and(|flag| flag & OVERLAP_SIMPLE != 0)
    }

    pub fn decode(&self) -> Result<Shape, GlyphFault> {
        let ends: Vec<usize> = self.ends().collect();
        if !ends.is_sorted() {
            return Err(GlyphFault::Damaged("its contours end out of order"));
        }
        let mut points = vec![read_fonts::types::Point::<i32>::default(); self.point_count()];
        let mut flags = vec![PointFlags::default(); points.len()];
        SimpleGlyph::read(FontData::new(self.record))
            .and_then(|glyph| glyph.read_points_fast(&mut points, &mut flags))
            .map_err(|_| GlyphFault::Damaged("its points are truncated"))?;
        Ok(Shape {
            points: points.iter().map(|p| kurbo::Point::new(p.x.into(), p.y.into())).collect(),
            on_curve: flags.iter().map(|flag| flag.is_on_curve()).collect(),
            has_cubics: flags.iter().fold(false, |any, flag| any | flag.is_off_curve_cubic()),
            ends,
            parts: Vec::new(),
        })
    }

    /// The flags' places in `point_data`, and the length of that data without padding.
    fn measure_points(&self) -> Option<(Vec<usize>, usize)> {
        let (mut places, mut at, mut coordinates) = (Vec::new(), 0, 0);
        let mut left = self.point_count();
        while left > 0 {
            let flag = *self.point_data.get(at)?;
            places.push(at);
            let mut count = 1;
            if flag & REPEAT != 0 {
                at += 1;
                count = left.min(1 + usize::from(*self.point_data.get(at)?));
            }
            let width = |flag: u8| match (flag & X_SHORT, flag & X_SAME_OR_POSITIVE) {
                (0, 0) => 2,
                (0, _) => 0,
                _ => 1,
            };
            coordinates += count * (width(flag) + width(flag >> 1));
            (at, left) = (at + 1, left - count);
        }
        (at + coordinates <= self.point_data.len()).then_some((places, at + coordinates))
    }

    pub fn without_instructions(&self) -> Option<Vec<u8>> {
        let header = &self.record[..HEADER_SIZE + self.contour_ends.len()];
        Some([header, &[0, 0], &self.point_data[..self.measure_points()?.1]].concat())
    }

    /// The same record with the overlap flag on its first point alone, or on none.
    pub fn with_flag(&self, overlaps: bool) -> Option<Vec<u8>> {
        let (places, length) = self.measure_points()?;
        let start = self.record.len() - self.point_data.len();
        let mut record = self.record.to_vec();
        places.iter().for_each(|place| record[start + place] &= !OVERLAP_SIMPLE);
        if overlaps {
            let flag = record[start];
            // The first point leaves its run, or the overlap flag would repeat with it.
            match (flag & REPEAT != 0).then(|| record[start + 1]) {
                None | Some(0) => {}
                Some(1) => record[start..start + 2].fill(flag & !REPEAT),
                Some(_) => {
                    record.truncate(start + length);
                    record[start + 1] -= 1;
                    record.insert(start, flag & !REPEAT);
                }
            }
            record[start] |= OVERLAP_SIMPLE;
        }
        #[cfg(test)]
        let record =
            spoiled::flipped(Encoder::OverlapFlag, record, self.point_data.len() - length + 1);
        Some(record)
    }
}
