//! Finds the overlaps of one glyph and, in a removal, its new outline. Nothing is stored here.

mod plain;
mod with_components;

use kurbo::BezPath;
use overlap_core::{Direction, FillRule, Losses};

use super::base_changes::BaseChanges;
use super::composite::Composite;
use super::dependencies::{Dependencies, Node, Obstacle};
use super::directions::Turned;
use super::drawing::Drawing;
use super::flat::{Expander, Flat};
use super::losses;
use super::merge::apply;
use super::remover::{Remover, Survey};
use super::selection::Selection;
use super::verdict::Verdict;
use crate::model::glyph_set::{Conventions, GlyphSet, Role};
use crate::model::outline::{Contour, Edit, Glyph};
use crate::{Drawings, Options, Status};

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
        let remover = self.remover_for(index);
        let result = if glyph.components.is_empty() {
            scratch.clear();
            scratch.speck = remover.speck();
            scratch.extend(&glyph.contours);
            match bases {
                _ if scratch.path.elements().is_empty() => Ok(()),
                Some(_) => self.remove_in_plain(&remover, &glyph.contours, scratch, &mut verdict),
                None => self.check_plain(&remover, &glyph.contours, scratch, &mut verdict),
            }
        } else {
            self.expander(index).whole(glyph).and_then(|original| match bases {
                Some(bases) => self.remove_in_composite(index, &original, bases, &mut verdict),
                None => self.check_composite(index, &original, &mut verdict),
            })
        };
        if let Err(failure) = result {
            verdict.leave(failure);
        }
        verdict.warnings.extend(open_contours(glyph, verdict.edit.as_ref(), remover.speck()));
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

    fn note_losses(&self, losses: &Losses, path: &BezPath, verdict: &mut Verdict) {
        losses::note(losses, path, self.conventions.units_per_em, self.options, verdict);
    }

    /// What a check calls an outline that removal would change.
    fn unsettled(&self, survey: &Survey) -> Status {
        let is_positive = self.options.fill_rule == FillRule::Positive;
        let reason = match self.options.direction {
            _ if !survey.overlaps.is_empty() => return Status::Overlapping,
            Direction::Clockwise if is_positive => {
                "its clockwise ink is dropped by the positive fill rule, and any other is turned"
            }
            _ if is_positive => "it has clockwise ink, which the positive fill rule drops",
            Direction::Clockwise => "an outer contour runs counter-clockwise",
            _ => "an outer contour runs clockwise",
        };
        Status::WrongDirection(reason.into())
    }

    pub fn composite<'b>(
        &'b self,
        index: usize,
        original: &'b Flat,
        bases: &'b BaseChanges,
    ) -> Composite<'b> {
        let node = self.dependencies.node(index);
        let remover = self.remover_for(index);
        // A glyph that is not selected must keep its fill. A failure here comes again in the merge.
        let grid = remover.grid.for_contours(&node.glyph.contours);
        let turn = || Turned::new(&remover, &original.contours, &original.drawing, grid).ok()?;
        let turned = (self.options.fix_directions && self.looks_at(index)).then(turn).flatten();
        Composite {
            remover,
            corrected: turned.map(|turned| turned.drawn(remover.speck())),
            glyph: &node.glyph,
            expander: self.expander(index),
            revisions: &bases.revisions,
            original,
            redrawn: bases.redraws(node),
        }
    }

    fn remover_for(&self, index: usize) -> Remover {
        let mut remover = self.remover.magnified(self.set.magnification(index));
        remover.grid.rounds_all |= self.set.rounds_whole(index);
        remover
    }

    pub fn expander(&self, index: usize) -> Expander<'a> {
        let speck = self.remover_for(index).speck();
        let reverses_mirrored = self.conventions.reverses_mirrored;
        Expander { dependencies: self.dependencies, reverses_mirrored, speck, revisions: None }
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
fn open_contours(glyph: &Glyph, edit: Option<&Edit>, speck: f64) -> Option<String> {
    let any = |contours: &[Contour]| contours.iter().any(|c| c.is_open() && !c.is_within(speck));
    let any = match edit.filter(|edit| !edit.decomposed.is_empty()) {
        Some(edit) => any(&apply(glyph, edit).contours),
        None => any(&glyph.contours),
    };
    any.then(|| "an open contour is passed over, though a compiler may close and fill it".into())
}

/// For a check's proof: what removal would draw, but for rounding.
fn preview(remover: &Remover, contours: &[Contour], drawing: &Drawing) -> Option<BezPath> {
    let turned = Turned::new(remover, contours, drawing, remover.grid).ok()?;
    let turned = turned.map(|turned| turned.drawn(remover.speck()));
    let drawing = turned.as_ref().map_or(drawing, |turned| &turned.drawing);
    Some(remover.remove_exactly(&drawing.path).ok()?.path)
}
