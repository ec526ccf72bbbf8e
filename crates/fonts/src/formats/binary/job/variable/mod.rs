//! The check across the design space of a variable font.

mod sampling;

use std::borrow::Cow;

use rayon::prelude::*;

use super::face_glyphs::FaceGlyphs;
use crate::formats::binary::outlines::VaryingGlyph;
use crate::formats::binary::tables::axes::Axes;
use crate::model::glyph_set::{Conventions, Encoded, GlyphError, GlyphSet, Role};
use crate::model::outline::{Edit, Glyph};
use crate::model::progress::Progress;
use crate::process::inspect;
use crate::{GlyphReport, Options, Status};

/// Looks for an overlap in each of these glyphs, which have none at the default. A glyph is reported
/// at the first place where it fails.
pub fn check(
    set: &FaceGlyphs,
    axes: &Axes,
    glyphs: &[usize],
    options: &Options,
    progress: &dyn Progress,
) -> Vec<(usize, GlyphReport)> {
    progress.add_work(glyphs.len());
    let search = |&index: &usize| {
        let report = search(set, axes, index, options);
        progress.advance(1);
        Some((index, report?))
    };
    glyphs.par_iter().with_max_len(1).filter_map(search).collect()
}

fn search(set: &FaceGlyphs, axes: &Axes, index: usize, options: &Options) -> Option<GlyphReport> {
    let glyph = match set.guard(index, || set.outlines.varying(index)) {
        Ok(glyph) => glyph?,
        Err(GlyphError(cause)) => return Some(set.report(index, Status::Unreadable(cause))),
    };
    let mut kept = None;
    for setting in sampling::settings(&glyph.regions(), &axes.ranges(), axes.are_coupled()) {
        let instance = Instance { set, glyph: &*glyph, location: axes.location(&setting) };
        let mut report = inspect(&instance, index, options);
        if report.status != Status::Clean {
            report.location = Some(axes.describe(&setting));
            if report.status != Status::KeptComponents {
                return Some(report);
            }
            kept.get_or_insert(report);
        }
    }
    kept
}

#[cfg(feature = "fuzzing")]
pub fn draw_a_few(
    outlines: &dyn crate::formats::binary::outlines::Outlines,
    axes: &Axes,
    index: usize,
) {
    if let Ok(Some(glyph)) = outlines.varying(index) {
        let settings = sampling::settings(&glyph.regions(), &axes.ranges(), axes.are_coupled());
        for setting in settings.iter().take(2).chain(settings.last()) {
            axes.describe(setting);
            let _ = glyph.read(index, &axes.location(setting));
        }
    }
}

/// The font at one place, as far as one glyph needs it.
struct Instance<'a> {
    set: &'a FaceGlyphs<'a>,
    glyph: &'a dyn VaryingGlyph,
    location: Vec<f64>,
}

impl GlyphSet for Instance<'_> {
    type Stored = ();

    fn conventions(&self) -> Conventions {
        // Interpolated points are not rounded.
        Conventions { integers_only: false, ..self.set.conventions() }
    }

    fn glyph_count(&self) -> usize {
        self.set.glyph_count()
    }

    fn name(&self, index: usize) -> Cow<'_, str> {
        self.set.name(index)
    }

    fn layer(&self, index: usize) -> Option<String> {
        self.set.layer(index)
    }

    fn role(&self, index: usize) -> Role {
        self.set.role(index)
    }

    fn may_have_components(&self, index: usize) -> bool {
        self.set.may_have_components(index)
    }

    fn read(&self, index: usize) -> Result<Cow<'_, Glyph>, GlyphError> {
        self.set.guard(index, || self.glyph.read(index, &self.location)).map(Cow::Owned)
    }

    fn encode(&self, _index: usize, _edit: &Edit) -> Result<Encoded<()>, GlyphError> {
        Err(GlyphError("a variable font is never rewritten".into()))
    }
}
