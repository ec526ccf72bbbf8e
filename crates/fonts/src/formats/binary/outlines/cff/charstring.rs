//! Writes a charstring, choosing the shortest way to group its segments into operators.
//!
//! <https://adobe-type-tools.github.io/font-tech-notes/pdfs/5177.Type2.pdf>

use std::ops::Range;

use read_fonts::types::Fixed;

use super::draw::Accented;
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};
use crate::model::glyph_set::GlyphError;
use crate::model::outline::{Point, PointKind};

/// The operand stack of Type 2. That of CFF2 is larger.
pub const MAX_OPERANDS: usize = 48;
pub const MAX_LENGTH: usize = 65535;
/// 1 as a 16.16 number, which is how all operands are held here.
pub const ONE: i32 = 1 << 16;
pub const VS_INDEX: u8 = 15;
pub const BLEND: u8 = 16;
pub const CALL_GLOBAL: u8 = 29;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    VMoveTo = 4,
    RLineTo = 5,
    HLineTo = 6,
    VLineTo = 7,
    RrCurveTo = 8,
    EndChar = 14,
    RMoveTo = 21,
    HMoveTo = 22,
    RCurveLine = 24,
    RLineCurve = 25,
    VvCurveTo = 26,
    HhCurveTo = 27,
    VhCurveTo = 30,
    HvCurveTo = 31,
}
use Operator::*;

/// The steps from each point of a segment to the next.
#[derive(Clone, Copy)]
pub enum Segment {
    Line([i32; 2]),
    Curve([i32; 6]),
}
use Segment::*;

impl Segment {
    fn openers(self) -> &'static [Operator] {
        match self {
            Line(_) => &[HLineTo, VLineTo, RLineTo],
            Curve(_) => &[HvCurveTo, VhCurveTo, HhCurveTo, VvCurveTo, RrCurveTo],
        }
    }
}

/// Adds the operands of the segment at `place` in a run that `opener` began. Returns the operator
/// for the run so far and whether it can go on, or `None` if the segment does not fit.
fn extend(
    opener: Operator,
    place: usize,
    segment: Segment,
    operands: &mut Vec<i32>,
) -> Option<(Operator, bool)> {
    let horizontal = matches!(opener, HLineTo | HvCurveTo) == place.is_multiple_of(2);
    let mut add = |fixed: &[i32], operator, goes_on| {
        operands.extend_from_slice(fixed);
        Some((operator, goes_on))
    };
    match (opener, segment) {
        (HLineTo | VLineTo, Line([dx, 0])) if horizontal => add(&[dx], opener, true),
        (HLineTo | VLineTo, Line([0, dy])) if !horizontal => add(&[dy], opener, true),
        (RLineTo, Line(steps)) => add(&steps, RLineTo, true),
        (RLineTo, Curve(steps)) => add(&steps, RLineCurve, false),
        (RrCurveTo, Curve(steps)) => add(&steps, RrCurveTo, true),
        (RrCurveTo, Line(steps)) => add(&steps, RCurveLine, false),
        (HhCurveTo, Curve([a, 0, c, d, e, 0])) => add(&[a, c, d, e], opener, true),
        (HhCurveTo, Curve([a, b, c, d, e, 0])) if place == 0 => add(&[b, a, c, d, e], opener, true),
        (VvCurveTo, Curve([0, b, c, d, 0, f])) => add(&[b, c, d, f], opener, true),
        (VvCurveTo, Curve([a, b, c, d, 0, f])) if place == 0 => add(&[a, b, c, d, f], opener, true),
        (HvCurveTo | VhCurveTo, Curve(steps)) => match (horizontal, steps) {
            (true, [a, 0, c, d, 0, f]) => add(&[a, c, d, f], opener, true),
            (true, [a, 0, c, d, e, f]) => add(&[a, c, d, f, e], opener, false),
            (false, [0, b, c, d, e, 0]) => add(&[b, c, d, e], opener, true),
            (false, [0, b, c, d, e, f]) => add(&[b, c, d, e, f], opener, false),
            _ => None,
        },
        _ => None,
    }
}

