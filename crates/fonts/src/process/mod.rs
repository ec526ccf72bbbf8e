//! The loop that all formats share: selection, components and the parallel work.
//!
//! Glyphs are done by the depth of their components, each level in parallel, so that a composite
//! finds its bases finished. Only composites and their bases are held in memory.

mod boolean;
mod composite;
mod contour;
mod drawing;
mod engine;
mod flat;
mod graph;
mod grid;
mod merge;
mod rebuild;
mod selection;
#[cfg(test)]
mod tests;
mod worker;

use std::collections::BTreeSet;

use rayon::prelude::*;

pub use self::boolean::{OutlineError, combine, crossings};
use self::drawing::Drawing;
use self::graph::Graph;
pub use self::selection::{Selection, check_patterns};
use self::worker::{Done, Ledger, Worker, is_redrawn};
use crate::format::Progress;
use crate::glyph_set::GlyphSet;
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

/// Draws one glyph with its components and checks it, whether it is selected or not.
pub fn inspect<S: GlyphSet>(set: &S, index: usize, options: &Options) -> GlyphReport {
    Worker::new(set, options, &Graph::of_glyph(set, index)).inspect(index)
}

/// Removes overlaps or, in the other modes, finds them.
pub fn process<S: GlyphSet>(
    set: &S,
    options: &Options,
    progress: &dyn Progress,
) -> Processed<S::Stored> {
    let graph = Graph::of_set(set);
    let worker = Worker::new(set, options, &graph);
    let glyph_count =
        (0..set.glyph_count()).into_par_iter().filter(|&index| worker.looks_at(index)).count();
    progress.add_work(glyph_count);

    let mut run = Run { graph: &graph, worker, ledger: Ledger::default(), done: Vec::new() };
    run.done.resize_with(set.glyph_count(), || None);
    let levels = levels(&graph, set.glyph_count());
    for level in &levels {
        run.level(level, progress);
    }
    // A glyph that may not change can veto the change of a base. Pins only grow, so this ends.
    loop {
        let mut stale = run.take_pins();
        if stale.is_empty() {
            break;
        }
        for level in &levels {
            let uses_stale = |index| graph.node(index).bases().any(|base| stale.contains(&base));
            let mut again = level.clone();
            again.retain(|&i| stale.contains(&i) || (graph.depth(i) > 0 && uses_stale(i)));
            run.level(&again, &());
            stale.extend(again);
        }
    }
    run.finish(glyph_count)
}

/// The glyphs by depth.
fn levels(graph: &Graph, glyph_count: usize) -> Vec<Vec<usize>> {
    let mut levels = Vec::new();
    for index in 0..glyph_count {
        let depth = graph.depth(index);
        if levels.len() <= depth {
            levels.resize(depth + 1, Vec::new());
        }
        levels[depth].push(index);
    }
    levels
}

struct Run<'a, S: GlyphSet> {
    graph: &'a Graph<'a>,
    worker: Worker<'a, S>,
    ledger: Ledger,
    /// By glyph index.
    done: Vec<Option<Done<S::Stored>>>,
}

impl<S: GlyphSet> Run<'_, S> {
    fn level(&mut self, glyphs: &[usize], progress: &dyn Progress) {
        let (worker, ledger) = (&self.worker, &self.ledger);
        let mut results = Vec::new();
        (glyphs.par_iter().with_max_len(BATCH))
            .map_init(Drawing::default, |scratch, &index| {
                let done = worker.run(index, ledger, scratch);
                progress.advance(usize::from(worker.looks_at(index)));
                done
            })
            .collect_into_vec(&mut results);
        for (&index, mut done) in glyphs.iter().zip(results) {
            if let Some(node) = self.graph.get(index).filter(|node| node.is_base) {
                let redrawn = done.revision.is_some() || is_redrawn(node, &self.ledger);
                self.ledger.revisions.remove(&index);
                self.ledger.revisions.extend(done.revision.take().map(|glyph| (index, *glyph)));
                self.ledger.redrawn.remove(&index);
                self.ledger.redrawn.extend(redrawn.then_some(index));
            }
            self.done[index] = Some(done);
        }
    }

    /// Enters the pins asked for since the last call, and returns the newly pinned glyphs.
    fn take_pins(&mut self) -> BTreeSet<usize> {
        let mut pinned = BTreeSet::new();
        for (base, reason) in self.done.iter_mut().flatten().flat_map(|done| done.pins.drain(..)) {
            self.ledger.pinned.entry(base).or_insert_with(|| {
                pinned.insert(base);
                reason
            });
        }
        pinned
    }

    fn finish(self, glyph_count: usize) -> Processed<S::Stored> {
        let (mut reports, mut changes) = (Vec::new(), Vec::new());
        for (index, done) in self.done.into_iter().enumerate() {
            let Some(Done { report, stored, .. }) = done else { continue };
            reports.extend(report.map(|report| (index, report)));
            let depth = self.graph.depth(index);
            changes.extend(stored.map(|stored| Change { index, depth, stored }));
        }
        // Each box is a miss in the cache.
        let reports = reports.into_par_iter().map(|(index, report)| (index, *report)).collect();
        Processed { glyph_count, reports, changes }
    }
}
