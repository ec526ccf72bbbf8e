//! Why a layer is not processed.

use crate::formats::glyphs::text::plist::Value;
use crate::formats::weights::NoWeights;
use crate::model::glyph_set::GlyphError;
use crate::model::limits::GLYPH_SEGMENTS;

#[derive(Clone, Debug)]
pub enum Fault {
    Unreadable(String),
    /// It is valid, but only Glyphs can draw it.
    Unsupported(String),
}

impl Fault {
    pub fn at(value: Value, cause: &str) -> Self {
        const QUOTED_CHARACTERS: usize = 60;
        let start: String = value.raw().chars().take(QUOTED_CHARACTERS).collect();
        let start = Vec::from_iter(start.split_whitespace()).join(" ");
        Self::Unreadable(format!("line {}: {cause}: {start}", value.line()))
    }

    pub fn too_many_segments() -> Self {
        Self::Unreadable(format!("it draws more than the limit of {GLYPH_SEGMENTS} segments"))
    }

    pub fn into_cause(self) -> String {
        let (Self::Unreadable(cause) | Self::Unsupported(cause)) = self;
        cause
    }

    /// The same fault, as seen from a glyph that uses the one at fault.
    pub fn within(mut self, glyph: &str) -> Self {
        let (Self::Unreadable(cause) | Self::Unsupported(cause)) = &mut self;
        *cause = format!("it uses '{glyph}': {cause}");
        self
    }
}

impl From<NoWeights> for Fault {
    fn from(NoWeights(cause): NoWeights) -> Self {
        Self::Unreadable(cause)
    }
}

impl From<Fault> for GlyphError {
    fn from(fault: Fault) -> Self {
        Self(fault.into_cause())
    }
}