/// An operand in its shortest form: the bytes, and how many of them count.
pub fn number(value: i32) -> ([u8; 5], usize) {
    let [a, b, c, d] = value.to_be_bytes();
    let two_bytes = |first: u8, size: i32| ([first + (size >> 8) as u8, size as u8, 0, 0, 0], 2);
    match value / ONE {
        _ if value % ONE != 0 => ([255, a, b, c, d], 5),
        whole @ -107..=107 => ([(whole + 139) as u8, 0, 0, 0, 0], 1),
        whole @ 108..=1131 => two_bytes(247, whole - 108),
        whole @ -1131..=-108 => two_bytes(251, -whole - 108),
        _ => ([28, a, b, 0, 0], 3),
    }
}

pub fn integer(value: i16) -> Vec<u8> {
    let (bytes, length) = number(i32::from(value) * ONE);
    bytes[..length].to_vec()
}

/// The numbers and operators of a charstring without hints or flex, each with its first byte.
pub fn tokens(program: &[u8]) -> impl Iterator<Item = (u8, Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (start, first) = (at, *program.get(at)?);
        at += match first {
            247..=254 => 2,
            28 => 3,
            255 => 5,
            _ => 1,
        };
        Some((first, start..at))
    })
}

/// What follows each move in a charstring that was written here, up to the operands of the next. These
/// bytes are the same wherever the contour lies.
pub fn contour_bodies(program: &[u8]) -> Vec<Range<usize>> {
    let mut bodies: Vec<Range<usize>> = Vec::new();
    for (byte, Range { end, .. }) in tokens(program) {
        if [RMoveTo, HMoveTo, VMoveTo].iter().any(|operator| *operator as u8 == byte) {
            bodies.push(end..end);
        } else if let Some(body) = bodies.last_mut()
            && byte < 32
            && ![28, EndChar as u8, BLEND, CALL_GLOBAL].contains(&byte)
        {
            body.end = end;
        }
    }
    bodies
}

pub fn move_by(steps: [i32; 2]) -> (Operator, Vec<i32>) {
    match steps {
        [dx, 0] => (HMoveTo, vec![dx]),
        [0, dy] => (VMoveTo, vec![dy]),
        _ => (RMoveTo, steps.into()),
    }
}

/// The operators that draw the segments in the fewest bytes, each with up to `most` operands.
pub fn group(
    segments: &[Segment],
    most: usize,
    size: impl Fn(i32) -> usize,
) -> Vec<(Operator, Vec<i32>)> {
    // From each segment on: the fewest bytes, and the first run's opener and length.
    let mut best = vec![(usize::MAX, RLineTo, 0); segments.len()];
    best.push((0, RLineTo, 0));
    let mut operands = Vec::new();
    for start in (0..segments.len()).rev() {
        for &opener in segments[start].openers() {
            operands.clear();
            let mut bytes = 1;
            for (place, &segment) in segments[start..].iter().enumerate() {
                let known = operands.len();
                let fit = extend(opener, place, segment, &mut operands);
                let Some((_, goes_on)) = fit.filter(|_| operands.len() <= most) else { break };
                bytes += operands[known..].iter().map(|value| size(*value)).sum::<usize>();
                let total = bytes + best[start + place + 1].0;
                if total < best[start].0 {
                    best[start] = (total, opener, place + 1);
                }
                if !goes_on {
                    break;
                }
            }
        }
    }
    let (mut runs, mut start) = (Vec::new(), 0);
    while start < segments.len() {
        let (_, opener, length) = best[start];
        let (mut operator, mut operands) = (opener, Vec::new());
        for (place, &segment) in segments[start..start + length].iter().enumerate() {
            operator = extend(opener, place, segment, &mut operands).map_or(opener, |fit| fit.0);
        }
        runs.push((operator, operands));
        start += length;
    }
    runs
}

