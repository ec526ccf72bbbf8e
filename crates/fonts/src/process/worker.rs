//! One glyph's turn in the loop: it is examined, and then its edit is encoded, or it vetoes the changes
//! to its bases that it cannot bear.

use super::base_changes::BaseChanges;
use super::dependencies::{Dependencies, Node};
use super::drawing::Drawing;
use super::examiner::Examiner;
use super::merge::apply;
use super::remover::{Failure, contain_panic};
use super::verdict::{Strokes, Verdict};
use crate::model::glyph_set::{GlyphSet, Role};
use crate::model::outline::Glyph;
use crate::{GlyphReport, Mode, Options, Status};

/// The result for one glyph. Boxed parts keep a level of a large font cheap to collect.
pub(super) struct Done<T> {
    pub report: Option<Box<GlyphReport>>,
    pub stored: Option<T>,
    /// Its new outline, if it changed and others use it.
    pub revision: Option<Box<Glyph>>,
    /// The bases whose change it cannot bear, each with the reason.
    pub vetoes: Vec<(usize, String)>,
    pub strokes: Strokes,
}

pub(super) struct Worker<'a, S> {
    pub set: &'a S,
    pub options: &'a Options,
    pub dependencies: &'a Dependencies<'a>,
    pub examiner: &'a Examiner<'a, S>,
}

impl<S: GlyphSet> Worker<'_, S> {
    /// The glyph's bases must be in `bases`.
    pub fn run(&self, index: usize, bases: &BaseChanges, scratch: &mut Drawing) -> Done<S::Stored> {
        let (report, stored, revision, vetoes) = Default::default();
        let mut done = Done { report, stored, revision, vetoes, strokes: Strokes::None };
        let mut why_it_stays = "which is not selected";
        if self.examiner.looks_at(index) {
            let fresh;
            let node = match self.dependencies.get(index) {
                Some(node) => node,
                None => {
                    fresh = Node::read(self.set, index);
                    &fresh
                }
            };
            let removing = (self.options.mode == Mode::Remove).then_some(bases);
            let mut verdict = self.examiner.examine(index, node, removing, scratch);
            self.store(index, node, bases, &mut verdict, &mut done);
            done.strokes = verdict.strokes;
            let is_verified = done.stored.is_some()
                || !(self.options.keep_components
                    || node.obstacle.is_some()
                    || matches!(verdict.status, Status::Left(_) | Status::Unreadable(_)));
            why_it_stays = match node.obstacle {
                None if self.options.keep_components => "whose components are to be kept",
                _ => "which cannot be changed",
            };
            done.report =
                verdict.is_worth_telling().then(|| Box::new(verdict.into_report(self.set, index)));
            if is_verified {
                return done;
            }
        }
        done.vetoes = self.vetoes(index, bases, why_it_stays);
        done
    }

    fn store(
        &self,
        index: usize,
        node: &Node,
        bases: &BaseChanges,
        verdict: &mut Verdict,
        done: &mut Done<S::Stored>,
    ) {
        let Some(edit) = verdict.edit.take() else { return };
        let encoded = match bases.vetoed.get(&index) {
            Some(reason) => Err(reason.clone()),
            None => contain_panic(|| self.set.encode(index, &edit))
                .and_then(|encoded| encoded.map_err(|error| error.0)),
        };
        match encoded {
            Ok(encoded) => {
                verdict.warnings.extend(encoded.dropped);
                done.stored = Some(encoded.data);
                done.revision = node.is_base.then(|| Box::new(apply(&node.glyph, &edit)));
            }
            Err(cause) => verdict.leave(Failure::Left(cause)),
        }
    }

    /// For a glyph that stays as it is, the changes to its bases that would alter its drawing.
    fn vetoes(
        &self,
        index: usize,
        bases: &BaseChanges,
        why_it_stays: &str,
    ) -> Vec<(usize, String)> {
        let at_risk = |node: &&Node| {
            node.bounded && bases.redraws(node) && self.set.role(index) != Role::Helper
        };
        let Some(node) = self.dependencies.get(index).filter(at_risk) else { return Vec::new() };
        let Ok(original) = self.examiner.expander(index).whole(&node.glyph) else {
            return Vec::new();
        };
        let mut used = Vec::from_iter(self.dependencies.descendants(index));
        used.sort_by_key(|&base| std::cmp::Reverse(self.dependencies.depth(base)));
        let harmful = self.examiner.composite(index, &original, bases).harmful_changes(&used);
        let reason = || {
            format!(
                "changing it would alter the shape of '{}', {why_it_stays}",
                self.set.name(index)
            )
        };
        harmful.into_iter().map(|base| (base, reason())).collect()
    }
}
