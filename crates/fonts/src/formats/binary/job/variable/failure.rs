//! What keeps one glyph from being redrawn.

use overlap_core::{Obstacle, VariableError};

use crate::model::glyph_set::GlyphError;

/// Why a glyph stays as it was, and where in the design space, if the cause has a place.
pub struct Failure {
    pub cause: String,
    pub location: Option<Vec<f64>>,
    /// It takes too many regions, switches or bytes.
    pub is_too_costly: bool,
}

impl From<GlyphError> for Failure {
    fn from(GlyphError(cause): GlyphError) -> Self {
        Self { cause, location: None, is_too_costly: false }
    }
}

impl From<VariableError> for Failure {
    fn from(error: VariableError) -> Self {
        let is_too_costly =
            matches!(error.obstacle, Obstacle::TooManyRegions | Obstacle::TooManySwitches);
        Self { cause: error.obstacle.to_string(), location: Some(error.location), is_too_costly }
    }
}
