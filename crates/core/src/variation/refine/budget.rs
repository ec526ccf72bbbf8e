//! What one outline may cost. Nodes multiply with each axis, so many axes allow less.

/// The input's own stops are knots from the start if they make no more nodes than this.
pub const LARGEST_SEED: usize = 250;

/// Fits in one attempt. Each mends all the failures that it has found.
pub const MAX_FITS: usize = 60;

/// New regions. More would hardly fit into the bytes that a font gives one glyph.
pub const MAX_REGIONS: usize = 700;

#[derive(Clone, Copy)]
pub struct Budget {
    pub nodes: usize,
    pub jumps: usize,
    /// Segments that may be looked at, over all places and attempts.
    pub work: usize,
}

impl Budget {
    /// For an outline that varies along this many axes.
    pub fn new(axes: usize) -> Self {
        match axes {
            ..=2 => Self { nodes: 2500, jumps: 44, work: 1_500_000 },
            3..=5 => Self { nodes: 1500, jumps: 8, work: 1_500_000 },
            _ => Self { nodes: 250, jumps: 2, work: 60_000 },
        }
    }
}
