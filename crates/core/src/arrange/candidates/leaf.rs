//! The boxes of eight pieces, in 16-bit cells, so that one instruction tests a side of all eight.
//!
//! Cells keep the order of coordinates. What lies in a lower cell is certainly lower; what lies in
//! the same cell is left to exact arithmetic.

use kurbo::Point;
use wide::{f64x2, i8x16, i16x8, i16x16};

use super::FANOUT;
use crate::arrange::pieces::Piece;
use crate::geometry::curve::{ROUNDER, lanes, max, min};

/// Cells from the origin to the furthest side of an outline. The rest is room for margins.
const SPAN: f64 = 30_000.0;

/// Where anything further out is put.
const LAST_CELL: f64 = 32_000.0;

/// What a piece of the second operand counts for in [`Leaf::steps`].
pub const SECOND_STEP: i16 = 1 << 10;

/// Lays cells over an outline.
#[derive(Clone, Copy, Default)]
pub struct Cells {
    origin: [f64; 2],
    per_unit: f64,
    /// How many cells cover the margin.
    margin: i16,
}

impl Cells {
    /// All pieces are within `extent` of `origin`.
    pub fn new(origin: Point, extent: f64, margin: f64) -> Self {
        let per_unit = min(SPAN / extent, (LAST_CELL - SPAN) / 4.0 / margin);
        Self { origin: [origin.x, origin.y], per_unit, margin: (margin * per_unit) as i16 + 2 }
    }

    #[inline]
    pub fn margin(&self) -> i16x8 {
        i16x8::splat(self.margin)
    }

    /// The cell of any coordinate, in all lanes.
    #[inline]
    pub fn of(&self, axis: usize, value: f64) -> i16x8 {
        let cell = min(max((value - self.origin[axis]) * self.per_unit, -LAST_CELL), LAST_CELL);
        i16x8::splat((cell + ROUNDER).to_bits() as i16)
    }

    /// The cells of a level across an axis, and of a stretch along it that is widened by the margin.
    #[inline(always)]
    pub fn of_ray(&self, along: usize, level: f64, stretch: [f64; 2]) -> [i16x8; 3] {
        let cells = (f64x2::from_array(stretch) - self.origin[along]) * self.per_unit;
        let cells = cells.fast_max(f64x2::splat(-LAST_CELL)).fast_min(f64x2::splat(LAST_CELL));
        let [near, far] = (cells + ROUNDER).to_array().map(|cell| cell.to_bits() as i16);
        [
            self.of(1 - along, level),
            i16x8::splat(near - self.margin),
            i16x8::splat(far + self.margin),
        ]
    }

    #[inline]
    fn of_end(&self, end: f64x2) -> [i16; 2] {
        let cells = (end - f64x2::from_array(self.origin)) * self.per_unit + ROUNDER;
        cells.to_array().map(|cell| cell.to_bits() as i16)
    }
}

/// Eight boxes, by axis. A lane without a piece meets nothing.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub low: [i16x8; 2],
    pub high: [i16x8; 2],
    /// By the axis of a ray: how much less the winding is ahead of the piece than behind it.
    pub steps: [i16x8; 2],
}

impl Leaf {
    /// Also returns the lowest and the highest corner around the pieces.
    #[inline]
    pub fn of(pieces: &[Piece], cells: &Cells) -> (Self, [[f64; 2]; 2]) {
        let (mut starts, mut ends) = ([[0; FANOUT]; 2], [[0; FANOUT]; 2]);
        let mut weights = [0; FANOUT];
        let (mut least, mut most) = (f64x2::splat(f64::MAX), f64x2::splat(f64::MIN));
        for (lane, piece) in (0..FANOUT).zip(pieces) {
            let [start, end] = [piece.curve.start(), piece.curve.end()].map(lanes);
            [starts[0][lane], starts[1][lane]] = cells.of_end(start);
            [ends[0][lane], ends[1][lane]] = cells.of_end(end);
            weights[lane] = if piece.second { SECOND_STEP } else { 1 };
            (least, most) =
                (least.fast_min(start.fast_min(end)), most.fast_max(start.fast_max(end)));
        }
        let (starts, ends) = (starts.map(i16x8::from_array), ends.map(i16x8::from_array));
        let weights = i16x8::from_array(weights);
        let empty = weights.simd_eq(i16x8::splat(0));
        let negated_if = |flip: i16x8| (weights ^ flip) - flip;
        let leaf = Self {
            low: [0, 1].map(|axis| starts[axis].min(ends[axis]) | (empty & i16x8::splat(i16::MAX))),
            high: [0, 1]
                .map(|axis| starts[axis].max(ends[axis]) | (empty & i16x8::splat(i16::MIN))),
            steps: [negated_if(ends[1].simd_lt(starts[1])), negated_if(starts[0].simd_lt(ends[0]))],
        };
        (leaf, [least.to_array(), most.to_array()])
    }

    /// Each of its boxes, widened by `margin`, in all lanes.
    #[inline]
    pub fn spread(&self, margin: i16x8) -> [Spread; FANOUT] {
        let (low, high) = (self.low.map(|side| side - margin), self.high.map(|side| side + margin));
        std::array::from_fn(|lane| {
            let pick = |side: i16x8| i16x8::splat(side.as_array()[lane]);
            Spread { low: low.map(pick), high: high.map(pick) }
        })
    }

    /// A bit for each box that meets the first of `others`, and then for the second.
    #[inline(always)]
    pub fn meeting(&self, others: [&Spread; 2]) -> u64 {
        let apart = |other: &Spread, axis: usize| {
            self.low[axis].simd_gt(other.high[axis]) | other.low[axis].simd_gt(self.high[axis])
        };
        signs(others.map(|other| apart(other, 0) | apart(other, 1))) ^ 0xffff
    }
}

/// One box, in all lanes.
pub struct Spread {
    pub low: [i16x8; 2],
    pub high: [i16x8; 2],
}

/// A bit for each negative lane.
#[inline(always)]
fn signs(halves: [i16x8; 2]) -> u64 {
    let both = std::array::from_fn(|lane| halves[lane / FANOUT].as_array()[lane % FANOUT]);
    i8x16::from_i16x16_saturate(i16x16::from_array(both)).to_bitmask().into()
}
