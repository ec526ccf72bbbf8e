//! The largest scale at which `COLR` paints each glyph, which magnifies its rounding as much.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/colr>
//!
//! Fixed transforms are multiplied out, so their scale is exact. For one that varies it is an upper
//! bound: each value is taken with all of its deltas of one sign.

use std::collections::{BTreeMap, HashSet};
use std::f64::consts::PI;

use kurbo::Affine;
use read_fonts::tables::colr::{Colr, Paint};
use read_fonts::tables::variations::DeltaSetIndex;
use read_fonts::types::GlyphId;
use read_fonts::{FontData, FontRead};

use crate::formats::binary::bytes::{i16_at, u16_at, u32_at};

/// Paints and deltas that are visited. A full set of emoji has about 200,000 paints.
const MAX_STEPS: usize = 1 << 22;
/// Paints within paints. HarfBuzz draws 64.
const MAX_DEPTH: usize = 256;
/// Stands for any scale beyond it, such as that of a skew by a right angle.
const MAX_SCALE: f64 = 1e9;
const NO_VARIATION: u32 = u32::MAX;

/// By glyph. `None` if the table is malformed, of an unknown kind, or past a limit.
pub fn largest_scales(table: &[u8]) -> Option<BTreeMap<usize, f64>> {
    match u16_at(table, 0)? {
        0 => return Some(BTreeMap::new()),
        1 => {}
        _ => return None,
    }
    let colr = Colr::read(FontData::new(table)).ok()?;
    let Some(list) = colr.base_glyph_list().transpose().ok()? else { return Some(BTreeMap::new()) };
    let (scales, seen, path) = Default::default();
    let mut walk = Walk { colr, scales, seen, path, steps_left: MAX_STEPS };
    for record in list.base_glyph_paint_records() {
        walk.visit(bytes(&record.paint(list.offset_data()).ok()?), Scale::ONE)?;
    }
    Some(walk.scales)
}

/// From a paint to the end of the table.
fn bytes<'a>(paint: &Paint<'a>) -> &'a [u8] {
    paint.offset_data().as_bytes()
}

fn u24_at(data: &[u8], at: usize) -> Option<usize> {
    Some(usize::from(*data.get(at)?) << 16 | usize::from(u16_at(data, at + 1)?))
}

fn follow(paint: &[u8], offset_at: usize) -> Option<&[u8]> {
    paint.get(u24_at(paint, offset_at)?..)
}

/// The transforms above a paint.
#[derive(Clone, Copy)]
struct Scale {
    /// Bounds those down to the last that varies.
    bound: f64,
    /// The product of those after it.
    fixed: Affine,
}

impl Scale {
    const ONE: Self = Self { bound: 1.0, fixed: Affine::IDENTITY };

    fn largest(self) -> f64 {
        (self.bound * self.fixed.spectral_norm()).min(MAX_SCALE)
    }

    /// Adds a transform whose values lie in these ranges, and which is largest at their ends.
    fn then<const N: usize>(
        self,
        ranges: [[f64; 2]; N],
        transform: fn([f64; N]) -> Affine,
    ) -> Self {
        let corner = |ends: usize| transform(std::array::from_fn(|i| ranges[i][ends >> i & 1]));
        if ranges.iter().all(|[least, most]| least == most) {
            return Self { fixed: self.fixed * corner(0), ..self };
        }
        let most = (0..1 << N).map(|ends| corner(ends).spectral_norm()).fold(0.0, f64::max);
        Self { bound: self.largest() * most, ..Self::ONE }
    }
}

struct Walk<'a> {
    colr: Colr<'a>,
    scales: BTreeMap<usize, f64>,
    /// The paints with several children, each with a scale at which it was visited. A paint goes by
    /// its distance from the end of the table.
    seen: HashSet<(usize, [u64; 5])>,
    path: Vec<usize>,
    steps_left: usize,
}

