//! The tables that follow from the glyphs' boxes: `head`, `hhea`, `hmtx`, `vhea`, `vmtx`, and the
//! side bearings in `HVAR` and `VVAR`.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/hmtx>

use kurbo::{Point, Rect};
use read_fonts::types::Tag;

use super::notes::Notes;
use crate::formats::binary::bytes::{Append, i16_at, set_i16, set_u32, size16_at, u16_at, u32_at};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::tags::{HEAD, HHEA, HMTX, HVAR, MAXP, VARC, VHEA, VMTX, VVAR};

pub const HEAD_SIZE: usize = 54;
const HEAD_UNITS_PER_EM: usize = 18;
const HEAD_BOUNDS: usize = 36;
/// `hhea` and `vhea` have the same layout.
const HEADER_SIZE: usize = 36;
const HEADER_EXTREMES: usize = 12;
const HEADER_ADVANCE_COUNT: usize = 34;
/// Where `HVAR` and `VVAR` have the offsets of their two maps of side bearings.
const BEARING_MAPS: [usize; 2] = [12, 16];

/// A box in whole font units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub x_min: i32,
    pub y_min: i32,
    pub x_max: i32,
    pub y_max: i32,
}

impl Bounds {
    /// Keeps sums of a few edges and metrics far from overflow.
    const FARTHEST: f64 = (1 << 24) as f64;

    /// Halves round up, as they do in font compilers.
    pub fn rounding(rect: Rect) -> Self {
        let round = |edge: f64| (edge + 0.5).floor().clamp(-Self::FARTHEST, Self::FARTHEST) as i32;
        let [x_min, y_min, x_max, y_max] = [rect.x0, rect.y0, rect.x1, rect.y1].map(round);
        Self { x_min, y_min, x_max, y_max }
    }

    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = points.next()?;
        Some(Self::rounding(points.fold(Rect::from_points(first, first), |r, p| r.union_pt(p))))
    }

    pub fn of_font(glyphs: &[Option<Self>]) -> Self {
        let union = |a: Self, b: Self| Self {
            x_min: a.x_min.min(b.x_min),
            y_min: a.y_min.min(b.y_min),
            x_max: a.x_max.max(b.x_max),
            y_max: a.y_max.max(b.y_max),
        };
        glyphs.iter().flatten().copied().reduce(union).unwrap_or_default()
    }

    pub fn read(data: &[u8], at: usize) -> Option<Self> {
        let edge = |i: usize| i16_at(data, at + 2 * i).map(i32::from);
        Some(Self { x_min: edge(0)?, y_min: edge(1)?, x_max: edge(2)?, y_max: edge(3)? })
    }

    pub fn edges(self) -> [i32; 4] {
        [self.x_min, self.y_min, self.x_max, self.y_max]
    }

    pub fn write(self, data: &mut [u8], at: usize) {
        for (i, edge) in self.edges().into_iter().enumerate() {
            set_i16(data, at + 2 * i, edge);
        }
    }

    pub fn append_to(self, out: &mut Vec<u8>) {
        self.edges().into_iter().for_each(|edge| out.push_u16(edge as u16));
    }
}

pub fn glyph_count(face: &Face) -> Result<usize, Fault> {
    size16_at(face.require(MAXP, 6)?, 4).ok_or_else(|| Fault::truncated(MAXP))
}

pub fn units_per_em(face: &Face) -> Result<u16, Fault> {
    u16_at(face.require(HEAD, HEAD_SIZE)?, HEAD_UNITS_PER_EM)
        .filter(|units| *units > 0)
        .ok_or_else(|| Fault::in_table(HEAD, "has 0 units per em"))
}

/// The box of all glyphs, as `head` has it.
pub fn font_box(face: &Face) -> Result<Bounds, Fault> {
    Bounds::read(face.require(HEAD, HEAD_SIZE)?, HEAD_BOUNDS).ok_or_else(|| Fault::truncated(HEAD))
}

/// The advances and side bearings of a face in one direction.
pub struct Metrics {
    header_tag: Tag,
    tag: Tag,
    data: Vec<u8>,
    /// Later glyphs repeat the last advance.
    advance_count: usize,
}

impl Metrics {
    /// `None` in a font that is still being built, and has none yet.
    pub fn horizontal(face: &Face) -> Result<Option<Self>, Fault> {
        face.get(HMTX).map(|_| Self::read(face, HHEA, HMTX)).transpose()
    }

    pub fn vertical(face: &Face) -> Result<Option<Self>, Fault> {
        let metrics = face.get(VMTX).map(|_| Self::read(face, VHEA, VMTX)).transpose();
        // Rasterizers ignore a `vmtx` without its header.
        if face.get(VHEA).is_some() { metrics } else { metrics.or(Ok(None)) }
    }

