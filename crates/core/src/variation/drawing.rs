//! What a variable path draws at one place, where many of its segments have collapsed.

use kurbo::{BezPath, PathEl, Point};

use super::space::path::points_of;
use super::tolerance::SUM_NOISE;
use crate::geometry::curve::taxicab;

/// Leaves out the segments that have no length, but for the noise of summing their deltas.
pub fn without_collapsed_segments(path: BezPath) -> BezPath {
    let mut elements = path.into_elements();
    let (mut start, mut current, mut kept) = (Point::ZERO, Point::ZERO, 0);
    for index in 0..elements.len() {
        let stays = |point: Point| taxicab(point - current) < SUM_NOISE;
        let (is_idle, end) = match elements[index] {
            PathEl::MoveTo(point) => {
                start = point;
                (false, point)
            }
            PathEl::LineTo(end) => (stays(end), end),
            PathEl::QuadTo(handle, end) => (stays(end) && stays(handle), end),
            PathEl::CurveTo(first, second, end) => {
                (stays(end) && stays(first) && stays(second), end)
            }
            PathEl::ClosePath => {
                let last = elements[..kept].last_mut().filter(|_| stays(start));
                last.and_then(|last| points_of(last).last())
                    .into_iter()
                    .for_each(|end| *end = start);
                (false, start)
            }
        };
        if !is_idle {
            (elements[kept], current, kept) = (elements[index], end, kept + 1);
        }
    }
    elements.truncate(kept);
    BezPath::from_vec(elements)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(svg: &str) -> BezPath {
        without_collapsed_segments(BezPath::from_svg(svg).unwrap())
    }

    #[test]
    fn noise_leaves_no_segment_and_no_gap() {
        let noisy = drawn("M0 0 L9 0 L9 1e-13 Q9 0 9 0 L9 9 L1e-13 0 L0 0 Z M5 0 L5 1e-13 Z");
        assert_eq!(noisy, BezPath::from_svg("M0 0 L9 0 L9 9 L0 0 Z M5 0 Z").unwrap());
    }

    #[test]
    fn a_loop_stays_though_its_ends_meet() {
        assert_eq!(drawn("M0 0 C9 0 0 9 0 0 Z").elements().len(), 3);
    }
}
