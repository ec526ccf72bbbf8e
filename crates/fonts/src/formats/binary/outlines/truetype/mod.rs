//! TrueType outlines.

mod flags;
mod hinting;
mod maxp;
mod users;
mod variations;

use overlap_core::VariablePath;
use read_fonts::types::Tag;

use self::flags::{reflagged, set_flags};
use super::{Outlines, Redrawn, Revisions, Rewrite, VaryingGlyph};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::{Fault, GlyphFault, NOT_READ_BACK};
use crate::formats::binary::tables::glyf::composite::DISPUTED_OFFSET;
use crate::formats::binary::tables::glyf::records::{Record, Records};
use crate::formats::binary::tables::glyf::shape::Shapes;
use crate::formats::binary::tables::glyf::{encode, read_back};
use crate::formats::binary::tables::metrics::{self, BearingShift, Metrics};
use crate::formats::binary::tables::notes::Notes;
use crate::formats::binary::tables::{gvar, point_references};
use crate::formats::binary::tags::{GLYF, GVAR, MAXP};
use crate::model::glyph_set::{Encoded, GlyphError};
use crate::model::outline::{Edit, Glyph};

pub struct TrueType<'a> {
    records: Records<'a>,
    variations: Option<variations::Variations<'a>>,
    has_deltas: bool,
}

impl<'a> TrueType<'a> {
    pub fn read(face: &'a Face) -> Result<Self, Fault> {
        let (records, variations) = (Records::read(face)?, variations::Variations::read(face)?);
        // Without axes, `gvar` cannot be read, but it still numbers the points.
        let has_deltas = variations.as_ref().map_or(face.get(GVAR).is_some(), |v| v.has_deltas());
        Ok(Self { records, variations, has_deltas })
    }

    /// Gives the faces the `new` records, and reads them back.
    fn store_records(
        &self,
        new: &Records,
        redrawn: impl Fn(usize) -> bool + Sync,
        faces: &mut [&mut Face],
    ) -> Result<(), Fault> {
        new.store(faces)?;
        read_back::check_stored(&self.records, new, redrawn, faces[0])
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
        let mut shifts = Vec::new();
        for index in (0..new.len()).filter(|index| affected[*index]) {
            let (before, after) = (old.bounds(index), new.bounds(index));
            let mut shift = BearingShift::between(index, before, after);
            let source = old.metrics_source(index);
            if let Some(metrics) = &metrics
                && source != index
                && new.composite(index).is_none()
            {
                let displacement = |i| metrics.bearing(i) - old.bounds(i).unwrap_or_default().x_min;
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

    fn bases(&self, index: usize) -> Vec<usize> {
        self.records.parts(index).map(|part| part.base).collect()
    }

    fn has_hints(&self, index: usize) -> bool {
        match self.records.parse(index) {
            Ok(Record::Simple(simple)) => !simple.instructions.is_empty(),
            Ok(Record::Composite(glyph)) => glyph.instructions.is_some_and(|code| !code.is_empty()),
            _ => false,
        }
    }

    fn doubt(&self, index: usize) -> Option<&'static str> {
        let parts = self.records.composite(index)?.parts;
        parts
            .iter()
            .any(|part| part.has_disputed_offset(self.has_deltas))
            .then_some(DISPUTED_OFFSET)
    }

    fn has_deltas(&self) -> bool {
        self.has_deltas
    }

    fn read(&self, index: usize) -> Result<Glyph, GlyphFault> {
        self.records.glyph(index)
    }

    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Vec<u8>>, GlyphError> {
        let data = encode::simple(&edit.contours)?;
        if !read_back::holds(&data, &edit.contours) {
            return Err(GlyphError(NOT_READ_BACK.into()));
        }
        let dropped = self.has_hints(index).then(|| "dropped its instructions".to_owned());
        Ok(Encoded { data, dropped: Vec::from_iter(dropped) })
    }

    fn encode_varying(
        &self,
        index: usize,
        path: &VariablePath,
    ) -> Result<Encoded<Redrawn>, GlyphError> {
        let variations =
            self.variations.as_ref().ok_or_else(|| GlyphError("the font has no axes".into()))?;
        let mut encoded = variations.encode(&self.records, index, path)?;
        encoded
            .dropped
            .extend(self.has_hints(index).then(|| "dropped its instructions".to_owned()));
        Ok(encoded)
    }

    fn varying(
        &self,
        index: usize,
        revisions: &Revisions,
    ) -> Result<Option<Box<dyn VaryingGlyph + '_>>, GlyphFault> {
        let Some(variations) = &self.variations else { return Ok(None) };
        Ok(Some(Box::new(variations.family(&self.records, index, revisions)?)))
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

        let reflagged = set_flags(&mut new, &rewrite.flags, notes);
        let mut unhinted = 0;
        if rewrite.drop_hinting {
            unhinted = hinting::drop_instructions(&mut new);
            notes.dropped_hints(unhinted);
            faces.iter_mut().try_for_each(|face| hinting::drop_tables(face, notes))?;
        }
        if !any_changed {
            return if unhinted > 0 || reflagged {
                self.store_records(&new, |_| false, faces)
            } else {
                Ok(())
            };
        }

        let all_bounds = || Vec::from_iter((0..new.len()).map(|index| new.bounds(index)));
        let (stored, (maxima, bounds)) = rayon::join(
            || self.store_records(&new, |index| changed[index], faces),
            || (maxp::Maxima::of(&new), all_bounds()),
        );
        stored?;
        if let Some(variations) = self.variations.as_ref().filter(|_| !rewrite.deltas.is_empty()) {
            let changes = rewrite.changes.iter().zip(&rewrite.deltas);
            let deltas =
                changes.map(|(change, deltas)| (change.index, deltas.as_slice())).collect();
            gvar::store(variations.table(), &deltas, faces)?;
            faces.iter_mut().try_for_each(|face| metrics::drop_bearing_maps(face, notes))?;
        }
        let old_point = |glyph, number: usize| old.flatten(glyph).ok()?.points.get(number).copied();
        for face in faces {
            let shifts = self.bearing_shifts(&new, &affected, face, notes)?;
            metrics::update(face, &bounds, &shifts, true)?;
            face.patch(MAXP, |maxp| {
                maxima.write(maxp);
                Some(())
            })?;
            hinting::update_device_metrics(face, &new, &affected, notes)?;
            point_references::update(face, &affected, &old_point, notes)?;
        }
        // The records of a large font take a while to free, which the writing need not wait for.
        rayon::spawn(move || drop(rewrite.changes));
        Ok(())
    }

    fn has_wrong_flag(&self, index: usize, overlaps: bool) -> bool {
        reflagged(&self.records, index, overlaps).is_some()
    }

    fn store_flags(
        &self,
        flags: &[(usize, bool)],
        faces: &mut [&mut Face],
        notes: &mut Notes,
    ) -> Result<(), Fault> {
        let mut new = self.records.clone();
        match set_flags(&mut new, flags, notes) {
            true => self.store_records(&new, |_| false, faces),
            false => Ok(()),
        }
    }
}
