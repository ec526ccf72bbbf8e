//! Variable TrueType fonts as `skrifa` reads them. `testdata/binary/generate_variable.py` draws them.

use kurbo::BezPath;
use overlap_stress::oracle;
use skrifa::instance::Size;
use skrifa::outline::DrawSettings;
use skrifa::outline::pen::PathStyle;
use skrifa::raw::TableProvider;
use skrifa::raw::tables::glyf::{CompositeGlyphFlags, Glyph};
use skrifa::raw::types::F2Dot14;
use skrifa::{GlyphId, MetadataProvider};

use super::font::{Font, Pen};
use super::{Outcome, fixture};

/// The default for 1000 units to the em.
pub const TOLERANCE: f64 = 2.0;
/// Away from the default, an overlap thinner than this is passed over.
const THINNEST_OVERLAP: f64 = 0.5;

#[track_caller]
pub fn cases(options: &[&str], status: i32) -> Outcome {
    Outcome::of(fixture("variable/cases.ttf"), options, status)
}

pub fn is_flagged(font: &Font, name: &str) -> bool {
    match font.glyph(name) {
        Glyph::Simple(glyph) => glyph.has_overlapping_contours(),
        Glyph::Composite(glyph) => glyph
            .components()
            .any(|part| part.flags.contains(CompositeGlyphFlags::OVERLAP_COMPOUND)),
    }
}

pub fn is_composite(font: &Font, name: &str) -> bool {
    matches!(font.glyph(name), Glyph::Composite(_))
}

/// A glyph's bytes in `gvar`.
pub fn deltas<'a>(font: &'a Font, name: &str) -> &'a [u8] {
    let data = font.tables().gvar().unwrap().data_for_gid(font.id(name)).unwrap();
    data.map_or(&[], |data| data.as_bytes())
}

/// Unrounded, and placed by its phantom points.
pub fn outline_at(font: &Font, id: GlyphId, location: &[F2Dot14]) -> BezPath {
    let settings = DrawSettings::unhinted(Size::unscaled(), location);
    let (mut pen, glyph) = (Pen::default(), font.tables().outline_glyphs().get(id).unwrap());
    glyph.draw(settings.with_path_style(PathStyle::HarfBuzz), &mut pen).unwrap();
    pen.0
}

/// The ends of the axes, and settings between them that no fit has a reason to have seen.
pub fn locations(font: &Font) -> Vec<Vec<F2Dot14>> {
    let weights = [400.0, 100.0, 900.0, 900.0, 400.0, 233.0, 517.0, 698.0, 779.0, 851.0];
    let widths = [100.0, 100.0, 100.0, 200.0, 200.0, 171.0, 119.0, 143.0, 188.0, 107.0];
    let normalized = |(weight, width)| {
        font.tables().axes().location([("wght", weight), ("wdth", width)]).coords().to_vec()
    };
    weights.into_iter().zip(widths).map(normalized).collect()
}

impl Outcome {
    /// Each glyph has the ink and the advance that it had. Those that were `cleaned` have no overlap,
    /// and no edge but on the rim of that ink.
    #[track_caller]
    pub fn assert_varies_alike(&self, tolerance: f64, cleaned: impl Fn(&str) -> bool) {
        for (before, after) in self.before.faces().zip(self.after.faces()) {
            for at in locations(&before) {
                for (id, name) in before.tables().glyph_names().iter() {
                    let (old, new) = (outline_at(&before, id, &at), outline_at(&after, id, &at));
                    let wrong = oracle::wrong_fill(&[&old], |old| old[0] != 0, &new, tolerance);
                    assert_eq!(wrong, None, "the fill of {name} at {at:?}");
                    if cleaned(name.as_str()) {
                        let found =
                            oracle::thick_overlap(&new, None, THINNEST_OVERLAP).or_else(|| {
                                oracle::stray_edge(&old, |old| old != 0, &new, 2.0 * tolerance)
                            });
                        assert_eq!(found, None, "an overlap in {name} at {at:?}");
                    }
                    let advance = |font: &Font| {
                        font.tables().glyph_metrics(Size::unscaled(), &at[..]).advance_width(id)
                    };
                    assert_eq!(advance(&after), advance(&before), "{name} at {at:?}");
                }
            }
        }
    }

    /// The promises of a removal that leaves nothing.
    #[track_caller]
    pub fn assert_sound_everywhere(&self, tolerance: f64) {
        self.after.assert_checksums();
        self.assert_varies_alike(tolerance, |_| true);
        self.sandbox.run(&["font", "--check"]).exits(0);
        self.sandbox.run(&["font"]).exits(0);
        assert!(self.sandbox.read("font") == self.after.file, "a second run changed the font");
    }

    /// These glyphs have the bytes that they had, in `glyf` and in `gvar`.
    #[track_caller]
    pub fn assert_untouched(&self, names: &[&str]) {
        for name in names {
            let id = self.before.id(name);
            assert_eq!(self.after.record(id), self.before.record(id), "{name}");
            assert_eq!(deltas(&self.after, name), deltas(&self.before, name), "{name}");
        }
    }
}
