//! Runs the shared loop over the layers, and again if its result bears on other glyphs.

use std::collections::BTreeSet;

use super::edit::anchors::{self, Decompositions};
use super::edit::save::Edits;
use super::set::{Job, LayerSet};
use super::source::font::Font;
use super::source::hints;
use crate::model::progress::Progress;
use crate::process::{Change, Processed, Refusal, Selection, process};
use crate::{FontReport, Mode, Options, Status};

pub struct Pass {
    pub report: FontReport,
    pub edits: Edits,
    /// The layers whose shapes were rewritten.
    pub redrawn: Vec<usize>,
    /// See [`anchors::renumbered`].
    pub renumbered: Vec<usize>,
    smart_in_use: BTreeSet<usize>,
}

impl Pass {
    pub fn settle(
        font: &Font,
        layers: Vec<usize>,
        is_package: bool,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<Self, Refusal> {
        let mut job = Job {
            layers,
            detached: BTreeSet::new(),
            smart_in_use: smart_in_use(font, &Decompositions::new()),
            is_package,
            drop_hinting: options.drop_hinting,
        };
        let mut pass = Self::run(font, &job, options, progress)?;
        // Most fonts need no second round. One set only grows and the other only shrinks, so it ends.
        loop {
            let sizes = (job.detached.len(), job.smart_in_use.len());
            job.detached.extend(&pass.renumbered);
            job.smart_in_use.retain(|glyph| pass.smart_in_use.contains(glyph));
            if sizes == (job.detached.len(), job.smart_in_use.len()) {
                return Ok(pass);
            }
            pass = Self::run(font, &job, options, &())?;
        }
    }

    fn run(
        font: &Font,
        job: &Job,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<Self, Refusal> {
        let set = LayerSet::new(font, job);
        let Processed { glyph_count, mut reports, changes } = process(&set, options, progress)?;
        let (mut edits, mut decompositions) = (Edits::new(), Decompositions::new());
        for Change { index, stored, .. } in changes {
            edits.entry(set.layer_of(index)).or_default().extend(stored.splices);
            if !stored.decomposed.is_empty() {
                decompositions.insert(set.layer_of(index), stored.decomposed);
            }
        }
        let redrawn = edits.keys().copied().collect();
        if options.drop_hinting && options.mode == Mode::Remove {
            drop_all_hints(font, &job.layers, options, &mut edits);
        }
        for (index, report) in &mut reports {
            let layer = set.layer_of(*index);
            if report.status == Status::FixedInBase && !edits.contains_key(&layer) {
                let splices = hints::drop_those(font.layers[layer].value, hints::reaches_further);
                if !splices.is_empty() {
                    edits.insert(layer, splices);
                    report
                        .warnings
                        .push("hints on the nodes of its components were dropped".into());
                }
            }
        }
        let glyphs = reports.into_iter().map(|(_, report)| report).collect();
        Ok(Self {
            report: FontReport { glyph_count, glyphs, ..FontReport::default() },
            edits,
            redrawn,
            renumbered: anchors::renumbered(font, &job.layers, &decompositions),
            smart_in_use: smart_in_use(font, &decompositions),
        })
    }
}

/// The smart glyphs, helpers aside, that some layer still has as a component.
fn smart_in_use(font: &Font, decompositions: &Decompositions) -> BTreeSet<usize> {
    let is_smart = |&glyph: &usize| !font.glyphs[glyph].is_helper && font.glyphs[glyph].is_smart();
    if !(0..font.glyphs.len()).any(|glyph| is_smart(&glyph)) {
        return BTreeSet::new();
    }
    let names = font.layers.iter().enumerate().flat_map(|(index, layer)| {
        let gone = decompositions.get(&index);
        let stays = move |place: &usize| gone.is_none_or(|gone| gone.binary_search(place).is_err());
        layer.base_names().enumerate().filter(move |(place, _)| stays(place))
    });
    names.filter_map(|(_, name)| font.glyph_named(&name)).filter(is_smart).collect()
}

/// A layer that was rewritten whole has lost its hints already.
fn drop_all_hints(font: &Font, layers: &[usize], options: &Options, edits: &mut Edits) {
    let selection = Selection::new(options);
    for &index in layers.iter().filter(|&&index| selection.includes(&font.glyph_of(index).name)) {
        let layer = &font.layers[index];
        let splices = hints::drop_those(layer.value, |_| true);
        if !splices.is_empty() && (layer.fills().len() > 1 || !edits.contains_key(&index)) {
            edits.entry(index).or_default().extend(splices);
        }
    }
}
