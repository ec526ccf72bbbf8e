//! CFF and CFF2 outlines.

mod charstring;
mod dict;
mod draw;
mod matrix;
mod operators;
mod read_back;
mod rewrite;
mod splice;
mod structure;
mod subroutines;
#[cfg(test)]
mod tests;
mod variations;

use std::collections::BTreeSet;

use kurbo::Affine;
use overlap_core::VariablePath;
use rayon::prelude::*;
use read_fonts::tables::cmap::Cmap;
use read_fonts::types::{F2Dot14, Tag};
use read_fonts::{FontData, FontRead};

use self::draw::Drawn;
use self::structure::Structure;
use self::variations::Store;
use super::{Outlines, Redrawn, Revisions, Rewrite, VaryingGlyph};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::{Fault, GlyphFault};
use crate::formats::binary::tables::axes::axis_count;
use crate::formats::binary::tables::metrics;
use crate::formats::binary::tables::notes::Notes;
use crate::model::glyph_set::{Encoded, GlyphError};
use crate::model::outline::{Contour, Edit, EditedContour, Glyph};

pub struct Cff<'a> {
    structure: Structure<'a>,
    /// `None` unless the font has axes and regions.
    store: Option<Store<'a>>,
    /// The glyphs of printable ASCII, which nearly every text needs.
    common: BTreeSet<usize>,
    /// To font units, for each Font DICT. `None` if they cannot be read.
    matrices: Option<Vec<Affine>>,
}

impl<'a> Cff<'a> {
    pub fn read(face: &'a Face, tag: Tag) -> Result<Self, Fault> {
        let structure = Structure::read(tag, face.require(tag, 0)?)?;
        let (stored, declared) = (structure.char_strings.len(), metrics::glyph_count(face)?);
        if stored != declared {
            return Err(Fault::in_table(
                tag,
                format!("has {stored} glyphs, and 'maxp' declares {declared}"),
            ));
        }
        let store = match (&structure.variation_store, axis_count(face)) {
            (Some(_), axes @ 1..) => Store::read(&structure)
                .filter(|store| store.axes == axes || !store.has_regions())
                .map(|store| store.has_regions().then_some(store))
                .ok_or_else(|| Fault::in_table(tag, "its variation regions do not match 'fvar'"))?,
            _ => None,
        };
        let units_per_em = metrics::units_per_em(face)?.into();
        let matrices = matrix::to_font_units(&structure, units_per_em, metrics::font_box(face)?);
        let cmap = face.get(Tag::new(b"cmap")).filter(|_| store.is_some());
        let cmap = cmap.and_then(|data| Cmap::read(FontData::new(data)).ok());
        let glyph = |character| Some(cmap.as_ref()?.map_codepoint(character)?.to_u32() as usize);
        Ok(Self { structure, store, common: (' '..='~').filter_map(glyph).collect(), matrices })
    }

    fn matrix(&self, index: usize) -> Option<Affine> {
        self.matrices.as_ref()?.get(usize::from(self.structure.font_dict_of(index)?)).copied()
    }

    fn program(&self, index: usize) -> &'a [u8] {
        self.structure.char_strings.index.get(index).unwrap_or_default()
    }

    fn draw(&self, index: usize, location: &[F2Dot14]) -> Result<Drawn, GlyphFault> {
        draw::draw(&self.structure, index, self.program(index), location)
    }
}

#[cfg(feature = "fuzzing")]
pub fn glyph_count(tag: Tag, table: &[u8]) -> Option<u16> {
    Structure::read(tag, table).ok()?.char_strings.len().try_into().ok()
}

