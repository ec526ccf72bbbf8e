//! Goes through the glyphs of a variable font by the depth of their components.

use std::collections::BTreeMap;

use overlap_core::VariableOptions;
use rayon::prelude::*;

use super::composites::{Bases, levels};
use super::glyph::{Context, Decision};
use crate::formats::binary::job::{Job, Reports};
use crate::formats::binary::outlines::Rewrite;
use crate::formats::binary::tables::axes::Axes;
use crate::formats::binary::tags::GLYF;
use crate::model::glyph_set::GlyphSet;
use crate::process::{Change, MOST_MOVEMENT};
use crate::{GlyphReport, Status};

/// The widest strip of fill that may change by default: a share of the em, and a least width.
const TOLERANCE_IN_EMS: f64 = 0.0015;
const LEAST_DEFAULT_TOLERANCE: f64 = 2.0;

/// Redraws the glyphs that the check found overlapping, and turns its reports into those of a removal.
pub fn remove(job: &Job, axes: &Axes, checked: Reports) -> (Rewrite, Reports) {
    let &Job { set, options, progress, .. } = job;
    let context = Context { set, axes, options, engine: engine_options(job, axes) };
    let mut reports =
        BTreeMap::from_iter(job.selected().map(|index| (index, set.report(index, Status::Clean))));
    reports.extend(checked);
    // A glyph that is to be rewound is redrawn like one that overlaps.
    for report in reports.values_mut().filter(|r| matches!(r.status, Status::WrongDirection(_))) {
        report.status = Status::Overlapping;
    }

    let uses = Vec::from_iter((0..set.glyph_count()).map(|index| set.outlines.bases(index)));
    let overlaps =
        |index: &usize| reports.get(index).is_some_and(|r| r.status == Status::Overlapping);
    let mut levels = levels(&uses);
    levels[0].retain(overlaps);
    progress.add_work(levels.iter().map(Vec::len).sum());

    let (mut bases, mut decided) =
        (Bases::default(), BTreeMap::<usize, Option<GlyphReport>>::new());
    bases.clean.extend(reports.iter().filter(|(_, r)| r.status == Status::Clean).map(|(at, _)| at));
    let mut stale = vec![true; uses.len()];
    // A glyph that may not change can veto the change of a base. Vetoes only grow, so this ends.
    for pass in 0.. {
        let mut vetoes = BTreeMap::new();
        for level in &levels {
            let mut level = level.clone();
            level.retain(|&index| stale[index] || uses[index].iter().any(|&base| stale[base]));
            let decide = |&index: &usize| {
                let decision = context.decide(index, reports.get(&index), &bases);
                progress.advance(usize::from(pass == 0));
                decision
            };
            let decisions: Vec<Decision> = level.par_iter().with_max_len(1).map(decide).collect();
            for (index, Decision { report, redrawn, vetoes: own }) in
                level.into_iter().zip(decisions)
            {
                stale[index] = true;
                let status = report.as_ref().or(reports.get(&index)).map(|report| &report.status);
                bases.record(index, status, redrawn);
                decided.insert(index, report);
                for (vetoed, reason) in
                    own.iter().flat_map(|(all, reason)| all.iter().map(move |base| (*base, reason)))
                {
                    vetoes.entry(vetoed).or_insert_with(|| reason.clone());
                }
            }
        }
        vetoes.extend(set.outlines.without_room(&bases.revisions));
        if vetoes.is_empty() {
            break;
        }
        stale.fill(false);
        vetoes.keys().for_each(|&base| stale[base] = true);
        bases.vetoed.append(&mut vetoes);
    }
    reports.extend(decided.into_iter().filter_map(|(index, report)| Some((index, report?))));

    let mut rewrite = Rewrite { drop_hinting: options.drop_hinting, ..Rewrite::default() };
    for (index, redrawn) in bases.revisions {
        rewrite.changes.push(Change { index, depth: 0, stored: redrawn.outline });
        rewrite.deltas.push(redrawn.deltas);
    }
    let fixed = reports.iter().filter(|(_, report)| report.status == Status::FixedInBase);
    rewrite.fixed_in_base.extend(fixed.map(|(index, _)| *index));
    rewrite.flags.extend(reports.iter().filter_map(|(&index, report)| match report.status {
        Status::Clean => Some((index, false)),
        Status::Left(_) | Status::KeptComponents => Some((index, true)),
        _ => None,
    }));
    reports.retain(|_, report| report.status != Status::Clean || !report.warnings.is_empty());
    (rewrite, Vec::from_iter(reports))
}

fn engine_options(Job { set, options, .. }: &Job, axes: &Axes) -> VariableOptions {
    let mut ranges = axes.ranges();
    if axes.are_coupled() {
        // Any axis may be driven to either end.
        ranges.fill(-1.0..=1.0);
    }
    let mut engine = VariableOptions::new(ranges);
    let em = set.conventions().units_per_em;
    let by_default = LEAST_DEFAULT_TOLERANCE.max(TOLERANCE_IN_EMS * em).min(MOST_MOVEMENT * em);
    engine.tolerance = options.tolerance.unwrap_or(by_default);
    engine.switching = !options.no_switching;
    engine.implied_points = set.outlines.tag() == GLYF;
    engine.few_regions = !engine.implied_points;
    (engine.fill_rule, engine.direction) = (options.fill_rule, options.direction);
    engine
}
