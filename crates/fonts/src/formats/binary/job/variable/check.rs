//! Looks for overlaps away from the default.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use overlap_core::{Region, VariablePath, sample_locations};
use rayon::prelude::*;

use super::composites::{is_clean_by_its_parts, levels};
use super::instance::Instance;
use crate::formats::binary::job::face_glyphs::FaceGlyphs;
use crate::formats::binary::outlines::Revisions;
use crate::formats::binary::tables::axes::Axes;
use crate::model::glyph_set::{GlyphError, GlyphSet};
use crate::model::progress::Progress;
use crate::process::inspect;
use crate::{GlyphReport, Options, Status};

/// Looks for an overlap in each of these glyphs, which ascend and have none at the default. A glyph
/// is reported at the first place where it fails.
pub fn check(
    set: &FaceGlyphs,
    axes: &Axes,
    glyphs: &[usize],
    options: &Options,
    progress: &dyn Progress,
) -> Vec<(usize, GlyphReport)> {
    progress.add_work(glyphs.len());
    let uses = Vec::from_iter((0..set.glyph_count()).map(|index| set.outlines.bases(index)));
    let (mut clean, mut reports) = (BTreeSet::new(), Vec::new());
    for mut level in levels(&uses) {
        level.retain(|index| glyphs.binary_search(index).is_ok());
        let search = |&index: &usize| {
            let unreadable = |GlyphError(cause)| Some(set.unread(index, cause));
            let report = search(set, axes, index, options, &clean).unwrap_or_else(unreadable);
            progress.advance(1);
            report
        };
        let found: Vec<_> = level.par_iter().with_max_len(1).map(search).collect();
        for (index, report) in level.into_iter().zip(found) {
            match report {
                Some(report) => reports.push((index, report)),
                None => _ = clean.insert(index),
            }
        }
    }
    reports
}

fn search(
    set: &FaceGlyphs,
    axes: &Axes,
    index: usize,
    options: &Options,
    clean: &BTreeSet<usize>,
) -> Result<Option<GlyphReport>, GlyphError> {
    let Some(glyph) = set.guard(index, || set.outlines.varying(index, &Revisions::new()))? else {
        return Ok(None);
    };
    let path = set.guard(index, || glyph.path(index))?;
    if is_clean_by_its_parts(set, index, &*glyph, &path, clean) {
        return Ok(None);
    }
    let mut kept = None;
    for setting in settings(regions_of(&path), axes).iter().skip(1) {
        let location = &axes.location(setting);
        // Only where there is an overlap is it worth telling which edges and components take part.
        if path.overlaps_at(location) == Ok(false) {
            continue;
        }
        let mut report = inspect(&Instance { set, glyph: &*glyph, location }, index, options);
        if report.status != Status::Clean {
            report.location = Some(axes.describe(setting));
            if report.status != Status::KeptComponents {
                return Ok(Some(report));
            }
            kept.get_or_insert(report);
        }
    }
    Ok(kept)
}

/// Whether a check would pass a glyph that draws this path.
pub fn passes(path: &VariablePath, axes: &Axes) -> bool {
    let is_clean = |setting: &Vec<f64>| path.overlaps_at(&axes.location(setting)) == Ok(false);
    settings(regions_of(path), axes).iter().all(is_clean)
}

fn regions_of(path: &VariablePath) -> Vec<&Region> {
    path.variations().map(|(region, _)| region).collect()
}

/// The settings of the axes at which an outline is checked, the default first.
fn settings(regions: Vec<&Region>, axes: &Axes) -> Vec<Vec<f64>> {
    let ranges: Vec<RangeInclusive<f64>> = axes.ranges();
    // An axis that no region names may drive one that does.
    let drivers = if axes.are_coupled() && !regions.is_empty() { ranges.len() } else { 0 };
    let side = |axis: usize, extent| {
        Region::new((0..=axis).map(|at| if at == axis { extent } else { [0.0; 3] }))
    };
    let sides =
        (0..drivers).flat_map(|axis| [side(axis, [-1.0, -1.0, 0.0]), side(axis, [0.0, 1.0, 1.0])]);
    sample_locations(Vec::from_iter(sides).iter().chain(regions), &ranges)
}

#[cfg(feature = "fuzzing")]
pub fn draw_a_few(
    outlines: &dyn crate::formats::binary::outlines::Outlines,
    axes: &Axes,
    index: usize,
) {
    if let Ok(Some(glyph)) = outlines.varying(index, &Revisions::new())
        && let Ok(path) = glyph.path(index)
    {
        let settings = settings(regions_of(&path), axes);
        for setting in settings.iter().take(3).chain(settings.last()) {
            axes.describe(setting);
            let _ = glyph.read(index, &axes.location(setting));
        }
    }
}
