//! Merges a glyph's own contours, and any of its components, into its new contours.

use overlap_core::Outcome;

use super::directions::{Turned, trace_back};
use super::flat::Flat;
use super::grid::Grid;
use super::rebuild::{rebuild, untouched};
use super::remover::{Failure, Remover};
use crate::model::outline::{Contour, Edit, EditedContour, Glyph};

/// The new contours for `flat`, whose first contours are `own`: clean, verified and on the grid.
/// `None` if it holds only those, and they need no change.
pub(super) fn merge(
    remover: &Remover,
    own: &[Contour],
    flat: Flat,
    decomposes: bool,
) -> Result<Option<Vec<EditedContour>>, Failure> {
    let grid = remover.grid.for_contours(own);
    match Turned::new(remover, &flat.contours, &flat.drawing, grid)? {
        Some(turned) => merge_turned(remover, &turned, own.len()),
        None => merge_as_drawn(remover, own, flat, decomposes),
    }
}

/// The same for contours that were turned, of which the first `own` were the glyph's own.
pub(super) fn merge_turned(
    remover: &Remover,
    turned: &Turned,
    own: usize,
) -> Result<Option<Vec<EditedContour>>, Failure> {
    let own = plain_contours(&turned.contours[..turned.count_from(own)]);
    let mut merged = merge_as_drawn(remover, &own, turned.drawn(remover.speck()), true)?;
    merged.iter_mut().for_each(|merged| trace_back(merged, &turned.contours));
    Ok(merged)
}

fn merge_as_drawn(
    remover: &Remover,
    own: &[Contour],
    mut flat: Flat,
    decomposes: bool,
) -> Result<Option<Vec<EditedContour>>, Failure> {
    // The points of these contours stay where they are, unless everything is to be rounded.
    let kept = if remover.grid.rounds_components { own.len() } else { flat.contours.len() };
    let grid = remover.grid.for_contours(&flat.contours[..kept]);
    if grid.rounds_all {
        // Merging exact outlines, and rounding once, keeps closest to the shape.
        let outcome = remover.remove(&flat.drawing, grid)?;
        if outcome.changed {
            round_passing(&mut flat.contours[own.len()..], grid);
            return Ok(Some(contours_of(&flat, &outcome, own, grid)));
        } else if !decomposes {
            return Ok(None);
        }
    }
    // The engine rounds neither a clean outline nor the points that it is told to keep.
    let exact = flat.drawing.path.clone();
    let mut moved = false;
    for (index, contour) in flat.contours.iter_mut().enumerate() {
        if index >= kept || (grid.rounds_all && contour.fills()) {
            moved |= grid.round_contour(contour);
        }
    }
    flat.redraw();
    let outcome = remover.remove(&flat.drawing, grid)?;
    if moved && !remover.same_fill(&exact, &outcome.path)? {
        return Err(Failure::Left("rounding its components would change its shape".into()));
    }
    Ok((outcome.changed || decomposes).then(|| contours_of(&flat, &outcome, own, grid)))
}

/// Open contours never reach the engine.
fn round_passing(contours: &mut [Contour], grid: Grid) {
    for contour in contours.iter_mut().filter(|contour| !contour.fills()) {
        grid.round_contour(contour);
    }
}

/// Keeps only the sources that are the glyph's own.
fn contours_of(flat: &Flat, outcome: &Outcome, own: &[Contour], grid: Grid) -> Vec<EditedContour> {
    let mut contours = if outcome.changed {
        rebuild(&flat.contours, &flat.drawing, outcome, Some(grid))
    } else {
        (0..flat.contours.len()).map(|index| untouched(&flat.contours, index)).collect()
    };
    // Rounding can shrink a component's contour to a point.
    contours.retain(|contour| {
        let copied = contour.source.filter(|&index| contour.untouched && index >= own.len());
        copied.is_none_or(|index| !flat.contours[index].is_lone_point())
    });
    for contour in &mut contours {
        contour.source = contour.source.filter(|&index| index < own.len());
        contour.untouched &= contour.source.is_some_and(|index| own[index] == flat.contours[index]);
        for point in &mut contour.points {
            point.source = point.source.filter(|&(index, _)| (index as usize) < own.len());
        }
    }
    contours
}

pub(super) fn plain_contours(edited: &[EditedContour]) -> Vec<Contour> {
    let plain = |contour: &EditedContour| Contour {
        points: contour.points.iter().map(|point| point.point).collect(),
    };
    edited.iter().map(plain).collect()
}

/// The glyph as it will be stored.
pub(super) fn apply(glyph: &Glyph, edit: &Edit) -> Glyph {
    let components = glyph.components.iter().enumerate();
    let kept = components.filter(|(index, _)| edit.decomposed.binary_search(index).is_err());
    Glyph {
        contours: plain_contours(&edit.contours),
        components: kept.map(|(_, component)| component.clone()).collect(),
    }
}
