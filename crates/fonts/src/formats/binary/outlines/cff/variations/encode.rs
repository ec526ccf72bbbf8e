//! A variable path as a charstring with blends.
//!
//! An operand is left out or left plain only if it is so in every region: a segment that is level or
//! has no length at the default may be neither elsewhere.

use kurbo::{PathEl, Point, Rect, Vec2};
use overlap_core::{Region, VariablePath};

use super::trace;
use crate::formats::binary::fault::NOT_READ_BACK;
use crate::formats::binary::outlines::cff::charstring::{
    BLEND, MAX_LENGTH, MAX_OPERANDS, ONE, Operator, Segment, VS_INDEX, group, integer, move_by,
    number, too_long,
};
use crate::formats::binary::outlines::cff::structure::Structure;
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};
use crate::model::glyph_set::GlyphError;

/// The operand stack of CFF2, less one for the number of a subroutine, should a tool add calls.
const STACK_SIZE: usize = 512;
/// The stack must hold the six operands of a curve, the deltas of the last, and the count of a blend.
pub const MAX_REGIONS: usize = STACK_SIZE - 7;
/// The longest `vsindex`, with its operand.
const CHOICE_SIZE: usize = 4;

/// The 16.16 coordinates of a point at the default, and then its deltas.
type Track = Vec<[i32; 2]>;

/// What a charstring starts with to blend with a list of the store. Some readers take no notice of
/// the default in the Private DICT, so that is relied on only if it is theirs too.
pub fn choice_of_list(cff: &Structure, glyph: usize, list: u16) -> Option<Vec<u8>> {
    Some(match (list, cff.subfont_of(glyph)?.default_list()) {
        (0, 0) => Vec::new(),
        _ => [integer(list.try_into().ok()?), vec![VS_INDEX]].concat(),
    })
}

/// A charstring for `glyph`, without a `vsindex`, that is known to draw `path` with these `regions`.
pub fn checked(
    cff: &Structure,
    glyph: usize,
    path: &VariablePath,
    regions: &[Region],
    axes: usize,
) -> Result<Vec<u8>, GlyphError> {
    if regions.len() > MAX_REGIONS {
        return Err(GlyphError(format!(
            "the result has more than the {MAX_REGIONS} regions that a charstring can blend"
        )));
    }
    let program = write(path, regions)?;
    check_sums(path, axes)?;
    if program.len() + CHOICE_SIZE > MAX_LENGTH {
        return Err(too_long());
    }
    match trace::with_regions(cff, glyph, &program, regions) {
        Ok(read) if closed(&read) == closed(path) => Ok(program),
        _ => Err(GlyphError(NOT_READ_BACK.into())),
    }
}

/// Deltas that fit one by one can overflow where their regions add up.
fn check_sums(path: &VariablePath, axes: usize) -> Result<(), GlyphError> {
    let fits = |(region, _): (&Region, _)| {
        let peak = Vec::from_iter((0..axes).map(|axis| region.extent(axis)[1]));
        let Rect { x0, y0, x1, y1 } = path.at(&peak).control_box();
        [x0, y0, x1, y1].iter().all(|side| side.abs() <= f64::from(i16::MAX))
    };
    match path.variations().all(fits) {
        true => Ok(()),
        false => Err(GlyphError("its points move farther out than CFF2 can store".into())),
    }
}

/// Each point as the kind of its element, its place, and the deltas that it has, all in 16.16 numbers.
/// Every contour draws its way back.
fn closed(path: &VariablePath) -> Vec<impl PartialEq> {
    let fixed = |value: Vec2| [value.x, value.y].map(|at| (at * f64::from(ONE)).round() as i64);
    let (mut points, mut start, mut number) = (Vec::new(), 0, 0);
    for element in path.default_path().elements() {
        let (kind, own) = match *element {
            PathEl::MoveTo(end) => ('M', vec![end]),
            PathEl::LineTo(end) => ('L', vec![end]),
            PathEl::QuadTo(handle, end) => ('Q', vec![handle, end]),
            PathEl::CurveTo(first, second, end) => ('C', vec![first, second, end]),
            PathEl::ClosePath => ('Z', Vec::new()),
        };
        if kind == 'M' {
            start = points.len();
        }
        for point in own {
            let deltas = path.variations().map(|(region, deltas)| (region, fixed(deltas[number])));
            let deltas = Vec::from_iter(deltas.filter(|(_, delta)| *delta != [0; 2]));
            points.push((kind, (fixed(point.to_vec2()), deltas)));
            number += 1;
        }
        if let ('Z', [(_, first), .., (_, last)]) = (kind, &points[start..])
            && first != last
        {
            points.push(('L', first.clone()));
        }
    }
    points
}

