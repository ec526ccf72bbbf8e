//! What keeps one glyph from being redrawn.

use overlap_core::VariableError;

use crate::model::glyph_set::GlyphError;

/// Why a glyph stays as it was, and where in the design space, if the cause has a place.
pub struct Failure {
    pub cause: String,
    pub location: Option<Vec<f64>>,
}

impl From<GlyphError> for Failure {
    fn from(GlyphError(cause): GlyphError) -> Self {
        Self { cause, location: None }
    }
}

impl From<VariableError> for Failure {
    fn from(error: VariableError) -> Self {
        Self { cause: error.obstacle.to_string(), location: Some(error.location) }
    }
}