pub fn too_long() -> GlyphError {
    GlyphError(format!("the result is longer than the {MAX_LENGTH} bytes of a charstring"))
}

pub struct Writer {
    program: Vec<u8>,
    /// Absolute, so that rounding to 16.16 does not add up along a contour.
    position: [i32; 2],
    /// The width, until the first operator takes it.
    width: Option<i32>,
}

impl Writer {
    pub fn new(width: Option<Fixed>) -> Self {
        #[cfg(test)]
        let width = if spoiled::is(Encoder::Width) { width.xor(Some(Fixed::ONE)) } else { width };
        Self { program: Vec::new(), position: [0; 2], width: width.map(Fixed::to_bits) }
    }

    /// Adds a closed contour of lines and cubics.
    pub fn contour(&mut self, points: &[Point]) -> Result<(), GlyphError> {
        let unfit = || GlyphError("CFF can store only lines and cubic curves".into());
        if points.is_empty() {
            return Ok(());
        }
        let start = points.iter().position(|p| p.kind != PointKind::OffCurve).ok_or_else(unfit)?;
        let (operator, operands) = move_by(self.step_to(points[start])?);
        self.emit(&operands, operator);
        let around: Vec<Point> = [&points[start + 1..], &points[..=start]].concat();
        let mut runs: Vec<_> = around.split_inclusive(|p| p.kind != PointKind::OffCurve).collect();
        // The closing line is implied, unless it has no length: the point before would be lost.
        let before_start = around[around.len().saturating_sub(2)];
        let doubled = around.len() > 1
            && (before_start.x, before_start.y) == (points[start].x, points[start].y);
        runs.pop_if(|run| run.len() == 1 && !doubled);

        let mut segments = Vec::with_capacity(runs.len());
        for run in runs {
            segments.push(match *run {
                [end] => Line(self.step_to(end)?),
                [first, second, end] if end.kind == PointKind::Curve => {
                    let [[a, b], [c, d], [e, f]] =
                        [self.step_to(first)?, self.step_to(second)?, self.step_to(end)?];
                    Curve([a, b, c, d, e, f])
                }
                _ => return Err(unfit()),
            });
        }
        for (operator, operands) in group(&segments, MAX_OPERANDS, |value| number(value).1) {
            self.emit(&operands, operator);
        }
        Ok(())
    }

    fn step_to(&mut self, point: Point) -> Result<[i32; 2], GlyphError> {
        let mut steps = [0; 2];
        for (axis, value) in [point.x, point.y].into_iter().enumerate() {
            let target = i32::try_from((value * f64::from(ONE)).round() as i64).ok();
            steps[axis] =
                target.and_then(|t| t.checked_sub(self.position[axis])).ok_or_else(|| {
                    GlyphError(format!("CFF cannot store the point ({}, {})", point.x, point.y))
                })?;
            self.position[axis] += steps[axis];
        }
        Ok(steps)
    }

    fn emit(&mut self, operands: &[i32], operator: Operator) {
        for value in self.width.take().into_iter().chain(operands.iter().copied()) {
            let (bytes, length) = number(value);
            self.program.extend_from_slice(&bytes[..length]);
        }
        self.program.push(operator as u8);
    }

    /// CFF2 has no `endchar`, and so no accented characters.
    pub fn finish(
        mut self,
        is_cff2: bool,
        accented: Option<Accented>,
    ) -> Result<Vec<u8>, GlyphError> {
        #[cfg(test)]
        {
            self.program = spoiled::flipped(Encoder::Charstring, self.program, 2);
        }
        if !is_cff2 {
            let operands = accented.map(|Accented { offset, codes, .. }| {
                [offset.x, offset.y, codes[0].into(), codes[1].into()]
                    .map(|v| Fixed::from_f64(v).to_bits())
            });
            self.emit(operands.as_ref().map_or(&[], |operands| operands), EndChar);
        }
        if self.program.len() > MAX_LENGTH {
            return Err(too_long());
        }
        Ok(self.program)
    }
}
