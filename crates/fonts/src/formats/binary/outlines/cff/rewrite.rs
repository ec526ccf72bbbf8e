//! Puts new charstrings into a CFF table, and corrects what depends on them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use kurbo::{Point, Rect};
use rayon::prelude::*;

use super::charstring::Writer;
use super::draw::{Accented, Drawn, Subroutine, draw};
use super::splice::{Piece, splice};
use super::structure::Structure;
use super::subroutines;
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::outlines::Rewrite;
use crate::formats::binary::tables::metrics::{self, BearingShift, Bounds};
use crate::formats::binary::tables::notes::Notes;
use crate::formats::binary::tables::point_references;

/// What the rest of the font needs to know of a charstring.
#[derive(Default)]
struct Summary {
    bounds: Option<Rect>,
    accented: Option<Accented>,
    calls: Vec<Subroutine>,
}

impl Summary {
    fn of(drawn: Drawn) -> Self {
        Self { bounds: drawn.bounds(), accented: drawn.accented, calls: drawn.calls }
    }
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
    cff: &Structure,
    rewrite: Rewrite,
    faces: &mut [&mut Face],
    notes: &mut Notes,
) -> Result<(), Fault> {
    if rewrite.changes.is_empty() && !rewrite.drop_hinting {
        return Ok(());
    }
    let mut programs: Vec<&[u8]> = cff.char_strings.items().collect();
    let mut replacements = vec![None; programs.len()];
    let change_count = rewrite.changes.len();
    rewrite.changes.into_iter().for_each(|change| replacements[change.index] = Some(change.stored));
    let changed: Vec<bool> = replacements.iter().map(Option::is_some).collect();

    let survey = |(index, replacement): (usize, Option<Vec<u8>>)| {
        let old = draw(cff, index, programs[index], &[]).ok();
        let hinted = old.as_ref().filter(|old| rewrite.drop_hinting && old.has_hints);
        let new = replacement.or_else(|| without_hints(cff, hinted?)).map(|program| {
            let summary = draw(cff, index, &program, &[]).map(Summary::of).unwrap_or_default();
            (program, summary)
        });
        Surveyed { old: old.map(Summary::of), new }
    };
    let glyphs: Vec<Surveyed> = replacements.into_par_iter().enumerate().map(survey).collect();
    let rewritten = glyphs.iter().filter(|glyph| glyph.new.is_some()).count();
    if rewritten == 0 {
        return Ok(());
    }
    notes.dropped_hints(rewritten - change_count);

    let old_bounds = drawn_bounds(&glyphs, |glyph| glyph.old.as_ref());
    let bounds = drawn_bounds(&glyphs, Surveyed::current);
    let shifts: Vec<_> = (0..glyphs.len())
        .filter(|&i| old_bounds[i] != bounds[i])
        .map(|i| BearingShift::between(i, old_bounds[i], bounds[i]))
        .collect();

    let freed = freed_subroutines(&glyphs);
    let new = glyphs.into_iter().enumerate().filter_map(|(i, glyph)| Some((i, glyph.new?.0)));
    let mut new: BTreeMap<usize, Vec<u8>> = new.collect();
    let mut indexes = subroutines::reuse(cff, &freed, &mut new);
    new.iter().for_each(|(index, program)| programs[*index] = program);
    indexes.push(Piece::index(cff, &cff.char_strings, &programs));
    let font_box =
        Some(Bounds::of_font(&bounds)).filter(|new| *new != Bounds::of_font(&old_bounds));
    let table = Arc::new(splice(cff, &indexes, font_box)?);

    let old_point = |glyph: usize, number: usize| {
        let drawn = draw(cff, glyph, cff.char_strings.index.get(glyph)?, &[]).ok()?;
        drawn.contours.iter().flat_map(|c| &c.points).nth(number).map(|p| Point::new(p.x, p.y))
    };
    for face in faces {
        face.replace(cff.tag, table.clone());
        metrics::update(face, &bounds, &shifts)?;
        point_references::update(face, &changed, &old_point, notes)?;
    }
    Ok(())
}

/// `None` for the rare glyph that is too long without its subroutines. It keeps its hints.
fn without_hints(cff: &Structure, drawn: &Drawn) -> Option<Vec<u8>> {
    let mut writer = Writer::new(drawn.width);
    drawn.contours.iter().try_for_each(|contour| writer.contour(&contour.points)).ok()?;
    writer.finish(cff.is_cff2(), drawn.accented).ok()
}

/// The boxes of all glyphs, those of accented characters included.
fn drawn_bounds(
    glyphs: &[Surveyed],
    version: fn(&Surveyed) -> Option<&Summary>,
) -> Vec<Option<Bounds>> {
    let own = |index: usize| version(&glyphs[index])?.bounds;
    let whole = |glyph: &Surveyed| {
        let summary = version(glyph)?;
        let parts = summary.accented.iter().flat_map(|Accented { glyphs, offset, .. }| {
            [own(glyphs[0]), own(glyphs[1]).map(|accent| accent + *offset)]
        });
        parts.chain([summary.bounds]).flatten().reduce(|a, b| a.union(b)).map(Bounds::rounding)
    };
    glyphs.iter().map(whole).collect()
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
    calls(false).for_each(|call| _ = freed.remove(call));
    freed
}
