//! A glyph with components, judged as it is drawn.

use super::{Examiner, preview};
use crate::model::glyph_set::{GlyphSet, Role};
use crate::process::base_changes::BaseChanges;
use crate::process::composite::Decision;
use crate::process::flat::{Flat, Owner};
use crate::process::remover::Failure;
use crate::process::verdict::Verdict;
use crate::{Mode, Status};

impl<S: GlyphSet> Examiner<'_, S> {
    pub(super) fn check_composite(
        &self,
        index: usize,
        original: &Flat,
        verdict: &mut Verdict,
    ) -> Result<(), Failure> {
        let (path, remover) = (&original.drawing.path, self.remover_for(index));
        let survey = remover.survey(path)?;
        self.note_losses(&survey.losses, path, verdict);
        if survey.settled {
            return Ok(());
        }
        verdict.findings = original.findings(&survey.overlaps);
        let needs_decomposing = |[first, second]: [Option<Owner>; 2]| {
            first != second || first.is_some_and(|owner| !self.looks_at(owner.glyph))
        };
        let mut kept = self.options.keep_components
            && self.options.mode != Mode::SetFlags
            && survey.overlaps.iter().all(|overlap| needs_decomposing(original.owners(overlap)));
        if kept && !remover.only_overlaps_count() {
            // Its own contours may still be turned.
            let unchanged = BaseChanges::default();
            let decision = self.composite(index, original, &unchanged).resolve_keeping()?;
            kept = matches!(decision, Decision::Keep | Decision::KeepOverlapping(None));
        }
        if !kept {
            verdict.status = self.unsettled(&survey);
            verdict.drawings =
                self.drawings(path, || preview(&remover, &original.contours, &original.drawing));
        } else if !survey.overlaps.is_empty() {
            verdict.status = Status::KeptComponents;
            verdict.drawings = self.drawings(path, || None);
            verdict.warnings.clear();
        }
        Ok(())
    }

    pub(super) fn remove_in_composite(
        &self,
        index: usize,
        original: &Flat,
        bases: &BaseChanges,
        verdict: &mut Verdict,
    ) -> Result<(), Failure> {
        let path = &original.drawing.path;
        let composite = self.composite(index, original, bases);
        let survey = composite.remover.survey(path)?;
        self.note_losses(&survey.losses, path, verdict);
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
            composite.check_result(edit)?;
        }
        // What stays in components loses nothing.
        if verdict.status == Status::KeptComponents {
            verdict.warnings.clear();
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
}