impl Walk<'_> {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }

    fn visit(&mut self, paint: &[u8], scale: Scale) -> Option<()> {
        self.spend(1)?;
        // The paint that closes a cycle is not drawn.
        if self.path.contains(&paint.len()) {
            return Some(());
        }
        (self.path.len() < MAX_DEPTH).then(|| self.path.push(paint.len()))?;
        self.visit_children(paint, scale)?;
        self.path.pop().map(drop)
    }

    /// The formats are told by number, since those of transforms differ only in their length.
    fn visit_children(&mut self, paint: &[u8], scale: Scale) -> Option<()> {
        let format = *paint.first()?;
        let [a, b, c, d, ..] = scale.fixed.as_coeffs();
        let visit = (paint.len(), [a, b, c, d, scale.bound].map(f64::to_bits));
        match format {
            1 | 32 if !self.seen.insert(visit) => Some(()),
            // PaintColrLayers
            1 => {
                let first = u32_at(paint, 2)? as usize;
                (first..first.checked_add(usize::from(*paint.get(1)?))?)
                    .try_for_each(|layer| self.visit(bytes(&self.colr.v1_layer(layer)?.0), scale))
            }
            // Solid fills and gradients
            2..=9 => Some(()),
            // PaintGlyph, and the same with a glyph number of 24 bits
            10 | 33 => {
                let glyph = if format == 10 { u16_at(paint, 4)?.into() } else { u24_at(paint, 4)? };
                let largest = self.scales.entry(glyph).or_default();
                *largest = largest.max(scale.largest());
                self.visit(follow(paint, 1)?, scale)
            }
            // PaintColrGlyph, which draws nothing if that glyph has no paint
            11 => match self.colr.v1_base_glyph(GlyphId::from(u16_at(paint, 1)?)) {
                Some((base, _)) => self.visit(bytes(&base), scale),
                None => Some(()),
            },
            12..=31 => {
                let scale = self.transformed(paint, scale)?;
                self.visit(follow(paint, 1)?, scale)
            }
            // PaintComposite
            32 => [1, 5].into_iter().try_for_each(|at| self.visit(follow(paint, at)?, scale)),
            _ => None,
        }
    }

    /// Each transform has an even format, and its variable form the next.
    fn transformed(&mut self, paint: &[u8], scale: Scale) -> Option<Scale> {
        Some(match paint[0] & !1 {
            12 => {
                let matrix = follow(paint, 4)?;
                let base = if paint[0] == 13 { u32_at(matrix, 24)? } else { NO_VARIATION };
                let value = |i: usize| u32_at(matrix, 4 * i).map(|bits| bits as i32);
                let values = [value(0)?, value(1)?, value(2)?, value(3)?];
                let ranges = self.ranges(values, base, 65536.0)?;
                scale.then(ranges, |[a, b, c, d]| Affine::new([a, b, c, d, 0.0, 0.0]))
            }
            16 | 18 => scale.then(self.fields(paint)?, |[x, y]| Affine::scale_non_uniform(x, y)),
            20 | 22 => scale.then(self.fields(paint)?, |[both]| Affine::scale(both)),
            24 | 26 => scale.then(self.fields(paint)?, |[half_turns]| {
                let (sin, cos) = libm::sincos(PI * half_turns);
                Affine::new([cos, sin, -sin, cos, 0.0, 0.0])
            }),
            28 | 30 => {
                let slopes = self.fields(paint)?.map(|ends: [f64; 2]| {
                    let [from, to] = ends.map(|half_turns| (half_turns + 0.5).floor());
                    let slopes = ends.map(|half_turns| libm::tan(PI * half_turns));
                    if from == to { slopes } else { [-MAX_SCALE, MAX_SCALE] }
                });
                scale.then(slopes, |[x, y]| Affine::skew(-x, y))
            }
            _ => scale,
        })
    }

    /// The 2.14 numbers of a scale, a rotation or a skew. A centre may follow them.
    fn fields<const N: usize>(&mut self, paint: &[u8]) -> Option<[[f64; 2]; N]> {
        let (has_centre, varies) = (paint[0] & 2 != 0, paint[0] & 1 != 0);
        let end = 4 + 2 * N + if has_centre { 4 } else { 0 };
        let base = if varies { u32_at(paint, end)? } else { NO_VARIATION };
        let mut values = [0; N];
        for (i, value) in values.iter_mut().enumerate() {
            *value = i16_at(paint, 4 + 2 * i)?.into();
        }
        self.ranges(values, base, 16384.0)
    }

    /// The least and the most that each value can be. `one` is how 1 is stored.
    fn ranges<const N: usize>(
        &mut self,
        values: [i32; N],
        base: u32,
        one: f64,
    ) -> Option<[[f64; 2]; N]> {
        let mut ranges = values.map(|value| [f64::from(value) / one; 2]);
        if base != NO_VARIATION {
            for (range, i) in ranges.iter_mut().zip(0..) {
                let deltas = self.deltas(base.checked_add(i)?)?;
                self.spend(deltas.len())?;
                deltas.into_iter().for_each(|by| range[usize::from(by > 0)] += f64::from(by) / one);
            }
        }
        Some(ranges)
    }

    fn deltas(&self, index: u32) -> Option<Vec<i32>> {
        let Some(store) = self.colr.item_variation_store() else { return Some(Vec::new()) };
        let DeltaSetIndex { outer, inner } = match self.colr.var_index_map() {
            Some(map) => map.ok()?.get(index).ok()?,
            None => DeltaSetIndex { outer: (index >> 16) as u16, inner: index as u16 },
        };
        let store = store.ok()?;
        // An index past the store, such as the reserved one, has no deltas.
        if outer >= store.item_variation_data_count() {
            return Some(Vec::new());
        }
        let data = store.item_variation_data().get(outer.into()).transpose().ok()?;
        Some(data.iter().flat_map(|data| data.delta_set(inner)).collect())
    }
}

#[cfg(test)]
mod tests {
    use read_fonts::FontRef;

    use super::*;
    use crate::formats::binary::tags::COLR;

    #[test]
    fn scales_are_followed_through_layers_references_and_variations() {
        let file = include_bytes!("../../../../../../testdata/binary/unusual/paints.ttf");
        let table = FontRef::new(file).unwrap().table_data(COLR).unwrap().as_bytes();
        let scales = largest_scales(table).unwrap();
        let golden_ratio = (1.0 + 5f64.sqrt()) / 2.0;
        for (glyph, scale) in (1..).zip([1.0, 20.0, 1.0, 6.0, 1.75, golden_ratio]) {
            assert!((scales[&glyph] - scale).abs() < 1e-9, "{glyph}: {scales:?}");
        }
        assert_eq!(largest_scales(&table[..table.len() / 2]), None);
    }
}
