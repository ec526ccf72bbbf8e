//! A variable path as a record of `glyf` and a `gvar` table for that one glyph.

use std::collections::BTreeMap;

use kurbo::{PathEl, Point, Vec2};
use overlap_core::{Region, VariablePath};
use read_fonts::types::{F2Dot14, GlyphId};
use write_fonts::tables::gvar::iup::iup_delta_optimize;
use write_fonts::tables::gvar::{GlyphDeltas, GlyphVariations, Gvar, Tent};

use super::{Member, PHANTOM_POINTS};
use crate::formats::binary::fault::NOT_READ_BACK;
use crate::formats::binary::outlines::Redrawn;
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};
use crate::formats::binary::tables::glyf::{encode, read_back};
use crate::model::glyph_set::GlyphError;
use crate::model::outline::{self, EditedContour, EditedPoint, PointKind};

/// A delta is left to be inferred only if that gives it exactly, since the exact ones were verified.
const SAME_DELTA: f64 = 1e-6;

/// `gvar` counts a glyph's regions in 12 bits, and the bytes of their headers and of each in 16.
const MAX_REGIONS: usize = 0x0FFF;
const MAX_BYTES: usize = u16::MAX as usize;

/// The deltas of the stored points, and then of the phantom points.
type Deltas = BTreeMap<Region, Vec<Vec2>>;

/// The points that TrueType stores of a path.
#[derive(Default)]
struct Stored {
    /// Each by its number in the path.
    numbers: Vec<usize>,
    points: Vec<Point>,
    contours: Vec<EditedContour>,
}

/// The phantom points keep the deltas that they have in `old`.
pub(super) fn encode(path: &VariablePath, old: &Member, axes: u16) -> Result<Redrawn, GlyphError> {
    let stored = Stored::of(path)?;
    let outline = encode::simple(&stored.contours)?;
    let count = stored.points.len();
    let mut deltas = Deltas::new();
    for (region, own) in path.variations() {
        let own = stored.numbers.iter().map(|&number| own[number]);
        deltas.insert(region.clone(), own.chain([Vec2::ZERO; PHANTOM_POINTS]).collect());
    }
    for (region, phantoms) in old.phantoms() {
        let own = deltas.entry(region.clone());
        own.or_insert_with(|| vec![Vec2::ZERO; count + PHANTOM_POINTS])[count..]
            .copy_from_slice(&phantoms);
    }
    let table = stored.table(&deltas, axes).ok_or_else(|| {
        GlyphError("the result has more or larger deltas than TrueType can store".into())
    })?;
    #[cfg(test)]
    let table = spoiled::flipped(Encoder::Deltas, table, 4);
    let redrawn = Redrawn { outline, deltas: table };
    let read = Member::of_redrawn(&redrawn).is_ok_and(|member| holds(&member, &deltas));
    if !(read && read_back::holds(&redrawn.outline, &stored.contours)) {
        return Err(GlyphError(NOT_READ_BACK.into()));
    }
    Ok(redrawn)
}

fn holds(member: &Member, expected: &Deltas) -> bool {
    member.tuples.len() == expected.len()
        && member.tuples.iter().zip(expected).all(|(tuple, (region, deltas))| {
            let read = Vec::from_iter(tuple.deltas.iter().chain(&tuple.phantoms));
            tuple.region == *region
                && read.len() == deltas.len()
                && read
                    .into_iter()
                    .zip(deltas)
                    .all(|(a, b)| (*a - *b).hypot2() <= 4.0 * SAME_DELTA.powi(2))
        })
}

impl Stored {
    fn of(path: &VariablePath) -> Result<Self, GlyphError> {
        let (mut stored, mut contour, mut all) = (Self::default(), Vec::new(), Vec::new());
        for element in path.default_path().elements() {
            let points: &[_] = match *element {
                PathEl::MoveTo(end) | PathEl::LineTo(end) => &[(end, true)],
                PathEl::QuadTo(handle, end) => &[(handle, false), (end, true)],
                PathEl::CurveTo(..) => {
                    return Err(GlyphError("TrueType cannot store a cubic".into()));
                }
                PathEl::ClosePath => {
                    stored.add_contour(&std::mem::take(&mut contour), &all, path);
                    continue;
                }
            };
            for &(point, on_curve) in points {
                contour.push((all.len(), on_curve));
                all.push(point);
            }
        }
        Ok(stored)
    }

    /// `contour` has the number of each point, and whether it is on the curve. The last is the first.
    fn add_contour(&mut self, contour: &[(usize, bool)], all: &[Point], path: &VariablePath) {
        let contour = &contour[..contour.len().saturating_sub(1).max(1)];
        let mut points = Vec::new();
        for (at, &(number, on_curve)) in contour.iter().enumerate() {
            let [before, after] =
                [at + contour.len() - 1, at + 1].map(|at| contour[at % contour.len()]);
            let is_implied = on_curve
                && !(before.1 || after.1)
                && all[before.0].midpoint(all[after.0]) == all[number]
                && path.variations().all(|(_, d)| d[before.0] + d[after.0] == 2.0 * d[number]);
            if !is_implied {
                let (x, y) = all[number].into();
                let kind = if on_curve { PointKind::QCurve } else { PointKind::OffCurve };
                // A point with a source is stored, though it be a midpoint at the default.
                let (point, source) = (outline::Point { x, y, kind, smooth: false }, Some((0, 0)));
                points.push(EditedPoint { point, source });
                self.numbers.push(number);
                self.points.push(all[number]);
            }
        }
        self.contours.push(EditedContour { points, source: None, untouched: false });
    }

    fn table(&self, deltas: &Deltas, axes: u16) -> Option<Vec<u8>> {
        let points = [&self.points[..], &[Point::ZERO; PHANTOM_POINTS]].concat();
        // Headers take up to three coordinates an axis, and a point two deltas, its number and their runs.
        let fits = deltas.len() <= MAX_REGIONS
            && (deltas.len() + 1) * (4 + 6 * usize::from(axes)) <= MAX_BYTES
            && 9 * points.len() <= MAX_BYTES;
        if !fits {
            return None;
        }
        let last_points = self.contours.iter().scan(0, |count, contour| {
            *count += contour.points.len();
            Some(*count - 1)
        });
        let last_points = Vec::from_iter(last_points);
        let tuple = |(region, deltas): (&Region, &Vec<Vec2>)| {
            let tent = |axis: u16| {
                let [start, peak, end] =
                    region.extent(axis.into()).map(|at| F2Dot14::from_f32(at as f32));
                Tent::new(peak, Some((start, end)))
            };
            let is_storable = |value: f64| f64::from(value as i16) == value;
            deltas.iter().all(|delta| is_storable(delta.x) && is_storable(delta.y)).then_some(())?;
            let sparse =
                iup_delta_optimize(deltas.clone(), points.clone(), SAME_DELTA, &last_points);
            Some(GlyphDeltas::new((0..axes).map(tent).collect(), sparse.ok()?))
        };
        let tuples = deltas.iter().map(tuple).collect::<Option<_>>()?;
        let table = Gvar::new(vec![GlyphVariations::new(GlyphId::NOTDEF, tuples)], axes).ok()?;
        write_fonts::dump_table(&table).ok()
    }
}
