//! The WOFF2 transform of `glyf`: like fields of all glyphs are gathered, to compress better.
//!
//! <https://www.w3.org/TR/WOFF2/#glyf_table_format>

use super::records::{Record, Records};
use super::simple::Simple;
use crate::formats::binary::bytes::{Append, push_short};
use crate::formats::binary::container::Face;
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};
use crate::formats::binary::tables::metrics::Bounds;

const HAS_OVERLAP_BITMAP: u16 = 1;
const OFF_CURVE: u8 = 0x80;

#[derive(Default)]
struct Streams {
    contour_counts: Vec<u8>,
    point_counts: Vec<u8>,
    flags: Vec<u8>,
    glyphs: Vec<u8>,
    components: Vec<u8>,
    /// A bit for each glyph whose box is stored, then those boxes.
    boxes: Vec<u8>,
    instructions: Vec<u8>,
}

/// `None` if a glyph is malformed or cubic: the table is then stored as it is.
pub fn transform(face: &Face) -> Option<Vec<u8>> {
    let records = Records::read(face).ok()?;
    let count = records.len();
    let mut streams = Streams { boxes: vec![0; 4 * count.div_ceil(32)], ..Default::default() };
    let mut overlaps = vec![0; count.div_ceil(8)];
    let set_bit = |bitmap: &mut [u8], index: usize| bitmap[index / 8] |= 0x80 >> (index % 8);
    for index in 0..count {
        let (contour_count, drawn_bounds, instructions) = match records.parse(index).ok()? {
            Record::Empty => (0, None, None),
            Record::Simple(simple) => {
                if simple.is_flagged() {
                    set_bit(&mut overlaps, index);
                }
                let bounds = streams.push_points(&simple)?;
                (simple.contour_count() as u16, Some(bounds), Some(simple.instructions))
            }
            Record::Composite(composite) => {
                streams.components.extend_from_slice(composite.component_bytes);
                (u16::MAX, None, composite.instructions)
            }
        };
        streams.contour_counts.push_u16(contour_count);
        if let Some(instructions) = instructions {
            push_short(&mut streams.glyphs, instructions.len() as u16);
            streams.instructions.extend_from_slice(instructions);
        }
        if let Some(bounds) = records.bounds(index).filter(|stored| Some(*stored) != drawn_bounds) {
            set_bit(&mut streams.boxes, index);
            bounds.append_to(&mut streams.boxes);
        }
    }

    let has_overlaps = overlaps.iter().any(|byte| *byte != 0);
    let mut out = vec![0, 0];
    out.push_u16(if has_overlaps { HAS_OVERLAP_BITMAP } else { 0 });
    out.push_u16(count as u16);
    out.push_u16(records.long_offsets.into());
    let Streams { contour_counts, point_counts, flags, glyphs, components, boxes, instructions } =
        streams;
    #[cfg(test)]
    let flags = spoiled::flipped(Encoder::Woff2, flags, 1);
    let in_order = [contour_counts, point_counts, flags, glyphs, components, boxes, instructions];
    in_order.iter().for_each(|stream| out.push_u32(stream.len() as u32));
    in_order.iter().for_each(|stream| out.extend_from_slice(stream));
    if has_overlaps {
        out.extend(overlaps);
    }
    Some(out)
}

impl Streams {
    /// Returns the box that the decoder will compute.
    fn push_points(&mut self, simple: &Simple) -> Option<Bounds> {
        let shape = simple.decode().ok().filter(|shape| !shape.has_cubics)?;
        for contour in shape.contours() {
            push_short(&mut self.point_counts, contour.len().try_into().ok()?);
        }
        let (mut x, mut y) = (0, 0);
        for (point, on_curve) in shape.points.iter().zip(&shape.on_curve) {
            let (dx, dy) = (point.x as i32 - x, point.y as i32 - y);
            (x, y) = (x + dx, y + dy);
            let flag = push_step(&mut self.glyphs, dx, dy);
            self.flags.push(if *on_curve { flag } else { flag | OFF_CURVE });
        }
        Bounds::around(shape.points)
    }
}

/// Appends a step between two points in its shortest form, and returns the flag for that form.
///
/// <https://www.w3.org/TR/WOFF2/#triplet_decoding>
fn push_step(out: &mut Vec<u8>, dx: i32, dy: i32) -> u8 {
    let (x, y) = (dx.unsigned_abs(), dy.unsigned_abs());
    let (x_sign, y_sign) = (u32::from(dx >= 0), u32::from(dy >= 0));
    let signs = x_sign + 2 * y_sign;
    let (flag, bits, length) = match (x, y) {
        (0, 0..1280) => (2 * (y / 256) + y_sign, y, 1),
        (0..1280, 0) => (10 + 2 * (x / 256) + x_sign, x, 1),
        (1..=64, 1..=64) => {
            let (x, y) = (x - 1, y - 1);
            (20 + 16 * (x / 16) + 4 * (y / 16) + signs, 16 * (x % 16) + y % 16, 1)
        }
        (1..=768, 1..=768) => {
            let (x, y) = (x - 1, y - 1);
            (84 + 12 * (x / 256) + 4 * (y / 256) + signs, 256 * (x % 256) + y % 256, 2)
        }
        (0..4096, 0..4096) => (120 + signs, x << 12 | y, 3),
        _ => (124 + signs, x << 16 | y, 4),
    };
    out.extend_from_slice(&bits.to_be_bytes()[4 - length..]);
    flag as u8
}
