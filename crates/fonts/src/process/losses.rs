//! Warnings about what removal takes besides overlaps, and the fonts for which that is too much.

use std::path::Path;

use kurbo::{BezPath, PathEl, Point};
use overlap_core::{FillRule, Hole, Losses, Stroke};

use super::verdict::{Strokes, Verdict};
use crate::{Error, Mode, Options};

/// A stroke longer than this, in ems, may have been drawn on purpose.
const LONG_STROKE: f64 = 0.02;

/// The same for a spike inside ink. A shorter one is an overlap at a corner that was drawn flat.
const LONG_BURIED_SPIKE: f64 = 0.1;

/// A hole narrower than this, in ems, is a sliver that rounding left, and shows at no size of text.
const NARROWEST_HOLE: f64 = 0.001;

/// In a single-line font, at least one glyph in so many has long strokes.
const GLYPHS_PER_STROKED: usize = 4;

/// How many places a warning spells out, the largest first.
const FEW_PLACES: usize = 3;

/// Why a whole glyph set is not processed, and what to do instead.
#[derive(Debug)]
pub struct Refusal(pub String);

impl Refusal {
    pub fn of_font(self, font: &Path) -> Error {
        Error::refused(font, self.0)
    }
}

/// Adds what the user should know about the `losses` of the glyph that `path` draws.
pub(super) fn note(
    losses: &Losses,
    path: &BezPath,
    units_per_em: f64,
    options: &Options,
    verdict: &mut Verdict,
) {
    if !is_about_removal(options) {
        return;
    }
    let is_long = |stroke: &&Stroke| {
        let least = if stroke.buried_spike { LONG_BURIED_SPIKE } else { LONG_STROKE };
        stroke.length > least * units_per_em
    };
    let strokes = losses.strokes.iter().filter(is_long).map(|s| (s.length, s.position));
    let strokes = places(strokes.collect(), "units");
    verdict.strokes = match losses.everything {
        _ if strokes.is_none() || is_one_line(path) => Strokes::None,
        true => Strokes::Only,
        false => Strokes::BesideInk,
    };
    if losses.everything {
        return;
    }
    verdict.warnings.extend(
        strokes.map(|places| format!("removal deletes a stroke that has no width: {places}")),
    );
    if options.fill_rule == FillRule::NonZero && !options.fix_directions {
        // That is the width of the largest circle in a square or a triangle.
        let shows = |hole: &&Hole| 4.0 * hole.area > NARROWEST_HOLE * units_per_em * hole.perimeter;
        let holes = losses.holes.iter().filter(shows).map(|hole| (hole.area, hole.position));
        verdict.warnings.extend(places(holes.collect(), "square units").map(|places| {
            format!(
                "ink of opposite directions cancels, and removal keeps the hole unless \
                 --fix-directions is given: {places}"
            )
        }));
    }
}

/// Flags change no outline, so nothing is lost by them.
fn is_about_removal(options: &Options) -> bool {
    options.mode != Mode::SetFlags && !options.check_flags
}

/// Colour fonts give each blank base glyph its box by one diagonal, which is no sign of a pen.
fn is_one_line(path: &BezPath) -> bool {
    use PathEl::{ClosePath, LineTo, MoveTo};
    match *path.elements() {
        [MoveTo(start), ref lines @ .., ClosePath] => {
            let mut ends = lines.iter().filter(|&&line| line != LineTo(start));
            let far = ends.next();
            matches!(far, Some(LineTo(_))) && ends.all(|line| Some(line) == far)
        }
        _ => false,
    }
}

/// "800 square units at (312, 412), 20 at (88, 412)".
fn places(mut sizes: Vec<(f64, Point)>, unit: &str) -> Option<String> {
    sizes.sort_by(|a, b| b.0.round().total_cmp(&a.0.round()));
    let mut parts = Vec::new();
    for &(size, at) in sizes.iter().take(FEW_PLACES) {
        let unit = if parts.is_empty() { format!(" {unit}") } else { String::new() };
        // Adding zero turns -0 into 0.
        let [size, x, y] = [size, at.x, at.y].map(|value| (value * 10.0).round() / 10.0 + 0.0);
        let size = if size < 10.0 { size } else { size.round() };
        parts.push(format!("{size}{unit} at ({x}, {y})"));
    }
    if sizes.len() > FEW_PLACES {
        parts.push(format!("and {} more", sizes.len() - FEW_PLACES));
    }
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// The sign of a single-line font that the glyphs give, if any.
pub(super) fn many_strokes(
    glyphs: impl Iterator<Item = Strokes>,
    glyph_count: usize,
) -> Option<String> {
    let stroked: Vec<_> = glyphs.filter(|&strokes| strokes != Strokes::None).collect();
    // One spike is an accident, however small the font.
    let is_accident = matches!(stroked[..], [] | [Strokes::BesideInk]);
    let count = stroked.len();
    (!is_accident && count * GLYPHS_PER_STROKED >= glyph_count)
        .then(|| format!("there are strokes of no width in {count} of {glyph_count} glyphs"))
}

/// Refuses a font that shows a `sign` of being stroked, unless the user has named the glyphs.
pub(super) fn refuse_strokes(sign: Option<String>, options: &Options) -> Result<(), Refusal> {
    match sign.filter(|_| options.glyphs.is_empty() && is_about_removal(options)) {
        Some(sign) => Err(Refusal(format!(
            "this is a single-line font, whose strokes removal would delete: {sign}; name any \
             glyphs that are meant to be filled with --glyphs"
        ))),
        None => Ok(()),
    }
}
