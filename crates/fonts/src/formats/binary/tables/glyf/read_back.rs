//! Reads what was written with `read-fonts`, which shares no code with the encoders.

use rayon::prelude::*;
use read_fonts::tables::glyf::{
    Anchor, Component, CompositeGlyphFlags as Flags, Glyph, PointFlags, SimpleGlyph,
};
use read_fonts::tables::loca::Loca;
use read_fonts::types::Point;
use read_fonts::{FontData, FontRead};

use super::records::Records;
use super::shape::Shapes;
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::tags::{GLYF, LOCA};
use crate::model::outline::{EditedContour, EditedPoint, PointKind};

/// How far a matched component may move, in font units: its offset is rounded, and so is that of
/// one inside it, which it can double.
const MATCH_ROUNDING: f64 = 2.5;

/// Whether a new record is a simple glyph of just these contours, in a box that fits them.
pub fn holds(record: &[u8], contours: &[EditedContour]) -> bool {
    let mut contours = contours.iter().filter(|contour| !contour.points.is_empty());
    if record.is_empty() {
        return contours.next().is_none();
    }
    let Ok(Glyph::Simple(glyph)) = Glyph::read(FontData::new(record)) else { return false };
    let Some((points, flags)) = points(&glyph) else { return false };
    let mut start = 0;
    let same_contours = glyph.end_pts_of_contours().iter().all(|last| {
        let end = usize::from(last.get()) + 1;
        let range = std::mem::replace(&mut start, end)..end;
        let stored = points.get(range.clone()).zip(flags.get(range)).zip(contours.next());
        stored.is_some_and(|((points, flags), contour)| is_contour(points, flags, &contour.points))
    });
    let edges = points.iter().fold([i32::MAX, i32::MAX, i32::MIN, i32::MIN], |edges, at| {
        [edges[0].min(at.x), edges[1].min(at.y), edges[2].max(at.x), edges[3].max(at.y)]
    });
    same_contours
        && contours.next().is_none()
        && glyph.instructions().is_empty()
        && edges == [glyph.x_min(), glyph.y_min(), glyph.x_max(), glyph.y_max()].map(i32::from)
}

fn points(glyph: &SimpleGlyph) -> Option<(Vec<Point<i32>>, Vec<PointFlags>)> {
    let mut points = vec![Point::default(); glyph.num_points()];
    let mut flags = vec![PointFlags::default(); points.len()];
    glyph.read_points_fast(&mut points, &mut flags).ok()?;
    Some((points, flags))
}

/// Each expected point is the next one stored, or is implied just before it.
fn is_contour(points: &[Point<i32>], flags: &[PointFlags], expected: &[EditedPoint]) -> bool {
    let count = points.len();
    let mut next = 0;
    let found = |&EditedPoint { point, .. }: &EditedPoint| {
        let on_curve = point.kind != PointKind::OffCurve;
        let flag = if on_curve { PointFlags::on_curve() } else { PointFlags::off_curve_quad() };
        let is_at = |at: &Point<i32>| (f64::from(at.x) == point.x) & (f64::from(at.y) == point.y);
        if points.get(next).is_some_and(|at| is_at(at) & (flags[next] == flag)) {
            next += 1;
            return true;
        }
        let around = [(next + count - 1) % count, next % count];
        let [before, after] = around.map(|i| points[i].map(f64::from));
        on_curve
            && around.iter().all(|&i| flags[i].is_off_curve_quad())
            && (before.x + after.x, before.y + after.y) == (2.0 * point.x, 2.0 * point.y)
    };
    count > 0 && expected.iter().all(found) && next == count
}

/// Checks the tables that `new` was stored in: each record is where `loca` says, and those that were
/// only patched draw as in `old`. The `redrawn` ones have passed [`holds`].
pub fn check_stored(
    old: &Records,
    new: &Records,
    redrawn: impl Fn(usize) -> bool + Sync,
    face: &Face,
) -> Result<(), Fault> {
    check_each(face, new.len(), |index, stored| {
        let record = new.bytes(index);
        let padding = stored.strip_prefix(record);
        padding.is_some_and(|padding| padding.len() < 4 && padding.iter().all(|byte| *byte == 0))
            && (redrawn(index)
                || draws_the_same(old.bytes(index), record) && matches_hold(old, new, index))
    })
}