fn write(path: &VariablePath, regions: &[Region]) -> Result<Vec<u8>, GlyphError> {
    // Of equal regions in a list, the first gets the deltas.
    let mut columns = vec![None; regions.len()];
    for (region, deltas) in path.variations() {
        if let Some(place) = regions.iter().position(|other| other == region) {
            columns[place] = Some(deltas);
        }
    }
    let mut numbers = 0..;
    let mut track = |point: Point| {
        let number = numbers.next().unwrap_or_default();
        let deltas = columns.iter().map(|deltas| deltas.map_or(Vec2::ZERO, |all| all[number]));
        track(point, deltas).ok_or_else(|| {
            GlyphError(format!("CFF2 cannot store the point ({}, {})", point.x, point.y))
        })
    };
    let mut writer = Writer::new(regions.len());
    let mut contour: Vec<Vec<Track>> = Vec::new();
    for element in path.default_path().elements() {
        contour.push(match *element {
            PathEl::MoveTo(end) | PathEl::LineTo(end) => vec![track(end)?],
            PathEl::CurveTo(first, second, end) => vec![track(first)?, track(second)?, track(end)?],
            PathEl::QuadTo(..) => {
                return Err(GlyphError("CFF can store only lines and cubic curves".into()));
            }
            PathEl::ClosePath => {
                writer.contour(std::mem::take(&mut contour)).ok_or_else(|| {
                    GlyphError("two of its points are farther apart than CFF2 can store".into())
                })?;
                continue;
            }
        });
    }
    Ok(writer.program)
}

fn track(point: Point, deltas: impl Iterator<Item = Vec2>) -> Option<Track> {
    let fixed = |value: f64| i32::try_from((value * f64::from(ONE)).round() as i64).ok();
    let default = [fixed(point.x)?, fixed(point.y)?];
    let mut track = vec![default];
    for delta in deltas {
        let delta = [fixed(delta.x)?, fixed(delta.y)?];
        default[0].checked_add(delta[0]).and(default[1].checked_add(delta[1]))?;
        track.push(delta);
    }
    Some(track)
}

struct Writer {
    program: Vec<u8>,
    regions: usize,
    /// Absolute, so that rounding to 16.16 does not add up along a contour.
    position: Track,
    /// Each has its value and its deltas. Segments name them by their place here, and the first is 0
    /// everywhere, so that they are grouped into operators as plain numbers are.
    operands: Vec<Vec<i32>>,
}

impl Writer {
    fn new(regions: usize) -> Self {
        let (position, operands) = (vec![[0; 2]; regions + 1], vec![vec![0; regions + 1]]);
        Self { program: Vec::new(), regions, position, operands }
    }

    /// `elements` has the points of the move, and of each segment.
    fn contour(&mut self, mut elements: Vec<Vec<Track>>) -> Option<()> {
        // The closing line is implied, unless it has no length anywhere.
        if let [.., before, last] = &elements[..]
            && *last == elements[0]
            && before.last() != last.last()
        {
            elements.pop();
        }
        self.operands.truncate(1);
        let mut segments = Vec::new();
        for (place, points) in elements.into_iter().enumerate() {
            let steps: Vec<_> =
                points.into_iter().map(|p| self.step_to(p)).collect::<Option<_>>()?;
            match steps[..] {
                [step] if place == 0 => {
                    let (operator, operands) = move_by(step);
                    self.emit(&operands, operator);
                }
                [step] => segments.push(Segment::Line(step)),
                _ => segments.push(Segment::Curve(steps.as_flattened().try_into().ok()?)),
            }
        }
        let size = |values: &Vec<i32>| {
            let stored = if varies(values) { &values[..] } else { &values[..1] };
            stored.iter().map(|value| number(*value).1).sum()
        };
        let sizes: Vec<usize> = self.operands.iter().map(size).collect();
        let most = MAX_OPERANDS.min(STACK_SIZE - 1 - self.regions);
        for (operator, operands) in group(&segments, most, |place| sizes[place as usize]) {
            self.emit(&operands, operator);
        }
        Some(())
    }

    fn step_to(&mut self, point: Track) -> Option<[i32; 2]> {
        let mut places = [0; 2];
        for (axis, place) in places.iter_mut().enumerate() {
            let pairs = point.iter().zip(&self.position);
            let values: Vec<i32> =
                pairs.map(|(to, from)| to[axis].checked_sub(from[axis])).collect::<Option<_>>()?;
            if values != self.operands[0] {
                *place = self.operands.len() as i32;
                self.operands.push(values);
            }
        }
        self.position = point;
        Some(places)
    }

    /// Neighbours that vary share a blend, as far as the stack allows.
    fn emit(&mut self, places: &[i32], operator: Operator) {
        let operands = Vec::from_iter(places.iter().map(|at| &self.operands[*at as usize][..]));
        let mut done = 0;
        while done < operands.len() {
            let room = (STACK_SIZE - 1 - done) / (self.regions + 1);
            let blended = operands[done..].iter().take(room).take_while(|v| varies(v)).count();
            let run = &operands[done..done + blended.max(1)];
            let deltas = run[..blended].iter().flat_map(|values| &values[1..]);
            for value in run.iter().map(|values| &values[0]).chain(deltas) {
                let (bytes, length) = number(*value);
                self.program.extend_from_slice(&bytes[..length]);
            }
            if blended > 0 {
                #[cfg(test)]
                {
                    self.program = spoiled::flipped(Encoder::Blend, self.program.clone(), 1);
                }
                self.program.extend(integer(blended as i16).into_iter().chain([BLEND]));
            }
            done += run.len();
        }
        self.program.push(operator as u8);
    }
}

fn varies(values: &[i32]) -> bool {
    values[1..].iter().any(|delta| *delta != 0)
}
