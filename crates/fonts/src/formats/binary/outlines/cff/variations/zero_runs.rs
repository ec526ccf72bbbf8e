//! Moves runs of zeros into new global subroutines.
//!
//! A blended operand has a delta for every region of its glyph, though a region that was added for a
//! crossing moves only the points there. A call takes two bytes for any number of such zeros.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::formats::binary::outlines::cff::charstring::{CALL_GLOBAL, integer, tokens};
use crate::formats::binary::outlines::cff::structure::Located;
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};

const ZERO: u8 = 139;
/// From these counts on, subroutines are called by other numbers, or cannot be called at all.
const BIAS_CHANGES: [usize; 3] = [1240, 33900, 65536];
/// What an entry of an INDEX takes besides its data.
const OFFSET_SIZE: usize = 2;

/// Shortens the `programs`, and returns the subroutines that must follow the `old` ones.
pub fn share_zero_runs(old: &Located, programs: &mut BTreeMap<usize, Vec<u8>>) -> Vec<Vec<u8>> {
    let mut counts = BTreeMap::<usize, usize>::new();
    for run in programs.values().flat_map(|program| zero_runs(program)) {
        *counts.entry(run.len()).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|(length, count)| Reverse(length * count));
    let end = BIAS_CHANGES.into_iter().find(|count| old.len() < *count).unwrap_or(0);

    let (mut subroutines, mut calls) = (Vec::new(), BTreeMap::new());
    for (length, count) in counts {
        let place = old.len() + subroutines.len();
        if place + 1 >= end {
            break;
        }
        let number = (place as i32 - old.index.subr_bias()) as i16;
        let call = [integer(number), vec![CALL_GLOBAL]].concat();
        if count * length.saturating_sub(call.len()) > length + OFFSET_SIZE {
            let zeros = vec![ZERO; length];
            #[cfg(test)]
            let zeros = spoiled::flipped(Encoder::ZeroRun, zeros, 1);
            subroutines.push(zeros);
            calls.insert(length, call);
        }
    }
    for program in programs.values_mut() {
        // From the end, so that the ranges before stay right.
        for mut run in zero_runs(program).into_iter().rev() {
            while let Some((length, call)) = calls.range(..=run.len()).next_back() {
                program.splice(run.end - length..run.end, call.iter().copied());
                run.end -= length;
            }
        }
    }
    subroutines
}

fn zero_runs(program: &[u8]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (_, token) in tokens(program).filter(|(first, _)| *first == ZERO) {
        match runs.last_mut() {
            Some(run) if run.end == token.start => run.end = token.end,
            _ => runs.push(token),
        }
    }
    runs
}