impl Outlines for Cff<'_> {
    fn tag(&self) -> Tag {
        self.structure.tag
    }

    fn glyph_count(&self) -> usize {
        self.structure.char_strings.len()
    }

    fn names(&self) -> Option<Vec<String>> {
        /// Charsets may give every glyph the same long string; real names have at most 63 bytes.
        const MAX_NAME_BYTES: usize = 255;
        let cff = &self.structure;
        let is_cid_keyed = cff.is_cid_keyed();
        let name = |(_, id): (_, read_fonts::ps::Sid)| match id.to_u16() {
            cid @ 1.. if is_cid_keyed => format!("cid{cid:05}"),
            _ => {
                let stored = |place| cff.strings.index.get(place).unwrap_or_default();
                let latin1 = id.resolve_standard().unwrap_or_else(stored);
                latin1.iter().take(MAX_NAME_BYTES).copied().map(char::from).collect()
            }
        };
        Some(cff.charset()?.iter().take(self.glyph_count()).map(name).collect())
    }

    fn may_have_components(&self, _index: usize) -> bool {
        !self.structure.is_cff2() && !self.structure.is_cid_keyed()
    }

    fn bases(&self, index: usize) -> Vec<usize> {
        let accented = self.draw(index, &[]).ok().and_then(|drawn| drawn.accented);
        accented.map_or_else(Vec::new, |accented| accented.glyphs.into())
    }

    fn has_hints(&self, index: usize) -> bool {
        self.draw(index, &[]).is_ok_and(|drawn| drawn.has_hints)
    }

    fn doubt(&self, _index: usize) -> Option<&'static str> {
        self.matrices.is_none().then_some("a FontMatrix of the font is malformed or flat")
    }

    fn scale(&self, index: usize) -> f64 {
        self.matrix(index).map_or(1.0, Affine::spectral_norm)
    }

    fn says_stroked(&self) -> Option<String> {
        let font_dicts = self.structure.subfonts.iter().map(|subfont| &subfont.font_dict);
        let mut dicts = [&self.structure.top].into_iter().chain(font_dicts);
        let is_stroked = dicts.any(|dict| dict.numbers(dict::PAINT_TYPE) == Some([2.0]));
        is_stroked.then(|| "its PaintType is 2".into())
    }

    fn has_deltas(&self) -> bool {
        // Stopping at a glyph that cannot be drawn bounds the work.
        let may_blend =
            |index| self.draw(index, &[]).map_or(true, |drawn| drawn.region_list.is_some());
        self.store.is_some() && (0..self.glyph_count()).into_par_iter().any(may_blend)
    }

    fn read(&self, index: usize) -> Result<Glyph, GlyphFault> {
        let drawn = self.draw(index, &[])?;
        if drawn.accented.iter().flat_map(|a| a.glyphs).any(|part| !self.bases(part).is_empty()) {
            return Err(GlyphFault::Unsupported(
                "it is an accented character made of another, which CFF does not allow",
            ));
        }
        Ok(drawn.into_glyph())
    }

    fn varying(
        &self,
        _index: usize,
        _: &Revisions,
    ) -> Result<Option<Box<dyn VaryingGlyph + '_>>, GlyphFault> {
        Ok(self.store.as_ref().map(|store| Box::new(Varying { outlines: self, store }) as _))
    }

    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Vec<u8>>, GlyphError> {
        let old =
            self.draw(index, &[]).map_err(|_| GlyphError("its width cannot be read".into()))?;
        let contour = |contour: &EditedContour| Contour {
            points: contour.points.iter().map(|edited| edited.point).collect(),
        };
        let wanted = Drawn {
            contours: edit.contours.iter().map(contour).collect(),
            accented: old.accented.filter(|_| edit.decomposed.is_empty()),
            width: old.width.filter(|_| !self.structure.is_cff2()),
            ..Drawn::default()
        };
        let data = read_back::write_checked(&self.structure, index, &wanted)?;
        let dropped = old.has_hints.then(|| "dropped its hints".to_owned());
        Ok(Encoded { data, dropped: Vec::from_iter(dropped) })
    }

    fn encode_varying(
        &self,
        index: usize,
        path: &VariablePath,
    ) -> Result<Encoded<Redrawn>, GlyphError> {
        let store = self.store.as_ref().ok_or_else(|| GlyphError("the font has no axes".into()))?;
        let data = variations::redraw(&self.structure, store, index, path)?;
        let dropped = self.has_hints(index).then(|| "dropped its hints".to_owned());
        Ok(Encoded { data, dropped: Vec::from_iter(dropped) })
    }

    fn without_room(&self, revisions: &Revisions) -> Vec<(usize, String)> {
        self.store
            .iter()
            .flat_map(|store| variations::without_room(store, revisions, &self.common))
            .collect()
    }

    fn store(
        &self,
        mut rewrite: Rewrite,
        faces: &mut [&mut Face],
        notes: &mut Notes,
    ) -> Result<(), Fault> {
        let Some(store) = self.store.as_ref().filter(|_| !rewrite.deltas.is_empty()) else {
            return rewrite::store(self, rewrite, faces, notes);
        };
        // The new charstrings can be drawn only once the table has their regions.
        let table = variations::with_regions(&self.structure, store, &mut rewrite)?;
        let structure = Structure::read(self.tag(), &table)?;
        let (store, matrices) = (Store::read(&structure), self.matrices.clone());
        rewrite::store(
            &Cff { structure, store, common: self.common.clone(), matrices },
            rewrite,
            faces,
            notes,
        )
    }
}

struct Varying<'a> {
    outlines: &'a Cff<'a>,
    store: &'a Store<'a>,
}

impl VaryingGlyph for Varying<'_> {
    fn read(&self, index: usize, location: &[f64]) -> Result<Glyph, GlyphFault> {
        let location: Vec<F2Dot14> =
            location.iter().map(|at| F2Dot14::from_f32(*at as f32)).collect();
        self.outlines.draw(index, &location).map(Drawn::into_glyph)
    }

    fn path(&self, index: usize) -> Result<VariablePath, GlyphFault> {
        variations::path(&self.outlines.structure, self.store, index, self.outlines.program(index))
    }
}
