//! A glyph made of components, as `glyf` stores it.
//!
//! <https://learn.microsoft.com/en-us/typography/opentype/spec/glyf#composite-glyph-description>

use kurbo::{Affine, Vec2};

use super::records::HEADER_SIZE;
use crate::formats::binary::bytes::{Append, i16_at, size16_at, slice_at, u16_at};
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};

const ARGS_ARE_WORDS: u16 = 0x0001;
const ARGS_ARE_OFFSET: u16 = 0x0002;
const ROUND_TO_GRID: u16 = 0x0004;
const HAS_SCALE: u16 = 0x0008;
const MORE_COMPONENTS: u16 = 0x0020;
const HAS_X_AND_Y_SCALE: u16 = 0x0040;
const HAS_TWO_BY_TWO: u16 = 0x0080;
const HAS_INSTRUCTIONS: u16 = 0x0100;
const USE_MY_METRICS: u16 = 0x0200;
const OVERLAP_COMPOUND: u16 = 0x0400;
const SCALED_OFFSET: u16 = 0x0800;
const UNSCALED_OFFSET: u16 = 0x1000;

/// Two places of a component that are this near, in font units, round to the same.
const SAME_PLACE: f64 = 0.5;
pub const DISPUTED_OFFSET: &str =
    "rasterizers disagree on where SCALED_COMPONENT_OFFSET puts one of its components";

/// How a component is positioned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Offset(Vec2),
    /// Point `own` of the component lands on point `earlier` of the components before it.
    Match {
        earlier: usize,
        own: usize,
    },
}

/// One component.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    flags: u16,
    pub base: usize,
    pub anchor: Anchor,
    /// As stored: up to four 2.14 numbers.
    scale: [i16; 4],
}

impl Part {
    fn parse(data: &mut &[u8]) -> Option<Self> {
        let (flags, base) = (u16_at(data, 0)?, size16_at(data, 2)?);
        let width = if flags & ARGS_ARE_WORDS != 0 { 2 } else { 1 };
        let arguments = slice_at(data, 4, 2 * width)?;
        let unsigned = |i: usize| match width {
            1 => u16::from(arguments[i]),
            _ => u16::from_be_bytes([arguments[2 * i], arguments[2 * i + 1]]),
        };
        let signed = |i: usize| match width {
            1 => f64::from(unsigned(i) as i8),
            _ => f64::from(unsigned(i) as i16),
        };
        let anchor = match flags & ARGS_ARE_OFFSET {
            0 => Anchor::Match { earlier: unsigned(0).into(), own: unsigned(1).into() },
            _ => Anchor::Offset(Vec2::new(signed(0), signed(1))),
        };
        let mut part = Self { flags, base, anchor, scale: [0; 4] };
        *data = &data[4 + arguments.len()..];
        for i in 0..part.scale_count() {
            part.scale[i] = i16_at(data.split_off(..2)?, 0)?;
        }
        Some(part)
    }

    fn scale_count(&self) -> usize {
        [(HAS_SCALE, 1), (HAS_X_AND_Y_SCALE, 2), (HAS_TWO_BY_TWO, 4)]
            .into_iter()
            .find_map(|(flag, count)| (self.flags & flag != 0).then_some(count))
            .unwrap_or(0)
    }

    /// The transform without the offset.
    pub fn linear(&self) -> Affine {
        let [a, b, c, d] = self.scale.map(|value| f64::from(value) / 16384.0);
        match self.scale_count() {
            0 => Affine::IDENTITY,
            1 => Affine::scale(a),
            2 => Affine::scale_non_uniform(a, b),
            _ => Affine::new([a, b, c, d, 0.0, 0.0]),
        }
    }

    /// The whole transform, unless it depends on matched points.
    pub fn transform(&self) -> Option<Affine> {
        let Anchor::Offset(offset) = self.anchor else { return None };
        Some(match self.flags & (SCALED_OFFSET | UNSCALED_OFFSET) {
            SCALED_OFFSET => self.linear().pre_translate(offset),
            _ => self.linear().then_translate(offset),
        })
    }

