//! Vets the operators that a charstring ran.
//!
//! The interpreter passes over an operator that it does not know, runs those of the other charstring
//! formats, and goes on after an `endchar` in a subroutine. Rasterizers differ on each. It does not
//! tell what it ran, so its way is retraced from the subroutines and hint masks that it asked for.

use std::slice::Iter;

use crate::formats::binary::fault::GlyphFault;

const UNDEFINED: GlyphFault =
    GlyphFault::Unsupported("its charstring has an operator that the format does not define");
const RANDOM: GlyphFault = GlyphFault::Unsupported("its charstring draws with random numbers");
const PAST_END: GlyphFault = GlyphFault::Unsupported("its charstring goes on after its end");

pub struct Retrace<'a> {
    is_cff2: bool,
    subroutines: Iter<'a, &'a [u8]>,
    mask_lengths: Iter<'a, usize>,
    ended: bool,
    pub blends: bool,
}

impl<'a> Retrace<'a> {
    pub fn new(is_cff2: bool, subroutines: &'a [&'a [u8]], mask_lengths: &'a [usize]) -> Self {
        let (subroutines, mask_lengths) = (subroutines.iter(), mask_lengths.iter());
        Self { is_cff2, subroutines, mask_lengths, ended: false, blends: false }
    }

    /// Returns whether it came to the end, which it does unless the interpreter gave up before.
    pub fn run(&mut self, program: &[u8]) -> Result<bool, GlyphFault> {
        let mut at = 0;
        while let Some(&byte) = program.get(at) {
            at += 1;
            match byte {
                // `return` and `endchar`. CFF2 has neither, but they do no harm as the last byte.
                11 | 14 if self.is_cff2 && at < program.len() => return Err(UNDEFINED),
                11 | 14 => {
                    self.ended |= byte == 14;
                    break;
                }
                _ if self.ended => return Err(PAST_END),
                // Numbers
                32..=246 => {}
                247..=254 => at += 1,
                28 => at += 2,
                255 => at += 4,
                // Stems, moves, lines and curves
                1 | 3..=8 | 18 | 21..=27 | 30 | 31 => {}
                // `vsindex` and `blend`
                15 | 16 if self.is_cff2 => self.blends |= byte == 16,
                19 | 20 => match self.mask_lengths.next() {
                    Some(length) => at += length,
                    None => return Ok(false),
                },
                10 | 29 => match self.subroutines.next() {
                    Some(subroutine) if self.run(subroutine)? => {}
                    _ => return Ok(false),
                },
                12 => {
                    self.escaped(program.get(at).copied())?;
                    at += 1;
                }
                _ => return Err(UNDEFINED),
            }
        }
        Ok(true)
    }

    fn escaped(&self, operator: Option<u8>) -> Result<(), GlyphFault> {
        match operator {
            // Flex
            Some(34..=37) => Ok(()),
            _ if self.is_cff2 => Err(UNDEFINED),
            // `dotsection`, arithmetic, storage and conditions
            Some(0 | 3..=5 | 9..=12 | 14 | 15 | 18 | 20..=22 | 24 | 26..=30) => Ok(()),
            Some(23) => Err(RANDOM),
            _ => Err(UNDEFINED),
        }
    }
}
