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
const LATE_CHOICE: GlyphFault =
    GlyphFault::Unsupported("its charstring has a vsindex after a blend");

pub struct Retrace<'a> {
    is_cff2: bool,
    subroutines: Iter<'a, &'a [u8]>,
    mask_lengths: Iter<'a, usize>,
    ended: bool,
    /// In CFF2, the whole parts of those before the first blend.
    numbers: Vec<i16>,
    pub blends: bool,
    /// The operand of its `vsindex`.
    pub chosen_list: Option<u16>,
}

impl<'a> Retrace<'a> {
    pub fn new(is_cff2: bool, subroutines: &'a [&'a [u8]], mask_lengths: &'a [usize]) -> Self {
        let (subroutines, mask_lengths) = (subroutines.iter(), mask_lengths.iter());
        Self {
            is_cff2,
            subroutines,
            mask_lengths,
            ended: false,
            numbers: Vec::new(),
            blends: false,
            chosen_list: None,
        }
    }

    /// Returns whether it came to the end, which it does unless the interpreter gave up before.
    pub fn run(&mut self, program: &[u8]) -> Result<bool, GlyphFault> {
        let mut at = 0;
        while let Some(&byte) = program.get(at) {
            if self.is_cff2 && !self.blends {
                self.numbers.extend(whole_number(&program[at..]));
            }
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
                15 if self.blends => return Err(LATE_CHOICE),
                15 if self.is_cff2 => self.chosen_list = self.numbers.pop().map(|list| list as u16),
                16 if self.is_cff2 => self.blends = true,
                19 | 20 => match self.mask_lengths.next() {
                    Some(length) => at += length,
                    None => return Ok(false),
                },
                10 | 29 => {
                    self.numbers.pop();
                    match self.subroutines.next() {
                        Some(subroutine) if self.run(subroutine)? => {}
                        _ => return Ok(false),
                    }
                }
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

fn whole_number(code: &[u8]) -> Option<i16> {
    Some(match *code {
        [first @ 32..=246, ..] => i16::from(first) - 139,
        [first @ 247..=250, low, ..] => i16::from_be_bytes([first - 247, low]) + 108,
        [first @ 251..=254, low, ..] => -i16::from_be_bytes([first - 251, low]) - 108,
        [28 | 255, high, low, ..] => i16::from_be_bytes([high, low]),
        _ => return None,
    })
}
