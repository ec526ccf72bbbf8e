//! TrueType outlines.

mod hinting;
mod maxp;
mod users;
mod variations;

use read_fonts::types::Tag;

use super::{Outlines, Rewrite, VaryingGlyph};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::{Fault, GlyphFault};
use crate::formats::binary::tables::glyf::encode;
use crate::formats::binary::tables::glyf::records::{Record, Records};
use crate::formats::binary::tables::glyf::shape::Shapes;
use crate::formats::binary::tables::metrics::{self, BearingShift, Metrics};
use crate::formats::binary::tables::notes::Notes;
use crate::formats::binary::tables::point_references;
use crate::formats::binary::tags::{GLYF, MAXP};
use crate::model::glyph_set::{Encoded, GlyphError};
use crate::model::outline::{Edit, Glyph};

pub struct TrueType<'a> {
    records: Records<'a>,
    variations: Option<variations::Variations<'a>>,
}

impl<'a> TrueType<'a> {
    pub fn read(face: &'a Face) -> Result<Self, Fault> {
        Ok(Self { records: Records::read(face)?, variations: variations::Variations::read(face)? })
    }

    /// A rasterizer draws a glyph `lsb - xMin` to the right of its points. These shifts keep that.
    fn bearing_shifts(
        &self,
        new: &Records,
        affected: &[bool],
        face: &Face,
        notes: &mut Notes,
    ) -> Result<Vec<BearingShift>, Fault> {
        let old = &self.records;
        let metrics = Metrics::horizontal(face)?;
        let displacement = |i| metrics.bearing(i) - old.bounds(i).unwrap_or_default().x_min;
        let mut shifts = Vec::new();
        for index in (0..new.len()).filter(|index| affected[*index]) {
            let (before, after) = (old.bounds(index), new.bounds(index));
            let mut shift = BearingShift::between(index, before, after);
            let source = old.metrics_source(index);
            if source != index && new.composite(index).is_none() {
                shift.left += displacement(source) - displacement(index);
                let (own, borrowed) = (metrics.advance(index), metrics.advance(source));
                if own != borrowed {
                    let note = format!(
                        "keeps its advance of {own} from 'hmtx'; USE_MY_METRICS gave it {borrowed}"
                    );
                    notes.about(index, note);
                }
            }
            if before != after || shift.left != 0 {
                shifts.push(shift);
            }
        }
        Ok(shifts)
    }
}

impl Outlines for TrueType<'_> {
    fn tag(&self) -> Tag {
        GLYF
    }

    fn glyph_count(&self) -> usize {
        self.records.len()
    }

    fn may_have_components(&self, index: usize) -> bool {
        self.records.contour_count(index) < 0
    }

    fn read(&self, index: usize) -> Result<Glyph, GlyphFault> {
        self.records.glyph(index)
    }

    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Vec<u8>>, GlyphError> {
        let instructions = match self.records.parse(index) {
            Ok(Record::Simple(simple)) => simple.instructions,
            Ok(Record::Composite(composite)) => composite.instructions.unwrap_or_default(),
            _ => &[],
        };
        let dropped = (!instructions.is_empty()).then(|| "dropped its instructions".to_owned());
        Ok(Encoded { data: encode::simple(&edit.contours)?, dropped: Vec::from_iter(dropped) })
    }

    fn varying(&self, index: usize) -> Result<Option<Box<dyn VaryingGlyph + '_>>, GlyphFault> {
        let Some(variations) = &self.variations else { return Ok(None) };
        Ok(Some(Box::new(variations.family(&self.records, index)?)))
    }

    fn store(
        &self,
        rewrite: Rewrite,
        faces: &mut [&mut Face],
        notes: &mut Notes,
    ) -> Result<(), Fault> {
        let old = &self.records;
        let mut new = old.clone();
        let mut changed = vec![false; old.len()];
        let any_changed = !rewrite.changes.is_empty();
        for change in &rewrite.changes {
            changed[change.index] = true;
            new.set(change.index, &change.stored);
        }
        let affected = new.with_users(&changed);
        let users: Vec<usize> = (0..old.len()).filter(|i| affected[*i] && !changed[*i]).collect();
        let is_fixed = |index| rewrite.fixed_in_base.binary_search(&index).is_ok();
        users::mend(old, &mut new, &users, is_fixed, notes);

        let mut unhinted = 0;
        if rewrite.drop_hinting {
            unhinted = hinting::drop_instructions(&mut new);
            notes.dropped_hints(unhinted);
            faces.iter_mut().try_for_each(|face| hinting::drop_tables(face, notes))?;
        }
        if !any_changed {
            return if unhinted > 0 { new.store(faces) } else { Ok(()) };
        }

        let all_bounds = || Vec::from_iter((0..new.len()).map(|index| new.bounds(index)));
        let (stored, (maxima, bounds)) =
            rayon::join(|| new.store(faces), || (maxp::Maxima::of(&new), all_bounds()));
        stored?;
        let old_point = |glyph, number: usize| old.flatten(glyph).ok()?.points.get(number).copied();
        for face in faces {
            let shifts = self.bearing_shifts(&new, &affected, face, notes)?;
            metrics::update(face, &bounds, &shifts)?;
            face.patch(MAXP, |maxp| {
                maxima.write(maxp);
                Some(())
            })?;
            hinting::update_device_metrics(face, &new, &affected)?;
            point_references::update(face, &affected, &old_point, notes)?;
        }
        // The records of a large font take a while to free, which the writing need not wait for.
        rayon::spawn(move || drop(rewrite.changes));
        Ok(())
    }

    fn store_flags(
        &self,
        flags: &[(usize, bool)],
        faces: &mut [&mut Face],
        notes: &mut Notes,
    ) -> Result<(), Fault> {
        let mut new = self.records.clone();
        let (mut set, mut cleared) = (0, 0);
        for &(index, overlaps) in flags {
            let record = match self.records.parse(index) {
                Ok(Record::Simple(simple)) if simple.is_flagged() != overlaps => {
                    simple.with_flag(overlaps)
                }
                Ok(Record::Composite(mut composite)) => {
                    composite.set_flag(overlaps).then(|| composite.encode())
                }
                _ => None,
            };
            if let Some(record) = record {
                new.set(index, record);
                *if overlaps { &mut set } else { &mut cleared } += 1;
            }
        }
        if set + cleared == 0 {
            return Ok(());
        }
        if cleared > 0 {
            notes.about_font(format!("cleared a needless overlap flag on {cleared} of its glyphs"));
        }
        new.store(faces)
    }
}
