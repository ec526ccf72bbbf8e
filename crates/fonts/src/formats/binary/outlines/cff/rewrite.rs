//! Puts new charstrings into a CFF table, and corrects what depends on them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use kurbo::{Affine, Point, Rect};
use rayon::prelude::*;

use super::draw::{Accented, Drawn, Subroutine, draw};
use super::splice::{Piece, splice};
use super::{Cff, dict, read_back, subroutines, variations};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::outlines::Rewrite;
#[cfg(test)]
use crate::formats::binary::spoiled::{self, Encoder};
use crate::formats::binary::tables::metrics::{self, BearingShift, Bounds};
use crate::formats::binary::tables::notes::Notes;
use crate::formats::binary::tables::point_references;

/// What the rest of the font needs to know of a charstring.
#[derive(Default)]
struct Summary {
    /// In the units of the charstring, and in those of the font.
    bounds: [Option<Rect>; 2],
    accented: Option<Accented>,
    calls: Vec<Subroutine>,
}

impl Summary {
    fn of(drawn: Drawn, matrix: Affine) -> Self {
        let stored = drawn.bounds(Affine::IDENTITY);
        let placed = if matrix == Affine::IDENTITY { stored } else { drawn.bounds(matrix) };
        Self { bounds: [stored, placed], accented: drawn.accented, calls: drawn.calls }
    }
}

#[derive(Clone, Copy)]
enum Units {
    Charstring,
    Font,
}

/// A glyph before and, if it changed, after.
struct Surveyed {
    /// `None` if it cannot be drawn.
    old: Option<Summary>,
    new: Option<(Vec<u8>, Summary)>,
}

impl Surveyed {
    fn current(&self) -> Option<&Summary> {
        self.new.as_ref().map(|(_, summary)| summary).or(self.old.as_ref())
    }
}

pub fn store(
    outlines: &Cff,
    rewrite: Rewrite,
    faces: &mut [&mut Face],
    notes: &mut Notes,
) -> Result<(), Fault> {
    if rewrite.changes.is_empty() && !rewrite.drop_hinting {
        return Ok(());
    }
    let cff = &outlines.structure;
    let mut programs: Vec<&[u8]> = cff.char_strings.items().collect();
    let mut replacements = vec![None; programs.len()];
    let change_count = rewrite.changes.len();
    rewrite.changes.into_iter().for_each(|change| replacements[change.index] = Some(change.stored));
    let changed: Vec<bool> = replacements.iter().map(Option::is_some).collect();

    let survey = |(index, replacement): (usize, Option<Vec<u8>>)| {
        let Some(matrix) = outlines.matrix(index) else { return Surveyed { old: None, new: None } };
        let summary = |drawn| Summary::of(drawn, matrix);
        let old = draw(cff, index, programs[index], &[]).ok();
        let hinted = old.as_ref().filter(|old| rewrite.drop_hinting && old.has_hints);
        // The rare glyph that is too long without its subroutines keeps its hints.
        let without_hints = || match outlines.store.as_ref().zip(hinted?.region_list) {
            Some((store, _)) => variations::without_hints(cff, store, index, programs[index]),
            None => read_back::write_checked(cff, index, hinted?).ok(),
        };
        let new = replacement.or_else(without_hints).map(|program| {
            let summary = draw(cff, index, &program, &[]).map(summary).unwrap_or_default();
            (program, summary)
        });
        Surveyed { old: old.map(summary), new }
    };
    let glyphs: Vec<Surveyed> = replacements.into_par_iter().enumerate().map(survey).collect();
    let rewritten = glyphs.iter().filter(|glyph| glyph.new.is_some()).count();
    if rewritten == 0 {
        return Ok(());
    }
    notes.dropped_hints(rewritten - change_count);

    let old_bounds = drawn_bounds(outlines, &glyphs, |glyph| glyph.old.as_ref(), Units::Font);
    let bounds = drawn_bounds(outlines, &glyphs, Surveyed::current, Units::Font);
    let all_measured = glyphs.iter().all(|glyph| glyph.old.is_some());
    let shifts: Vec<_> = (0..glyphs.len())
        .filter(|&i| old_bounds[i] != bounds[i])
        .map(|i| BearingShift::between(i, old_bounds[i], bounds[i]))
        .collect();

    let freed = freed_subroutines(&glyphs);
    for (program, glyph) in programs.iter_mut().zip(&glyphs) {
        *program = glyph.new.as_ref().map_or(*program, |(new, _)| new);
    }
    let mut shared = BTreeMap::new();
    if !freed.is_empty() || outlines.store.is_some() {
        let rewritten = (0..glyphs.len()).filter(|index| glyphs[*index].new.is_some());
        shared.extend(rewritten.map(|index| (index, programs[index].to_vec())));
    }
    let added = match outlines.store {
        Some(_) => variations::share_zero_runs(&cff.global_subrs, &mut shared),
        None => Vec::new(),
    };
    let mut indexes = subroutines::reuse(cff, &freed, added, &mut shared);
    let mut stored = programs.clone();
    shared.iter().for_each(|(index, program)| stored[*index] = program);
    indexes.push(Piece::index(cff, &cff.char_strings, &stored));
    let table = Arc::new(splice(cff, &indexes, font_box(outlines, &glyphs, all_measured))?);
    let calls = |index: usize| glyphs[index].current().map_or(&[][..], |now| &now.calls);
    read_back::check_table(cff, &programs, calls, &table)?;

    let old_point = |glyph: usize, number: usize| {
        let drawn = draw(cff, glyph, cff.char_strings.index.get(glyph)?, &[]).ok()?;
        let point = drawn.contours.iter().flat_map(|c| &c.points).nth(number)?;
        Some(outlines.matrix(glyph)? * Point::new(point.x, point.y))
    };
    for face in faces {
        face.replace(cff.tag, table.clone());
        metrics::update(face, &bounds, &shifts, all_measured)?;
        if !rewrite.deltas.is_empty() {
            metrics::drop_bearing_maps(face, notes)?;
        }
        point_references::update(face, &changed, &old_point, notes)?;
    }
    Ok(())
}

