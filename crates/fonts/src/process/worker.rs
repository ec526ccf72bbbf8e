//! All that happens to one glyph: reading, judging, encoding and its report.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::BezPath;

use super::composite::{Composite, Decision};
use super::drawing::Drawing;
use super::engine::{Engine, Failure, contain_panic};
use super::flat::{Expander, Flat, Owner, Revisions, finding};
use super::graph::{Graph, Node, Obstacle};
use super::merge::apply;
use super::rebuild::rebuild;
use super::selection::Selection;
use crate::glyph_set::{Conventions, GlyphSet, Role};
use crate::outline::{Contour, Edit, Glyph};
use crate::{Drawings, Finding, GlyphReport, Mode, Options, Status};

/// What the glyphs done so far mean for the others.
#[derive(Default)]
pub(super) struct Ledger {
    pub revisions: Revisions,
    /// The bases that changed, or that use one that did.
    pub redrawn: BTreeSet<usize>,
    /// The bases that must not change, each with the reason.
    pub pinned: BTreeMap<usize, String>,
}

/// The result for one glyph. Boxed parts keep a level of a large font cheap to collect.
pub(super) struct Done<T> {
    pub report: Option<Box<GlyphReport>>,
    pub stored: Option<T>,
    /// Its new outline, if it changed and others use it.
    pub revision: Option<Box<Glyph>>,
    /// The bases whose change it cannot bear, each with the reason.
    pub pins: Vec<(usize, String)>,
}

/// A glyph's report in the making.
struct Verdict {
    status: Status,
    findings: Vec<Finding>,
    warnings: Vec<String>,
    drawings: Option<Box<Drawings>>,
    edit: Option<Edit>,
}

impl Verdict {
    fn new() -> Self {
        let (findings, warnings) = Default::default();
        Self { status: Status::Clean, findings, warnings, drawings: None, edit: None }
    }

    fn is_worth_telling(&self) -> bool {
        self.status != Status::Clean || !self.warnings.is_empty()
    }

    fn leave(&mut self, failure: Failure) {
        self.status = failure.into();
        self.edit = None;
        if let Some(drawings) = &mut self.drawings {
            drawings.after = None;
        }
    }
}

pub(super) struct Worker<'a, S> {
    set: &'a S,
    options: &'a Options,
    conventions: Conventions,
    engine: Engine,
    selection: Selection<'a>,
    graph: &'a Graph<'a>,
}

impl<'a, S: GlyphSet> Worker<'a, S> {
    pub fn new(set: &'a S, options: &'a Options, graph: &'a Graph<'a>) -> Self {
        let conventions = set.conventions();
        let engine = Engine::new(options, &conventions);
        Self { set, options, conventions, engine, selection: Selection::new(options), graph }
    }

    /// Whether the glyph is counted and reported.
    pub fn looks_at(&self, index: usize) -> bool {
        self.set.role(index) != Role::Helper
            && (self.selection.is_everything() || self.selection.includes(&self.set.name(index)))
    }

    /// Checks one glyph, whatever the mode and the selection.
    pub fn inspect(&self, index: usize) -> GlyphReport {
        let verdict = self.judge(index, self.graph.node(index), None, &mut Drawing::default());
        self.report(index, verdict)
    }

    /// The glyph's bases must be in `ledger`.
    pub fn run(&self, index: usize, ledger: &Ledger, scratch: &mut Drawing) -> Done<S::Stored> {
        let mut done = Done { report: None, stored: None, revision: None, pins: Vec::new() };
        let mut why_it_stays = "which is not selected";
        if self.looks_at(index) {
            let fresh;
            let node = match self.graph.get(index) {
                Some(node) => node,
                None => {
                    fresh = Node::read(self.set, index);
                    &fresh
                }
            };
            let removing = (self.options.mode == Mode::Remove).then_some(ledger);
            let mut verdict = self.judge(index, node, removing, scratch);
            self.store(index, node, ledger, &mut verdict, &mut done);
            let is_verified = done.stored.is_some()
                || !(self.options.keep_components
                    || node.obstacle.is_some()
                    || matches!(verdict.status, Status::Left(_) | Status::Unreadable(_)));
            why_it_stays = match node.obstacle {
                None if self.options.keep_components => "whose components are to be kept",
                _ => "which cannot be changed",
            };
            done.report = verdict.is_worth_telling().then(|| Box::new(self.report(index, verdict)));
            if is_verified {
                return done;
            }
        }
        done.pins = self.pins(index, ledger, why_it_stays);
        done
    }

