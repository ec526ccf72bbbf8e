//! What was found in one glyph and decided about it, and its report.

use super::remover::Failure;
use crate::model::glyph_set::GlyphSet;
use crate::model::outline::Edit;
use crate::{Drawings, Finding, GlyphReport, Status};

/// The long strokes of no width in a glyph, as a single-line font has them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strokes {
    None,
    BesideInk,
    Only,
}

/// A glyph's report in the making.
pub(super) struct Verdict {
    pub status: Status,
    pub findings: Vec<Finding>,
    pub warnings: Vec<String>,
    pub drawings: Option<Box<Drawings>>,
    pub edit: Option<Edit>,
    pub strokes: Strokes,
}

impl Verdict {
    pub fn new() -> Self {
        let (findings, warnings, drawings, edit) = Default::default();
        Self { status: Status::Clean, findings, warnings, drawings, edit, strokes: Strokes::None }
    }

    pub fn is_worth_telling(&self) -> bool {
        self.status != Status::Clean || !self.warnings.is_empty()
    }

    pub fn leave(&mut self, failure: Failure) {
        self.status = failure.into();
        self.edit = None;
        if let Some(drawings) = &mut self.drawings {
            drawings.after = None;
        }
    }

    pub fn into_report(self, set: &impl GlyphSet, index: usize) -> GlyphReport {
        GlyphReport {
            name: set.name(index).into_owned(),
            layer: set.layer(index),
            location: None,
            file: set.file(index),
            status: self.status,
            findings: self.findings,
            warnings: self.warnings,
            drawings: self.drawings,
        }
    }
}
