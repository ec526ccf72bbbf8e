//! Finds the overlaps of one glyph and, in a removal, its new outline. Nothing is stored here.

use kurbo::BezPath;

use super::base_changes::BaseChanges;
use super::composite::{Composite, Decision};
use super::dependencies::{Dependencies, Node, Obstacle};
use super::drawing::Drawing;
use super::flat::{Expander, Flat, Owner, finding};
use super::merge::apply;
use super::rebuild::rebuild;
use super::remover::{Failure, Remover};
use super::selection::Selection;
use super::verdict::Verdict;
use crate::model::glyph_set::{Conventions, GlyphSet, Role};
use crate::model::outline::{Contour, Edit, Glyph};
use crate::{Drawings, Mode, Options, Status};

pub(super) struct Examiner<'a, S> {
    set: &'a S,
    options: &'a Options,
    conventions: Conventions,
    remover: Remover,
    selection: Selection<'a>,
    dependencies: &'a Dependencies<'a>,
}

impl<'a, S: GlyphSet> Examiner<'a, S> {
    pub fn new(set: &'a S, options: &'a Options, dependencies: &'a Dependencies<'a>) -> Self {
        let conventions = set.conventions();
        let remover = Remover::new(options, &conventions);
        Self {
            set,
            options,
            conventions,
            remover,
            selection: Selection::new(options),
            dependencies,
        }
    }

    /// Whether the glyph is counted and reported.
    pub fn looks_at(&self, index: usize) -> bool {
        self.set.role(index) != Role::Helper
            && (self.selection.is_everything() || self.selection.includes(&self.set.name(index)))
    }

    /// Only checks, unless it is told what became of the bases.
    pub fn examine(
        &self,
        index: usize,
        node: &Node,
        bases: Option<&BaseChanges>,
        scratch: &mut Drawing,
    ) -> Verdict {
        let mut verdict = Verdict::new();
        if let Some(obstacle) = &node.obstacle {
            self.explain(index, obstacle, &mut verdict);
            return verdict;
        }
        let glyph = &*node.glyph;
        let result = if glyph.components.is_empty() {
            scratch.clear();
            scratch.extend(&glyph.contours);
            self.plain(index, &glyph.contours, scratch, bases.is_some(), &mut verdict)
        } else {
            self.expander().whole(glyph).and_then(|original| match bases {
                Some(bases) => self.remove_in_composite(index, &original, bases, &mut verdict),
                None => self.check_composite(&original, &mut verdict),
            })
        };
        if let Err(failure) = result {
            verdict.leave(failure);
        }
        verdict.warnings.extend(open_contours(glyph, verdict.edit.as_ref()));
        verdict
    }

    fn explain(&self, index: usize, obstacle: &Obstacle, verdict: &mut Verdict) {
        let cause = if obstacle.glyph == index {
            obstacle.cause.clone()
        } else {
            format!("it uses '{}': {}", self.set.name(obstacle.glyph), obstacle.cause)
        };
        verdict.status =
            if obstacle.unsupported { Status::Unchecked(cause) } else { Status::Unreadable(cause) };
    }

    fn plain(
        &self,
        index: usize,
        contours: &[Contour],
        drawing: &Drawing,
        removing: bool,
        verdict: &mut Verdict,
    ) -> Result<(), Failure> {
        let path = &drawing.path;
        if path.elements().is_empty() {
            return Ok(());
        }
        let findings = |overlaps: &[_]| overlaps.iter().map(|o| finding(o, false)).collect();
        if !removing {
            verdict.findings = findings(&self.remover.find(path)?);
            self.note_overlaps(path, Status::Overlapping, verdict);
            return Ok(());
        }
        let grid = self.remover_for(index).grid.for_contours(contours);
        let outcome = self.remover.remove(drawing, grid).and_then(|outcome| {
            if outcome.changed {
                self.remover.check_ink_remains(path, &outcome.path)?;
            }
            Ok(outcome)
        });
        let outcome = outcome.inspect_err(|_| {
            verdict.findings = findings(&self.remover.find(path).unwrap_or_default());
            verdict.drawings = self.drawings(path, || None);
        })?;
        if outcome.changed {
            let contours = rebuild(contours, drawing, &outcome, Some(grid));
            verdict.status = Status::Changed;
            verdict.edit = Some(Edit { contours, decomposed: Vec::new() });
            verdict.findings = findings(&outcome.overlaps);
            verdict.drawings = self.drawings(path, || Some(outcome.path));
        }
        Ok(())
    }

