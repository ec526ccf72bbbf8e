//! Whether parts of a path stay clear of each other, all over the design space.
//!
//! Within a cell the gap between two boxes is least at a corner, so the corners prove it.

use std::ops::Range;

use kurbo::{Point, Rect};

use super::path::VariablePath;
use super::region::END;
use super::sampling::{Cells, grid, grid_size};

/// More than a rasterizer's rounding can close.
const LEAST_GAP: f64 = 2.0;

/// Corners times pairs of parts, beyond which sampling the whole outline is as quick.
const MAX_COMPARISONS: usize = 25_000;

impl VariablePath {
    /// Whether each of these runs of points keeps to one side of each other. `false` proves nothing.
    #[doc(hidden)]
    pub fn keeps_apart(&self, parts: &[Range<usize>]) -> bool {
        let axes = self.regions().flat_map(|region| &region.spans).map(|span| span.axis + 1).max();
        let stops = Cells::new(self.regions(), &vec![[-END, END]; axes.unwrap_or(0)]).stops;
        if grid_size(&stops).saturating_mul(parts.len().pow(2)) > MAX_COMPARISONS {
            return parts.len() < 2;
        }
        // For each pair, the sides on which the second has been at every corner so far.
        let mut sides = vec![[true; 4]; parts.len() * parts.len().saturating_sub(1) / 2];
        grid(&stops).all(|corner| {
            let points = self.points_at(&corner);
            let boxes = Vec::from_iter(parts.iter().map(|part| bounds(&points[part.clone()])));
            let pairs = boxes
                .iter()
                .enumerate()
                .flat_map(|(at, a)| boxes[..at].iter().map(move |b| (a, b)));
            pairs.zip(&mut sides).all(|((a, b), sides)| {
                let gaps = [b.x0 - a.x1, a.x0 - b.x1, b.y0 - a.y1, a.y0 - b.y1];
                sides.iter_mut().zip(gaps).for_each(|(side, gap)| *side &= gap >= LEAST_GAP);
                sides.contains(&true)
            })
        })
    }
}

/// Without points, it is apart from everything.
fn bounds(points: &[Point]) -> Rect {
    let nothing = Rect::new(f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);
    points.iter().fold(nothing, |bounds, point| bounds.union_pt(*point))
}

#[cfg(test)]
mod tests {
    use kurbo::{BezPath, Vec2};

    use super::*;
    use crate::Region;

    fn apart_when_moved_by(shift: Vec2) -> bool {
        let path = BezPath::from_svg("M0 0 h100 v100 h-100 Z M150 0 h100 v100 h-100 Z").unwrap();
        let deltas = [[Vec2::ZERO; 4], [shift; 4]].concat();
        let path = VariablePath::new(path, [(Region::new([[0.0, 1.0, 1.0]]), deltas)]).unwrap();
        path.keeps_apart(&[0..4, 4..8])
    }

    #[test]
    fn parts_that_meet_at_a_master_or_pass_between_masters_are_not_apart() {
        let shifts = [(-40.0, 500.0), (-50.0, 0.0), (-400.0, 0.0), (-150.0, 110.0)];
        assert_eq!(shifts.map(Vec2::from).map(apart_when_moved_by), [true, false, false, false]);
    }
}
