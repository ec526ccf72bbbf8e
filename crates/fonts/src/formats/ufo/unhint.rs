//! Lib keys that must go from glyphs whose own outline stays: a composite's hints count the points
//! of its bases.

use std::collections::{BTreeMap, HashMap, HashSet};

use rayon::prelude::*;

use super::glif::stale_keys;
use super::set::{Rewritten, Set};
use crate::formats::xml::Splices;
use crate::model::glyph_set::{GlyphSet, Role};
use crate::process::{Change, Processed, Selection};
use crate::{GlyphReport, Options, Status};

pub fn unchanged_glyphs(set: &Set, processed: &mut Processed<Rewritten>, options: &Options) {
    let selection = Selection::new(options);
    let changed: HashSet<usize> = processed.changes.iter().map(|change| change.index).collect();
    let is_candidate = |&index: &usize| {
        !changed.contains(&index)
            && (options.drop_hinting || set.may_have_components(index))
            && set
                .glif_file(index)
                .is_ok_and(|f| stale_keys::may_have_hints_or_flag(f.text.as_str()))
            && set.role(index) != Role::Helper
            && selection.includes(&set.name(index))
    };
    let candidates: Vec<_> = (0..set.listed_count()).into_par_iter().filter(is_candidate).collect();
    if candidates.is_empty() {
        return;
    }
    let redrawn = users(set, &changed);
    let mut reports = BTreeMap::from_iter(processed.reports.drain(..));
    for index in candidates {
        let Ok(file) = set.glif_file(index) else { continue };
        let status = reports.get(&index).map_or(&Status::Clean, |report| &report.status);
        let mut splices = Splices::default();
        let Ok(warnings) = file.with_glif(|glif| {
            let Some(lib) = glif.lib() else { return Ok(Vec::new()) };
            if *status == Status::FixedInBase {
                stale_keys::clear_overlap_flag(lib, &mut splices);
            }
            let is_stale = options.drop_hinting || redrawn.contains(&index);
            Ok(if is_stale { stale_keys::drop_hints(lib, &mut splices) } else { Vec::new() })
        }) else {
            continue;
        };
        if splices.is_empty() {
            continue;
        }
        let report = reports.entry(index).or_insert_with(|| clean_report(set, index));
        match file.shapes().and_then(|shapes| file.spliced(splices, &shapes)) {
            Ok(bytes) => {
                // Written before any base, since the next run could not tell that it is stale.
                let stored = Rewritten { bytes, edit: None };
                processed.changes.push(Change { index, depth: usize::MAX, stored });
                report.warnings.extend(warnings);
            }
            Err(_) if matches!(report.status, Status::Unreadable(_)) => {}
            Err(cause) => report.status = Status::Left(cause),
        }
    }
    processed.reports.extend(reports);
}

/// The glyphs that use one of `bases`, directly or not.
fn users(set: &Set, bases: &HashSet<usize>) -> HashSet<usize> {
    let mut direct = HashMap::<usize, Vec<usize>>::new();
    for user in (0..set.glyph_count()).filter(|&index| set.may_have_components(index)) {
        let Ok(glyph) = set.read(user) else { continue };
        for &base in glyph.components.iter().flat_map(|component| &component.base) {
            direct.entry(base).or_default().push(user);
        }
    }
    let (mut found, mut pending) = (HashSet::new(), Vec::from_iter(bases.iter().copied()));
    while let Some(base) = pending.pop() {
        pending
            .extend(direct.remove(&base).into_iter().flatten().filter(|&user| found.insert(user)));
    }
    found
}

fn clean_report(set: &Set, index: usize) -> GlyphReport {
    GlyphReport {
        name: set.name(index).into(),
        layer: set.layer(index),
        location: None,
        file: set.file(index),
        status: Status::Clean,
        findings: Vec::new(),
        warnings: Vec::new(),
        drawings: None,
    }
}
