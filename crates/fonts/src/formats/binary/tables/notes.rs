//! Warnings that come up while tables are written.

use std::collections::BTreeSet;

/// Faces that share a table repeat its warnings, so each is kept once.
#[derive(Default)]
pub struct Notes {
    pub glyphs: BTreeSet<(usize, String)>,
    pub font: Vec<String>,
}

impl Notes {
    pub fn about(&mut self, glyph: usize, note: impl Into<String>) {
        self.glyphs.insert((glyph, note.into()));
    }

    pub fn about_font(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.font.contains(&note) {
            self.font.push(note);
        }
    }

    pub fn dropped_hints(&mut self, glyphs: usize) {
        if glyphs > 0 {
            let plural = if glyphs == 1 { "" } else { "s" };
            self.about_font(format!("dropped the hints of {glyphs} unchanged glyph{plural}"));
        }
    }
}