    /// Only checks, unless there is a ledger.
    fn judge(
        &self,
        index: usize,
        node: &Node,
        ledger: Option<&Ledger>,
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
            self.plain(index, &glyph.contours, scratch, ledger.is_some(), &mut verdict)
        } else {
            self.expander().whole(glyph).and_then(|original| match ledger {
                Some(ledger) => self.remove_in_composite(index, &original, ledger, &mut verdict),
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
        if obstacle.unsupported {
            verdict.warnings.push(format!("not checked and left as it is: {cause}"));
        } else {
            verdict.status = Status::Unreadable(cause);
        }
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
            verdict.findings = findings(&self.engine.find(path)?);
            self.note_overlaps(path, Status::Overlapping, verdict);
            return Ok(());
        }
        let grid = self.engine_for(index).grid.for_contours(contours);
        let outcome = self.engine.remove(drawing, grid).and_then(|outcome| {
            if outcome.changed {
                self.engine.check_ink_remains(path, &outcome.path)?;
            }
            Ok(outcome)
        });
        let outcome = outcome.inspect_err(|_| {
            verdict.findings = findings(&self.engine.find(path).unwrap_or_default());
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
        let overlaps = self.engine.find(path)?;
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
            let merged = || self.engine.remove_exactly(path).ok().map(|outcome| outcome.path);
            verdict.drawings =
                self.drawings(path, || (status == Status::Overlapping).then(merged).flatten());
            verdict.status = status;
        }
    }

    fn remove_in_composite(
        &self,
        index: usize,
        original: &Flat,
        ledger: &Ledger,
        verdict: &mut Verdict,
    ) -> Result<(), Failure> {
        let path = &original.drawing.path;
        let composite = self.composite(index, original, ledger);
        let survey = self.engine.survey(path)?;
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
                |base| !ledger.redrawn.contains(&base) || self.set.role(base) != Role::Helper;
            composite.resolve(
                self.conventions.mixes_components,
                self.graph.node(index).bases().all(holds),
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

    fn store(
        &self,
        index: usize,
        node: &Node,
        ledger: &Ledger,
        verdict: &mut Verdict,
        done: &mut Done<S::Stored>,
    ) {
        let Some(edit) = verdict.edit.take() else { return };
        let encoded = match ledger.pinned.get(&index) {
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
    fn pins(&self, index: usize, ledger: &Ledger, why_it_stays: &str) -> Vec<(usize, String)> {
        let at_risk = |node: &&Node| {
            node.bounded && is_redrawn(node, ledger) && self.set.role(index) != Role::Helper
        };
        let Some(node) = self.graph.get(index).filter(at_risk) else { return Vec::new() };
        let Ok(original) = self.expander().whole(&node.glyph) else { return Vec::new() };
        let mut used = Vec::from_iter(self.graph.descendants(index));
        used.sort_by_key(|&base| std::cmp::Reverse(self.graph.depth(base)));
        let harmful = self.composite(index, &original, ledger).harmful_changes(&used);
        let reason = || {
            format!(
                "changing it would alter the shape of '{}', {why_it_stays}",
                self.set.name(index)
            )
        };
        harmful.into_iter().map(|base| (base, reason())).collect()
    }

    fn composite<'b>(
        &'b self,
        index: usize,
        original: &'b Flat,
        ledger: &'b Ledger,
    ) -> Composite<'b> {
        let node = self.graph.node(index);
        Composite {
            engine: self.engine_for(index),
            glyph: &node.glyph,
            expander: self.expander(),
            revisions: &ledger.revisions,
            original,
            redrawn: is_redrawn(node, ledger),
        }
    }

    fn engine_for(&self, index: usize) -> Engine {
        let mut engine = self.engine;
        engine.grid.rounds_all |= self.set.rounds_whole(index);
        engine
    }

    fn expander(&self) -> Expander<'a> {
        let reverses_mirrored = self.conventions.reverses_mirrored;
        Expander { graph: self.graph, reverses_mirrored, revisions: None }
    }

    fn drawings(
        &self,
        before: &BezPath,
        after: impl FnOnce() -> Option<BezPath>,
    ) -> Option<Box<Drawings>> {
        let drawings = || Box::new(Drawings { before: before.clone(), after: after() });
        self.options.keep_drawings.then(drawings)
    }

    fn report(&self, index: usize, verdict: Verdict) -> GlyphReport {
        GlyphReport {
            name: self.set.name(index).into_owned(),
            layer: self.set.layer(index),
            location: None,
            file: self.set.file(index),
            status: verdict.status,
            findings: verdict.findings,
            warnings: verdict.warnings,
            drawings: verdict.drawings,
        }
    }
}

pub(super) fn is_redrawn(node: &Node, ledger: &Ledger) -> bool {
    node.bases().any(|base| ledger.redrawn.contains(&base))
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
