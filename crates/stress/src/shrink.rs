//! Makes a failing outline as small as it can be while it still fails.

use kurbo::{BezPath, Line, ParamCurve, PathSeg};

use crate::contour::{Contour, contours_of, path_of, rounded};

pub fn shrink(path: &BezPath, fails: impl Fn(&BezPath) -> bool) -> BezPath {
    let mut best = path.clone();
    let size = |path: &BezPath| path.to_svg().len();
    while let Some(next) =
        simpler(&contours_of(&best)).find(|next| size(next) < size(&best) && fails(next))
    {
        best = next;
    }
    best
}

/// The outline with one contour or segment less, one curve straightened, or fewer digits.
fn simpler(contours: &[Contour]) -> impl Iterator<Item = BezPath> {
    let edit = |index: usize, change: &dyn Fn(&mut Contour)| {
        let mut contours = contours.to_vec();
        change(&mut contours[index]);
        path_of(&contours)
    };
    let mut paths: Vec<_> = (0..contours.len()).map(|index| edit(index, &Vec::clear)).collect();
    for (index, contour) in contours.iter().enumerate() {
        for (place, segment) in contour.iter().enumerate() {
            if place + 1 < contour.len() {
                paths.push(edit(index, &|contour| _ = contour.remove(place)));
            }
            if !matches!(segment, PathSeg::Line(_)) {
                let chord = Line::new(segment.start(), segment.end());
                paths.push(edit(index, &|contour| contour[place] = chord.into()));
            }
        }
        for step in [1.0, 0.01, 0.0001] {
            if rounded(contour, step) != *contour {
                paths.push(edit(index, &|contour| *contour = rounded(contour, step)));
            }
        }
    }
    paths.into_iter()
}
