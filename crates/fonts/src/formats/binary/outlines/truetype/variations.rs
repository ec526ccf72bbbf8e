//! TrueType glyphs at any place in the design space.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/gvar>
//!
//! A glyph is drawn at hundreds of places, so the deltas of each region are decoded and completed
//! once. Drawing is then a weighted sum.

use std::collections::BTreeMap;

use kurbo::{Point, Vec2};
use read_fonts::tables::gvar::{GlyphDelta, Gvar};
use read_fonts::tables::variations::{TupleVariation, TupleVariationCount};
use read_fonts::types::GlyphId;
use read_fonts::{FontData, FontRead};

use crate::formats::binary::container::Face;
use crate::formats::binary::fault::{Fault, GlyphFault};
use crate::formats::binary::outlines::VaryingGlyph;
use crate::formats::binary::tables::axes::axis_count;
use crate::formats::binary::tables::glyf::composite::Anchor;
use crate::formats::binary::tables::glyf::records::Records;
use crate::formats::binary::tables::glyf::shape::{Shape, Shapes};
use crate::formats::binary::tables::region::Region;
use crate::formats::binary::tags::GVAR;
use crate::model::outline::Glyph;

/// Deltas of a glyph and its components, over all regions. Fonts of 13 axes stay under 100,000.
const MAX_DELTAS: usize = 1 << 22;
const DAMAGED: GlyphFault = GlyphFault::Damaged("its variations in table 'gvar' are malformed");

pub struct Variations<'a> {
    gvar: Gvar<'a>,
}

impl<'a> Variations<'a> {
    pub fn read(face: &'a Face) -> Result<Option<Self>, Fault> {
        let (Some(data), axes @ 1..) = (face.get(GVAR), axis_count(face)) else { return Ok(None) };
        let gvar = Gvar::read(FontData::new(data)).map_err(|_| Fault::truncated(GVAR))?;
        if usize::from(gvar.axis_count()) != axes {
            return Err(Fault::in_table(GVAR, "has a different number of axes than 'fvar'"));
        }
        Ok(Some(Self { gvar }))
    }

    /// Data that cannot be read counts, so that the font is not taken for a static one.
    pub fn has_deltas(&self) -> bool {
        (0..self.gvar.glyph_count()).any(|glyph| {
            let data = self.gvar.data_for_gid(GlyphId::from(glyph));
            let tuple_count = |data: FontData| data.read_at::<TupleVariationCount>(0);
            let is_empty = |data| tuple_count(data).is_ok_and(|count| count.count() == 0);
            !data.is_ok_and(|data| data.is_none_or(is_empty))
        })
    }

    pub fn family(&self, records: &Records, index: usize) -> Result<Family, GlyphFault> {
        let mut members = BTreeMap::new();
        let (mut pending, mut budget) = (vec![index], MAX_DELTAS);
        while let Some(index) = pending.pop() {
            if let std::collections::btree_map::Entry::Vacant(slot) = members.entry(index) {
                slot.insert(self.member(records.shape(index)?, index, &mut budget)?);
                pending.extend(records.parts(index).map(|part| part.base));
            }
        }
        Ok(Family { members, glyph_count: records.len() })
    }

    fn member(&self, shape: Shape, index: usize, budget: &mut usize) -> Result<Member, GlyphFault> {
        let mut deltas = Vec::new();
        let data =
            self.gvar.glyph_variation_data(GlyphId::new(index as u32)).map_err(|_| DAMAGED)?;
        for tuple in data.iter().flat_map(|data| data.tuples()) {
            *budget = budget
                .checked_sub(shape.points.len() + shape.parts.len() + tuple.peak().len())
                .ok_or(GlyphFault::PastLimit("it has too many variation deltas"))?;
            if tuple.peak().len() != usize::from(self.gvar.axis_count()) {
                return Err(DAMAGED);
            }
            deltas.push((region(&tuple), complete_deltas(&shape, &tuple)));
        }
        Ok(Member { shape, deltas })
    }
}

fn region(tuple: &TupleVariation<GlyphDelta>) -> Region {
    let (peak, start, end) = (tuple.peak(), tuple.intermediate_start(), tuple.intermediate_end());
    Region::new((0..peak.len()).map(|axis| {
        let at = |corner: Option<&read_fonts::tables::variations::Tuple>| {
            corner.and_then(|tuple| tuple.get(axis)).map(|value| f64::from(value.to_f32()))
        };
        let peak = at(Some(&peak)).unwrap_or(0.0);
        [
            at(start.as_ref()).unwrap_or(peak.min(0.0)),
            peak,
            at(end.as_ref()).unwrap_or(peak.max(0.0)),
        ]
    }))
}

