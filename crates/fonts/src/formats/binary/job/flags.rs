//! The overlap flags of TrueType glyphs: setting them, and confirming them.

use std::collections::BTreeMap;

use overlap_core::{Direction, FillRule};

use super::{Job, Reports};
use crate::formats::binary::container::Face;
use crate::formats::binary::fault::Fault;
use crate::formats::binary::tables::notes::Notes;
use crate::{Options, Status};

/// Each glyph that was examined, with whether it needs the flag.
type Flags = Vec<(usize, bool)>;

impl Job<'_> {
    pub(super) fn set_flags(
        &self,
        faces: &mut [&mut Face],
        notes: &mut Notes,
    ) -> Result<(usize, Reports), Fault> {
        let (glyph_count, reports, flags) = self.needed_flags()?;
        self.set.outlines.store_flags(&flags, faces, notes)?;
        Ok((glyph_count, reports))
    }

    pub(super) fn check_flags(&self) -> Result<(usize, Reports), Fault> {
        let (glyph_count, reports, flags) = self.needed_flags()?;
        let mut reports = BTreeMap::from_iter(reports);
        for (index, overlaps) in flags {
            if self.set.outlines.has_wrong_flag(index, overlaps) {
                let reason = match overlaps {
                    true => "it overlaps, and lacks the overlap flag",
                    false => "it has the overlap flag, and no overlap",
                };
                let unlisted = || self.set.report(index, Status::Clean);
                reports.entry(index).or_insert_with(unlisted).status =
                    Status::WrongFlag(reason.into());
            }
        }
        Ok((glyph_count, Vec::from_iter(reports)))
    }

    /// The reports call the glyphs that overlap flagged.
    fn needed_flags(&self) -> Result<(usize, Reports, Flags), Fault> {
        // A rasterizer needs the flag for any overlap, whatever a removal would be told.
        let options = Options {
            keep_components: false,
            direction: Direction::Keep,
            fill_rule: FillRule::NonZero,
            ..self.options.clone()
        };
        let (glyph_count, mut reports) = self.check(&options)?;
        let mut flags: BTreeMap<usize, bool> =
            self.selected().map(|index| (index, false)).collect();
        for (index, report) in &mut reports {
            match report.status {
                Status::Clean => {}
                Status::Overlapping => {
                    report.status = Status::Flagged;
                    flags.insert(*index, true);
                }
                _ => _ = flags.remove(index),
            }
        }
        Ok((glyph_count, reports, Vec::from_iter(flags)))
    }
}
