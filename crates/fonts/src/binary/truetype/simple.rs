//! A glyph made of contours, as `glyf` stores it.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/glyf#simple-glyph-description>

use read_fonts::tables::glyf::{PointFlags, SimpleGlyph};
use read_fonts::{FontData, FontRead};

use super::records::{BOUNDS, HEADER_SIZE};
use super::shape::Shape;
use crate::binary::bytes::{Append, set_u16, size16_at, slice_at};
use crate::binary::fault::GlyphFault;
use crate::binary::metrics::Bounds;
use crate::glyph_set::GlyphError;
use crate::outline::{EditedContour, EditedPoint, PointKind};

const ON_CURVE: u8 = 0x01;
/// The bits for y are one higher than these two for x.
const X_SHORT: u8 = 0x02;
const X_SAME_OR_POSITIVE: u8 = 0x10;
const REPEAT: u8 = 0x08;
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
        Some(record)
    }
}

/// A record without instructions. It is empty if there are no points.
pub fn encode(contours: &[EditedContour]) -> Result<Vec<u8>, GlyphError> {
    let too_many = |_| GlyphError("the result has more points than TrueType can store".into());
    let most_points: usize = contours.iter().map(|contour| contour.points.len()).sum();
    let mut record = Vec::with_capacity(HEADER_SIZE + 2 * contours.len() + 2 + most_points);
    record.resize(HEADER_SIZE, 0);
    let mut points = PointWriter::with_capacity(most_points);
    for contour in contours.iter().filter(|contour| !contour.points.is_empty()) {
        for (i, edited) in contour.points.iter().enumerate() {
            if !is_implied(&contour.points, i) {
                let point = edited.point;
                points.push([point.x, point.y], point.kind != PointKind::OffCurve)?;
            }
        }
        record.push_u16(u16::try_from(points.count).map_err(too_many)? - 1);
    }
    if points.count == 0 {
        return Ok(Vec::new());
    }
    let contour_count = i16::try_from((record.len() - HEADER_SIZE) / 2).map_err(too_many)?;
    set_u16(&mut record, 0, contour_count as u16);
    let ([x_min, y_min], [x_max, y_max]) = (points.low, points.high);
    Bounds { x_min, y_min, x_max, y_max }.write(&mut record, BOUNDS);
    let [x, y] = &points.coordinates;
    Ok([record.as_slice(), &[0, 0], &points.flags, x, y].concat())
}

/// Whether a point lies midway between two handles and was not stored in the input either.
fn is_implied(points: &[EditedPoint], i: usize) -> bool {
    let EditedPoint { point, source } = points[i];
    if source.is_some() || point.kind == PointKind::OffCurve {
        return false;
    }
    let before = points[i.checked_sub(1).unwrap_or(points.len() - 1)].point;
    let after = points.get(i + 1).unwrap_or(&points[0]).point;
    before.kind == PointKind::OffCurve
        && after.kind == PointKind::OffCurve
        && (before.x + after.x, before.y + after.y) == (2.0 * point.x, 2.0 * point.y)
}

/// Packs points straight into their three arrays. This runs for every point of a changed font, which
/// is why it does not go through the owned glyph of `write-fonts`.
struct PointWriter {
    flags: Vec<u8>,
    coordinates: [Vec<u8>; 2],
    count: usize,
    last: [i32; 2],
    low: [i32; 2],
    high: [i32; 2],
    /// The last flag, and how often it has been repeated.
    run: Option<(u8, u8)>,
}

impl PointWriter {
    fn with_capacity(points: usize) -> Self {
        Self {
            flags: Vec::with_capacity(points),
            coordinates: [(); 2].map(|()| Vec::with_capacity(2 * points)),
            count: 0,
            last: [0; 2],
            low: [i32::MAX; 2],
            high: [i32::MIN; 2],
            run: None,
        }
    }

    fn push(&mut self, point: [f64; 2], on_curve: bool) -> Result<(), GlyphError> {
        let mut flag = if on_curve { ON_CURVE } else { 0 };
        for (axis, exact) in point.into_iter().enumerate() {
            let value = i32::from(exact as i16);
            let step = value - self.last[axis];
            if f64::from(value) != exact || i16::try_from(step).is_err() {
                let [x, y] = point;
                return Err(GlyphError(format!("TrueType cannot store the point ({x}, {y})")));
            }
            let out = &mut self.coordinates[axis];
            // Without branches: which form comes next cannot be predicted.
            let (is_long, is_zero) = (step.abs() > 255, step == 0);
            let bytes = if is_long { step as u16 } else { (step.unsigned_abs() << 8) as u16 };
            out.push_u16(bytes);
            out.truncate(out.len() - usize::from(!is_long) - usize::from(is_zero));
            let form = (X_SHORT * u8::from(!is_long & !is_zero))
                | (X_SAME_OR_POSITIVE * u8::from(!is_long & (step >= 0)));
            flag |= form << axis;
            self.last[axis] = value;
            self.low[axis] = self.low[axis].min(value);
            self.high[axis] = self.high[axis].max(value);
        }
        self.push_flag(flag);
        self.count += 1;
        Ok(())
    }

    fn push_flag(&mut self, flag: u8) {
        match &mut self.run {
            Some((last, repeats)) if *last == flag && *repeats < u8::MAX => {
                self.flags.truncate(self.flags.len() - if *repeats == 0 { 1 } else { 2 });
                *repeats += 1;
                self.flags.extend([flag | REPEAT, *repeats]);
            }
            _ => {
                self.flags.push(flag);
                self.run = Some((flag, 0));
            }
        }
    }
}