/// Checks a face that was packed and unpacked again. WOFF2 encodes each record anew.
pub fn check_repacked(written: &Face, unpacked: &Face) -> Result<(), Fault> {
    if written.get(GLYF) == unpacked.get(GLYF) && written.get(LOCA) == unpacked.get(LOCA) {
        return Ok(());
    }
    let records = Records::read(written)?;
    check_each(unpacked, records.len(), |index, stored| {
        draws_the_same(records.bytes(index), stored)
    })
}

fn check_each(
    face: &Face,
    count: usize,
    is_right: impl Fn(usize, &[u8]) -> bool + Sync,
) -> Result<(), Fault> {
    let glyf = face.require(GLYF, 0)?;
    let loca = Loca::read(FontData::new(face.require(LOCA, 0)?), Records::has_long_offsets(face)?);
    let stored = |index: usize| {
        let offset = |index| Some(loca.as_ref().ok()?.get_raw(index)? as usize);
        glyf.get(offset(index)?..offset(index + 1)?)
    };
    let is_wrong = |&index: &usize| !stored(index).is_some_and(|record| is_right(index, record));
    match (0..count).into_par_iter().find_first(is_wrong) {
        Some(index) => Err(Fault::not_read_back(GLYF, index)),
        None => Ok(()),
    }
}

/// But for instructions, overlap flags and the numbers of matched points.
fn draws_the_same(old: &[u8], new: &[u8]) -> bool {
    if std::ptr::eq(old, new) || old == new {
        return true;
    }
    let read = |record| {
        Glyph::read(FontData::new(record)).ok().filter(|glyph| glyph.number_of_contours() != 0)
    };
    match (read(old), read(new)) {
        (Some(Glyph::Simple(old)), Some(Glyph::Simple(new))) => {
            old.end_pts_of_contours() == new.end_pts_of_contours() && points(&old) == points(&new)
        }
        (Some(Glyph::Composite(old)), Some(Glyph::Composite(new))) => {
            old.components().count() == new.components().count()
                && old.components().zip(new.components()).all(|(old, new)| is_placed_as(&old, &new))
        }
        (old, new) => old.is_none() && new.is_none(),
    }
}

fn is_placed_as(old: &Component, new: &Component) -> bool {
    let same = |flags: Flags| old.flags & flags == new.flags & flags;
    let scaling = Flags::SCALED_COMPONENT_OFFSET | Flags::UNSCALED_COMPONENT_OFFSET;
    (old.glyph, old.transform) == (new.glyph, new.transform)
        && same(Flags::USE_MY_METRICS)
        && (matches!(old.anchor, Anchor::Point { .. }) || old.anchor == new.anchor && same(scaling))
}

/// Whether the components that were placed by their points are still where they were.
fn matches_hold(old: &Records, new: &Records, index: usize) -> bool {
    let is_patched = || !std::ptr::eq(old.bytes(index), new.bytes(index));
    if !is_patched() || old.parts(index).all(|part| part.transform().is_some()) {
        return true;
    }
    let Ok(before) = old.flatten(index) else { return true };
    new.flatten(index).is_ok_and(|after| {
        before.placements.iter().zip(after.placements).all(|(old, new)| {
            (old.transform.translation() - new.transform.translation()).hypot() <= MATCH_ROUNDING
        })
    })
}

#[cfg(test)]
mod tests {
    use super::super::encode;
    use super::*;
    use crate::model::outline;

    #[test]
    fn any_bit_that_moves_a_point_is_caught() {
        use PointKind::*;
        let point = |(x, y, kind)| EditedPoint {
            point: outline::Point { x, y, kind, smooth: false },
            source: None,
        };
        let contour = |points: &[_]| EditedContour {
            points: points.iter().copied().map(point).collect(),
            source: None,
            untouched: false,
        };
        // The first contour starts on an implied point.
        let contours = [
            contour(&[(5.5, 9.0, QCurve), (10.0, 9.0, OffCurve), (1.0, 9.0, OffCurve)]),
            contour(&[(-300.0, 1.0, Line), (700.0, 20.0, Line), (30.0, 900.0, Line)]),
        ];
        let record = encode::simple(&contours).unwrap();
        assert!(holds(&record, &contours));
        assert!(!holds(&record, &contours[..1]) && !holds(&[], &contours));
        let mut harmless = 0;
        for bit in 0..8 * record.len() {
            let mut spoiled = record.clone();
            spoiled[bit / 8] ^= 1 << (bit % 8);
            harmless += usize::from(holds(&spoiled, &contours));
        }
        // The overlap bit of each of the five flags.
        assert_eq!(harmless, 5);
    }
}
