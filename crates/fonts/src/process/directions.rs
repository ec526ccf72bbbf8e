//! Turns contours by how they nest, before their overlaps are removed.

use kurbo::Affine;

use super::drawing::Drawing;
use super::flat::Flat;
use super::grid::Grid;
use super::merge::plain_contours;
use super::rebuild::{rebuild, untouched};
use super::remover::{Failure, Remover};
use crate::model::outline::{Contour, EditedContour, EditedPoint};

/// Contours that run as they nest, with the way back to those that they were.
pub(super) struct Turned {
    /// The sources index the input.
    pub contours: Vec<EditedContour>,
    /// For each of them, the input contour that it comes from. Ascending.
    origins: Vec<usize>,
}

impl Turned {
    /// `None` unless the run asks for it and it changes the fill. `drawing` draws `contours`.
    pub fn new(
        remover: &Remover,
        contours: &[Contour],
        drawing: &Drawing,
        grid: Grid,
    ) -> Result<Option<Self>, Failure> {
        let corrections = remover.corrections(&drawing.path)?;
        if corrections.is_empty() {
            return Ok(None);
        }
        let mut corrections = corrections.into_iter().peekable();
        let mut turned = Self { contours: Vec::new(), origins: Vec::new() };
        for index in 0..contours.len() {
            let correction = corrections.next_if(|next| drawing.contour_of(next.contour) == index);
            let whole = match correction {
                Some(correction) if correction.reverse => reversed(contours, index),
                _ => untouched(contours, index),
            };
            if correction.is_some_and(|correction| correction.untwist) {
                turned.contours.extend(untwisted(remover, whole, grid)?);
            } else {
                turned.contours.push(whole);
            }
            turned.origins.resize(turned.contours.len(), index);
        }
        Ok(Some(turned))
    }

    pub fn drawn(&self, speck: f64) -> Flat {
        Flat::of(plain_contours(&self.contours), speck)
    }

    /// How many contours the first `count` of the input became.
    pub fn count_from(&self, count: usize) -> usize {
        self.origins.partition_point(|&origin| origin < count)
    }
}

fn reversed(contours: &[Contour], index: usize) -> EditedContour {
    let points = contours[index].placed(Affine::IDENTITY, true).points;
    let count = points.len() as u32;
    let edited = |(place, point)| EditedPoint {
        point,
        source: Some((index as u32, (count - place) % count)),
    };
    let points = (0..).zip(points).map(edited).collect();
    EditedContour { points, source: Some(index), untouched: false }
}

fn untwisted(
    remover: &Remover,
    contour: EditedContour,
    grid: Grid,
) -> Result<Vec<EditedContour>, Failure> {
    let before = [contour];
    let contours = plain_contours(&before);
    let drawing = Drawing::of(&contours);
    let outcome = remover.keeping_direction().remove(&drawing, grid)?;
    remover.check_movement(&drawing.path, &outcome.path)?;
    let mut parts = rebuild(&contours, &drawing, &outcome, Some(grid));
    trace_back(&mut parts, &before);
    Ok(parts)
}

/// Replaces the sources of `contours`, which index `earlier`, by the sources that those have.
pub(super) fn trace_back(contours: &mut [EditedContour], earlier: &[EditedContour]) {
    for contour in contours {
        let source = contour.source.map(|index| &earlier[index]);
        contour.untouched &= source.is_some_and(|source| source.untouched);
        contour.source = source.and_then(|source| source.source);
        for point in &mut contour.points {
            point.source = (point.source)
                .and_then(|(index, place)| earlier[index as usize].points[place as usize].source);
        }
    }
}