    fn read(face: &Face, header_tag: Tag, tag: Tag) -> Result<Self, Fault> {
        let glyphs = glyph_count(face)?;
        // Until there is a header, the length of the table tells.
        let implied = (face.require(tag, 0)?.len() / 2).saturating_sub(glyphs);
        let advance_count = match face.get(header_tag) {
            None if (1..=glyphs).contains(&implied) => implied,
            _ => size16_at(face.require(header_tag, HEADER_SIZE)?, HEADER_ADVANCE_COUNT)
                .filter(|count| *count > 0)
                .ok_or_else(|| Fault::in_table(header_tag, "declares no advances"))?,
        };
        let data = face.require(tag, 2 * glyphs + 2 * advance_count.min(glyphs))?.to_vec();
        Ok(Self { header_tag, tag, data, advance_count })
    }

    pub fn advance(&self, glyph: usize) -> i32 {
        u16_at(&self.data, 4 * glyph.min(self.advance_count - 1)).map_or(0, i32::from)
    }

    fn bearing_place(&self, glyph: usize) -> usize {
        2 * glyph + 2 * self.advance_count.min(glyph + 1)
    }

    pub fn bearing(&self, glyph: usize) -> i32 {
        i16_at(&self.data, self.bearing_place(glyph)).map_or(0, i32::from)
    }

    fn shift_bearing(&mut self, glyph: usize, by: i32) {
        let (place, bearing) = (self.bearing_place(glyph), self.bearing(glyph));
        set_i16(&mut self.data, place, bearing + by);
    }

    /// Stores the bearings, and the header's extremes for glyphs of these sizes.
    fn store(
        self,
        face: &mut Face,
        sizes: impl Iterator<Item = Option<i32>>,
        all_measured: bool,
    ) -> Result<(), Fault> {
        let known = face.get(self.header_tag).map(|header| {
            [0, 2, 4].map(|at| i16_at(header, HEADER_EXTREMES + at).map_or(0, i32::from))
        });
        let extremes = sizes
            .enumerate()
            .filter_map(|(glyph, size)| {
                let extent = self.bearing(glyph) + size?;
                Some([self.bearing(glyph), self.advance(glyph) - extent, extent])
            })
            .chain(known.filter(|_| !all_measured))
            .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2])]);
        face.replace(self.tag, self.data);
        face.patch(self.header_tag, |header| {
            for (i, value) in extremes.unwrap_or_default().into_iter().enumerate() {
                set_i16(header, HEADER_EXTREMES + 2 * i, value);
            }
            Some(())
        })
    }
}

/// How a glyph's side bearings must change for its outline to stay where it is.
pub struct BearingShift {
    pub glyph: usize,
    pub left: i32,
    pub top: i32,
}

impl BearingShift {
    pub fn between(glyph: usize, old: Option<Bounds>, new: Option<Bounds>) -> Self {
        let (old, new) = (old.unwrap_or_default(), new.unwrap_or_default());
        Self { glyph, left: new.x_min - old.x_min, top: old.y_max - new.y_max }
    }
}

/// Brings a face in line with the new `bounds` of all its glyphs. There is a shift for each glyph
/// whose box or bearing changed; without any, the tables stay as they are. Unless the glyphs are
/// `all_measured`, the font's extremes only widen.
pub fn update(
    face: &mut Face,
    bounds: &[Option<Bounds>],
    shifts: &[BearingShift],
    all_measured: bool,
) -> Result<(), Fault> {
    if shifts.is_empty() {
        return Ok(());
    }
    let all_measured = all_measured && face.get(VARC).is_none();
    if let Some(mut horizontal) = Metrics::horizontal(face)? {
        shifts.iter().for_each(|shift| horizontal.shift_bearing(shift.glyph, shift.left));
        horizontal.store(
            face,
            bounds.iter().map(|b| b.map(|b| b.x_max - b.x_min)),
            all_measured,
        )?;
    }
    if let Some(mut vertical) = Metrics::vertical(face)? {
        shifts.iter().for_each(|shift| vertical.shift_bearing(shift.glyph, shift.top));
        vertical.store(face, bounds.iter().map(|b| b.map(|b| b.y_max - b.y_min)), all_measured)?;
    }
    let known = Some(font_box(face)?).filter(|_| !all_measured);
    face.patch(HEAD, |head| {
        Bounds::of_font(&[Some(Bounds::of_font(bounds)), known]).write(head, HEAD_BOUNDS);
        Some(())
    })
}

/// Side bearings vary with the boxes, which a change can move. Without these optional maps they are
/// taken from the outlines.
pub fn drop_bearing_maps(face: &mut Face, notes: &mut Notes) -> Result<(), Fault> {
    let has_maps = |face: &Face, tag: Tag| {
        face.get(tag)
            .is_some_and(|table| BEARING_MAPS.iter().any(|&at| u32_at(table, at).unwrap_or(0) != 0))
    };
    for tag in [HVAR, VVAR] {
        if has_maps(face, tag) {
            face.patch(tag, |table| {
                let header = table.get_mut(..BEARING_MAPS[1] + 4)?;
                BEARING_MAPS.into_iter().for_each(|at| set_u32(header, at, 0));
                Some(())
            })?;
            notes.about_font(format!(
                "dropped the side bearings in '{tag}': they now come from the outlines"
            ));
        }
    }
    Ok(())
}
