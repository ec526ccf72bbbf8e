//! The bound on the bytes that one glyph may cost.

use overlap_core::VariablePath;

use crate::model::glyph_set::GlyphError;

const MAX_GROWTH: usize = 32 * 1024;

/// Two 16-bit coordinates.
const POINT_SIZE: usize = 4;

/// Holds the `size` of a result against what the glyph's own points and deltas take, unpacked.
pub fn check_growth(before: &VariablePath, size: usize) -> Result<(), GlyphError> {
    let points = before.variations().next().map(|(_, deltas)| deltas.len());
    // A path without deltas gains none, and is no larger than a static result.
    let Some(points) = points else { return Ok(()) };
    let allowed = POINT_SIZE * points * (1 + before.variations().count()) + MAX_GROWTH;
    match size <= allowed {
        true => Ok(()),
        false => Err(GlyphError(format!(
            "the result would take {size} bytes, and this glyph may take {allowed}; a wider --tolerance takes fewer"
        ))),
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{BezPath, Vec2};
    use overlap_core::Region;

    use super::*;

    #[test]
    fn a_glyph_may_grow_by_32_kib() {
        let deltas = (Region::new([[0.0, 1.0, 1.0]]), vec![Vec2::new(1.0, 0.0); 3]);
        let path = VariablePath::new(BezPath::from_svg("M0 0 H9 V9 Z").unwrap(), [deltas]).unwrap();
        assert!(check_growth(&path, 24 + 32_768).is_ok());
        let Err(GlyphError(cause)) = check_growth(&path, 24 + 32_769) else { panic!("it fits") };
        assert!(cause.contains("32793 bytes"), "{cause}");
    }
}
