//! The way from the units of a charstring to those of the font, by its `FontMatrix`.
//!
//! A glyph's matrix is that of its Font DICT followed by that of the Top DICT. It should lead to an
//! em of 1. Where its size is at odds with the units per em, rasterizers differ, and the size is
//! taken that the font's own box in `head` was measured with.

use kurbo::{Affine, Rect};
use rayon::prelude::*;

use super::dict::{self, Dict};
use super::draw::draw;
use super::structure::Structure;
use crate::formats::binary::tables::metrics::Bounds;

/// Sizes that are this near are the same, written with fewer digits.
const SAME_SIZE: f64 = 1e-3;

/// One for each Font DICT. `None` if a matrix is malformed or flat.
pub fn to_font_units(cff: &Structure, units_per_em: f64, font_box: Bounds) -> Option<Vec<Affine>> {
    let top = read(&cff.top)?;
    let mut to_em = Vec::new();
    for subfont in &cff.subfonts {
        let matrices = [top, read(&subfont.font_dict)?].into_iter().flatten();
        to_em.push(matrices.reduce(|top, own| top * own));
    }
    let sized = |em: &dyn Fn(Affine) -> f64| -> Vec<Affine> {
        let resize = |matrix: Affine| Affine::new(matrix.as_coeffs().map(|v| v / em(matrix)));
        to_em.iter().map(|matrix| matrix.map_or(Affine::IDENTITY, resize)).collect()
    };
    let unit_for_unit = sized(&height);
    let as_freetype = sized(&|_| top.map_or(1.0 / units_per_em, height));
    let as_written = sized(&|_| 1.0 / units_per_em);
    let keeps_size = |matrix: &Affine| (height(*matrix) - 1.0).abs() < SAME_SIZE;
    if as_written.iter().all(keeps_size) {
        return Some(unit_for_unit);
    }
    let misfit = |matrices: &Vec<Affine>| -> i32 {
        let measured = box_of_font(cff, matrices).map(Bounds::rounding).unwrap_or_default();
        measured.edges().iter().zip(font_box.edges()).map(|(a, b)| (a - b).abs()).sum()
    };
    [as_written, as_freetype, unit_for_unit].into_iter().min_by_key(misfit)
}

/// `Some(None)` if the DICT has none.
fn read(dict: &Dict) -> Option<Option<Affine>> {
    if !dict.has(dict::FONT_MATRIX) {
        return Some(None);
    }
    let matrix = Affine::new(dict.numbers(dict::FONT_MATRIX)?);
    matrix.determinant().is_normal().then_some(Some(matrix))
}

/// The vertical scale, or what takes its place after a quarter turn.
fn height(matrix: Affine) -> f64 {
    let [_, turned, _, upright, ..] = matrix.as_coeffs();
    if upright != 0.0 { upright.abs() } else { turned.abs() }
}

fn box_of_font(cff: &Structure, matrices: &[Affine]) -> Option<Rect> {
    let bounds = |glyph: usize| {
        let drawn = draw(cff, glyph, cff.char_strings.index.get(glyph)?, &[]).ok()?;
        drawn.bounds(*matrices.get(usize::from(cff.font_dict_of(glyph)?))?)
    };
    (0..cff.char_strings.len()).into_par_iter().filter_map(bounds).reduce_with(|a, b| a.union(b))
}