/// A delta for each point or component. The phantom points move the whole glyph, and are left out.
fn complete_deltas(shape: &Shape, tuple: &TupleVariation<GlyphDelta>) -> Vec<Vec2> {
    let count = shape.points.len() + shape.parts.len();
    let (mut deltas, mut given) = (vec![Vec2::ZERO; count], vec![false; count]);
    for delta in tuple.deltas() {
        let i = usize::from(delta.position);
        if i < count {
            deltas[i] += Vec2::new(delta.x_delta.into(), delta.y_delta.into());
            given[i] = true;
        }
    }
    for range in shape.contours() {
        infer(&shape.points[range.clone()], &given[range.clone()], &mut deltas[range]);
    }
    deltas
}

/// Gives the other points of a contour deltas from the nearest `given` ones on either side.
///
/// <https://learn.microsoft.com/en-us/typography/opentype/spec/gvar#inferred-deltas-for-un-referenced-point-numbers>
fn infer(points: &[Point], given: &[bool], deltas: &mut [Vec2]) {
    let along = |at: f64, (from, from_delta): (f64, f64), (to, to_delta): (f64, f64)| {
        if from != to {
            from_delta + ((at - from) / (to - from)).clamp(0.0, 1.0) * (to_delta - from_delta)
        } else if from_delta == to_delta {
            from_delta
        } else {
            0.0
        }
    };
    let known: Vec<usize> = (0..points.len()).filter(|i| given[*i]).collect();
    for (&a, &b) in known.iter().zip(known.iter().cycle().skip(1)) {
        for i in (a + 1..).map(|i| i % points.len()).take_while(|i| *i != b) {
            deltas[i] = Vec2::new(
                along(points[i].x, (points[a].x, deltas[a].x), (points[b].x, deltas[b].x)),
                along(points[i].y, (points[a].y, deltas[a].y), (points[b].y, deltas[b].y)),
            );
        }
    }
}

struct Member {
    shape: Shape,
    deltas: Vec<(Region, Vec<Vec2>)>,
}

/// A glyph and all that it uses.
pub struct Family {
    members: BTreeMap<usize, Member>,
    glyph_count: usize,
}

impl VaryingGlyph for Family {
    fn regions(&self) -> Vec<&Region> {
        let all = self.members.values().flat_map(|member| &member.deltas);
        let moves = |deltas: &[Vec2]| deltas.iter().any(|delta| *delta != Vec2::ZERO);
        all.filter(|(_, deltas)| moves(deltas)).map(|(region, _)| region).collect()
    }

    fn read(&self, index: usize, location: &[f64]) -> Result<Glyph, GlyphFault> {
        Instance { family: self, location }.glyph(index)
    }
}

struct Instance<'a> {
    family: &'a Family,
    location: &'a [f64],
}

impl Shapes for Instance<'_> {
    fn count(&self) -> usize {
        self.family.glyph_count
    }

    fn shape(&self, index: usize) -> Result<Shape, GlyphFault> {
        let Some(member) = self.family.members.get(&index) else { return Ok(Shape::default()) };
        let mut shape = member.shape.clone();
        for (region, deltas) in &member.deltas {
            let weight = region.weight(self.location);
            if weight != 0.0 {
                shape.points.iter_mut().zip(deltas).for_each(|(p, delta)| *p += weight * *delta);
                for (part, delta) in shape.parts.iter_mut().zip(deltas) {
                    if let Anchor::Offset(offset) = &mut part.anchor {
                        *offset += weight * *delta;
                    }
                }
            }
        }
        Ok(shape)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inferred_deltas_interpolate_between_and_hold_beyond() {
        let points = [(0.0, 0.0), (25.0, 0.0), (100.0, 0.0), (150.0, 9.0)].map(Point::from);
        let mut deltas = [(10.0, 1.0), (0.0, 0.0), (50.0, 2.0), (0.0, 0.0)].map(Vec2::from);
        infer(&points, &[true, false, true, false], &mut deltas);
        // In y the two given points coincide and disagree, so nothing is inferred.
        assert_eq!([deltas[1], deltas[3]], [Vec2::new(20.0, 0.0), Vec2::new(50.0, 0.0)]);
    }

    #[test]
    fn one_given_delta_moves_the_whole_contour() {
        let points = [(0.0, 0.0), (25.0, 0.0), (100.0, 70.0)].map(Point::from);
        let mut deltas = [Vec2::ZERO, Vec2::new(3.0, 4.0), Vec2::ZERO];
        infer(&points, &[false, true, false], &mut deltas);
        assert_eq!(deltas, [Vec2::new(3.0, 4.0); 3]);
    }
}
