//! A glyph's outline as its compiler sees it, which may be without the open corners that its file has.

use std::borrow::Cow;

use super::Ufo;
use super::glif::{File, Shapes};
use super::layers::Listed;
use crate::formats::open_corners;
use crate::model::outline::{Contour, Edit, EditedPoint};

/// What erasing a glyph's open corners did.
pub struct Erasure {
    /// The contours that the file holds.
    pub stored: Vec<Contour>,
    /// For each contour that lost a corner, the stored point that each of its points is.
    sources: Vec<Option<Vec<Option<usize>>>>,
}

impl Ufo {
    pub fn glif(&self, glyph: &Listed) -> Result<File, String> {
        self.store.text(&glyph.file).map(File::new).map_err(|error| error.to_string())
    }

    /// `file` is that of `glyph`.
    pub fn outline(
        &self,
        glyph: &Listed,
        file: &File,
    ) -> Result<(Shapes, Option<Erasure>), String> {
        let shapes = file.shapes();
        let mut shapes = shapes.map_err(|cause| format!("{}: {cause}", glyph.file.display()))?;
        let erases = self.lib.filters.erase_open_corners.includes(&glyph.name);
        let erases = erases && !file.traits.corners_erased;
        let erasure = erases.then(|| erase_open_corners(&mut shapes.contours)).flatten();
        Ok((shapes, erasure))
    }
}

fn erase_open_corners(contours: &mut [Contour]) -> Option<Erasure> {
    let erased: Vec<_> = contours.iter().map(open_corners::erase).collect();
    let stored = erased.iter().any(Option::is_some).then(|| contours.to_vec())?;
    let sources = contours.iter_mut().zip(erased).map(|(contour, erased)| {
        let erased = erased?;
        *contour = erased.contour;
        Some(erased.sources)
    });
    Some(Erasure { stored, sources: sources.collect() })
}

/// `edit`, with its sources naming stored points. An untouched contour keeps its open corners.
pub fn in_stored_terms<'a>(edit: &'a Edit, erasure: Option<&Erasure>) -> Cow<'a, Edit> {
    let Some(Erasure { stored, sources }) = erasure else { return Cow::Borrowed(edit) };
    let mut edit = edit.clone();
    for contour in &mut edit.contours {
        if let Some(index) = contour.source.filter(|_| contour.untouched) {
            let edited = |(&point, at)| EditedPoint { point, source: Some((index as u32, at)) };
            contour.points = stored[index].points.iter().zip(0..).map(edited).collect();
            continue;
        }
        for point in &mut contour.points {
            point.source =
                point.source.and_then(|(contour, point)| match &sources[contour as usize] {
                    Some(sources) => Some((contour, sources[point as usize]? as u32)),
                    None => Some((contour, point)),
                });
        }
    }
    Cow::Owned(edit)
}
