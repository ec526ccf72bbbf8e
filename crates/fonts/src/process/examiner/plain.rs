//! A glyph without components.

use kurbo::BezPath;
use overlap_core::Overlap;

use super::{Examiner, preview};
use crate::model::glyph_set::GlyphSet;
use crate::model::outline::{Contour, Edit, EditedContour};
use crate::process::directions::Turned;
use crate::process::drawing::Drawing;
use crate::process::flat::{Flat, finding};
use crate::process::merge::{merge_turned, plain_contours};
use crate::process::rebuild::rebuild;
use crate::process::remover::{Failure, Remover};
use crate::process::verdict::Verdict;
use crate::{Finding, Status};

impl<S: GlyphSet> Examiner<'_, S> {
    pub(super) fn check_plain(
        &self,
        remover: &Remover,
        contours: &[Contour],
        drawing: &Drawing,
        verdict: &mut Verdict,
    ) -> Result<(), Failure> {
        let survey = remover.survey(&drawing.path)?;
        self.note_losses(&survey.losses, &drawing.path, verdict);
        if !survey.settled {
            verdict.findings = plain_findings(&survey.overlaps);
            verdict.status = self.unsettled(&survey);
            verdict.drawings = self.drawings(&drawing.path, || preview(remover, contours, drawing));
        }
        Ok(())
    }

    pub(super) fn remove_in_plain(
        &self,
        remover: &Remover,
        contours: &[Contour],
        drawing: &Drawing,
        verdict: &mut Verdict,
    ) -> Result<(), Failure> {
        let (path, grid) = (&drawing.path, remover.grid.for_contours(contours));
        if let Some(turned) = Turned::new(remover, contours, drawing, grid)? {
            self.check_plain(remover, contours, drawing, verdict)?;
            let Some(contours) = merge_turned(remover, &turned, contours.len())? else {
                return Ok(());
            };
            let after = Flat::of(plain_contours(&contours), remover.speck()).drawing.path;
            remover.check_result(&turned.drawn(remover.speck()).drawing.path, &after)?;
            self.note_change(contours, path, after, verdict);
            return Ok(());
        }
        let outcome = match remover.remove(drawing, grid) {
            Ok(outcome) => outcome,
            Err(failure) => {
                return self.check_plain(remover, contours, drawing, verdict).and(Err(failure));
            }
        };
        self.note_losses(&outcome.losses, path, verdict);
        if outcome.changed && !outcome.losses.everything {
            verdict.findings = plain_findings(&outcome.overlaps);
            (remover.check_result(path, &outcome.path))
                .inspect_err(|_| verdict.drawings = self.drawings(path, || None))?;
            let contours = rebuild(contours, drawing, &outcome, Some(grid));
            self.note_change(contours, path, outcome.path, verdict);
        }
        Ok(())
    }

    fn note_change(
        &self,
        contours: Vec<EditedContour>,
        before: &BezPath,
        after: BezPath,
        verdict: &mut Verdict,
    ) {
        verdict.status = Status::Changed;
        verdict.edit = Some(Edit { contours, decomposed: Vec::new() });
        verdict.drawings = self.drawings(before, || Some(after));
    }
}

fn plain_findings(overlaps: &[Overlap]) -> Vec<Finding> {
    overlaps.iter().map(|overlap| finding(overlap, false)).collect()
}
