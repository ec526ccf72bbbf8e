//! Decides what becomes of a glyph that has components.
//!
//! It is judged as drawn from the original outlines. Its bases are done by now, so the first thing
//! to try is to leave it alone: that is the *candidate*, its own contours and its components as
//! they now draw. What is decomposed is taken from the originals, and the whole is checked again.

use std::collections::BTreeSet;

use kurbo::{Affine, BezPath, Rect};
use overlap_core::Overlap;

use super::flat::{Expander, Flat, Revisions};
use super::merge::{merge, plain_contours};
use super::remover::{Failure, Remover, STRETCH_NOISE};
use crate::model::outline::{Edit, Glyph};

/// The search for the fewest glyphs or components to blame costs a comparison of fills for each.
/// With more suspects than this, all are blamed.
const MOST_SUSPECTS: usize = 32;

pub(super) enum Decision {
    /// The candidate is clean and draws right.
    Keep,
    /// Components overlap and must stay. The edit cleans the glyph's own contours.
    KeepOverlapping(Option<Edit>),
    Edit(Edit),
}

/// How one choice of components to decompose turned out.
enum Attempt {
    Holds(Edit),
    /// With the kept components that still overlap something.
    Fails(BTreeSet<usize>),
}

pub(super) struct Composite<'a> {
    pub remover: Remover,
    pub glyph: &'a Glyph,
    /// Draws from the original outlines.
    pub expander: Expander<'a>,
    pub revisions: &'a Revisions,
    pub original: &'a Flat,
    /// The original with its directions fixed, if that changes its fill. It is then the goal.
    pub corrected: Option<Flat>,
    /// Whether any glyph that it uses has changed.
    pub redrawn: bool,
}

