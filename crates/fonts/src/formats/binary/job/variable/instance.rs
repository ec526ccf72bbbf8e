//! A variable font at one location, as far as one glyph needs it.

use std::borrow::Cow;

use crate::formats::binary::job::face_glyphs::FaceGlyphs;
use crate::formats::binary::outlines::VaryingGlyph;
use crate::model::glyph_set::{Conventions, Encoded, GlyphError, GlyphSet, Role};
use crate::model::outline::{Edit, Glyph};

pub struct Instance<'a> {
    pub set: &'a FaceGlyphs<'a>,
    pub glyph: &'a dyn VaryingGlyph,
    pub location: &'a [f64],
}

impl GlyphSet for Instance<'_> {
    type Stored = ();

    fn conventions(&self) -> Conventions {
        // Interpolated points are not rounded.
        Conventions { integers_only: false, ..self.set.conventions() }
    }

    fn glyph_count(&self) -> usize {
        self.set.glyph_count()
    }

    fn name(&self, index: usize) -> Cow<'_, str> {
        self.set.name(index)
    }

    fn layer(&self, index: usize) -> Option<String> {
        self.set.layer(index)
    }

    fn role(&self, index: usize) -> Role {
        self.set.role(index)
    }

    fn may_have_components(&self, index: usize) -> bool {
        self.set.may_have_components(index)
    }

    fn read(&self, index: usize) -> Result<Cow<'_, Glyph>, GlyphError> {
        self.set.guard(index, || self.glyph.read(index, self.location)).map(Cow::Owned)
    }

    fn encode(&self, _index: usize, _edit: &Edit) -> Result<Encoded<()>, GlyphError> {
        Err(GlyphError("one instance of a variable font cannot be stored".into()))
    }
}
