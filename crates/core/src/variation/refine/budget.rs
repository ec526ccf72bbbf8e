//! What one outline may cost. Nodes multiply with each axis, so many axes allow less.

/// The input's own stops are knots from the start if they make no more nodes than this.
pub const LARGEST_SEED: usize = 250;

/// Fits in one attempt. Each mends all the failures that it has found.
pub const MAX_FITS: usize = 60;

/// New regions. More would hardly fit into the bytes that a font gives one glyph.
const MAX_REGIONS: usize = 700;

/// The same where few are wanted. CFF2 blends about 500, the input's own included.
const MAX_SHARED_REGIONS: usize = 480;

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
    pub fn new(axes: usize, few_regions: bool) -> Self {
        let (nodes, jumps, work) = match axes {
            ..=2 => (2500, 44, 1_500_000),
            3..=5 => (1500, 8, 1_500_000),
            _ => (250, 2, 60_000),
        };
        let regions = if few_regions { MAX_SHARED_REGIONS } else { MAX_REGIONS };
        Self { nodes, jumps, regions, work }
    }
}