    /// By the specification a scaled offset goes through the transform, unless the opposite flag is
    /// set too. FreeType multiplies it by the lengths of the transform's rows, whatever their signs.
    /// An offset that `varies` may come to point any way.
    pub fn has_disputed_offset(&self, varies: bool) -> bool {
        let is_disputed = |offset: Vec2| {
            let placed = Self { anchor: Anchor::Offset(offset), ..*self }.transform();
            let [a, b, c, d, x, y] = placed.unwrap_or_default().as_coeffs();
            let in_freetype = Vec2::new(offset.x * libm::hypot(a, c), offset.y * libm::hypot(b, d));
            (in_freetype - Vec2::new(x, y)).hypot2() > SAME_PLACE * SAME_PLACE
        };
        let far = f64::from(i16::MAX);
        match self.anchor {
            Anchor::Offset(offset) if self.flags & SCALED_OFFSET != 0 => {
                is_disputed(offset)
                    || varies
                        && [Vec2::new(far, 0.0), Vec2::new(0.0, far)].into_iter().any(is_disputed)
            }
            _ => false,
        }
    }

    pub fn gives_metrics(&self) -> bool {
        self.flags & USE_MY_METRICS != 0
    }

    /// Replaces a point match by the offset that it came to.
    pub fn set_offset(&mut self, offset: Vec2) {
        self.anchor = Anchor::Offset(offset);
        self.flags = self.flags & !SCALED_OFFSET | ARGS_ARE_OFFSET | ROUND_TO_GRID;
    }

    fn append_to(&self, out: &mut Vec<u8>) {
        let (arguments, in_a_byte) = match self.anchor {
            Anchor::Offset(by) => ([by.x, by.y].map(|v| i32::from(v.round() as i16)), -128..128),
            Anchor::Match { earlier, own } => ([earlier as i32, own as i32], 0..256),
        };
        let words =
            self.flags & ARGS_ARE_WORDS != 0 || !arguments.iter().all(|v| in_a_byte.contains(v));
        out.push_u16(if words { self.flags | ARGS_ARE_WORDS } else { self.flags });
        out.push_u16(self.base as u16);
        for argument in arguments {
            if words { out.push_u16(argument as u16) } else { out.push(argument as u8) }
        }
        self.scale[..self.scale_count()].iter().for_each(|value| out.push_u16(*value as u16));
    }
}

pub struct Composite<'a> {
    header: &'a [u8],
    /// Never empty.
    pub parts: Vec<Part>,
    /// The parts as the input stores them.
    pub component_bytes: &'a [u8],
    pub instructions: Option<&'a [u8]>,
}

impl<'a> Composite<'a> {
    pub fn parse(record: &'a [u8]) -> Option<Self> {
        let (header, body) = record.split_at_checked(HEADER_SIZE)?;
        let (mut rest, mut parts) = (body, Vec::<Part>::new());
        while parts.last().is_none_or(|part| part.flags & MORE_COMPONENTS != 0) {
            parts.push(Part::parse(&mut rest)?);
        }
        // Most readers look for the flag on the last component, WOFF2 decoders on any.
        let announced = |part: &Part| part.flags & HAS_INSTRUCTIONS != 0;
        let stored = size16_at(rest, 0).and_then(|length| slice_at(rest, 2, length));
        let instructions = match (parts.last().is_some_and(announced), parts.iter().any(announced))
        {
            (true, _) => Some(stored?),
            (false, true) => Some(stored.unwrap_or_default()),
            (false, false) => None,
        };
        Some(Self {
            header,
            parts,
            component_bytes: &body[..body.len() - rest.len()],
            instructions,
        })
    }

    /// Returns whether there were any.
    pub fn drop_instructions(&mut self) -> bool {
        self.parts.iter_mut().for_each(|part| part.flags &= !HAS_INSTRUCTIONS);
        self.instructions.take().is_some_and(|instructions| !instructions.is_empty())
    }

    /// Puts the overlap flag on the first component, or takes it off all. Returns whether that
    /// changed anything.
    pub fn set_flag(&mut self, overlaps: bool) -> bool {
        let flagged = |part: &Part| part.flags & OVERLAP_COMPOUND != 0;
        let changes =
            if overlaps { !flagged(&self.parts[0]) } else { self.parts.iter().any(flagged) };
        if overlaps {
            self.parts[0].flags |= OVERLAP_COMPOUND;
        } else {
            self.parts.iter_mut().for_each(|part| part.flags &= !OVERLAP_COMPOUND);
        }
        changes
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut record = self.header.to_vec();
        self.parts.iter().for_each(|part| part.append_to(&mut record));
        #[cfg(test)]
        let mut record = spoiled::flipped(Encoder::Composite, record, 1);
        if let Some(instructions) = self.instructions {
            record.push_u16(instructions.len() as u16);
            record.extend_from_slice(instructions);
        }
        record
    }
}
