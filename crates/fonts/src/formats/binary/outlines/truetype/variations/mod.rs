//! TrueType glyphs at any place in the design space.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/gvar>
//!
//! A glyph is drawn at hundreds of places, so the deltas of each region are decoded and completed
//! once. Drawing is then a weighted sum.

mod encode;
mod family;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use kurbo::{Point, Vec2};
use overlap_core::{Region, VariablePath};
use read_fonts::tables::gvar::{GlyphDelta, Gvar};
use read_fonts::tables::variations::{TupleVariation, TupleVariationCount};
use read_fonts::types::GlyphId;
use read_fonts::{FontData, FontRead};

use self::family::Family;
use super::users;
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::{Fault, GlyphFault, MAX_DELTAS, TOO_MANY_DELTAS};
use crate::formats::binary::outlines::{Redrawn, Revisions};
use crate::formats::binary::tables::axes::axis_count;
use crate::formats::binary::tables::glyf::composite::DISPUTED_OFFSET;
use crate::formats::binary::tables::glyf::records::Records;
use crate::formats::binary::tables::glyf::shape::{MARKED_CUBIC, Shape, Shapes};
use crate::formats::binary::tables::notes::Notes;
use crate::formats::binary::tags::{GVAR, HVAR};
use crate::model::glyph_set::{Encoded, GlyphError};

/// They follow a glyph's own points, and carry its metrics: left, right, top and bottom.
const PHANTOM_POINTS: usize = 4;
const DAMAGED: GlyphFault = GlyphFault::Damaged("its variations in table 'gvar' are malformed");
/// Rasterizers differ on how much of such data they apply.
const CUT_SHORT: GlyphFault =
    GlyphFault::Unsupported("its deltas in table 'gvar' do not match its points and regions");

pub struct Variations<'a> {
    gvar: Gvar<'a>,
    /// Whether `HVAR` gives the advances, in place of the phantom points.
    has_advances: bool,
}

impl<'a> Variations<'a> {
    pub fn read(face: &'a Face) -> Result<Option<Self>, Fault> {
        let (Some(data), axes @ 1..) = (face.get(GVAR), axis_count(face)) else { return Ok(None) };
        let gvar = Gvar::read(FontData::new(data)).map_err(|_| Fault::truncated(GVAR))?;
        if usize::from(gvar.axis_count()) != axes {
            return Err(Fault::in_table(GVAR, "has a different number of axes than 'fvar'"));
        }
        Ok(Some(Self { gvar, has_advances: face.get(HVAR).is_some() }))
    }

    /// Data that cannot be read counts, so that the font is not taken for a static one.
    pub fn has_deltas(&self) -> bool {
        (0..self.gvar.glyph_count()).any(|glyph| tuple_count(&self.gvar, glyph.into()) != Some(0))
    }

    /// The glyph and all that it uses, some of them as revised.
    pub fn family(
        &self,
        records: &Records,
        index: usize,
        revisions: &Revisions,
    ) -> Result<Family, GlyphFault> {
        let mut members = BTreeMap::new();
        let (mut pending, mut budget) = (vec![index], MAX_DELTAS);
        while let Some(index) = pending.pop() {
            if let Entry::Vacant(slot) = members.entry(index) {
                let member = slot.insert(match revisions.get(&index) {
                    Some(redrawn) => Member::of_redrawn(redrawn)?,
                    None => Member::read(records.shape(index)?, &self.gvar, index, &mut budget)?,
                });
                let bases = member.shape.parts.iter().map(|part| part.base);
                pending.extend(bases.filter(|base| *base < records.len()));
            }
        }
        let has_matches =
            members.values().flat_map(|member| &member.shape.parts).any(users::is_matched);
        if has_matches && !revisions.is_empty() {
            rematch(records, revisions, &mut members)?;
        }
        Ok(Family { members, glyph_count: records.len(), has_matches })
    }

    /// What it returns has been read back.
    pub fn encode(
        &self,
        records: &Records,
        index: usize,
        path: &VariablePath,
    ) -> Result<Encoded<Redrawn>, GlyphError> {
        let member = |index| {
            let read = records
                .shape(index)
                .and_then(|shape| Member::read(shape, &self.gvar, index, &mut { MAX_DELTAS }));
            read.map_err(|_| GlyphError("its deltas cannot be read".into()))
        };
        let (own, source) = (member(index)?, member(records.metrics_source(index))?);
        let moves_alike = |point: usize| {
            let track = |member: &Member| {
                let all = member
                    .phantoms()
                    .into_iter()
                    .map(|(region, deltas)| (region.clone(), deltas[point].x));
                Vec::from_iter(all.filter(|(_, delta)| *delta != 0.0))
            };
            track(&own) == track(&source)
        };
        if !moves_alike(0) {
            return Err(GlyphError(
                "by USE_MY_METRICS, its origin varies with that of a component".into(),
            ));
        }
        let advance = (!moves_alike(1) && !self.has_advances).then(|| {
            "its advance now varies by its own deltas; USE_MY_METRICS gave it others".to_owned()
        });
        Ok(Encoded {
            data: encode::encode(path, &own, self.gvar.axis_count())?,
            dropped: Vec::from_iter(advance),
        })
    }

