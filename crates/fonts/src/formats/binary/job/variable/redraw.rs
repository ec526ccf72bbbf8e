//! Gives one glyph of a variable font a new outline, or the reason why it keeps the old one.

use overlap_core::{
    FillRule, VariableOptions, VariableOutcome, VariablePath, redraw_variable_from,
};

use super::check::passes;
use super::composites::Bases;
use super::failure::Failure;
use super::glyph::{Context, Decision};
use super::growth::check_growth;
use crate::formats::binary::job::usage::with_bases;
use crate::formats::binary::outlines::{Redrawn, Revisions};
use crate::model::glyph_set::{Encoded, GlyphError, GlyphSet};
use crate::process::contain_panic;
use crate::{GlyphReport, Status};

impl Context<'_> {
    pub(super) fn redraw(
        &self,
        index: usize,
        checked: &GlyphReport,
        decomposes: bool,
        bases: &Bases,
    ) -> Decision {
        let mut report = checked.clone();
        let attempt = contain_panic(|| self.try_redraw(index, decomposes, bases, &mut report));
        match attempt.unwrap_or_else(|cause| Err(GlyphError(cause).into())) {
            Ok(redrawn) => {
                report.status = if decomposes { Status::Decomposed } else { Status::Changed };
                Decision { report: Some(report), redrawn: Some(redrawn), vetoes: None }
            }
            Err(Failure { cause, location, .. }) => {
                if let Some(location) = location {
                    self.move_report(index, &location, true, &mut report);
                }
                report.status = Status::Left(cause);
                report.drawings.iter_mut().for_each(|drawings| drawings.after = None);
                Decision { report: Some(report), ..Decision::default() }
            }
        }
    }

    fn try_redraw(
        &self,
        index: usize,
        decomposes: bool,
        bases: &Bases,
        report: &mut GlyphReport,
    ) -> Result<Redrawn, Failure> {
        if let Some(reason) = bases.vetoed.get(&index) {
            return refused(reason);
        }
        let mut engine = self.engine.clone();
        if engine.tolerance < VariableOptions::LEAST_TOLERANCE {
            return refused(
                "the em is so small that whole deltas cannot keep its shape; --tolerance 2 accepts that",
            );
        }
        engine.tolerance /= self.set.magnification(index);
        if engine.tolerance < VariableOptions::LEAST_TOLERANCE {
            return refused("it is painted so large that whole deltas cannot keep its shape");
        }
        let before = self.path(index, &Revisions::new())?;
        let wanted = self.with_wanted_fill(before.clone())?;
        let from = |draft: &VariablePath| {
            self.redraw_and_encode(index, decomposes, [draft, &wanted], &engine)
        };
        let (outcome, encoded) = from(&wanted).or_else(|failure| {
            // Its cleaned bases have done a part of the work, and a second run would start from them.
            let draft = failure.is_too_costly.then(|| self.with_cleaned_bases(index, bases));
            draft.flatten().and_then(|draft| from(&draft).ok()).ok_or(failure)
        })?;
        // The check's warnings name points at the location that the report has.
        if let Some(worst) = outcome.worst_location.as_ref().filter(|_| report.warnings.is_empty())
        {
            self.move_report(index, worst, false, report);
        }
        report.warnings.extend(encoded.dropped);
        self.draw(&before, &outcome.path, report);
        Ok(encoded.data)
    }

    /// `None` if none of them has changed.
    fn with_cleaned_bases(&self, index: usize, bases: &Bases) -> Option<VariablePath> {
        let used = with_bases(self.set.outlines, self.set.outlines.bases(index));
        let has_changed = used.iter().any(|base| bases.revisions.contains_key(base));
        has_changed.then(|| self.path(index, &bases.revisions).ok())?
    }

    /// Redraws a draft, verifies that against the shape that is wanted, and encodes it.
    fn redraw_and_encode(
        &self,
        index: usize,
        decomposes: bool,
        [draft, wanted]: [&VariablePath; 2],
        engine: &VariableOptions,
    ) -> Result<(VariableOutcome, Encoded<Redrawn>), Failure> {
        let outcome = redraw_variable_from(draft, wanted, engine)?;
        // Only the even-odd rule may empty a glyph: whoever chose it sees nothing there.
        if outcome.path.default_path().is_empty() && engine.fill_rule != FillRule::EvenOdd {
            return refused("it would lose all its ink");
        }
        // With coupled axes, a check looks at other locations than the engine has.
        if self.axes.are_coupled() && !passes(&outcome.path, self.axes) {
            return refused("the result could not be verified at every setting of the axes");
        }
        let encode = || self.set.outlines.encode_varying(index, &outcome.path);
        let encoded = self.set.encode_with(index, decomposes, encode)?;
        check_growth(draft, encoded.data.outline.len() + encoded.data.deltas.len())
            .map_err(|error| Failure { is_too_costly: true, ..error.into() })?;
        Ok((outcome, encoded))
    }
}

fn refused<T>(cause: &str) -> Result<T, Failure> {
    Err(GlyphError(cause.into()).into())
}