    fn check_composite(&self, original: &Flat, verdict: &mut Verdict) -> Result<(), Failure> {
        let path = &original.drawing.path;
        let overlaps = self.remover.find(path)?;
        verdict.findings = original.findings(&overlaps);
        let needs_decomposing = |[first, second]: [Option<Owner>; 2]| {
            first != second || first.is_some_and(|owner| !self.looks_at(owner.glyph))
        };
        let kept = self.options.keep_components
            && self.options.mode != Mode::SetFlags
            && overlaps.iter().all(|overlap| needs_decomposing(original.owners(overlap)));
        self.note_overlaps(
            path,
            if kept { Status::KeptComponents } else { Status::Overlapping },
            verdict,
        );
        Ok(())
    }

    /// Ends a check: the glyph gets `status` if anything was found.
    fn note_overlaps(&self, path: &BezPath, status: Status, verdict: &mut Verdict) {
        if !verdict.findings.is_empty() {
            let merged = || self.remover.remove_exactly(path).ok().map(|outcome| outcome.path);
            verdict.drawings =
                self.drawings(path, || (status == Status::Overlapping).then(merged).flatten());
            verdict.status = status;
        }
    }

    fn remove_in_composite(
        &self,
        index: usize,
        original: &Flat,
        bases: &BaseChanges,
        verdict: &mut Verdict,
    ) -> Result<(), Failure> {
        let path = &original.drawing.path;
        let composite = self.composite(index, original, bases);
        let survey = self.remover.survey(path)?;
        if survey.settled && !composite.redrawn {
            return Ok(());
        }
        verdict.findings = original.findings(&survey.overlaps);
        verdict.drawings = self.drawings(path, || None);
        let decision = if self.options.keep_components {
            composite.resolve_keeping()?
        } else {
            // Nothing compares a helper with its original, so it may have come to draw otherwise.
            let holds =
                |base| !bases.redrawn.contains(&base) || self.set.role(base) != Role::Helper;
            composite.resolve(
                self.conventions.mixes_components,
                self.dependencies.node(index).bases().all(holds),
            )?
        };
        (verdict.status, verdict.edit) = match decision {
            Decision::Keep if verdict.findings.is_empty() => (Status::Clean, None),
            Decision::Keep => (Status::FixedInBase, None),
            Decision::KeepOverlapping(None) => (Status::KeptComponents, None),
            Decision::KeepOverlapping(edit) => {
                verdict.warnings.push("its components still overlap, and are kept".into());
                (Status::Changed, edit)
            }
            Decision::Edit(edit) if edit.decomposed.is_empty() => (Status::Changed, Some(edit)),
            Decision::Edit(edit) if self.set.decomposes_whole(index, &edit.decomposed) => {
                (Status::Decomposed, Some(composite.decompose_all()?))
            }
            Decision::Edit(edit) => (Status::Decomposed, Some(edit)),
        };
        if let Some(edit) = &verdict.edit {
            composite.check_ink_remains(edit)?;
        }
        if verdict.status == Status::Clean {
            verdict.drawings = None;
        } else if let Some(drawings) = &mut verdict.drawings {
            let edit = verdict.edit.as_ref();
            let after = edit.map_or_else(|| composite.candidate(), |e| composite.drawn_after(e))?;
            drawings.after = Some(after.drawing.path);
        }
        Ok(())
    }

    pub fn composite<'b>(
        &'b self,
        index: usize,
        original: &'b Flat,
        bases: &'b BaseChanges,
    ) -> Composite<'b> {
        let node = self.dependencies.node(index);
        Composite {
            remover: self.remover_for(index),
            glyph: &node.glyph,
            expander: self.expander(),
            revisions: &bases.revisions,
            original,
            redrawn: bases.redraws(node),
        }
    }

    fn remover_for(&self, index: usize) -> Remover {
        let mut remover = self.remover;
        remover.grid.rounds_all |= self.set.rounds_whole(index);
        remover
    }

    pub fn expander(&self) -> Expander<'a> {
        let reverses_mirrored = self.conventions.reverses_mirrored;
        Expander { dependencies: self.dependencies, reverses_mirrored, revisions: None }
    }

    fn drawings(
        &self,
        before: &BezPath,
        after: impl FnOnce() -> Option<BezPath>,
    ) -> Option<Box<Drawings>> {
        let drawings = || Box::new(Drawings { before: before.clone(), after: after() });
        self.options.keep_drawings.then(drawings)
    }
}

/// The warning about the open contours that the glyph holds, or will hold after `edit`.
fn open_contours(glyph: &Glyph, edit: Option<&Edit>) -> Option<String> {
    let any = |contours: &[Contour]| contours.iter().any(Contour::is_open);
    let any = match edit.filter(|edit| !edit.decomposed.is_empty()) {
        Some(edit) => any(&apply(glyph, edit).contours),
        None => any(&glyph.contours),
    };
    any.then(|| "an open contour does not fill, and is left as it is".into())
}
