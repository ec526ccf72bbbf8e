//! Contours as a record of `glyf`.
//!
//! This runs for every point of a changed font, which is why it does not go through the owned glyph
//! of `write-fonts`, and does not branch on the form of a point, which cannot be predicted.

use std::hint::select_unpredictable;

use super::records::{BOUNDS, HEADER_SIZE};
use super::simple::{ON_CURVE, REPEAT, X_SAME_OR_POSITIVE, X_SHORT};
use crate::formats::binary::bytes::{Append, set_u16};
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};
use crate::formats::binary::tables::metrics::Bounds;
use crate::model::glyph_set::GlyphError;
use crate::model::outline::{EditedContour, EditedPoint, PointKind};

/// Adding this leaves the nearest integer in the lowest bits. A cast would cost a check of its range.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

struct Stored {
    position: [i16; 2],
    flag: u8,
}

/// A record without instructions. It is empty if there are no points.
pub fn simple(contours: &[EditedContour]) -> Result<Vec<u8>, GlyphError> {
    let too_many = |_| GlyphError("the result has more points than TrueType can store".into());
    let most_points: usize = contours.iter().map(|contour| contour.points.len()).sum();
    let mut header = Vec::with_capacity(HEADER_SIZE + 2 * contours.len() + 2);
    header.resize(HEADER_SIZE, 0);
    let mut points = Vec::with_capacity(most_points);
    for contour in contours.iter().filter(|contour| !contour.points.is_empty()) {
        add_contour(&contour.points, &mut points)?;
        header.push_u16(u16::try_from(points.len()).map_err(too_many)? - 1);
    }
    if points.is_empty() {
        return Ok(Vec::new());
    }
    let contour_count = i16::try_from((header.len() - HEADER_SIZE) / 2).map_err(too_many)?;
    set_u16(&mut header, 0, contour_count as u16);
    header.push_u16(0);

    let mut room = vec![0; 5 * points.len()];
    let (flags, room) = room.split_at_mut(points.len());
    let (x, y) = room.split_at_mut(2 * points.len());
    let (x, [x_min, x_max]) = pack_axis::<0>(&mut points, x)?;
    let (y, [y_min, y_max]) = pack_axis::<1>(&mut points, y)?;
    Bounds { x_min, y_min, x_max, y_max }.write(&mut header, BOUNDS);
    #[cfg(test)]
    let y = &spoiled::flipped(Encoder::SimpleGlyph, y.to_vec(), 1);
    Ok([&header, pack_flags(&points, flags), x, y].concat())
}

fn add_contour(points: &[EditedPoint], out: &mut Vec<Stored>) -> Result<(), GlyphError> {
    for (index, &EditedPoint { point, source }) in points.iter().enumerate() {
        let on_curve = point.kind != PointKind::OffCurve;
        if source.is_none() && on_curve && is_midpoint(points, index) {
            continue;
        }
        let position = [point.x, point.y].map(|exact| (exact + ROUNDER).to_bits() as i16);
        if position.map(f64::from) != [point.x, point.y] {
            return Err(cannot_store(point.x, point.y));
        }
        out.push(Stored { position, flag: ON_CURVE * u8::from(on_curve) });
    }
    Ok(())
}

/// Whether a point lies midway between two handles, so that it can be implied.
fn is_midpoint(points: &[EditedPoint], i: usize) -> bool {
    let point = points[i].point;
    let before = points[i.checked_sub(1).unwrap_or(points.len() - 1)].point;
    let after = points.get(i + 1).unwrap_or(&points[0]).point;
    (before.kind == PointKind::OffCurve)
        & (after.kind == PointKind::OffCurve)
        & (before.x + after.x == 2.0 * point.x)
        & (before.y + after.y == 2.0 * point.y)
}

fn cannot_store(x: f64, y: f64) -> GlyphError {
    GlyphError(format!("TrueType cannot store the point ({x}, {y})"))
}

/// Writes the steps along one axis, and their forms into the flags. Returns the part of `room` that
/// they take, and the least and the greatest coordinate.
fn pack_axis<'a, const AXIS: usize>(
    points: &mut [Stored],
    room: &'a mut [u8],
) -> Result<(&'a [u8], [i32; 2]), GlyphError> {
    let (mut length, mut last, mut least, mut most) = (0, 0, i16::MAX, i16::MIN);
    for Stored { position, flag } in points {
        let value = position[AXIS];
        let Some(step) = value.checked_sub(last) else {
            return Err(cannot_store(position[0].into(), position[1].into()));
        };
        let (is_long, moves) = (step.unsigned_abs() > 255, step != 0);
        let bytes = select_unpredictable(is_long, step as u16, step.unsigned_abs() << 8);
        room[length..length + 2].copy_from_slice(&bytes.to_be_bytes());
        length += usize::from(moves) + usize::from(is_long);
        let form = (X_SHORT * u8::from(!is_long & moves))
            | (X_SAME_OR_POSITIVE * u8::from(!is_long & (step >= 0)));
        *flag |= form << AXIS;
        (last, least, most) = (value, least.min(value), most.max(value));
    }
    Ok((&room[..length], [least.into(), most.into()]))
}

fn pack_flags<'a>(points: &[Stored], room: &'a mut [u8]) -> &'a [u8] {
    let (mut length, mut run_start, mut repeats) = (0, 0, 0u8);
    let mut last = None;
    for &Stored { flag, .. } in points {
        let runs_on = (last == Some(flag)) & (repeats < u8::MAX);
        repeats = select_unpredictable(runs_on, repeats.wrapping_add(1), 0);
        run_start = select_unpredictable(runs_on, run_start, length);
        length = run_start + 1 + usize::from(runs_on);
        // Without a run, the flag takes the place of the count.
        room[length - 1] = repeats;
        room[run_start] = flag | (REPEAT * u8::from(runs_on));
        last = Some(flag);
    }
    &room[..length]
}

#[cfg(test)]
mod tests {
    use super::super::simple::Simple;
    use super::*;
    use crate::model::outline::Point;

    fn polygon(corners: &[(f64, f64)]) -> Result<Vec<u8>, GlyphError> {
        let point = |&(x, y)| EditedPoint {
            point: Point { x, y, kind: PointKind::Line, smooth: false },
            source: None,
        };
        let points = corners.iter().map(point).collect();
        simple(&[EditedContour { points, source: None, untouched: false }])
    }

    #[test]
    fn every_form_of_step_and_a_run_past_one_count_read_back() {
        let steps = [0.0, 1.0, -1.0, 255.0, -255.0, 256.0, -256.0, 32767.0, -32767.0];
        let mut corners: Vec<_> =
            steps.iter().flat_map(|&x| [(x, 0.0), (0.0, x), (0.0, 0.0)]).collect();
        corners.extend((1..600).map(|step| (f64::from(step), 0.0)));
        let record = polygon(&corners).unwrap();
        let shape = Simple::parse(&record, 1).unwrap().decode().unwrap();
        assert_eq!(Vec::from_iter(shape.points.iter().map(|point| (point.x, point.y))), corners);
        assert!(record.len() < 750, "the run of equal flags takes {} bytes", record.len());
    }

    #[test]
    fn what_sixteen_bits_cannot_hold_is_refused() {
        for x in [0.5, 32768.0, 65536.0, -32769.0, 32767.0] {
            let GlyphError(cause) = polygon(&[(-1.0, 0.0), (x, 7.0)]).unwrap_err();
            assert_eq!(cause, format!("TrueType cannot store the point ({x}, 7)"));
        }
    }
}
