//! Which winding numbers are ink.

use crate::{FillRule, Operation};

/// The winding numbers of two operands in one integer, so that both add up at once.
pub type Winding = i64;

/// One turn of the first operand, or of the only one.
pub const FIRST: Winding = 1;
/// One turn of the second operand.
pub const SECOND: Winding = 1 << 32;

pub fn operands(winding: Winding) -> (i32, i32) {
    let first = winding as i32;
    (first, ((winding - Winding::from(first)) / SECOND) as i32)
}

#[derive(Clone, Copy, Debug)]
pub enum Fill {
    Rule(FillRule),
    Boolean(Operation, FillRule),
    /// Ink runs the way of this sign. What rounding turned inside out is not ink.
    Signed(Winding),
}

impl Fill {
    #[inline]
    pub fn is_ink(self, winding: Winding) -> bool {
        match self {
            Self::Rule(rule) => rule.fills(winding as i32),
            Self::Signed(sign) => winding * sign > 0,
            Self::Boolean(operation, rule) => {
                let (first, second) = operands(winding);
                let (first, second) = (rule.fills(first), rule.fills(second));
                match operation {
                    Operation::Union => first || second,
                    Operation::Intersection => first && second,
                    Operation::Difference => first && !second,
                    Operation::Xor => first != second,
                }
            }
        }
    }

    /// 1 for ink that runs counter-clockwise, -1 for clockwise ink, 0 for none.
    #[inline]
    pub fn ink_sign(self, winding: Winding) -> i32 {
        let (first, second) = operands(winding);
        match self {
            _ if !self.is_ink(winding) => 0,
            Self::Boolean(_, rule) if !rule.fills(first) => second.signum(),
            _ => first.signum(),
        }
    }
}
