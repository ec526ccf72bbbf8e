//! What one outline may cost. Nodes multiply with each axis, so many axes allow less.

/// The input's own stops are knots from the start if they make no more nodes than this.
pub const LARGEST_SEED: usize = 250;

/// Fits in one attempt. Each mends all the failures that it has found.
pub const MAX_FITS: usize = 60;

/// New regions. More would hardly fit into the bytes that a font gives one glyph.
const MAX_REGIONS: usize = 700;

/// Where few regions are wanted, a result with more new ones than this is set against other attempts.
pub const FEW_REGIONS: usize = 20;

#[derive(Clone, Copy)]
pub struct Budget {
    pub nodes: usize,
    pub jumps: usize,
    pub regions: usize,
    /// Segments that may be looked at, over all places and attempts.
    pub work: usize,
}

impl Budget {
    /// For an outline that varies along this many axes.
    pub fn new(axes: usize) -> Self {
        let (nodes, jumps, work) = match axes {
            ..=2 => (2500, 44, 1_500_000),
            3..=5 => (1500, 8, 1_500_000),
            _ => (250, 2, 60_000),
        };
        Self { nodes, jumps, regions: MAX_REGIONS, work }
    }
}
