//! The loop that all formats share: selection, components and the parallel work.
//!
//! A glyph set comes in, and out go a report on each glyph worth one and the encoded form of each that
//! changed. Every glyph draws as it did, whichever of its bases changed.
//!
//! Glyphs are done by the depth of their components, each level in parallel, so that a composite
//! finds its bases finished. Only composites and their bases are held in memory.

mod base_changes;
mod boolean;
mod composite;
mod dependencies;
mod directions;
mod drawing;
mod examiner;
mod flat;
mod grid;
mod losses;
mod merge;
mod rebuild;
mod remover;
mod selection;
#[cfg(test)]
mod tests;
mod verdict;
mod worker;

use std::collections::BTreeSet;

use rayon::prelude::*;

use self::base_changes::BaseChanges;
pub use self::boolean::{OutlineError, combine, combine_with, crossings, crossings_with};
use self::dependencies::Dependencies;
use self::drawing::Drawing;
use self::examiner::Examiner;
pub use self::losses::Refusal;
pub use self::remover::{MOST_MOVEMENT, contain_panic};
pub use self::selection::{Selection, check_patterns};
use self::worker::{Done, Worker};
use crate::model::glyph_set::GlyphSet;
use crate::model::progress::Progress;
use crate::{GlyphReport, Options};

/// Glyphs that a thread takes at once: enough to reuse its buffers, few enough to end together.
const BATCH: usize = 32;

/// The result for one glyph set.
pub struct Processed<T> {
    /// How many glyphs were looked at.
    pub glyph_count: usize,
    /// By ascending glyph index.
    pub reports: Vec<(usize, GlyphReport)>,
    /// The changed glyphs by ascending index. Empty unless the mode is removal.
    pub changes: Vec<Change<T>>,
}

/// A changed glyph.
pub struct Change<T> {
    pub index: usize,
    /// How deep its components nested in the input; 0 without any. Writing the deepest first keeps
    /// the font drawing the same throughout.
    pub depth: usize,
    pub stored: T,
}

/// Draws one glyph with its components and checks it, whether it is selected or not. It gives no
/// warnings: far out in a design space a counter may break through its wall, and is still a counter.
pub fn inspect<S: GlyphSet>(set: &S, index: usize, options: &Options) -> GlyphReport {
    let dependencies = Dependencies::of_glyph(set, index);
    let examiner = Examiner::new(set, options, &dependencies);
    let verdict = examiner.examine(index, dependencies.node(index), None, &mut Drawing::default());
    GlyphReport { warnings: Vec::new(), ..verdict.into_report(set, index) }
}

/// Removes overlaps or, in the other modes, finds them. A single-line font is refused.
pub fn process<S: GlyphSet>(
    set: &S,
    options: &Options,
    progress: &dyn Progress,
) -> Result<Processed<S::Stored>, Refusal> {
    losses::refuse_strokes(set.says_stroked(), options)?;
    let dependencies = Dependencies::of_set(set);
    let examiner = Examiner::new(set, options, &dependencies);
    let worker = Worker { set, options, dependencies: &dependencies, examiner: &examiner };
    let glyph_count = (0..set.glyph_count())
        .into_par_iter()
        .filter(|&index| worker.examiner.looks_at(index))
        .count();
    progress.add_work(glyph_count);

    let mut run = Run {
        dependencies: &dependencies,
        worker,
        bases: BaseChanges::default(),
        done: Vec::new(),
    };
    run.done.resize_with(set.glyph_count(), || None);
    let levels = levels(&dependencies, set.glyph_count());
    for level in &levels {
        run.level(level, progress);
    }
    let strokes = run.done.iter().flatten().map(|done| done.strokes);
    losses::refuse_strokes(losses::many_strokes(strokes, glyph_count), options)?;
    // A glyph that may not change can veto the change of a base. Vetoes only grow, so this ends.
    loop {
        let mut stale = run.take_vetoes();
        if stale.is_empty() {
            break;
        }
        for level in &levels {
            let uses_stale =
                |index| dependencies.node(index).bases().any(|base| stale.contains(&base));
            let mut again = level.clone();
            again.retain(|&i| stale.contains(&i) || (dependencies.depth(i) > 0 && uses_stale(i)));
            run.level(&again, &());
            stale.extend(again);
        }
    }
    Ok(run.finish(glyph_count))
}

/// The glyphs by depth.
fn levels(dependencies: &Dependencies, glyph_count: usize) -> Vec<Vec<usize>> {
    let mut levels = Vec::new();
    for index in 0..glyph_count {
        let depth = dependencies.depth(index);
        if levels.len() <= depth {
            levels.resize(depth + 1, Vec::new());
        }
        levels[depth].push(index);
    }
    levels
}

struct Run<'a, S: GlyphSet> {
    dependencies: &'a Dependencies<'a>,
    worker: Worker<'a, S>,
    bases: BaseChanges,
    /// By glyph index.
    done: Vec<Option<Done<S::Stored>>>,
}

impl<S: GlyphSet> Run<'_, S> {
    fn level(&mut self, glyphs: &[usize], progress: &dyn Progress) {
        let (worker, bases) = (&self.worker, &self.bases);
        let mut results = Vec::new();
        (glyphs.par_iter().with_max_len(BATCH))
            .map_init(Drawing::default, |scratch, &index| {
                let done = worker.run(index, bases, scratch);
                progress.advance(usize::from(worker.examiner.looks_at(index)));
                done
            })
            .collect_into_vec(&mut results);
        for (&index, mut done) in glyphs.iter().zip(results) {
            if let Some(node) = self.dependencies.get(index).filter(|node| node.is_base) {
                let redrawn = done.revision.is_some() || self.bases.redraws(node);
                self.bases.revisions.remove(&index);
                self.bases.revisions.extend(done.revision.take().map(|glyph| (index, *glyph)));
                self.bases.redrawn.remove(&index);
                self.bases.redrawn.extend(redrawn.then_some(index));
            }
            self.done[index] = Some(done);
        }
    }

    /// Enters the vetoes asked for since the last call, and returns the newly vetoed glyphs.
    fn take_vetoes(&mut self) -> BTreeSet<usize> {
        let mut vetoed = BTreeSet::new();
        for (base, reason) in self.done.iter_mut().flatten().flat_map(|done| done.vetoes.drain(..))
        {
            self.bases.vetoed.entry(base).or_insert_with(|| {
                vetoed.insert(base);
                reason
            });
        }
        vetoed
    }

    fn finish(self, glyph_count: usize) -> Processed<S::Stored> {
        let (mut reports, mut changes) = (Vec::new(), Vec::new());
        for (index, done) in self.done.into_iter().enumerate() {
            let Some(Done { report, stored, .. }) = done else { continue };
            reports.extend(report.map(|report| (index, report)));
            let depth = self.dependencies.depth(index);
            changes.extend(stored.map(|stored| Change { index, depth, stored }));
        }
        // Each box is a miss in the cache.
        let reports = reports.into_par_iter().map(|(index, report)| (index, *report)).collect();
        Processed { glyph_count, reports, changes }
    }
}
