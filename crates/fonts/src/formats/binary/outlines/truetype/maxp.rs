//! The maxima by which a rasterizer sizes its buffers.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/maxp>

use crate::formats::binary::bytes::{set_u16, size16_at};
use crate::formats::binary::tables::glyf::records::{Record, Records};
use crate::model::limits::COMPONENT_DEPTH;

/// Version 0.5 is shorter, and has none of the fields below.
const FULL_SIZE: usize = 32;
/// Points and contours of simple glyphs, the same of composites, components, and their depth.
const OUTLINE_FIELDS: [usize; 6] = [6, 8, 10, 12, 28, 30];
const ZONES: usize = 14;
/// From the twilight points to the size of instructions.
const HINTING_FIELDS: std::ops::Range<usize> = 16..28;

#[derive(Clone, Copy, Default)]
struct Size {
    points: usize,
    contours: usize,
    parts: usize,
    depth: usize,
}

pub struct Maxima {
    values: [usize; 6],
    /// False if some glyph could not be measured. No maximum is lowered then.
    complete: bool,
}

impl Maxima {
    pub fn of(records: &Records) -> Self {
        let mut known = vec![None; records.len()];
        let mut maxima = Self { values: [0; 6], complete: true };
        for index in 0..records.len() {
            let values = match measure(records, index, 0, &mut known) {
                Some(Size { points, contours, parts: 0, .. }) => [points, contours, 0, 0, 0, 0],
                Some(Size { points, contours, parts, depth }) => {
                    [0, 0, points, contours, parts, depth]
                }
                None => {
                    maxima.complete = false;
                    continue;
                }
            };
            maxima.values = std::array::from_fn(|i| maxima.values[i].max(values[i]));
        }
        maxima
    }

    pub fn write(&self, maxp: &mut [u8]) {
        if maxp.len() >= FULL_SIZE {
            for (field, value) in OUTLINE_FIELDS.into_iter().zip(self.values) {
                let least = size16_at(maxp, field).filter(|_| !self.complete).unwrap_or(0);
                set_u16(maxp, field, value.max(least).try_into().unwrap_or(u16::MAX));
            }
        }
    }
}

fn measure(
    records: &Records,
    index: usize,
    depth: usize,
    known: &mut [Option<Option<Size>>],
) -> Option<Size> {
    if depth > COMPONENT_DEPTH {
        return None;
    }
    if let Some(size) = known[index] {
        return size;
    }
    // Until it is measured, so that a cycle ends here.
    known[index] = Some(None);
    let mut size = Size::default();
    match records.parse(index).ok()? {
        Record::Empty => {}
        Record::Simple(simple) => {
            (size.points, size.contours) = (simple.point_count(), simple.contour_count());
        }
        Record::Composite(composite) => {
            size.parts = composite.parts.len();
            for part in records.parts(index) {
                let base = measure(records, part.base, depth + 1, known)?;
                size.points = size.points.saturating_add(base.points);
                size.contours = size.contours.saturating_add(base.contours);
                size.depth = size.depth.max(base.depth + 1);
            }
        }
    }
    known[index] = Some(Some(size));
    Some(size)
}

/// For a font without any instructions.
pub fn clear_hinting(maxp: &mut [u8]) {
    if maxp.len() >= FULL_SIZE {
        set_u16(maxp, ZONES, 1);
        maxp[HINTING_FIELDS].fill(0);
    }
}