    pub fn table(&self) -> &Gvar<'a> {
        &self.gvar
    }
}

/// Places the components that are matched by points as they will be once the revisions are stored.
fn rematch(
    old: &Records,
    revisions: &Revisions,
    members: &mut BTreeMap<usize, Member>,
) -> Result<(), GlyphFault> {
    let (mut new, mut changed) = (old.clone(), vec![false; old.len()]);
    for (&index, redrawn) in revisions {
        new.set(index, &redrawn.outline);
        changed[index] = true;
    }
    let affected = new.with_users(&changed);
    let kept = Vec::from_iter(members.keys().copied().filter(|&i| affected[i] && !changed[i]));
    users::mend(old, &mut new, &kept, |_| false, &mut Notes::default());
    for (&index, member) in members.iter_mut().filter(|(index, _)| kept.contains(index)) {
        member.shape = new.shape(index)?;
    }
    Ok(())
}

/// The deltas of one region.
struct Tuple {
    region: Region,
    /// One for each point or component.
    deltas: Vec<Vec2>,
    phantoms: [Vec2; PHANTOM_POINTS],
}

/// One glyph with its deltas.
struct Member {
    shape: Shape,
    tuples: Vec<Tuple>,
}

impl Member {
    fn read(
        shape: Shape,
        gvar: &Gvar,
        index: usize,
        budget: &mut usize,
    ) -> Result<Self, GlyphFault> {
        if shape.has_cubics {
            return Err(GlyphFault::Unsupported(MARKED_CUBIC));
        }
        if shape.parts.iter().any(|part| part.has_disputed_offset(true)) {
            return Err(GlyphFault::Unsupported(DISPUTED_OFFSET));
        }
        let mut tuples = Vec::new();
        let data = gvar.glyph_variation_data(GlyphId::new(index as u32)).map_err(|_| DAMAGED)?;
        for tuple in data.iter().flat_map(|data| data.tuples()) {
            let cost = shape.points.len() + shape.parts.len() + tuple.peak().len();
            *budget = budget.checked_sub(cost).ok_or(TOO_MANY_DELTAS)?;
            if tuple.peak().len() != usize::from(gvar.axis_count()) {
                return Err(DAMAGED);
            }
            // `read-fonts` stops where the data ends, without a word.
            let count = tuple.deltas().count();
            if count != shape.points.len() + shape.parts.len() + PHANTOM_POINTS
                && count != tuple.point_numbers().take(count + 1).count()
            {
                return Err(CUT_SHORT);
            }
            tuples.push(complete(&shape, &tuple));
        }
        if tuples.len() != tuple_count(gvar, GlyphId::new(index as u32)).ok_or(DAMAGED)? {
            return Err(CUT_SHORT);
        }
        Ok(Self { shape, tuples })
    }

    fn of_redrawn(Redrawn { outline, deltas }: &Redrawn) -> Result<Self, GlyphFault> {
        let gvar = Gvar::read(FontData::new(deltas)).map_err(|_| DAMAGED)?;
        Self::read(Records::single(outline).shape(0)?, &gvar, 0, &mut { MAX_DELTAS })
    }

    /// The regions that move a phantom point.
    fn phantoms(&self) -> BTreeMap<&Region, [Vec2; PHANTOM_POINTS]> {
        let mut sums = BTreeMap::<_, [Vec2; PHANTOM_POINTS]>::new();
        for Tuple { region, phantoms, .. } in &self.tuples {
            sums.entry(region)
                .or_default()
                .iter_mut()
                .zip(phantoms)
                .for_each(|(sum, delta)| *sum += *delta);
        }
        sums.retain(|_, sum| *sum != [Vec2::ZERO; PHANTOM_POINTS]);
        sums
    }
}

/// How many tuples a glyph says that it has.
fn tuple_count(gvar: &Gvar, glyph: GlyphId) -> Option<usize> {
    let Some(data) = gvar.data_for_gid(glyph).ok()? else { return Some(0) };
    Some(data.read_at::<TupleVariationCount>(0).ok()?.count().into())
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

/// With the deltas that are not stored inferred.
fn complete(shape: &Shape, tuple: &TupleVariation<GlyphDelta>) -> Tuple {
    let mut phantoms = [Vec2::ZERO; PHANTOM_POINTS];
    let count = shape.points.len() + shape.parts.len();
    let (mut deltas, mut given) = (vec![Vec2::ZERO; count], vec![false; count]);
    for delta in tuple.deltas() {
        let i = usize::from(delta.position);
        let delta = Vec2::new(delta.x_delta.into(), delta.y_delta.into());
        if i < count {
            deltas[i] += delta;
            given[i] = true;
        } else if let Some(phantom) = phantoms.get_mut(i - count) {
            *phantom += delta;
        }
    }
    for range in shape.contours() {
        infer(&shape.points[range.clone()], &given[range.clone()], &mut deltas[range]);
    }
    Tuple { region: region(tuple), deltas, phantoms }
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
