//! What a variable path draws at one place, where many of its segments have collapsed.

use std::hash::{BuildHasher, Hasher};

use foldhash::quality::FixedState;
use kurbo::{BezPath, PathEl, Point};

use super::space::path::points_of;
use super::tolerance::SUM_NOISE;
use crate::geometry::curve::{ROUNDER, taxicab};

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
                last.and_then(|last| points_of(last).last()).into_iter().for_each(|end| *end = start);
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

/// Equal for paths that differ only by that noise, mostly, and for no others.
pub fn fingerprint(path: &BezPath) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    let mut add = |points: &[Point]| {
        for point in points {
            let [x, y] = [point.x, point.y].map(|value| (value / SUM_NOISE + ROUNDER).to_bits());
            hasher.write_u128(u128::from(x) << 64 | u128::from(y ^ (points.len() as u64) << 60));
        }
    };
    for element in path.elements() {
        match *element {
            PathEl::MoveTo(end) | PathEl::LineTo(end) => add(&[end]),
            PathEl::QuadTo(handle, end) => add(&[handle, end]),
            PathEl::CurveTo(first, second, end) => add(&[first, second, end]),
            PathEl::ClosePath => add(&[Point::ZERO; 4]),
        }
    }
    hasher.finish()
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

    #[test]
    fn a_fingerprint_tells_a_change_from_noise() {
        let [first, noisy, moved, bent] =
            ["L9 0 L9 9", "L9 0 L9 0 L9.0000000000001 9", "L9 0 L9.001 9", "Q9 0 9 9"]
                .map(|middle| fingerprint(&drawn(&format!("M0 0 {middle} Z"))));
        assert!(first == noisy && first != moved && first != bent);
    }
}
