//! Removal, the check and the flags, on the faces that share a table of outlines.
//!
//! The faces of a `group` come in, and leave changed, with a report. Shared outlines are processed once.

pub mod face_glyphs;
mod flags;
pub mod group;
mod usage;
pub mod variable;

use std::collections::BTreeMap;

use self::face_glyphs::FaceGlyphs;
use self::group::Group;
use super::container::Face;
use super::fault::Fault;
use super::outlines::Rewrite;
use super::tables::notes::Notes;
use crate::model::glyph_set::GlyphSet;
use crate::model::progress::Progress;
use crate::process::{Processed, Selection, process};
use crate::{FontReport, GlyphReport, Mode, Options, Status};

/// By ascending glyph index.
type Reports = Vec<(usize, GlyphReport)>;

pub struct Job<'a> {
    pub group: &'a Group<'a>,
    pub set: &'a FaceGlyphs<'a>,
    pub options: &'a Options,
    pub progress: &'a dyn Progress,
}

impl Job<'_> {
    /// Changes the group's `faces`, and adds to the font's report.
    pub fn run(&self, faces: &mut [&mut Face], report: &mut FontReport) -> Result<(), Fault> {
        let mut notes = Notes::default();
        if self.set.is_tricky() {
            notes.about_font(
                "FreeType knows this font as tricky: its instructions put the strokes in place, \
                 and overlaps are looked for without them",
            );
        }
        let (glyph_count, mut reports) = match self.options.mode {
            Mode::Remove => self.remove(faces, &mut notes)?,
            Mode::Check if self.options.check_flags => self.check_flags()?,
            Mode::Check => self.check(self.options)?,
            Mode::SetFlags => self.set_flags(faces, &mut notes)?,
        };
        let listed = reports.len();
        for (index, note) in notes.glyphs {
            let known = reports[..listed].binary_search_by_key(&index, |(index, _)| *index);
            let place = known.unwrap_or_else(|_| {
                if reports.last().is_none_or(|(last, _)| *last != index) {
                    reports.push((index, self.set.report(index, Status::Clean)));
                }
                reports.len() - 1
            });
            reports[place].1.warnings.push(note);
        }
        if reports.len() > listed {
            reports.sort_by_key(|(index, _)| *index);
        }
        report.glyph_count += glyph_count;
        report.glyphs.extend(reports.into_iter().map(|(_, report)| report));
        report.warnings.extend(notes.font);
        Ok(())
    }

    fn remove(
        &self,
        faces: &mut [&mut Face],
        notes: &mut Notes,
    ) -> Result<(usize, Reports), Fault> {
        if let Some(axes) = &self.group.axes {
            let (glyph_count, checked) =
                self.check(&Options { mode: Mode::Check, ..self.options.clone() })?;
            let (rewrite, reports) = variable::remove(self, axes, checked);
            self.set.check_whole()?;
            self.set.outlines.store(rewrite, faces, notes)?;
            return Ok((glyph_count, reports));
        }
        let Processed { glyph_count, reports, changes } =
            process(self.set, self.options, self.progress).map_err(|refusal| Fault(refusal.0))?;
        self.set.check_whole()?;
        let fixed = reports.iter().filter(|(_, report)| report.status == Status::FixedInBase);
        let fixed_in_base = fixed.map(|(index, _)| *index).collect();
        let rewrite = Rewrite {
            changes,
            fixed_in_base,
            drop_hinting: self.options.drop_hinting,
            ..Rewrite::default()
        };
        self.set.outlines.store(rewrite, faces, notes)?;
        Ok((glyph_count, reports))
    }

    fn check(&self, options: &Options) -> Result<(usize, Reports), Fault> {
        let Processed { glyph_count, mut reports, .. } =
            process(self.set, options, self.progress).map_err(|refusal| Fault(refusal.0))?;
        if let Some(axes) = &self.group.axes {
            let mut by_index = BTreeMap::from_iter(reports);
            for report in by_index.values_mut().filter(|report| !report.findings.is_empty()) {
                report.location = Some(Vec::new());
            }
            let passed = |index: &usize| {
                by_index
                    .get(index)
                    .is_none_or(|r| matches!(r.status, Status::Clean | Status::KeptComponents))
            };
            let undecided: Vec<usize> = self.selected().filter(passed).collect();
            for (index, found) in
                variable::check(self.set, axes, &undecided, options, self.progress)
            {
                if by_index.get(&index).is_none_or(|known| known.status != found.status) {
                    by_index.insert(index, found);
                }
            }
            reports = Vec::from_iter(by_index);
        }
        self.set.check_whole()?;
        Ok((glyph_count, reports))
    }

    fn selected(&self) -> impl Iterator<Item = usize> {
        let selection = Selection::new(self.options);
        (0..self.set.glyph_count()).filter(move |index| selection.includes(&self.set.name(*index)))
    }
}
