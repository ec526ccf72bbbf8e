//! Runs what was written through the interpreter of `read-fonts`, which shares no code with the writer.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::charstring::Writer;
use super::dict;
use super::draw::{Drawn, Subroutine, draw};
use super::structure::Structure;
use super::variations::{Store, stored_path};
use crate::formats::binary::fault::{Fault, NOT_READ_BACK};
use crate::model::glyph_set::GlyphError;
use crate::model::outline::{Contour, PointKind};

/// A charstring for `glyph` that is known to draw what is `wanted`, but for its hints.
pub fn write_checked(cff: &Structure, glyph: usize, wanted: &Drawn) -> Result<Vec<u8>, GlyphError> {
    let mut writer = Writer::new(wanted.width);
    wanted.contours.iter().try_for_each(|contour| writer.contour(&contour.points))?;
    let program = writer.finish(cff.is_cff2(), wanted.accented)?;
    match draw(cff, glyph, &program, &[]) {
        Ok(drawn) if draws_the_same(&drawn, wanted) => Ok(program),
        _ => Err(GlyphError(NOT_READ_BACK.into())),
    }
}

/// Checks that each glyph of the finished `table` draws what its entry of `programs` does in the
/// `old` one. That covers the unchanged glyphs too, whose subroutines have new neighbours.
/// `calls` gives the subroutines that each program runs there.
pub fn check_table<'a>(
    old: &Structure,
    programs: &[&[u8]],
    calls: impl Fn(usize) -> &'a [Subroutine] + Sync,
    table: &[u8],
) -> Result<(), Fault> {
    let new = Structure::read(old.tag, table)?;
    let widths = |cff: &Structure| -> Vec<_> {
        let keys = [dict::DEFAULT_WIDTH, dict::NOMINAL_WIDTH];
        cff.subfonts.iter().map(|sub| keys.map(|key| sub.private.numbers::<1>(key))).collect()
    };
    let same_widths = widths(old) == widths(&new);
    let altered = altered_subroutines(old, &new);
    let stores = Store::read(old).zip(Store::read(&new));
    let varies_alike = |glyph: usize, stored: &[u8]| {
        stores.as_ref().is_none_or(|(old_store, new_store)| {
            stored_path(old, old_store, glyph, programs[glyph])
                == stored_path(&new, new_store, glyph, stored)
        })
    };
    let is_right = |glyph: usize| {
        let Some(stored) = new.char_strings.index.get(glyph) else { return false };
        if new.font_dict_of(glyph) != old.font_dict_of(glyph) {
            return false;
        }
        let same_bytes = stored == programs[glyph];
        // The same code draws the same, which spares most of a large font.
        if same_bytes && calls(glyph).iter().all(|call| !altered.contains(call)) {
            return true;
        }
        match draw(old, glyph, programs[glyph], &[]) {
            Ok(wanted) => {
                draw(&new, glyph, stored, &[]).is_ok_and(|drawn| draws_the_same(&drawn, &wanted))
                    && (wanted.region_list.is_none() || varies_alike(glyph, stored))
            }
            Err(_) => same_bytes,
        }
    };
    match (0..programs.len()).into_par_iter().find_first(|&i| !(same_widths && is_right(i))) {
        Some(glyph) => Err(Fault::not_read_back(old.tag, glyph)),
        None => Ok(()),
    }
}

/// Those of `old` whose number leads to other code in `new`.
fn altered_subroutines(old: &Structure, new: &Structure) -> BTreeSet<Subroutine> {
    let locals = old.subfonts.iter().zip(&new.subfonts).map(|(old, new)| (&old.subrs, &new.subrs));
    // Font DICTs may share an INDEX.
    let mut compared = BTreeSet::new();
    let mut altered = BTreeSet::new();
    for (old, new) in locals.chain([(&old.global_subrs, &new.global_subrs)]) {
        if compared.insert((old.range.start, new.range.start)) {
            let same_bias = old.index.subr_bias() == new.index.subr_bias();
            let differs =
                |&place: &usize| !same_bias || old.index.get(place) != new.index.get(place);
            altered.extend((0..old.len()).filter(differs).map(|place| (old.range.start, place)));
        }
    }
    altered
}

fn draws_the_same(drawn: &Drawn, wanted: &Drawn) -> bool {
    let mut contours = wanted.contours.iter().filter(|contour| !contour.points.is_empty());
    let is_next = |contour: &Contour| {
        contours.next().is_some_and(|next| contour == next || path(contour).eq(path(next)))
    };
    (drawn.width, drawn.accented) == (wanted.width, wanted.accented)
        && drawn.contours.iter().all(is_next)
        && contours.next().is_none()
}

/// The points as 16.16 numbers, each with whether it is on the curve, from the first that is and back
/// to it. A line of no length draws nothing, and is left out.
fn path(contour: &Contour) -> impl Iterator<Item = ([i64; 2], bool)> {
    let points = &contour.points;
    let start = points.iter().position(|point| point.kind != PointKind::OffCurve).unwrap_or(0);
    let stored = points[start..].iter().chain(&points[..=start]).map(|point| {
        let position = [point.x, point.y].map(|value| (value * 65536.0).round() as i64);
        (position, point.kind != PointKind::OffCurve)
    });
    let mut last = None;
    stored.filter(move |&point| last.replace(point) != Some(point) || !point.1)
}
