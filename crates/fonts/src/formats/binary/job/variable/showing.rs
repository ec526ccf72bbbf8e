//! The location at which a report shows a variable glyph, and its drawings there.

use kurbo::BezPath;
use overlap_core::VariablePath;

use super::composites::Bases;
use super::glyph::Context;
use super::instance::Instance;
use crate::formats::binary::outlines::Revisions;
use crate::process::inspect;
use crate::{Drawings, GlyphReport};

impl Context<'_> {
    /// Makes the report one on this location, if the glyph overlaps there or `in_any_case`.
    pub(super) fn move_report(
        &self,
        index: usize,
        location: &[f64],
        in_any_case: bool,
        report: &mut GlyphReport,
    ) {
        let Ok(Some(glyph)) = self.set.outlines.varying(index, &Revisions::new()) else { return };
        // There is no way back from a location to the setting of coupled axes.
        if self.axes.are_coupled() {
            return;
        }
        let there =
            inspect(&Instance { set: self.set, glyph: &*glyph, location }, index, self.options);
        if in_any_case || !there.findings.is_empty() {
            (report.findings, report.location) =
                (there.findings, Some(self.axes.describe(location)));
            let before = || {
                self.path(index, &Revisions::new()).map_or(BezPath::new(), |path| path.at(location))
            };
            report.drawings = self
                .options
                .keep_drawings
                .then(|| Box::new(Drawings { before: before(), after: None }));
        }
    }

    pub(super) fn draw_kept(&self, index: usize, bases: &Bases, report: &mut GlyphReport) {
        if let (Ok(before), Ok(after)) =
            (self.path(index, &Revisions::new()), self.path(index, &bases.revisions))
        {
            self.draw(&before, &after, report);
        }
    }

    /// Both outlines, at the location of the report.
    pub(super) fn draw(
        &self,
        before: &VariablePath,
        after: &VariablePath,
        report: &mut GlyphReport,
    ) {
        if self.options.keep_drawings {
            let location = self.axes.normalize(report.location.as_deref().unwrap_or_default());
            report.drawings = Some(Box::new(Drawings {
                before: before.at(&location),
                after: Some(after.at(&location)),
            }));
        }
    }
}