impl Composite<'_> {
    /// Decomposes as little as gives a clean glyph of the same shape. `bases_hold` says that each
    /// base is known to fill what it did.
    pub fn resolve(&self, mixes: bool, bases_hold: bool) -> Result<Decision, Failure> {
        let revised = self.redrawn.then(|| self.candidate()).transpose()?;
        let candidate = revised.as_ref().unwrap_or(self.original);
        let survey = self.remover.survey(&candidate.drawing.path)?;
        if survey.settled
            && (!self.redrawn
                || (bases_hold && self.parts_are_independent(candidate))
                || self.fills_the_same(candidate)?)
        {
            return Ok(Decision::Keep);
        }
        if !mixes {
            return self.decompose_all().map(Decision::Edit);
        }
        let mut chosen = components_in(candidate, &survey.overlaps);
        while chosen.len() < self.glyph.components.len() {
            match self.attempt(&chosen)? {
                Attempt::Holds(edit) => return Ok(Decision::Edit(edit)),
                Attempt::Fails(more) if more.is_empty() => break,
                Attempt::Fails(more) => chosen.extend(more),
            }
        }
        self.narrow(&chosen).map(Decision::Edit)
    }

    /// Cleans the glyph's own contours where that keeps the drawing, and decomposes nothing.
    pub fn resolve_keeping(&self) -> Result<Decision, Failure> {
        let candidate = self.candidate()?;
        let survey = self.remover.survey(&candidate.drawing.path)?;
        let holds = !self.redrawn || self.draws_the_same(&candidate)?;
        if survey.settled && holds {
            return Ok(Decision::Keep);
        }
        if let Some(edit) = self.merged(&BTreeSet::new())? {
            let whole = self.drawn_after(&edit)?;
            if self.draws_the_same(&whole)? {
                let clean = self.remover.find(&whole.drawing.path)?.is_empty();
                return Ok(if clean {
                    Decision::Edit(edit)
                } else {
                    Decision::KeepOverlapping(Some(edit))
                });
            }
        }
        if survey.overlaps.iter().any(|overlap| candidate.owners(overlap) == [None; 2]) {
            let cause =
                "its contours cannot be merged without the components, which are to be kept";
            return Err(Failure::Left(cause.into()));
        }
        Ok(if survey.overlaps.is_empty() {
            Decision::Keep
        } else {
            Decision::KeepOverlapping(None)
        })
    }

    /// For a glyph that stays as it is: the changed glyphs among `used`, given users first, that
    /// must go back to their originals for it to draw as it did.
    pub fn harmful_changes(&self, used: &[usize]) -> Vec<usize> {
        let holds = |revisions: &Revisions| {
            let drawn = self.expander.revised(revisions).whole(self.glyph);
            drawn.and_then(|drawn| self.draws_the_same(&drawn)).unwrap_or(false)
        };
        // Like a glyph past the size limits, one past the work limit has no shape to compare.
        if self.remover.find(&self.original.drawing.path).is_err() || holds(self.revisions) {
            return Vec::new();
        }
        let mut changed = used.to_vec();
        changed.retain(|index| self.revisions.contains_key(index));
        if changed.len() <= MOST_SUSPECTS {
            let mut allowed = Revisions::new();
            changed.retain(|&index| {
                allowed.insert(index, self.revisions[&index].clone());
                !holds(&allowed) && allowed.remove(&index).is_some()
            });
        }
        changed
    }

    pub fn candidate(&self) -> Result<Flat, Failure> {
        self.expander.revised(self.revisions).whole(self.glyph)
    }

    pub fn drawn_after(&self, edit: &Edit) -> Result<Flat, Failure> {
        let kept = |index| edit.decomposed.binary_search(&index).is_err();
        let contours = plain_contours(&edit.contours);
        self.expander.revised(self.revisions).expand(contours, &self.glyph.components, kept)
    }

    /// Own contours may all go, as long as a component that stays still draws.
    pub fn check_result(&self, edit: &Edit) -> Result<(), Failure> {
        let after = self.drawn_after(edit)?;
        let after = &after.drawing.path;
        // Components that are kept may go on cancelling each other.
        self.remover.check_result(self.goal(), after).or_else(|failure| match self.corrected {
            Some(_) => self.remover.check_result(&self.original.drawing.path, after),
            None => Err(failure),
        })
    }

    /// No overlap says which components draw wrong: a rewound cut-out, say, or magnified rounding.
    /// So start from all of them, and give back each that can stay, but for the `needed`.
    fn narrow(&self, needed: &BTreeSet<usize>) -> Result<Edit, Failure> {
        let mut best = self.decompose_all()?;
        let mut chosen = BTreeSet::from_iter(best.decomposed.iter().copied());
        let mut suspects: Vec<usize> = chosen.difference(needed).copied().collect();
        let mut before = usize::MAX;
        while suspects.len() < before && suspects.len() <= MOST_SUSPECTS {
            before = suspects.len();
            suspects.retain(|suspect| {
                chosen.remove(suspect);
                if let Ok(Attempt::Holds(edit)) = self.attempt(&chosen) {
                    best = edit;
                    return false;
                }
                chosen.insert(*suspect)
            });
        }
        Ok(best)
    }

    fn attempt(&self, chosen: &BTreeSet<usize>) -> Result<Attempt, Failure> {
        let Some(edit) = self.merged(chosen)? else { return Ok(Attempt::Fails(BTreeSet::new())) };
        let whole = self.drawn_after(&edit)?;
        let survey = self.remover.survey(&whole.drawing.path)?;
        Ok(if survey.settled && self.fills_the_same(&whole)? {
            Attempt::Holds(edit)
        } else {
            Attempt::Fails(components_in(&whole, &survey.overlaps))
        })
    }

    /// With every component merged, the engine's own verification covers the whole.
    pub fn decompose_all(&self) -> Result<Edit, Failure> {
        let all = (0..self.glyph.components.len()).collect();
        self.merged(&all)?.ok_or_else(|| Failure::Left("it has nothing to decompose".into()))
    }

    /// `None` if nothing is chosen and the glyph's own contours need no change.
    fn merged(&self, chosen: &BTreeSet<usize>) -> Result<Option<Edit>, Failure> {
        let Glyph { contours: own, components } = self.glyph;
        let flat =
            self.expander.expand(own.clone(), components, |index| chosen.contains(&index))?;
        let contours = merge(&self.remover, own, flat, !chosen.is_empty())?;
        Ok(contours.map(|contours| Edit { contours, decomposed: chosen.iter().copied().collect() }))
    }

    fn goal(&self) -> &BezPath {
        &self.corrected.as_ref().unwrap_or(self.original).drawing.path
    }

    fn fills_the_same(&self, clean: &Flat) -> Result<bool, Failure> {
        self.remover.same_fill(self.goal(), &clean.drawing.path)
    }

    fn draws_the_same(&self, drawn: &Flat) -> Result<bool, Failure> {
        let draws_as = |goal| self.remover.draws_the_same(goal, &drawn.drawing.path);
        Ok(draws_as(self.goal())?
            || (self.corrected.is_some() && draws_as(&self.original.drawing.path)?))
    }

    /// Whether the whole must fill the same because each part does: none is near another, before
    /// or after, and none is drawn larger than its base, rounding error included.
    fn parts_are_independent(&self, candidate: &Flat) -> bool {
        let components = &self.glyph.components;
        if !self.remover.reads_nonzero()
            || self.remover.is_strict()
            || components.len() > MOST_SUSPECTS
            || components.iter().any(|component| magnifies(component.transform))
        {
            return false;
        }
        let [old, new] = [self.original, candidate].map(|flat| flat.boxes(components.len()));
        let boxes: Vec<Rect> = (old.into_iter().zip(new))
            .filter_map(|(old, new)| old.into_iter().chain(new).reduce(|a, b| a.union(b)))
            .collect();
        (0..boxes.len()).all(|i| boxes[..i].iter().all(|other| !other.overlaps(boxes[i])))
    }
}

fn magnifies(transform: Affine) -> bool {
    transform.spectral_norm() > 1.0 + STRETCH_NOISE
}

fn components_in(flat: &Flat, overlaps: &[Overlap]) -> BTreeSet<usize> {
    let owners = overlaps.iter().flat_map(|overlap| flat.owners(overlap));
    owners.flatten().map(|owner| owner.component).collect()
}
