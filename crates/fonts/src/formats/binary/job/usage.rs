//! What the rest of a font does with its outlines, where that bears on checking or changing them.

use std::collections::{BTreeMap, BTreeSet};

use read_fonts::tables::glyf::is_hint_reliant;

use crate::formats::binary::container::Face;
use crate::formats::binary::outlines::Outlines;
use crate::formats::binary::tables::paints;
use crate::formats::binary::tables::variable_components::VariableComponents;
use crate::formats::binary::tags::{COLR, EXTENDED_GLYF, EXTENDED_GVAR, GLYF, VARC};

pub const PLACED_BY_INSTRUCTIONS: &str = "in this font, which FreeType knows as tricky, \
    instructions put the strokes in place, and a change would drop them (see --drop-hinting)";

/// Why something holds for all glyphs, or for some.
#[derive(Default)]
pub struct Causes {
    all: Option<&'static str>,
    by_glyph: BTreeMap<usize, &'static str>,
}

impl Causes {
    pub fn of(&self, glyph: usize) -> Option<&'static str> {
        self.all.or_else(|| self.by_glyph.get(&glyph).copied())
    }

    fn add(&mut self, glyphs: BTreeSet<usize>, cause: &'static str) {
        self.by_glyph.extend(glyphs.into_iter().map(|glyph| (glyph, cause)));
    }
}

#[derive(Default)]
pub struct Usage {
    /// The glyphs that are drawn otherwise than by these outlines.
    pub unsupported: Causes,
    /// The glyphs that can be checked, but not changed.
    pub frozen: Causes,
    /// The font needs its instructions to draw right at any size, and they are to be kept.
    pub is_tricky: bool,
    painted: BTreeMap<usize, f64>,
}

impl Usage {
    /// The `faces` are all that share the outlines.
    pub fn read(outlines: &dyn Outlines, faces: &[&Face], keeps_hints: bool) -> Self {
        let mut usage = Self::default();
        let tables = |tag| {
            let by_origin = faces.iter().filter_map(|face| face.table(tag)).map(|t| (t.origin, t));
            BTreeMap::from_iter(by_origin).into_values().map(|table| table.data())
        };
        if tables(EXTENDED_GLYF).chain(tables(EXTENDED_GVAR)).next().is_some() {
            usage.unsupported.all = Some("table 'GLYF' or 'GVAR' draws it, which are not read");
        }
        tables(VARC).for_each(|table| usage.add_variable_components(outlines, table));
        tables(COLR).for_each(|table| usage.add_paints(table));
        usage.is_tricky = keeps_hints
            && outlines.tag() == GLYF
            && faces.iter().any(|face| is_hint_reliant(*face));
        if usage.is_tricky {
            // The instructions of a composite go with a change to any glyph that it uses.
            let hinted = (0..outlines.glyph_count()).filter(|glyph| outlines.has_hints(*glyph));
            usage.frozen.add(with_bases(outlines, hinted), PLACED_BY_INSTRUCTIONS);
        }
        usage
    }

    fn add_variable_components(&mut self, outlines: &dyn Outlines, table: &[u8]) {
        let Some(VariableComponents { composites, bases }) = VariableComponents::read(table) else {
            self.unsupported.all = Some("table 'VARC' may draw it, and cannot be read");
            return;
        };
        self.unsupported.add(composites, "it is made of variable components (table 'VARC')");
        self.frozen.add(
            with_bases(outlines, bases),
            "a variable component (table 'VARC') draws it, and might draw otherwise after a change",
        );
    }

    fn add_paints(&mut self, table: &[u8]) {
        let Some(scales) = paints::largest_scales(table) else {
            self.frozen.all = Some("table 'COLR' may paint it at any size, and cannot be read");
            return;
        };
        for (glyph, scale) in scales {
            let largest = self.painted.entry(glyph).or_default();
            *largest = largest.max(scale);
        }
    }

    /// At least 1, since any glyph can be drawn as it is.
    pub fn largest_scale(&self, glyph: usize) -> f64 {
        self.painted.get(&glyph).map_or(1.0, |scale| scale.max(1.0))
    }
}

/// These glyphs, and those that they use at any depth.
pub fn with_bases(
    outlines: &dyn Outlines,
    glyphs: impl IntoIterator<Item = usize>,
) -> BTreeSet<usize> {
    let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(glyphs));
    while let Some(glyph) = pending.pop() {
        if glyph < outlines.glyph_count() && found.insert(glyph) {
            pending.extend(outlines.bases(glyph));
        }
    }
    found
}
