//! The same work on fonts and outlines that are held in memory, for editors and build tools.
//!
//! ```
//! use overlap_fonts::Options;
//! use overlap_fonts::memory::{Contour, Glyph, Point, PointKind, process_glyphs};
//!
//! let bar = |w: f64, h: f64| {
//!     let corner = |(x, y)| Point { x, y, kind: PointKind::Line, smooth: false };
//!     Contour { points: [(-w, -h), (w, -h), (w, h), (-w, h)].map(corner).into() }
//! };
//! let plus = Glyph { contours: vec![bar(200.0, 40.0), bar(40.0, 200.0)], components: vec![] };
//! let glyphs = [("plus".to_owned(), plus)];
//! let (_report, edits) = process_glyphs("Demo", &glyphs, 1000.0, &Options::default())?;
//! assert_eq!(edits[&0].contours[0].points.len(), 12);
//! # Ok::<(), overlap_fonts::Error>(())
//! ```

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

/// The version of norad that [`process_ufo`] takes.
#[cfg(feature = "sources")]
pub use norad;
pub use overlap_core::Operation;

use crate::formats::binary::Binary;
use crate::formats::opened::OpenedFont;
#[cfg(feature = "sources")]
use crate::formats::ufo;
use crate::model::changes::Changes;
use crate::model::glyph_set::{Conventions, Encoded, GlyphError, GlyphSet};
pub use crate::model::outline::{
    Component, Contour, Edit, EditedContour, EditedPoint, Glyph, Point, PointKind,
};
pub use crate::process::{OutlineError, combine, combine_with, crossings, crossings_with};
use crate::process::{check_patterns, process};
use crate::{Error, FontReport, Options, Progress};

/// Processes named glyphs by the rules of a UFO layer, and returns the edits by glyph index.
/// `font` only names them in the report and in errors.
pub fn process_glyphs(
    font: impl AsRef<Path>,
    glyphs: &[(String, Glyph)],
    units_per_em: f64,
    options: &Options,
) -> Result<(FontReport, BTreeMap<usize, Edit>), Error> {
    let font = font.as_ref();
    check_patterns(font, glyphs.iter().map(|(name, _)| name), options)?;
    if !(units_per_em.is_finite() && units_per_em > 0.0) {
        return Err(Error::malformed(font, format!("the units per em are {units_per_em}")));
    }
    let processed = options.install(|| process(&Layer { glyphs, units_per_em }, options, &()))?;
    let processed = processed.map_err(|refusal| refusal.of_font(font))?;
    let report = FontReport {
        path: font.into(),
        glyph_count: processed.glyph_count,
        glyphs: processed.reports.into_iter().map(|(_, report)| report).collect(),
        ..FontReport::default()
    };
    Ok((
        report,
        processed.changes.into_iter().map(|change| (change.index, change.stored)).collect(),
    ))
}

/// Processes a UFO that norad holds, by the rules for one on disk: its filters and colour layers
/// count, surviving points and contours keep their names, identifiers and libs, and lib keys that
/// go stale are dropped or follow the outline. A glyph that does not change is not touched, and
/// after an error none is. `name` only names the font in the report and in errors.
///
/// ```
/// use overlap_fonts::memory::{norad, process_ufo};
/// use overlap_fonts::{Options, Status};
///
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/Demo.ufo");
/// let mut font = norad::Font::load(path)?;
/// let report = process_ufo("Demo", &mut font, &Options::default())?;
/// assert!(report.glyphs.iter().any(|glyph| glyph.name == "H" && glyph.status == Status::Changed));
/// assert_eq!(font.get_glyph("H").unwrap().contours.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "sources")]
pub fn process_ufo(
    name: impl AsRef<Path>,
    font: &mut norad::Font,
    options: &Options,
) -> Result<FontReport, Error> {
    let name = name.as_ref();
    options.install(|| ufo::in_memory::process(name, font, options))?
}

/// Processes the bytes of a TTF, OTF, WOFF, WOFF2 or collection, and returns the new bytes if
/// anything changed. `glyph_names`, by glyph id, replace the font's own in the options and the
/// report. `font` only names it in the report and in errors.
pub fn process_binary(
    font: impl AsRef<Path>,
    bytes: Vec<u8>,
    glyph_names: Option<Vec<String>>,
    options: &Options,
) -> Result<(FontReport, Option<Vec<u8>>), Error> {
    let font = font.as_ref();
    let binary = options.install(|| Binary::new(font, bytes))??;
    let binary = match glyph_names {
        Some(names) => binary.with_names(names),
        None => binary,
    };
    BinaryFont(binary).process(options, &())
}

/// [`process_binary`] in two steps, for a caller that reads the font too, or shows the progress.
pub struct BinaryFont(Binary);

impl BinaryFont {
    /// Unpacks a TTF, OTF, WOFF, WOFF2 or collection. `font` only names it in the report and in
    /// errors.
    pub fn new(font: impl AsRef<Path>, bytes: Vec<u8>) -> Result<Self, Error> {
        Binary::new(font.as_ref(), bytes).map(Self)
    }

    /// The input as a plain OpenType font or collection, without the wrapper of WOFF or WOFF2.
    pub fn sfnt(&self) -> &[u8] {
        self.0.sfnt()
    }

    /// Does the job, and returns a new file of the input's kind if anything changed.
    pub fn process(
        &self,
        options: &Options,
        progress: &dyn Progress,
    ) -> Result<(FontReport, Option<Vec<u8>>), Error> {
        let (report, changes) = options.install(|| self.0.process(options, progress))??;
        Ok((report, if let Changes::File(bytes) = changes { Some(bytes) } else { None }))
    }
}

struct Layer<'a> {
    glyphs: &'a [(String, Glyph)],
    units_per_em: f64,
}

impl GlyphSet for Layer<'_> {
    type Stored = Edit;

    fn conventions(&self) -> Conventions {
        Conventions::ufo(self.units_per_em)
    }

    fn glyph_count(&self) -> usize {
        self.glyphs.len()
    }

    fn name(&self, index: usize) -> Cow<'_, str> {
        Cow::Borrowed(&self.glyphs[index].0)
    }

    fn may_have_components(&self, index: usize) -> bool {
        !self.glyphs[index].1.components.is_empty()
    }

    fn read(&self, index: usize) -> Result<Cow<'_, Glyph>, GlyphError> {
        let glyph = &self.glyphs[index].1;
        let mut bases =
            glyph.components.iter().filter_map(|component| component.base.as_ref().ok());
        match bases.find(|&&base| base >= self.glyphs.len()) {
            Some(base) => Err(GlyphError(format!("its component, glyph {base}, is missing"))),
            None => Ok(Cow::Borrowed(glyph)),
        }
    }

    fn encode(&self, _index: usize, edit: &Edit) -> Result<Encoded<Edit>, GlyphError> {
        Ok(Encoded { data: edit.clone(), dropped: Vec::new() })
    }
}