/// The new `FontBBox`, if it changes. It is in the units of the charstrings, if they all have the same.
fn font_box(outlines: &Cff, glyphs: &[Surveyed], all_measured: bool) -> Option<Bounds> {
    let matrices = outlines.matrices.as_ref()?;
    let alike = matrices.iter().all(|matrix| *matrix == matrices[0]);
    let units = if alike { Units::Charstring } else { Units::Font };
    let old = Bounds::of_font(&drawn_bounds(outlines, glyphs, |glyph| glyph.old.as_ref(), units));
    let new = Bounds::of_font(&drawn_bounds(outlines, glyphs, Surveyed::current, units));
    let known = outlines.structure.top.numbers(dict::FONT_BBOX).filter(|_| !all_measured);
    let known = known.map(|[x0, y0, x1, y1]| Bounds::rounding(Rect::new(x0, y0, x1, y1)));
    (new != old).then(|| Bounds::of_font(&[Some(new), known]))
}

/// The boxes of all glyphs, those of accented characters included.
fn drawn_bounds(
    outlines: &Cff,
    glyphs: &[Surveyed],
    version: fn(&Surveyed) -> Option<&Summary>,
    units: Units,
) -> Vec<Option<Bounds>> {
    let own = |index: usize| version(&glyphs[index])?.bounds[units as usize];
    let whole = |index: usize| {
        let accented = version(&glyphs[index])?.accented;
        let parts = accented.into_iter().flat_map(|Accented { glyphs, mut offset, .. }| {
            if let (Units::Font, Some(matrix)) = (units, outlines.matrix(index)) {
                offset = matrix * offset.to_point() - matrix * Point::ZERO;
            }
            [own(glyphs[0]), own(glyphs[1]).map(|accent| accent + offset)]
        });
        parts.chain([own(index)]).flatten().reduce(|a, b| a.union(b)).map(Bounds::rounding)
    };
    (0..glyphs.len()).map(whole).collect()
}

/// The subroutines that only replaced charstrings called.
fn freed_subroutines(glyphs: &[Surveyed]) -> BTreeSet<Subroutine> {
    // What a glyph that cannot be drawn calls is not known.
    if glyphs.iter().any(|glyph| glyph.old.is_none()) {
        return BTreeSet::new();
    }
    let calls = |replaced: bool| {
        let callers = glyphs.iter().filter(move |glyph| glyph.new.is_some() == replaced);
        callers.flat_map(|glyph| &glyph.old).flat_map(|old| &old.calls)
    };
    let mut freed: BTreeSet<Subroutine> = calls(true).copied().collect();
    #[cfg(test)]
    if spoiled::is(Encoder::FreedSubroutines) {
        return freed;
    }
    calls(false).for_each(|call| _ = freed.remove(call));
    freed
}
