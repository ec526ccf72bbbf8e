//! Turns the contours of a variable outline by how they nest, before their overlaps are removed.
//!
//! The default decides: far out in a design space a counter may break through its wall, and is still
//! a counter.

use std::collections::BTreeMap;

use kurbo::{BezPath, PathEl, Vec2};
use overlap_core::{
    Correction, Direction, Region, VariableOptions, VariablePath, correct_directions,
    redraw_variable,
};

use super::failure::Failure;
use crate::model::glyph_set::GlyphError;

/// The outline with the fill that `--fix-directions` asks for.
pub fn turned(path: VariablePath, engine: &VariableOptions) -> Result<VariablePath, Failure> {
    let options = overlap_core::Options::default().in_font_units();
    let corrections = correct_directions(path.default_path(), &options)
        .map_err(|error| GlyphError(error.to_string()))?;
    if corrections.is_empty() {
        return Ok(path);
    }
    let (mut contours, mut first) = (split(&path), 0);
    for contour in &mut contours {
        let own = corrections.iter().find(|correction| correction.contour == first);
        first += contour.default_path().elements().len();
        if let Some(own) = own {
            correct(contour, own, engine)?;
        }
    }
    Ok(joined(&contours))
}

fn correct(
    contour: &mut VariablePath,
    how: &Correction,
    engine: &VariableOptions,
) -> Result<(), Failure> {
    if how.reverse {
        let deltas = contour
            .variations()
            .map(|(region, deltas)| (region.clone(), Vec::from_iter(deltas.iter().rev().copied())));
        *contour = assembled(contour.default_path().reverse_subpaths(), deltas);
    }
    if how.untwist {
        let mut engine = engine.clone();
        // Its error adds to that of the removal which follows.
        (engine.direction, engine.tolerance) = (Direction::Keep, VariableOptions::LEAST_TOLERANCE);
        *contour = redraw_variable(contour, &engine)?.path;
    }
    Ok(())
}

fn point_count(elements: &[PathEl]) -> usize {
    let count = |element: &PathEl| match element {
        PathEl::ClosePath => 0,
        PathEl::MoveTo(_) | PathEl::LineTo(_) => 1,
        PathEl::QuadTo(..) => 2,
        PathEl::CurveTo(..) => 3,
    };
    elements.iter().map(count).sum()
}

fn split(path: &VariablePath) -> Vec<VariablePath> {
    let mut first = 0;
    let contour = |elements: &[PathEl]| {
        let points = first..first + point_count(elements);
        first = points.end;
        let deltas =
            path.variations().map(|(region, all)| (region.clone(), all[points.clone()].into()));
        assembled(BezPath::from_vec(elements.into()), deltas)
    };
    let elements = path.default_path().elements();
    elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))).map(contour).collect()
}

fn joined(contours: &[VariablePath]) -> VariablePath {
    let default = BezPath::from_iter(contours.iter().flat_map(|own| own.default_path().iter()));
    let (count, mut first, mut all) = (point_count(default.elements()), 0, BTreeMap::new());
    for path in contours {
        for (region, deltas) in path.variations() {
            let all = all.entry(region.clone()).or_insert_with(|| vec![Vec2::ZERO; count]);
            all[first..][..deltas.len()].copy_from_slice(deltas);
        }
        first += point_count(path.default_path().elements());
    }
    assembled(default, all)
}

fn assembled(
    default: BezPath,
    variations: impl IntoIterator<Item = (Region, Vec<Vec2>)>,
) -> VariablePath {
    VariablePath::new(default, variations).expect("each point has kept its deltas")
}
