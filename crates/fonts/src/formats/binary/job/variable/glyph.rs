//! Decides on one glyph of a variable font, once its bases are done.

use std::collections::BTreeMap;

use overlap_core::{Direction, FillRule, VariableOptions, VariablePath, same_variable_fill};

use super::check::passes;
use super::composites::{Bases, is_clean_by_its_parts};
use super::directions::turned;
use super::failure::Failure;
use crate::formats::binary::job::face_glyphs::FaceGlyphs;
use crate::formats::binary::job::usage::with_bases;
use crate::formats::binary::outlines::{Redrawn, Revisions};
use crate::formats::binary::tables::axes::Axes;
use crate::model::glyph_set::{GlyphError, GlyphSet};
use crate::process::contain_panic;
use crate::{GlyphReport, Options, Status};

/// The engine keeps this much of the tolerance in hand, so a base may be enlarged by as much.
const SPARE_MAGNIFICATION: f64 = 1.1;

pub struct Context<'a> {
    pub set: &'a FaceGlyphs<'a>,
    pub axes: &'a Axes<'a>,
    pub options: &'a Options,
    pub engine: VariableOptions,
}

#[derive(Default)]
pub struct Decision {
    /// `None` if the check's report stands.
    pub report: Option<GlyphReport>,
    pub redrawn: Option<Redrawn>,
    /// The bases whose change it cannot bear, and why.
    pub vetoes: Option<(Vec<usize>, String)>,
}

/// How a composite fares that keeps its components, some of which have changed.
#[derive(PartialEq)]
enum Kept {
    Clean,
    Overlapping,
    Altered,
}

impl Context<'_> {
    /// `checked` is what the check said of the glyph, or `None` if it is not selected.
    pub fn decide(&self, index: usize, checked: Option<&GlyphReport>, bases: &Bases) -> Decision {
        let used = with_bases(self.set.outlines, self.set.outlines.bases(index));
        let revised =
            Vec::from_iter(used.iter().copied().filter(|base| bases.revisions.contains_key(base)));
        let overlapped = checked.is_some_and(|report| report.status == Status::Overlapping);
        let with_status = |status| checked.map(|report| GlyphReport { status, ..report.clone() });
        let is_examined = checked.is_some_and(|report| report.status.reason().is_none());
        // Such a glyph is held to the direction that was asked for, and not to what it drew.
        let may_change = is_examined && !self.options.keep_components;
        let kept = match revised.is_empty() {
            true if overlapped => Kept::Overlapping,
            true => return Decision::default(),
            false => self.keep_components(index, may_change, bases).unwrap_or(Kept::Altered),
        };
        let was_clean = checked.is_some_and(|report| report.status == Status::Clean);
        if kept == Kept::Clean {
            let status = match checked.is_some_and(|report| report.findings.is_empty()) {
                true => Status::Clean,
                false => Status::FixedInBase,
            };
            let mut report = with_status(status).filter(|_| is_examined && !was_clean);
            if let Some(report) = report.as_mut().filter(|report| report.drawings.is_some()) {
                self.draw_kept(index, bases, report);
            }
            return Decision { report, ..Decision::default() };
        }

        let must_keep = self.options.keep_components && !used.is_empty();
        let left_base = used.iter().find(|base| bases.left.contains(base));
        let mut decision = match (checked.filter(|_| is_examined), left_base) {
            (None, _) => Decision::default(),
            (Some(_), Some(&base)) if !was_clean => {
                let cause = format!("it uses '{}', which keeps its overlaps", self.set.name(base));
                Decision { report: with_status(Status::Left(cause)), ..Decision::default() }
            }
            (Some(_), _) if must_keep => {
                let mut report = with_status(Status::KeptComponents);
                // What stays in components loses nothing.
                report.iter_mut().for_each(|report| report.warnings.clear());
                Decision { report, ..Decision::default() }
            }
            (Some(checked), _) => self.redraw(index, checked, !used.is_empty(), bases),
        };
        // An overlap that it had before is no reason to hold its bases back.
        let is_harmed =
            kept == Kept::Altered || was_clean || (checked.is_none() && self.was_clean(index));
        if decision.redrawn.is_none() && is_harmed {
            let why = match checked {
                None => "which is not selected",
                Some(_) if must_keep => "whose components are to be kept",
                Some(_) => "which cannot be changed",
            };
            let reason =
                format!("changing it would alter the shape of '{}', {why}", self.set.name(index));
            decision.vetoes = Some((revised, reason));
        }
        decision
    }

    pub(super) fn path(
        &self,
        index: usize,
        revisions: &Revisions,
    ) -> Result<VariablePath, GlyphError> {
        let path = self.set.guard(index, || match self.set.outlines.varying(index, revisions)? {
            Some(glyph) => glyph.path(index).map(Some),
            None => Ok(None),
        });
        path?.ok_or_else(|| GlyphError("its deltas cannot be read".into()))
    }

    pub(super) fn with_wanted_fill(&self, path: VariablePath) -> Result<VariablePath, Failure> {
        if self.options.fix_directions { turned(path, &self.engine) } else { Ok(path) }
    }

    fn was_clean(&self, index: usize) -> bool {
        self.path(index, &Revisions::new()).is_ok_and(|path| passes(&path, self.axes))
    }

    /// `None` if that cannot be told.
    fn keep_components(&self, index: usize, may_change: bool, bases: &Bases) -> Option<Kept> {
        // This fails on components that are circular or nest too deeply.
        let glyph =
            self.set.guard(index, || self.set.outlines.varying(index, &bases.revisions)).ok()??;
        let after = self.set.guard(index, || glyph.path(index)).ok()?;
        let scale = self.set.magnification(index)
            * self.largest_scale(index, bases, &mut BTreeMap::new())?;
        if scale > SPARE_MAGNIFICATION {
            return Some(Kept::Altered);
        }
        if self.engine.fill_rule == FillRule::NonZero
            && self.engine.direction == Direction::Keep
            && !self.options.fix_directions
            && is_clean_by_its_parts(self.set, index, &*glyph, &after, &bases.clean)
        {
            return Some(Kept::Clean);
        }
        let mut before = self.path(index, &Revisions::new()).ok()?;
        if may_change {
            before = contain_panic(|| self.with_wanted_fill(before)).ok()?.ok()?;
        }
        let mut is_clean = passes(&after, self.axes);
        if may_change && self.engine.direction != Direction::Keep {
            let options = overlap_core::Options::default()
                .in_font_units()
                .with_direction(self.engine.direction);
            is_clean &=
                !overlap_core::remove_overlaps(after.default_path(), &options).ok()?.changed;
        }
        Some(match same_variable_fill(&before, &after, &self.engine).ok()? {
            true if is_clean => Kept::Clean,
            true => Kept::Overlapping,
            false => Kept::Altered,
        })
    }

    /// The largest scale at which a glyph draws a revised one: 0 if it draws none.
    fn largest_scale(
        &self,
        index: usize,
        bases: &Bases,
        known: &mut BTreeMap<usize, f64>,
    ) -> Option<f64> {
        if bases.revisions.contains_key(&index) {
            return Some(1.0);
        }
        if let Some(scale) = known.get(&index) {
            return Some(*scale);
        }
        let mut largest = 0.0;
        for component in &self.set.read(index).ok()?.components {
            if let Ok(base) = component.base {
                largest = f64::max(
                    largest,
                    component.transform.spectral_norm() * self.largest_scale(base, bases, known)?,
                );
            }
        }
        known.insert(index, largest);
        Some(largest)
    }
}
