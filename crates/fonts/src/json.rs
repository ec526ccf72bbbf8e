//! The JSON form of a report. `docs/json.md` describes it, and its fields stay for good.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;

use crate::{Finding, FontReport, GlyphReport, Mode, Report};

/// Goes up only if a field changes its meaning or goes away.
const VERSION: u32 = 1;

/// Positions are given to a thousandth of a unit, the finest default grid.
const STEPS_PER_UNIT: f64 = 1000.0;

impl Report {
    /// The report as the command's `--format json` prints it.
    pub fn to_json(&self) -> String {
        let errors = self.errors.iter();
        let document = Document {
            version: VERSION,
            mode: match self.mode {
                Mode::Remove => "remove",
                Mode::Check => "check",
                Mode::SetFlags => "set-flags",
            },
            exit_status: self.exit_status(),
            fonts: self.fonts.iter().map(Font::from).collect(),
            errors: errors
                .map(|error| Error { path: text(error.path()), message: error.to_string() })
                .collect(),
        };
        serde_json::to_string_pretty(&document).expect("every key is a string")
    }
}

fn text(path: Option<&Path>) -> Option<Cow<'_, str>> {
    path.map(Path::to_string_lossy)
}

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    mode: &'static str,
    exit_status: u8,
    fonts: Vec<Font<'a>>,
    errors: Vec<Error<'a>>,
}

#[derive(Serialize)]
struct Error<'a> {
    path: Option<Cow<'a, str>>,
    message: String,
}

#[derive(Serialize)]
struct Font<'a> {
    path: Cow<'a, str>,
    output: Option<Cow<'a, str>>,
    glyph_count: usize,
    sizes: Option<Sizes>,
    warnings: &'a [String],
    glyphs: Vec<Glyph<'a>>,
}

impl<'a> From<&'a FontReport> for Font<'a> {
    fn from(font: &'a FontReport) -> Self {
        Self {
            path: font.path.to_string_lossy(),
            output: text(font.output.as_deref()),
            glyph_count: font.glyph_count,
            sizes: font.sizes.map(|[before, after]| Sizes { before, after }),
            warnings: &font.warnings,
            glyphs: font.glyphs.iter().map(Glyph::from).collect(),
        }
    }
}

#[derive(Serialize)]
struct Sizes {
    before: u64,
    after: u64,
}

#[derive(Serialize)]
struct Glyph<'a> {
    name: &'a str,
    layer: Option<&'a str>,
    location: Option<BTreeMap<&'a str, f64>>,
    file: Option<Cow<'a, str>>,
    status: &'static str,
    reason: Option<&'a str>,
    findings: Vec<Overlap>,
    warnings: &'a [String],
}

impl<'a> From<&'a GlyphReport> for Glyph<'a> {
    fn from(glyph: &'a GlyphReport) -> Self {
        let location = glyph.location.as_ref();
        Self {
            name: &glyph.name,
            layer: glyph.layer.as_deref(),
            location: location.map(|axes| axes.iter().map(|(tag, at)| (&**tag, *at)).collect()),
            file: text(glyph.file.as_deref()),
            status: glyph.status.name(),
            reason: glyph.status.reason(),
            findings: glyph.findings.iter().map(Overlap::from).collect(),
            warnings: &glyph.warnings,
        }
    }
}

#[derive(Serialize)]
struct Overlap {
    kind: &'static str,
    x: f64,
    y: f64,
    components: bool,
}

impl From<&Finding> for Overlap {
    fn from(finding: &Finding) -> Self {
        // Adding zero turns -0 into 0.
        let round = |value: f64| (value * STEPS_PER_UNIT).round() / STEPS_PER_UNIT + 0.0;
        Self {
            kind: finding.kind_name(),
            x: round(finding.position.x),
            y: round(finding.position.y),
            components: finding.components,
        }
    }
}
